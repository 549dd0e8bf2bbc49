//! The basis and the penalty.

use crate::model::study::Study;
use crate::model::terms::basis::Basis;
use crate::report::{Control, Fieldset, Panel};
use crate::settings::{Edit, Scalar, Settings};
use crate::views::common::design::firth_switch;

/// None when there is nothing to choose.
pub fn panel(settings: &Settings, study: &Study) -> Option<Panel> {
    let mut controls = Vec::new();
    // Every basis treats a category alike.
    if study.variables().any(|variable| study.measurement(variable).is_some()) {
        controls.push(basis_menu(settings));
    }
    // Measurements alone are rarely sparse. They have the switch on the Model tab.
    if settings.firth || study.variables().any(|variable| study.category(variable).is_some()) {
        controls.extend(firth_switch(settings, study));
    }
    (!controls.is_empty()).then(|| Panel {
        title: "Model".into(),
        fieldsets: vec![Fieldset::plain(controls)],
        notes: Vec::new(),
    })
}

fn basis_menu(settings: &Settings) -> Control {
    let is_named = match settings.basis {
        Basis::Auto => true,
        Basis::Terms(_) => false,
        _ => settings.forms.is_empty(),
    };
    let option = |basis: Basis| (basis.label(), is_named && basis == settings.basis, Edit::Basis(basis));
    let mut options = Vec::from_iter([Basis::Auto].into_iter().chain(Basis::NAMED).map(option));
    if !is_named {
        // Choosing the option that is already chosen changes nothing.
        options.push(("By hand", true, Edit::switch(Scalar::Firth, settings.firth)));
    }
    Control::select("Shape", options).named("Shape of the tilt (basis)")
}
