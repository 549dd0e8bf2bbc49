//! What the columns leave no doubt about. For anything more, the user is asked.

use super::columns::StudyColumns;
use super::profile::{ColumnGuess, ColumnProfile};
use crate::settings::{Data, Defaults, DesignKind, DesignPart, StudyDesign};

/// The paper's kind of study has up to this many measurements.
pub const DEFAULT_VARIABLES: usize = 3;
/// A file of more rows than this lists subjects, unless its columns' names say otherwise.
const MOST_TABLE_ROWS: usize = 24;

/// The study's files, with a profile of each shared column.
#[derive(Clone, Copy)]
pub struct Candidates<'a> {
    pub columns: &'a StudyColumns,
    pub profiles: &'a [ColumnProfile],
}

impl<'a> Candidates<'a> {
    /// The columns that neither name the groups nor belong to the design.
    fn unclaimed(self, data: &Data) -> impl Iterator<Item = &'a ColumnProfile> {
        let taken = data.group_column.iter().chain(data.design.used().map(|(_, name)| name));
        let taken = Vec::from_iter(taken.map(|name| self.columns.spelled(name)).chain(self.row_totals(data)));
        self.profiles.iter().filter(move |profile| !taken.contains(&profile.name))
    }

    /// A table's columns that only add up its cases and controls.
    fn row_totals(self, data: &Data) -> Vec<String> {
        let counts = |part| self.columns.numbers(data.design.column(part)?).ok();
        let Some((cases, controls)) = counts(DesignPart::Cases).zip(counts(DesignPart::Controls)) else {
            return Vec::new();
        };
        let adds_up = |name: &&String| {
            let is_sum = |(row, total): (usize, &f64)| {
                *total == cases[row] + controls[row] || (cases[row] + controls[row]).is_nan()
            };
            self.columns.numbers(name).is_ok_and(|totals| totals.iter().enumerate().all(is_sum))
        };
        self.columns.shared.iter().filter(adds_up).cloned().collect()
    }

    /// Those of them that the files hold.
    pub fn free(self, data: &Data) -> Vec<&'a ColumnProfile> {
        self.unclaimed(data).filter(|profile| !self.columns.is_new(&profile.name)).collect()
    }

    /// Those that a model can take, new ones too.
    pub fn usable(self, data: &Data) -> Vec<&'a ColumnProfile> {
        let is_usable = |profile: &&ColumnProfile| match profile.look {
            ColumnGuess::Constant | ColumnGuess::FreeText => false,
            ColumnGuess::Date | ColumnGuess::Identifier => {
                !profile.picture.is_empty() && !self.names_rows(profile, data)
            }
            _ => true,
        };
        let mut data = data.clone();
        data.design.columns.retain(|part, _| !part.can_be_variable());
        self.unclaimed(&data).filter(is_usable).collect()
    }

    /// Whether hardly two subjects share a value.
    fn names_rows(self, profile: &ColumnProfile, data: &Data) -> bool {
        let is_row_names = self.columns.in_files(&profile.name).any(|(_, column)| column.is_row_names);
        !data.design.has_counts() && (is_row_names || self.columns.is_nearly_unique(&profile.name))
    }

    /// The files' free measurements, and their free categories.
    pub fn by_kind(self, data: &Data) -> [Vec<String>; 2] {
        let (mut measurements, mut categories) = (Vec::new(), Vec::new());
        for profile in self.free(data) {
            match profile.look {
                // Counts have no survey or sets, and pooling their strata unasked could confound an odds ratio.
                ColumnGuess::Design(part) if !part.is_amount() && data.design.has_counts() => {
                    categories.push(profile.name.clone());
                }
                ColumnGuess::Design(_) => {}
                _ if self.columns.is_measured(&profile.name) => measurements.push(profile.name.clone()),
                ColumnGuess::Labels(_) | ColumnGuess::Codes(_) if !self.names_rows(profile, data) => {
                    categories.push(profile.name.clone());
                }
                _ => {}
            }
        }
        [measurements, categories]
    }

    /// `data` with variables in place of none, where the columns leave no choice. Otherwise it is a draft.
    pub fn with_variables(self, data: &Data) -> Data {
        let mut data = data.clone();
        if data.has_variables() || data.draft {
            return data;
        }
        let [measurements, categories] = self.by_kind(&data);
        // Two files of a few measurements run unasked, whatever else they hold.
        let is_by_file = data.group_column.is_none() && self.columns.files.len() > 1;
        let is_plain = measurements.len() <= DEFAULT_VARIABLES
            && (categories.is_empty() || is_by_file && !measurements.is_empty());
        if measurements.is_empty() && categories.len() == 1 {
            data.exposures = categories;
        } else if is_plain || data.defaults == Defaults::Guess {
            data.variables = measurements.into_iter().take(DEFAULT_VARIABLES).collect();
        } else {
            data.draft = true;
        }
        data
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

    /// The design of a lone file that has counts of cases and of controls, and no groups yet.
    pub fn named_table(self, data: &Data) -> Option<StudyDesign> {
        let is_open = self.columns.files.len() == 1 && !data.has_groups_within_files() && !data.draft;
        Some(self.design(DesignKind::Table)).filter(|table| is_open && table.lacking().is_none())
    }

    /// The two columns of counts of a small table whose names do not say which are the cases.
    pub fn two_counts(self) -> Option<[&'a String; 2]> {
        let shared = &self.columns.shared;
        let counts = Vec::from_iter(shared.iter().filter(|name| self.columns.are_counts(name)));
        let has_labels = self.profiles.iter().any(|profile| matches!(profile.look, ColumnGuess::Labels(_)));
        counts.try_into().ok().filter(|_| has_labels && self.columns.rows() <= MOST_TABLE_ROWS)
    }
}
