//! What the statistical formats have in common. Text stays as bytes until its encoding is settled.

use std::rc::Rc;

use encoding_rs::Encoding;

use super::clock::Clock;
use super::precision::Precision;

/// The variables of one file, all of one length.
#[derive(Default)]
pub struct Dataset {
    pub fields: Vec<StoredField>,
    /// The encoding, if the file states it.
    pub encoding: Option<&'static Encoding>,
    pub design: DesignFields,
    pub notes: Vec<String>,
}

/// The places in `Dataset::fields` of the variables that the file names as its design.
#[derive(Clone, Copy, Default)]
pub struct DesignFields {
    pub weights: Option<usize>,
    pub strata: Option<usize>,
    pub clusters: Option<usize>,
}

/// One variable, as its file stores it.
#[derive(Default)]
pub struct StoredField {
    pub name: Vec<u8>,
    pub label: Vec<u8>,
    pub is_text: bool,
    pub is_nominal: bool,
    pub clock: Option<Clock>,
    pub precision: Precision,
    /// Codes with their labels. Many variables may share them.
    pub value_labels: Rc<[(Datum, Vec<u8>)]>,
    pub values: Vec<Datum>,
}

/// One value of a variable.
#[derive(Clone, PartialEq)]
pub enum Datum {
    Number(f64),
    Text(Rc<[u8]>),
    Missing,
    /// Missing for a reason: a code that SPSS was told of, or a letter in Stata or SAS.
    DeclaredMissing,
}

impl Datum {
    /// Text, which is missing if it is empty.
    pub fn text(bytes: &[u8]) -> Self {
        if bytes.is_empty() { Self::Missing } else { Self::Text(bytes.into()) }
    }
}
