//! What was read from each file, and every guess behind it.

use super::read_options::choice_control;
use crate::input::inputs::Inputs;
use crate::input::read_file::{NumberSummary, ReadFile, offer_fixes};
use crate::report::{Card, Cell, Control, Fieldset, ResultTable, Topic};
use crate::settings::{Edit, Message, Settings};
use crate::table::{Column, Content, Table};
use crate::text::counted;

/// A wider file shows its first columns and the variables.
const SHOWN_COLUMNS: usize = 40;

/// None for a file whose bytes are not here.
pub fn card(settings: &Settings, inputs: &Inputs, index: usize) -> Option<Card> {
    let file = &settings.data.files[index];
    let mut card = Card::new(Topic::File, &file.name).wide();
    let reading = inputs.readings[index].as_ref()?;
    let choices = reading.as_ref().map_or_else(|error| &error.choices, |table| &table.choices);
    card.controls
        .push(Fieldset::named("How it was read", choices.iter().map(|choice| choice_control(index, choice))));
    let Some(source) = inputs.read_file(&settings.data, index) else { return Some(card) };
    let table = &source.table;
    let is_variable = |column: &Column| {
        inputs
            .variables
            .iter()
            .any(|variable| source.find(&variable.name).is_some_and(|found| found.name == column.name))
    };
    let shown: Vec<usize> = (0..table.columns.len())
        .filter(|&at| at < SHOWN_COLUMNS || is_variable(&table.columns[at]))
        .collect();
    card.controls.extend(pairing(&source, inputs));
    card.findings
        .extend(table.notes.iter().map(|note| offer_fixes(Message::new(&note.text), index, &note.fix)));
    let note = format!(
        "The file has {} and {}; the first rows are shown.",
        counted(table.rows, "row"),
        counted(table.columns.len(), "column")
    );
    Some(
        card.table(preview(table, &shown))
            .note(note)
            .note_if(shown.len() < table.columns.len(), "Later columns are not shown."),
    )
}

/// Menus that match the first file's columns to this file's.
fn pairing(source: &ReadFile, inputs: &Inputs) -> Option<Fieldset> {
    let first = inputs.columns.as_ref()?.files.first().filter(|first| first.index != source.index)?;
    let names = |table: &Table| Vec::from_iter(table.columns.iter().map(|column| column.name.clone()));
    let (wanted, offered) = (names(&first.table), names(&source.table));
    let open =
        wanted.iter().filter(|&name| source.find(name).is_none() || source.file.pairs.contains_key(name));
    let menu = |name: &String| {
        let option = |column: Option<&String>| {
            let edit = Edit::Pair { file: source.index, variable: name.clone(), column: column.cloned() };
            (
                column.map_or("No column", String::as_str).to_owned(),
                column == source.file.pairs.get(name),
                edit,
            )
        };
        let free = offered.iter().filter(|column| !wanted.contains(column)).take(5 * SHOWN_COLUMNS);
        Control::select(format!("“{name}” is here"), [None].into_iter().chain(free.map(Some)).map(option))
    };
    let menus: Vec<Control> = open.take(SHOWN_COLUMNS).map(menu).collect();
    (!menus.is_empty()).then(|| Fieldset::named(format!("Pair with {}", first.file.name), menus))
}

fn preview(table: &Table, shown: &[usize]) -> ResultTable {
    let columns = || shown.iter().map(|&at| &table.columns[at]);
    let mut shown_rows =
        ResultTable::new(["Row"].into_iter().chain(columns().map(|column| column.name.as_str())));
    for (row, cells) in table.preview.iter().enumerate() {
        let cell = |&at: &usize| Cell {
            numeric: table.columns[at].numbers().is_some(),
            ..cells.get(at).cloned().unwrap_or_default().into()
        };
        shown_rows.row([(row + 1).to_string().into()].into_iter().chain(shown.iter().map(cell)));
    }
    let kind = |column: &Column| match column.content {
        Content::Measurement => "number",
        Content::Code => "code",
        Content::Identifier => "identifier",
        Content::Date => "date",
        Content::Text => "text",
    };
    let figures = |column: &Column| {
        let NumberSummary { least, mean, greatest } = NumberSummary::of(column.numbers()?)?;
        Some([least, mean, greatest].map(|value| Cell::at_scale(value, (greatest - least) / 10.0)))
    };
    let figures: Vec<_> = columns().map(figures).collect();
    let mut summarise = |label: &str, cells: Vec<Cell>| {
        shown_rows.row([Cell::from(label).strong(true)].into_iter().chain(cells))
    };
    summarise("Read as", columns().map(|column| kind(column).into()).collect());
    summarise(
        "Missing",
        columns()
            .map(|column| Cell { numeric: column.numbers().is_some(), ..Cell::count(column.missing()) })
            .collect(),
    );
    for (at, label) in ["Least", "Mean", "Greatest"].into_iter().enumerate() {
        summarise(
            label,
            figures
                .iter()
                .map(|figures| figures.as_ref().map(|cells| cells[at].clone()).unwrap_or_default())
                .collect(),
        );
    }
    ResultTable { first_column_names_rows: true, ..shown_rows }
}
