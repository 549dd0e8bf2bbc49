//! A switch for each confounder, so that a class sees the estimate move.

use leptos::prelude::*;

use crate::report::{Control, Fieldset};
use crate::settings::{Data, Edit};
use crate::ui::state::app;
use crate::ui::widgets::control::fieldsets;

/// The edit that gives the `whole` study with only some of its confounders, each in its old role and place.
fn with_confounders(whole: &Data, is_wanted: impl Fn(&String) -> bool) -> Edit {
    let exposures = whole.stated_exposures();
    let [variables, adjust] = [&whole.variables, &whole.adjust].map(|names| {
        names.iter().filter(|name| exposures.contains(name) || is_wanted(name)).cloned().collect()
    });
    Edit::Confounders { variables, adjust }
}

/// Those of the study on show when it is called, and of any later study that is more than a part of that one.
pub fn confounder_switches() -> AnyView {
    let current =
        Memo::new(|_| app().report.with(|report| report.resolved.as_deref().cloned().unwrap_or_default()));
    let whole = Memo::new(move |known: Option<&Data>| {
        let current = current.get();
        let holds_it = |known: &&Data| {
            known.stated_exposures() == current.stated_exposures()
                && current.confounders().iter().all(|name| known.confounders().contains(name))
        };
        known.filter(holds_it).cloned().unwrap_or(current)
    });
    let sets = Memo::new(move |_| {
        let (whole, in_model) = (whole.get(), current.with(Data::confounders));
        let switch = |name: &String| {
            let label =
                app().settings.with(|settings| settings.view.labels.get(name).unwrap_or(name).clone());
            let edit = |is_on: bool| -> Edit {
                with_confounders(&whole, |other| if other == name { is_on } else { in_model.contains(other) })
            };
            Control::toggle(label, in_model.contains(name), edit)
        };
        let is_adjusted = app().settings.with(|settings| settings.data.simulation?.is_adjusted());
        let simulated = is_adjusted.map(|is_on| Control::toggle("z", is_on, Edit::AdjustSimulation));
        vec![Fieldset::plain(Vec::from_iter(whole.confounders().iter().map(switch).chain(simulated)))]
    });
    view! {
        <div class="stage-switches" role="group" aria-label="Adjust for" hidden=move || sets.with(|sets| sets[0].controls.is_empty())>
            <span aria-hidden="true">"Adjust for"</span>
            {fieldsets(sets)}
        </div>
    }
    .into_any()
}
