//! Which rows and columns make up the study.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::design::{DesignKind, StudyDesign};
use crate::simulation::scenario::Scenario;
use crate::table::ReadOptions;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum FileRole {
    #[default]
    Cases,
    Controls,
    /// Rows to predict at, which take no part in the fit.
    NewRows,
}

/// A file, and how to read it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct DataFile {
    pub name: String,
    pub role: FileRole,
    /// What the engine knows the bytes by. None when settings came without their data.
    pub content: Option<String>,
    pub options: ReadOptions,
    /// How it was read when the analysis was saved.
    pub recorded: Option<RecordedReading>,
    /// For a column of the first file, the differently named column of this one that holds the same thing.
    pub pairs: BTreeMap<String, String>,
}

/// The reader's guesses about one file, which take the place of new ones while the file is the same.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RecordedReading {
    pub crc32: u32,
    pub guesses: ReadOptions,
}

/// How a column enters the model.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum VariableKind {
    Measurement,
    Category,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct LevelChoices {
    pub baseline: Option<String>,
    /// Levels that are not listed follow, in their usual order.
    pub order: Vec<String>,
    /// New names, by the label in the file. Levels with one name are merged.
    pub names: BTreeMap<String, String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NewColumn {
    pub name: String,
    pub formula: String,
}

impl NewColumn {
    /// Reads text such as `bmi = weight / height^2`. None for no text.
    pub(super) fn parse(text: &str) -> Result<Option<Self>, String> {
        let parts = text.split_once('=').map(|(name, formula)| (name.trim(), formula.trim()));
        match parts.filter(|(name, formula)| !name.is_empty() && !formula.is_empty()) {
            Some((name, formula)) => Ok(Some(Self { name: name.into(), formula: formula.into() })),
            None if text.trim().is_empty() => Ok(None),
            None => Err(format!("“{text}” is not a new column. Write its name, then = and a formula.")),
        }
    }
}

/// What stands in for variables and a reference that the user has not chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Defaults {
    /// A few plain measurements run unasked. Anything more waits for the set-up.
    #[default]
    Ask,
    /// The same, but anything more is a question, since a command has no set-up.
    Guess,
    /// The guesses of the release that wrote format 1, until a migration has written them out.
    #[serde(rename = "format-1")]
    Format1,
}

/// The files, and what is taken from them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Data {
    pub files: Vec<DataFile>,
    /// Takes the place of files.
    pub simulation: Option<Scenario>,
    /// The column of case status, which names each subject's group. Without one, each file is a group.
    pub group_column: Option<String>,
    /// This and the next two name a group by its key: its label in the column, or its file's default name.
    pub reference: Option<String>,
    pub left_out: Vec<String>,
    pub names: BTreeMap<String, String>,
    /// Conditions that a row must meet, such as `sex = Male, age >= 40`.
    pub keep: String,
    /// What the study asks about. Each has a model of its own, and the first is on show. By default the response.
    pub exposures: Vec<String>,
    /// The column in whose levels the exposure's odds ratio is also given.
    pub by: Option<String>,
    /// The smoothed variables: covariates, then the response. With none, a measured exposure is the response, and
    /// the first two measurements in `adjust` are its covariates.
    pub variables: Vec<String>,
    /// Adjustment variables. With none of these three lists, the defaults apply.
    pub adjust: Vec<String>,
    /// By column, where that is not simply numbers as measurements and text as categories.
    pub kinds: BTreeMap<String, VariableKind>,
    pub levels: BTreeMap<String, LevelChoices>,
    pub units: BTreeMap<String, String>,
    pub new_columns: Vec<NewColumn>,
    pub design: StudyDesign,
    /// The user has said that the rows are independent subjects, but for what `design` says.
    pub independent: bool,
    pub defaults: Defaults,
    /// These come from format 1 or 2, whose guesses can be written out only once the files are here.
    pub unmigrated: bool,
    /// The user is still saying what the columns are, so nothing is fitted yet.
    pub draft: bool,
    /// These were saved from an example without data, so its files serve only where the user has none.
    pub example_stands_in: bool,
}

/// A bundled file's content is known by this prefix and its name.
pub const BUNDLED: &str = "example/";

impl DataFile {
    /// Whether it is one of the examples, which come with the program.
    pub fn is_bundled(&self) -> bool {
        self.content.as_ref().is_some_and(|content| content.starts_with(BUNDLED))
    }

    pub fn base_name(&self) -> &str {
        self.name.rsplit(['/', '\\']).next().unwrap_or(&self.name)
    }

    /// The name without its folders or its extension.
    pub fn stem(&self) -> &str {
        self.base_name().rsplit_once('.').map_or(self.base_name(), |(stem, _)| stem)
    }
}

/// The key of the group of a lone file of controls.
pub const CONTROLS: &str = "Controls";

impl Data {
    /// Makes the `file`-th file the controls and the reference, and the study's other files cases.
    pub fn take_as_controls(&mut self, file: usize) {
        for (index, own) in self.files.iter_mut().enumerate().filter(|(_, own)| own.role != FileRole::NewRows)
        {
            own.role = if index == file { FileRole::Controls } else { FileRole::Cases };
        }
        self.reference = Some(CONTROLS.into());
    }

    /// Changes how a file is read. Its recorded guesses were made for the old options, so they go.
    pub fn change_reading(&mut self, file: usize, change: impl FnOnce(&mut ReadOptions)) {
        if let Some(file) = self.files.get_mut(file) {
            change(&mut file.options);
            file.recorded = None;
        }
    }

    /// Whether columns, and not the files, tell the groups apart.
    pub fn has_groups_within_files(&self) -> bool {
        self.group_column.is_some() || self.design.kind == DesignKind::Table
    }

    /// Whether the study asks for more about an exposure than the paper's results tell.
    pub fn is_about_exposure(&self) -> bool {
        !self.exposures.is_empty() || self.by.is_some()
    }

    /// The files whose rows are fitted.
    pub fn study_files(&self) -> impl Iterator<Item = &DataFile> + Clone {
        self.files.iter().filter(|file| file.role != FileRole::NewRows)
    }
}
