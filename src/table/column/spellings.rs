//! Ways of writing a number that only the rest of the column can confirm.

use crate::table::grid::Stored;
use crate::table::number::{self, Number, shifted};

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Spellings {
    /// TRUE is 1 and FALSE is 0.
    pub truths: bool,
    /// (3.6) and 3.6- are −3.6, as in accounts.
    pub brackets: bool,
    /// A cell that stores 0.25 and shows 25% is 25.
    pub percents_as_shown: bool,
    /// The text 25% is 0.25.
    pub percents_as_fractions: bool,
    /// Stata's .a to .z, and the same in SAS, are missing.
    pub lettered_missing: bool,
}

impl Spellings {
    pub fn parse(self, text: &str, stored: Stored) -> Option<Number<'_>> {
        let exactly = |value: f64| Number { point: value, comma: value, unit: "" };
        match (number::parse(text), stored) {
            (Some(number), Stored::Percent) if self.percents_as_shown => {
                Some(exactly(shifted(number.point, 2)))
            }
            (Some(number), Stored::Number | Stored::Percent) => {
                Some(Number { comma: number.point, ..number })
            }
            (Some(number), _) if self.percents_as_fractions && number.unit == "%" => {
                Some(Number { point: shifted(number.point, -2), comma: shifted(number.comma, -2), unit: "" })
            }
            (Some(number), _) => Some(number),
            (None, _) => {
                let truth = if self.truths { truth(text) } else { None };
                let negative = || if self.brackets { accounting_negative(text) } else { None };
                truth.map(|truth| exactly(f64::from(u8::from(truth)))).or_else(negative)
            }
        }
    }
}

/// TRUE or FALSE, in any case.
pub fn truth(text: &str) -> Option<bool> {
    let is_true = text.eq_ignore_ascii_case("true");
    (is_true || text.eq_ignore_ascii_case("false")).then_some(is_true)
}

/// The value of "(3.6)", "($3.60)", "$(3.60)" or "3.6-".
pub fn accounting_negative(text: &str) -> Option<Number<'_>> {
    let (sign, inside) = match text.strip_suffix(')') {
        Some(opened) => opened.split_once('(')?,
        None => ("", text.strip_suffix('-')?),
    };
    let (sign, size) = (sign.trim(), number::parse(inside.trim())?);
    let unit = if sign.is_empty() { size.unit } else { sign };
    let is_size = size.point.min(size.comma) >= 0.0 && (unit.is_empty() || number::is_sign(unit));
    is_size.then_some(Number { point: -size.point, comma: -size.comma, unit })
}

/// Whether it is one of SAS's and Stata's `.a` to `.z`, or `._`.
pub fn is_lettered_missing(text: &str) -> bool {
    matches!(text.as_bytes(), [b'.', b'a'..=b'z' | b'A'..=b'Z' | b'_'])
}
