//! Walks through the rows, and asks of each whether it sums up some of those before it.

use std::ops::RangeInclusive;

use super::marks::{LABEL_COLUMNS, are_parted, has_word_among_ids, is_labelled_apart};
use super::statistics::{
    ColumnFigures, FIGURES, MEAN, MEDIAN, RunningSums, chance_within, correlation, rounding_slack,
};
use crate::table::column::{Column, Content};
use crate::table::grid::Grid;
use crate::table::layout::TableLayout;

/// Larger tables come from programs, which add no such rows.
const MOST_ROWS: usize = 50_000;
const MOST_COLUMNS: usize = 8;
const MOST_GROUPS: usize = 12;
const FEWEST_SUBJECTS: usize = 4;
/// The most summary rows that stand together.
const LONGEST_RUN: usize = 16;
/// How many rows, such as a count or a minimum, may come before the mean, total or standard deviation.
const LEAD: usize = 4;
/// Rows are left out unasked only if subjects would match any figure so well with less than this chance.
const DOUBT: f64 = 1e-4;
/// A row that is set apart at an edge of the table is asked about from this chance down.
const DOUBT_AT_EDGE: f64 = 1e-3;
/// The chances that a subject's row is set apart in each way.
const AFTER_BLANK: f64 = 0.05;
const LABELLED_APART: f64 = 0.01;
const WORD_AMONG_IDS: f64 = 0.001;
const FINER: f64 = 0.01;
/// Columns that are more correlated than this are one piece of evidence.
const ECHO: f64 = 0.95;
/// Each close look sorts the columns, so a table gets only so many that find nothing.
const MOST_FAILURES: usize = 60;

/// The rows that sum up others.
#[derive(Default)]
pub struct Summaries {
    /// Among the layout's rows, in order.
    pub places: Vec<usize>,
    pub evidence: Evidence,
}

/// How strongly the values and the marks of some rows say that they are no subjects.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    /// They are asked about, and stay meanwhile.
    Slight,
    /// They are asked about, and are left out meanwhile.
    Strong,
    #[default]
    Certain,
}

pub fn find(grid: &Grid, layout: &TableLayout, columns: &[Column]) -> Summaries {
    let count = layout.rows.len();
    if count > MOST_ROWS {
        return Summaries::default();
    }
    let measured = columns.iter().filter(|column| column.content == Content::Measurement);
    let groups = columns.iter().take(MOST_COLUMNS).filter_map(|column| column.levels(MOST_GROUPS));
    let search = SummarySearch {
        grid,
        layout,
        numbers: measured.filter_map(Column::numbers).take(MOST_COLUMNS).collect(),
        unmeasured: (0..columns.len().min(LABEL_COLUMNS))
            .filter(|&place| columns[place].content != Content::Measurement)
            .collect(),
        groupings: groups.take(2).map(|levels| levels.codes).collect(),
    };
    let mut runs = search.walk(&Vec::from_iter(0..count));
    // Summaries may also stand above their subjects.
    let others = |runs: &[Run]| {
        Vec::from_iter((0..count).filter(|row| runs.iter().all(|run| !run.rows.contains(row))))
    };
    runs.extend(search.walk(&Vec::from_iter(others(&runs).into_iter().rev())));
    // A walk knows only the subjects that it has passed, so the first of a rare level seems to be labelled apart.
    let subjects = others(&runs);
    runs.retain(|run| {
        run.evidence == Evidence::Certain
            || run.is_at_edge
            || is_labelled_apart(grid, layout, run.rows[0], &subjects)
    });
    let mut places = Vec::from_iter(runs.iter().flat_map(|run| run.rows.iter().copied()));
    places.sort_unstable();
    // One question covers them all.
    let best = runs.iter().map(|run| run.evidence).max().unwrap_or_default();
    let is_in_doubt = runs.iter().any(|run| run.evidence < Evidence::Certain);
    Summaries { places, evidence: if is_in_doubt { best.min(Evidence::Strong) } else { best } }
}

/// Subjects that a row might sum up.
#[derive(Clone, Default)]
struct SubjectSet {
    rows: Vec<usize>,
    sums: [RunningSums; MOST_COLUMNS],
}

/// The places of some sets. Those of the groups follow.
const ALL: usize = 0;
const SINCE_SUMMARY: usize = 1;
const SINCE_BLANK: usize = 2;
const GROUPS: usize = 3;

/// A row that equals one figure in all its columns.
struct FigureMatch {
    figure: usize,
    /// That of a subject's row matching so well.
    chance: f64,
    is_finer: bool,
}

/// Summaries that stand together.
struct Run {
    rows: Vec<usize>,
    evidence: Evidence,
    /// Whether it is at an end of the table, or beside a blank line.
    is_at_edge: bool,
}

struct SummarySearch<'a> {
    grid: &'a Grid,
    layout: &'a TableLayout,
    numbers: Vec<&'a [f64]>,
    /// The places of the columns that may hold ids.
    unmeasured: Vec<usize>,
    /// Each row's group, in the columns that have few labels.
    groupings: Vec<Vec<Option<u32>>>,
}

impl SummarySearch<'_> {
    fn walk(&self, order: &[usize]) -> Vec<Run> {
        let mut sets = vec![SubjectSet::default(); GROUPS + self.groupings.len() * MOST_GROUPS];
        let (mut found, mut at, mut failures) = (Vec::new(), 0, 0);
        while at < order.len() && failures < MOST_FAILURES {
            let ahead = &order[at..];
            let is_parted = at > 0 && are_parted(self.grid, self.layout, order[at], order[at - 1]);
            // The groups' own summaries come at the end, if not after each group.
            let candidates = distinct(&sets[..if ahead.len() <= LONGEST_RUN { sets.len() } else { GROUPS }]);
            let is_near_end = ahead.len() <= LEAD;
            let is_promising = is_parted && failures < MOST_FAILURES / 2
                || is_near_end && is_labelled_apart(self.grid, self.layout, order[at], &sets[ALL].rows)
                || !candidates.is_empty() && self.has_word_for_id(order[at], &sets[ALL].rows)
                || candidates.iter().any(|set| self.nearly_matches(set, ahead));
            let run = is_promising.then(|| self.run(&candidates, ahead, is_parted)).flatten();
            let length = run.as_ref().map_or(0, |run| run.rows.len());
            found.extend(run);
            failures += usize::from(is_promising && length == 0);
            if length > 0 {
                sets[SINCE_SUMMARY] = SubjectSet::default();
            }
            if length > 0 || is_parted {
                sets[SINCE_BLANK] = SubjectSet::default();
            }
            if length == 0 {
                self.add_subject(&mut sets, order[at]);
            }
            at += length.max(1);
        }
        found
    }

    fn add_subject(&self, sets: &mut [SubjectSet], row: usize) {
        let groups = self
            .groupings
            .iter()
            .enumerate()
            .filter_map(|(grouping, codes)| Some(GROUPS + grouping * MOST_GROUPS + codes[row]? as usize));
        for place in [ALL, SINCE_SUMMARY, SINCE_BLANK].into_iter().chain(groups) {
            sets[place].rows.push(row);
            for (sums, numbers) in sets[place].sums.iter_mut().zip(&self.numbers) {
                if !numbers[row].is_nan() {
                    sums.add(numbers[row]);
                }
            }
        }
    }

    /// A quick test, from running sums, of whether one of the next rows deserves a close look.
    fn nearly_matches(&self, set: &SubjectSet, ahead: &[usize]) -> bool {
        let figures = set.sums.map(|sums| if sums.count > 2.0 { sums.figures() } else { Default::default() });
        let matches = |row: usize, figure: usize| {
            let mut chance = 1.0;
            for (numbers, figures) in self.numbers.iter().zip(&figures) {
                let (value, [_, _, deviation, _]) = (numbers[row], *figures);
                if value.is_nan() || deviation == 0.0 {
                    continue;
                }
                let distance = (value - figures[figure]).abs();
                if distance > 0.5 + 1e-9 * value.abs() || distance > rounding_slack(value) {
                    return false;
                }
                chance *= chance_within(rounding_slack(value), deviation);
            }
            chance * (set.rows.len() as f64) < 0.1 || chance < 0.1 && ahead.len() <= LONGEST_RUN
        };
        ahead.iter().take(1 + LEAD).any(|&row| (MEAN..figures[0].len()).any(|figure| matches(row, figure)))
    }

    /// The first of the rows `ahead`, if they are summaries of the `sets`.
    fn run(&self, sets: &[&SubjectSet], ahead: &[usize], is_parted: bool) -> Option<Run> {
        let everyone = &sets.first()?.rows;
        let figures: Vec<_> = sets.iter().map(|set| self.figures_of(&set.rows)).collect();
        let is_apart = |row: usize| is_labelled_apart(self.grid, self.layout, row, everyone);

        let mut matches: Vec<FigureMatch> = Vec::new();
        let mut used = Vec::new();
        let mut length = 0;
        // A subject beside a labelled run can match a figure by chance.
        for &row in ahead.iter().take(LONGEST_RUN).take_while(|&&row| is_apart(row) == is_apart(ahead[0])) {
            let all = figures.iter().enumerate().flat_map(|(set, columns)| {
                (0..FIGURES)
                    .filter_map(move |figure| Some((set, self.match_row(columns, figure..=figure, row)?)))
            });
            // Equal rows of a run are repeated subjects, since nobody states one figure twice.
            let fresh = all.filter(|(set, found)| !used.contains(&(*set, found.figure)));
            // A labelled row may give the total of one column and the mean of another.
            let mixed = || {
                let mut each = figures.iter().enumerate().filter(|_| is_apart(row));
                each.find_map(|(set, columns)| Some((set, self.match_row(columns, MEAN..=MEDIAN, row)?)))
            };
            match fresh.min_by_key(|(_, found)| found.figure).or_else(mixed) {
                Some((set, found)) if found.chance < 0.01 || is_apart(row) || is_parted => {
                    used.push((set, found.figure));
                    matches.push(found);
                }
                // Another figure, such as a confidence limit.
                _ if length > 0 && is_apart(row) => {}
                _ => break,
            }
            length += 1;
        }

        let (mut marks, has_word_for_id) = (1.0, self.has_word_for_id(ahead[0], everyone));
        for (is_marked, chance) in [
            (is_parted, AFTER_BLANK),
            (is_apart(ahead[0]), if has_word_for_id { WORD_AMONG_IDS } else { LABELLED_APART }),
            (matches.iter().any(|found| found.is_finer), FINER),
        ] {
            marks *= if is_marked { chance } else { 1.0 };
        }
        // One subject may be the least in everything, but hardly two labelled ones the least and the most.
        let all_tell = is_apart(ahead[0]) && matches.len() > 1;
        let telling: Vec<_> = matches.iter().filter(|found| all_tell || found.figure <= MEDIAN).collect();
        let chance = marks * telling.iter().map(|found| found.chance).product::<f64>();
        // In the midst of many subjects, some are bound to be average.
        let are_average = telling.iter().all(|found| matches!(found.figure, MEAN | MEDIAN));
        let is_at_edge = is_parted || length == ahead.len();
        (marks < 1.0 || is_at_edge || telling.len() > 1 && !are_average).then_some(())?;
        let places = if is_at_edge { 1 } else { self.layout.rows.len() };
        // Each row had a try at every figure of every set.
        let tries = figures.iter().map(|columns| figures_within_reach(columns)).sum::<usize>().max(1);
        let evidence = if chance * places as f64 * (tries as f64).powi(telling.len() as i32) < DOUBT {
            Evidence::Certain
        } else if has_word_for_id || marks < 1.0 && chance < DOUBT {
            Evidence::Strong
        } else {
            (marks < 1.0 && is_at_edge && chance < DOUBT_AT_EDGE).then_some(Evidence::Slight)?
        };
        (!telling.is_empty()).then(|| Run { rows: ahead[..length].to_vec(), evidence, is_at_edge })
    }

    fn has_word_for_id(&self, row: usize, subjects: &[usize]) -> bool {
        self.unmeasured.iter().any(|&ids| has_word_among_ids(self.grid, self.layout, row, subjects, ids))
    }

    /// None for a column that tells nothing, as it is constant or repeats an earlier one in other units.
    fn figures_of(&self, rows: &[usize]) -> Vec<Option<ColumnFigures>> {
        let of_column = |(place, numbers): (usize, &&[f64])| {
            let echoes = |earlier: &&[f64]| {
                correlation(rows.iter().map(|&row| (earlier[row], numbers[row]))).abs() > ECHO
            };
            let is_new = !self.numbers[..place].iter().any(echoes);
            ColumnFigures::of(rows.iter().map(|&row| numbers[row])).filter(|_| is_new)
        };
        self.numbers.iter().enumerate().map(of_column).collect()
    }

    /// Matches each of a row's values with one of the `allowed` figures.
    fn match_row(
        &self,
        columns: &[Option<ColumnFigures>],
        allowed: RangeInclusive<usize>,
        row: usize,
    ) -> Option<FigureMatch> {
        let mut found = FigureMatch { figure: *allowed.start(), chance: 1.0, is_finer: false };
        let mut compared = 0;
        for (column, numbers) in columns.iter().zip(&self.numbers) {
            if let Some(column) = column.as_ref().filter(|_| !numbers[row].is_nan()) {
                let chance =
                    allowed.clone().find_map(|figure| column.chance_of_match(figure, numbers[row]))?;
                found.chance *= chance * allowed.clone().count() as f64;
                found.is_finer |= column.is_finer(numbers[row]);
                compared += 1;
            }
        }
        (compared > 0).then_some(found)
    }
}

/// How many of the figures that tell a summary a subject could equal in all these `columns`.
fn figures_within_reach(columns: &[Option<ColumnFigures>]) -> usize {
    let is_within_reach = |&figure: &usize| columns.iter().flatten().all(|own| own.is_within_range(figure));
    (MEAN..=MEDIAN).filter(is_within_reach).count()
}

/// The sets that are large enough, without those that only repeat the one before.
fn distinct(sets: &[SubjectSet]) -> Vec<&SubjectSet> {
    let mut large: Vec<_> = sets.iter().filter(|set| set.rows.len() >= FEWEST_SUBJECTS).collect();
    large.dedup_by_key(|set| (set.rows.len(), set.rows[0]));
    large
}
