//! The symbols whose accents tell them apart. Many fonts lose an accent, so the page and the figures draw it.

/// A mark above a letter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Accent {
    Hat,
    Tilde,
    Bar,
}

impl Accent {
    /// Its class in the style sheet.
    pub fn name(self) -> &'static str {
        match self {
            Self::Hat => "hat",
            Self::Tilde => "tilde",
            Self::Bar => "bar",
        }
    }
}

/// A stretch of plain text, or one symbol.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Piece<'a> {
    /// As it was written.
    pub text: &'a str,
    /// A symbol's bare letter and its accent.
    pub symbol: Option<(&'static str, Accent)>,
}

const SYMBOLS: [(&str, &str, Accent); 3] =
    [("Ĝ", "G", Accent::Hat), ("ĝ", "g", Accent::Hat), ("G\u{303}", "G", Accent::Tilde)];

/// `text` cut before and after each symbol.
pub fn pieces(mut text: &str) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    while !text.is_empty() {
        let found = SYMBOLS.iter().filter_map(|symbol| Some((text.find(symbol.0)?, symbol)));
        let (length, symbol) = match found.min_by_key(|(start, _)| *start) {
            Some((0, &(written, letter, accent))) => (written.len(), Some((letter, accent))),
            Some((start, _)) => (start, None),
            None => (text.len(), None),
        };
        pieces.push(Piece { text: &text[..length], symbol });
        text = &text[length..];
    }
    pieces
}
