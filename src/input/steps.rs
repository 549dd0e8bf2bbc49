//! The steps from settings to a sample, taken as far as they go.

use super::columns::{LabelChoices, StudyColumns};
use super::controls::ControlChoices;
use super::doubt::{self, Doubt};
use super::doubts::{self, DoubtScope};
use super::file_store::FileStore;
use super::grouping::Grouping;
use super::inputs::Inputs;
use super::new_columns;
use super::proposal::Candidates;
use super::read_file::{ReadFile, offer_fixes};
use super::sample::{Sample, SampleRecipe};
use super::variables;
use super::{profile, prompt};
use crate::cache::{Cache, Fingerprinted, fingerprint};
use crate::settings::{Data, DesignKind, Edit, FileRole, Message, Question, Settings};
use crate::text::listed;

/// Why there is no result.
#[derive(Clone)]
pub enum Halt {
    /// Nothing is wrong, but more data is needed.
    Waiting(Message),
    /// Nothing is wrong, but the set-up lacks a choice.
    Choosing(Message),
    /// The user has yet to finish the set-up. There may be something to mend first.
    SettingUp(Option<Message>),
    /// The data can be read in more than one way.
    Asking(Vec<Question>),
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
            Self::Asking(_) => {
                Message::new("There are no results until the questions about the data are answered.")
            }
            Self::SettingUp(None) => {
                Message::new("This study's set-up was never finished. Open it in the page, and finish it.")
            }
        }
    }
}

impl From<Message> for Halt {
    fn from(message: Message) -> Self {
        Self::Problem(message)
    }
}

/// The files, and each step's last result.
#[derive(Default)]
pub struct InputSteps {
    pub files: FileStore,
    cache: Cache,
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
        // Until the data and its set-up are all there, it is not known what the analysis uses.
        if !matches!(sample, Err(Halt::Waiting(_) | Halt::Choosing(_))) {
            inputs.doubts = self.open_doubts(&settings.data, &inputs).unwrap_or_default();
        }
        let sample = match inputs.doubts.iter().find(|doubt| doubt.question.is_none()) {
            Some(refusal) => Err(Halt::Problem(refusal.evidence.clone())),
            None if inputs.doubts.is_empty() => sample,
            None => Err(Halt::Asking(doubt::questions(&inputs.doubts))),
        };
        let sample = match sample {
            Ok(_) if inputs.data.draft => Err(Halt::SettingUp(None)),
            Err(Halt::Problem(problem)) if inputs.data.draft && inputs.columns.is_some() => {
                Err(Halt::SettingUp(Some(problem)))
            }
            other => other,
        };
        (inputs, sample)
    }

    /// The settings with every doubt settled by the reading that stood while it was open.
    pub fn answered_as_read(
        &mut self,
        mut settings: Settings,
        progress: &mut dyn FnMut(&str, f64),
    ) -> Settings {
        /// Each round answers every open doubt, and only a few kinds wait for others.
        const MOST_ROUNDS: usize = 8;
        for _ in 0..MOST_ROUNDS {
            let doubts = self.run(&settings, progress).0.doubts;
            match settings.edited(Edit::All(doubts.into_iter().map(|doubt| doubt.as_read).collect())) {
                Ok(answered) if answered != settings => settings = answered,
                _ => break,
            }
        }
        settings
    }

    fn open_doubts(&mut self, chosen: &Data, inputs: &Inputs) -> Option<Vec<Doubt>> {
        let new_rows = chosen.files.iter().position(|file| file.role == FileRole::NewRows);
        let scope = DoubtScope {
            columns: inputs.columns.as_ref()?,
            profiles: inputs.profiles.as_ref()?,
            data: &inputs.data,
            has_default_variables: !chosen.has_variables(),
            variables: &inputs.variables,
            grouping: inputs.grouping.as_ref(),
            sample: inputs.sample.as_ref(),
            new_rows: new_rows.and_then(|index| inputs.read_file(chosen, index)),
        };
        Some(self.cache.step(scope, |scope| Ok::<_, Message>(doubts::open(&scope))).ok()?.to_vec())
    }

    fn sample(&mut self, settings: &Settings, inputs: &mut Inputs) -> Result<Fingerprinted<Sample>, Halt> {
        settings.check().map_err(Message::new)?;
        let data = &settings.data;
        if let Some(scenario) = &data.simulation {
            return Ok(self.cache.step((scenario, settings.seed_of_simulation()), |(scenario, seed)| {
                Ok::<_, Message>(Sample::simulated(scenario, seed))
            })?);
        }
        let read = self.cache.step(
            (study_files(data, inputs)?, LabelChoices::of(data), &data.new_columns, ControlChoices::of(data)),
            |(files, labels, new_columns, controls)| {
                let id = fingerprint((&files, &labels, new_columns, &controls));
                let mut columns = StudyColumns::new(files, labels)?;
                let notes = new_columns::add_all(&mut columns, new_columns, controls.as_ref());
                Ok::<_, Message>((Fingerprinted::new(id, columns), notes))
            },
        )?;
        let (columns, formulas) = &*read;
        let profiles = self.cache.step(columns, |columns| Ok::<_, Message>(profile::profiles(columns)))?;
        inputs.data = Candidates { columns, profiles: &profiles }.with_variables(data);
        inputs.variables = variables::chosen(columns, &inputs.data, inputs.data.exposures.first());
        (inputs.columns, inputs.profiles) = (Some(columns.clone()), Some(profiles));
        inputs.formula_warnings.clone_from(&formulas.warnings);
        if let Some(failure) = &formulas.failure {
            return Err(failure.clone().into());
        }

        let has = |role| columns.files.iter().any(|read| read.file.role == role);
        let is_table = data.design.kind == DesignKind::Table;
        let has_both_files = has(FileRole::Cases) && has(FileRole::Controls);
        if !data.has_groups_within_files() && !has_both_files {
            inputs.data.draft = data.draft;
            return Err(if data.draft {
                Halt::Choosing(Message::new("Choose the column that says who is a case."))
            } else {
                Halt::Waiting(prompt::second_group(settings, inputs))
            });
        }
        let grouping = &self.cache.step(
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
        if inputs.data.draft && inputs.data.stated_exposures().is_empty() {
            return Err(Halt::Choosing(Message::new("Choose the exposure: what the study asks about.")));
        }

        variables::check(columns, &inputs.data, &inputs.variables)?;
        let recipe = SampleRecipe {
            columns,
            grouping,
            order: grouping.order(data)?,
            variables: &inputs.variables,
            keep: &data.keep,
            design: &data.design,
        };
        Ok(self.cache.step(recipe, Sample::new)?)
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
