//! Files and pasted text, before they are read.

use js_sys::Uint8Array;
use wasm_bindgen_futures::JsFuture;
use web_sys::{File, FileList};

use crate::table::MAX_BYTES;

/// Something that the user chose, dropped or pasted.
pub enum Incoming {
    File(File),
    Pasted(String),
}

impl Incoming {
    pub fn all(files: Option<FileList>) -> Vec<Self> {
        files
            .iter()
            .flat_map(|files| (0..files.length()).filter_map(|index| files.get(index)))
            .map(Self::File)
            .collect()
    }

    /// Its name and bytes, or what to tell the user.
    pub(super) async fn contents(self) -> Result<(String, Uint8Array), String> {
        let file = match self {
            Self::Pasted(text) => return Ok(("Pasted cells".into(), text.as_bytes().into())),
            Self::File(file) => file,
        };
        if file.size() > MAX_BYTES as f64 {
            return Err(format!(
                "{} is {:.0} MB, and the limit is {} MB.",
                file.name(),
                file.size() / 1e6,
                MAX_BYTES / 1_000_000
            ));
        }
        let unreadable = |_| {
            format!(
                "{} could not be read. It may be a folder, or have moved since it was chosen.",
                file.name()
            )
        };
        Ok((file.name(), Uint8Array::new(&JsFuture::from(file.array_buffer()).await.map_err(unreadable)?)))
    }
}
