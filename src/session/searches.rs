//! What cancelling a bandwidth search means for the settings.

use crate::settings::{Rule, Selector, Settings};

/// Turns the `unfinished` rules back to AMISE, which needs no search. Every other choice stays.
pub fn abandon_searches(settings: &mut Settings, unfinished: &[Rule]) {
    let bandwidths = &mut settings.bandwidths;
    for rule in bandwidths.rule_by_group.values_mut().chain([&mut bandwidths.rule]) {
        if unfinished.contains(rule) {
            rule.selector = Selector::Amise;
        }
    }
}
