//! The bandwidths' windows, for plots that can show them.

use super::names::{ink, label, unit};
use crate::analysis::Analysis;
use crate::report::{KernelPlace, KernelWindow};
use crate::settings::Field;
use crate::text::significant;

/// The window of the slider that sets this group's bandwidth for `variable`.
pub fn kernel_window(analysis: &Analysis, group: usize, variable: usize, place: KernelPlace) -> KernelWindow {
    let own = Some(group).filter(|_| !analysis.settings.bandwidths.linked);
    let (bandwidth, name) = (analysis.bandwidths(group)[variable], label(analysis, variable));
    let reach = format!("{} {}", significant(bandwidth, 3), unit(analysis, variable));
    let reach = reach.trim_end();
    let text = match place {
        KernelPlace::Across(_) => {
            format!("The hump shows the weights: a curve averages subjects within about {reach} in {name}.")
        }
        KernelPlace::Up(_) => format!(
            "Each subject's {name} is smoothed over about {reach}. This changes the densities and the paper's formula, but no other curve."
        ),
        KernelPlace::Held => {
            format!("Subjects whose {name} is within about {reach} of the held value count most.")
        }
    };
    let field = Field::Bandwidth {
        group: own.map(|group| analysis.group_key(group).into()),
        variable: analysis.study().name(variable).into(),
    };
    KernelWindow { field, ink: own.map(|group| ink(analysis, group)), place, bandwidth, text }
}
