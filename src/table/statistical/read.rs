//! A statistical file to a table. The file says where its data is, so no layout is guessed.

use std::collections::HashSet;

use encoding_rs::Encoding;

use super::clock::Clock;
use super::dataset::{Dataset, Datum, DesignFields, StoredField};
use super::precision::Precision;
use super::{sas_dataset, sas_transport, spss, stata};
use crate::table::description::{ColumnMetadata, StatedDesign, Storage};
use crate::table::findings::{Findings, ReadError, counted, quoted};
use crate::table::format::StatisticalFormat;
use crate::table::grid::{Grid, Stored};
use crate::table::layout::{self, TableLayout};
use crate::table::options::{FLOATS, ReadOptions};
use crate::table::progress::SPLIT_SHARE;
use crate::table::tabulate::{Table, tabulate_as_laid_out};
use crate::table::text::encoding;

/// Reads a file of SPSS, Stata or SAS.
pub fn read(
    format: StatisticalFormat,
    bytes: &[u8],
    options: &ReadOptions,
    progress: &mut dyn FnMut(f64),
) -> Result<Table, ReadError> {
    let mut dataset = match format {
        StatisticalFormat::Spss => spss::read(bytes),
        StatisticalFormat::Stata => stata::read(bytes),
        StatisticalFormat::SasDataset => sas_dataset::read(bytes),
        StatisticalFormat::SasTransport => sas_transport::read(bytes),
    }?;
    let rows = dataset.fields.first().map_or(0, |field| field.values.len());
    if rows == 0 {
        return Err(ReadError::new("it has no rows of data."));
    }
    let mut findings = Findings::default();
    for note in dataset.notes.drain(..) {
        findings.note(note);
    }
    for field in dataset.fields.iter_mut().filter(|_| options.get("names").is_some()) {
        field.name = String::from_utf8_lossy(&field.name).into_owned().into();
    }
    let encoding = encoding::of_fields(texts(&dataset), dataset.encoding, options, &mut findings)?;
    settle_floats(&mut dataset.fields, options, &mut findings);
    let grid = fill_grid(&dataset.fields, rows, encoding)?;
    progress(SPLIT_SHARE);

    let names: Vec<_> = dataset.fields.iter().map(|field| decode(&field.name, encoding)).collect();
    let descriptions = dataset.fields.iter().map(|field| describe(field, encoding)).collect();
    let layout = layout::as_described(&grid, &names, descriptions, &mut findings)?;
    for (field, column) in dataset.fields.into_iter().zip(&layout.columns) {
        let declared = field.values.iter().filter(|&value| *value == Datum::DeclaredMissing).count();
        if declared > 0 {
            let (name, values) = (quoted(&column.name), counted(declared, "value"));
            findings.note(format!("{name} has {values} that the file declares missing.")).about(&column.name);
        }
    }
    let stated_design = name_design(dataset.design, format, &layout);
    Ok(Table { stated_design, ..tabulate_as_laid_out(&grid, layout, options, findings, progress)? })
}

/// Offers the option `floats` if a variable is stored short. With `stored`, every digit counts.
fn settle_floats(fields: &mut [StoredField], options: &ReadOptions, findings: &mut Findings) {
    if fields.iter().all(|field| field.is_text || field.precision == Precision::Full) {
        return;
    }
    let chosen = options.get("floats").unwrap_or("typed");
    findings.choice("floats", "A number stored with few digits is", chosen, FLOATS);
    if chosen == "stored" {
        fields.iter_mut().for_each(|field| field.precision = Precision::Full);
    }
}

fn name_design(design: DesignFields, format: StatisticalFormat, layout: &TableLayout) -> StatedDesign {
    let name = |field: Option<usize>| {
        layout.columns.iter().find(|column| Some(column.index) == field).map(|column| column.name.clone())
    };
    StatedDesign {
        weights: name(design.weights),
        may_be_counts: design.weights.is_some() && matches!(format, StatisticalFormat::Spss),
        strata: name(design.strata),
        clusters: name(design.clusters),
    }
}

fn texts(dataset: &Dataset) -> impl Iterator<Item = &[u8]> + Clone {
    dataset.fields.iter().flat_map(|field| {
        let labels = field.value_labels.iter().map(|(_, label)| label.as_slice());
        let values = field.values.iter().filter_map(|value| match value {
            Datum::Text(text) => Some(&**text),
            _ => None,
        });
        [field.name.as_slice(), &field.label].into_iter().chain(labels).chain(values)
    })
}

fn decode(bytes: &[u8], encoding: &'static Encoding) -> String {
    encoding.decode_without_bom_handling(bytes).0.trim().to_owned()
}

/// Rust prints the shortest digits that read back as the same number, so nothing is lost.
fn spell(value: &Datum, field: &StoredField, encoding: &'static Encoding) -> String {
    match value {
        Datum::Number(number) if number.is_finite() => {
            // Adding zero makes −0 and 0 one code.
            let as_number = || (field.precision.as_typed(*number) + 0.0).to_string();
            field.clock.and_then(|clock| clock.spell(*number)).unwrap_or_else(as_number)
        }
        Datum::Text(text) => decode(text, encoding),
        _ => String::new(),
    }
}

fn fill_grid(fields: &[StoredField], rows: usize, encoding: &'static Encoding) -> Result<Grid, ReadError> {
    let mut grid = Grid::default();
    for row in 0..rows {
        for (column, field) in fields.iter().enumerate() {
            let stored = if field.is_text { Stored::Text } else { Stored::Number };
            grid.place(column, &spell(&field.values[row], field, encoding), stored)?;
        }
        grid.keep_row(row + 1)?;
    }
    Ok(grid)
}

fn describe(field: &StoredField, encoding: &'static Encoding) -> ColumnMetadata {
    let storage = match field.clock {
        _ if field.is_text => Storage::Text,
        None => Storage::Number,
        Some(Clock::Periods) => Storage::Period,
        Some(_) => Storage::Date,
    };
    let mut codes = HashSet::new();
    let value_labels = field
        .value_labels
        .iter()
        .map(|(code, label)| (spell(code, field, encoding), decode(label, encoding)))
        .filter(|(code, _)| !code.is_empty() && codes.insert(code.clone()))
        .collect();
    let label = Some(decode(&field.label, encoding)).filter(|label| !label.is_empty());
    ColumnMetadata { label, storage: Some(storage), value_labels, is_nominal: field.is_nominal }
}

#[cfg(test)]
mod tests {
    use encoding_rs::UTF_8;

    use super::*;

    fn descriptions(dataset: Result<Dataset, ReadError>) -> Vec<ColumnMetadata> {
        dataset.unwrap().fields.iter().map(|field| describe(field, UTF_8)).collect()
    }

    #[test]
    fn only_variables_that_spss_calls_nominal_are_so() {
        let file = include_bytes!("../../../tests/fixtures/table/statistical/measures.sav");
        let found: Vec<_> = descriptions(spss::read(file)).iter().map(|column| column.is_nominal).collect();
        // A text of three segments, a number, a factor, an ordered factor and a number.
        assert_eq!(found, [true, false, true, false, false]);
    }

    #[test]
    fn an_empty_label_is_kept() {
        let file = include_bytes!("../../../tests/fixtures/table/statistical/floats.dta");
        let expected = [("0", "Never"), ("1", ""), ("2", "Often")];
        let expected = expected.map(|(code, label)| (code.to_owned(), label.to_owned()));
        assert_eq!(descriptions(stata::read(file))[0].value_labels, expected);
    }
}
