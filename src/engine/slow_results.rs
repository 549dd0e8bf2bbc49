//! In a large study, the results that the curves do not wait for. They are made afterwards, a unit at a time.

use crate::analysis::fitted::{Fitted, Work};
use crate::analysis::{Analysis, SlowResult};
use crate::model::estimate::regression::Estimator;
use crate::results::conditional::quantile_curves;
use crate::results::curves::{row_fits, unfitted_estimators};
use crate::results::{gaps, predictions, surface, tilt};
use crate::settings::Tab;

/// With fewer rows than this, nobody would notice the curves coming sooner.
pub const FEWEST_ROWS: usize = 50_000;

/// What a report of the open tab may go without, in the order in which it is made.
fn postponed(analysis: &Analysis) -> &'static [SlowResult] {
    use SlowResult::{BasisTest, Distributions, Gaps, Predictions, Quantiles, RowFits, Surface};
    match analysis.settings.view.tab {
        _ if !analysis.has_curves() || analysis.study().len() < FEWEST_ROWS => &[],
        Tab::Overview => &[Distributions, Gaps, BasisTest, RowFits],
        Tab::Curves => &[Distributions, Gaps, BasisTest, RowFits, Surface, Predictions],
        Tab::Compare => &[Quantiles],
        _ => &[],
    }
}

/// For the page, which draws the curves as soon as they are known.
pub fn with_curves_first(analysis: Analysis) -> Analysis {
    let awaited = postponed(&analysis).iter().copied().filter(|&result| unit_of(&analysis, result).is_some());
    Analysis { awaited: awaited.collect(), ..analysis }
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
            let shown = if view.tab == Tab::Curves { &Estimator::ALL[..] } else { &[view.estimator] };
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
