//! The table of odds ratios: counts, crude and adjusted side by side.

use super::names::{group_cell, reference_name};
use super::ratios::{change_text, level_name, ratio_cells};
use super::summaries::{mean_cell, share_cell};
use crate::analysis::Analysis;
use crate::model::estimate::describe::ByGroup;
use crate::model::study::Sampling;
use crate::report::{Cell, ResultTable};
use crate::results::contrasts::{Change, Contrast, Effect};
use crate::results::counts::level_counts;
use crate::results::odds_ratios::{adjusted, crude, is_adjusted, variable_test};
use crate::results::table_one::description;

/// The columns before it hold the labels and the counts.
const FIRST_RATIO: usize = 4;

/// One case group's table, to which blocks of rows are added.
pub struct OddsTable<'a> {
    analysis: &'a Analysis<'a>,
    group: usize,
    table: ResultTable,
    has_means: bool,
}

impl<'a> OddsTable<'a> {
    /// `labels` head the columns of the blocks' names and of their comparisons.
    pub fn new(analysis: &'a Analysis, group: usize, labels: [&str; 2], is_adjusted: bool) -> Self {
        let mut header = labels.map(Cell::from).to_vec();
        header.extend([group, analysis.study().reference()].map(|group| group_cell(analysis, group)));
        header.extend(ratio_headings(is_adjusted));
        header.push("p, overall".into());
        let mut table = ResultTable::new(header);
        if analysis.study().cases().len() > 1 {
            table.title = format!("{} against {}", analysis.group_label(group), reference_name(analysis));
        }
        Self { analysis, group, table, has_means: false }
    }

    /// An effect's rows, in a block for each level of its modifier. `name` gives a block its name.
    pub fn add(&mut self, effect: &Effect, name: impl Fn(Option<u16>) -> String) {
        let analysis = self.analysis;
        if effect.contrasts.is_empty() {
            let reason = if effect.is_matched_on { "matched on" } else { "not in the model" };
            return self.table.row([name(None).into(), reason.into()]);
        }
        self.has_means |= analysis.study().category(effect.variable).is_none();
        for contrasts in effect.contrasts.chunk_by(|a, b| a.among == b.among) {
            let (among, category) = (contrasts[0].among, analysis.study().category(effect.variable));
            let mut rows = Vec::from_iter(contrasts.iter().map(|&contrast| self.row(effect, contrast)));
            if let Some(category) = category {
                rows.insert(
                    usize::from(category.baseline),
                    self.reference_row(effect, category.baseline, among),
                );
            }
            // The counts of a measurement are those of its whole block.
            rows.iter_mut()
                .skip(1)
                .filter(|_| category.is_none())
                .for_each(|row| row[1..3].fill(Cell::default()));
            rows.into_iter().for_each(|row| self.table.row([name(among).into()].into_iter().chain(row)));
        }
    }

    /// Puts the test of all an effect's terms beside its first row, which is the `first` of the table.
    pub fn add_test(&mut self, effect: &Effect, first: usize) {
        // One β's own p already stands in its row.
        if let Some(test) = variable_test(self.analysis, effect.variable).filter(|test| test.degrees > 1) {
            *self.table.rows[first].last_mut().expect("the table has columns") = Cell::p_value(test.p_value);
        }
    }

    pub fn rows(&self) -> usize {
        self.table.rows.len()
    }

    /// A row that has only an adjusted odds ratio, its interval and the p-values.
    pub fn add_estimate(&mut self, comparison: String, cells: [Cell; 4]) {
        let before = ["".into(), comparison.into()].into_iter().chain(vec![Cell::default(); 4]);
        self.table.row(before.chain(cells));
    }

    pub fn finish(self) -> ResultTable {
        let mut note = counts_note(self.analysis, self.has_means);
        let mut intervals = self.table.rows.iter().flatten().filter_map(|cell| cell.ends);
        if intervals.any(|[low, high]| low == 0.0 || high.is_infinite()) {
            let is_matched = self.analysis.study().is_matched();
            note += if is_matched { " Sets that all point one way give" } else { " An empty cell gives" };
            note += " an odds ratio of 0 or ∞, which has a one-sided CI and cannot be adjusted.";
        } else if self
            .table
            .rows
            .iter()
            .flat_map(|row| row.iter().skip(FIRST_RATIO))
            .any(|cell| *cell == Cell::absent())
        {
            note += " A dash marks an odds ratio for which these data have no finite estimate.";
        }
        ResultTable { note, ..self.table }.without_empty_columns()
    }

    fn reference_row(&self, effect: &Effect, level: u16, among: Option<u16>) -> Vec<Cell> {
        let one = || [Cell::shown_as(1.0, "1.00".into()), Cell::figures("reference")];
        let mut row = vec![level_name(self.analysis, effect.variable, level).into()];
        row.extend(group_cells(
            self.analysis,
            effect,
            Contrast { change: Change::Level(level), among },
            self.group,
        ));
        row.extend(if is_adjusted(self.analysis, effect) { one() } else { Default::default() });
        row.extend(one());
        row
    }

    fn row(&self, effect: &Effect, contrast: Contrast) -> Vec<Cell> {
        let mut row = vec![change_text(self.analysis, effect.variable, contrast.change).into()];
        row.extend(group_cells(self.analysis, effect, contrast, self.group));
        row.extend(ratio_columns(self.analysis, effect, contrast, self.group));
        row
    }
}

pub fn ratio_headings(is_adjusted: bool) -> [Cell; 5] {
    ["Crude OR", "95% CI", if is_adjusted { "Adjusted OR" } else { "Odds ratio" }, "95% CI", "p"]
        .map(Cell::from)
}

pub fn counts_note(analysis: &Analysis, has_means: bool) -> String {
    let study = analysis.study();
    let (weighted, design) = match &study.sampling {
        Sampling::Survey(_) => ("weighted ", " and design"),
        Sampling::Matched(_) => ("", ", and are matched too"),
        Sampling::Independent => ("", ""),
    };
    let means = if has_means { format!(" or {weighted}mean (SD)") } else { String::new() };
    let crude =
        (study.variables().len() > 1).then(|| format!(" Crude odds ratios use the same subjects{design}."));
    format!("Values are n ({weighted}%){means}.{}", crude.unwrap_or_default())
}

/// What a case group and the reference have of the variable: the count at a level, or a measurement's mean.
pub fn group_cells(analysis: &Analysis, effect: &Effect, contrast: Contrast, group: usize) -> [Cell; 2] {
    let cell = |group: usize| {
        let counts =
            || level_counts(analysis, effect)[usize::from(contrast.among.unwrap_or(0))][group].clone();
        match (contrast.change, &description(analysis, effect.variable).groups) {
            (Change::Level(level), _) => share_cell(counts()[usize::from(level)]),
            (_, ByGroup::Measurement(groups)) if contrast.among.is_none() => {
                mean_cell(analysis, effect.variable, group, groups[group])
            }
            _ => match counts()[..] {
                [_, ones] => share_cell(ones),
                ref all => Cell::count(all[0].count as usize),
            },
        }
    };
    [group, analysis.study().reference()].map(cell)
}

/// Those of [`ratio_headings`]. The crude ones are empty where nothing is adjusted for.
pub fn ratio_columns(analysis: &Analysis, effect: &Effect, contrast: Contrast, group: usize) -> [Cell; 5] {
    let cells = |found: Option<_>| found.map_or([Cell::absent(), Cell::absent()], ratio_cells);
    let [crude, crude_interval] = if is_adjusted(analysis, effect) {
        cells(crude(analysis, effect, contrast, group))
    } else {
        Default::default()
    };
    let found = adjusted(analysis, effect, contrast, group);
    let [ratio, interval] = cells(found);
    [
        crude,
        crude_interval,
        ratio.strong(true),
        interval,
        found.map(|found| Cell::p_value(found.p_value)).unwrap_or_default(),
    ]
}
