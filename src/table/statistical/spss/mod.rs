//! SPSS's sav and zsav.

mod cases;
mod dictionary;
mod extensions;
mod read;
mod variable;

pub use read::read;
