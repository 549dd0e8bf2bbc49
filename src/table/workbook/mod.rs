//! Spreadsheet files to grids, and the choice of a sheet.

mod archive;
mod choose;
mod errors;
mod excel;
mod hidden_rows;
mod merges;
mod ods;
mod outline;
mod percents;
mod records;
mod sheets;
mod xml;
mod zip_headers;

pub use archive::open_zip;
pub use choose::read;
pub use excel::open_xls;
pub use zip_headers::reconciled;
