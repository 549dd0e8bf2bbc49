//! A zip archive describes each part twice. Some writers let the two differ, which the zip crate refuses.

use std::borrow::Cow;

const END: &[u8] = b"PK\x05\x06";
const ENTRY: &[u8] = b"PK\x01\x02";
const PART: &[u8] = b"PK\x03\x04";
const ENTRY_LENGTH: usize = 46;
/// The flags, the method, and the time and date.
const SHARED_LENGTH: usize = 8;

/// The archive with each part's own header made to agree with the directory. Checksums still guard the data.
pub fn reconciled(bytes: &[u8]) -> Cow<'_, [u8]> {
    let mut mended = Cow::Borrowed(bytes);
    for (part, listed) in entries(bytes) {
        let Some(header) = bytes.get(part..).and_then(|rest| rest.strip_prefix(PART)) else { continue };
        if header.get(2..2 + SHARED_LENGTH).is_some_and(|own| own != listed) {
            mended.to_mut()[part + 6..][..SHARED_LENGTH].copy_from_slice(listed);
        }
    }
    mended
}

/// For each entry of the directory, where its part starts and what the part's header should say.
fn entries(bytes: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let start = memchr::memmem::rfind(bytes, END).and_then(|end| number(bytes, end + 16, 4));
    let mut rest = start.and_then(|start| bytes.get(start..)).unwrap_or_default();
    std::iter::from_fn(move || {
        let entry = rest.get(..ENTRY_LENGTH).filter(|entry| entry.starts_with(ENTRY))?;
        let name_and_extras = number(entry, 28, 2)? + number(entry, 30, 2)? + number(entry, 32, 2)?;
        rest = rest.get(ENTRY_LENGTH + name_and_extras..)?;
        Some((number(entry, 42, 4)?, &entry[8..8 + SHARED_LENGTH]))
    })
}

fn number(bytes: &[u8], at: usize, width: usize) -> Option<usize> {
    Some(bytes.get(at..at + width)?.iter().rev().fold(0, |number, &byte| number << 8 | usize::from(byte)))
}
