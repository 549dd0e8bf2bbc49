//! A base-R script that repeats the analysis from the exported rows.

use super::rows::ROWS_FILE;
use crate::model::terms::term::Term;
use crate::results::analysis::Analysis;
use crate::text::exact;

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

pub fn r_script(analysis: &Analysis) -> String {
    let (study, fit) = (analysis.study(), &analysis.model().tilt);
    let term = |term: &Term| match term.map(|variable| format!("t[, {}]", variable + 1)) {
        Term::Linear(x) | Term::Spline(x) => x,
        Term::Square(x) => format!("{x}^2"),
        Term::Log(x) => format!("log({x})"),
        Term::Root(x) => format!("sqrt({x})"),
        Term::Product(x, y) => format!("{x} * {y}"),
    };
    let settings = [
        ("rows_file", string(ROWS_FILE)),
        ("groups", call("c", analysis.groups().map(|group| string(&analysis.group_name(group))))),
        ("variables", call("c", study.names(study.smoothed()).iter().map(|name| string(name)))),
        ("basis", format!("function(t) {}", call("cbind", fit.terms().iter().map(term)))),
        ("term_names", call("c", fit.terms().iter().map(|term| string(&term.named(study).label())))),
        (
            "bandwidths",
            call("list", analysis.groups().map(|group| vector(analysis.bandwidths(group).iter().copied()))),
        ),
        ("along", (analysis.along() + 1).to_string()),
        ("held", vector(study.covariate_numbers().map(|variable| analysis.held(variable)))),
        (
            "tiltlab_theta",
            call(
                "cbind",
                fit.alphas.iter().flatten().zip(&fit.betas).map(|(alpha, betas)| {
                    vector([alpha].into_iter().chain(betas).map(|estimate| estimate.value))
                }),
            ),
        ),
    ];
    let settings: String = settings.iter().map(|(name, value)| format!("  {name} = {value},\n")).collect();
    format!(
        "# Repeats a Tiltlab {} analysis in base R, and compares the results.\n\
         # Put {ROWS_FILE} in the working directory, and run this file with Rscript.\n\n\
         {}\nrepeat_analysis(\n{settings}  plot_file = \"tiltlab-check.pdf\"\n)\n",
        env!("CARGO_PKG_VERSION"),
        include_str!("repeat_analysis.R"),
    )
}
