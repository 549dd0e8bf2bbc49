//! The JSON document's account of the variables: Table 1, the flow of rows, odds ratios and tests.

use serde_json::{Value, json};

use crate::analysis::Analysis;
use crate::model::estimate::describe::ByGroup;
use crate::model::fit::inference::{Inferred, Test};
use crate::results::contrasts::{Change, Contrast, Effect, effects};
use crate::results::odds_ratios::{adjusted, crude, product_tests, variable_test};
use crate::results::table_one::{description, flow, missing};

/// The JSON's keys for what real studies add to the paper's results.
pub fn entries(analysis: &Analysis) -> [(&'static str, Value); 5] {
    let study = analysis.study();
    let named = |key: &str, name: &str, test: Test| {
        let mut entry = test_entry(test);
        entry[key] = json!(name);
        entry
    };
    let of_variable =
        |variable| Some(named("variable", study.name(variable), variable_test(analysis, variable)?));
    let products = product_tests(analysis);
    let products = products.iter().map(|(product, test)| named("term", &product.named(study).label(), *test));

    let odds_ratios = effects(analysis).into_iter().flat_map(|effect| odds_ratio_entries(analysis, effect));
    [
        ("flow", json!(flow(analysis))),
        ("table_1", study.variables().map(|variable| table_entry(analysis, variable)).collect()),
        ("odds_ratios", odds_ratios.collect()),
        ("variable_tests", study.variables().filter_map(of_variable).collect()),
        ("product_tests", products.collect()),
    ]
}

/// A test in the one shape that all tests have in the JSON.
pub fn test_entry(test: Test) -> Value {
    json!({
        "test": test.kind,
        "statistic": test.statistic,
        "degrees_of_freedom": test.degrees,
        "p_value": test.p_value,
    })
}

fn table_entry(analysis: &Analysis, variable: usize) -> Value {
    let (found, study) = (description(analysis, variable), analysis.study());
    let of_group = |(group, missing): (usize, usize)| {
        let mut entry = match &found.groups {
            ByGroup::Measurement(groups) => {
                let own = groups[group];
                json!({ "mean": own.mean, "sd": own.deviation, "quartiles": own.quartiles })
            }
            ByGroup::Category(groups) => {
                let (counts, shares): (Vec<f64>, Vec<f64>) =
                    groups[group].iter().map(|level| (level.count, level.share)).unzip();
                json!({ "counts": counts, "shares": shares })
            }
        };
        entry["name"] = json!(analysis.group_name(group));
        entry["missing"] = json!(missing);
        entry
    };
    let mut entry = json!({
        "variable": study.name(variable),
        "groups": Vec::from_iter(missing(analysis, variable).into_iter().enumerate().map(of_group)),
        "standardised_differences": found.differences,
    });
    if let Some(category) = study.category(variable) {
        entry["levels"] = json!(category.levels);
    }
    entry
}

/// A measurement's is for one unit, unless the user chose another step.
pub fn odds_ratio_entries(analysis: &Analysis, effect: Effect) -> Vec<Value> {
    let (effect, mut entries) = (effect.per_unit(analysis), Vec::new());
    for &contrast in &effect.contrasts {
        for group in analysis.study().cases() {
            let mut entry = comparison_entry(analysis, &effect, contrast, group);
            entry["crude"] = json!(crude(analysis, &effect, contrast, group).map(ratio_entry));
            entry["adjusted"] = json!(adjusted(analysis, &effect, contrast, group).map(ratio_entry));
            entries.push(entry);
        }
    }
    entries
}

/// What an odds ratio compares.
pub fn comparison_entry(analysis: &Analysis, effect: &Effect, contrast: Contrast, group: usize) -> Value {
    let study = analysis.study();
    let value_of = |variable: usize, value: f64| match study.category(variable) {
        Some(category) => json!(category.levels[value as usize]),
        None => json!(value),
    };
    let mut entry = match contrast.change {
        Change::Level(level) => {
            let baseline = study.category(effect.variable).map_or(0, |category| category.baseline);
            let [level, baseline] = [level, baseline].map(|code| value_of(effect.variable, code.into()));
            json!({ "level": level, "against": baseline })
        }
        Change::Units(units) | Change::Deviation(units) => json!({ "per": units }),
        Change::Doubling => json!({ "times": 2 }),
        Change::Between { from, to } => json!({ "value": to, "against": from }),
    };
    entry["group"] = json!(analysis.group_name(group));
    entry["variable"] = json!(study.name(effect.variable));
    let among = effect.modifier.zip(contrast.among.map(f64::from));
    for (variable, value) in among.into_iter().chain(effect.held.iter().copied()) {
        entry["where"][study.name(variable)] = value_of(variable, value);
    }
    entry
}

/// An odds ratio beyond the range of a number is null, and its logarithm still tells it.
pub fn ratio_entry(log_ratio: Inferred) -> Value {
    json!({
        "odds_ratio": log_ratio.estimate.value.exp(),
        "interval": log_ratio.interval.map(f64::exp),
        "log_odds_ratio": log_ratio.estimate.value,
        "se": log_ratio.estimate.standard_error,
        "p_value": log_ratio.p_value,
    })
}
