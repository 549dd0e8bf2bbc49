//! Roles for columns that the user has not yet given any, with the reason for each.

use super::columns::StudyColumns;
use super::profile::{ColumnGuess, ColumnProfile};
use crate::settings::{Data, Defaults, DesignKind, DesignPart, StudyDesign, VariableKind};
use crate::text::percent;

/// The paper's kind of study has up to this many measurements.
pub const DEFAULT_VARIABLES: usize = 3;
/// With more usable columns than this, any choice among them would be a blind one.
const MOST_PROPOSED: usize = 12;
const MOST_PROPOSED_LEVELS: usize = 10;
/// A column that lacks a larger share of its values would cost too many rows.
const MOST_MISSING: f64 = 0.2;

/// The study's files, with a profile of each shared column.
#[derive(Clone, Copy)]
pub struct Candidates<'a> {
    pub columns: &'a StudyColumns,
    pub profiles: &'a [ColumnProfile],
}

impl<'a> Candidates<'a> {
    /// The files' own columns that neither name the groups nor belong to the design.
    pub fn free(self, data: &Data) -> Vec<&'a ColumnProfile> {
        let taken = data.group_column.iter().chain(data.design.used().map(|(_, name)| name));
        let taken: Vec<String> = taken.map(|name| self.columns.spelled(name)).collect();
        self.profiles
            .iter()
            .filter(|profile| !taken.contains(&profile.name) && !self.columns.is_new(&profile.name))
            .collect()
    }

    fn missing_share(self, profile: &ColumnProfile) -> f64 {
        profile.missing.len() as f64 / self.columns.rows().max(1) as f64
    }

    fn is_zero_or_one(self, profile: &ColumnProfile) -> bool {
        self.columns
            .numbers(&profile.name)
            .is_ok_and(|numbers| numbers.iter().all(|&value| value.is_nan() || value <= 1.0))
    }

    fn is_proposed(self, profile: &ColumnProfile) -> bool {
        let is_usable = matches!(
            profile.look,
            ColumnGuess::Measurement | ColumnGuess::Codes(_) | ColumnGuess::Labels(..=MOST_PROPOSED_LEVELS)
        );
        is_usable && self.missing_share(profile) <= MOST_MISSING
    }

    /// `data` with variables in place of none: a few plain measurements, or else a proposal for the user to accept.
    pub fn with_variables(self, data: &Data) -> Data {
        let mut data = data.clone();
        if data.has_variables() || data.draft {
            return data;
        }
        let free = self.free(&data);
        let is_measured = |profile: &&&ColumnProfile| {
            !matches!(profile.look, ColumnGuess::Design(_)) && self.columns.is_measured(&profile.name)
        };
        let measurements: Vec<String> =
            free.iter().filter(is_measured).map(|profile| profile.name.clone()).collect();
        // Two files of a few measurements run unasked, whatever else they hold. One file of groups does so only if it holds no more.
        let has_more = free.iter().any(|profile| {
            matches!(profile.look, ColumnGuess::Labels(_) | ColumnGuess::Codes(_) | ColumnGuess::Design(_))
        });
        let is_by_file = data.group_column.is_none() && self.columns.files.len() > 1;
        let is_simple = measurements.len() <= DEFAULT_VARIABLES && (is_by_file || !has_more);
        let proposed: Vec<&ColumnProfile> =
            free.into_iter().filter(|profile| self.is_proposed(profile)).collect();
        if data.defaults == Defaults::Guess
            || (is_simple && (!measurements.is_empty() || proposed.is_empty()))
        {
            data.variables = measurements.into_iter().take(DEFAULT_VARIABLES).collect();
            return data;
        }
        data.draft = true;
        // Any other codes are asked about.
        for profile in proposed
            .iter()
            .filter(|profile| profile.look == ColumnGuess::Codes(2) && self.is_zero_or_one(profile))
        {
            data.kinds.entry(profile.name.clone()).or_insert(VariableKind::Category);
        }
        for profile in proposed.iter().filter(|_| proposed.len() <= MOST_PROPOSED) {
            let is_drawn =
                profile.look == ColumnGuess::Measurement && data.variables.len() < DEFAULT_VARIABLES;
            if is_drawn { &mut data.variables } else { &mut data.adjust }.push(profile.name.clone());
        }
        data
    }

    /// Why a column is, or is not, proposed as a variable.
    pub fn reason(self, profile: &ColumnProfile) -> String {
        let share = self.missing_share(profile);
        match profile.look {
            ColumnGuess::Design(part) => format!("Looks like {}", part.noun()),
            ColumnGuess::Identifier => "Looks like an identifier".into(),
            ColumnGuess::Date => "Looks like dates".into(),
            ColumnGuess::FreeText => "Too many labels for a category".into(),
            ColumnGuess::Constant => "Does not vary".into(),
            _ if share > MOST_MISSING => format!("{} of its values are missing", percent(share)),
            ColumnGuess::Measurement => "Numbers with many values".into(),
            ColumnGuess::Codes(values) => format!("Only {values} small whole numbers, which look like codes"),
            ColumnGuess::Labels(labels @ ..=MOST_PROPOSED_LEVELS) => format!("Has {labels} labels"),
            ColumnGuess::Labels(labels) => format!("Has {labels} labels, which is many"),
        }
    }

    /// A design of this kind, with the columns that look like its parts.
    pub fn design(self, kind: DesignKind) -> StudyDesign {
        let looking_like =
            |part| self.profiles.iter().find(|profile| profile.look == ColumnGuess::Design(part));
        let column = |&part: &DesignPart| {
            // One word, "stratum", serves both.
            let other = match part {
                DesignPart::Sets => looking_like(DesignPart::Strata),
                _ => None,
            };
            Some((part, looking_like(part).or(other)?.name.clone()))
        };
        StudyDesign { kind, columns: kind.parts().iter().filter_map(column).collect() }
    }
}
