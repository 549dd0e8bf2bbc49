//! Whether a number stands for enough subjects that it gives none of them away.

use std::ops::Range;

use crate::analysis::Analysis;
use crate::model::study::Study;
use crate::numeric::summary::order;
use crate::text::rounded;

/// A summary needs this many subjects, and a quantile as many at or beyond it on each side.
pub const FEWEST_SUBJECTS: f64 = 5.0;
/// A smoothed value needs this many near it. One on the very point counts as one, so none has over a third of the say.
const FEWEST_NEAR: f64 = 3.0;
/// A subject farther away than this adds nothing to speak of, in squared bandwidths.
const REACH: f64 = 16.0;

fn are_enough(study: &Study, rows: impl Iterator<Item = usize>) -> bool {
    let mut subjects = 0.0;
    rows.into_iter().any(|row| {
        subjects += study.weights.copies(row);
        subjects >= FEWEST_SUBJECTS
    })
}

/// Whether a group's means and shares must be withheld.
pub fn hides_group(analysis: &Analysis, group: usize) -> bool {
    analysis.hides_individuals && !are_enough(analysis.study(), analysis.study().rows(group))
}

/// Whether a quantile of a measurement must be withheld, for lying among the outermost of these `rows`.
pub fn hides_value(analysis: &Analysis, rows: Range<usize>, measurement: usize, value: f64) -> bool {
    let (study, values) = (analysis.study(), analysis.study().column(measurement));
    analysis.hides_individuals
        && !(are_enough(study, rows.clone().filter(|&row| values[row] <= value))
            && are_enough(study, rows.filter(|&row| values[row] >= value)))
}

/// Whether a box that holds these `shares` of the groups must be withheld. The bounds of a default box are one
/// quantile of every variable, so each has enough subjects beyond it if that many times more are outside.
pub fn hides_box(analysis: &Analysis, shares: &[f64]) -> bool {
    let study = analysis.study();
    let outside: f64 =
        shares.iter().enumerate().map(|(group, share)| (1.0 - share) * study.subjects(group)).sum();
    let is_default = analysis.settings.boxes.is_none();
    // The lowest bounds are quartiles.
    let is_small = study.groups().map(|group| study.subjects(group)).sum::<f64>() < 4.0 * FEWEST_SUBJECTS;
    analysis.hides_individuals
        && is_default
        && (is_small || outside < FEWEST_SUBJECTS * study.smoothed().len() as f64)
}

/// Whether an estimate at these `covariates` must be withheld, for resting on few subjects of some group.
pub fn hides_estimate(analysis: &Analysis, covariates: &[(usize, f64)]) -> bool {
    analysis.hides_individuals && !analysis.groups().all(|group| is_crowded(analysis, group, covariates))
}

/// The range of a measurement's pooled values without the outermost. None if there are too few.
pub fn inner_range(analysis: &Analysis, measurement: usize) -> Option<[f64; 2]> {
    *analysis.fitted.once(measurement, |fitted, measurement| {
        let (study, values) = (fitted.study(), fitted.study().column(measurement));
        let end = |rows: &mut dyn Iterator<Item = &u32>| {
            let mut subjects = 0.0;
            let mut rows = rows.map(|&row| row as usize);
            let found = rows.find(|&row| {
                subjects += study.weights.copies(row);
                subjects >= FEWEST_SUBJECTS
            });
            Some(values[found?])
        };
        let ranked = order(values);
        Some([end(&mut ranked.iter())?, end(&mut ranked.iter().rev())?]).filter(|[low, high]| low <= high)
    })
}

/// 1, 2 or 5 times a power of ten, which cuts `range` into several steps.
fn round_step([low, high]: [f64; 2]) -> f64 {
    let tenth = if high > low { (high - low) / 10.0 } else { 1.0 };
    let power = 10_f64.powf(tenth.log10().ceil());
    [power / 5.0, power / 2.0].into_iter().find(|&step| step >= tenth).unwrap_or(power)
}

/// The range widened to round numbers, which do not tell where it ended.
pub fn rounded_outward(range: [f64; 2]) -> [f64; 2] {
    let step = round_step(range);
    [(range[0] / step).floor() * step, (range[1] / step).ceil() * step]
}

/// A value to compare at: itself, or if it must be withheld, a round one where the subjects are many.
pub fn comparable(analysis: &Analysis, rows: Range<usize>, measurement: usize, value: f64) -> f64 {
    if !hides_value(analysis, rows, measurement, value) {
        return value;
    }
    let bulk = analysis.fitted.extent(measurement).range;
    let inner = inner_range(analysis, measurement).filter(|[low, high]| low < high);
    let (step, [low, high]) = (round_step(inner.unwrap_or(bulk)), inner.unwrap_or(bulk));
    let steps = value.clamp(low, high) / step;
    let steps = if value >= high {
        steps.ceil()
    } else if value <= low {
        steps.floor()
    } else {
        steps.round()
    };
    rounded(steps * step, step)
}

/// Whether enough of a group's subjects are near a `point`, given as some smoothed variables and their values.
/// Nearness is by the narrowest of the bandwidths that any curve uses.
pub fn is_crowded(analysis: &Analysis, group: usize, point: &[(usize, f64)]) -> bool {
    let (study, shared) = (analysis.study(), analysis.shared_bandwidths());
    let sides = Vec::from_iter(point.iter().map(|&(variable, value)| {
        let widths = [analysis.bandwidths(group), analysis.model().amise(group), &shared];
        (study.column(variable), value, widths.iter().map(|widths| widths[variable]).fold(f64::MAX, f64::min))
    }));
    let mut near = 0.0;
    study.rows(group).any(|row| {
        let distance: f64 =
            sides.iter().map(|(values, at, width)| ((values[row] - at) / width).powi(2)).sum();
        if distance < REACH {
            near += study.weights.copies(row) * (-distance / 2.0).exp();
        }
        near >= FEWEST_NEAR
    })
}
