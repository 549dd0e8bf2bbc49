//! Table 1, and the flow from the rows read to the rows used.

use crate::analysis::Analysis;
use crate::model::estimate::describe::{ByGroup, Summary};
use crate::report::{Card, Cell, Control, ResultTable, Topic};
use crate::results::crowds::hides_value;
use crate::results::table_one::{GroupFlow, description, flow, missing};
use crate::settings::{Averages, Edit};
use crate::text::{at_scale, count};
use crate::views::common::names::{group_cell, title};
use crate::views::common::summaries::{mean_cell, share_cell};

fn median_cell(analysis: &Analysis, measurement: usize, group: usize, summary: Summary) -> Cell {
    let is_hidden = |value| hides_value(analysis, analysis.study().rows(group), measurement, value);
    if is_hidden(summary.quartiles[1]) {
        return Cell::withheld();
    }
    let [lower, median, upper] =
        summary.quartiles.map(|value| at_scale(value, analysis.precision(measurement)));
    if summary.quartiles.into_iter().any(is_hidden) {
        return Cell::figures(format!("{median} ({})", Cell::withheld().text));
    }
    let quartiles = [("lower quartile", summary.quartiles[0]), ("upper quartile", summary.quartiles[2])];
    Cell::several(format!("{median} ({lower} to {upper})"), summary.quartiles[1], &quartiles)
}

/// Table 1: each variable summarised by group.
pub fn card(analysis: &Analysis) -> Card {
    let study = analysis.study();
    let mut header: Vec<Cell> = vec!["Variable".into(), "Statistic".into()];
    for group in analysis.groups() {
        let text =
            format!("{} (n = {})", analysis.group_label(group), count(analysis.sample().groups[group].used));
        header.push(Cell { text, ..group_cell(analysis, group) });
    }
    header.extend(study.cases().map(|group| match study.cases().len() {
        1 => Cell::from("Standardised difference"),
        _ => format!("Standardised difference, {}", analysis.group_label(group)).into(),
    }));
    let mut table = ResultTable::new(header);
    for variable in study.variables() {
        rows_of(analysis, variable).into_iter().for_each(|row| table.row(row));
    }

    let chosen = analysis.settings.view.averages;
    let options =
        [("Mean and median", Averages::Both), ("Mean", Averages::Mean), ("Median", Averages::Median)];
    let has_measurement = study.variables().any(|variable| study.category(variable).is_none());
    let select =
        Control::select("Show", options.map(|(name, way)| (name, way == chosen, Edit::Averages(way))));
    let is_incomplete = analysis.sample().groups.iter().any(|group| group.incomplete > 0);
    Card::new(Topic::TableOne, "Table 1: the groups")
        .wide()
        .controls(has_measurement.then_some(select))
        .table(table)
        .note_if(is_incomplete, "The table describes the subjects in the analysis. “Missing” counts those who were left out because that variable is missing.")
        .note_if(study.survey().is_some(), "Counts are unweighted. Percentages, means and quartiles are weighted.")
        .note_if(study.is_matched(), "The table ignores the matching.")
        .note("A standardised difference beyond 0.1 is often called an imbalance. With more than two levels it has no sign.")
}

fn rows_of(analysis: &Analysis, variable: usize) -> Vec<Vec<Cell>> {
    let (found, averages) = (description(analysis, variable), analysis.settings.view.averages);
    let mut rows: Vec<Vec<Cell>> = Vec::new();
    let mut add = |statistic: &str, cells: Vec<Cell>| {
        rows.push([vec![title(analysis, variable).into(), statistic.into()], cells].concat());
    };
    match &found.groups {
        ByGroup::Measurement(groups) => {
            if averages != Averages::Median {
                let cells =
                    analysis.groups().map(|group| mean_cell(analysis, variable, group, groups[group]));
                add("mean (SD)", cells.collect());
            }
            if averages != Averages::Mean {
                let cells =
                    analysis.groups().map(|group| median_cell(analysis, variable, group, groups[group]));
                add("median (quartiles)", cells.collect());
            }
        }
        ByGroup::Category(groups) => {
            let levels =
                analysis.study().category(variable).into_iter().flat_map(|category| &category.levels);
            for (level, name) in levels.enumerate() {
                add(name, groups.iter().map(|levels| share_cell(levels[level])).collect());
            }
        }
    }
    let missing = missing(analysis, variable);
    if missing.iter().any(|&rows| rows > 0) {
        add("missing", missing.into_iter().map(Cell::count).collect());
    }
    rows[0].extend(found.differences.iter().map(|found| found.map_or(Cell::absent(), |d| Cell::fixed(d, 2))));
    rows
}

/// The table of how many rows were lost at each step.
pub fn flow_card(analysis: &Analysis) -> Card {
    let flow = flow(analysis);
    let groups = analysis.groups().map(|group| group_cell(analysis, group));
    let mut table = ResultTable::new(["Step".into(), "All".into()].into_iter().chain(groups));
    let has_others = flow.without_group + flow.in_other_groups > 0;
    let outside = [
        ("Read", flow.read),
        ("No group", flow.without_group),
        ("In a group left out", flow.in_other_groups),
    ];
    for (step, rows) in outside.into_iter().filter(|&(_, rows)| has_others && rows > 0) {
        table.row([step.into(), Cell::count(rows)]);
    }
    let mut add = |step: &str, is_always_shown: bool, pick: fn(&GroupFlow) -> usize| {
        let total: usize = flow.groups.iter().map(pick).sum();
        if is_always_shown || total > 0 {
            let counts = flow.groups.iter().map(|group| Cell::count(pick(group)));
            let cells = [step.into(), Cell::count(total)].into_iter().chain(counts);
            table.row(cells.map(|cell| cell.strong(step == "Used")));
        }
    };
    add(if has_others { "In these groups" } else { "Read" }, true, |group| group.read);
    add("Excluded by the filter", false, |group| group.filtered);
    add("Missing a variable", false, |group| group.incomplete);
    let (initial, rest) = analysis.settings.data.design.kind.why_unusable().split_at(1);
    add(&(initial.to_ascii_uppercase() + rest), false, |group| group.outside_design);
    add("Used", true, |group| group.used);
    let mut card = Card::new(Topic::Flow, "Subjects read, excluded and analysed").wide().table(table);
    for file in analysis.inputs.columns.iter().flat_map(|columns| &columns.files) {
        card.notes.extend(file.summaries_left_out().map(|note| format!("{}: {}", file.file.name, note.text)));
    }
    card
}
