//! In a large study, the results that the curves do not wait for. They are made afterwards, a unit at a time.

use super::analysis::Analysis;
use super::conditional::quantile_curves;
use super::curves::{row_fits, unfitted_estimators};
use super::fitted::{Fitted, Work};
use super::{gaps, predictions, surface, tilt};
use crate::model::estimate::regression::Estimator;
use crate::settings::Tab;

/// With fewer rows than this, nobody would notice the curves coming sooner.
pub const FEWEST_ROWS: usize = 50_000;

/// A result whose cost grows with the rows, and that no curve needs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SlowResult {
    /// Ĝ and G̃.
    Distributions,
    Gaps,
    BasisTest,
    /// The fitted values behind the open tab's residuals and errors. This and the rest depend on the bandwidths.
    RowFits,
    Surface,
    Predictions,
    /// The response's quantiles along the curves' line.
    Quantiles,
}

/// Those that no bandwidth changes: the ones that check the model, and the gaps.
const CHECKS: [SlowResult; 3] = [SlowResult::Distributions, SlowResult::Gaps, SlowResult::BasisTest];

/// What a report of the open tab may go without, in the order in which it is made.
fn postponed(analysis: &Analysis) -> &'static [SlowResult] {
    use SlowResult::{BasisTest, Distributions, Gaps, Predictions, Quantiles, RowFits, Surface};
    match analysis.settings.view.tab {
        _ if !analysis.curves_first || !analysis.has_curves() || analysis.study().len() < FEWEST_ROWS => &[],
        Tab::Overview => &[Distributions, Gaps, BasisTest, RowFits],
        Tab::Regression => &[Distributions, Gaps, BasisTest, RowFits, Surface, Predictions],
        Tab::Compare => &[Quantiles],
        _ => &[],
    }
}

/// Whether a report should go without this result for now.
pub fn awaits(analysis: &Analysis, result: SlowResult) -> bool {
    postponed(analysis).contains(&result) && unit_of(analysis, result).is_some()
}

pub fn awaits_checks(analysis: &Analysis) -> bool {
    CHECKS.into_iter().any(|result| awaits(analysis, result))
}

/// None once the open tab's report can be whole.
pub fn next_unit<'a>(analysis: &'a Analysis) -> Option<Work<'a>> {
    postponed(analysis).iter().find_map(|&result| unit_of(analysis, result))
}

/// The next unit of work on a result. None once it is known.
fn unit_of<'a>(analysis: &'a Analysis, result: SlowResult) -> Option<Work<'a>> {
    let fitted = &analysis.fitted;
    match result {
        SlowResult::Distributions => {
            fitted.deferred((), (), |fitted: &Fitted, (), ()| _ = fitted.model.distributions()).work()
        }
        SlowResult::Gaps => gaps::deferred_balance(fitted).work(),
        SlowResult::BasisTest => tilt::deferred_basis_test(fitted).work(),
        SlowResult::RowFits => {
            let view = &analysis.settings.view;
            let shown = if view.tab == Tab::Regression { &Estimator::ALL[..] } else { &[view.estimator] };
            analysis.groups().find_map(|group| {
                // The kernel means share one Gauss sum.
                let lacking = unfitted_estimators(analysis, group, shown);
                let unit = lacking.chunk_by(|a, b| a.is_kernel_mean() && b.is_kernel_mean()).next()?.to_vec();
                Some(Box::new(move || _ = row_fits(analysis, group, &unit)) as Work)
            })
        }
        SlowResult::Surface => {
            let (drawn, covariates) = (analysis.drawn(), surface::covariates(analysis)?);
            drawn.groups().find_map(|group| surface::values(&drawn, group, covariates).work())
        }
        SlowResult::Predictions => predictions::tables(analysis, &predictions::page(analysis).ok()?).work(),
        SlowResult::Quantiles => {
            let drawn = analysis.drawn();
            drawn.groups().find_map(|group| quantile_curves(&drawn, group).work())
        }
    }
}
