//! The analysis as one JSON document: `tiltlab fit --json`, and the page's download.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::{Value, json};

use super::{json_differences, json_distributions, json_exposures, json_study};
use crate::analysis::Analysis;
use crate::model::estimate::distribution::Goodness;
use crate::model::estimate::errors::Errors;
use crate::model::estimate::regression::Estimator;
use crate::model::fit::tilt::Estimate;
use crate::model::terms::basis::Basis;
use crate::results::criterion::{Criteria, criteria};
use crate::results::curves::{CurveLine, all_row_fits, fresh_curves};
use crate::results::probabilities::probabilities;
use crate::results::{densities, goodness, tilt, warnings};
use crate::text::serde_name;

#[derive(Serialize)]
struct Document<'a> {
    version: &'static str,
    variables: Vec<String>,
    adjustments: Vec<String>,
    basis: String,
    terms: Vec<String>,
    tilts: Vec<Value>,
    likelihood_ratio: Option<f64>,
    likelihood_ratio_p_value: Option<f64>,
    wald: Option<f64>,
    wald_p_value: Option<f64>,
    degrees_of_freedom: usize,
    aic: Option<f64>,
    bic: Option<f64>,
    /// The keys that only some analyses have.
    #[serde(flatten)]
    optional: BTreeMap<&'static str, Value>,
    approximate: bool,
    warnings: Vec<String>,
    groups: Vec<GroupEntry<'a>>,
}

#[derive(Serialize)]
struct GroupEntry<'a> {
    name: String,
    n: usize,
    incomplete: usize,
    effective_n: f64,
    #[serde(flatten)]
    smoothed: Option<SmoothedEntry<'a>>,
}

/// What a group has only when something is smoothed.
#[derive(Serialize)]
struct SmoothedEntry<'a> {
    bandwidth: &'a [f64],
    criteria: Criteria,
    goodness_of_fit: Goodness,
    density: Vec<f64>,
    cdf_model: &'a [f64],
    cdf_empirical: &'a [f64],
    #[serde(skip_serializing_if = "Option::is_none")]
    cdf_rows: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    regression: BTreeMap<Estimator, Option<RegressionEntry>>,
    #[serde(skip)]
    approximate: bool,
}

#[derive(Serialize)]
struct RegressionEntry {
    #[serde(flatten)]
    errors: Errors,
    fitted: Vec<f64>,
}

/// It holds no stale or unfinished result.
pub fn document(analysis: &Analysis) -> Vec<u8> {
    let analysis = &analysis.for_export();
    let (study, fit, tests) = (analysis.study(), &analysis.model().tilt, tilt::equality_tests(analysis));
    let groups: Vec<GroupEntry> = analysis.groups().map(|group| group_entry(analysis, group)).collect();

    let smoothed = || groups.iter().filter_map(|group| group.smoothed.as_ref());
    let approximate = smoothed().any(|group| group.approximate);
    let subsampled = smoothed().any(|group| group.criteria.subsampled);
    let mut warnings = warnings::warnings(analysis);
    warnings.extend(approximate.then(warnings::approximation));
    warnings.extend(subsampled.then(warnings::subsampled_criteria));

    let document = Document {
        version: env!("CARGO_PKG_VERSION"),
        variables: study.names(study.smoothed()),
        adjustments: study.names(study.adjustment_numbers()),
        basis: match tilt::basis_used(analysis) {
            Basis::Terms(_) => "terms".into(),
            named => serde_name(named),
        },
        terms: tilt::coefficients(analysis).names.clone(),
        tilts: study.cases().map(|group| tilt_entry(analysis, group)).collect(),
        likelihood_ratio: tests.likelihood_ratio.map(|test| test.statistic),
        likelihood_ratio_p_value: tests.likelihood_ratio.map(|test| test.p_value),
        wald: tests.wald.map(|test| test.statistic),
        wald_p_value: tests.wald.map(|test| test.p_value),
        degrees_of_freedom: fit.slope_count(),
        aic: fit.aic(),
        bic: fit.bic(),
        optional: optional_entries(analysis),
        approximate: approximate || subsampled,
        warnings: warnings.into_iter().map(|warning| warning.text).collect(),
        groups,
    };
    let mut bytes = serde_json::to_vec(&document).expect("the document is plain data");
    bytes.push(b'\n');
    bytes
}

fn optional_entries(analysis: &Analysis) -> BTreeMap<&'static str, Value> {
    let mut entries = BTreeMap::from(json_study::entries(analysis));
    if let Some(found) = tilt::basis_test(analysis) {
        let mut entry = json_study::test_entry(found.test);
        entry["variable"] = json!(found.variable.map(|variable| analysis.study().name(variable)));
        entries.insert("basis_test", entry);
    }
    entries.extend(ladder_entry(analysis).map(|entry| ("automatic_basis", entry)));
    if analysis.study().response.is_some() {
        entries.insert("probabilities", json!(probabilities(analysis).0));
        entries.extend(model_test_entry(analysis).map(|entry| ("model_test", entry)));
        entries.extend(json_differences::entries(analysis));
    }
    entries.extend(json_distributions::entries(analysis));
    entries.extend(json_exposures::entry(analysis).map(|entry| ("exposures", entry)));
    entries.extend(level_entry(analysis).map(|entry| ("curves_at_level", entry)));
    entries
}

fn ladder_entry(analysis: &Analysis) -> Option<Value> {
    let tests = analysis.fitted.ladder.as_ref()?.tests.iter().map(|rung| {
        let mut entry = json_study::test_entry(rung.test);
        (entry["basis"], entry["against"]) = (json!(rung.smaller), json!(rung.larger));
        entry
    });
    Some(json!({ "tests": Vec::from_iter(tests), "no_basis_holds": analysis.fitted.no_basis_holds }))
}

/// Every estimator's curve at the chosen level of a category.
fn level_entry(analysis: &Analysis) -> Option<Value> {
    let at_level = analysis.at_level().ok()?;
    at_level.level?;
    let line = CurveLine::of(analysis);
    let of_group = |group| {
        let found = fresh_curves(&at_level, group).into_iter().map(|curve| curve.values);
        let by_estimator: BTreeMap<_, _> = Estimator::ALL.into_iter().zip(found).collect();
        json!({ "name": analysis.group_name(group), "regression": by_estimator })
    };
    Some(json!({
        "level": analysis.settings.level,
        "along": analysis.study().name(line.along),
        "at": line.columns(),
        "groups": Vec::from_iter(analysis.groups().map(of_group)),
    }))
}

fn tilt_entry(analysis: &Analysis, group: usize) -> Value {
    let tilt = &analysis.model().tilt;
    let alpha: Option<Estimate> = tilt.alphas.as_ref().map(|alphas| alphas[group]);
    let (betas, errors): (Vec<f64>, Vec<f64>) =
        tilt.betas[group].iter().map(|beta| (beta.value, beta.standard_error)).unzip();
    json!({
        "group": analysis.group_name(group),
        "alpha": alpha.map(|alpha| alpha.value),
        "beta": betas,
        "alpha_se": alpha.map(|alpha| alpha.standard_error),
        "beta_se": errors,
    })
}

fn model_test_entry(analysis: &Analysis) -> Option<Value> {
    let result = goodness::model_test(analysis);
    let (test, draws) = (result.output()?, result.count()?);
    Some(json!({
        "statistic": test.observed,
        "p_value": test.p_value,
        "draws": draws.total,
        "failed": draws.failed,
        "seed": analysis.settings.seed,
    }))
}

fn group_entry<'a>(analysis: &'a Analysis, group: usize) -> GroupEntry<'a> {
    GroupEntry {
        name: analysis.group_name(group),
        n: analysis.sample().groups[group].used,
        incomplete: analysis.sample().groups[group].incomplete,
        effective_n: analysis.model().effective_size(group),
        smoothed: analysis.study().response.as_ref().map(|_| smoothed_entry(analysis, group)),
    }
}

fn smoothed_entry<'a>(analysis: &'a Analysis, group: usize) -> SmoothedEntry<'a> {
    let (agreement, first_row) =
        (&analysis.model().distributions().groups[group], analysis.study().rows(group).start);
    let (densities, fits) = (densities::at_rows(analysis, group), all_row_fits(analysis, group));
    let approximate =
        densities.approximate || fits.iter().flat_map(|(_, fit)| fit).any(|fit| fit.approximate);
    let mut regression = BTreeMap::new();
    for (estimator, fit) in fits {
        regression
            .insert(estimator, fit.map(|fit| RegressionEntry { errors: fit.errors, fitted: fit.values }));
    }
    SmoothedEntry {
        bandwidth: analysis.bandwidths(group),
        criteria: criteria(analysis, group),
        goodness_of_fit: goodness::measures(analysis)[group],
        density: densities.pooled,
        cdf_model: &agreement.model,
        cdf_empirical: &agreement.empirical,
        cdf_rows: agreement
            .rows
            .as_ref()
            .map(|rows| rows.iter().map(|&row| row as usize - first_row).collect()),
        regression,
        approximate,
    }
}

/// `tiltlab simulate --json`, for the simulation of this number.
#[cfg(not(target_arch = "wasm32"))]
pub fn simulation(analysis: &Analysis, number: usize) -> Value {
    let result = crate::results::paper::tables(analysis, number);
    let entry = |(group, means): (usize, &crate::results::paper::TableMeans)| json!({ "name": analysis.group_name(group), "fitted_runs": means.runs, "r2_3": means.fit[0], "r2_alpha_k": means.fit[1] });
    let groups: Vec<Value> = result.output().into_iter().flatten().enumerate().map(entry).collect();
    json!({ "simulation": number, "runs": analysis.settings.runs, "seed": analysis.settings.seed, "groups": groups })
}
