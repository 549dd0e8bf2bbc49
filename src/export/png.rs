//! A PNG file's resolution, which a browser's canvas leaves out.

use crate::input::checksum::crc32;

const SIGNATURE: usize = 8;
/// A chunk's length, kind and checksum.
const CHUNK_FRAME: usize = 12;
const RESOLUTION: &[u8] = b"pHYs";
const INCH_IN_METRES: f64 = 0.0254;
const UNIT_IS_METRE: u8 = 1;

fn resolution_chunk(dots_per_inch: f64) -> Vec<u8> {
    let per_metre = ((dots_per_inch / INCH_IN_METRES).round() as u32).to_be_bytes();
    let checked = [RESOLUTION, &per_metre, &per_metre, &[UNIT_IS_METRE]].concat();
    let length = (checked.len() - RESOLUTION.len()) as u32;
    [&length.to_be_bytes()[..], &checked, &crc32(&checked).to_be_bytes()].concat()
}

/// The same image, stating this resolution and no other. None if the file is cut short.
pub fn with_resolution(png: &[u8], dots_per_inch: f64) -> Option<Vec<u8>> {
    let (signature, mut rest) = png.split_at_checked(SIGNATURE)?;
    let mut file = signature.to_vec();
    while !rest.is_empty() {
        let length = u32::from_be_bytes(*rest.first_chunk()?) as usize;
        let (chunk, after) = rest.split_at_checked(length.checked_add(CHUNK_FRAME)?)?;
        let kind = &chunk[4..8];
        if kind != RESOLUTION {
            file.extend(chunk);
        }
        if kind == b"IHDR" {
            file.extend(resolution_chunk(dots_per_inch));
        }
        rest = after;
    }
    Some(file)
}

#[cfg(test)]
mod tests {
    use super::*;

    const START: &[u8] = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01\0\0\0\x01\x08\x06\0\0\0\x1f\x15\xc4\x89";
    const END: &[u8] = b"\0\0\0\0IEND\xae\x42\x60\x82";
    // As libpng writes them.
    const AT_72: &[u8] = b"\0\0\0\tpHYs\0\0\x0b\x13\0\0\x0b\x13\x01\x00\x9a\x9c\x18";
    const AT_300: &[u8] = b"\0\0\0\tpHYs\0\0\x2e\x23\0\0\x2e\x23\x01\x78\xa5\x3f\x76";

    #[test]
    fn the_resolution_follows_the_header_and_replaces_any_other() {
        for png in [[START, END].concat(), [START, AT_72, END].concat()] {
            assert_eq!(with_resolution(&png, 300.0), Some([START, AT_300, END].concat()));
        }
        assert_eq!(with_resolution(&START[..20], 300.0), None);
    }
}
