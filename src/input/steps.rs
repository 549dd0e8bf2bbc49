//! The steps from settings to a sample, taken as far as they go.

use super::columns::StudyColumns;
use super::file_store::{FileStore, ReadOutcome};
use super::grouping::Grouping;
use super::new_columns::{self, FormulaNotes};
use super::profile::{self, ColumnProfile};
use super::proposal::Candidates;
use super::read_file::{ReadFile, offer_fixes};
use super::remembered::{Fingerprinted, Remembered, fingerprint};
use super::sample::{Sample, SampleRecipe};
use super::variables::{self, ChosenVariable};
use crate::settings::{Data, Defaults, DesignKind, Edit, FileRole, LevelChoices, Message, Role, Settings};
use crate::sorting::Arrange;
use crate::text::listed;

/// Why there is no result.
#[derive(Clone)]
pub enum Halt {
    /// Nothing is wrong, but more data is needed.
    Waiting(Message),
    /// Nothing is wrong, but the set-up lacks a choice.
    Choosing(Message),
    /// The user has yet to accept what the columns are. There may be something to mend first.
    SettingUp(Option<Message>),
    Problem(Message),
}

impl Halt {
    /// What to say where nobody can be asked, as on the command line.
    pub fn into_message(self) -> Message {
        match self {
            Self::Waiting(message)
            | Self::Choosing(message)
            | Self::Problem(message)
            | Self::SettingUp(Some(message)) => message,
            Self::SettingUp(None) => {
                Message::new("This study's set-up was never accepted. Open it in the page, and accept it.")
            }
        }
    }
}

impl From<Message> for Halt {
    fn from(message: Message) -> Self {
        Self::Problem(message)
    }
}

/// What each step made. The controls that mend a later step need the earlier ones.
#[derive(Clone, Default)]
pub struct Inputs {
    /// For each of the settings' files. None for one whose bytes are not here.
    pub readings: Vec<Option<ReadOutcome>>,
    pub columns: Option<Fingerprinted<StudyColumns>>,
    pub profiles: Option<Fingerprinted<Vec<ColumnProfile>>>,
    /// Rows at which a new column has no value.
    pub formula_doubts: Vec<Message>,
    /// The settings' data, with default or proposed variables where it has none.
    pub data: Data,
    pub variables: Vec<ChosenVariable>,
    pub grouping: Option<Fingerprinted<Grouping>>,
    pub sample: Option<Fingerprinted<Sample>>,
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

    /// The data with every default that these steps applied written out, so that no later default can change it.
    pub fn resolved(&self) -> Data {
        let mut data = self.data.clone();
        if !self.variables.is_empty() {
            let (adjust, smoothed) =
                self.variables.iter().partition(|variable| variable.role == Role::Adjustment);
            let names = |variables: Vec<&ChosenVariable>| {
                variables.iter().map(|variable| variable.name.clone()).collect()
            };
            (data.variables, data.adjust) = (names(smoothed), names(adjust));
        }
        if let Some(sample) = self.sample.as_ref().filter(|_| data.simulation.is_none()) {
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

/// The files, and each step's last result.
#[derive(Default)]
pub struct InputSteps {
    pub files: FileStore,
    columns: Remembered<(Fingerprinted<StudyColumns>, FormulaNotes)>,
    profiles: Remembered<Vec<ColumnProfile>>,
    grouping: Remembered<Grouping>,
    sample: Remembered<Sample>,
}

impl InputSteps {
    /// `progress` hears what slow step is under way, and how far along it is.
    pub fn run(
        &mut self,
        settings: &Settings,
        progress: &mut dyn FnMut(&str, f64),
    ) -> (Inputs, Result<Fingerprinted<Sample>, Halt>) {
        let mut inputs = Inputs {
            readings: self.files.read(&settings.data.files, progress),
            data: settings.data.clone(),
            ..Inputs::default()
        };
        let sample = self.sample(settings, &mut inputs);
        inputs.sample = sample.as_ref().ok().cloned();
        let sample = match sample {
            Ok(_) if inputs.data.draft => Err(Halt::SettingUp(None)),
            Err(Halt::Problem(problem)) if inputs.data.draft && inputs.columns.is_some() => {
                Err(Halt::SettingUp(Some(problem)))
            }
            other => other,
        };
        (inputs, sample)
    }

    fn sample(&mut self, settings: &Settings, inputs: &mut Inputs) -> Result<Fingerprinted<Sample>, Halt> {
        settings.check().map_err(Message::new)?;
        let data = &settings.data;
        if let Some(scenario) = &data.simulation {
            return Ok(self
                .sample
                .get((scenario, settings.seed), |(scenario, seed)| Ok(Sample::simulated(scenario, seed)))?);
        }
        let read =
            self.columns.get((study_files(data, inputs)?, &data.new_columns), |(files, new_columns)| {
                let id = fingerprint((&files, new_columns));
                let mut columns = StudyColumns::new(files)?;
                let notes = new_columns::add_all(&mut columns, new_columns);
                Ok((Fingerprinted::new(id, columns), notes))
            })?;
        let (columns, formulas) = &*read;
        let profiles = self.profiles.get(columns, |columns| Ok(profile::profiles(columns)))?;
        inputs.data = Candidates { columns, profiles: &profiles }.with_variables(data);
        inputs.variables = variables::chosen(columns, &inputs.data);
        (inputs.columns, inputs.profiles) = (Some(columns.clone()), Some(profiles));
        inputs.formula_doubts.clone_from(&formulas.doubts);
        if let Some(failure) = &formulas.failure {
            return Err(failure.clone().into());
        }

        let has = |role| columns.files.iter().any(|read| read.file.role == role);
        let is_table = data.design.kind == DesignKind::Table;
        let has_both_files = has(FileRole::Cases) && has(FileRole::Controls);
        if !data.has_groups_within_files() && !has_both_files {
            inputs.data.draft = data.draft;
            return Err(if data.draft {
                Halt::Choosing(Message::new("Choose the group: the column that tells cases from controls."))
            } else {
                Halt::Waiting(second_group_prompt(inputs))
            });
        }
        let grouping = &self.grouping.get(
            (columns, data.group_column.as_deref(), is_table),
            |(columns, name, is_table)| {
                if is_table { Ok(Grouping::of_table()) } else { Grouping::new(columns, name) }
            },
        )?;
        inputs.grouping = Some(grouping.clone());
        if let Some(part) = data.design.lacking() {
            let text = format!("Choose the column that holds the {}.", part.noun());
            return Err(Halt::Choosing(Message::new(text)));
        }
        if inputs.variables.is_empty() && inputs.data.draft {
            return Err(Halt::Choosing(Message::new(
                "Give a role to each column that the model should have.",
            )));
        }

        variables::check(columns, &inputs.data, &inputs.variables)?;
        let order = grouping.order(data)?;
        let recipe = SampleRecipe {
            columns,
            grouping,
            reference_doubt: grouping.doubt_about_reference(data, &order),
            order,
            variables: &inputs.variables,
            keep: &data.keep,
            design: &data.design,
            is_grouped_by_column: data.group_column.is_some(),
        };
        Ok(self.sample.get(recipe, Sample::new)?)
    }
}

/// The files to fit, once all of them are here and readable.
fn study_files(data: &Data, inputs: &Inputs) -> Result<Vec<ReadFile>, Halt> {
    let (mut files, mut absent) = (Vec::new(), Vec::new());
    for (index, file) in data.files.iter().enumerate() {
        if let Some(Err(error)) = &inputs.readings[index] {
            return Err(offer_fixes(Message::new(&error.message), index, &error.fixes).into());
        }
        match inputs.read_file(data, index) {
            _ if file.role == FileRole::NewRows => {}
            Some(read) => files.push(read),
            None => absent.push(&file.name),
        }
    }
    if !absent.is_empty() {
        let text = format!("These settings came without their data. Add {}.", listed(absent));
        Err(Halt::Waiting(Message::new(text)))
    } else if files.is_empty() {
        Err(Halt::Waiting(Message::default()))
    } else {
        Ok(files)
    }
}

fn second_group_prompt(inputs: &Inputs) -> Message {
    const OFFERED: usize = 4;
    let candidates = inputs.candidates().expect("the files have been read");
    let columns = candidates.columns;
    let other = if columns.files[0].file.role == FileRole::Cases { "controls" } else { "cases" };
    let names = listed(columns.files.iter().map(|read| &read.file.name));
    let mut prompt = Message::new(format!(
        "Read {names}. Now add the {other}. Or, if this file holds every group, say which column tells them apart."
    ));
    let table = candidates.design(DesignKind::Table);
    if table.lacking().is_none() {
        prompt = prompt.offer("It is a table of cases and controls", Edit::Design(table));
    }
    // The likeliest come first: a telling name, then few labels, and then words before numbers.
    let mut likely: Vec<_> = columns.possible_groups().iter().collect();
    likely.arrange_by_key(|(name, labels)| {
        let is_telling =
            ["case", "status", "group", "outcome"].iter().any(|word| name.to_lowercase().contains(word));
        (!is_telling, labels.len() > 3, columns.is_numeric(name))
    });
    for (name, labels) in likely.into_iter().take(OFFERED) {
        let (shown, more) =
            (labels[..labels.len().min(3)].join(", "), if labels.len() > 3 { ", …" } else { "" });
        let label = columns
            .short_label(name)
            .filter(|label| label != name)
            .map_or(String::new(), |label| format!(": {label}"));
        prompt = prompt
            .offer(format!("Group by {name}{label} ({shown}{more})"), Edit::Role(name.clone(), Role::Group));
    }
    prompt.offer("See all its columns", Edit::SetUp)
}
