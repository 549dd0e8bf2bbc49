//! An R script that repeats the analysis from the exported rows.
//!
//! The rows have their new columns and merged levels already, so the script needs no reader for the original files.

mod code;
mod exposures;
mod ratios;

use self::code::{basis, betas, call, firth, named, places, string, strings, tall_call, term_names, vector};
use super::rows::{Lines, design_columns, variable_names};
use super::spreadsheet::{SpreadsheetDialect, inert};
use crate::analysis::Analysis;
use crate::model::estimate::difference::Balanced;
use crate::model::estimate::pair::Pair;
use crate::model::fit::fitter::Fitter;
use crate::results::differences;
use crate::text::{exact, serde_name};

fn model(analysis: &Analysis, lines: &Lines, rows_file: &str) -> Vec<String> {
    let (study, tilt) = (analysis.study(), &analysis.model().tilt);
    let variables = analysis.inputs.all_variables();
    let categories = (0..variables.len()).filter(|&variable| variables[variable].levels.is_some());
    named([
        ("rows_file", string(rows_file)),
        ("groups", strings(analysis.groups().map(|group| analysis.group_name(group)))),
        ("variables", strings(variable_names(analysis))),
        ("categories", places(categories)),
        ("used", study.len().to_string()),
        ("basis", basis(study, &tilt.layout, 1)),
        ("term_names", term_names(study, tilt)),
        ("firth", firth(tilt)),
        (
            "design_columns",
            strings(
                design_columns(analysis, lines, SpreadsheetDialect::Point)
                    .iter()
                    .map(|column| serde_name(column.part)),
            ),
        ),
    ])
}

/// How many clusters each stratum had before any row was left out. The rows alone cannot tell.
fn sampled(analysis: &Analysis) -> Option<String> {
    let (survey, names) = (analysis.study().survey()?, &analysis.sample().design_names);
    let strata = survey.strata();
    let name = |label: u32| names.get(label as usize).map_or(String::new(), |name| inert(name));
    let entries = named([
        ("strata", strings(strata.iter().map(|stratum| name(stratum.label)))),
        ("clusters", vector(strata.iter().map(|stratum| stratum.clusters.len() as f64))),
    ]);
    Some(format!("sampled = {}", tall_call("list", entries, 1)))
}

fn smoothing(analysis: &Analysis) -> Option<String> {
    let study = analysis.study();
    study.response.as_ref()?;
    let bandwidths = analysis.groups().map(|group| vector(analysis.bandwidths(group).iter().copied()));
    let entries = named([
        ("bandwidths", call("list", bandwidths)),
        ("along", (analysis.along() + 1).to_string()),
        ("held", vector(study.covariate_numbers().map(|variable| analysis.held(variable)))),
        ("plot_file", string("tiltlab-check.pdf")),
    ]);
    Some(format!("smoothing = {}", tall_call("list", entries, 1)))
}

/// A case group's pair: its tilt, the terms of each difference's second fit, and the differences that Tiltlab found.
fn pair(group: usize, Pair { model, differences, .. }: &Pair) -> String {
    let terms = |difference: &Balanced| {
        let fitter = Fitter::new(&model.study, &difference.fit.specification)
            .expect("the difference was fitted on this design");
        basis(&model.study, &fitter.design.layout, 3)
    };
    let entries = named([
        ("group", (group + 1).to_string()),
        ("firth", firth(&model.tilt)),
        ("tilt", basis(&model.study, &model.tilt.layout, 3)),
        ("pooled", terms(&differences.pooled)),
        ("direct", terms(&differences.direct)),
        (
            "tiltlab",
            format!(
                "c(pooled = {}, direct = {})",
                exact(differences.pooled.difference),
                exact(differences.direct.difference)
            ),
        ),
    ]);
    tall_call("list", entries, 2)
}

/// The fit that odds ratios come from, where it is not the tilt.
fn odds(analysis: &Analysis) -> Option<String> {
    let (study, tilt) = (analysis.study(), analysis.odds_tilt());
    let entries = named([
        ("basis", basis(study, &tilt.layout, 2)),
        ("term_names", term_names(study, tilt)),
        ("beta", betas(tilt)),
    ]);
    analysis.fitted.is_enlarged().then(|| format!("odds = {}", tall_call("list", entries, 1)))
}

/// Tiltlab's own results, for the script to compare with.
fn results(analysis: &Analysis) -> String {
    let tilt = &analysis.model().tilt;
    let mut entries = vec![
        ("beta", betas(tilt)),
        ("beta_se", vector(tilt.betas.iter().flatten().map(|beta| beta.standard_error))),
    ];
    if let Some(alphas) = &tilt.alphas {
        entries.push(("alpha", vector(alphas.iter().map(|alpha| alpha.value))));
    }
    format!("tiltlab = {}", tall_call("list", named(entries), 1))
}

/// The script, which compares its own numbers with those of this analysis and of its exported rows.
pub fn r_script(analysis: &Analysis, rows_file: &str) -> String {
    let pairs = Vec::from_iter(
        differences::all_quoted(&analysis.fitted).iter().map(|(group, own)| pair(*group, own)),
    );
    let lines = Lines::of(analysis);
    let (mut arguments, checks) = (model(analysis, &lines, rows_file), exposures::checks(analysis, &lines));
    arguments.extend(sampled(analysis));
    arguments.extend(smoothing(analysis));
    arguments.extend(odds(analysis));
    arguments.extend((!pairs.is_empty()).then(|| format!("pairs = {}", tall_call("list", pairs, 1))));
    arguments
        .extend((!checks.is_empty()).then(|| format!("further = {}", tall_call("list", checks.clone(), 1))));
    arguments.push(results(analysis));
    format!(
        "# Repeats a Tiltlab {} analysis in R, and compares the results.\n\
         # Put {} beside this file or in the working directory, or give its path after this one, and run Rscript.\n\
         # Matched sets need the package survival. Where survey or brglm2 is installed, it gives a second opinion.\n\n\
         {}\n{}{}\n",
        env!("CARGO_PKG_VERSION"),
        string(rows_file),
        include_str!("repeat_analysis.R"),
        if checks.is_empty() { "" } else { concat!(include_str!("repeat_exposures.R"), "\n") },
        tall_call("repeat_analysis", arguments, 0),
    )
}
