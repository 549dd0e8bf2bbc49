//! The unit of a column of numbers.

use super::evidence::Evidence;
use super::raw::RawColumn;
use crate::table::findings::{Bearing, Findings, listed, quoted};
use crate::table::number;

/// The unit that the cells or a row of units give, unless the user has converted the column or vouched for it.
/// Cells with different signs are refused.
pub fn of(raw: &RawColumn, evidence: &Evidence, findings: &mut Findings) -> Option<String> {
    if raw.option("units").is_some() {
        return None;
    }
    let name = &raw.named.name;
    let signs: Vec<&str> =
        evidence.units.iter().map(|&(unit, _)| unit).filter(|unit| number::is_sign(unit)).collect();
    let word = evidence.usual_word();
    if word.is_none() && signs.len() > 1 {
        let signs = listed(signs.iter().map(|sign| quoted(sign)));
        let cause = format!("{} mixes the units {signs}. Convert its values to one of them.", quoted(name));
        let doubt = findings.refuse(cause).about(name, Bearing::Numbers);
        doubt.answer_as_read("They are the same unit", &raw.key("units"), "same");
    }
    let is_shown_percent = raw.spellings.percents_as_shown && raw.has_percent_format();
    let unit =
        word.or(signs.first().copied()).or(is_shown_percent.then_some("%")).or(raw.named.unit.as_deref());
    unit.filter(|_| raw.option("factor").is_none()).map(str::to_owned)
}

/// The median size of the numbers that are neither zero nor missing.
pub fn usual_size(numbers: &[f64]) -> Option<f64> {
    let mut sizes: Vec<f64> = numbers.iter().map(|value| value.abs()).filter(|&size| size > 0.0).collect();
    let middle = sizes.len() / 2;
    (!sizes.is_empty()).then(|| *sizes.select_nth_unstable_by(middle, f64::total_cmp).1)
}

/// Whether a ratio of sizes is nearer to a hundred than to one. A lone 999 among percents is a code, and not a scale.
pub fn is_hundredfold(ratio: f64) -> bool {
    (10.0..1000.0).contains(&ratio)
}
