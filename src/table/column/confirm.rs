//! Decides which of the doubtful spellings a column uses, and says so.

use super::evidence::Evidence;
use super::raw::RawColumn;
use super::spellings::{Spellings, accounting_negative, is_lettered_missing, truth};
use crate::table::findings::{Findings, counted, quoted};
use crate::table::grid::Stored;

/// `raw` and `evidence` have read the column without any of the spellings. The options are this column's.
pub fn spellings(
    raw: &RawColumn,
    evidence: &Evidence,
    brackets: Option<&str>,
    percents: Option<&str>,
    findings: &mut Findings,
) -> Spellings {
    let has_words = evidence.present > evidence.numbers;
    let is_text = matches!(raw.kind, Some("text" | "exact"));
    Spellings {
        lettered_missing: (has_words || is_text) && raw.cells().any(is_lettered_missing),
        truths: has_words && uses_truths(raw, evidence),
        brackets: has_words && uses_brackets(raw, brackets, findings),
        percents_as_shown: !is_text && mixes_percents(raw, percents, findings),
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
fn uses_brackets(raw: &RawColumn, chosen: Option<&str>, findings: &mut Findings) -> bool {
    let negatives: Vec<_> = raw.cells().filter_map(|text| Some((text, accounting_negative(text)?))).collect();
    let Some(&(example, _)) = negatives.first() else { return false };
    let key = raw.key("brackets");
    if let Some(chosen) = chosen {
        return chosen == "negative";
    }
    let (least, most) = extremes(numbers(raw).flatten());
    let (lowest, highest) = extremes(negatives.iter().map(|(_, number)| number.point.max(number.comma)));
    if least > most {
        return false;
    }
    let is_likely = least >= 0.0 && least - highest < (most - least).max(highest - lowest);
    let (name, cells) = (&raw.named.name, counted(negatives.len(), "cell"));
    let found = format!("{} has {cells} written like {}", quoted(name), quoted(example));
    if is_likely {
        let note = findings.warn(format!("{found}, which were read as negative numbers."));
        note.about(name).fix("Take them as missing", &key, "missing");
    } else {
        let note = findings.note(format!("{found}, which in accounts would be negative."));
        note.about(name).fix("Read them as negative", &key, "negative");
    }
    is_likely
}

fn extremes(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| (low.min(value), high.max(value)))
}

/// Whether plain cells such as 25 stand beside cells that store 0.25 and show 25%.
fn mixes_percents(raw: &RawColumn, chosen: Option<&str>, findings: &mut Findings) -> bool {
    if raw.grid.delimiter.is_some() || !raw.stored().any(|stored| stored == Stored::Percent) {
        return false;
    }
    let key = raw.key("percents");
    if let Some(chosen) = chosen {
        return chosen == "shown";
    }
    let (mut formatted, mut plain) = (Vec::new(), Vec::new());
    for (value, stored) in numbers(raw).zip(raw.stored()) {
        let sizes = if stored == Stored::Percent { &mut formatted } else { &mut plain };
        sizes.extend(value.map(f64::abs).filter(|&size| size > 0.0));
    }
    formatted.sort_unstable_by(f64::total_cmp);
    plain.sort_unstable_by(f64::total_cmp);
    let Some((usual_formatted, usual_plain)) =
        formatted.get(formatted.len() / 2).zip(plain.get(plain.len() / 2))
    else {
        return false;
    };
    // Ten times is halfway to a hundred times. A lone 999 among percents is a code, and not another scale.
    let is_mixed = (10.0..1000.0).contains(&(usual_plain / usual_formatted));
    if is_mixed {
        let name = &raw.named.name;
        let text = format!(
            "{} mixes cells formatted as percentages with {} such as {usual_plain}. \
             All were read as shown, so 25% is 25. Check that they are on one scale.",
            quoted(name),
            counted(plain.len(), "plain number"),
        );
        findings.warn(text).about(name).fix("Read 25% as 0.25", &key, "stored");
    }
    is_mixed
}
