//! The pieces of work that `scripts/bench` times or checks in the release page, each done afresh.

use crate::analysis::Analysis;
use crate::model::estimate::bandwidth::Criterion;
use crate::model::estimate::difference::{AdjustedDifferences, overall_difference};
use crate::model::estimate::model::Model;
use crate::model::estimate::regression::{Estimator, Regression};
use crate::model::fit::tilt::Tilt;
use crate::model::resample::difference_draws::DifferenceSampler;
use crate::model::resample::draws::{DrawFits, redraw};
use crate::numeric::summary::slices;
use crate::results::curves::CurveLine;
use crate::results::probabilities::draw_of_rows;

/// The answer of the named work, for the benchmark to check. A regression is that of the reference group.
pub fn answer(analysis: &Analysis, work: &str) -> Option<Vec<f64>> {
    let (model, study, group) = (analysis.model(), analysis.study(), analysis.study().reference());
    let accuracy = analysis.settings.accuracy();
    let regression = || Regression { model, group, bandwidths: analysis.bandwidths(group), accuracy };
    let integral = [Estimator::Integral];
    match work {
        "bandwidths" => Some(analysis.bandwidths(group).to_vec()),
        "integral" => regression().fitted(&integral).columns.remove(0),
        // Each covariate at the curve's points, and then the curve.
        "curve" => {
            let points = CurveLine::of(analysis).columns();
            Some(
                [points.concat(), regression().predict(&integral, &slices(&points)).columns.remove(0)?]
                    .concat(),
            )
        }
        // Each β, followed by its standard error.
        "fit" => {
            let tilt = Tilt::new(study, &analysis.odds_tilt().specification).ok()?;
            Some(tilt.betas[0].iter().flat_map(|beta| [beta.value, beta.standard_error]).collect())
        }
        "draw" => first_draw(model, analysis.settings.seed),
        "search" => Some(
            model
                .bandwidth_problem(group, accuracy)
                .select(Criterion::LeaveOneOut, false, &mut |_| {})
                .bandwidths,
        ),
        _ => None,
    }
}

/// The pooled and the direct difference in the bootstrap's first draw, and then how often it drew each row.
fn first_draw(model: &Model, seed: u64) -> Option<Vec<f64>> {
    let weights = redraw(&model.study, &mut draw_of_rows(seed, 0));
    let counts = weights.of_rows();
    let masses = DifferenceSampler::new(model, &AdjustedDifferences::new(model).ok()?).masses(
        &model.study,
        weights,
        &mut DrawFits::default(),
    );
    let difference = |masses: Vec<Vec<f64>>| vec![overall_difference(&model.study, &masses)];
    Some([difference(masses.pooled?), difference(masses.direct?), counts].concat())
}
