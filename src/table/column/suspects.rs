//! Numbers that look like codes for a missing value.

use super::outlying;
use super::raw::RawColumn;
use crate::table::findings::{Findings, counted, quoted};

const LIKELY: [f64; 31] = [
    -99999.0, -9999.0, -999.9, -999.0, -888.0, -777.0, -99.9, -99.0, -98.0, -88.0, -77.0, -9.0, -8.0, -7.0,
    -1.0, 9.0, 77.0, 88.0, 98.0, 99.0, 99.9, 777.0, 888.0, 998.0, 999.0, 999.9, 7777.0, 8888.0, 9999.0,
    99999.0, 999_999.0,
];

/// Warns of values that look like codes. They stay in the data until the user declares them.
pub fn point_out(raw: &RawColumn, numbers: &[f64], findings: &mut Findings) {
    let usual = usual_codes(numbers);
    let mut outlying = outlying::far_and_repeated(numbers);
    outlying.retain(|found| !usual.contains(found));
    for (suspects, reason) in [
        (usual, "That is often a code for a missing value"),
        (outlying, "That is far from its other values and may be a code for a missing one"),
    ] {
        for (code, count) in suspects {
            let (name, shown) = (&raw.named.name, code.to_string().replace('-', "−"));
            let rows = counted(count, "row");
            let text =
                format!("{} has {shown} in {rows}. {reason}, but it was read as a number.", quoted(name));
            let codes = format!("{};{code}", raw.codes.own);
            let label = format!("Treat {shown} as missing");
            findings.warn(text).about(name).fix(&label, &raw.key("missing"), codes.trim_start_matches(';'));
        }
    }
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
            range > 0.0 && (gap > range || code < 0.0 && low >= 0.0 && high > 10.0)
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
