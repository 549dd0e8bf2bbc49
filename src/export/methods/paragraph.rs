//! The sentences, in order.

use super::{gaps, sample, smoothing, tilt};
use crate::results::analysis::Analysis;

/// `approximate` says whether any kernel sum behind the results was.
pub fn methods(analysis: &Analysis, approximate: bool) -> String {
    let parts = [sample::sentences, tilt::sentences, smoothing::sentences, gaps::sentences];
    let mut sentences: Vec<String> = parts.iter().flat_map(|part| part(analysis)).collect();
    if approximate {
        sentences.push("Kernel sums were approximated to within 0.001 of the response's standard deviation or of a density's peak.".into());
    }
    sentences.push(format!("Computations used Tiltlab {}.", env!("CARGO_PKG_VERSION")));
    sentences.join(" ")
}
