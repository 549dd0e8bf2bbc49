//! Recognising the names of columns in a formula.

use super::scanner::is_word_letter;
use crate::table::match_key;

/// The length in bytes of `name` at the start of `text`, despite case, unless it ends inside a word.
fn length_at_start(text: &str, name: &str) -> Option<usize> {
    let mut letters = text.chars();
    for wanted in name.chars() {
        if !letters.next()?.to_lowercase().eq(wanted.to_lowercase()) {
            return None;
        }
    }
    let rest = letters.as_str();
    let splits_a_word = name.ends_with(is_word_letter) && rest.starts_with(is_word_letter);
    (!splits_a_word).then_some(text.len() - rest.len())
}

fn looks_like_a_number(name: &str) -> bool {
    name.contains(|letter: char| letter.is_ascii_digit()) && name.replace('−', "-").parse::<f64>().is_ok()
}

/// The length in bytes of the longest name that starts `text`, or zero. A name such as 2019 needs backticks.
pub fn longest_name(text: &str, columns: &[String]) -> usize {
    let mut longest = 0;
    for name in columns {
        if let Some(length) = length_at_start(text, name).filter(|_| !looks_like_a_number(name)) {
            longest = longest.max(length);
        }
    }
    longest
}

/// The columns that `written` could mean: those spelt exactly so, or else those that differ only by case, or
/// else those that differ by spaces, dots and underscores too.
pub fn columns_called(written: &str, columns: &[String]) -> Vec<usize> {
    let key = match_key(written);
    let likenesses: [&dyn Fn(&str) -> bool; 3] =
        [&|name| name == written, &|name| length_at_start(written, name) == Some(written.len()), &|name| {
            !key.is_empty() && match_key(name) == key
        }];
    for is_alike in likenesses {
        let alike: Vec<usize> = (0..columns.len()).filter(|&column| is_alike(&columns[column])).collect();
        if !alike.is_empty() {
            return alike;
        }
    }
    Vec::new()
}
