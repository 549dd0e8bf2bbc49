//! The JSON document's differences between the groups, and the balance behind them.

use serde_json::{Value, json};

use crate::analysis::Analysis;
use crate::model::estimate::difference::Curves;
use crate::model::resample::bands::Bands;
use crate::results::curves::CurveLine;
use crate::results::{difference_curves, differences};

/// Nothing when no pair of groups can be balanced. A difference that is not quoted is null.
pub fn entries(analysis: &Analysis) -> Vec<(&'static str, Value)> {
    if differences::pairs(&analysis.fitted).iter().all(Result::is_err) {
        return Vec::new();
    }
    let study = analysis.study();
    let overall = |group: usize| {
        let estimates = differences::overall(analysis, group);
        let mut entry = json!({
            "group": analysis.group_name(group),
            "pooled": estimates.map(|both| both.pooled),
            "direct": estimates.map(|both| both.direct),
            "adjusted_for": Vec::from_iter(differences::adjusted_for(analysis).into_iter().map(|v| study.name(v))),
        });
        if differences::intervals(analysis).is_final() {
            let intervals = differences::final_intervals(analysis, group);
            entry["pooled_interval"] = json!(intervals.pooled);
            entry["direct_interval"] = json!(intervals.direct);
        }
        entry
    };
    let mut entries =
        vec![("gaps", study.cases().map(overall).collect()), ("balance", balance_entry(analysis))];
    if analysis.has_curves() {
        entries.extend(differences_entry(analysis).map(|entry| ("differences", entry)));
    }
    entries
}

fn balance_entry(analysis: &Analysis) -> Value {
    let (study, mut differences) = (analysis.study(), Vec::new());
    for (group, found) in differences::standardised_differences(analysis).iter() {
        let mut entry = json!({
            "group": analysis.group_name(*group),
            "variable": study.name(found.factor.variable),
            "before": found.before,
            "pooled": found.after.pooled,
            "direct": found.after.direct,
        });
        if let Some((category, level)) = study.category(found.factor.variable).zip(found.factor.level) {
            entry["level"] = json!(category.levels[usize::from(level)]);
        }
        differences.push(entry);
    }
    let pairs = differences::pairs(&analysis.fitted);
    let rows = |member: usize| {
        Vec::from_iter(pairs.iter().map(|pair| Some(pair.as_ref().ok()?.overlap[member].effective_rows)))
    };
    let (mut effective, of_reference) = (rows(0), rows(1));
    effective.push(of_reference.iter().flatten().copied().reduce(f64::min));
    json!({ "standardised_differences": differences, "effective_n": effective, "reference_effective_n": of_reference })
}

fn differences_entry(analysis: &Analysis) -> Option<Value> {
    let (result, line) = (difference_curves::bands(analysis), CurveLine::of(analysis));
    let banded = result.output()?;
    let difference = |group: usize| {
        let found = difference_curves::along_line(analysis, group);
        let curves = &Option::as_ref(&found)?.curves;
        let curve = |curves: &Curves, bands: &Option<Bands>| {
            let none = vec![None; line.xs().len()];
            json!({
                "estimate": curves.difference(),
                "pointwise": bands.as_ref().map_or(&none, |bands| &bands.pointwise),
                "simultaneous": bands.as_ref().map_or(&none, |bands| &bands.simultaneous),
            })
        };
        let mut entry = curve(&curves.pooled, &banded[group].difference.pooled);
        entry["direct"] = curve(&curves.direct, &banded[group].difference.direct);
        entry["agreement_p_value"] = json!(banded[group].agreement);
        entry["group"] = json!(analysis.group_name(group));
        entry["along"] = json!(analysis.study().name(line.along));
        entry["at"] = json!(line.columns());
        entry["bandwidth"] = json!(analysis.shared_bandwidths());
        Some(entry)
    };
    Some(analysis.study().cases().filter_map(difference).collect())
}
