//! The path that is linear in the rows: grids of fixed fineness, laid where they cost less than direct sums.

mod convolve;
mod lattice;
mod patch;
mod plan;
mod scheme;

pub use plan::CostSample;

use super::measure::Accuracy;
use super::summation::Answers;
use super::weighted::Weighted;
use scheme::Scheme;

/// In bandwidths, for one to three axes. More axes afford fewer nodes on each, and make up with more taps.
const SPACINGS: [f64; 3] = [0.125, 0.28, 0.47];
/// Targets whose error bound fails get further rounds: the spacing shrinks by these factors, and the kernel
/// reaches this many bandwidths.
const ROUNDS: [(f64, f64); 3] = [(1.0, 6.5), (0.6, 8.0), (0.25, 9.0)];
/// The one round that suffices for errors relative to the peak.
const DENSITY_ROUND: [(f64, f64); 1] = [(1.25, 5.0)];

/// Takes all the targets and their survey. Answers those that grids serve well, and returns the others.
pub fn answer(
    sources: &Weighted<'_>,
    survey: CostSample,
    targets: Vec<u32>,
    answers: &mut Answers,
) -> Vec<u32> {
    match sources.summation.scales.len() {
        1 => lay::<1, 4>(sources, survey, targets, answers),
        2 => lay::<2, 4>(sources, survey, targets, answers),
        3 => {
            let in_tree_order = sources.summation.targets.tree().all_rows().to_vec();
            lay::<3, 6>(sources, survey, in_tree_order, answers)
        }
        _ => targets,
    }
}

fn lay<const D: usize, const K: usize>(
    sources: &Weighted<'_>,
    mut survey: CostSample,
    mut pending: Vec<u32>,
    answers: &mut Answers,
) -> Vec<u32> {
    let is_checked = sources.accuracy == Accuracy::Fastest;
    let mut left = Vec::new();
    for &(fineness, reach) in if is_checked { &ROUNDS[..] } else { &DENSITY_ROUND } {
        if pending.is_empty() {
            break;
        }
        let scheme = Scheme::<K>::new(SPACINGS[D - 1] * fineness, reach, is_checked);
        let mut doubtful = Vec::new();
        while let Some(region) = survey.best_region::<D, K>(sources.summation, &scheme) {
            pending = patch::answer(sources, &scheme, &region, &pending, &mut doubtful, answers);
            survey = CostSample::new(sources.summation, &pending);
        }
        left.append(&mut pending);
        survey = CostSample::new(sources.summation, &doubtful);
        pending = doubtful;
    }
    left.append(&mut pending);
    left
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Nothing checks that round's answers, so its worst case must be within the promise.
    #[test]
    fn the_density_round_is_close_for_a_lone_source() {
        fn worst<const K: usize>(axes: usize) -> f64 {
            let [(fineness, reach)] = DENSITY_ROUND;
            axes as f64
                * Scheme::<K>::new(SPACINGS[axes - 1] * fineness, reach, true).envelope.unwrap().height
        }
        let errors = [worst::<4>(1), worst::<4>(2), worst::<6>(3)];
        assert!(errors.iter().all(|&error| error < 5e-4), "{errors:?}");
    }
}
