//! The groups, and which row belongs to which.

use super::columns::{MAX_GROUPS, StudyColumns};
use super::labels::{Labels, position};
use super::reference;
use crate::settings::{CONTROLS, Data, Edit, FileRole, Message, Role};
use crate::text::{counted, some_of};

/// A column may have this many labels, so long as the rest are left out.
const MAX_LABELS: usize = 60;

/// Every group that the files hold, left out or not.
pub struct Grouping {
    /// A group's *key* is its name here: its label in the group column, or its file's default name.
    pub labels: Labels,
    /// The rows in each group.
    pub sizes: Vec<usize>,
    /// Where files or a table's columns are the groups, the one that holds the controls.
    controls: Option<usize>,
}

impl Grouping {
    /// Which of a table's two groups is its controls.
    pub const TABLE_CONTROLS: usize = 1;

    /// Without a `column`, each file is a group.
    pub fn new(columns: &StudyColumns, column: Option<&str>) -> Result<Self, Message> {
        let labels = match column {
            Some(name) => labels_in(columns, name).map_err(|message| {
                message.offer("Stop grouping by it", Edit::Role(name.into(), Role::Unused))
            })?,
            None => labels_of_files(columns),
        };
        let controls = columns.files.iter().rposition(|read| read.file.role == FileRole::Controls);
        Ok(Self { sizes: labels.counts(), labels, controls: controls.filter(|_| column.is_none()) })
    }

    /// For a table with a column of cases and a column of controls. Every row is in both groups.
    pub fn of_table() -> Self {
        let labels = Labels { names: vec!["Cases".into(), CONTROLS.into()], ..Labels::default() };
        Self { labels, sizes: vec![0; 2], controls: Some(Self::TABLE_CONTROLS) }
    }

    /// Whether a row is in `group`, or with none, in no group.
    pub fn holds(&self, group: Option<usize>, row: usize) -> bool {
        self.labels.codes.get(row).map_or(group.is_some(), |code| code.map(|code| code as usize) == group)
    }

    /// The groups' labels, by which settings refer to them.
    pub fn keys(&self) -> &[String] {
        &self.labels.names
    }

    /// Whether the user has not left this group out.
    pub fn is_included(&self, group: usize, data: &Data) -> bool {
        !data.left_out.iter().any(|key| self.labels.find(key) == Some(group))
    }

    /// The groups that the user has not left out.
    pub fn included(&self, data: &Data) -> Vec<usize> {
        (0..self.keys().len()).filter(|&group| self.is_included(group, data)).collect()
    }

    /// The reference where the user names none, if that is beyond doubt.
    pub fn certain_reference(&self, data: &Data) -> Option<usize> {
        let by_label = || reference::certain(data.group_column.as_ref()?, &self.labels, &self.included(data));
        self.controls.or_else(by_label)
    }

    fn default_reference(&self, data: &Data) -> usize {
        let provisional = || reference::provisional(&self.labels, &self.sizes, &self.included(data));
        self.certain_reference(data).unwrap_or_else(provisional)
    }

    /// The groups that take part, with the reference last.
    pub fn order(&self, data: &Data) -> Result<Vec<usize>, Message> {
        let unlabelled = counted(self.labels.codes.len() - self.sizes.iter().sum::<usize>(), "row");
        if self.keys().is_empty() {
            let column = data.group_column.as_deref().unwrap_or_default();
            let text = format!(
                "No row has a group: “{column}” is missing in all {unlabelled}. The model compares at least two groups."
            );
            return Err(Message::new(text));
        }
        let place = |key: &String| {
            let unknown =
                || format!("There is no group “{key}”. The groups are {}.", some_of(self.keys().iter()));
            self.labels.find(key).ok_or_else(|| Message::new(unknown()))
        };
        data.left_out.iter().try_for_each(|key| place(key).map(drop))?;
        let reference = data.reference.as_ref().map_or(Ok(self.default_reference(data)), place)?;
        let is_binding = data.reference.is_some();
        if let Some(key) = data.left_out.iter().find(|key| is_binding && place(key) == Ok(reference)) {
            let text = format!(
                "“{key}” is the reference, and is also left out. Keep it in, or choose another reference."
            );
            return Err(Message::new(text).offer("Keep it in", Edit::Include(key.clone(), true)));
        }
        let mut order = self.included(data);
        order.sort_by_key(|&group| group == reference);
        let mut text = match order.len() {
            2..=MAX_GROUPS => return Ok(order),
            0 => "Every group is left out. The model compares at least two.".to_owned(),
            1 => format!("“{}” is the only group. The model compares at least two.", self.keys()[order[0]]),
            count => format!("There are {count} groups, and the limit is {MAX_GROUPS}. Leave some out."),
        };
        if order.len() < 2 && self.labels.codes.contains(&None) {
            text += &format!(" Left out for having no group: {unlabelled}.");
        }
        Err(Message::new(text))
    }
}

fn labels_in(columns: &StudyColumns, name: &str) -> Result<Labels, Message> {
    columns.labels(name, MAX_LABELS)?.ok_or_else(|| {
        let file = &columns.files[0].file.name;
        Message::new(format!(
            "{file}: “{name}” has too many different values to form groups. The limit is {MAX_GROUPS}. A new column can cut it into fewer."
        ))
    })
}

fn labels_of_files(columns: &StudyColumns) -> Labels {
    let mut labels = Labels::default();
    for (index, read) in columns.files.iter().enumerate() {
        let (name, role) = (read.file.base_name(), read.file.role);
        let is_alone = columns.files.iter().filter(|other| other.file.role == role).count() == 1;
        let stem = match role {
            FileRole::Cases if is_alone => "Cases",
            FileRole::Controls if is_alone => CONTROLS,
            _ => name.rsplit_once('.').map_or(name, |(stem, _)| stem),
        };
        let is_taken = position(&labels.names, stem).is_some();
        labels.names.push(if is_taken { format!("{stem} ({})", index + 1) } else { stem.into() });
        labels.codes.resize(columns.rows_of(index).end, Some(index as u32));
    }
    labels
}

pub fn group_name(key: &str, data: &Data) -> String {
    group_name_by(key, data, data.group_column.as_deref())
}

/// The same, given what the group `column` is called.
pub(super) fn group_name_by(key: &str, data: &Data, column: Option<&str>) -> String {
    match (data.names.get(key), column) {
        (Some(name), _) => name.clone(),
        (None, Some(column)) if key.parse::<f64>().is_ok() => format!("{column} {key}"),
        (None, _) => key.into(),
    }
}
