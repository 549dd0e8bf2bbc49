//! The steps of a migration, in order.

use serde::{Deserialize, Serialize};

use super::conditions::{upgraded_box, upgraded_filter, upgraded_formula};
use super::{format_1, readings};
use crate::input::inputs::Inputs;
use crate::input::steps::InputSteps;
use crate::model::study::Study;
use crate::model::terms::basis::Basis;
use crate::model::terms::term::Term;
use crate::settings::{Defaults, FileRole, Role, Settings};

/// For the user, when guesses were written in.
pub const MIGRATION_REMARK: &str = "This analysis was saved by an earlier Tiltlab, which guessed where this one asks. \
    It keeps its numbers, and those guesses are now answers that you can check and change on the page's Data tab.";

/// Settings in today's format.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Migrated {
    pub settings: Settings,
    /// Whether today's Tiltlab would have asked, or read the files differently.
    pub has_old_guesses: bool,
}

/// None for settings that need no migration, or still lack a file.
pub fn migrated(
    steps: &mut InputSteps,
    old: &Settings,
    progress: &mut dyn FnMut(&str, f64),
) -> Option<Migrated> {
    let lacks_a_file =
        old.data.files.iter().any(|file| file.content.is_none() && file.role != FileRole::NewRows);
    if !old.data.unmigrated || lacks_a_file {
        return None;
    }
    let mut settings = old.clone();
    settings.data.unmigrated = false;
    readings::keep_stray_bytes(&mut settings, &steps.files);
    let inputs_of = &mut |settings: &Settings| steps.run(settings, progress).0;
    readings::keep_layouts(&mut settings, inputs_of);
    readings::find_encodings(&mut settings, inputs_of);
    if settings.data.defaults == Defaults::Format1 {
        format_1::write_out_defaults(&mut settings, inputs_of);
    }
    readings::keep_as_they_were(&mut settings, inputs_of);
    upgrade_language(&mut settings, inputs_of);
    let mut settings = steps.answered_as_read(settings, progress);
    if let Some(sample) = steps.run(&settings, progress).0.sample {
        keep_products_linear(&mut settings, &sample.study);
    }
    let (before, after) = (&old.data, &settings.data);
    let has_old_guesses =
        (&before.files, &before.kinds, before.independent) != (&after.files, &after.kinds, after.independent);
    Some(Migrated { settings, has_old_guesses })
}

/// An interaction multiplied the variables themselves, whatever their forms. A list of terms still can.
fn keep_products_linear(settings: &mut Settings, study: &Study) {
    let terms = |products| settings.basis.terms_with(study, &settings.forms, products);
    if !terms(&settings.products).iter().any(|term| matches!(term, Term::CurveProduct(..))) {
        return;
    }
    let own = terms(&[]).into_iter().map(|term| term.named(study));
    let products = settings.products.iter().cloned().map(|[first, second]| Term::Product(first, second));
    settings.basis = Basis::Terms(own.chain(products).collect());
    settings.forms.clear();
    settings.products.clear();
}

fn upgrade_language(settings: &mut Settings, inputs_of: &mut dyn FnMut(&Settings) -> Inputs) {
    for place in 0..settings.data.new_columns.len() {
        let mut earlier = settings.clone();
        earlier.data.new_columns.truncate(place);
        let Some(columns) = inputs_of(&earlier).columns else { return };
        let formula = &mut settings.data.new_columns[place].formula;
        *formula = upgraded_formula(formula, &columns);
    }
    let Inputs { columns: Some(columns), variables, .. } = inputs_of(settings) else { return };
    settings.data.keep = upgraded_filter(&settings.data.keep, &columns);
    let smoothed = variables.into_iter().filter(|variable| variable.role != Role::Adjustment);
    let smoothed = Vec::from_iter(smoothed.map(|variable| variable.name));
    for bounds in settings.boxes.iter_mut().flatten() {
        *bounds = upgraded_box(bounds, &smoothed, &columns);
    }
}
