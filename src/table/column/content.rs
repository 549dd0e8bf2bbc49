//! Tells measurements from codes, identifiers and dates, which are poor defaults for a model.

use super::first_guess::{self, names_identifier};
use super::raw::RawColumn;
use super::typed::Content;
use crate::table::cell;
use crate::table::description::Storage;
use crate::table::grid::Texts;
use crate::table::key::words;

const SAMPLE_ROWS: usize = 200;
/// The pattern of a column's whole numbers is judged on this many of them.
const PATTERN_ROWS: usize = 5_000;
/// Fewer values than this show no pattern.
const FEWEST: usize = 10;
const MOST_CODES: usize = 12;

/// Starts from the first guess, and corrects it where the name or the values say more.
pub fn of_numbers(raw: &RawColumn, numbers: &[f64]) -> Content {
    let present = || numbers.iter().copied().filter(|value| !value.is_nan());
    match first_guess::guess(raw, numbers) {
        first if raw.is_format_1 => first,
        _ if raw.kind.is_some() => Content::Measurement,
        _ if raw.named.description.storage == Some(Storage::Period) => Content::Date,
        Content::Identifier => Content::Identifier,
        Content::Date if names_a_time(&raw.named.name) => Content::Date,
        _ if present().any(|value| value.fract() != 0.0) => Content::Measurement,
        _ => of_whole_numbers(raw, &present().take(PATTERN_ROWS).collect::<Vec<_>>()),
    }
}

/// "Visit date" and "year of birth" do. "Earnings to date", "cost per year" and "year 1 cost" do not.
fn names_a_time(name: &str) -> bool {
    let mut words = words(&name.replace('/', " per "));
    words.retain(|word| !word.is_empty());
    let Some(at) = words.iter().position(|word| matches!(word.as_str(), "date" | "year" | "yr")) else {
        return true;
    };
    let is_governed = at > 0
        && matches!(
            words[at - 1].as_str(),
            "per" | "to" | "a" | "each" | "this" | "last" | "past" | "by" | "in"
        );
    let is_numbered = words[at] != "date" && words.get(at + 1).is_some_and(|next| next.parse::<u8>().is_ok());
    !is_governed && !is_numbered
}

fn of_whole_numbers(raw: &RawColumn, values: &[f64]) -> Content {
    let mut distinct = values.to_vec();
    distinct.sort_unstable_by(f64::total_cmp);
    distinct.dedup();
    if values.len() < FEWEST {
        Content::Measurement
    } else if distinct.len() == values.len() && are_record_numbers(raw, values, &distinct) {
        Content::Identifier
    } else if are_codes(&distinct, values.len()) || count_repeats(values) {
        Content::Code
    } else {
        Content::Measurement
    }
}

/// Judges whole numbers of which no two are equal. `sorted` has them in order.
fn are_record_numbers(raw: &RawColumn, values: &[f64], sorted: &[f64]) -> bool {
    let (count, low, high) = (sorted.len() as f64, sorted[0], sorted[sorted.len() - 1]);
    // Measurements this close together would have many ties.
    let expected_ties = count * count / (2.0 * (high - low + 1.0));
    let digits = |value: f64| value.max(1.0).log10().floor() + 1.0;
    let width = if digits(low) == digits(high) { digits(low) } else { 0.0 };
    let is_rounded = values.iter().all(|value| value % 10.0 == 0.0);
    let is_named = words(&raw.named.name)
        .last()
        .is_some_and(|word| matches!(word.as_str(), "no" | "nr" | "num" | "number" | "code"));
    let is_issued_in_order = raw.is_first() && values.is_sorted();
    let shares_a_prefix = high - low < 0.05 * low;
    low >= 0.0
        && (expected_ties > 10.0
            || !is_rounded && (width >= 7.0 || width >= 5.0 && (is_issued_in_order || shares_a_prefix))
            || is_named && width >= 3.0)
}

fn are_codes(distinct: &[f64], count: usize) -> bool {
    // Such as −9, 77 and 999, for answers that were not given.
    let is_set_apart = |value: f64| value < 0.0 || [77.0, 88.0, 97.0, 98.0, 99.0].contains(&(value % 100.0));
    let usual: Vec<_> = distinct.iter().copied().filter(|&value| !is_set_apart(value)).collect();
    let (Some(&low), Some(&high)) = (usual.first(), usual.last()) else { return false };
    let count_from_one = low <= 1.0 && high <= MOST_CODES as f64 && distinct.len() <= usual.len() + 3;
    let is_like_101 = low >= 100.0 && distinct.len() <= 8 && count >= 5 * distinct.len();
    distinct.len() <= 2 || count >= 3 * distinct.len() && (count_from_one || is_like_101)
}

/// Whether the numbers count up from 1 again and again, as those of a subject's visits do.
fn count_repeats(values: &[f64]) -> bool {
    let restarts = values.iter().filter(|&&value| value == 1.0).count();
    restarts > 1 && values.windows(2).all(|pair| pair[1] == 1.0 || pair[1] == pair[0] + 1.0)
}

/// What a column of text holds, judged from its first rows.
pub fn of_text(raw: &RawColumn, labels: &Texts) -> Content {
    let present = (0..labels.len()).map(|row| labels.get(row)).filter(|text| !text.is_empty());
    let mut sample: Vec<_> = present.take(SAMPLE_ROWS).collect();
    let dates = sample.iter().filter(|text| cell::is_date(text)).count();
    if raw.named.description.storage == Some(Storage::Date) || dates * 2 > sample.len() {
        return Content::Date;
    }
    let count = sample.len();
    sample.sort();
    sample.dedup();
    // An id may recur, when each subject has several rows.
    let is_varied = sample.len() * 2 > count || sample.len() > MOST_CODES;
    if names_identifier(raw) && is_varied { Content::Identifier } else { Content::Text }
}
