//! The attributable fraction of a category: 1 − θ, with θ the cases' mean of 1 / OR (Bruzzi and others 1985).

use super::inference::wald;
use super::influence::first_order_changes;
use super::tilt::{Estimate, Tilt};
use crate::model::study::{Sampling, Study};

#[derive(Clone, Copy)]
pub struct AttributableFraction {
    pub estimate: f64,
    /// 95%, by linearisation on the scale of log θ.
    pub interval: [f64; 2],
}

/// The share of one case `group` that would go if everyone had the `exposure`'s reference level.
/// None unless the exposure is a category, and the odds ratio of every case's level is finite.
pub fn attributable_fraction(
    study: &Study,
    tilt: &Tilt,
    exposure: usize,
    group: usize,
) -> Option<AttributableFraction> {
    let category = study.category(exposure).filter(|_| !tilt.is_matched_on(exposure))?;
    let (total, mut inverses, mut slopes) = (study.total_weight(group), vec![1.0; study.len()], Vec::new());
    for row in study.rows(group).filter(|&row| category.codes[row] != category.baseline) {
        let (point, mut unexposed) = (study.point(row), study.point(row));
        unexposed[exposure] = category.baseline.into();
        inverses[row] = (tilt.log_ratio(group, &unexposed) - tilt.log_ratio(group, &point)).exp();
        let part = study.weights.of(row) * inverses[row] / total;
        slopes.extend([(part, unexposed), (-part, point)]);
    }
    let remaining = study.rows(group).map(|row| study.weights.of(row) * inverses[row]).sum::<f64>() / total;

    // A subject moves θ through the odds ratios, and a case also through the cases' levels.
    let slopes = Vec::from_iter(slopes.iter().map(|(slope, point)| (*slope, &point[..])));
    let mut changes = first_order_changes(study, tilt, group, &slopes)?;
    for row in study.rows(group) {
        changes[row] +=
            study.weights.of(row) / study.weights.copies(row) * (inverses[row] - remaining) / total;
    }
    let logarithm = Estimate {
        value: remaining.ln(),
        standard_error: variance_of_total(study, &changes).sqrt() / remaining,
    };
    let [low, high] = wald(tilt, logarithm).interval.map(|end| 1.0 - end.exp());
    (low + high)
        .is_finite()
        .then_some(AttributableFraction { estimate: 1.0 - remaining, interval: [high, low] })
}

/// Over new samples of the study's design, from the `values` of one subject of each row.
fn variance_of_total(study: &Study, values: &[f64]) -> f64 {
    let within = |totals: &[(f64, f64)]| {
        let count: f64 = totals.iter().map(|(copies, _)| copies).sum();
        let mean = totals.iter().map(|(copies, total)| copies * total).sum::<f64>() / count;
        count / (count - 1.0)
            * totals.iter().map(|(copies, total)| copies * (total - mean).powi(2)).sum::<f64>()
    };
    if let Some(survey) = study.survey() {
        let mut totals = vec![(1.0, 0.0); survey.cluster_count()];
        survey.clusters().iter().zip(values).for_each(|(&cluster, value)| totals[cluster].1 += value);
        return survey.strata().iter().map(|stratum| within(&totals[stratum.clusters.clone()])).sum();
    }
    if let Sampling::Matched(_) = &study.sampling {
        return within(&Vec::from_iter(
            study.usable_sets().map(|rows| (1.0, rows.iter().map(|&row| values[row]).sum())),
        ));
    }
    study
        .groups()
        .map(|group| {
            within(&Vec::from_iter(study.rows(group).map(|row| (study.weights.copies(row), values[row]))))
        })
        .sum()
}
