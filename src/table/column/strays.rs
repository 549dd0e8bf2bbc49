//! The cells of a numeric column that are neither numbers nor missing.

use std::collections::BTreeMap;

use super::raw::RawColumn;
use super::spellings::accounting_negative;
use crate::table::findings::{Bearing, Findings, listed, quoted};
use crate::table::number::{self, DecimalMark};

const BELOW: [char; 3] = ['<', '≤', '＜'];
const ABOVE: [char; 3] = ['>', '≥', '＞'];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stray {
    /// "<0.5"
    Limit,
    /// "(3.6)"
    Bracketed,
    /// "4 or more", "70*", "about 12"
    Marked,
    /// "refused", "none"
    Word,
}

impl Stray {
    fn of(text: &str) -> Self {
        match first_number(text, DecimalMark::Point) {
            None => Self::Word,
            Some(_) if text.starts_with(BELOW) || text.starts_with(ABOVE) => Self::Limit,
            Some(_) if accounting_negative(text).is_some() => Self::Bracketed,
            Some(_) => Self::Marked,
        }
    }

    /// Its option, its question, and the answers other than "missing" with their labels.
    fn asking(self) -> (&'static str, &'static str, &'static [(&'static str, &'static str)]) {
        match self {
            Self::Limit => (
                "limits",
                "What should stand for a value beyond a limit?",
                &[("half", "Half of a lower limit"), ("limit", "The limit itself")],
            ),
            Self::Bracketed => (
                "brackets",
                "What are those numbers?",
                &[("negative", "Negative, as in accounts"), ("positive", "Positive")],
            ),
            Self::Marked => {
                ("marked", "What should stand for those cells?", &[("number", "The number in them")])
            }
            Self::Word => ("words", "What do those words mean?", &[("zero", "Zero")]),
        }
    }
}

/// The whole cell as a number if it is one, whatever its unit or mark, or else its first run of digits.
fn first_number(text: &str, mark: DecimalMark) -> Option<f64> {
    let digits = || {
        let start = text.find(|letter: char| letter.is_ascii_digit())?;
        let lead = text[..start].trim_end_matches(['.', ',']).trim_end_matches(['-', '−']).len();
        let has_word_before = text[..lead].ends_with(char::is_alphabetic);
        let rest = text[start..].trim_start_matches(|letter| matches!(letter, '0'..='9' | '.' | ','));
        number::parse(
            text[if has_word_before { start } else { lead }..text.len() - rest.len()]
                .trim_end_matches(['.', ',']),
        )
    };
    let number = number::parse(text).or_else(digits)?;
    Some(Some(number.with(mark)).filter(|value| !value.is_nan()).unwrap_or(number.point.min(number.comma)))
}

fn value(text: &str, answer: &str, mark: DecimalMark) -> f64 {
    let written = first_number(text, mark).unwrap_or(f64::NAN);
    match answer {
        "missing" => f64::NAN,
        "zero" => 0.0,
        "half" if text.starts_with(BELOW) => written / 2.0,
        "negative" => -written.abs(),
        _ => written,
    }
}

/// Gives the cells at these `rows` the values that the user has chosen, and asks about the rest, which stay missing.
pub fn settle(
    raw: &RawColumn,
    rows: &[usize],
    mark: DecimalMark,
    numbers: &mut [f64],
    findings: &mut Findings,
) {
    let mut kinds = BTreeMap::<Stray, Vec<usize>>::new();
    rows.iter().for_each(|&row| kinds.entry(Stray::of(raw.cell(row))).or_default().push(row));
    let name = &raw.named.name;
    for (stray, rows) in kinds {
        let (setting, question, answers) = stray.asking();
        if let Some(answer) = raw.option(setting) {
            rows.iter().for_each(|&row| numbers[row] = value(raw.cell(row), answer, mark));
            continue;
        }
        let found =
            format!("{} holds numbers, but {} in {}", quoted(name), examples(raw, &rows), raw.places(&rows));
        if stray == Stray::Word && !could_be_zero(numbers) {
            let note = findings.note(format!("{found}. Those were taken as missing."));
            note.about(name).fix("Read the column as text", &raw.key("kind"), "text");
            continue;
        }
        let doubt = findings.ask(found + ".", question).about(name, Bearing::Numbers).at(rows);
        for (value, label) in answers {
            doubt.answer(label, &raw.key(setting), value);
        }
        doubt.answer_as_read("A missing value", &raw.key(setting), "missing");
    }
}

/// The first few different cells at these `rows`.
pub fn examples(raw: &RawColumn, rows: &[usize]) -> String {
    const LOOKED_AT: usize = 200;
    let mut cells: Vec<&str> = Vec::new();
    for text in rows.iter().take(LOOKED_AT).map(|&row| raw.cell(row)) {
        if !cells.contains(&text) {
            cells.push(text);
        }
    }
    listed(cells.into_iter().map(quoted))
}

/// A word among doses may be "none". Among heights it can only be a value that is not known.
fn could_be_zero(numbers: &[f64]) -> bool {
    let [least, most] = [f64::min, f64::max].map(|pick| numbers.iter().copied().fold(f64::NAN, pick));
    least <= (most - least) / 4.0 && most >= 0.0 || least == 1.0
}
