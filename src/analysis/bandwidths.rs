//! The bandwidths in force: a rule's choice, then anything set by hand, then linking.

use super::fitted::Fitted;
use super::jobs::{JobStatus, JobStore, Need};
use super::search::SearchJob;
use crate::model::estimate::bandwidth::{Criterion, Selection};
use crate::numeric::gauss::Accuracy;
use crate::numeric::summary::geometric_mean;
use crate::settings::{Edit, Message, Rule, Selector, Settings};
use crate::text::{exact, significant};

/// Beyond this many spreads either way, a kernel is a spike or a plain to within rounding.
const EXTREME: f64 = 1e6;

/// One group's bandwidths, one for each smoothed variable, and how they came about.
#[derive(Clone)]
pub struct GroupBandwidths {
    pub rule: Rule,
    /// What the rule chose, or AMISE while that is not known.
    pub automatic: Selection,
    /// The search that has yet to make that choice.
    pub awaited: Option<JobStatus>,
    /// Whether the search ended without an answer.
    pub search_failed: bool,
    pub widths: Vec<f64>,
}

pub fn selectors(fitted: &Fitted) -> Vec<Selector> {
    let applies =
        |selector: &Selector| *selector != Selector::HeldOut || !fitted.study().covariates.is_empty();
    Selector::ALL.into_iter().filter(applies).collect()
}

fn amise(fitted: &Fitted, group: usize, common: bool) -> Selection {
    let selection = fitted.once((group, common), |fitted, (group, common)| {
        fitted.model.bandwidth_problem(group, Accuracy::Exact).select(Criterion::Amise, common, &mut |_| {})
    });
    Selection::clone(&selection)
}

/// What `rule` chooses for a group if that is known, and the search to run if it is not finished.
pub fn selection(
    fitted: &Fitted,
    settings: &Settings,
    jobs: &JobStore,
    group: usize,
    rule: Rule,
) -> (Option<Selection>, Option<JobStatus>) {
    if rule.selector == Selector::Amise {
        return (Some(amise(fitted, group, rule.common)), None);
    }
    let search = jobs.result(&SearchJob::new(fitted, settings, rule), fitted, false);
    let found = search.output().filter(|_| !search.stale).and_then(|groups| groups[group].clone());
    (found, search.wanted(Need::Required))
}

/// For each group. Empty when nothing is smoothed.
pub fn in_force(
    fitted: &Fitted,
    settings: &Settings,
    jobs: &JobStore,
) -> Result<Vec<GroupBandwidths>, Message> {
    let (study, mut groups) = (fitted.study(), Vec::new());
    for group in study.groups().filter(|_| study.response.is_some()) {
        let key = &fitted.sample.groups[group].key;
        let mut rule = settings.bandwidths.rule_of(key);
        if !selectors(fitted).contains(&rule.selector) {
            rule.selector = Selector::Amise;
        }
        let (found, awaited) = selection(fitted, settings, jobs, group, rule);
        let search_failed = found.is_none() && awaited.is_none();
        let automatic = found.unwrap_or_else(|| amise(fitted, group, rule.common));
        let mut widths = automatic.bandwidths.clone();
        for variable in study.smoothed() {
            if let Some(by_hand) = settings.bandwidths.fixed_at(key, study.name(variable)) {
                widths[variable] = within_limits(fitted, variable, by_hand)?;
            }
        }
        groups.push(GroupBandwidths { rule, automatic, awaited, search_failed, widths });
    }
    if settings.bandwidths.linked {
        let widths = shared(&groups);
        groups.iter_mut().for_each(|group| group.widths.clone_from(&widths));
    }
    Ok(groups)
}

/// One set for all groups: the geometric means of their own.
pub fn shared(groups: &[GroupBandwidths]) -> Vec<f64> {
    let variables = 0..groups.first().map_or(0, |group| group.widths.len());
    variables.map(|variable| geometric_mean(groups.iter().map(|group| group.widths[variable]))).collect()
}

fn within_limits(fitted: &Fitted, variable: usize, width: f64) -> Result<f64, Message> {
    let spread = fitted.extent(variable).location.spread;
    // One far row can carry the default itself past the limit, and the slider must still work around it.
    let defaults = fitted.study().groups().map(|group| fitted.model.amise(group)[variable]);
    let (least, most) =
        (spread / EXTREME, defaults.fold(spread * EXTREME, |most, width| most.max(10.0 * width)));
    if (least..=most).contains(&width) {
        return Ok(width);
    }
    let name = fitted.study().name(variable);
    let text = format!(
        "The bandwidth {} is too {} for “{name}”. Use one between {} and {}.",
        exact(width),
        if width < least { "small" } else { "large" },
        significant(least, 2),
        significant(most, 2),
    );
    Err(Message::new(text).offer("Reset it", Edit::ResetBandwidth { group: None, variable: name.into() }))
}
