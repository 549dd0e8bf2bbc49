//! Splits text into cells.
//!
//! Unlike a plain CSV parser, this one takes runs of blanks as a separator, allows spaces around quoted
//! cells, and does not let an unclosed quotation mark swallow the rest of the file.

use crate::table::delimiter::Delimiter;
use crate::table::findings::ReadError;
use crate::table::grid::Grid;

/// Cuts text into records and cells.
pub struct Splitter<'a> {
    text: &'a str,
    delimiter: Delimiter,
    quotes: bool,
    separators: [u8; 2],
    line: usize,
    pub at: usize,
    /// The first and last line of the first quoted cell that seems to hold whole rows.
    pub swallowed: Option<(usize, usize)>,
}

impl<'a> Splitter<'a> {
    pub fn new(text: &'a str, delimiter: Delimiter, quotes: bool) -> Self {
        Self { text, delimiter, quotes, separators: delimiter.bytes(), line: 1, at: 0, swallowed: None }
    }

    /// Adds the next row to the grid. False at the end of the text.
    pub fn read_row(&mut self, grid: &mut Grid) -> Result<bool, ReadError> {
        if self.at >= self.text.len() {
            return Ok(false);
        }
        let line = self.line;
        let merges = matches!(self.delimiter, Delimiter::Spaces | Delimiter::Tabs);
        loop {
            if merges {
                self.at = self.skip(self.at, |byte| byte == b' ' || byte == b'\t');
                if self.ends_line(self.at) {
                    break;
                }
            }
            self.read_cell(grid)?;
            if self.ends_line(self.at) {
                break;
            }
            self.at += 1;
        }
        self.at += if self.text.as_bytes()[self.at..].starts_with(b"\r\n") { 2 } else { 1 };
        self.line += 1;
        grid.end_row(line)?;
        Ok(true)
    }

    fn read_cell(&mut self, grid: &mut Grid) -> Result<(), ReadError> {
        if let Some((inside, end)) = self.quoted_cell() {
            self.at = end;
            self.pass_lines(inside, grid);
            return if inside.contains('"') {
                grid.push(&inside.replace("\"\"", "\""))
            } else {
                grid.push(inside)
            };
        }
        let start = self.at;
        self.at = self.skip(start, |byte| !self.ends_cell(byte));
        grid.push(&self.text[start..self.at])
    }

    /// The inside and the end of the cell, if quotation marks enclose all of it.
    fn quoted_cell(&self) -> Option<(&'a str, usize)> {
        let past_spaces = |from| self.skip(from, |byte| byte == b' ' && !self.ends_cell(byte));
        let open = past_spaces(self.at);
        if self.byte(open) != Some(b'"') || !self.quotes {
            return None;
        }
        let mut close = self.skip(open + 1, |byte| byte != b'"');
        while self.byte(close + 1) == Some(b'"') {
            close = self.skip(close + 2, |byte| byte != b'"');
        }
        self.byte(close)?;
        let end = past_spaces(close + 1);
        self.byte(end).is_none_or(|byte| self.ends_cell(byte)).then(|| (&self.text[open + 1..close], end))
    }

    fn pass_lines(&mut self, inside: &str, grid: &Grid) {
        let breaks = line_ends(inside).count();
        if breaks > 0 && grid.len() > 0 && self.swallowed.is_none() {
            let per_row = grid.row(grid.len() - 1).len - 1;
            let separators = inside.bytes().filter(|byte| self.separators.contains(byte)).count();
            if per_row > 0 && separators / breaks >= per_row {
                self.swallowed = Some((self.line, self.line + breaks));
            }
        }
        self.line += breaks;
    }

    fn byte(&self, at: usize) -> Option<u8> {
        self.text.as_bytes().get(at).copied()
    }

    fn skip(&self, from: usize, passes: impl Fn(u8) -> bool) -> usize {
        from + self.text.as_bytes()[from..].iter().take_while(|&&byte| passes(byte)).count()
    }

    fn ends_line(&self, at: usize) -> bool {
        matches!(self.byte(at), None | Some(b'\n' | b'\r'))
    }

    fn ends_cell(&self, byte: u8) -> bool {
        byte == self.separators[0] || byte == self.separators[1] || byte == b'\n' || byte == b'\r'
    }
}

/// The position of the last byte of each line end: LF, CR LF or CR.
pub fn line_ends(text: &str) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    (0..bytes.len())
        .filter(|&at| bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
}
