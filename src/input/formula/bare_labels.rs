//! Where a label without quotes ends, as in `education = High school or less, age > 40`.

use super::column_names::{columns_called, longest_name};
use super::operation::{Mention, function_called};
use super::scanner::{FormulaScanner, QUOTES};
use super::source::{FormulaSource, Holding};
use crate::settings::parse_number;

/// A label may hold this many of the words and signs that could also end it.
const MOST_FALSE_ENDS: usize = 8;

/// What could be the label at the start of `text`, the shortest first. There is at least one.
fn candidates(text: &str) -> Vec<&str> {
    let (mut found, mut open_brackets) = (Vec::new(), 0);
    for (at, letter) in text.char_indices() {
        let rest = &text[at..];
        let is_sure_end = [",", ";", " and ", " AND ", " & "].iter().any(|mark| rest.starts_with(mark));
        let could_end = match letter {
            '&' => true,
            ')' => open_brackets <= 0,
            _ if letter.is_whitespace() => {
                let next = FormulaScanner::new(rest).word();
                next.eq_ignore_ascii_case("or") || next.eq_ignore_ascii_case("and")
            }
            _ => false,
        };
        open_brackets += i32::from(letter == '(') - i32::from(letter == ')');
        if is_sure_end || could_end {
            found.push(text[..at].trim_end());
            found.dedup();
        }
        if is_sure_end || found.len() > MOST_FALSE_ENDS {
            return found;
        }
    }
    found.push(text.trim_end());
    found
}

/// The label that is next, after a column and = or ≠. The longest one that the column has comes first, even if
/// another column has that name. Failing that, it is whatever could be nothing else.
pub fn bare_label<'a>(
    scanner: &FormulaScanner<'a>,
    of: &Mention,
    source: &dyn FormulaSource,
) -> Option<&'a str> {
    let (rest, word, holding) = (scanner.rest(), scanner.word(), source.holding(of.column));
    if rest.starts_with('"') {
        return None;
    }
    let candidates = candidates(rest);
    let shortest = candidates[0];
    let name_length = longest_name(rest, source.names());
    let is_value = name_length >= shortest.len()
        || !columns_called(shortest, source.names()).is_empty()
        || scanner.is_at_call() && function_called(word).is_some()
        || rest.starts_with(['(', '`'])
        || QUOTES.iter().any(|&(open, _)| rest.starts_with(open));
    let is_nothing_else = match holding {
        Holding::Numbers => false,
        Holding::Codes => parse_number(shortest).is_some() || !is_value && word == shortest,
        Holding::Labels | Holding::Dates => !is_value,
    };
    let is_known = |label: &str| {
        !label.is_empty()
            && (holding != Holding::Numbers || parse_number(label).is_none())
            && source.labels(of.column).is_ok_and(|labels| labels.find(label, of.original).is_some())
    };
    // Most labels are settled without a pass over the rows.
    candidates.into_iter().rfind(|&label| is_nothing_else && label == shortest || is_known(label))
}
