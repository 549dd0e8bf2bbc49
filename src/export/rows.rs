//! Every row with its masses, distribution functions, fitted values and residuals, as CSV.

use std::iter::repeat_n;

use super::spreadsheet::{IN_MEMORY, SpreadsheetDialect, inert};
use crate::analysis::Analysis;
use crate::input::values::FileValues;
use crate::input::variables::ChosenVariable;
use crate::model::estimate::regression::Estimator;
use crate::model::study::Weights;
use crate::results::curves::{RowFit, all_row_fits};
use crate::settings::{DesignKind, DesignPart};
use crate::text::serde_name;

/// The name under which the rows' values are downloaded.
pub const ROWS_FILE: &str = "tiltlab-rows.csv";

const LEADING_COLUMNS: [&str; 3] = ["group_number", "group", "row"];

/// Where each line of the file comes from. The study's own rows are first, in their order.
pub(super) struct Lines {
    pub groups: Vec<usize>,
    /// Among the rows of all the files. Empty for a simulation.
    pub stacked_rows: Vec<u32>,
    /// None where each line is one subject.
    counts: Option<Vec<f64>>,
}

impl Lines {
    /// The other models of an exposure can use rows that the first one lost, so those follow.
    pub fn of(analysis: &Analysis) -> Self {
        let (study, sample) = (analysis.study(), analysis.sample());
        let mut lines = Self {
            groups: study.groups().flat_map(|group| repeat_n(group, study.size(group))).collect(),
            stacked_rows: sample.stacked_rows.clone(),
            counts: if let Weights::Counts(counts) = &study.weights { Some(counts.clone()) } else { None },
        };
        for lost in sample.lost_rows.iter().filter(|_| analysis.inputs.data.is_about_exposure()) {
            let copies = if lines.counts.is_some() { 1 } else { lost.subjects };
            lines.groups.extend(repeat_n(lost.group, copies));
            lines.stacked_rows.extend(repeat_n(lost.row, copies));
            lines.counts.iter_mut().for_each(|counts| counts.push(lost.subjects as f64));
        }
        lines
    }
}

/// A column that says how the rows were sampled. These follow the variables.
pub(super) struct DesignColumn {
    pub part: DesignPart,
    name: String,
    /// For each line.
    cells: Vec<String>,
}

/// Rows that were repeated by their counts have no such column, since each is one subject.
pub(super) fn design_columns(
    analysis: &Analysis,
    lines: &Lines,
    mark: SpreadsheetDialect,
) -> Vec<DesignColumn> {
    if let Some(counts) = &lines.counts {
        let cells = counts.iter().map(|&count| mark.number(count)).collect();
        return vec![DesignColumn { part: DesignPart::Counts, name: "count".into(), cells }];
    }
    let design = &analysis.settings.data.design;
    let is_listed = matches!(design.kind, DesignKind::Matched | DesignKind::Survey);
    let Some(columns) = analysis.inputs.columns.as_ref().filter(|_| is_listed) else { return Vec::new() };
    let column = |(part, name): (DesignPart, &String)| {
        let rows = lines.stacked_rows.iter().map(|&row| row as usize);
        let cells = if part.is_amount() {
            let amounts = columns.numbers(name).ok()?;
            rows.map(|row| mark.number(amounts[row])).collect()
        } else {
            let labels = columns.all_labels(name).ok()?;
            rows.map(|row| Some(inert(&labels.names[labels.codes[row]? as usize]))).collect::<Option<_>>()?
        };
        Some(DesignColumn { part, name: columns.spelled(name), cells })
    };
    design.used().map(column).collect::<Option<_>>().expect("the study was made from these columns")
}

/// The names of the variables' columns: the study's, then the other exposures and the strata.
pub(super) fn variable_names(analysis: &Analysis) -> Vec<String> {
    let (study, all) = (analysis.study(), analysis.inputs.all_variables().into_iter());
    let outside = all.skip(study.variables().len()).map(|variable| variable.name);
    study.names(study.variables()).into_iter().chain(outside).collect()
}

/// For each of those, a cell for each line.
fn variable_cells(analysis: &Analysis, lines: &Lines, mark: SpreadsheetDialect) -> Vec<Vec<String>> {
    let (study, number) = (analysis.study(), |value: f64| mark.number(value));
    let Some(columns) = &analysis.inputs.columns else {
        return study
            .variables()
            .map(|variable| study.column(variable).iter().copied().map(number).collect())
            .collect();
    };
    let cells = |variable: &ChosenVariable| match FileValues::read(columns, variable) {
        Ok(values) => values.texts(&lines.stacked_rows, number, inert),
        Err(_) => vec![String::new(); lines.groups.len()],
    };
    analysis.inputs.all_variables().iter().map(cells).collect()
}

fn header(analysis: &Analysis, design: &[DesignColumn]) -> Vec<String> {
    let mut header: Vec<String> = LEADING_COLUMNS.map(String::from).to_vec();
    header.extend(variable_names(analysis).iter().map(|name| inert(name)));
    header.extend(design.iter().map(|column| inert(&column.name)));
    header.extend(analysis.groups().map(|group| format!("mass_{}", analysis.group_name(group))));
    if analysis.study().response.is_some() {
        header.extend(["cdf_model", "cdf_empirical"].map(String::from));
    }
    for estimator in Estimator::ALL.iter().filter(|_| analysis.has_curves()) {
        header.extend(["fitted", "residual"].map(|what| format!("{what}_{}", serde_name(estimator))));
    }
    header
}

/// What was estimated at one pooled row of `group`, in the order of the header.
fn estimates(
    analysis: &Analysis,
    group: usize,
    row: usize,
    fits: &[(Estimator, Option<RowFit>)],
) -> Vec<Option<f64>> {
    let (study, model) = (analysis.study(), analysis.model());
    let mut numbers: Vec<Option<f64>> = model.masses.iter().map(|mass| Some(mass[row])).collect();
    let Some(response) = &study.response else { return numbers };
    let (agreement, own) = (&model.distributions().groups[group], row - study.rows(group).start);
    let evaluated = agreement.rows.as_ref().map_or(Some(own), |rows| rows.binary_search(&(row as u32)).ok());
    numbers.extend([&agreement.model, &agreement.empirical].map(|cdf| Some(cdf[evaluated?])));
    for fitted in fits.iter().map(|(_, fit)| Some(fit.as_ref()?.values[own])) {
        numbers.extend([fitted, fitted.map(|fitted| response.values[row] - fitted)]);
    }
    numbers
}

/// The R script finds columns by their place in this file.
pub fn rows(analysis: &Analysis, mark: SpreadsheetDialect) -> Vec<u8> {
    let (lines, mut writer) = (Lines::of(analysis), mark.csv_writer());
    let (variables, design) =
        (variable_cells(analysis, &lines, mark), design_columns(analysis, &lines, mark));
    let header = header(analysis, &design);
    writer.write_record(&header).expect(IN_MEMORY);
    let fits = Vec::from_iter(analysis.groups().map(|group| all_row_fits(analysis, group)));
    let names = Vec::from_iter(analysis.groups().map(|group| inert(&analysis.group_name(group))));
    for (line, &group) in lines.groups.iter().enumerate() {
        let file_row = match &analysis.inputs.columns {
            Some(columns) => columns.origin(lines.stacked_rows[line] as usize).1,
            None => analysis.sample().file_rows[line] as usize,
        };
        let mut record = vec![(group + 1).to_string(), names[group].clone(), file_row.to_string()];
        record.extend(variables.iter().map(|cells| cells[line].clone()));
        record.extend(design.iter().map(|column| column.cells[line].clone()));
        if line < analysis.study().len() && analysis.fitted.has_tilt() {
            let numbers = estimates(analysis, group, line, &fits[group]).into_iter();
            record.extend(numbers.map(|number| number.map(|number| mark.number(number)).unwrap_or_default()));
        }
        record.resize(header.len(), String::new());
        writer.write_record(record).expect(IN_MEMORY);
    }
    writer.into_inner().expect(IN_MEMORY)
}
