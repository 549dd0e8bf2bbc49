//! Numbers and lists as text, for every layer that speaks to users.

mod list;
mod number;

pub use list::{listed, quoted, serde_name, some_of};
pub use number::{
    at_scale, count, counted, exact, fixed, interval, p_statement, p_value, percent, rounded, significant,
    to_place,
};
