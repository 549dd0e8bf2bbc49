//! A message is a small decoded head, and perhaps a body of bytes that the page passes on unread.

use js_sys::{Array, Uint8Array};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::{JsCast, JsValue};

use crate::analysis::jobs::JobKind;
use crate::export::{SpreadsheetDialect, WrittenReport};
use crate::input::excerpts::HeldFile;
use crate::report::{Card, Report, RowDetails};
use crate::results::row::RowValue;
use crate::settings::Settings;

/// A text that the worker can write.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Export {
    Json,
    Rows(SpreadsheetDialect),
    RScript,
    Command,
    Methods,
    WrittenReport { with_individuals: bool },
    Saved { with_data: bool },
    Predictions,
    HandOut,
}

/// What the page asks of a worker.
#[derive(Serialize, Deserialize)]
pub enum Request {
    /// The body is a data file, or a saved analysis. With `saved`, it must be the second.
    Load {
        name: String,
        saved: bool,
    },
    Content(String),
    /// Frees these contents, and the tables read from them.
    Release(Vec<String>),
    /// The answer may be unfinished.
    Report(Box<Settings>),
    /// One row of the study, with these values.
    Row(Box<Settings>, u32, Vec<RowValue>),
    Export(Box<Settings>, Export),
    /// The answer's body is the job, for `TakeJob`.
    OpenJob(Box<Settings>, JobKind),
    TakeJob,
    /// The answer's body is the outcomes, for `Record`.
    RunUnits(Vec<usize>),
    Record(JobKind, u64),
    /// In place of those three, for the job whose units stay in the engine.
    RunSlowUnits(Box<Settings>, Vec<usize>),
}

/// What a request that succeeded gives back.
#[derive(Serialize, Deserialize)]
pub enum Answer {
    /// Nothing, or only the body.
    Done,
    Loaded(String),
    Opened(Box<Settings>),
    Report(Box<Report>),
    Row(Option<RowDetails>),
    WrittenReport(Box<WrittenReport>),
    Cards(Vec<Card>),
    /// What the saved analysis in the body holds, or why there is none.
    HandOut(Result<Vec<HeldFile>, String>),
    Job {
        key: u64,
        total: usize,
        left: Vec<usize>,
    },
}

/// What a worker sends: progress, and then one answer or refusal.
#[derive(Serialize, Deserialize)]
pub enum Reply {
    /// What the oldest unanswered request is doing, and how far along that is.
    Progress(String, f64),
    Answer(Result<Answer, String>),
}

pub fn encode(value: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).expect("messages are plain data")
}

pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> T {
    postcard::from_bytes(bytes).expect("the page and its workers are one build")
}

/// A message as it is posted: its encoded head, and a body of bytes or null.
pub fn pack(head: &impl Serialize, body: Option<&Uint8Array>) -> Array {
    Array::of2(&Uint8Array::from(&encode(head)[..]), body.map_or(&JsValue::NULL, |body| body))
}

/// None for the start-up script's own messages.
pub fn unpack<T: DeserializeOwned>(message: &JsValue) -> Option<(T, Option<Uint8Array>)> {
    let parts = message.dyn_ref::<Array>()?;
    Some((decode(&Uint8Array::from(parts.get(0)).to_vec()), parts.get(1).dyn_into().ok()))
}
