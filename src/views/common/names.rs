//! How groups, variables and values appear.

use std::ops::Range;

use crate::analysis::Analysis;
use crate::input::units::unit_in_name;
use crate::report::{Axis, Card, Cell, Ink, Key, Slider, Topic};
use crate::results::frames::curve_frame;
use crate::results::labels::amount;
pub use crate::results::labels::{label, title, with_unit};
use crate::settings::Field;
use crate::text::{exact, listed, rounded};

/// In bytes: a longer list of names and values crowds a title or a sentence.
pub const SHORT_CLAUSE: usize = 60;
/// The colour of one of so many `groups`. The reference always has the first.
pub fn group_ink(group: usize, groups: usize) -> Ink {
    Ink::Group((group + 1) % groups)
}

pub fn ink(analysis: &Analysis, group: usize) -> Ink {
    group_ink(group, analysis.groups().len())
}

pub fn reference_name(analysis: &Analysis) -> String {
    analysis.group_label(analysis.study().reference())
}

/// "Cases − Controls"
pub fn less_reference(analysis: &Analysis, group: usize) -> String {
    format!("{} − {}", analysis.group_label(group), reference_name(analysis))
}

/// A group's label, with its colour beside it.
pub fn group_cell(analysis: &Analysis, group: usize) -> Cell {
    Cell::from(analysis.group_label(group)).inked(ink(analysis, group))
}

pub fn group_keys(analysis: &Analysis, groups: Range<usize>) -> Vec<Key> {
    groups.map(|group| Key::patch(analysis.group_label(group), ink(analysis, group))).collect()
}

pub fn response_name<'a>(analysis: &'a Analysis) -> &'a str {
    label(analysis, analysis.response())
}

/// As the user gave it, or as the column's cells or name state it. Empty when unknown.
pub fn unit<'a>(analysis: &'a Analysis, variable: usize) -> &'a str {
    let name = analysis.study().name(variable);
    analysis.inputs.unit(name).or_else(|| unit_in_name(name)).unwrap_or("")
}

/// An axis over the bulk of a measurement, titled with its label and unit.
pub fn axis(analysis: &Analysis, measurement: usize) -> Axis {
    Axis::around(title(analysis, measurement), analysis.fitted.extent(measurement).range).of(measurement)
}

/// The stretch of the curves' covariate in which they have rows enough.
pub fn curves_axis(analysis: &Analysis) -> Axis {
    Axis::tight(title(analysis, analysis.along()), curve_frame(analysis)[0]).of(analysis.along())
}

/// A measurement's value, with the digits that matter for it.
pub fn value_cell(analysis: &Analysis, measurement: usize, value: f64) -> Cell {
    Cell::at_scale(value, analysis.precision(measurement))
}

/// A value that is already as round as it should be shown.
pub fn value_text(value: f64) -> String {
    exact(value).replace('-', "−")
}

/// "age 50 years and height 174 cm"
pub fn describe_point(analysis: &Analysis, point: impl IntoIterator<Item = (usize, f64)>) -> String {
    listed(point.into_iter().map(|(variable, value)| {
        let value = match analysis.study().category(variable) {
            Some(category) => category.levels[value as usize].clone(),
            None => {
                let number = value_text(rounded(value, analysis.fitted.extent(variable).location.spread));
                amount(analysis, &number, variable)
            }
        };
        format!("{} {value}", label(analysis, variable))
    }))
}

/// " at age 50 years", or nothing.
pub fn held_clause(analysis: &Analysis, point: &[(usize, f64)]) -> String {
    if point.is_empty() {
        String::new()
    } else {
        format!(" at {}", describe_point(analysis, point.iter().copied()))
    }
}

/// A card about the `free` covariates. Where the others are held goes in its title if that is short.
pub fn held_card(analysis: &Analysis, topic: Topic, title: &str, free: &[usize]) -> Card {
    let others = analysis.study().covariate_numbers().filter(|variable| !free.contains(variable));
    let others = others.chain(analysis.level.map(|(category, _)| category));
    let held = describe_point(analysis, others.map(|variable| (variable, analysis.held(variable))));
    match held.len() {
        0 => Card::new(topic, title),
        1..=SHORT_CLAUSE => Card::new(topic, format!("{title} at {held}")),
        _ => Card::new(topic, format!("{title}, other covariates held")).note(format!("Held at {held}.")),
    }
}

/// A slider over a measurement's values, in round steps.
pub fn value_slider(
    analysis: &Analysis,
    name: String,
    field: Field,
    measurement: usize,
    value: f64,
) -> Slider {
    let extent = analysis.fitted.extent(measurement);
    let [low, high] = extent.range;
    let step = 10_f64.powf(((high - low).max(extent.location.spread) / 30.0).log10().floor());
    let range = [(low / step).floor() * step, (high / step).ceil() * step];
    Slider { unit: unit(analysis, measurement).into(), ..Slider::new(name, field, value, range, Some(step)) }
}
