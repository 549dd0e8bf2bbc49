//! Spreadsheet files to grids, and the choice of a sheet.

mod archive;
mod choose;
mod errors;
mod excel;
mod ods;
mod records;
mod sheets;

pub use archive::open_zip;
pub use choose::read;
pub use excel::open_xls;
