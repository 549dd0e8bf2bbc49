//! How the subjects were sampled, and which of them take part.

use crate::input::grouping::Grouping;
use crate::input::inputs::Inputs;
use crate::input::proposal::Candidates;
use crate::input::wording::name_and_label;
use crate::report::{Card, Control, Fieldset, Topic};
use crate::settings::examples::Example;
use crate::settings::{Data, DesignKind, DesignPart, Edit, Field, Settings};

pub fn card(settings: &Settings, inputs: &Inputs, candidates: Candidates) -> Card {
    let data = &inputs.data;
    let measurement = inputs.variables.iter().find(|variable| variable.levels.is_none());
    let example = format!("{} >= 40", measurement.map_or("age", |variable| &variable.name));
    let keep = Control::text("Include only", Field::Keep, &data.keep, &example);

    let mut card = Card::new(Topic::Groups, "Design and filter").wide();
    card.controls
        .push(Fieldset::named("How the subjects were sampled", design_menus(settings, inputs, candidates)));
    card.controls.push(Fieldset::named("Who is included", [keep]));
    if let Some(groups) = &inputs.grouping {
        card.controls.extend(inclusion(data, groups));
        card.controls.push(names(data, groups));
    }
    if data.group_column.is_some() && candidates.columns.files.len() > 1 {
        card.notes.push("The rows of all the files are put together, and then split by case status.".into());
    }
    card.notes.extend(Example::used_by(data).map(|example| example.credit.into()));
    card
}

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

fn design_menus(settings: &Settings, inputs: &Inputs, candidates: Candidates) -> Vec<Control> {
    let chosen = inputs.data.design.kind;
    let kind = |kind: DesignKind| (kind.label(), kind == chosen, Edit::Design(candidates.design(kind)));
    let mut menus = vec![Control::select("Design", DesignKind::ALL.map(kind))];
    // A table's columns say who is a case, which the set-up asks.
    let parts = chosen.parts().iter().filter(|_| chosen != DesignKind::Table);
    menus.extend(parts.map(|&part| part_menu(settings, inputs, candidates, part)));
    menus
}

pub fn part_menu(settings: &Settings, inputs: &Inputs, candidates: Candidates, part: DesignPart) -> Control {
    let (data, columns) = (&inputs.data, candidates.columns);
    let chosen = data.design.column(part).map(|name| columns.spelled(name));
    let option = |column: Option<&String>| {
        let mut design = data.design.clone();
        design.columns.retain(|&other, name| other != part && Some(&*name) != column);
        design.columns.extend(column.map(|name| (part, name.clone())));
        let label = column.map_or("None".into(), |name| name_and_label(settings, inputs, name));
        (label, column == chosen.as_ref(), Edit::Design(design))
    };
    let is_possible = |name: &&String| {
        Some(*name) == chosen.as_ref()
            || (Some(*name) != data.group_column.as_ref() && (!part.is_amount() || columns.is_numeric(name)))
    };
    let possible = columns.shared.iter().filter(is_possible).map(Some);
    Control::select(part_label(part), [None].into_iter().chain(possible).map(option))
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
