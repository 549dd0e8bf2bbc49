//! The numbers behind the lessons' pictures. Every lesson has two groups of equally weighted rows.

pub mod balance;
pub mod bands;
pub mod curves;
pub mod heap;
pub mod quadrant;
pub mod tilting;
pub mod traces;

/// The number of the cases' group. Every lesson has two groups.
pub const CASES: usize = 0;
pub const CONTROLS: usize = 1;
