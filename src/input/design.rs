//! The design's columns: how much each row counts, and with which others it was sampled.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashSet};

use super::columns::StudyColumns;
use super::labels::Labels;
use crate::model::study::{Sampling, Sets, Survey, Weights};
use crate::settings::{DesignKind, DesignPart, Edit, Message, StudyDesign};
use crate::text::{count, counted, exact};

/// Rows with counts are repeated up to this many subjects, so that every number is that of the repeated rows.
const ALWAYS_REPEATED: f64 = 200_000.0;
/// Smoothing needs them repeated, and can take this many.
const MOST_REPEATED: f64 = 5_000_000.0;

/// The design's columns at every row of the files.
pub struct DesignColumns<'a> {
    design: &'a StudyDesign,
    amounts: BTreeMap<DesignPart, Cow<'a, [f64]>>,
    labels: BTreeMap<DesignPart, Labels>,
}

impl<'a> DesignColumns<'a> {
    /// Fails on an amount that cannot be one.
    pub fn read(columns: &'a StudyColumns, design: &'a StudyDesign) -> Result<Self, Message> {
        let mut read = Self { design, amounts: BTreeMap::new(), labels: BTreeMap::new() };
        let unusable = |message: Message| {
            message.offer("Treat the subjects as independent", Edit::Design(StudyDesign::default()))
        };
        for (part, name) in design.used() {
            if part.is_amount() {
                read.amounts.insert(part, amounts(columns, name, part).map_err(unusable)?);
            } else {
                read.labels.insert(part, columns.all_labels(name).map_err(unusable)?);
            }
        }
        Ok(read)
    }

    /// The column that gives a row its weight in `group`, counted in the order of the study.
    fn amount_part(&self, is_reference: bool) -> DesignPart {
        match self.design.kind {
            DesignKind::Table if is_reference => DesignPart::Controls,
            DesignKind::Table => DesignPart::Cases,
            DesignKind::Counts => DesignPart::Counts,
            _ => DesignPart::Weights,
        }
    }

    /// A row's count or weight. NaN where it is missing.
    pub fn amount(&self, row: usize, is_controls: bool) -> f64 {
        self.amounts.get(&self.amount_part(is_controls)).map_or(1.0, |amounts| amounts[row])
    }

    /// Whether a row stands for a number of subjects.
    pub fn has_counts(&self) -> bool {
        self.design.has_counts()
    }

    /// Why the design leaves a row out, if it does.
    pub fn objection(&self, row: usize, is_controls: bool) -> Option<(DesignPart, &'static str)> {
        let amount = self.amount(row, is_controls);
        if amount.is_nan() || amount == 0.0 {
            return Some((self.amount_part(is_controls), if amount == 0.0 { "zero" } else { "missing" }));
        }
        self.labels.iter().find(|(_, labels)| labels.codes[row].is_none()).map(|(&part, _)| (part, "missing"))
    }

    /// For the user, about so many `rows` with one objection.
    pub fn objection_note(&self, (part, value): (DesignPart, &str), rows: usize) -> Message {
        let name = self.design.column(part).map_or("", String::as_str);
        Message::new(format!("Left out because “{name}” is {value}: {}.", counted(rows, "row")))
    }

    /// Removes the rows of matched sets that lack a case or a control. Returns how many such sets there were.
    pub fn drop_one_sided_sets(&self, groups: &mut [Vec<u32>]) -> Result<usize, Message> {
        let (Some(sets), [cases, controls]) = (self.labels.get(&DesignPart::Sets), &mut *groups) else {
            return Ok(0);
        };
        let set_of = |row: &u32| sets.codes[*row as usize];
        let [of_cases, of_controls] =
            [&*cases, &*controls].map(|rows| rows.iter().map(set_of).collect::<HashSet<_>>());
        if of_cases.is_disjoint(&of_controls) && !cases.is_empty() && !controls.is_empty() {
            let name = self.design.column(DesignPart::Sets).map_or("", String::as_str);
            let text = format!(
                "No set in “{name}” has both a case and a control. The rows of one set must share a value there."
            );
            return Err(Message::new(text)
                .offer("Treat the subjects as independent", Edit::Design(StudyDesign::default())));
        }
        cases.retain(|row| of_controls.contains(&set_of(row)));
        controls.retain(|row| of_cases.contains(&set_of(row)));
        Ok(of_cases.symmetric_difference(&of_controls).count())
    }

    /// The weights of these groups' rows. Rows with counts are repeated in `groups` instead, where they can be.
    /// `is_controls` says of each group whether it is a table's second column.
    pub fn weights(
        &self,
        groups: &mut [Vec<u32>],
        is_controls: &[bool],
        is_smoothed: bool,
    ) -> Result<Weights, Message> {
        let of_group = |(rows, &is_controls): (&Vec<u32>, &bool)| {
            Vec::from_iter(rows.iter().map(|&row| self.amount(row as usize, is_controls)))
        };
        let amounts: Vec<Vec<f64>> = groups.iter().zip(is_controls).map(of_group).collect();
        if self.design.kind == DesignKind::Survey {
            return Ok(Weights::survey(&amounts.concat()));
        }
        if !self.has_counts() {
            return Ok(Weights::Equal);
        }
        let subjects: f64 = amounts.iter().flatten().sum();
        if subjects > ALWAYS_REPEATED && !is_smoothed {
            return Ok(Weights::Counts(amounts.concat()));
        }
        if subjects > MOST_REPEATED {
            return Err(Message::new(format!(
                "The counts add up to {} subjects, and curves can be drawn for {}. Cut the exposure into levels, or with the command name every variable in --adjust, to get the odds ratios.",
                count(subjects as usize),
                count(MOST_REPEATED as usize),
            )));
        }
        for (rows, counts) in groups.iter_mut().zip(amounts) {
            *rows = rows
                .iter()
                .zip(counts)
                .flat_map(|(&row, count)| std::iter::repeat_n(row, count as usize))
                .collect();
        }
        Ok(Weights::Equal)
    }

    /// How the study's `rows` were sampled, out of `all_rows` in the files.
    pub fn sampling(&self, rows: &[u32], all_rows: usize) -> Sampling {
        let code = |part, row: usize, without: u32| {
            self.labels.get(&part).map_or(Some(without), |labels| labels.codes[row])
        };
        match self.design.kind {
            DesignKind::Matched => Sampling::Matched(Sets::new(
                rows.iter().filter_map(|&row| code(DesignPart::Sets, row as usize, 0)).collect(),
            )),
            DesignKind::Survey => {
                let cluster = |row: usize| {
                    Some([code(DesignPart::Strata, row, 0)?, code(DesignPart::Clusters, row, row as u32)?])
                };
                // A row that is left out for any reason but having no weight keeps its cluster in the design.
                let sampled =
                    (0..all_rows).filter(|&row| !self.amount(row, false).is_nan()).filter_map(cluster);
                Sampling::Survey(Survey::new(
                    sampled,
                    &Vec::from_iter(rows.iter().filter_map(|&row| cluster(row as usize))),
                ))
            }
            _ => Sampling::Independent,
        }
    }

    /// The names of the sets or the strata, by the numbers that the study knows them by.
    pub fn into_names(mut self) -> Vec<String> {
        let labels = self.labels.remove(&DesignPart::Sets).or(self.labels.remove(&DesignPart::Strata));
        labels.map(|labels| labels.names).unwrap_or_default()
    }
}

fn amounts<'a>(columns: &'a StudyColumns, name: &str, part: DesignPart) -> Result<Cow<'a, [f64]>, Message> {
    const LARGEST: f64 = 1e15;
    let (numbers, is_count) = (columns.numbers(name)?, part != DesignPart::Weights);
    if is_count && columns.unit(name) == Some("%") {
        return Err(Message::new(format!(
            "“{name}” holds percentages, and the analysis needs numbers of subjects."
        )));
    }
    let is_wrong = |&value: &f64| {
        !value.is_nan() && (!(0.0..=LARGEST).contains(&value) || is_count && value.fract() != 0.0)
    };
    let Some(row) = numbers.iter().position(is_wrong) else { return Ok(numbers) };
    let (file, number) = columns.origin(row);
    let rule = match numbers[row] {
        ..0.0 => format!("{} cannot be negative", part.noun()),
        LARGEST.. => format!("{} cannot be above 1e15", part.noun()),
        _ => "counts must be whole numbers. If these are sampling weights, choose a survey's design".into(),
    };
    Err(Message::new(format!(
        "{}: “{name}” is {} in data row {number}, and {rule}.",
        file.file.name,
        exact(numbers[row])
    )))
}
