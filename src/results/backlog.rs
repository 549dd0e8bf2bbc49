//! In a large study, the results that the curves do not wait for. They are worked off afterwards, in short steps.

use super::analysis::Analysis;
use super::curves::{fit_rows_in_steps, unfitted_estimators};
use super::{gaps, tilt};
use crate::model::estimate::regression::Estimator;
use crate::numeric::steps::{KeptWork, take_step};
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
    /// The fitted values behind the open tab's residuals and errors. They alone depend on the bandwidths.
    RowFits,
}

impl SlowResult {
    /// In the order in which they are made.
    const ALL: [Self; 4] = [Self::Distributions, Self::Gaps, Self::BasisTest, Self::RowFits];
}

/// Whether a report should go without this result for now.
pub fn awaits(analysis: &Analysis, result: SlowResult) -> bool {
    let draws_curves =
        analysis.has_curves() && matches!(analysis.settings.view.tab, Tab::Overview | Tab::Regression);
    if !analysis.curves_first || !draws_curves || analysis.study().len() < FEWEST_ROWS {
        return false;
    }
    match result {
        SlowResult::RowFits => unfitted_group(analysis).is_some(),
        _ => analysis.fitted.cache.stage::<Backlog, SlowResult, (), ()>().find(&result, &()).is_none(),
    }
}

/// Whether it should go without any.
pub fn awaits_any(analysis: &Analysis) -> bool {
    SlowResult::ALL.into_iter().any(|result| awaits(analysis, result))
}

/// Whether it should go without any that no bandwidth changes: those that check the model, and the gaps.
pub fn awaits_checks(analysis: &Analysis) -> bool {
    SlowResult::ALL.into_iter().any(|result| result != SlowResult::RowFits && awaits(analysis, result))
}

/// The first group that lacks fitted values, and the estimators that it lacks them for.
fn unfitted_group(analysis: &Analysis) -> Option<(usize, Vec<Estimator>)> {
    let view = &analysis.settings.view;
    let shown = if view.tab == Tab::Regression { &Estimator::ALL[..] } else { &[view.estimator] };
    let mut lacking = analysis.groups().map(|group| (group, unfitted_estimators(analysis, group, shown)));
    lacking.find(|(_, estimators)| !estimators.is_empty())
}

/// The sum that is under way. Dropping it cuts that work short.
#[derive(Default)]
pub struct Backlog(Option<KeptWork<()>>);

impl Backlog {
    /// Works on the first result that is awaited, until it is known or the time is up. Returns whether it is known.
    pub fn advance(&mut self, analysis: &Analysis, is_time_up: &mut dyn FnMut() -> bool) -> bool {
        let Some(result) = SlowResult::ALL.into_iter().find(|&result| awaits(analysis, result)) else {
            return true;
        };
        match result {
            SlowResult::Distributions => {
                while analysis.model().advance_distributions().is_none() {
                    if is_time_up() {
                        return false;
                    }
                }
            }
            SlowResult::Gaps => _ = gaps::overlap(analysis),
            SlowResult::BasisTest => _ = tilt::basis_test(analysis),
            SlowResult::RowFits => return self.fit_rows(analysis, is_time_up),
        }
        analysis.fitted.cache.stage::<Self, _, _, _>().keep(result, (), ());
        true
    }

    fn fit_rows(&mut self, analysis: &Analysis, is_time_up: &mut dyn FnMut() -> bool) -> bool {
        while let Some((group, estimators)) = unfitted_group(analysis) {
            let sum = self.0.get_or_insert_with(|| Box::pin(fit_rows_in_steps(analysis, group, estimators)));
            while take_step(sum.as_mut()).is_none() {
                if is_time_up() {
                    return false;
                }
            }
            self.0 = None;
        }
        true
    }
}
