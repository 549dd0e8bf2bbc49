//! The job that searches for bandwidths. A unit is a group.

use serde::{Deserialize, Serialize};

use super::fitted::Fitted;
use super::jobs::{Combiner, Job, JobKind, UnitRunner};
use crate::model::estimate::bandwidth::Selection;
use crate::model::estimate::model::Model;
use crate::model::resample::folds::HeldOutError;
use crate::numeric::gauss::Accuracy;
use crate::settings::{Rule, Selector, Settings};

/// A search for bandwidths by one rule, a group to a unit.
#[derive(Clone, Serialize, Deserialize)]
pub struct SearchJob {
    rule: Rule,
    groups: usize,
    accuracy: Accuracy,
    /// Of the folds, for the selector that has them.
    seed: Option<u64>,
}

impl SearchJob {
    /// The search by this rule. Only held-out error uses the seed, so only it goes stale with a new one.
    pub fn new(fitted: &Fitted, settings: &Settings, rule: Rule) -> Self {
        let seed = (rule.selector == Selector::HeldOut).then_some(settings.seed);
        Self { rule, groups: fitted.study().groups().len(), accuracy: settings.accuracy(), seed }
    }

    /// One group's bandwidths. None if no fold of a held-out search has a fit.
    pub fn select(&self, model: &Model, group: usize, progress: &mut dyn FnMut(f64)) -> Option<Selection> {
        let Self { rule, accuracy, seed, .. } = *self;
        Some(match rule.selector.criterion() {
            Some(criterion) => {
                model.bandwidth_problem(group, accuracy).select(criterion, rule.common, progress)
            }
            None => HeldOutError::new(model, seed?)?.select(model, group, rule.common, accuracy, progress),
        })
    }
}

impl Job for SearchJob {
    type Unit = Selection;
    type Output = Vec<Option<Selection>>;

    fn kind(&self) -> JobKind {
        JobKind::Search(self.rule)
    }

    fn units(&self) -> usize {
        self.groups
    }

    fn runner(self, model: Option<Model>) -> Option<UnitRunner<Selection>> {
        let model = model?;
        Some(Box::new(move |group, progress| self.select(&model, group, progress)))
    }

    fn combiner(self, _: &Fitted) -> Combiner<Self> {
        Box::new(<[_]>::to_vec)
    }
}
