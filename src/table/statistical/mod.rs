//! The data files of SPSS, Stata and SAS.
//!
//! Each format's reader gives a [`dataset::Dataset`], and `read` turns that into a table. Only sas7bdat, which has
//! no published description, goes through a crate.

mod clock;
mod dataset;
mod encoding_names;
mod precision;
mod read;
mod sas_dataset;
mod sas_transport;
mod scanner;
mod spss;
mod stata;

pub use read::read;
