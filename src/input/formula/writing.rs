//! Names and labels in forms that a formula reads back, and a formula in words for a reader.

use super::parsed::Formula;
use super::scanner::is_word_letter;
use super::source::FormulaSource;

pub fn quoted_label(label: &str) -> String {
    format!("\"{}\"", label.replace('"', "\"\""))
}

/// Any column's name, in a form that can mean nothing else.
pub fn backticked(name: &str) -> String {
    format!("`{}`", name.replace('`', "``"))
}

/// A column's name, in backticks unless it is one plain word.
pub fn written_name(name: &str) -> String {
    let is_word = name.starts_with(char::is_alphabetic) && name.chars().all(is_word_letter);
    if is_word && !name.eq_ignore_ascii_case("not") { name.into() } else { backticked(name) }
}

/// `text` for a reader, with each column as `word` calls it. Text that cannot be read stays as it is.
pub fn reworded(text: &str, source: &dyn FormulaSource, word: impl Fn(usize) -> String) -> String {
    let Ok(formula) = Formula::parse(text, source) else { return text.into() };
    let mut text = text.to_owned();
    for mention in formula.mentions().into_iter().rev() {
        let word = word(mention.column);
        if word != source.names()[mention.column] {
            text.replace_range(mention.span.clone(), &word);
        }
    }
    text
}
