//! What the steps from settings to a sample have made so far.

use super::columns::StudyColumns;
use super::doubt::Doubt;
use super::file_store::ReadOutcome;
use super::grouping::Grouping;
use super::profile::ColumnProfile;
use super::proposal::Candidates;
use super::read_file::ReadFile;
use super::sample::Sample;
use super::variables::{ChosenVariable, outside_model};
use crate::cache::Fingerprinted;
use crate::settings::{Data, Defaults, Edit, LevelChoices, Message, Role, Settings};

/// What each step made. The controls that mend a later step need the earlier ones.
#[derive(Clone, Default)]
pub struct Inputs {
    /// For each of the settings' files. None for one whose bytes are not here.
    pub readings: Vec<Option<ReadOutcome>>,
    pub columns: Option<Fingerprinted<StudyColumns>>,
    pub profiles: Option<Fingerprinted<Vec<ColumnProfile>>>,
    /// Rows at which a new column has no value.
    pub formula_warnings: Vec<Message>,
    /// The settings' data, with default variables where it has none.
    pub data: Data,
    /// Those of the first exposure's model.
    pub variables: Vec<ChosenVariable>,
    pub grouping: Option<Fingerprinted<Grouping>>,
    /// Provisional while there are `doubts`.
    pub sample: Option<Fingerprinted<Sample>>,
    /// Those that are open.
    pub doubts: Vec<Doubt>,
}

impl Inputs {
    /// The `index`-th of the settings' files, if it could be read.
    pub fn read_file(&self, data: &Data, index: usize) -> Option<ReadFile> {
        let table = self.readings[index].as_ref()?.as_ref().ok()?.clone();
        Some(ReadFile { index, file: data.files[index].clone(), table })
    }

    /// None until the files are readable.
    pub fn candidates(&self) -> Option<Candidates<'_>> {
        Some(Candidates { columns: self.columns.as_ref()?, profiles: self.profiles.as_ref()? })
    }

    /// The `settings` with the design of a table, if their lone file is plainly one and has no groups yet.
    pub fn as_table(&self, settings: &Settings) -> Option<Settings> {
        settings.edited(Edit::Design(self.candidates()?.named_table(&settings.data)?)).ok()
    }

    /// The `variables`, and then the other exposures and the column of strata.
    pub fn all_variables(&self) -> Vec<ChosenVariable> {
        let outside =
            self.columns.iter().flat_map(|columns| outside_model(columns, &self.data, &self.variables));
        self.variables.iter().cloned().chain(outside).collect()
    }

    /// Their names, each once.
    pub fn variable_names(&self) -> Vec<String> {
        let mut names: Vec<String> = Vec::new();
        for variable in self.all_variables() {
            names.extend(Some(variable.name).filter(|name| !names.contains(name)));
        }
        names
    }

    /// The unit that the user gave a column, or else the one that its files give a measurement.
    pub fn unit(&self, name: &str) -> Option<&str> {
        let is_category =
            self.variables.iter().any(|variable| variable.name == name && variable.levels.is_some());
        let in_files = || self.columns.as_ref().filter(|_| !is_category)?.unit(name);
        self.data.units.get(name).map(String::as_str).or_else(in_files)
    }

    /// The data with every default that these steps applied written out, so that no later default can change it.
    pub fn resolved(&self) -> Data {
        let mut data = self.data.clone();
        // Under a named exposure, the roles follow from it.
        if !self.variables.is_empty() && data.exposures.is_empty() {
            let (adjust, smoothed) =
                self.variables.iter().partition(|variable| variable.role == Role::Adjustment);
            let names = |variables: Vec<&ChosenVariable>| {
                variables.iter().map(|variable| variable.name.clone()).collect()
            };
            (data.variables, data.adjust) = (names(smoothed), names(adjust));
        }
        if let Some(sample) =
            self.sample.as_ref().filter(|_| data.simulation.is_none() && self.doubts.is_empty())
        {
            // Where each file is a group, the reference is simply the last, and should follow the files.
            if data.group_column.is_some() || data.reference.is_some() {
                data.reference = sample.groups.last().map(|group| group.key.clone());
            }
            for category in sample.study.variables().filter_map(|variable| sample.study.category(variable)) {
                let choices: &mut LevelChoices = data.levels.entry(category.name.clone()).or_default();
                choices.baseline =
                    choices.baseline.take().or(category.levels.get(usize::from(category.baseline)).cloned());
                if choices.order.is_empty() {
                    choices.order.clone_from(&category.levels);
                }
            }
            data.defaults = Defaults::Ask;
        }
        data
    }
}
