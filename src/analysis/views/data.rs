//! What was read from each file, every guess behind it, and how rows became groups.

use crate::analysis::context::ink;
use crate::analysis::input::catalogue::{Source, fix_edit};
use crate::analysis::input::roster::group_name;
use crate::analysis::panels::variables::{grouping, inclusion};
use crate::analysis::stages::Stages;
use crate::numeric::summary::{extent, mean};
use crate::report::number::counted;
use crate::report::{Card, Cell, Control, Fieldset, Message, Sheet, Topic};
use crate::settings::examples::Example;
use crate::settings::{Edit, Field, Settings};
use crate::table::{Choice, Column, Content, Table};

/// A wider file shows its first columns and the variables.
const SHOWN_COLUMNS: usize = 40;

pub fn cards(settings: &Settings, stages: &Stages) -> Vec<Card> {
    let files = (0..settings.data.files.len()).filter_map(|index| file_card(settings, stages, index));
    groups_card(settings, stages).into_iter().chain(files).collect()
}

/// Each group's rows, and where the rest went.
fn account(settings: &Settings, stages: &Stages) -> Option<Sheet> {
    let sample = stages.sample.as_ref()?;
    let mut sheet = Sheet::new(["Group", "Rows used", "Missing a value", "Not kept"]);
    for (group, tally) in sample.groups.iter().enumerate() {
        let name = Cell::from(group_name(&tally.key, &settings.data)).inked(ink(group, sample.groups.len()));
        sheet.row(
            [name]
                .into_iter()
                .chain([sample.study.size(group), tally.incomplete, tally.filtered].map(Cell::count)),
        );
    }
    Some(sheet)
}

fn groups_card(settings: &Settings, stages: &Stages) -> Option<Card> {
    let (data, catalogue) = (&settings.data, stages.catalogue.as_ref()?);
    let example = stages.variables.first().map_or(String::new(), |name| format!("{name} >= 40"));
    let mut card = Card::new(Topic::Groups, "Groups and rows").wide();
    card.controls.push(Fieldset::named(
        "Rows",
        [grouping(settings, catalogue), Control::text("Keep rows where", Field::Keep, &data.keep, &example)],
    ));
    if let Some(roster) = &stages.roster {
        let name = |key: &String| {
            Control::text(
                format!("Call “{key}”"),
                Field::GroupName(key.clone()),
                data.names.get(key).map_or("", |name| name),
                key,
            )
        };
        card.controls.extend(inclusion(settings, roster).filter(|_| data.group_column.is_none()));
        card.controls.push(Fieldset::named("Names of groups", roster.keys.iter().map(name)));
    }
    let unit = |name: &String| {
        Control::text(name, Field::Unit(name.clone()), data.units.get(name).map_or("", |unit| unit), "")
    };
    card.controls.extend(
        (!stages.variables.is_empty())
            .then(|| Fieldset::named("Units, for axis titles", stages.variables.iter().map(unit))),
    );
    let label = |name: &String| {
        Control::text(
            format!("Call “{name}”"),
            Field::Label(name.clone()),
            settings.view.labels.get(name).map_or("", |label| label),
            name,
        )
    };
    card.controls.extend(
        (!stages.variables.is_empty())
            .then(|| Fieldset::named("Names on axes", stages.variables.iter().map(label))),
    );
    card.sheets.extend(account(settings, stages));
    card.notes.extend(Example::used_by(data).map(|example| example.credit.into()));
    Some(card)
}

fn choice_control(file: usize, choice: &Choice) -> Control {
    let field = Field::Read { file, key: choice.key.clone() };
    if choice.options.is_empty() {
        return Control::text(&choice.label, field, &choice.chosen, "");
    }
    let option = |(value, label): &(String, String)| {
        (label.clone(), *value == choice.chosen, Edit::Enter(field.clone(), value.clone()))
    };
    Control::select(&choice.label, choice.options.iter().map(option))
}

fn file_card(settings: &Settings, stages: &Stages, index: usize) -> Option<Card> {
    let file = &settings.data.files[index];
    let mut card = Card::new(Topic::File, &file.name).wide();
    let reading = stages.readings[index].as_ref()?;
    let choices = reading.as_ref().map_or_else(|error| &error.choices, |table| &table.choices);
    let undo = file.options.iter().map(|(key, value)| {
        Control::button(
            format!("Undo {key} = {value}"),
            Edit::Enter(Field::Read { file: index, key: key.into() }, String::new()),
        )
    });
    card.controls.push(Fieldset::named(
        "How it was read",
        choices.iter().map(|choice| choice_control(index, choice)).chain(undo),
    ));
    let Some(source) = stages.source(settings, index) else { return Some(card) };
    let table = &source.table;
    let is_variable = |column: &Column| {
        stages.variables.iter().any(|name| source.find(name).is_some_and(|found| found.name == column.name))
    };
    let shown: Vec<usize> = (0..table.columns.len())
        .filter(|&at| at < SHOWN_COLUMNS || is_variable(&table.columns[at]))
        .collect();
    let column_choices = shown.iter().flat_map(|&at| table.columns[at].choices());
    card.controls.push(
        Fieldset::named(
            "Column types and missing codes",
            column_choices.map(|choice| choice_control(index, &choice)),
        )
        .folded(true),
    );
    card.controls.extend(pairing(&source, stages));
    let finding = |note: &crate::table::Note| {
        note.fix
            .iter()
            .fold(Message::new(&note.text), |message, fix| message.offer(&fix.label, fix_edit(index, fix)))
    };
    card.findings.extend(table.notes.iter().map(finding));
    let note = format!(
        "The file has {} and {}; the first rows are shown.",
        counted(table.rows, "row"),
        counted(table.columns.len(), "column")
    );
    Some(
        card.sheet(preview(table, &shown))
            .note(note)
            .note_if(shown.len() < table.columns.len(), "Later columns are not shown."),
    )
}

/// Menus that match the first file's columns to this file's.
fn pairing(source: &Source, stages: &Stages) -> Option<Fieldset> {
    let first = stages.catalogue.as_ref()?.sources.first().filter(|first| first.index != source.index)?;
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

fn preview(table: &Table, shown: &[usize]) -> Sheet {
    let columns = || shown.iter().map(|&at| &table.columns[at]);
    let mut sheet = Sheet::new(["Row"].into_iter().chain(columns().map(|column| column.name.as_str())));
    for (row, cells) in table.preview.iter().enumerate() {
        let cell = |&at: &usize| Cell {
            numeric: table.columns[at].numbers().is_some(),
            ..cells.get(at).cloned().unwrap_or_default().into()
        };
        sheet.row([(row + 1).to_string().into()].into_iter().chain(shown.iter().map(cell)));
    }
    let kind = |column: &Column| match column.content {
        Content::Measurement => "number",
        Content::Identifier => "identifier",
        Content::Date => "date",
        Content::Text => "text",
    };
    let figures = |column: &Column| {
        let present: Vec<f64> = column.numbers()?.iter().copied().filter(|value| !value.is_nan()).collect();
        let [low, high] = extent(present.iter().copied());
        Some([low, mean(&present), high].map(|value| Cell::at_scale(value, (high - low) / 10.0)))
            .filter(|_| !present.is_empty())
    };
    let figures: Vec<_> = columns().map(figures).collect();
    let mut summarise =
        |label: &str, cells: Vec<Cell>| sheet.row([Cell::from(label).strong(true)].into_iter().chain(cells));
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
    sheet
}
