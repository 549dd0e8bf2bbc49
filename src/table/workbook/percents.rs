//! Which cells an Excel workbook shows as percentages.

use std::collections::{HashMap, HashSet};

use super::records::{END, records, word};

const FORMULA: u16 = 0x06;
const NUMBER_RUN: u16 = 0xbd;
const STYLE: u16 = 0xe0;
const NUMBER: u16 = 0x203;
const SHORT_NUMBER: u16 = 0x27e;
const FORMAT: u16 = 0x41e;
const BUILT_IN: [u16; 2] = [9, 10];

/// Whether a number format multiplies by 100. A % that is quoted or escaped is only printed.
pub fn is_percent_format(code: &str) -> bool {
    let mut unquoted = code.split('"').step_by(2);
    unquoted.any(|part| part.replace("\\%", "").replace("_%", "").contains('%'))
}

/// The rows and columns of such cells in the sheet of an xls file that starts at byte `start` of its `stream`.
pub fn in_xls_sheet(stream: &[u8], start: usize) -> HashSet<(usize, usize)> {
    let styles = percent_styles(stream);
    let is_percent = |style: u16| styles.get(usize::from(style)) == Some(&true);
    let mut cells = HashSet::new();
    for (kind, data) in records(stream.get(start..).unwrap_or_default()).take_while(|&(kind, _)| kind != END)
    {
        let count = match kind {
            NUMBER | SHORT_NUMBER | FORMULA => 1,
            NUMBER_RUN => data.len().saturating_sub(6) / 6,
            _ => continue,
        };
        let Some((row, first)) = word(data, 0).zip(word(data, 2)) else { continue };
        let shown = (0..count).filter(|cell| word(data, 4 + 6 * cell).is_some_and(is_percent));
        cells.extend(shown.map(|cell| (usize::from(row), usize::from(first) + cell)));
    }
    cells
}

fn percent_styles(stream: &[u8]) -> Vec<bool> {
    let globals = || records(stream).take_while(|&(kind, _)| kind != END);
    let mut formats = HashMap::from(BUILT_IN.map(|format| (format, true)));
    for (_, data) in globals().filter(|&(kind, _)| kind == FORMAT) {
        // The signs that matter are ASCII, whether letters take one byte or two.
        let letters = data.iter().skip(5).filter(|&&byte| byte != 0).map(|&byte| char::from(byte));
        formats.extend(word(data, 0).map(|format| (format, is_percent_format(&letters.collect::<String>()))));
    }
    let styles = globals().filter(|&(kind, _)| kind == STYLE);
    styles.map(|(_, data)| word(data, 2).is_some_and(|format| formats.get(&format) == Some(&true))).collect()
}
