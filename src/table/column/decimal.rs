//! Decides whether 1,234 is about one or about a thousand.

use super::evidence::Evidence;
use super::raw::RawColumn;
use crate::table::delimiter::Delimiter;
use crate::table::findings::{Bearing, Findings, quoted};
use crate::table::grid::Grid;
use crate::table::number::{self, DecimalMark};
use crate::table::options::{DECIMALS, GUESSED, ReadOptions};

/// Trimmed decimals would end short of three places in one value of ten, so this many in a row are thousands.
const CONVINCING: usize = 40;
/// Fewer unambiguous numbers than this could be typing slips.
const WITNESSES: usize = 3;

/// What the file as a whole says about its decimal mark.
pub struct DecimalConvention {
    chosen: Option<DecimalMark>,
    /// The one mark that the file's unambiguous numbers use.
    shown: Option<DecimalMark>,
    /// How many such numbers there are.
    witnesses: usize,
    delimiter: Option<Delimiter>,
}

impl DecimalConvention {
    /// Finds the file's decimal mark from the options, or else from all its columns.
    pub fn of<'a>(
        columns: impl Iterator<Item = &'a Evidence<'a>>,
        grid: &Grid,
        options: &ReadOptions,
    ) -> Self {
        let columns: Vec<_> = columns.collect();
        let witnesses = columns.iter().map(|evidence| evidence.only_point + evidence.only_comma).sum();
        let marks: Vec<_> = columns.into_iter().filter_map(own_mark).collect();
        let shown = marks.first().copied().filter(|first| marks.iter().all(|mark| mark == first));
        Self { chosen: options.get("decimal").and_then(named), shown, witnesses, delimiter: grid.delimiter }
    }

    /// The decimal mark to read one column with. Asks where the cells allow either.
    pub fn mark_for(&self, evidence: &Evidence, raw: &RawColumn, findings: &mut Findings) -> DecimalMark {
        let chosen = raw.option("decimal").and_then(named).or(self.chosen);
        let guessed = chosen.unwrap_or_else(|| self.guess(evidence, raw, findings));
        chosen.or(raw.option(GUESSED).and_then(named)).unwrap_or(guessed)
    }

    fn guess(&self, evidence: &Evidence, raw: &RawColumn, findings: &mut Findings) -> DecimalMark {
        let own = own_mark(evidence);
        if evidence.ambiguous == 0 {
            return own.unwrap_or(DecimalMark::Point);
        }
        let example = evidence.first_ambiguous;
        let has_comma = example.contains([',', '，']);
        let by_semicolon = has_comma && self.delimiter == Some(Delimiter::Semicolon);
        let mark =
            own.or(self.shown).unwrap_or(if by_semicolon { DecimalMark::Comma } else { DecimalMark::Point });
        let as_thousands = has_comma == (mark == DecimalMark::Point);
        let settled = if own.is_some() {
            // One mistyped 12,5 must not turn a column of 1.234 into thousands.
            let agreeing = if mark == DecimalMark::Point { evidence.only_point } else { evidence.only_comma };
            let contrary = evidence.only_point + evidence.only_comma - agreeing;
            !as_thousands || contrary == 0 && (agreeing >= WITNESSES || agreeing >= evidence.ambiguous)
        } else if self.shown.is_some() {
            // A thousands point is rare enough to doubt where commas also separate the cells.
            !as_thousands
                || self.witnesses >= WITNESSES && (has_comma || self.delimiter != Some(Delimiter::Comma))
        } else if has_comma {
            as_thousands && evidence.ambiguous >= CONVINCING && evidence.numbers > evidence.ambiguous
        } else {
            matches!(self.delimiter, Some(Delimiter::Comma | Delimiter::Spaces))
        };
        let other = if mark == DecimalMark::Point { DecimalMark::Comma } else { DecimalMark::Point };
        let value = |mark| number::parse(example).map_or(f64::NAN, |number| number.with(mark));
        let (column, key) = (&raw.named.name, raw.key("decimal"));
        if !settled {
            let [fraction, thousands] = if as_thousands { [other, mark] } else { [mark, other] };
            let evidence = format!(
                "{} has numbers like {}, which could be {} or {}.",
                quoted(column),
                quoted(example),
                value(fraction),
                value(thousands)
            );
            findings
                .ask(evidence, "What does the mark in them separate?")
                .about(column, Bearing::Numbers)
                .answer("Decimals", &key, name(fraction))
                .answer("Thousands", &key, name(thousands))
                .silenced_by(&key, name(mark));
        } else if as_thousands {
            let text = format!("In {}, {} was read as {}.", quoted(column), quoted(example), value(mark));
            findings.note(text).about(column).fix(&format!("Read it as {}", value(other)), &key, name(other));
        }
        mark
    }

    /// `marks` has the mark of each column in which it matters.
    pub fn report(&self, marks: &[DecimalMark], findings: &mut Findings) {
        let commas = marks.iter().filter(|&&mark| mark == DecimalMark::Comma).count();
        let usual = if commas * 2 > marks.len() { DecimalMark::Comma } else { DecimalMark::Point };
        findings.choice("decimal", "Decimal mark", name(self.chosen.unwrap_or(usual)), DECIMALS);
        if commas > 0 && self.chosen.is_none() {
            let extent = if commas < marks.len() { " in some columns, and points in others" } else { "" };
            findings.note(format!("Commas were read as decimal marks{extent}."));
        }
    }
}

fn own_mark(evidence: &Evidence) -> Option<DecimalMark> {
    let commoner =
        if evidence.only_comma > evidence.only_point { DecimalMark::Comma } else { DecimalMark::Point };
    (evidence.only_point + evidence.only_comma > 0).then_some(commoner)
}

fn named(value: &str) -> Option<DecimalMark> {
    [DecimalMark::Point, DecimalMark::Comma].into_iter().find(|&mark| name(mark) == value)
}

/// A mark's value in the options.
pub fn name(mark: DecimalMark) -> &'static str {
    DECIMALS[mark as usize].0
}
