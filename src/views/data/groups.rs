//! How the rows were sampled, which of them take part, and in which groups.

use crate::input::grouping::{Grouping, group_name};
use crate::input::inputs::Inputs;
use crate::input::proposal::Candidates;
use crate::input::sample::{GroupAccount, Sample};
use crate::input::wording::name_and_label;
use crate::report::{Card, Cell, Control, Fieldset, ResultTable, Topic};
use crate::settings::examples::Example;
use crate::settings::{Data, DesignKind, DesignPart, Edit, Field, Role, Settings};
use crate::views::common::names::group_ink;

pub fn card(settings: &Settings, inputs: &Inputs, candidates: Candidates) -> Card {
    let data = &inputs.data;
    let mut group_controls = Vec::new();
    let caption = |name: &str| name_and_label(settings, inputs, name);
    if data.design.kind != DesignKind::Table {
        group_controls.push(group_column_menu(data, candidates, &caption));
        group_controls.extend(inputs.grouping.as_ref().map(|groups| reference_menu(data, groups)));
    }
    let measurement = inputs.variables.iter().find(|variable| variable.levels.is_none());
    let example = format!("{} >= 40", measurement.map_or("age", |variable| &variable.name));
    group_controls.push(Control::text("Keep rows where", Field::Keep, &data.keep, &example));

    let mut card = Card::new(Topic::Groups, "Design, groups and rows").wide();
    card.controls
        .push(Fieldset::named("How the rows were sampled", design_menus(data, candidates, &caption)));
    card.controls.push(Fieldset::named("Who is compared", group_controls));
    if let Some(groups) = &inputs.grouping {
        card.controls.extend(inclusion(data, groups));
        card.controls.push(names(data, groups));
    }
    card.tables.extend(inputs.sample.as_ref().map(|sample| account(data, sample)));
    if data.group_column.is_some() && candidates.columns.files.len() > 1 {
        card.notes
            .push("The rows of all the files are put together, and then split by the group column.".into());
    }
    card.notes.extend(Example::used_by(data).map(|example| example.credit.into()));
    card
}

/// From a column's name to its entry in a menu.
type Caption<'a> = &'a dyn Fn(&str) -> String;

/// What a column with this part is called, in a menu.
pub fn part_label(part: DesignPart) -> &'static str {
    match part {
        DesignPart::Sets => "Sets",
        DesignPart::Counts => "Counts",
        DesignPart::Cases => "Case counts",
        DesignPart::Controls => "Control counts",
        DesignPart::Weights => "Weights",
        DesignPart::Strata => "Strata",
        DesignPart::Clusters => "Clusters",
    }
}

fn design_menus(data: &Data, candidates: Candidates, caption: Caption) -> Vec<Control> {
    let kind =
        |kind: DesignKind| (kind.label(), kind == data.design.kind, Edit::Design(candidates.design(kind)));
    let mut menus = vec![Control::select("Design", DesignKind::ALL.map(kind))];
    menus.extend(data.design.kind.parts().iter().map(|&part| part_menu(data, candidates, part, caption)));
    menus
}

fn part_menu(data: &Data, candidates: Candidates, part: DesignPart, caption: Caption) -> Control {
    let columns = candidates.columns;
    let chosen = data.design.column(part).map(|name| columns.spelled(name));
    let option = |column: Option<&String>| {
        let mut design = data.design.clone();
        design.columns.retain(|&other, name| other != part && Some(&*name) != column);
        design.columns.extend(column.map(|name| (part, name.clone())));
        (column.map_or("None".into(), |name| caption(name)), column == chosen.as_ref(), Edit::Design(design))
    };
    let is_possible = |name: &&String| {
        Some(*name) == chosen.as_ref()
            || (Some(*name) != data.group_column.as_ref() && (!part.is_amount() || columns.is_numeric(name)))
    };
    let possible = columns.shared.iter().filter(is_possible).map(Some);
    Control::select(part_label(part), [None].into_iter().chain(possible).map(option))
}

/// It offers the columns with few labels. The list of columns can give the role to any other.
fn group_column_menu(data: &Data, candidates: Candidates, caption: Caption) -> Control {
    let columns = candidates.columns;
    let chosen = data.group_column.as_ref().map(|name| columns.spelled(name));
    let mut names: Vec<&String> = columns.possible_groups().iter().map(|(name, _)| name).collect();
    names.extend(chosen.as_ref().filter(|chosen| !names.contains(chosen)));
    let no_column = (
        if columns.files.len() > 1 { "Each file" } else { "None" }.to_owned(),
        chosen.is_none(),
        Edit::Role(data.group_column.clone().unwrap_or_default(), Role::Unused),
    );
    let option =
        |name: &String| (caption(name), Some(name) == chosen.as_ref(), Edit::Role(name.clone(), Role::Group));
    Control::select("Group by", [no_column].into_iter().chain(names.into_iter().map(option)))
}

fn reference_menu(data: &Data, groups: &Grouping) -> Control {
    let reference = groups.order(data).ok().and_then(|order| order.last().copied());
    let included = (0..groups.keys().len()).filter(|&group| groups.is_included(group, data));
    let option = |group| {
        let key: &String = &groups.keys()[group];
        (group_name(key, data), Some(group) == reference, Edit::Reference(key.clone()))
    };
    Control::select("Reference", included.map(option))
}

/// With only two groups, neither can be left out.
fn inclusion(data: &Data, groups: &Grouping) -> Option<Fieldset> {
    let toggle = |(group, key): (usize, &String)| {
        Control::toggle(key, groups.is_included(group, data), |on| Edit::Include(key.clone(), on))
    };
    (groups.keys().len() > 2)
        .then(|| Fieldset::named("Groups to include", groups.keys().iter().enumerate().map(toggle)))
}

fn names(data: &Data, groups: &Grouping) -> Fieldset {
    let name = |key: &String| {
        let given = data.names.get(key).map_or("", String::as_str);
        Control::text(format!("Call “{key}”"), Field::GroupName(key.clone()), given, key)
    };
    Fieldset::named("Rename the groups", groups.keys().iter().map(name)).folded(true)
}

/// Each group's rows, and where the rest went.
fn account(data: &Data, sample: &Sample) -> ResultTable {
    let mut table =
        ResultTable::new(["Group", "Rows used", "Missing a value", "Not kept", "Outside the design"]);
    let has_unusable = sample.groups.iter().any(|account| account.unusable > 0);
    for (group, account) in sample.groups.iter().enumerate() {
        let GroupAccount { key, used, incomplete, filtered, unusable, .. } = account;
        let mut row = vec![Cell::from(group_name(key, data)).inked(group_ink(group, sample.groups.len()))];
        row.extend([*used, *incomplete, *filtered].map(Cell::count));
        row.extend(has_unusable.then(|| Cell::count(*unusable)));
        table.row(row);
    }
    table.without_empty_columns()
}
