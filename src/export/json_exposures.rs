//! The JSON document's account of each exposure: its table, its strata and its alternatives.

use serde_json::{Value, json};

use super::json_study::{comparison_entry, odds_ratio_entries, ratio_entry, test_entry};
use crate::analysis::Analysis;
use crate::model::estimate::describe::LevelShare;
use crate::results::contrasts::{Effect, effect};
use crate::results::counts::{exact, level_counts};
use crate::results::exposure::alternatives::{Alternative, alternatives, subjects};
use crate::results::exposure::lost_rows::lost_and_used;
use crate::results::exposure::several;
use crate::results::exposure::strata::{Strata, strata};
use crate::results::exposure::trend::trend;
use crate::results::odds_ratios::variable_test;
use crate::results::population::attributable_fractions;
use crate::results::tilt::exposure_linearity;
use crate::settings::Message;
use crate::text::serde_name;

/// None unless an exposure or its strata are named.
pub fn entry(analysis: &Analysis) -> Option<Value> {
    let entry = |(name, own): (String, Result<Analysis, Message>)| {
        let found = own.map(|own| own.exposure().map(|exposure| exposure_entry(&own, exposure)));
        let mut entry = found.unwrap_or_else(|cause| Some(json!({ "error": cause.text })))?;
        entry["name"] = json!(name);
        Some(entry)
    };
    let entries = Vec::from_iter(several::each(analysis).into_iter().filter_map(entry));
    (!entries.is_empty()).then(|| entries.into())
}

fn exposure_entry(analysis: &Analysis, exposure: usize) -> Value {
    let effect = effect(analysis, exposure).per_unit(analysis);
    let mut entry = json!({
        "n": subjects(analysis),
        "odds_ratios": odds_ratio_entries(analysis, effect.clone()),
        "test": variable_test(analysis, exposure).map(test_entry),
        "alternatives": alternative_entries(analysis, &effect),
    });
    let whole = Effect { modifier: None, ..effect.clone() };
    let optional = [
        ("levels", analysis.study().category(exposure).map(|category| json!(category.levels))),
        ("counts", Some(counts_entry(analysis, &level_counts(analysis, &whole)[0]))),
        ("linearity", exposure_linearity(analysis).map(|found| test_entry(found.test))),
        ("trend", trend_entry(analysis)),
        ("exact", by_group(analysis, |group| exact(analysis, &effect, group).map(ratio_entry))),
        (
            "strata",
            strata(analysis)
                .map(|found| found.map_or_else(|cause| json!({ "error": cause.text }), strata_entry)),
        ),
        ("attributable_fraction", by_group(analysis, |group| attributable_entry(analysis, group))),
        ("lost_and_used", lost_entry(analysis)),
    ];
    for (key, value) in optional {
        value.into_iter().for_each(|value| entry[key] = value);
    }
    entry
}

/// The first case group's, and where there are several, each one's under `groups`.
fn by_group(analysis: &Analysis, entry_of: impl Fn(usize) -> Option<Value>) -> Option<Value> {
    let named = |group| Some(merged(entry_of(group)?, json!({ "group": analysis.group_name(group) })));
    let entries = Vec::from_iter(analysis.study().cases().filter_map(named));
    let mut first = entries.first()?.clone();
    if analysis.groups().len() > 2 {
        first["groups"] = entries.into();
    }
    Some(first)
}

/// The keys of two objects. The second's take precedence.
fn merged(mut first: Value, second: Value) -> Value {
    if let (Some(first), Value::Object(second)) = (first.as_object_mut(), second) {
        first.extend(second);
    }
    first
}

fn counts_entry(analysis: &Analysis, groups: &[Vec<LevelShare>]) -> Value {
    let entry = |(group, levels): (usize, &Vec<LevelShare>)| json!({ "name": analysis.group_name(group), "counts": Vec::from_iter(levels.iter().map(|level| level.count)) });
    groups.iter().enumerate().map(entry).collect()
}

fn attributable_entry(analysis: &Analysis, group: usize) -> Option<Value> {
    let (_, found) = *attributable_fractions(analysis).iter().find(|(own, _)| *own == group)?;
    Some(json!({ "estimate": found.estimate, "interval": found.interval }))
}

fn trend_entry(analysis: &Analysis) -> Option<Value> {
    let trend = trend(analysis)?;
    let slopes = by_group(analysis, |group| Some(ratio_entry(trend.slopes[group])))?;
    // The test is of every group's slope at once.
    let test = test_entry(trend.test);
    let test = if trend.slopes.len() > 1 { json!({ "overall": test }) } else { test };
    Some(merged(merged(slopes, test), json!({ "scores": trend.scores.values })))
}

fn alternative_entries(analysis: &Analysis, effect: &Effect) -> Vec<Value> {
    let mut entries = Vec::new();
    for (contrast, group) in effect.comparisons(analysis) {
        for alternative in alternatives(analysis, effect) {
            let found = alternative.ratio(analysis, effect, contrast, group);
            let no_ratio = json!({ "odds_ratio": null, "interval": null, "p_value": null });
            let ratio = found.log_odds_ratio.map_or(no_ratio, ratio_entry);
            let mut entry = merged(comparison_entry(analysis, effect, contrast, group), ratio);
            entry["n"] = json!(found.subjects);
            entry["alternative"] = json!(match alternative {
                Alternative::Without(variable) => {
                    entry["without"] = json!(analysis.study().name(variable));
                    "without".into()
                }
                other => serde_name(other),
            });
            entries.push(entry);
        }
    }
    entries
}

fn strata_entry(strata: Strata) -> Value {
    let (own, test) = (&strata.analysis, strata.interaction());
    let counts = level_counts(own, &strata.effect);
    let level_entry = |(stratum, name): (u16, &String)| {
        let mut effect = strata.effect.clone();
        effect.contrasts.retain(|contrast| contrast.among == Some(stratum));
        let odds_ratios = odds_ratio_entries(own, effect);
        let only = if let [only] = &odds_ratios[..] { only["adjusted"].clone() } else { Value::Null };
        let counts = counts.get(usize::from(stratum)).map(|groups| counts_entry(own, groups));
        merged(json!({ "level": name, "counts": counts, "odds_ratios": odds_ratios }), only)
    };
    json!({
        "by": strata.levels().name,
        "n": subjects(own),
        "levels": Vec::from_iter((0..).zip(&strata.levels().levels).map(level_entry)),
        "interaction": test.map(test_entry),
        "interaction_p_value": test.map(|test| test.p_value),
        "mantel_haenszel": by_group(own, |group| strata.mantel_haenszel(group).map(ratio_entry)),
        "joint": joint_entries(&strata),
        "relative_excess_risk": by_group(own, |group| {
            let found = strata.excess_risk(group)?;
            Some(json!({ "estimate": found.estimate.value, "interval": found.interval, "p_value": found.p_value }))
        }),
    })
}

/// Every pair of levels that has an odds ratio against the pair of reference levels.
fn joint_entries(strata: &Strata) -> Vec<Value> {
    let (own, mut entries) = (&strata.analysis, Vec::new());
    for group in own.study().cases() {
        for (stratum, stratum_name) in (0..).zip(&strata.levels().levels) {
            for (level, name) in (0..).zip(strata.exposure().iter().flat_map(|exposure| &exposure.levels)) {
                let place = json!({ "group": own.group_name(group), "stratum": stratum_name, "level": name });
                entries.extend(
                    strata.joint(level, stratum, group).map(|found| merged(place, ratio_entry(found))),
                );
            }
        }
    }
    entries
}

/// For case status and each variable, how far the subjects who were left out differ from those who were used.
fn lost_entry(analysis: &Analysis) -> Option<Value> {
    let compared = lost_and_used(analysis);
    let entries = compared.iter().map(|own| {
        json!({
            "variable": own.variable.map(|variable| analysis.study().name(variable)),
            "lost": own.lost,
            "standardised_difference": own.summary.differences.first(),
        })
    });
    (!compared.is_empty()).then(|| entries.collect())
}
