//! Text that was mostly UTF-8 had its other bytes read as Western letters. No encoding does that.

use std::borrow::Cow;

use crate::settings::DataFile;
use crate::table::is_text;

/// Windows-1252 from 0x80 to 0x9f. Its other bytes are their own code points.
const WINDOWS_SIGNS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
/// Valid letters beyond ASCII, for each stray byte.
const LEAST_VALID: usize = 4;

/// The saved copy of a `file`, as the UTF-8 that formats 1 and 2 read it as.
pub fn as_it_was_read(file: &DataFile, bytes: Vec<u8>) -> Vec<u8> {
    let strays: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let valid =
        bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|letter| !letter.is_ascii());
    let was_utf8 = bytes.starts_with("\u{feff}".as_bytes()) || valid.count() >= LEAST_VALID * strays;
    if strays == 0 || !was_utf8 || !is_text(&bytes) || file.options.get("encoding").is_some() {
        return bytes;
    }
    let western =
        |&byte: &u8| WINDOWS_SIGNS.chars().nth(usize::from(byte - 0x80)).unwrap_or(char::from(byte));
    let parts = bytes
        .utf8_chunks()
        .flat_map(|chunk| [Cow::from(chunk.valid()), chunk.invalid().iter().map(western).collect()]);
    parts.collect::<String>().into()
}
