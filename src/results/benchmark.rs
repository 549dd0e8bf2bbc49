//! The pieces of work that `scripts/bench` times in the release page, each done afresh.

use super::analysis::Analysis;
use crate::model::estimate::bandwidth::Criterion;
use crate::model::estimate::regression::{Estimator, Regression};
use crate::model::fit::tilt::Tilt;
use crate::numeric::spline::{Gam, GamForm};

/// The answer of the named work on the reference group, for the benchmark to check.
pub fn answer(analysis: &Analysis, work: &str) -> Option<Vec<f64>> {
    let (model, study, group) = (analysis.model(), analysis.study(), analysis.study().reference());
    let (bandwidths, accuracy) = (analysis.bandwidths(group), analysis.settings.accuracy());
    match work {
        "bandwidths" => Some(bandwidths.to_vec()),
        "integral" => {
            Regression { model, group, bandwidths, accuracy }.fitted(&[Estimator::Integral]).columns.remove(0)
        }
        "fit" => {
            let tilt = Tilt::new(study, &model.tilt.specification).ok()?;
            Some(tilt.alphas?[..1].iter().chain(&tilt.betas[0]).map(|estimate| estimate.value).collect())
        }
        "gam" => {
            let covariates = study.covariates_at(study.rows(group));
            Some(
                Gam::fit(GamForm::Additive, &covariates, study.response_at(study.rows(group)))?
                    .predict(&covariates),
            )
        }
        "search" => Some(
            model
                .bandwidth_problem(group, accuracy)
                .select(Criterion::LeaveOneOut, false, &mut |_| {})
                .bandwidths,
        ),
        _ => None,
    }
}
