//! Where curves are drawn.

use crate::analysis::Analysis;
use crate::report::{Control, Fieldset, Input, Panel};
use crate::settings::{Edit, Field};
use crate::views::common::names::{label, value_slider};

/// None when there is nothing to choose.
pub fn panel(analysis: &Analysis) -> Option<Panel> {
    let (study, along) = (analysis.study(), analysis.along());
    let mut fieldsets = Vec::new();
    if study.covariates.len() > 1 {
        let option = |variable| {
            (label(analysis, variable), variable == along, Edit::Axis(study.name(variable).into()))
        };
        let held = |variable| {
            let name = label(analysis, variable);
            let slider = value_slider(
                analysis,
                format!("Hold {name} at"),
                Field::Held(study.name(variable).into()),
                variable,
                analysis.held(variable),
            );
            Control::new(name, Input::Slider(slider))
        };
        fieldsets.push(Fieldset::plain([Control::select("Along", study.covariate_numbers().map(option))]));
        fieldsets.push(Fieldset::named(
            "Held fixed",
            study.covariate_numbers().filter(|&variable| variable != along).map(held),
        ));
    }
    fieldsets.extend(level_menu(analysis).map(|menu| Fieldset::plain([menu])));
    (!fieldsets.is_empty()).then(|| Panel { title: "Curves".into(), fieldsets, notes: Vec::new() })
}

/// None without both curves and a category.
fn level_menu(analysis: &Analysis) -> Option<Control> {
    let study = analysis.study();
    let mut options = vec![("All levels together".to_owned(), false, Edit::Level(None))];
    for variable in study.variables() {
        let Some(category) = study.category(variable) else { continue };
        for name in &category.levels {
            let level = Some([category.name.clone(), name.clone()]);
            options.push((
                format!("{} = {name}", label(analysis, variable)),
                level == analysis.settings.level,
                Edit::Level(level),
            ));
        }
    }
    (analysis.has_curves() && options.len() > 1).then(|| Control::select("At level", options))
}
