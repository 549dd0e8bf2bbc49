//! What a plot shows only while the user points at something.

use serde::{Deserialize, Serialize};

use super::style::Ink;
use crate::results::row::RowValue;
use crate::settings::Field;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum KernelPlace {
    /// On the horizontal axis, centred at this value.
    Across(f64),
    Up(f64),
    /// On neither axis. The kernel shows in which rows stand out.
    Held,
}

/// The reach of one bandwidth, shown while the pointer is on its slider.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct KernelWindow {
    /// The slider's.
    pub field: Field,
    /// None when it is that of all groups.
    pub ink: Option<Ink>,
    pub place: KernelPlace,
    pub bandwidth: f64,
    pub text: String,
}

/// One row, as every plot on show needs it.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct RowDetails {
    pub row: u32,
    pub ink: Ink,
    /// Its group, its place in its file, and its variables, a line each.
    pub text: String,
    pub values: Vec<(RowValue, f64)>,
}

impl RowDetails {
    pub fn value(&self, wanted: RowValue) -> Option<f64> {
        self.values.iter().find(|(known, _)| *known == wanted).map(|&(_, value)| value)
    }
}
