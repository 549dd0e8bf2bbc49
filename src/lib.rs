//! The density ratio model of Voulgaraki, Kedem and Graubard (2012), for case-control data.
//!
//! Each group's density is an exponential tilt of the controls': g_l(t) = exp(α_l + β_l′h(t)) g(t). Make a [`Study`]
//! from plain rows, and [fit](Study::fit) it. The [`Fit`] gives β, the distribution functions Ĝ and G̃, densities
//! and regression curves.
//!
//! ```
//! use tiltlab::{Basis, Study};
//!
//! /// The rows of a CSV file of numbers, without its header.
//! fn rows(path: &str) -> Result<Vec<Vec<f64>>, Box<dyn std::error::Error>> {
//!     let text = std::fs::read_to_string(path)?;
//!     let rows = text.lines().skip(1).map(|line| line.split(',').map(str::parse).collect());
//!     Ok(rows.collect::<Result<_, _>>()?)
//! }
//!
//! fn main() -> Result<(), Box<dyn std::error::Error>> {
//!     // The response is the last variable, and the reference is the last group.
//!     let groups = [rows("data/diabetes_cases.csv")?, rows("data/diabetes_controls.csv")?];
//!     let fit = Study::new(&["age", "height", "weight"], &groups)?.fit(Basis::Linear)?;
//!
//!     // Each year of age multiplies the odds of diabetes by 1.079.
//!     let age = &fit.coefficients()[0];
//!     assert_eq!(format!("{:.3}", age.estimate.exp()), "1.079");
//!
//!     // Cases who are 57 years old and 167.6 cm tall weigh 89.1 kg on average.
//!     let cases = 0;
//!     let weight = fit.curve(cases, &fit.bandwidths(cases)?, &[[57.0, 167.6]])?;
//!     assert_eq!(format!("{:.1}", weight[0]), "89.1");
//!     Ok(())
//! }
//! ```
//!
//! For files, categories, matched sets, surveys and the bootstrap, run `tiltlab fit --json`.

// Each program uses only part of the crate. Linting the three web programs together finds what is truly dead.
#![cfg_attr(
    not(all(feature = "page", feature = "worker", feature = "reader")),
    allow(dead_code, unused_imports)
)]

mod analysis;
mod cache;
#[cfg(not(target_arch = "wasm32"))]
#[warn(dead_code, unused_imports)]
mod cli;
mod engine;
mod export;
mod figure;
#[cfg(any(fuzzing, all(test, not(target_arch = "wasm32"))))]
mod fuzzing;
mod input;
mod library;
mod model;
mod numeric;
mod report;
mod results;
mod session;
mod settings;
mod simulation;
mod table;
mod text;
#[cfg(feature = "page")]
mod ui;
mod views;
#[cfg(feature = "web")]
mod worker;

pub use library::{Basis, Coefficient, DistributionFunctions, Error, Fit, Study};

// The entry points of this package's own programs.
#[cfg(not(target_arch = "wasm32"))]
#[doc(hidden)]
pub use cli::run_command_line;
#[cfg(fuzzing)]
#[doc(hidden)]
pub use fuzzing::fuzz_target;
#[cfg(feature = "page")]
#[doc(hidden)]
pub use ui::mount_page;
#[cfg(feature = "reader")]
#[doc(hidden)]
pub use worker::prepare_reader;
#[cfg(feature = "worker")]
#[doc(hidden)]
pub use worker::serve_requests;
