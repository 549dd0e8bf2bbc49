//! Choosing the groups and the variables.

use crate::input::columns::StudyColumns;
use crate::input::condition::equals;
use crate::input::grouping::{Grouping, group_name};
use crate::input::steps::Inputs;
use crate::report::{Control, Fieldset, Panel};
use crate::settings::{Edit, Field, Role, Settings};

/// A longer list of covariates starts folded.
const OPEN_COVARIATES: usize = 10;
/// The filter's menu offers this many columns; any other can be typed on the Data tab.
const MENU_COLUMNS: usize = 12;

pub fn groups(settings: &Settings, files: &StudyColumns, inputs: &Inputs) -> Option<Panel> {
    let data = &settings.data;
    let mut controls = Vec::new();
    if data.group_column.is_some() {
        controls.push(grouping(settings, files));
    }
    if let Some(groups) =
        inputs.grouping.as_ref().filter(|groups| data.group_column.is_some() || groups.keys().len() > 2)
    {
        let reference = groups.order(data).ok().and_then(|order| order.last().copied());
        let included = (0..groups.keys().len()).filter(|&group| groups.is_included(group, data));
        let option = |group| {
            let key: &String = &groups.keys()[group];
            (group_name(key, data), Some(group) == reference, Edit::Reference(key.clone()))
        };
        controls.push(Control::select("Reference", included.map(option)));
    }
    let unused = |name: &String| {
        Some(name) != data.group_column.as_ref()
            && inputs.variables.iter().all(|variable| variable.name != *name)
    };
    let columns = files.possible_groups().iter().filter(|(name, _)| unused(name)).take(MENU_COLUMNS);
    let mut filters: Vec<String> =
        columns.flat_map(|(name, labels)| labels.iter().map(|label| equals(name, label))).collect();
    if !data.keep.is_empty() && !filters.contains(&data.keep) {
        filters.push(data.keep.clone());
    }
    if !filters.is_empty() {
        let option = |label: &str, text: &str| {
            (label.to_owned(), text == data.keep, Edit::Enter(Field::Keep, text.into()))
        };
        let options =
            [option("All rows", "")].into_iter().chain(filters.iter().map(|text| option(text, text)));
        controls.push(Control::select("Keep", options));
    }
    let included = inputs
        .grouping
        .as_ref()
        .filter(|_| data.group_column.is_some())
        .and_then(|groups| inclusion(settings, groups));
    (!controls.is_empty()).then(|| Panel {
        title: "Groups".into(),
        fieldsets: [Fieldset::plain(controls)].into_iter().chain(included).collect(),
        notes: Vec::new(),
    })
}

/// With only two groups, neither can be left out.
pub fn inclusion(settings: &Settings, groups: &Grouping) -> Option<Fieldset> {
    let toggle = |(group, key): (usize, &String)| {
        Control::toggle(key, groups.is_included(group, &settings.data), |on| Edit::Include(key.clone(), on))
    };
    (groups.keys().len() > 2)
        .then(|| Fieldset::named("Include", groups.keys().iter().enumerate().map(toggle)))
}

pub fn grouping(settings: &Settings, files: &StudyColumns) -> Control {
    let chosen = &settings.data.group_column;
    let mut columns: Vec<&String> = files.possible_groups().iter().map(|(name, _)| name).collect();
    columns.extend(chosen.as_ref().filter(|chosen| !columns.contains(chosen)));
    let option = |column: Option<&String>| {
        (
            column.map_or("Each file", String::as_str).to_owned(),
            column == chosen.as_ref(),
            Edit::Role(
                column.or(chosen.as_ref()).cloned().unwrap_or_default(),
                if column.is_some() { Role::Group } else { Role::Unused },
            ),
        )
    };
    Control::select("Group by", [None].into_iter().chain(columns.into_iter().map(Some)).map(option))
}

pub fn panel(columns: &StudyColumns, settings: &Settings, inputs: &Inputs) -> Option<Panel> {
    let role = |name: &String| {
        inputs.variables.iter().find(|variable| variable.name == *name).map(|variable| variable.role)
    };
    let is_usable =
        |name: &&String| columns.is_numeric(name) && Some(*name) != settings.data.group_column.as_ref();
    let names: Vec<&String> = columns.shared.iter().filter(is_usable).collect();
    let response = |&name: &&String| {
        (name.clone(), role(name) == Some(Role::Response), Edit::Role(name.clone(), Role::Response))
    };
    let covariate = |&name: &&String| {
        Control::toggle(name, role(name).is_some(), |on| {
            Edit::Role(name.clone(), if on { Role::Covariate } else { Role::Unused })
        })
    };
    let covariates: Vec<Control> =
        names.iter().filter(|name| role(name) != Some(Role::Response)).map(covariate).collect();
    let folded = covariates.len() > OPEN_COVARIATES;
    let fieldsets = vec![
        Fieldset::plain([Control::select("Response", names.iter().map(response))]),
        Fieldset::named("Covariates", covariates).folded(folded),
    ];
    (!names.is_empty()).then(|| Panel { title: "Variables".into(), fieldsets, notes: Vec::new() })
}
