//! How rows became groups.

use crate::input::grouping::group_name;
use crate::input::steps::Inputs;
use crate::report::{Card, Cell, Control, Fieldset, ResultTable, Topic};
use crate::settings::examples::Example;
use crate::settings::{Field, Settings};
use crate::views::common::names::group_ink;
use crate::views::panels::variables::{grouping, inclusion};

/// Each group's rows, and where the rest went.
fn account(settings: &Settings, inputs: &Inputs) -> Option<ResultTable> {
    let sample = inputs.sample.as_ref()?;
    let mut shown_rows = ResultTable::new(["Group", "Rows used", "Missing a value", "Not kept"]);
    for (group, tally) in sample.groups.iter().enumerate() {
        let name =
            Cell::from(group_name(&tally.key, &settings.data)).inked(group_ink(group, sample.groups.len()));
        shown_rows.row(
            [name]
                .into_iter()
                .chain([sample.study.size(group), tally.incomplete, tally.filtered].map(Cell::count)),
        );
    }
    Some(shown_rows)
}

pub fn card(settings: &Settings, inputs: &Inputs) -> Option<Card> {
    let (data, columns) = (&settings.data, inputs.columns.as_ref()?);
    let variables: Vec<String> = inputs.variables.iter().map(|variable| variable.name.clone()).collect();
    let example = variables.first().map_or(String::new(), |name| format!("{name} >= 40"));
    let mut card = Card::new(Topic::Groups, "Groups and rows").wide();
    card.controls.push(Fieldset::named(
        "Rows",
        [grouping(settings, columns), Control::text("Keep rows where", Field::Keep, &data.keep, &example)],
    ));
    if let Some(groups) = &inputs.grouping {
        let name = |key: &String| {
            Control::text(
                format!("Call “{key}”"),
                Field::GroupName(key.clone()),
                data.names.get(key).map_or("", |name| name),
                key,
            )
        };
        card.controls.extend(inclusion(settings, groups).filter(|_| data.group_column.is_none()));
        card.controls.push(Fieldset::named("Names of groups", groups.keys().iter().map(name)));
    }
    let unit = |name: &String| {
        Control::text(name, Field::Unit(name.clone()), data.units.get(name).map_or("", |unit| unit), "")
    };
    card.controls.extend(
        (!variables.is_empty())
            .then(|| Fieldset::named("Units, for axis titles", variables.iter().map(unit))),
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
        (!variables.is_empty()).then(|| Fieldset::named("Names on axes", variables.iter().map(label))),
    );
    card.tables.extend(account(settings, inputs));
    card.notes.extend(Example::used_by(data).map(|example| example.credit.into()));
    Some(card)
}
