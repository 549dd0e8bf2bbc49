//! Where curves are drawn.

use crate::report::{Control, Fieldset, Input, Panel};
use crate::results::analysis::Analysis;
use crate::settings::{Edit, Field};
use crate::views::common::names::value_slider;

/// None when there is nothing to choose.
pub fn panel(analysis: &Analysis) -> Option<Panel> {
    let (study, along) = (analysis.study(), analysis.along());
    let mut fieldsets = Vec::new();
    if study.covariates.len() > 1 {
        let option =
            |variable| (study.name(variable), variable == along, Edit::Axis(study.name(variable).into()));
        let held = |variable| {
            let name = study.name(variable);
            let slider = value_slider(
                analysis,
                format!("Hold {name} at"),
                Field::Held(name.into()),
                variable,
                analysis.held(variable),
            );
            Control::new(name, Input::Slider(slider))
        };
        fieldsets.push(Fieldset::plain([Control::select("Along", study.covariate_numbers().map(option))]));
        fieldsets.push(Fieldset::named(
            "Holding",
            study.covariate_numbers().filter(|&variable| variable != along).map(held),
        ));
    }
    (!fieldsets.is_empty()).then(|| Panel { title: "Curves".into(), fieldsets, notes: Vec::new() })
}
