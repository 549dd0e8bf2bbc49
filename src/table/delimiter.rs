//! The separators of cells in text.

use super::findings::Menu;

/// What parts the cells of a text file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Delimiter {
    Comma,
    Semicolon,
    Tab,
    Bar,
    Tabs,
    Spaces,
    Lines,
}

use Delimiter::{Bar, Comma, Lines, Semicolon, Spaces, Tab, Tabs};

/// In the order of the enum, as is `DELIMITERS`.
pub const ALL: [Delimiter; 7] = [Comma, Semicolon, Tab, Bar, Tabs, Spaces, Lines];
/// In the order of `Delimiter`'s variants.
pub const DELIMITERS: Menu = &[
    ("comma", "Comma"),
    ("semicolon", "Semicolon"),
    ("tab", "Tab"),
    ("bar", "Bar (|)"),
    ("tabs", "One or more tabs"),
    ("space", "One or more spaces or tabs"),
    ("none", "None: one column"),
];

impl Delimiter {
    pub fn named(name: &str) -> Option<Self> {
        ALL.into_iter().find(|delimiter| delimiter.name() == name)
    }

    pub fn name(self) -> &'static str {
        DELIMITERS[self as usize].0
    }

    /// The bytes that end a cell. If there is only one, it stands twice.
    pub fn bytes(self) -> [u8; 2] {
        match self {
            Comma => *b",,",
            Semicolon => *b";;",
            Tab | Tabs => *b"\t\t",
            Bar => *b"||",
            Spaces => *b" \t",
            Lines => *b"\n\n",
        }
    }
}
