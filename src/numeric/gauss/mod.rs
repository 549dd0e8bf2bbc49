//! Gauss sums: Σ_i q_i K_h(x − t_i), with K_h the product Gaussian kernel.
//!
//! Each target takes the first path that can vouch for its accuracy: a lone pass, cells along a line, a grid,
//! quadrature, direct sums in single precision, and direct sums in log space. `docs/algorithms.md` describes them.

mod cloud;
mod direct;
mod grid;
mod line;
mod log_space;
mod lone;
mod measure;
mod plane;
mod quadrature;
mod summation;
#[cfg(test)]
mod tests;
mod tree;
mod weighted;

pub use cloud::Cloud;
use grid::CostSample;
use line::{FEW_TARGETS, TargetLine};
pub use measure::{Accuracy, Measure, Planes, Smoothed, Sums};
use summation::{Answers, MassColumn, Summation};
use weighted::Weighted;

/// With fewer source rows than this, every sum is exact.
pub const FEWEST_ROWS_TO_APPROXIMATE: usize = 3_000;
/// Direct sums expected to take fewer nanoseconds than this are not worth approximating.
const NEGLIGIBLE_COST: f64 = 1e6;

/// Each measure's density and local means at the targets. Bandwidths are positive and finite.
///
/// Most of the work is on the sources, so one call for many targets and measures beats several calls.
pub fn smooth(
    sources: &Cloud,
    measures: &[Measure],
    targets: &Cloud,
    bandwidths: &[f64],
    accuracy: Accuracy,
) -> Sums {
    if targets.len() == 1
        && let Some(measures) = lone::smooth(sources, measures, targets.point(0), bandwidths)
    {
        return Sums { measures, approximate: false };
    }
    let columns = measures.iter().flat_map(|measure| {
        (0..measure.values.len().max(1))
            .map(|at| MassColumn::new(measure.mass, measure.values.get(at).copied()))
    });
    let summation = Summation::new(sources, columns.collect(), targets, bandwidths, false);
    let (answers, approximate) = run(&summation, accuracy);
    let mut columns = answers.densities.into_iter().zip(answers.estimates);
    let smoothed = |measure: &Measure| {
        let (mut densities, mut means): (Vec<_>, Vec<_>) =
            columns.by_ref().take(measure.values.len().max(1)).unzip();
        means.truncate(measure.values.len());
        Smoothed { density: densities.swap_remove(0), means }
    };
    Sums { measures: measures.iter().map(smoothed).collect(), approximate }
}

/// At each target, the height of the least-squares plane with weights mass · K_h, and a ridge of 0.001 on
/// its slopes in bandwidth units.
pub fn local_linear(
    sources: &Cloud,
    mass: &[f64],
    response: &[f64],
    targets: &Cloud,
    bandwidths: &[f64],
    accuracy: Accuracy,
) -> Planes {
    let summation =
        Summation::new(sources, vec![MassColumn::new(mass, Some(response))], targets, bandwidths, true);
    let (mut answers, approximate) = run(&summation, accuracy);
    Planes { intercepts: answers.estimates.swap_remove(0), approximate }
}

/// Answers every target, and says whether it approximated.
fn run(summation: &Summation<'_>, asked: Accuracy) -> (Answers, bool) {
    let mut answers = Answers::new(summation);
    if summation.targets.len() == 0 || summation.columns.is_empty() {
        return (answers, false);
    }
    let allowed = match asked {
        _ if summation.sources.len() < FEWEST_ROWS_TO_APPROXIMATE => Accuracy::Exact,
        Accuracy::FastestDensity if summation.columns.iter().any(MassColumn::has_values) => Accuracy::Fastest,
        _ => asked,
    };
    let line = TargetLine::of(summation).filter(|_| allowed != Accuracy::Exact);
    let mut pending = match &line {
        Some(line) => line.answer(&mut answers),
        None => (0..summation.targets.len() as u32).collect(),
    };
    if pending.is_empty() {
        return (answers, true);
    }
    let is_nearly_done = line.is_some() && pending.len() <= FEW_TARGETS;
    let survey =
        (allowed != Accuracy::Exact && !is_nearly_done).then(|| CostSample::new(summation, &pending));
    let survey = survey.filter(|survey| survey.direct_cost() > NEGLIGIBLE_COST);
    let approximate = line.is_some() || survey.is_some();
    let sources = Weighted::new(summation, if approximate { allowed } else { Accuracy::Exact });
    if let Some(survey) = survey {
        pending = grid::answer(&sources, survey, pending, &mut answers);
    } else if !approximate {
        pending = quadrature::answer(&sources, pending, &mut answers);
    }
    if !pending.is_empty() {
        direct::answer(sources, pending, &mut answers);
    }
    (answers, approximate)
}
