//! What a case-control paper reports about its exposure, beside the odds ratios themselves.

pub mod alternatives;
pub mod lost_rows;
pub mod several;
pub mod strata;
pub mod trend;
pub mod work;
