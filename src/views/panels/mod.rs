//! The controls that stay in view beside the results.

mod bandwidths;
mod curves;
mod model;
mod outline;
mod simulation;

use crate::analysis::Analysis;
use crate::input::inputs::Inputs;
use crate::report::Panel;
use crate::settings::{Settings, Tab};
pub use outline::outline;

/// Those that decide the data and the model. They are there even when no model can be fitted.
pub fn of_inputs(settings: &Settings, inputs: &Inputs) -> Vec<Panel> {
    let simulation = settings
        .data
        .simulation
        .as_ref()
        .map(|scenario| simulation::panel(scenario, settings.seed_of_simulation()));
    let model = inputs.sample.as_ref().and_then(|sample| model::panel(settings, &sample.study));
    simulation.into_iter().chain(model).collect()
}

/// Those that decide the smoothing.
pub fn of_analysis(analysis: &Analysis, tab: Tab) -> Vec<Panel> {
    [bandwidths::panel(analysis, tab), curves::panel(analysis)].into_iter().flatten().collect()
}
