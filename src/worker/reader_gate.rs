//! Holds a request back until the program with the large readers and examples has arrived, if the request needs it.

use std::collections::HashSet;

use wasm_bindgen::prelude::*;

use super::messages::Request;
use crate::input::file_store::{FileStore, options_for};
use crate::settings::DataFile;
use crate::settings::examples::BUNDLED;
use crate::table::{ReadOptions, needs_large_readers};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = tiltlabReader, js_name = isLoaded)]
    fn is_loaded() -> bool;

    /// From public/boot.js, which delivers `message` again, and those after it, once it has tried to load the
    /// program. False if that has just failed.
    #[wasm_bindgen(js_namespace = tiltlabReader, js_name = postpone)]
    fn postpone(message: &JsValue) -> bool;

    /// Runs `example_file` of `worker/reader.rs`, and throws if that stops.
    #[wasm_bindgen(catch, js_namespace = tiltlabReader, js_name = example)]
    fn example_in_program(name: &str) -> Result<Option<Vec<u8>>, JsValue>;
}

pub enum Admission {
    Now,
    /// It will come again.
    Later,
    Refused(String),
}

/// The names of the examples' files that the request uses and the store lacks.
fn absent_examples<'a>(request: &'a Request, store: &FileStore) -> Vec<&'a str> {
    let contents = match request {
        Request::Content(content) => vec![content],
        Request::Report(settings) | Request::Export(settings, _) | Request::OpenJob(settings, _) => {
            settings.data.files.iter().flat_map(|file| &file.content).collect()
        }
        _ => Vec::new(),
    };
    let absent = contents.into_iter().filter(|content| store.bytes(content).is_none());
    absent.filter_map(|content| content.strip_prefix(BUNDLED)).collect()
}

/// Tells whether a request needs the reader of large formats, and remembers the files that do not.
#[derive(Default)]
pub struct ReaderGate {
    /// The contents and options that are known to need no large reader, since finding out reads the whole file.
    plain: HashSet<(String, ReadOptions)>,
}

impl ReaderGate {
    /// `request` and `body` are the unpacked `message`.
    pub fn admit(
        &mut self,
        message: &JsValue,
        request: &Request,
        body: &[u8],
        store: &mut FileStore,
    ) -> Admission {
        let examples = absent_examples(request, store);
        if is_loaded() {
            for name in examples {
                let Ok(Some(bytes)) = example_in_program(name) else { continue };
                store.add_example(name, bytes);
            }
            return Admission::Now;
        }
        if let Some(name) = examples.first() {
            let refusal =
                format!("The example's file {name} could not be loaded. Check the connection and try again.");
            return if postpone(message) { Admission::Later } else { Admission::Refused(refusal) };
        }
        let needy = match request {
            Request::Load { name, saved } => {
                Some(name).filter(|_| !saved && needs_large_readers(body, &ReadOptions::default()))
            }
            Request::Report(settings) | Request::Export(settings, _) | Request::OpenJob(settings, _) => {
                settings.data.files.iter().find(|file| self.needs_them(file, store)).map(|file| &file.name)
            }
            _ => None,
        };
        match needy {
            None => Admission::Now,
            Some(_) if postpone(message) => Admission::Later,
            Some(name) => Admission::Refused(format!(
                "{name} was not read, as the part of Tiltlab that reads such files could not be loaded. \
                 Check the connection and try again, or save the data as CSV in UTF-8."
            )),
        }
    }

    fn needs_them(&mut self, file: &DataFile, store: &FileStore) -> bool {
        let Some(content) = &file.content else { return false };
        let key = (content.clone(), file.options.clone());
        let Some(bytes) = store.bytes(content).filter(|_| !self.plain.contains(&key)) else { return false };
        let is_needy = needs_large_readers(bytes, &options_for(file, bytes));
        if !is_needy {
            self.plain.insert(key);
        }
        is_needy
    }
}
