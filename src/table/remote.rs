//! In the page's worker, hands a file to the program that has the large readers.
//!
//! That program starts afresh for each file, so its failure or its use of memory cannot harm the worker.

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

use super::findings::ReadError;
use super::options::ReadOptions;
use super::tabulate::Table;

#[wasm_bindgen]
extern "C" {
    /// From public/boot.js. It runs `read_file` of `worker/reader.rs`, and throws if that stops.
    #[wasm_bindgen(catch, js_namespace = tiltlabReader, js_name = read)]
    fn read_in_program(
        bytes: &[u8],
        options: &[u8],
        progress: &mut dyn FnMut(f64),
    ) -> Result<Uint8Array, JsValue>;
}

/// Does what `any_format::read` does, in the other program.
pub fn read(bytes: &[u8], options: &ReadOptions, progress: &mut dyn FnMut(f64)) -> Result<Table, ReadError> {
    let options = postcard::to_allocvec(options).expect("options are plain data");
    let answer = read_in_program(bytes, &options, &mut |share| progress(share)).ok();
    answer.and_then(|answer| postcard::from_bytes(&answer.to_vec()).ok()).unwrap_or_else(|| {
        Err(ReadError::new("the reader stopped, as the file is damaged or too large for this browser. Save the data as CSV in UTF-8."))
    })
}
