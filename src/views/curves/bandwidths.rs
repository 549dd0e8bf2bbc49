//! The bandwidth selectors side by side, and the criterion in force plotted against h.

use std::ops::Range;

use crate::analysis::Analysis;
use crate::analysis::bandwidths::selectors;
use crate::analysis::jobs::JobStatus;
use crate::engine::schedule::quietly_when_quick;
use crate::model::estimate::bandwidth::Selection;
use crate::numeric::summary::extent;
use crate::report::{
    Axis, Card, Cell, Chart, Control, Dash, Ink, Key, Layer, Mark, ResultTable, Topic, even_columns,
};
use crate::results::criterion::{self, CriterionCurve};
use crate::settings::{Edit, Field, Rule, Scalar, Selector};
use crate::text::exact;
use crate::views::common::names::{group_cell, ink, title};

/// An `edit` of one group's bandwidths for these `variables` ends what the groups share, so the others first take
/// what they have as their own.
pub fn sparing_others(analysis: &Analysis, group: usize, variables: Range<usize>, edit: Edit) -> Edit {
    let (settings, mut edits) = (&analysis.settings.bandwidths, Vec::new());
    for variable in variables {
        let name = analysis.study().name(variable);
        let is_shared = settings.linked || settings.fixed.contains_key(name);
        for other in analysis.groups().filter(|&other| is_shared && other != group) {
            let field =
                Field::Bandwidth { group: Some(analysis.group_key(other).into()), variable: name.into() };
            edits.push(Edit::Enter(field, exact(analysis.bandwidths(other)[variable])));
        }
    }
    edits.push(edit);
    Edit::All(edits)
}

fn selection_cells(analysis: &Analysis, group: usize, rule: Rule, selection: &Selection) -> Vec<Cell> {
    let in_use =
        rule == analysis.chosen_bandwidths[group].rule && selection.bandwidths == analysis.bandwidths(group);
    let mut cells = Vec::new();
    for (&width, &floored) in selection.bandwidths.iter().zip(&selection.floored) {
        let cell = Cell::number(width, 3).strong(in_use);
        cells.push(if floored { Cell { text: format!("† {}", cell.text), ..cell } } else { cell });
    }
    if in_use {
        cells.push("in use".into());
    } else {
        cells.push(if selection.approximate { "from subsamples" } else { "" }.into());
        let edit = Edit::Rule { group: Some(analysis.group_key(group).into()), rule };
        cells.push(Cell::button("Use", sparing_others(analysis, group, analysis.study().smoothed(), edit)));
    }
    cells
}

/// The bandwidths that each selector gives each group, side by side.
pub fn selectors_card(analysis: &Analysis) -> Card {
    let variables = analysis.study().smoothed();
    let titles = variables.clone().map(|variable| title(analysis, variable));
    let mut table = ResultTable::new(
        ["Group".into(), "Selector".into()].into_iter().chain(titles).chain(["Remark".into(), String::new()]),
    );
    let (mut searches, mut any_floored) = (Vec::new(), false);
    for group in analysis.groups() {
        for rule in selectors(&analysis.fitted)
            .into_iter()
            .flat_map(|selector| [false, true].map(|common| Rule { selector, common }))
        {
            let (selection, search) = analysis.selection(group, rule);
            searches.extend(
                search
                    .filter(|_| group == 0)
                    .map(|status| JobStatus { need: quietly_when_quick(analysis), ..status }),
            );
            let cells = match selection {
                _ if analysis.finished_only && search.is_some() => continue,
                Some(selection) => {
                    any_floored |= selection.floored.contains(&true);
                    selection_cells(analysis, group, rule, &selection)
                }
                None => vec![Cell::absent(); variables.len()],
            };
            table.row([group_cell(analysis, group), rule.label().into()].into_iter().chain(cells));
        }
    }
    variables.for_each(|variable| even_columns(&mut table.rows, variable + 2..variable + 3));
    Card::new(Topic::Selectors, "Ways to choose the bandwidths")
        .wide()
        .controls([Control::toggle("Exact sums at any size", analysis.settings.exact, |on| {
            Edit::switch(Scalar::Exact, on)
        })])
        .table(table)
        .hint("These values are marked under each slider.")
        .note("The paper's three selectors minimise the error of the density. Held-out error minimises that of the curve.")
        .note_if(any_floored, "† The data are rounded or tied, and the search stopped at its lower limit, half the rounding step.")
        .offer_run("Run the searches", searches)
}

/// What the sliders show, for a terminal.
#[cfg(not(target_arch = "wasm32"))]
pub fn in_force_card(analysis: &Analysis) -> Card {
    let titles = analysis.study().smoothed().map(|variable| title(analysis, variable));
    let mut table = ResultTable::new(["Group".into()].into_iter().chain(titles));
    for group in analysis.groups() {
        let widths = analysis.bandwidths(group).iter().map(|&width| Cell::number(width, 4));
        table.row([group_cell(analysis, group)].into_iter().chain(widths));
    }
    Card::new(Topic::Selectors, "Bandwidths").table(table)
}

/// None while the curve has too few points.
fn criterion_chart(analysis: &Analysis, group: usize, curve: &CriterionCurve, stale: bool) -> Option<Chart> {
    let (selector, variable) = (analysis.chosen_bandwidths[group].rule.selector, curve.varied.start);
    let current = curve.current.filter(|_| !stale);
    let across = if curve.varied.len() > 1 {
        "One bandwidth for all".into()
    } else {
        format!("Bandwidth for {}", title(analysis, variable))
    };
    let up = Axis::around(
        selector.label(),
        extent(curve.lower_values()?.into_iter().chain(current.map(|[_, value]| value))),
    );
    let mut chart = Chart::new(Axis::log(across, curve.range), up)
        .with([Layer::line(selector.label(), ink(analysis, group), Dash::Solid, curve.points.clone())])
        .upright("", Ink::Text, Dash::Hairline, analysis.bandwidths(group)[variable])
        .with(current.map(|point| Layer::new("Current", Ink::Text, Mark::Markers(vec![point]))));
    let step =
        analysis.model().rounding_steps()[curve.varied.clone()].iter().flatten().copied().reduce(f64::max);
    if let Some(step) = step.filter(|_| selector != Selector::Amise) {
        chart = chart.upright("", Ink::Muted, Dash::Short, step / 2.0);
    }
    let group = (!analysis.settings.bandwidths.linked).then(|| analysis.group_key(group).into());
    chart.pick = (curve.varied.len() == 1)
        .then(|| Field::Bandwidth { group, variable: analysis.study().name(variable).into() });
    Some(chart)
}

pub fn criterion_card(analysis: &Analysis) -> Card {
    let (group, result) = (criterion::plotted_group(analysis), criterion::curves(analysis));
    let selector = analysis.chosen_bandwidths[group].rule.selector;
    let option = |other| {
        (analysis.group_label(other), other == group, Edit::CriterionGroup(analysis.group_key(other).into()))
    };
    let card = Card::new(Topic::Criterion, format!("Error against the bandwidth: {}", selector.label()))
        .wide()
        .controls([Control::select("Group", analysis.groups().map(option))])
        .offer_run("Plot it", result.wanted(quietly_when_quick(analysis)));
    let Some(curves) = result.output() else {
        return card.finding(
            "Plot the error that the chosen selector minimises, to see how much the bandwidth matters.",
        );
    };
    let charts: Vec<Chart> =
        curves.iter().filter_map(|curve| criterion_chart(analysis, group, curve, result.stale)).collect();
    let floor = (selector != Selector::Amise).then(|| Key::line("Lower limit for rounded data", Dash::Short));
    card.stale(result.stale)
        .legend([Key::patch(analysis.group_label(group), ink(analysis, group))])
        .legend([Key::line("Current bandwidth", Dash::Hairline)].into_iter().chain(floor))
        .note_if(
            charts.is_empty() && result.is_final(),
            "This criterion has no value here: the group's variables are collinear, or it has too few subjects.",
        )
        .charts(charts)
        .note("Each plot holds the other bandwidths where they are. ")
        .hint("Click one to set its bandwidth.")
}
