//! The buttons and small print of results that come from jobs.

use crate::analysis::Analysis;
use crate::analysis::jobs::{JobKind, JobResult};
use crate::engine::schedule::unfinished_bootstrap;
use crate::report::{Card, Control};
use crate::settings::{Field, Scalar};
use crate::text::{count, counted};

/// The unit of a bootstrap's account.
pub const REPLICATE: &str = "bootstrap sample";

/// "From 400 of 1,000 bootstrap samples.", and how many failed. None if the job was never started.
pub fn account<T>(result: &JobResult<T>, unit: &str) -> Option<String> {
    let units = result.count()?;
    let part = if units.done < units.total { format!("{} of ", count(units.done)) } else { String::new() };
    let mut text = format!("From {part}{}.", counted(units.total, unit));
    if units.failed > 0 {
        text += &format!(" The model could not be fitted in {} of them.", count(units.failed));
    }
    Some(text)
}

/// Asks for the bootstrap, while the card lacks a result of the jobs that it `shows`.
pub fn offer_bootstrap(analysis: &Analysis, card: Card, shows: &[JobKind]) -> Card {
    let mut unfinished = unfinished_bootstrap(analysis, shows);
    // The user is looking at this card, so its own jobs go first.
    unfinished.sort_by_key(|job| !shows.contains(&job.kind));
    let is_lacking = unfinished.iter().any(|job| shows.contains(&job.kind));
    if is_lacking { card.offer_run("Run bootstrap", unfinished) } else { card }
}

/// A box for one of the settings' numbers.
pub fn scalar_control(analysis: &Analysis, label: &str, scalar: Scalar) -> Control {
    Control::number(label, Field::Scalar(scalar), scalar.get(analysis.settings))
}

/// The boxes for a bootstrap's draws and seed.
pub fn resampling_controls(analysis: &Analysis) -> [Control; 2] {
    [
        scalar_control(analysis, "Bootstrap samples", Scalar::Draws),
        scalar_control(analysis, "Seed", Scalar::Seed),
    ]
}
