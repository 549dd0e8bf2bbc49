//! In a large study, the results that the curves do not wait for. They are worked off afterwards, in short steps.

use super::analysis::Analysis;
use super::conditional::quantile_curves;
use super::curves::{fit_rows_in_steps, unfitted_estimators};
use super::fitted::Fitted;
use super::{gaps, predictions, surface, tilt};
use crate::model::estimate::regression::Estimator;
use crate::numeric::steps::{KeptWork, take_step, until_known};
use crate::settings::Tab;

/// With fewer rows than this, all of a tab takes about a frame.
const FEWEST_ROWS: usize = 5_000;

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
    postponed(analysis).contains(&result) && due_work(analysis, result).is_some()
}

/// Whether it should go without any.
pub fn awaits_any(analysis: &Analysis) -> bool {
    first_awaited(analysis).is_some()
}

/// Whether it should go without any of the checks of the model, or the gaps.
pub fn awaits_checks(analysis: &Analysis) -> bool {
    CHECKS.into_iter().any(|result| awaits(analysis, result))
}

fn first_awaited(analysis: &Analysis) -> Option<SlowResult> {
    postponed(analysis).iter().copied().find(|&result| due_work(analysis, result).is_some())
}

/// The next piece of work on a result, not yet begun. None once the result is known.
fn due_work(analysis: &Analysis, result: SlowResult) -> Option<KeptWork<()>> {
    match result {
        SlowResult::Distributions => {
            check(analysis, result, |fitted| fitted.model.advance_distributions().map(drop))
        }
        SlowResult::Gaps => check(analysis, result, |fitted| gaps::advance_balanced(fitted).map(drop)),
        SlowResult::BasisTest => check(analysis, result, |fitted| tilt::advance_basis_test(fitted).map(drop)),
        SlowResult::RowFits => {
            let view = &analysis.settings.view;
            let shown = if view.tab == Tab::Regression { &Estimator::ALL[..] } else { &[view.estimator] };
            let mut lacking =
                analysis.groups().map(|group| (group, unfitted_estimators(analysis, group, shown)));
            let (group, estimators) = lacking.find(|(_, estimators)| !estimators.is_empty())?;
            Some(Box::pin(fit_rows_in_steps(analysis, group, estimators)))
        }
        SlowResult::Surface => {
            let (drawn, covariates) = (analysis.drawn(), surface::covariates(analysis)?);
            drawn.groups().find_map(|group| surface::values(&drawn, group, covariates).due_work())
        }
        SlowResult::Predictions => {
            predictions::tables(analysis, &predictions::page(analysis).ok()?).due_work()
        }
        SlowResult::Quantiles => {
            let drawn = analysis.drawn();
            drawn.groups().find_map(|group| quantile_curves(&drawn, group).due_work())
        }
    }
}

/// The model keeps a check's place, so dropping this work loses none of it.
fn check(analysis: &Analysis, result: SlowResult, step: fn(&Fitted) -> Option<()>) -> Option<KeptWork<()>> {
    let (fitted, known) =
        (analysis.fitted.clone(), analysis.fitted.cache.stage::<Backlog, SlowResult, (), ()>());
    if known.find(&result, &()).is_some() {
        return None;
    }
    Some(Box::pin(async move {
        until_known(|| step(&fitted)).await;
        known.keep(result, (), ());
    }))
}

/// The work that is under way, and the result that it is for. Dropping it cuts that work short.
#[derive(Default)]
pub struct Backlog(Option<(SlowResult, KeptWork<()>)>);

impl Backlog {
    /// Works on the first result that is awaited, until it is known or the time is up. Returns whether it is known.
    pub fn advance(&mut self, analysis: &Analysis, is_time_up: &mut dyn FnMut() -> bool) -> bool {
        let under_way = self.0.as_ref().map(|(result, _)| *result);
        let Some(result) = under_way.or_else(|| first_awaited(analysis)) else { return true };
        while let Some(mut work) = self.0.take().map(|(_, work)| work).or_else(|| due_work(analysis, result))
        {
            while take_step(work.as_mut()).is_none() {
                if is_time_up() {
                    self.0 = Some((result, work));
                    return false;
                }
            }
        }
        true
    }
}
