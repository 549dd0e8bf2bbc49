//! What an xlsx file holds, learnt while it is unpacked for checking. Most files then need only one pass.

use std::io::{self, Write};

use memchr::memmem;

/// More than the longest text that is looked for.
const OVERLAP: usize = 16;
const HIDDEN: &[u8] = b"hidden=";

/// What a quick scan of an xlsx package shows, before it is parsed.
#[derive(Default)]
pub struct PackageOutline {
    pub largest_part: usize,
    pub may_have_formulas: bool,
    pub may_have_merges: bool,
    pub may_hide_rows: bool,
    /// The latest bytes, since a text may lie across two writes.
    window: Vec<u8>,
}

impl Write for PackageOutline {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.window.drain(..self.window.len().saturating_sub(OVERLAP));
        self.window.extend_from_slice(bytes);
        let has = |text: &[u8]| memmem::find(&self.window, text).is_some();
        self.may_have_formulas |= has(b"</f>") || has(b":f>");
        self.may_have_merges |= has(b"mergeCell");
        self.may_hide_rows |= memmem::find_iter(&self.window, HIDDEN)
            .any(|at| matches!(self.window[at + HIDDEN.len()..], [_quote, b'1' | b't', ..]));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Whether a name in a zip archive is that of this part. Writers differ in case and in slashes.
pub fn is_part(name: &str, part: &str) -> bool {
    name.replace('\\', "/").eq_ignore_ascii_case(part)
}
