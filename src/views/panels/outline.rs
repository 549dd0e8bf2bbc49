//! The study in a few lines.

use crate::input::inputs::Inputs;
use crate::input::wording::{column_label, rows_kept};
use crate::settings::{DesignKind, Role, Settings};
use crate::text::{count, listed};

const NAMES_SHOWN: usize = 6;

/// A heading and a text for each part of the set-up that is in use.
pub fn outline(settings: &Settings, inputs: &Inputs) -> Vec<[String; 2]> {
    let with_role = |role| {
        let variables = inputs.variables.iter().filter(|variable| variable.role == role);
        let mut names: Vec<String> =
            variables.map(|variable| column_label(settings, inputs, &variable.name).to_owned()).collect();
        if names.len() > NAMES_SHOWN + 1 {
            let rest = names.split_off(NAMES_SHOWN);
            names.push(format!("{} more", count(rest.len())));
        }
        listed(names)
    };
    let design = inputs.data.design.kind;
    let lines = [
        ("Response", with_role(Role::Response)),
        ("Covariates", with_role(Role::Covariate)),
        ("Adjustment", with_role(Role::Adjustment)),
        ("Design", if design == DesignKind::Independent { "" } else { design.label() }.into()),
        ("Rows kept", rows_kept(settings, inputs)),
    ];
    let used = lines.into_iter().filter(|(_, text)| !text.is_empty());
    used.map(|(heading, text)| [heading.into(), text]).collect()
}
