//! Undoes the compression of the page's other programs. It is inside the page, so it uses nothing of the library.

use lzma_rust2::{LzmaReader, Read};
use wasm_bindgen::prelude::wasm_bindgen;

/// A program as it was before scripts/lib/assemble.sh packed it. None if it is damaged or cut short.
#[wasm_bindgen]
pub fn unpack(packed: &[u8]) -> Option<Vec<u8>> {
    /// Keeps a host's error page from being read as a request for gigabytes.
    const MOST_KILOBYTES: u32 = 16_000;
    let mut reader = LzmaReader::new_mem_limit(packed, MOST_KILOBYTES, None).ok()?;
    let (mut program, mut part) = (Vec::new(), vec![0; 1 << 16]);
    loop {
        match reader.read(&mut part).ok()? {
            0 => return Some(program),
            length => program.extend(&part[..length]),
        }
    }
}

fn main() {}
