//! An R script that repeats the analysis from the exported rows.
//!
//! The rows have their new columns and merged levels already, so the script needs no reader for the original files.

use super::rows::design_columns;
use super::spreadsheet::{SpreadsheetDialect, inert};
use crate::analysis::Analysis;
use crate::model::estimate::difference::Balanced;
use crate::model::estimate::pair::Pair;
use crate::model::fit::fitter::Fitter;
use crate::model::fit::tilt::Tilt;
use crate::model::study::Study;
use crate::model::terms::column::Factor;
use crate::model::terms::design::DesignLayout;
use crate::model::terms::term::Term;
use crate::results::differences;
use crate::text::{exact, serde_name};

/// In ASCII, so that it means the same in any locale.
fn string(text: &str) -> String {
    let letter = |letter: char| match letter {
        '"' | '\\' => format!("\\{letter}"),
        ' '..='~' => letter.into(),
        _ => format!("\\U{{{:x}}}", u32::from(letter).max(1)),
    };
    format!("\"{}\"", text.chars().map(letter).collect::<String>())
}

fn call(function: &str, arguments: impl IntoIterator<Item = String>) -> String {
    format!("{function}({})", Vec::from_iter(arguments).join(", "))
}

fn vector(numbers: impl IntoIterator<Item = f64>) -> String {
    call("c", numbers.into_iter().map(exact))
}

fn strings<S: AsRef<str>>(texts: impl IntoIterator<Item = S>) -> String {
    call("c", texts.into_iter().map(|text| string(text.as_ref())))
}

/// A call with one argument on each line, for a place that is indented `depth` times.
fn tall_call(function: &str, arguments: impl IntoIterator<Item = String>, depth: usize) -> String {
    let indent = "  ".repeat(depth);
    let lines: Vec<String> =
        arguments.into_iter().map(|argument| format!("\n{indent}  {argument}")).collect();
    format!("{function}({}\n{indent})", lines.join(","))
}

fn named(entries: impl IntoIterator<Item = (&'static str, String)>) -> Vec<String> {
    entries.into_iter().map(|(name, value)| format!("{name} = {value}")).collect()
}

/// One column of the tilt, from the data frame `t` of the variables.
fn expression(study: &Study, layout: &DesignLayout, column: usize) -> String {
    let (origin, column) = (exact(layout.second_origin(column)), layout.column(column));
    let factor = |factor: &Factor| {
        let values = format!("t[[{}]]", factor.variable + 1);
        match study.category(factor.variable).zip(factor.level) {
            Some((category, level)) => {
                format!("({values} == {})", string(&inert(&category.levels[usize::from(level)])))
            }
            None => values,
        }
    };
    let bend = |x, (knots, piece): &(Vec<f64>, usize)| {
        call("bend", [x, vector(knots.iter().copied()), (piece + 1).to_string()])
    };
    match (column.shape.map(factor), &column.bend) {
        (Term::Spline(x) | Term::Bend(x), Some(place)) => bend(x, place),
        (Term::BendProduct(x, y), Some(place)) => format!("{} * ({y} - {origin})", bend(x, place)),
        (Term::Linear(x) | Term::Spline(x) | Term::Bend(x), _) => x,
        (Term::Square(x), _) => format!("{x}^2"),
        (Term::Log(x), _) => format!("log({x})"),
        (Term::Root(x), _) => format!("sqrt({x})"),
        (Term::Product(x, y) | Term::BendProduct(x, y), _) => format!("{x} * {y}"),
    }
}

/// A function from the variables to a list of the layout's columns.
fn basis(study: &Study, layout: &DesignLayout, depth: usize) -> String {
    let columns = (0..layout.width()).map(|column| expression(study, layout, column));
    format!("function(t) {}", tall_call("list", columns, depth))
}

fn term_names(study: &Study, tilt: &Tilt) -> String {
    strings((0..tilt.layout.width()).map(|column| tilt.layout.column(column).name(study)))
}

fn firth(tilt: &Tilt) -> String {
    tilt.specification.firth.to_string().to_uppercase()
}

fn model(analysis: &Analysis, rows_file: &str) -> Vec<String> {
    let (study, tilt) = (analysis.study(), &analysis.model().tilt);
    let categories = study.variables().filter(|&variable| study.category(variable).is_some());
    named([
        ("rows_file", string(rows_file)),
        ("groups", strings(analysis.groups().map(|group| analysis.group_name(group)))),
        ("variables", strings(study.names(study.variables()))),
        ("categories", vector(categories.map(|variable| (variable + 1) as f64))),
        ("basis", basis(study, &tilt.layout, 1)),
        ("term_names", term_names(study, tilt)),
        ("firth", firth(tilt)),
        (
            "design_columns",
            strings(
                design_columns(analysis, SpreadsheetDialect::Point)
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
        ("beta", vector(tilt.betas.iter().flatten().map(|beta| beta.value))),
    ]);
    analysis.fitted.is_enlarged().then(|| format!("odds = {}", tall_call("list", entries, 1)))
}

/// Tiltlab's own results, for the script to compare with.
fn results(analysis: &Analysis) -> String {
    let tilt = &analysis.model().tilt;
    let mut entries = vec![
        ("beta", vector(tilt.betas.iter().flatten().map(|beta| beta.value))),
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
    let mut arguments = model(analysis, rows_file);
    arguments.extend(sampled(analysis));
    arguments.extend(smoothing(analysis));
    arguments.extend(odds(analysis));
    arguments.extend((!pairs.is_empty()).then(|| format!("pairs = {}", tall_call("list", pairs, 1))));
    arguments.push(results(analysis));
    format!(
        "# Repeats a Tiltlab {} analysis in R, and compares the results.\n\
         # Put {} beside this file or in the working directory, or give its path after this one, and run Rscript.\n\
         # Matched sets need the package survival. Where survey or brglm2 is installed, it gives a second opinion.\n\n\
         {}\n{}\n",
        env!("CARGO_PKG_VERSION"),
        string(rows_file),
        include_str!("repeat_analysis.R"),
        tall_call("repeat_analysis", arguments, 0),
    )
}
