//! Values and a tilt's terms as R code.

use crate::export::spreadsheet::inert;
use crate::model::fit::tilt::Tilt;
use crate::model::study::Study;
use crate::model::terms::column::Factor;
use crate::model::terms::design::DesignLayout;
use crate::model::terms::term::Term;
use crate::text::exact;

/// In ASCII, so that it means the same in any locale.
pub fn string(text: &str) -> String {
    let letter = |letter: char| match letter {
        '"' | '\\' => format!("\\{letter}"),
        ' '..='~' => letter.into(),
        _ => format!("\\U{{{:x}}}", u32::from(letter).max(1)),
    };
    format!("\"{}\"", text.chars().map(letter).collect::<String>())
}

pub fn call(function: &str, arguments: impl IntoIterator<Item = String>) -> String {
    format!("{function}({})", Vec::from_iter(arguments).join(", "))
}

pub fn vector(numbers: impl IntoIterator<Item = f64>) -> String {
    call("c", numbers.into_iter().map(exact))
}

pub fn strings<S: AsRef<str>>(texts: impl IntoIterator<Item = S>) -> String {
    call("c", texts.into_iter().map(|text| string(text.as_ref())))
}

/// A call with one argument on each line, for a place that is indented `depth` times.
pub fn tall_call(function: &str, arguments: impl IntoIterator<Item = String>, depth: usize) -> String {
    let indent = "  ".repeat(depth);
    let lines: Vec<String> =
        arguments.into_iter().map(|argument| format!("\n{indent}  {argument}")).collect();
    format!("{function}({}\n{indent})", lines.join(","))
}

pub fn named(entries: impl IntoIterator<Item = (&'static str, String)>) -> Vec<String> {
    entries.into_iter().map(|(name, value)| format!("{name} = {value}")).collect()
}

/// One column of the tilt, from the data frame `t` of the variables.
fn expression(study: &Study, layout: &DesignLayout, column: usize) -> String {
    let (origin, column) = (exact(layout.origins(column)[1]), layout.column(column));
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
    let own = match (column.shape.map(factor), &column.bend) {
        (Term::Spline(x) | Term::Bend(x), Some(place)) => bend(x, place),
        (Term::BendProduct(x, y), Some(place)) => format!("{} * ({y} - {origin})", bend(x, place)),
        (Term::Linear(x) | Term::Spline(x) | Term::Bend(x), _) => x,
        (Term::Square(x), _) => format!("{x}^2"),
        (Term::Log(x), _) => format!("log({x})"),
        (Term::Root(x), _) => format!("sqrt({x})"),
        (Term::Product(x, y) | Term::BendProduct(x, y) | Term::CurveProduct(x, y), _) => format!("{x} * {y}"),
    };
    column.within.map_or(own.clone(), |level| format!("{own} * {}", factor(&level)))
}

/// A function from the variables to a list of the layout's columns.
pub fn basis(study: &Study, layout: &DesignLayout, depth: usize) -> String {
    let columns = (0..layout.width()).map(|column| expression(study, layout, column));
    format!("function(t) {}", tall_call("list", columns, depth))
}

pub fn term_names(study: &Study, tilt: &Tilt) -> String {
    strings((0..tilt.layout.width()).map(|column| tilt.layout.column(column).name(study)))
}

pub fn logical(value: bool) -> String {
    value.to_string().to_uppercase()
}

pub fn firth(tilt: &Tilt) -> String {
    logical(tilt.specification.firth)
}

/// A list of each variable's value or level, which [`basis`] can take.
pub fn point(study: &Study, numbers: &[f64]) -> String {
    let value = |variable: usize| match study.category(variable) {
        Some(category) => string(&inert(&category.levels[numbers[variable] as usize])),
        None => exact(numbers[variable]),
    };
    call("list", study.variables().map(value))
}

pub fn betas(tilt: &Tilt) -> String {
    vector(tilt.betas.iter().flatten().map(|beta| beta.value))
}

/// R counts from 1.
pub fn places(numbers: impl IntoIterator<Item = usize>) -> String {
    vector(numbers.into_iter().map(|number| (number + 1) as f64))
}
