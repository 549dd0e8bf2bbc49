//! Numbers that look like codes for a missing value.

use super::outlying;
use super::raw::RawColumn;
use crate::table::findings::{Bearing, Findings, listed, quoted};

const LIKELY: [f64; 31] = [
    -99999.0, -9999.0, -999.9, -999.0, -888.0, -777.0, -99.9, -99.0, -98.0, -88.0, -77.0, -9.0, -8.0, -7.0,
    -1.0, 9.0, 77.0, 88.0, 98.0, 99.0, 99.9, 777.0, 888.0, 998.0, 999.0, 999.9, 7777.0, 8888.0, 9999.0,
    99999.0, 999_999.0,
];

/// Asks about the values that stand apart as codes do, and those that have a label where others have none.
pub fn ask(raw: &RawColumn, numbers: &[f64], findings: &mut Findings) {
    let apart = usual_codes(numbers).into_iter().chain(outlying::far_and_repeated(numbers));
    let mut codes: Vec<f64> = apart.map(|(code, _)| code).chain(labelled_codes(raw, numbers)).collect();
    codes.retain(|&code| !raw.real.has_value(code));
    codes.sort_by(f64::total_cmp);
    codes.dedup();
    if codes.is_empty() {
        return;
    }
    let others = || numbers.iter().copied().filter(|value| !codes.contains(value));
    let [least, most] = [f64::min, f64::max].map(|pick| others().fold(f64::NAN, pick));
    // A 0 at one end may be real when the 999 at the other is not.
    for alike in
        codes.chunk_by(|low, high| (*low < least) == (*high < least) && (*low > most) == (*high > most))
    {
        let rows: Vec<usize> = (0..numbers.len()).filter(|&row| alike.contains(&numbers[row])).collect();
        let (name, shown) = (&raw.named.name, listed(alike.iter().map(|&code| with_label(raw, code))));
        let mut evidence = format!("{} has {shown} in {}.", quoted(name), raw.places(&rows));
        if least < most {
            evidence += &format!(" Its other values run from {} to {}.", signed(least), signed(most));
        }
        let list = Vec::from_iter(alike.iter().map(f64::to_string)).join(";");
        findings
            .ask(evidence, "Is that a code for a missing value?")
            .about(name, Bearing::Numbers)
            .at(rows)
            .answer("Yes, it is missing", &raw.key("missing"), &list)
            .answer_as_read("No, it is a real value", &raw.key("real"), &list);
    }
}

fn signed(value: f64) -> String {
    let rounded: f64 = format!("{value:.6e}").parse().unwrap_or(value);
    rounded.to_string().replace('-', "−")
}

fn with_label(raw: &RawColumn, code: f64) -> String {
    let labels = &raw.named.description.value_labels;
    match labels.iter().find(|(own, label)| own.parse() == Ok(code) && !label.is_empty()) {
        Some((_, label)) => format!("{} ({})", signed(code), quoted(label)),
        None => signed(code),
    }
}

/// Labels on just the two ends of a run of whole numbers are a scale's anchors.
fn labelled_codes(raw: &RawColumn, numbers: &[f64]) -> Vec<f64> {
    let labelled = raw.named.description.value_labels.iter().filter_map(|(code, _)| code.parse().ok());
    let mut codes: Vec<f64> = labelled.filter(|code| numbers.contains(code)).collect();
    codes.sort_by(f64::total_cmp);
    let are_anchors = match codes[..] {
        [low @ (0.0 | 1.0), .., high] if codes.len() <= 3 && !LIKELY.contains(&high) => {
            numbers.iter().all(|&value| value.is_nan() || (low..=high).contains(&value))
                && numbers.contains(&(high - 1.0))
        }
        _ => false,
    };
    // Whoever reads a labelled column as numbers has said that its codes are amounts.
    if are_anchors || raw.kind.is_some() { Vec::new() } else { codes }
}

/// The well-known codes that stand apart from the other numbers, each with its count.
fn usual_codes(numbers: &[f64]) -> Vec<(f64, usize)> {
    let mut counts = [0_usize; LIKELY.len()];
    let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
    for &value in numbers {
        let could_be = value == f64::from(value as i32) || matches!(value.abs(), 99.9 | 999.9);
        match could_be.then(|| LIKELY.binary_search_by(|code| code.total_cmp(&value))) {
            Some(Ok(index)) => counts[index] += 1,
            _ => (low, high) = (low.min(value), high.max(value)),
        }
    }
    let is_suspect = |code: f64, count: usize| {
        let (gap, range) = ((low - code).max(code - high), high - low);
        if code.abs() < 10.0 {
            // Small codes are also ordinary values, and −1 is half of a common coding.
            range > 0.0 && (gap > range && numbers.len() >= 10 || code < 0.0 && low >= 0.0 && high > 10.0)
        } else {
            // Readings of 98 and 99 just above the rest are usual for oxygen saturation.
            let least_gap = (range * if count > 2 { 0.15 } else { 0.5 }).max(5.0);
            let is_heaped = code.abs() >= 999.0 && count >= 5 && count * 100 >= numbers.len();
            code < 0.0 && low >= 0.0 || gap > least_gap || is_heaped
        }
    };
    let found = LIKELY.into_iter().zip(counts).filter(|&(_, count)| count > 0 && low <= high);
    found.filter(|&(code, count)| is_suspect(code, count)).collect()
}
