//! The sentences, in order.

use super::{bootstrap, differences, distributions, exposure, odds_ratios, sample, smoothing, tilt};
use crate::analysis::Analysis;

/// It speaks only of long work that is complete and current.
pub fn methods(analysis: &Analysis) -> String {
    let parts = [
        sample::sentences,
        tilt::sentences,
        odds_ratios::sentences,
        exposure::sentences,
        smoothing::sentences,
        differences::sentences,
        distributions::sentences,
        bootstrap::sentences,
    ];
    let analysis = analysis.for_export();
    let mut sentences: Vec<String> = parts.iter().flat_map(|part| part(&analysis)).collect();
    sentences.push(format!("Computations used Tiltlab {}.", env!("CARGO_PKG_VERSION")));
    sentences.join(" ")
}
