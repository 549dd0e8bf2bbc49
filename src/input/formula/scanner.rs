//! A place in a formula's text, and the words, numbers and symbols that start there.

use super::dates::{ISO_LENGTH, iso_day};
use super::wording::mistake;

/// Word processors and phones curl the quotes that are typed.
pub const QUOTES: [(char, char); 4] = [('"', '"'), ('“', '”'), ('\'', '\''), ('‘', '’')];

/// Whether `letter` continues a name. Unicode counts ² as a digit, but here it is an operator.
pub fn is_word_letter(letter: char) -> bool {
    (letter.is_alphanumeric() && letter != '²') || letter == '_' || letter == '.'
}

/// Reads from left to right, and always rests on something other than a space.
#[derive(Clone, Copy)]
pub struct FormulaScanner<'a> {
    pub text: &'a str,
    /// The byte at which the next thing starts.
    pub at: usize,
    /// The byte at which the last thing ended.
    pub last_end: usize,
}

impl<'a> FormulaScanner<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut scanner = Self { text, at: 0, last_end: 0 };
        scanner.advance(0);
        scanner
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Moves past `bytes`, and any spaces after them.
    pub fn advance(&mut self, bytes: usize) {
        self.last_end = self.at + bytes;
        self.at = self.text.len() - self.text[self.last_end..].trim_start().len();
    }

    /// Moves past `symbol` if it is next.
    pub fn take(&mut self, symbol: &str) -> bool {
        let is_next = self.rest().starts_with(symbol);
        if is_next {
            self.advance(symbol.len());
        }
        is_next
    }

    /// Moves past the first of the symbols that is next, and returns its meaning.
    pub fn take_any<T: Copy>(&mut self, symbols: &[(&str, T)]) -> Option<T> {
        symbols.iter().find(|(symbol, _)| self.take(symbol)).map(|&(_, meaning)| meaning)
    }

    /// Moves past `word`, in any case, if it is next and whole.
    pub fn take_word(&mut self, word: &str) -> bool {
        let is_next = self.word().eq_ignore_ascii_case(word);
        if is_next {
            self.advance(word.len());
        }
        is_next
    }

    /// The word that is next. Empty if there is none.
    pub fn word(&self) -> &'a str {
        let rest = self.rest();
        &rest[..rest.find(|letter| !is_word_letter(letter)).unwrap_or(rest.len())]
    }

    /// Whether a word is next, and then a bracket.
    pub fn is_at_call(&self) -> bool {
        let word = self.word();
        !word.is_empty() && self.rest()[word.len()..].trim_start().starts_with('(')
    }

    /// The date that is next, as a count of days.
    pub fn date(&self) -> Option<f64> {
        let (date, after) = self.rest().split_at_checked(ISO_LENGTH)?;
        iso_day(date).filter(|_| !after.starts_with(is_word_letter))
    }

    /// The number that is next, with its length in bytes. A word that only starts with digits is not one.
    pub fn number(&self) -> Option<(f64, usize)> {
        let (rest, word) = (self.rest(), self.word());
        if !word.starts_with(|letter: char| letter.is_ascii_digit() || letter == '.') {
            return None;
        }
        let mut length = word.len();
        if word.ends_with(['e', 'E'])
            && let Some(exponent) = rest[length..].strip_prefix(['+', '-', '−'])
        {
            length = rest.len() - exponent.trim_start_matches(|letter: char| letter.is_ascii_digit()).len();
        }
        Some((rest[..length].replace('−', "-").parse().ok()?, length))
    }

    /// Moves past whatever stands between `open` and `close`, if `open` is next, and returns it.
    /// A doubled `close` stands for one.
    pub fn take_quoted(&mut self, open: char, close: char) -> Result<Option<String>, String> {
        let Some(mut rest) = self.rest().strip_prefix(open) else { return Ok(None) };
        let mut inside = String::new();
        while let Some((part, after)) = rest.split_once(close) {
            inside += part;
            let Some(more) = after.strip_prefix(close) else {
                self.advance(self.rest().len() - after.len());
                return Ok(Some(inside));
            };
            inside.push(close);
            rest = more;
        }
        Err(self.mistake_at(self.at, &format!("a closing {close} for this {open}"), "none"))
    }

    /// The error for finding what is next in place of what was `expected`.
    pub fn unexpected(&self, expected: &str) -> String {
        let found = match (self.word(), self.rest().chars().next()) {
            (_, None) => "the end of the text".into(),
            ("", Some(symbol)) => format!("“{symbol}”"),
            (word, _) => format!("“{word}”"),
        };
        self.mistake_at(self.at, expected, &found)
    }

    /// The error for a place in this formula: what was expected there, and what was found.
    pub fn mistake_at(&self, at: usize, expected: &str, found: &str) -> String {
        mistake(self.text, at, expected, found)
    }
}
