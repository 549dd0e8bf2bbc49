//! A place in a formula's text, and the words, numbers and symbols that start there.

use super::wording::mistake;

/// Whether `letter` continues a name. Unicode counts ² as a digit, but here it is an operator.
pub fn is_word_letter(letter: char) -> bool {
    (letter.is_alphanumeric() && letter != '²') || letter == '_' || letter == '.'
}

/// Reads from left to right, and always rests on something other than a space.
pub struct FormulaScanner<'a> {
    text: &'a str,
    /// The byte at which the next thing starts.
    pub at: usize,
    /// The byte at which the last thing ended.
    pub last_end: usize,
}

impl<'a> FormulaScanner<'a> {
    /// Starts at the formula's first token.
    pub fn new(text: &'a str) -> Self {
        let mut scanner = Self { text, at: 0, last_end: 0 };
        scanner.advance(0);
        scanner
    }

    /// What is still to be read.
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

    /// The number that is next, with its length in bytes. A word that only starts with digits is not one.
    pub fn number(&self) -> Option<(f64, usize)> {
        let (rest, word) = (self.rest(), self.word());
        if !word.starts_with(|letter: char| letter.is_ascii_digit() || letter == '.') {
            return None;
        }
        let mut length = word.len();
        if word.ends_with(['e', 'E'])
            && let Some(exponent) = rest[length..].strip_prefix(['+', '-'])
        {
            length += 1 + exponent.bytes().take_while(u8::is_ascii_digit).count();
        }
        Some((rest[..length].parse().ok()?, length))
    }

    /// Moves past whatever stands between `open` and `close`, if `open` is next, and returns it.
    pub fn take_quoted(&mut self, open: char, close: char) -> Result<Option<&'a str>, String> {
        let Some(inside) = self.rest().strip_prefix(open) else { return Ok(None) };
        let Some(length) = inside.find(close) else {
            return Err(self.mistake_at(self.at, &format!("a closing {close} for this {open}"), "none"));
        };
        self.advance(open.len_utf8() + length + close.len_utf8());
        Ok(Some(&inside[..length]))
    }

    /// The error for finding what is next in place of what was `expected`.
    pub fn unexpected(&self, expected: &str) -> String {
        let found = match (self.word(), self.rest().chars().next()) {
            (_, None) => "the end of the formula".into(),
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
