//! The JSON document's account of whole distributions: quantiles, the marker, the population and the ROC curve.

use serde_json::{Value, json};

use crate::analysis::Analysis;
use crate::model::estimate::difference::Both;
use crate::model::estimate::marginal::PROBABILITIES;
use crate::model::estimate::quantile_gap::gap_levels;
use crate::results::curves::CurveLine;
use crate::results::differences::{self, quantile_gaps};
use crate::results::marginal_intervals;
use crate::results::marginals::{held_out, marginal};
use crate::results::marker::{MarkerAnalysis, MarkerResults};
use crate::results::population::Population;

/// Only those that apply.
pub fn entries(analysis: &Analysis) -> Vec<(&'static str, Value)> {
    let (study, mut entries) = (analysis.study(), Vec::new());
    if study.response.is_some() {
        entries.push(("quantile_gaps", study.cases().map(|group| gaps_entry(analysis, group)).collect()));
        entries.push(("quantiles", quantile_entries(analysis)));
    }
    entries.extend(MarkerAnalysis::of(analysis).map(|marker| ("marker", marker_entry(&marker))));
    entries.extend(
        Population::of(analysis)
            .ok()
            .map(|population| ("population", population_entry(analysis, &population))),
    );
    if analysis.fitted.has_tilt() {
        let found = held_out(analysis);
        let entry = |group: usize| {
            Some(json!({ "group": analysis.group_name(group), "auc": found[group].as_ref()?.area }))
        };
        entries.push(("held_out_roc", study.cases().filter_map(entry).collect()));
    }
    entries
}

fn gaps_entry(analysis: &Analysis, group: usize) -> Value {
    let (gaps, result) = (quantile_gaps(&analysis.fitted, group), differences::intervals(analysis));
    let estimates = Option::as_ref(&gaps).map(|gaps| &gaps.estimates);
    let mut entry = json!({
        "group": analysis.group_name(group),
        "levels": gap_levels(),
        "direct": estimates.map(|both| &both.direct),
        "pooled": estimates.map(|both| &both.pooled),
    });
    if let Some(drawn) = result.final_output().and_then(|pairs| pairs[group].quantiles.as_ref()) {
        for (name, bands) in [("direct", &drawn.bands.direct), ("pooled", &drawn.bands.pooled)] {
            entry[format!("{name}_intervals")] = json!(bands.pointwise);
            entry[format!("{name}_simultaneous")] = json!(bands.simultaneous);
        }
        entry["constancy_p_value"] = json!(drawn.constancy_p_value);
    }
    entry
}

fn quantile_entries(analysis: &Analysis) -> Value {
    let (result, mut entries) = (marginal_intervals::intervals(analysis), Vec::new());
    for variable in analysis.study().smoothed() {
        for (group, quantiles) in marginal(analysis, variable).quantiles.iter().enumerate() {
            let mut entry = json!({
                "variable": analysis.study().name(variable),
                "group": analysis.group_name(group),
                "levels": PROBABILITIES,
                "direct": quantiles.empirical,
                "pooled": quantiles.model,
            });
            if let Some(ends) = result.final_output().map(|drawn| drawn.quantiles[variable][group]) {
                entry["direct_intervals"] = json!(ends.map(|both| both.direct));
                entry["pooled_intervals"] = json!(ends.map(|both| both.pooled));
            }
            entries.push(entry);
        }
    }
    entries.into()
}

fn marker_entry(marker: &MarkerAnalysis) -> Value {
    let results = marker.results(marker.cutoffs()).map(
        |MarkerResults { area, youden, cutoff, sensitivity, specificity }| {
            let mut entry = json!({ "cutoff": cutoff });
            for (name, found) in [
                ("auc", area),
                ("youden", youden),
                ("sensitivity", sensitivity),
                ("specificity", specificity),
            ] {
                entry[name] = json!(found.estimate);
                found.interval.inspect(|ends| entry[format!("{name}_interval")] = json!(ends));
            }
            entry
        },
    );
    let mut entry = results.direct;
    entry["positive"] =
        json!(if marker.studied.marker.direction > 0.0 { "at_or_above" } else { "at_or_below" });
    (entry["counts"], entry["pooled"]) = (json!(marker.counts()), results.pooled);
    entry
}

fn population_entry(analysis: &Analysis, population: &Population) -> Value {
    let [ppv, npv] = population.predictive_values();
    let (responses, risks): (Vec<f64>, Vec<f64>) =
        population.risks().into_iter().map(|[y, risk]| (y, risk)).unzip();
    let mut entry = json!({
        "prevalence": population.prevalence,
        "mean": population.mean(),
        "levels": PROBABILITIES,
        "quantiles": population.quantiles(),
        "ppv": ppv,
        "npv": npv,
        "risk": { "at": responses, "risk": risks },
    });
    if let Some(curve) = population.curve() {
        let (line, Both { pooled, direct }) = (CurveLine::of(analysis), curve.at(population.prevalence));
        entry["curve"] = json!({ "along": analysis.study().name(line.along), "at": line.columns(), "pooled": pooled, "direct": direct });
    }
    entry
}
