//! What a cell looks like on its own.

use super::number;

/// What a cell seems to hold, before its column's kind is known.
#[derive(Clone, Copy, PartialEq)]
pub enum CellLook {
    Missing,
    /// A number, a bound such as "<5", or a date.
    Value,
    Text,
}

/// Whether a cell looks like a value, text or a mark for missing, before its column is known.
pub fn look(text: &str) -> CellLook {
    let number = number::parse(text.trim_start_matches(['<', '>', '≤', '≥', '=', ' ']));
    // 6MWT and 5HT are names, not numbers with units.
    let is_acronym = |unit: &str| unit.len() > 1 && unit.bytes().all(|byte| byte.is_ascii_uppercase());
    if is_missing(text) {
        CellLook::Missing
    } else if number.is_some_and(|number| text.contains(' ') || !is_acronym(number.unit)) || is_date(text) {
        CellLook::Value
    } else {
        CellLook::Text
    }
}

/// Whether a cell is empty, or a common mark for no value.
pub fn is_missing(text: &str) -> bool {
    const ANY_CASE: [&str; 6] = ["n/a", "n.a.", "null", "<na>", "#na", "\\n"];
    match text {
        // Not in any case: Na is sodium, and Nan is a name.
        "" | "NA" | "na" | "NaN" | "nan" | "NAN" | "." | ".." | "…" | "?" | "--" | "---" => true,
        _ => is_dash(text) || is_error(text) || ANY_CASE.iter().any(|mark| mark.eq_ignore_ascii_case(text)),
    }
}

pub fn is_dash(text: &str) -> bool {
    matches!(text, "-" | "–" | "—" | "−")
}

/// A spreadsheet's error, in any language: #DIV/0!, #NAME?, #N/A, #WERT!, Err:502.
pub fn is_error(text: &str) -> bool {
    let Some(name) = text.strip_prefix('#') else { return text.starts_with("Err:5") };
    matches!(name, "N/A" | "NV" | "N/D" | "N/B")
        || name.ends_with(['!', '?']) && !name.contains(char::is_lowercase)
}

/// Whether a cell is a date or a time, in any order of day and month.
pub fn is_date(text: &str) -> bool {
    const MONTHS: [&str; 12] = [
        "january",
        "february",
        "march",
        "april",
        "may",
        "june",
        "july",
        "august",
        "september",
        "october",
        "november",
        "december",
    ];
    if text.len() > 40 || !text.contains(|c: char| c.is_ascii_digit()) {
        return false;
    }
    let day = text.split([' ', 'T']).next().unwrap_or(text);
    let lengths = |separator| {
        let length = |part: &str| if part.bytes().all(|b| b.is_ascii_digit()) { part.len() } else { 0 };
        let mut parts = day.split(separator).map(length);
        [parts.next(), parts.next(), parts.next(), parts.next()].map(|length| length.unwrap_or(usize::MAX))
    };
    const END: usize = usize::MAX;
    let is_month = |word: &str| {
        word.len() >= 3
            && MONTHS
                .iter()
                .any(|month| month.get(..word.len()).is_some_and(|m| m.eq_ignore_ascii_case(word)))
    };
    let mut words = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    ['-', '/', '.']
        .into_iter()
        .any(|s| matches!(lengths(s), [4, 1 | 2, 1 | 2, END] | [1 | 2, 1 | 2, 2 | 4, END]))
        || matches!(lengths('-'), [4, 2, END, END])
        || matches!(lengths(':'), [1 | 2, 2, _, _])
        || words.next().is_some_and(is_month) && words.next().is_none()
}
