//! Every row with its masses, distribution functions, fitted values and residuals, as CSV.

use super::spreadsheet::{IN_MEMORY, SpreadsheetDialect, inert};
use crate::analysis::Analysis;
use crate::model::estimate::regression::Estimator;
use crate::model::study::Weights;
use crate::results::curves::{RowFit, all_row_fits};
use crate::settings::{DesignKind, DesignPart};
use crate::text::serde_name;

/// The name under which the rows' values are downloaded.
pub const ROWS_FILE: &str = "tiltlab-rows.csv";

const LEADING_COLUMNS: [&str; 3] = ["group_number", "group", "row"];

/// A column that says how the rows were sampled. These follow the variables.
pub(super) struct DesignColumn {
    pub part: DesignPart,
    name: String,
    /// For each pooled row.
    cells: Vec<String>,
}

/// Rows that were repeated by their counts have no such column, since each is one subject.
pub(super) fn design_columns(analysis: &Analysis, mark: SpreadsheetDialect) -> Vec<DesignColumn> {
    if let Weights::Counts(counts) = &analysis.study().weights {
        let cells = counts.iter().map(|&count| mark.number(count)).collect();
        return vec![DesignColumn { part: DesignPart::Counts, name: "count".into(), cells }];
    }
    let design = &analysis.settings.data.design;
    let is_listed = matches!(design.kind, DesignKind::Matched | DesignKind::Survey);
    let Some(columns) = analysis.inputs.columns.as_ref().filter(|_| is_listed) else { return Vec::new() };
    let column = |(part, name): (DesignPart, &String)| {
        let rows = analysis.sample().stacked_rows.iter().map(|&row| row as usize);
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

fn header(analysis: &Analysis, design: &[DesignColumn]) -> Vec<String> {
    let study = analysis.study();
    let mut header: Vec<String> = LEADING_COLUMNS.map(String::from).to_vec();
    header.extend(study.variables().map(|variable| inert(study.name(variable))));
    header.extend(design.iter().map(|column| inert(&column.name)));
    header.extend(analysis.groups().map(|group| format!("mass_{}", analysis.group_name(group))));
    if study.response.is_some() {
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
    let (study, mut writer) = (analysis.study(), mark.csv_writer());
    let design = design_columns(analysis, mark);
    writer.write_record(header(analysis, &design)).expect(IN_MEMORY);
    for group in analysis.groups() {
        let (fits, name) = (all_row_fits(analysis, group), inert(&analysis.group_name(group)));
        for row in study.rows(group) {
            let mut record =
                vec![(group + 1).to_string(), name.clone(), analysis.sample().file_rows[row].to_string()];
            record.extend(study.variables().map(|variable| match study.category(variable) {
                Some(category) => inert(&category.levels[usize::from(category.codes[row])]),
                None => mark.number(study.column(variable)[row]),
            }));
            record.extend(design.iter().map(|column| column.cells[row].clone()));
            record.extend(
                estimates(analysis, group, row, &fits)
                    .into_iter()
                    .map(|number| number.map(|number| mark.number(number)).unwrap_or_default()),
            );
            writer.write_record(record).expect(IN_MEMORY);
        }
    }
    writer.into_inner().expect(IN_MEMORY)
}
