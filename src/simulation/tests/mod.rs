//! The simulations themselves, and what they show of the differences.

mod basis_calibration;
mod design_calibration;
mod difference_calibration;
mod distribution_calibration;
mod generators;
mod truths;

use std::collections::BTreeMap;

use super::experiment::Method;
use crate::model::fit::ladder::TiltChoices;
use crate::model::terms::basis::Basis;

/// The paper's linear tilt and AMISE bandwidths.
pub const PAPERS_METHOD: Method =
    Method { choices: &LINEAR, bandwidths: &|model| model.amise(0).to_vec(), by_hand: [None; 2] };
static LINEAR: TiltChoices = choices(Basis::Linear);

const fn choices(basis: Basis) -> TiltChoices {
    TiltChoices { basis, forms: BTreeMap::new(), products: Vec::new(), firth: false }
}
