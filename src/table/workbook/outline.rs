//! What an xlsx file holds, learnt while it is unpacked for checking. Most files then need only one pass.

use std::io::{self, Write};

use memchr::memmem;

/// More than the longest text that is looked for.
const OVERLAP: usize = 16;

/// What a quick scan of an xlsx package shows, before it is parsed.
#[derive(Default)]
pub struct PackageOutline {
    pub largest_part: usize,
    pub may_have_formulas: bool,
    pub may_have_merges: bool,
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
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
