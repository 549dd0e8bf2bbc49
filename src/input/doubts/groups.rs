//! Which group is the reference. Every result's sign depends on it.

use super::scope::DoubtScope;
use crate::input::doubt::Doubt;
use crate::input::grouping::Grouping;
use crate::input::read_file::ReadFile;
use crate::settings::naming::role_in_name;
use crate::settings::{DesignKind, Edit, FileRole, Message};
use crate::text::{counted, listed, quoted};

/// None once the user has named the reference.
pub fn about_reference(scope: &DoubtScope) -> Option<Doubt> {
    let (data, grouping) = (scope.data, scope.grouping?);
    let order = grouping.order(data).ok().filter(|_| data.reference.is_none())?;
    let as_read = Edit::Reference(grouping.keys()[*order.last()?].clone());
    let evidence = match &data.group_column {
        _ if data.design.kind == DesignKind::Table => None,
        Some(column) => grouping
            .certain_reference(data)
            .is_none()
            .then(|| by_labels(column, grouping, &grouping.included(data))),
        None => by_file_names(&scope.columns.files),
    };
    Some(Doubt::ask(
        evidence?,
        "Which are the controls, the reference that the others are compared with?",
        as_read,
    ))
}

fn by_labels(column: &str, grouping: &Grouping, groups: &[usize]) -> Message {
    let key = |group: usize| &grouping.keys()[group];
    let sizes = groups
        .iter()
        .map(|&group| format!("{} ({})", quoted(key(group)), counted(grouping.sizes[group], "row")));
    let evidence = Message::new(format!("The groups in {} are {}.", quoted(column), listed(sizes)));
    groups
        .iter()
        .fold(evidence, |evidence, &group| evidence.offer(key(group), Edit::Reference(key(group).clone())))
}

/// Where the files' names point the other way than their places do.
fn by_file_names(files: &[ReadFile]) -> Option<Message> {
    let having = |role, named| {
        files.iter().find(|read| read.file.role == role && role_in_name(&read.file) == Some(named))
    };
    let (cases, controls) = (FileRole::Cases, FileRole::Controls);
    let misplaced = having(cases, controls)
        .filter(|_| having(controls, controls).is_none())
        .or(having(controls, cases).filter(|_| having(cases, cases).is_none()))?;
    let place = if misplaced.file.role == cases { "cases" } else { "controls" };
    let evidence = Message::new(format!(
        "{} is in the place of the {place}, but its name says otherwise.",
        misplaced.file.name
    ));
    Some(files.iter().fold(evidence, |evidence, read| {
        evidence.offer(&read.file.name, Edit::ControlsFile(read.index, read.file.name.clone()))
    }))
}
