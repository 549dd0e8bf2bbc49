//! Predictions at the data's rows, at typed values or at a file's rows, sorted and a page at a time.

use std::collections::HashSet;
use std::ops::Range;
use std::rc::Rc;

use serde::Serialize;

use super::curves::{Smoothing, SupportOf, is_far, support};
use crate::analysis::Analysis;
use crate::analysis::fitted::{Deferred, Fitted};
use crate::input::read_file::ReadFile;
use crate::input::sample::Sample;
use crate::model::estimate::regression::Estimator;
use crate::numeric::summary::{order, slices};
use crate::settings::{FileRole, Message, PredictAt, Sort};
use crate::text::listed;

/// Where the rows to predict at come from.
#[derive(Clone, PartialEq, Serialize)]
enum Origin {
    /// Perhaps only those at one level of a category.
    Data(Option<(usize, u16)>),
    /// A column for each covariate.
    Typed(Vec<Vec<f64>>),
    File(ReadFile),
}

/// The rows to predict at, each for one group. A new row appears once for every group.
#[derive(Default)]
struct Entries {
    /// Each entry's row number, from 1.
    rows: Vec<u32>,
    groups: Vec<usize>,
    /// A column for each smoothed variable. The response is NaN where it was not observed.
    values: Vec<Vec<f64>>,
    skipped: usize,
}

impl Entries {
    fn new(fitted: &Fitted, origin: &Origin) -> Result<Self, Message> {
        let study = fitted.study();
        match origin {
            Origin::Data(level) => Ok(Self {
                rows: file_rows(&fitted.sample, *level),
                groups: (0..study.len()).map(|row| study.group_of(row)).collect(),
                values: study.smoothed_columns().into_iter().map(<[f64]>::to_vec).collect(),
                skipped: 0,
            }),
            Origin::Typed(columns) => Ok(Self::for_every_group(fitted, &slices(columns))),
            Origin::File(file) => {
                let covariates = study.covariates.iter().map(|covariate| file.numbers(&covariate.name));
                let mut columns = covariates.collect::<Result<Vec<_>, _>>()?;
                columns
                    .extend(study.response.as_ref().and_then(|response| file.numbers(&response.name).ok()));
                Ok(Self::for_every_group(fitted, &columns))
            }
        }
    }

    /// `columns` has the covariates, and perhaps the response.
    fn for_every_group(fitted: &Fitted, columns: &[&[f64]]) -> Self {
        let study = fitted.study();
        let mut entries = Self { values: vec![Vec::new(); study.smoothed().len()], ..Self::default() };
        for row in 0..columns[0].len() {
            if !study.covariate_numbers().all(|variable| columns[variable][row].abs() <= 1e24) {
                entries.skipped += 1;
                continue;
            }
            for group in study.groups() {
                entries.rows.push(row as u32 + 1);
                entries.groups.push(group);
                for (variable, values) in entries.values.iter_mut().enumerate() {
                    values.push(columns.get(variable).map_or(f64::NAN, |column| column[row]));
                }
            }
        }
        entries
    }

    fn covariates(&self, picked: &[usize]) -> Vec<Vec<f64>> {
        let covariates = &self.values[..self.values.len() - 1];
        covariates.iter().map(|column| picked.iter().map(|&entry| column[entry]).collect()).collect()
    }
}

fn file_rows(sample: &Sample, level: Option<(usize, u16)>) -> Vec<u32> {
    let codes = level.and_then(|(variable, level)| Some((&sample.study.category(variable)?.codes, level)));
    let is_kept = |&row: &usize| codes.is_none_or(|(codes, level)| codes[row] == level);
    (0..sample.file_rows.len()).filter(is_kept).map(|row| sample.file_rows[row]).collect()
}

/// A column of the two tables.
#[derive(Clone, Copy, PartialEq, Serialize)]
pub enum Heading {
    Row,
    Group,
    Variable(usize),
    /// For the entry's own group.
    Estimate(Estimator),
    /// The chosen estimator for this group, at the shared bandwidths.
    Beside(usize),
    /// The same less the reference's.
    Difference(usize),
}

/// Both tables number their columns from this one list, and so sort together.
fn headings(analysis: &Analysis) -> Vec<Heading> {
    let mut headings = vec![Heading::Row, Heading::Group];
    headings.extend(analysis.study().smoothed().map(Heading::Variable));
    headings.extend(Estimator::ALL.map(Heading::Estimate));
    headings.extend(analysis.groups().map(Heading::Beside));
    headings.extend(analysis.study().cases().map(Heading::Difference));
    headings
}

/// A heading, with the smoothing that its values use in each group.
#[derive(Clone, Serialize)]
struct ColumnPlan(Heading, Vec<Smoothing>);

impl ColumnPlan {
    fn new(analysis: &Analysis, heading: Heading) -> Self {
        let smoothing = |group| match heading {
            Heading::Row | Heading::Group | Heading::Variable(_) => None,
            Heading::Estimate(estimator) => Some(Smoothing::of(analysis, group, estimator)),
            Heading::Beside(_) | Heading::Difference(_) => {
                Some(Smoothing::with_widths(analysis, &analysis.shared_bandwidths(), analysis.estimator()))
            }
        };
        Self(heading, analysis.groups().filter_map(smoothing).collect())
    }

    /// NaN where there is no value. Also says whether any sum was approximate.
    fn values(&self, fitted: &Fitted, entries: &Entries, picked: &[usize]) -> (Vec<f64>, bool) {
        let (Self(heading, smoothings), mut approximate) = (self, false);
        let mut predict = |heading: Heading, group: usize, picked: &[usize]| {
            let input = (smoothings[group].clone(), entries.covariates(picked));
            let predicted = fitted.cached((heading, group), input, |fitted, (_, group), (smoothing, at)| {
                smoothing.predict(fitted, group, at)
            });
            approximate |= predicted.approximate;
            predicted.values.clone().unwrap_or_else(|| vec![f64::NAN; picked.len()])
        };
        let values = match *heading {
            Heading::Row => picked.iter().map(|&entry| entries.rows[entry].into()).collect(),
            Heading::Group => picked.iter().map(|&entry| entries.groups[entry] as f64).collect(),
            Heading::Variable(variable) => {
                picked.iter().map(|&entry| entries.values[variable][entry]).collect()
            }
            Heading::Estimate(_) => {
                let mut by_group = Vec::new();
                for group in fitted.study().groups() {
                    let own: Vec<usize> =
                        picked.iter().copied().filter(|&entry| entries.groups[entry] == group).collect();
                    by_group.push(predict(*heading, group, &own).into_iter());
                }
                picked.iter().filter_map(|&entry| by_group[entries.groups[entry]].next()).collect()
            }
            Heading::Beside(group) => predict(*heading, group, picked),
            Heading::Difference(group) => {
                let reference = fitted.study().reference();
                let case = predict(Heading::Beside(group), group, picked);
                let reference = predict(Heading::Beside(reference), reference, picked);
                case.iter().zip(reference).map(|(case, reference)| case - reference).collect()
            }
        };
        (values, approximate)
    }
}

pub struct PredictedColumn {
    pub heading: Heading,
    /// What a [`Sort`] calls it.
    pub number: usize,
    /// NaN where there is no value.
    pub values: Vec<f64>,
}

pub struct PredictionTable {
    pub columns: Vec<PredictedColumn>,
    /// For each line, the groups that have no rows near it.
    pub extrapolated: Vec<Vec<usize>>,
    pub approximate: bool,
}

/// Which lines of predictions are on show.
pub struct PredictionPage {
    pub page: usize,
    pub lines: Range<usize>,
    pub total: usize,
    /// Rows of a file that lack a covariate.
    pub skipped: usize,
    origin: Origin,
}

/// The predictions on those lines.
pub struct PredictionTables {
    /// Every estimator, for each line's own group.
    pub by_estimator: PredictionTable,
    /// The chosen estimator, for every group.
    pub by_group: PredictionTable,
}

pub fn typed_value(analysis: &Analysis, row: usize, variable: usize) -> f64 {
    let typed = analysis.settings.typed.get(row).and_then(|row| row.get(analysis.study().name(variable)));
    typed.copied().unwrap_or_else(|| analysis.typical(variable))
}

fn origin(analysis: &Analysis) -> Result<Origin, Message> {
    let (settings, covariates) = (analysis.settings, analysis.study().covariate_numbers());
    match settings.view.predict_at {
        PredictAt::Data => Ok(Origin::Data(analysis.level)),
        PredictAt::Typed if settings.typed_left_out => Err(Message::new(
            "The typed rows were left out, since they may be a subject's values. Only a file saved with data keeps them. Type them again.",
        )),
        PredictAt::Typed => {
            let column = |variable| {
                (0..settings.typed.len().max(1)).map(|row| typed_value(analysis, row, variable)).collect()
            };
            Ok(Origin::Typed(covariates.map(column).collect()))
        }
        PredictAt::File => {
            let index = settings.data.files.iter().position(|file| file.role == FileRole::NewRows);
            let file = index.and_then(|index| analysis.inputs.read_file(&settings.data, index));
            let wanted =
                || format!("Choose a file with the columns {}.", listed(analysis.study().names(covariates)));
            file.map(Origin::File).ok_or_else(|| Message::new(wanted()))
        }
    }
}

fn entries(fitted: &Fitted, origin: Origin) -> Result<Rc<Entries>, Message> {
    Result::clone(&fitted.cached((), origin, |fitted, (), origin| Entries::new(fitted, origin).map(Rc::new)))
}

/// The entries in the order of one column.
fn sorted_entries(fitted: &Fitted, origin: Origin, plan: ColumnPlan, descending: bool) -> Rc<Vec<u32>> {
    fitted.cached((), (origin, plan, descending), |fitted, (), (origin, plan, descending)| {
        let entries = entries(fitted, origin.clone()).unwrap_or_default();
        let (values, _) = plan.values(fitted, &entries, &Vec::from_iter(0..entries.rows.len()));
        let sign = if *descending { -1.0 } else { 1.0 };
        let rank = |value: f64| if value.is_nan() { f64::INFINITY } else { sign * value };
        order(&Vec::from_iter(values.into_iter().map(rank)))
    })
}

/// All that decides a page's tables.
#[derive(Serialize)]
struct PagePlan {
    origin: Origin,
    columns: Vec<ColumnPlan>,
    sort: Option<Sort>,
    lines: Range<usize>,
}

impl PagePlan {
    fn table(&self, fitted: &Fitted, entries: &Entries, picked: &[usize], by_group: bool) -> PredictionTable {
        let belongs = |heading: Heading| match heading {
            Heading::Estimate(_) => !by_group,
            Heading::Beside(_) | Heading::Difference(_) => by_group,
            Heading::Group => !by_group || matches!(self.origin, Origin::Data(_)),
            Heading::Row | Heading::Variable(_) => true,
        };
        let mut table = PredictionTable {
            columns: Vec::new(),
            extrapolated: vec![Vec::new(); picked.len()],
            approximate: false,
        };
        for (number, column) in self.columns.iter().enumerate().filter(|(_, column)| belongs(column.0)) {
            let (values, approximate) = column.values(fitted, entries, picked);
            table.approximate |= approximate;
            if values.iter().any(|value| !value.is_nan()) {
                table.columns.push(PredictedColumn { heading: column.0, number, values });
            }
        }
        for group in fitted.study().groups() {
            let near = support(fitted, SupportOf::Predictions, group, entries.covariates(picked));
            for (line, &near) in near.iter().enumerate() {
                if is_far(near) && (by_group || group == entries.groups[picked[line]]) {
                    table.extrapolated[line].push(group);
                }
            }
        }
        table
    }

    fn tables(&self, fitted: &Fitted) -> PredictionTables {
        let entries = entries(fitted, self.origin.clone()).unwrap_or_default();
        let mut picked = Vec::from_iter(self.lines.clone());
        if let Some(Sort { column, descending }) = self.sort
            && let Some(plan) = self.columns.get(column)
        {
            let sorted = sorted_entries(fitted, self.origin.clone(), plan.clone(), descending);
            picked.iter_mut().for_each(|line| *line = sorted[*line] as usize);
        }
        let by_estimator = self.table(fitted, &entries, &picked, false);
        if !matches!(self.origin, Origin::Data(_)) {
            let mut seen = HashSet::new();
            picked.retain(|&entry| seen.insert(entries.rows[entry]));
        }
        let by_group = self.table(fitted, &entries, &picked, true);
        PredictionTables { by_estimator, by_group }
    }
}

/// Fails when there is nothing to predict at.
pub fn page(analysis: &Analysis) -> Result<PredictionPage, Message> {
    let (view, origin) = (&analysis.settings.view, origin(analysis)?);
    let entries = entries(&analysis.fitted, origin.clone())?;
    let total = entries.rows.len();
    if total == 0 {
        return Err(Message::new("No row of that file has a value for every covariate."));
    }
    let page = view.page.min((total - 1) / view.page_size);
    let lines = page * view.page_size..total.min((page + 1) * view.page_size);
    Ok(PredictionPage { page, lines, total, skipped: entries.skipped, origin })
}

pub fn tables(analysis: &Analysis, page: &PredictionPage) -> Deferred<PredictionTables> {
    let plan = PagePlan {
        origin: page.origin.clone(),
        columns: headings(analysis).into_iter().map(|heading| ColumnPlan::new(analysis, heading)).collect(),
        sort: analysis.settings.view.sort.clone(),
        lines: page.lines.clone(),
    };
    analysis.fitted.deferred((), plan, |fitted, (), plan| plan.tables(fitted))
}
