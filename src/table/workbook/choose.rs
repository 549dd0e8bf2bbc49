//! The choice of a sheet.

use super::sheets::Workbook;
use crate::table::column::{Column, Content};
use crate::table::findings::{Choice, Findings, ReadError, listed, quoted};
use crate::table::key::position_by_name;
use crate::table::options::ReadOptions;
use crate::table::progress::SPLIT_SHARE;
use crate::table::tabulate::{Table, tabulate};

/// How many sheets are tried in search of one with numbers.
const MOST_TRIED: usize = 10;

/// Reads the chosen sheet, or else the first that holds measurements.
pub fn read(
    workbook: &mut dyn Workbook,
    options: &ReadOptions,
    progress: &mut dyn FnMut(f64),
) -> Result<Table, ReadError> {
    let mut sheets = workbook.sheets();
    if sheets.is_empty() {
        return Err(ReadError::new("it has no sheet of cells."));
    }
    sheets.sort_by_key(|sheet| sheet.hidden);
    let names: Vec<_> = sheets.iter().map(|sheet| sheet.name.as_str()).collect();
    let menu: Vec<_> = names.iter().map(|&name| (name, name)).collect();
    let choice = |chosen: &str| vec![Choice::new("sheet", "Sheet", chosen, &menu)];
    let all = || listed(names.iter().map(|name| quoted(name)));
    let wanted = options.get("sheet");
    let candidates = match wanted {
        None => &names[..sheets.iter().take(MOST_TRIED).filter(|sheet| !sheet.hidden).count()],
        Some(wanted) => {
            let index = position_by_name(&names, wanted).ok_or_else(|| {
                let cause = format!("it has no sheet {}. Choose among {}.", quoted(wanted), all());
                ReadError::new(cause).offering(choice(wanted))
            })?;
            &names[index..=index]
        }
    };

    let mut fallback = None;
    for (position, &name) in candidates.iter().enumerate() {
        let in_sheet = |error: ReadError| error.within(&format!("sheet {}", quoted(name)));
        let grid = workbook.grid(name, &mut |share| progress(share * SPLIT_SHARE));
        let grid = grid.map_err(|error| in_sheet(error).offering(choice(name)))?;
        let mut findings = Findings { choices: choice(name), ..Findings::default() };
        if wanted.is_none() && names.len() > 1 {
            let passed = if position > 0 { ", the first with a table of numbers" } else { "" };
            findings.note(format!("Read the sheet {}{passed}. The workbook has {}.", quoted(name), all()));
        }
        // Which sheet holds the data must not depend on options that were meant for another.
        let is_measured = |column: &Column| matches!(column.content, Content::Measurement | Content::Code);
        let holds_data = |table: &Table| table.rows > 1 && table.columns.iter().any(is_measured);
        let table = tabulate(&grid, options, findings, progress).map_err(in_sheet);
        let unaided = || tabulate(&grid, &ReadOptions::default(), Findings::default(), &mut |_| ());
        let is_it = if *options == ReadOptions::default() {
            table.as_ref().map_or(grid.len() > 1, holds_data)
        } else {
            candidates.len() == 1 || unaided().as_ref().map_or(grid.len() > 1, holds_data)
        };
        if is_it {
            return table;
        }
        if fallback.as_ref().is_none_or(|earlier: &Result<_, _>| earlier.is_err() && table.is_ok()) {
            fallback = Some(table);
        }
    }
    fallback.unwrap_or_else(|| Err(ReadError::new("it has no visible sheet of cells.").offering(choice(""))))
}
