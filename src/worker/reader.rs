//! The program that reads workbooks, statistical files and text that is not UTF-8. `table/remote.rs` calls it.

use js_sys::Function;
use wasm_bindgen::prelude::*;

use super::messages::{decode, encode};
use crate::table;

/// Reads a file with encoded options, and gives the encoded table or error. `progress` takes a share.
#[wasm_bindgen]
pub fn read_file(bytes: &[u8], options: &[u8], progress: &Function) -> Vec<u8> {
    let mut report = |share: f64| _ = progress.call1(&JsValue::NULL, &share.into());
    encode(&table::read_any_format(bytes, &decode(options), &mut report))
}

/// Makes a fault in a reader an exception, which the worker catches.
pub fn prepare_reader() {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
}
