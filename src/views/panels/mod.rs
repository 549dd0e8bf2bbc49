//! The controls that stay in view beside the results.

mod bandwidths;
mod curves;
mod simulation;
pub mod variables;

use crate::input::steps::Inputs;
use crate::report::Panel;
use crate::results::analysis::Analysis;
use crate::settings::Settings;

/// Those that decide the data. They are there even when no model can be fitted.
pub fn of_inputs(settings: &Settings, inputs: &Inputs) -> Vec<Panel> {
    match (&settings.data.simulation, &inputs.columns) {
        (Some(scenario), _) => vec![simulation::panel(scenario, settings.seed)],
        (None, Some(columns)) => {
            [variables::groups(settings, columns, inputs), variables::panel(columns, settings, inputs)]
                .into_iter()
                .flatten()
                .collect()
        }
        (None, None) => Vec::new(),
    }
}

/// Those that decide the smoothing.
pub fn of_analysis(analysis: &Analysis) -> Vec<Panel> {
    [bandwidths::panel(analysis), curves::panel(analysis)].into_iter().flatten().collect()
}
