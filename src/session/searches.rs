//! What cancelling a bandwidth search means for the settings.

use std::collections::BTreeMap;

use crate::settings::{Bandwidths, Rule, Selector};

/// Whether any group's rule is among `rules`.
pub fn uses_any(bandwidths: &Bandwidths, rules: &[Rule]) -> bool {
    bandwidths.rule_by_group.values().chain([&bandwidths.rule]).any(|rule| rules.contains(rule))
}

/// Takes back the choice of the `unfinished` rules: what they replaced in `earlier` returns, or without that they
/// turn to AMISE, which needs no search. Every other choice stays.
pub fn abandon_searches(bandwidths: &mut Bandwidths, unfinished: &[Rule], earlier: Option<&Bandwidths>) {
    let Some(earlier) = earlier else {
        for rule in bandwidths.rule_by_group.values_mut().chain([&mut bandwidths.rule]) {
            if unfinished.contains(rule) {
                rule.selector = Selector::Amise;
            }
        }
        return;
    };
    let mut groups = Vec::new();
    for (group, rule) in bandwidths.rule_by_group.iter_mut().filter(|(_, rule)| unfinished.contains(rule)) {
        *rule = earlier.rule_of(group);
        groups.push(group.clone());
    }
    for group in &groups {
        let own = earlier.fixed_by_group.get(group).into_iter().flatten();
        restore(bandwidths, group, own.chain(&earlier.fixed));
    }
    if unfinished.contains(&bandwidths.rule) {
        bandwidths.rule = earlier.rule;
        for (group, own) in &earlier.fixed_by_group {
            if !bandwidths.rule_by_group.contains_key(group) {
                restore(bandwidths, group, own.iter());
            }
        }
        fill(&mut bandwidths.rule_by_group, &earlier.rule_by_group);
        fill(&mut bandwidths.fixed, &earlier.fixed);
    }
}

/// Sets by hand each of a group's bandwidths that has not been since.
fn restore<'a>(
    bandwidths: &mut Bandwidths,
    group: &str,
    widths: impl Iterator<Item = (&'a String, &'a f64)>,
) {
    for (variable, &width) in widths {
        if bandwidths.fixed_at(group, variable).is_none() {
            bandwidths.fix(Some(group), variable, Some(width));
        }
    }
}

fn fill<T: Copy>(map: &mut BTreeMap<String, T>, earlier: &BTreeMap<String, T>) {
    for (key, &value) in earlier {
        map.entry(key.clone()).or_insert(value);
    }
}
