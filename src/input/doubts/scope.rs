//! All that doubts are looked for in.

use serde::Serialize;

use crate::cache::Fingerprinted;
use crate::input::columns::StudyColumns;
use crate::input::grouping::Grouping;
use crate::input::profile::ColumnProfile;
use crate::input::read_file::ReadFile;
use crate::input::sample::Sample;
use crate::input::variables::ChosenVariable;
use crate::settings::Data;

/// The study as it is provisionally read. A doubt may be why there are no groups or no sample.
#[derive(Serialize)]
pub struct DoubtScope<'a> {
    pub columns: &'a Fingerprinted<StudyColumns>,
    pub profiles: &'a Fingerprinted<Vec<ColumnProfile>>,
    /// With default variables where the user chose none.
    pub data: &'a Data,
    pub has_default_variables: bool,
    pub variables: &'a [ChosenVariable],
    pub grouping: Option<&'a Fingerprinted<Grouping>>,
    pub sample: Option<&'a Fingerprinted<Sample>>,
    /// The file of rows to predict at.
    pub new_rows: Option<ReadFile>,
}

impl DoubtScope<'_> {
    /// The rows of the `file`-th of the study's files that take part, in order and counted within it.
    pub fn used_rows(&self, file: usize) -> Vec<usize> {
        let range = self.columns.rows_of(file);
        let Some(sample) = self.sample else { return (0..range.len()).collect() };
        let own = sample.stacked_rows.iter().map(|&row| row as usize).filter(|row| range.contains(row));
        let mut rows: Vec<usize> = own.map(|row| row - range.start).collect();
        rows.sort_unstable();
        rows.dedup();
        rows
    }
}
