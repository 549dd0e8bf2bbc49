//! The program that reads workbooks, statistical files and text that is not UTF-8, and that holds the larger
//! examples. `table/remote.rs` and `worker/reader_gate.rs` call it.

use js_sys::Function;
use wasm_bindgen::prelude::*;

use super::messages::{decode, encode};
use crate::input::bundled::bundled;
use crate::table;

/// Reads a file with encoded options, and gives the encoded table or error. `progress` takes a share.
#[wasm_bindgen]
pub fn read_file(bytes: &[u8], options: &[u8], progress: &Function) -> Vec<u8> {
    let mut report = |share: f64| _ = progress.call1(&JsValue::NULL, &share.into());
    encode(&table::read_any_format(bytes, &decode(options), &mut report))
}

/// An example's file that the worker does not hold.
#[wasm_bindgen]
pub fn example_file(name: &str) -> Option<Vec<u8>> {
    bundled(name).map(<[u8]>::to_vec)
}

/// Makes a fault in a reader an exception, which the worker catches.
pub fn prepare_reader() {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
}
