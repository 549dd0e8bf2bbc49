//! A small grid as counts, each under one label on each of the table's axes.

use std::collections::{HashMap, HashSet};

use super::outline::Outline;
use crate::table::cell::is_dash;
use crate::table::grid::Grid;
use crate::table::key::words;
use crate::table::layout::is_total;
use crate::table::number::{self, Number};

pub struct Count<'a> {
    /// One for each axis. It is empty where the table has a gap.
    pub labels: Vec<&'a str>,
    pub subjects: u64,
    /// The number in brackets after it, which should be its percentage.
    pub share: Option<f64>,
    /// The grid's.
    pub row: usize,
}

impl<'a> Count<'a> {
    pub fn labels_but(&self, axis: usize) -> Vec<&'a str> {
        [&self.labels[..axis], &self.labels[axis + 1..]].concat()
    }
}

pub struct Crosstab<'a> {
    /// The axes' names, where it gives them: those of the columns of labels, and last that of the headings.
    pub names: Vec<&'a str>,
    pub counts: Vec<Count<'a>>,
    pub names_strata_once: bool,
    /// Whether any count has its percentage beside it, or is a dash.
    pub has_typeset_counts: bool,
    /// How many columns hold percentages, odds ratios and whatever else was worked out from the counts.
    pub derived: usize,
    /// The grid's row, the heading and the text of the first cell that should be a count and is not.
    pub unreadable: Option<(usize, &'a str, &'a str)>,
}

/// A whole number, which may have its thousands marked and its percentage after it.
fn count_in(cell: &str) -> Option<u64> {
    let share = cell.strip_suffix(')').and_then(|rest| rest.split_once('('));
    let number = share.map_or(cell, |(number, _)| number.trim_end());
    let groups = Vec::from_iter(number.split([',', ' ', '\u{A0}', '\u{202F}']));
    let is_grouped = groups.len() == 1 || groups[1..].iter().all(|group| group.len() == 3);
    let is_whole = is_grouped && groups.iter().all(|group| group.bytes().all(|byte| byte.is_ascii_digit()));
    if is_dash(cell) {
        Some(0)
    } else {
        groups.concat().parse::<u32>().ok().filter(|_| is_whole).map(u64::from)
    }
}

fn share_in(cell: &str) -> Option<f64> {
    number::parse(cell.strip_suffix(')')?.split_once('(')?.1.trim()).map(Number::value)
}

/// Of a number such as 96.0, if every decimal mark that it may have makes it the same whole one.
fn whole_value(text: &str) -> Option<u64> {
    let Number { point, comma, unit: "" } = number::parse(text)? else { return None };
    let count = point.max(comma) as u32;
    [point, comma].iter().all(|&value| value.is_nan() || value == f64::from(count)).then_some(count.into())
}

/// Whether a label calls its subjects by this `noun`, as "Cases", "ncases" and "No. of cases" do.
pub fn calls(label: &str, noun: &str) -> bool {
    let words = words(label);
    let is_noun = |word: &String| word.strip_prefix('n').unwrap_or(word).trim_end_matches('s') == noun;
    words.iter().any(is_noun) && !words.iter().any(|word| ["non", "not"].contains(&word.as_str()))
}

pub fn names_both_groups(labels: &[&str]) -> bool {
    ["case", "control"].iter().all(|noun| labels.iter().any(|label| calls(label, noun)))
}

/// Whether the counts of one slice could be those of the subjects of `part`, and of a few whose level is unknown.
pub fn nearly_holds(whole: &[u64], part: &[u64]) -> bool {
    /// With fewer, two slices would often be so by chance.
    const FEWEST_CELLS: usize = 4;
    const MOST_UNKNOWN: f64 = 0.15;
    let [all, known] = [whole, part].map(|counts| counts.iter().sum::<u64>() as f64);
    whole.len() >= FEWEST_CELLS
        && whole.iter().zip(part).all(|(whole, part)| whole >= part)
        && known >= (1.0 - MOST_UNKNOWN) * all
}

impl<'a> Crosstab<'a> {
    /// None unless the grid is headings over labels and counts, with at most titles and notes around it.
    pub fn of(grid: &'a Grid) -> Option<Self> {
        let Outline { header, body, headings, shares } = Outline::of(grid)?;
        // Elsewhere 96.0 is the sign of a measurement, and a gap that of a list of subjects.
        let names_cases =
            (header..body.end).any(|row| grid.row(row).filled().any(|(_, text)| calls(text, "case")));
        let count_in = |cell| count_in(cell).or_else(|| whole_value(cell).filter(|_| names_cases));
        let counts = |column| body.clone().filter_map(|row| count_in(grid.row(row).cell(column))).count();
        let fewest = if names_cases { body.len().div_ceil(2) } else { body.len() };
        let holds_counts = |column: usize| !headings[column].is_empty() && counts(column) >= fewest;
        let is_status = |heading: &&str| calls(heading, "case") || calls(heading, "control");
        let is_named = |column: &usize| is_status(&headings[*column]) || is_total(headings[*column]);
        let mut columns = Vec::from_iter(0..headings.len());
        let last_status =
            headings.iter().rposition(is_status).filter(|&last| holds_counts(last) || shares[last]);
        // Where the counts come first, what follows them is labels.
        let last_count = last_status.filter(|_| !is_named(&0));
        // A total that follows the counts ends them.
        let total = headings.iter().rposition(|heading| is_total(heading)).filter(|&total| {
            total > 2 && (total - 2..total).all(holds_counts) && last_status.is_none_or(|last| last < total)
        });
        let is_derived = |column: &mut usize| {
            shares[*column]
                || total.is_some_and(|total| *column > total && holds_counts(*column))
                || last_count.is_some_and(|last| *column > last && counts(*column) < body.len())
        };
        let derived = columns.extract_if(.., is_derived).count();
        let after_labels = columns.iter().rfind(|&&column| !holds_counts(column)).map_or(1, |last| last + 1);
        // Labels can be numbers too.
        let first_named = columns.iter().copied().find(is_named);
        let names_both = names_both_groups(&headings);
        let stubs =
            first_named.filter(|_| names_both && last_status.is_some_and(|last| last >= after_labels));
        let stubs = stubs.unwrap_or(0).max(after_labels);
        columns.retain(|&column| column >= stubs);
        (columns.len() >= 2).then_some(())?;

        let spanner =
            header.checked_sub(1).and_then(|above| grid.row(above).filled().find(|cell| cell.0 >= stubs));
        let mut table = Self {
            names: [&headings[..stubs], &[spanner.map_or("", |cell| cell.1)]].concat(),
            counts: Vec::new(),
            names_strata_once: false,
            has_typeset_counts: false,
            derived,
            unreadable: None,
        };
        let (mut above, mut repeats_a_stratum) = (vec![""; stubs], false);
        for row in body {
            let cells = grid.row(row);
            // Such as "p for trend", which has a result and no count.
            if cells.reach() > stubs && columns.iter().all(|&column| cells.cell(column).is_empty()) {
                continue;
            }
            let gaps = (0..stubs - 1).take_while(|&column| cells.cell(column).is_empty()).count();
            table.names_strata_once |= gaps > 0;
            repeats_a_stratum |= gaps + 1 < stubs && cells.cell(gaps) == above[gaps];
            (gaps..stubs).for_each(|column| above[column] = cells.cell(column));
            for (heading, cell) in columns.iter().map(|&column| (headings[column], cells.cell(column))) {
                let subjects = count_in(cell);
                table.has_typeset_counts |= subjects.is_some_and(|subjects| cell != subjects.to_string());
                table.unreadable = table.unreadable.or(subjects.is_none().then_some((row, heading, cell)));
                let (subjects, share) = (subjects.unwrap_or(0), share_in(cell));
                table.counts.push(Count { labels: [&above[..], &[heading]].concat(), subjects, share, row });
            }
        }
        let mut seen = HashSet::new();
        // Where strata are named on every row, a gap is a missing value.
        let has_missing_strata = table.names_strata_once && repeats_a_stratum;
        let is_sound =
            !has_missing_strata && table.counts.iter().all(|count| seen.insert(count.labels.clone()));
        is_sound.then_some(table)
    }

    /// That of the headings.
    pub fn last_axis(&self) -> usize {
        self.names.len() - 1
    }

    /// An axis's labels, in the table's order.
    pub fn levels(&self, axis: usize) -> Vec<&'a str> {
        let mut seen = HashSet::new();
        self.counts.iter().map(|count| count.labels[axis]).filter(|&label| seen.insert(label)).collect()
    }

    /// For each of an axis's levels, its count under every combination of the other axes' labels.
    pub fn slices(&self, axis: usize) -> Vec<Vec<u64>> {
        let (levels, mut places) = (self.levels(axis), HashMap::new());
        let mut slices = vec![Vec::new(); levels.len()];
        for count in &self.counts {
            let next = places.len();
            let place = *places.entry(count.labels_but(axis)).or_insert(next);
            slices.iter_mut().for_each(|slice| slice.resize(places.len(), 0));
            let level = levels.iter().position(|&level| level == count.labels[axis]);
            slices[level.expect("levels come from the counts")][place] = count.subjects;
        }
        slices
    }

    /// Whether most of the other axes' labels come with several levels of this one. A subject has only one.
    pub fn is_crossed(&self, axis: usize) -> bool {
        let others: HashSet<_> = self.counts.iter().map(|count| count.labels_but(axis)).collect();
        2 * self.counts.len() > 3 * others.len()
    }

    /// The axis that has cases and controls, by name.
    pub fn status_axis(&self) -> Option<usize> {
        let has = |axis: usize, noun: &str| {
            self.levels(axis).iter().filter(|label| calls(label, noun)).count() == 1
        };
        (0..self.names.len()).rfind(|&axis| has(axis, "case") && has(axis, "control"))
    }
}
