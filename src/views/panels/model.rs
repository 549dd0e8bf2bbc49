//! The basis and the penalty.

use crate::model::study::Study;
use crate::model::terms::basis::Basis;
use crate::report::{Control, Fieldset, Panel};
use crate::settings::{Edit, Scalar, Settings};

/// None when there is nothing to choose.
pub fn panel(settings: &Settings, study: &Study) -> Option<Panel> {
    let mut controls = Vec::new();
    // Every basis treats a category alike.
    if study.variables().any(|variable| study.measurement(variable).is_some()) {
        controls.push(basis_menu(settings));
    }
    if settings.firth || !study.has_design() {
        let switch = |on| Edit::switch(Scalar::Firth, on);
        controls.push(Control::toggle("Firth's penalty, for sparse data", settings.firth, switch));
    }
    (!controls.is_empty()).then(|| Panel {
        title: "Model".into(),
        fieldsets: vec![Fieldset::plain(controls)],
        notes: Vec::new(),
    })
}

fn basis_menu(settings: &Settings) -> Control {
    let is_named = settings.forms.is_empty() && Basis::NAMED.contains(&settings.basis);
    let option = |basis: Basis| (basis.label(), is_named && basis == settings.basis, Edit::Basis(basis));
    let mut options = Basis::NAMED.map(option).to_vec();
    if !is_named {
        // Choosing the option that is already chosen changes nothing.
        options.push(("By hand", true, Edit::switch(Scalar::Firth, settings.firth)));
    }
    Control::select("Basis", options)
}
