//! The JSON document's gaps between the groups, and the balance behind them.

use serde_json::{Value, json};

use crate::analysis::Analysis;
use crate::model::estimate::gap::Curves;
use crate::model::resample::bands::Bands;
use crate::results::curves::CurveLine;
use crate::results::{gap_curves, gaps};

/// Nothing when the groups cannot be balanced.
pub fn entries(analysis: &Analysis) -> Vec<(&'static str, Value)> {
    let Some(estimates) = gaps::overall(analysis) else { return Vec::new() };
    let study = analysis.study();
    let overall = |group: usize| {
        let mut entry = json!({
            "group": analysis.group_name(group),
            "pooled": estimates.pooled[group],
            "direct": estimates.direct[group],
            "adjusted_for": Vec::from_iter(gaps::adjusted_for(analysis).into_iter().map(|v| study.name(v))),
        });
        if gaps::intervals(analysis).is_final() {
            let intervals = gaps::final_intervals(analysis, group);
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
    for found in gaps::differences(analysis).iter() {
        let mut entry = json!({
            "group": analysis.group_name(found.group),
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
    let effective: Vec<f64> = gaps::overlap(analysis).iter().map(|group| group.effective_rows).collect();
    json!({ "standardised_differences": differences, "effective_n": effective })
}

fn differences_entry(analysis: &Analysis) -> Option<Value> {
    let (result, line) = (gap_curves::bands(analysis), CurveLine::of(analysis));
    let (banded, found) = (result.output()?, gap_curves::along_line(analysis));
    let curves = &Option::as_ref(&found)?.curves;
    let difference = |group: usize| {
        let curve = |curves: &Curves, bands: &Option<Bands>| {
            let none = vec![None; line.xs().len()];
            json!({
                "estimate": curves.gap(group),
                "pointwise": bands.as_ref().map_or(&none, |bands| &bands.pointwise),
                "simultaneous": bands.as_ref().map_or(&none, |bands| &bands.simultaneous),
            })
        };
        let mut entry = curve(&curves.pooled, &banded.gaps[group].pooled);
        entry["direct"] = curve(&curves.direct, &banded.gaps[group].direct);
        entry["agreement_p_value"] = json!(banded.agreements[group]);
        entry["group"] = json!(analysis.group_name(group));
        entry["along"] = json!(analysis.study().name(line.along));
        entry["at"] = json!(line.columns());
        entry["bandwidth"] = json!(analysis.shared_bandwidths());
        entry
    };
    Some(analysis.study().cases().map(difference).collect())
}
