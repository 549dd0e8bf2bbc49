//! What several tabs share.

pub mod design;
pub mod forest;
pub mod jobs;
pub mod kernels;
pub mod line_names;
pub mod names;
pub mod odds_table;
pub mod plots;
pub mod ratios;
pub mod summaries;

/// The overview has room for less of a card than the card's own tab has.
#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    Brief,
    Full,
}

/// A terminal has no plots.
#[derive(Clone, Copy, PartialEq)]
pub enum ShownAs {
    Plot,
    #[cfg_attr(target_arch = "wasm32", expect(dead_code))]
    Table,
}
