//! Decides which of the doubtful spellings a column uses, and says so.

use super::evidence::Evidence;
use super::raw::RawColumn;
use super::spellings::{Spellings, accounting_negative, is_lettered_missing, truth};
use super::units::{is_hundredfold, usual_size};
use crate::table::findings::{Bearing, Findings, counted, quoted};
use crate::table::grid::Stored;

/// `raw` and `evidence` have read the column without any of the spellings.
pub fn spellings(raw: &RawColumn, evidence: &Evidence, findings: &mut Findings) -> Spellings {
    let has_words = evidence.present > evidence.numbers;
    let is_text = matches!(raw.kind, Some("text" | "exact"));
    let percents =
        raw.option("percents").or_else(|| doubt_percents(raw, evidence, findings).then_some("shown"));
    Spellings {
        lettered_missing: (has_words || is_text) && raw.cells().any(is_lettered_missing),
        truths: has_words && uses_truths(raw, evidence),
        brackets: has_words && uses_brackets(raw, findings),
        percents_as_shown: percents == Some("shown"),
        percents_as_fractions: percents == Some("stored"),
    }
}

fn numbers<'a>(raw: &'a RawColumn) -> impl Iterator<Item = Option<f64>> + 'a {
    raw.parsed().map(|(_, number)| number.map(|number| number.point.min(number.comma)))
}

/// In a text file, TRUE and FALSE alone are labels like any others.
fn uses_truths(raw: &RawColumn, evidence: &Evidence) -> bool {
    let is_expected = evidence.numbers > 0 || raw.kind.is_some() || raw.grid.delimiter.is_none();
    is_expected
        && raw.cells().any(|text| truth(text).is_some())
        && numbers(raw).flatten().all(|value| value == 0.0 || value == 1.0)
}

/// Brackets also mark estimates. They mean a minus if nothing else does, and the values then lie about zero.
fn uses_brackets(raw: &RawColumn, findings: &mut Findings) -> bool {
    let negatives: Vec<_> = raw.cells().filter_map(|text| Some((text, accounting_negative(text)?))).collect();
    let Some(&(example, _)) = negatives.first() else { return false };
    if let Some(chosen) = raw.option("brackets") {
        return chosen == "negative";
    }
    let (least, most) = extremes(numbers(raw).flatten());
    let (lowest, highest) = extremes(negatives.iter().map(|(_, number)| number.point.max(number.comma)));
    if least > most {
        return false;
    }
    let is_likely = least >= 0.0 && least - highest < (most - least).max(highest - lowest);
    if is_likely {
        let (name, cells) = (&raw.named.name, counted(negatives.len(), "cell"));
        let text = format!(
            "{} has {cells} written like {}, which were read as negative numbers.",
            quoted(name),
            quoted(example)
        );
        findings.note(text).about(name).fix("Take them as missing", &raw.key("brackets"), "missing");
    }
    is_likely
}

fn extremes(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| (low.min(value), high.max(value)))
}

/// Asks if plain numbers stand beside percentages on another scale: 25 beside a workbook's 25%, which stores 0.25,
/// or 0.25 beside the text 25%.
fn doubt_percents(raw: &RawColumn, evidence: &Evidence, findings: &mut Findings) -> bool {
    let is_written = evidence.units.iter().any(|&(unit, _)| unit == "%");
    if !evidence.is_numeric(raw) || !is_written && !raw.has_percent_format() {
        return false;
    }
    let (mut percents, mut plain) = (Vec::new(), Vec::new());
    for ((_, number), stored) in raw.parsed().zip(raw.stored()) {
        let Some(number) = number else { continue };
        let is_percent = if is_written { number.unit == "%" } else { stored == Stored::Percent };
        if is_percent { &mut percents } else { &mut plain }.push(number.point.min(number.comma));
    }
    let (Some(percent), Some(usual)) = (usual_size(&percents), usual_size(&plain)) else { return false };
    if !is_hundredfold(if is_written { percent / usual } else { usual / percent }) {
        return false;
    }
    let (name, key) = (&raw.named.name, raw.key("percents"));
    let evidence = format!(
        "{} mixes percentages with {} such as {usual}.",
        quoted(name),
        counted(plain.len(), "plain number")
    );
    findings
        .ask(evidence, "Which plain number is 25%?")
        .about(name, Bearing::Numbers)
        .answer_as_read("25", &key, "shown")
        .answer("0.25", &key, "stored");
    true
}
