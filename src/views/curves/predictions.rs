//! Predictions, in tables that sort and page.

use crate::analysis::Analysis;
use crate::analysis::SlowResult;
use crate::report::{Card, Cell, Control, Input, ResultTable, Topic};
use crate::results::crowds::hides_estimate;
use crate::results::predictions::{self, Heading, PredictionTable, typed_value};
use crate::settings::{Edit, Field, PredictAt, Sort};
use crate::text::{count, counted, exact, listed};
use crate::views::common::names::{group_cell, held_card, less_reference, title, value_cell};
use crate::views::common::plots::estimator_select;

fn heading_cell(analysis: &Analysis, heading: Heading) -> Cell {
    match heading {
        Heading::Row => "Row".into(),
        Heading::Group => "Group".into(),
        Heading::Variable(variable) if variable == analysis.response() => {
            format!("Observed {}", title(analysis, variable)).into()
        }
        Heading::Variable(variable) => title(analysis, variable).into(),
        Heading::Estimate(estimator) => estimator.label().into(),
        Heading::Beside(group) => group_cell(analysis, group),
        Heading::Difference(group) => less_reference(analysis, group).into(),
    }
}

fn table(analysis: &Analysis, found: &PredictionTable) -> ResultTable {
    let mut table =
        ResultTable { rows: vec![Vec::new(); found.extrapolated.len()], ..ResultTable::default() };
    for column in &found.columns {
        let sort = analysis.settings.view.sort.as_ref().filter(|sort| sort.column == column.number);
        table.sorted = sort.map(|sort| (table.header.len(), sort.descending)).or(table.sorted);
        let next = Sort { column: column.number, descending: sort.is_some_and(|sort| !sort.descending) };
        table
            .header
            .push(Cell { edit: Some(Box::new(Edit::Sort(next))), ..heading_cell(analysis, column.heading) });
        for (row, &value) in table.rows.iter_mut().zip(&column.values) {
            row.push(match column.heading {
                Heading::Row => Cell::count(value as usize),
                Heading::Group => group_cell(analysis, value as usize),
                Heading::Variable(variable) => value_cell(analysis, variable, value),
                _ => value_cell(analysis, analysis.response(), value),
            });
        }
    }
    table.header.push("Extrapolated for".into());
    for (row, groups) in table.rows.iter_mut().zip(&found.extrapolated) {
        row.push(Cell::from(listed(groups.iter().map(|&group| analysis.group_label(group)))).strong(true));
    }
    for (line, row) in table.rows.iter_mut().enumerate().filter(|_| analysis.hides_individuals) {
        let point = found.columns.iter().filter_map(|column| match column.heading {
            Heading::Variable(variable) if variable != analysis.response() => {
                Some((variable, column.values[line]))
            }
            _ => None,
        });
        if hides_estimate(analysis, &Vec::from_iter(point)) {
            for (cell, column) in row.iter_mut().zip(&found.columns) {
                if matches!(
                    column.heading,
                    Heading::Estimate(_) | Heading::Beside(_) | Heading::Difference(_)
                ) {
                    *cell = Cell::withheld();
                }
            }
        }
    }
    table.without_empty_columns()
}

fn controls(analysis: &Analysis) -> Vec<Control> {
    let mode = analysis.settings.view.predict_at;
    let modes = [
        ("The study's subjects", PredictAt::Data),
        ("Typed values", PredictAt::Typed),
        ("A file of new rows", PredictAt::File),
    ];
    let mut controls = vec![Control::select(
        "Predict at",
        modes.map(|(label, option)| (label, option == mode, Edit::PredictAt(option))),
    )];
    match mode {
        PredictAt::Data => {}
        PredictAt::Typed => {
            let last = analysis.settings.typed.len().saturating_sub(1);
            for (variable, covariate) in analysis.study().covariates.iter().enumerate() {
                let value = exact(typed_value(analysis, last, variable));
                controls.push(Control::number(
                    title(analysis, variable),
                    Field::Typed(covariate.name.clone()),
                    value,
                ));
            }
            controls.extend([
                Control::button("Add a row", Edit::AddTyped),
                Control::button("Clear", Edit::ClearTyped),
            ]);
        }
        PredictAt::File => controls.push(Control::new("New rows", Input::NewRowsFile)),
    }
    controls
}

/// None without a covariate.
pub fn cards(analysis: &Analysis) -> Vec<Card> {
    if !analysis.has_curves() {
        return Vec::new();
    }
    let analysis = &analysis.drawn();
    let (heading, free) = (
        format!("Predicted {}", title(analysis, analysis.response())),
        Vec::from_iter(analysis.study().covariate_numbers()),
    );
    let card = held_card(analysis, Topic::Predictions, &heading, &free).wide();
    let mut controls = controls(analysis);
    let page = match predictions::page(analysis) {
        Ok(page) => page,
        Err(message) => return vec![Card { findings: vec![message], ..card.controls(controls) }],
    };
    if page.lines.len() < page.total {
        let turn = |label, page: Option<usize>| Control::new(label, Input::Button(page.map(Edit::Page)));
        controls.extend([
            turn("Previous", page.page.checked_sub(1)),
            turn("Next", (page.lines.end < page.total).then_some(page.page + 1)),
        ]);
    }
    let card = card.controls(controls);
    let side_by_side = held_card(analysis, Topic::SideBySide, "The groups at the same covariates", &free)
        .wide()
        .controls([estimator_select(analysis)]);
    if analysis.awaits(SlowResult::Predictions) {
        return vec![card.pending(), side_by_side.pending()];
    }
    let found = predictions::tables(analysis, &page).now();
    let lines = format!(
        "Lines {} to {} of {}.",
        count(page.lines.start + 1),
        count(page.lines.end),
        count(page.total)
    );
    let by_estimator = card
        .approximate(found.by_estimator.approximate)
        .table(table(analysis, &found.by_estimator))
        .note(&lines)
        .note_if(
            page.skipped > 0,
            format!("Left out for a missing covariate: {}.", counted(page.skipped, "row")),
        );
    let by_group = side_by_side
        .approximate(found.by_group.approximate)
        .table(table(analysis, &found.by_group))
        .note(format!(
            "{}, for the same subjects, with one bandwidth for all groups. For adjusted differences, see the Compare tab.",
            analysis.estimator().label()
        ))
        .note_if(page.lines.len() < page.total, lines);
    vec![by_estimator, by_group]
}

/// The same cards from their first line on, and not only the page on show.
pub fn all_predictions(analysis: &Analysis) -> Vec<Card> {
    const MOST_LINES: usize = 50_000;
    let mut settings = analysis.settings.clone();
    (settings.view.page, settings.view.page_size) = (0, MOST_LINES);
    let mut analysis = analysis.clone();
    analysis.settings = &settings;
    cards(&analysis)
}
