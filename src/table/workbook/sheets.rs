//! What every kind of workbook offers.

use crate::table::findings::ReadError;
use crate::table::grid::Grid;

/// An entry in a workbook's list of sheets.
#[derive(Clone)]
pub struct Worksheet {
    pub name: String,
    pub hidden: bool,
}

pub trait Workbook {
    fn sheets(&self) -> Vec<Worksheet>;
    fn grid(&mut self, sheet: &str, progress: &mut dyn FnMut(f64)) -> Result<Grid, ReadError>;
}
