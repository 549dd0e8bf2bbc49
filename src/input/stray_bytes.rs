//! Formats 1 and 2 read text that was mostly UTF-8 with its other bytes as Western letters. No encoding does that.

use std::borrow::Cow;

use crate::table::is_text;

/// Windows-1252 from 0x80 to 0x9f. Its other bytes are their own code points.
const WINDOWS_SIGNS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
/// Valid letters beyond ASCII, for each stray byte.
const LEAST_VALID: usize = 4;

/// Whether those formats read a file so.
pub fn were_mended(bytes: &[u8]) -> bool {
    let strays: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let valid =
        bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|letter| !letter.is_ascii());
    let was_utf8 = bytes.starts_with("\u{feff}".as_bytes()) || valid.count() >= LEAST_VALID * strays;
    strays > 0 && was_utf8 && is_text(bytes)
}

/// The UTF-8 that they read it as.
pub fn mended(bytes: &[u8]) -> Vec<u8> {
    let western =
        |&byte: &u8| WINDOWS_SIGNS.chars().nth(usize::from(byte - 0x80)).unwrap_or(char::from(byte));
    let parts = bytes
        .utf8_chunks()
        .flat_map(|chunk| [Cow::from(chunk.valid()), chunk.invalid().iter().map(western).collect()]);
    parts.collect::<String>().into()
}
