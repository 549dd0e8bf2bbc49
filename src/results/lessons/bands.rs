//! The cases and controls, counted in bands of the first variable.

use super::{CASES, CONTROLS};
use crate::analysis::Analysis;

/// One band's cases and controls.
#[derive(Clone, Copy)]
pub struct Band {
    pub edges: [f64; 2],
    pub counts: [f64; 2],
    /// Of each group, the share that is in the band.
    pub shares: [f64; 2],
    /// Of both groups' values.
    pub mean: f64,
}

impl Band {
    /// The cases' share over the controls'.
    pub fn ratio(&self) -> f64 {
        self.shares[CASES] / self.shares[CONTROLS]
    }
}

/// The outer bands also take the values beyond them.
pub fn bands(analysis: &Analysis, edges: &[f64]) -> Vec<Band> {
    let (study, inner) = (analysis.study(), &edges[1..edges.len() - 1]);
    let band = |(place, pair): (usize, &[f64])| {
        let is_in = |value: &&f64| inner.partition_point(|edge| edge <= *value) == place;
        let values = [CASES, CONTROLS]
            .map(|group| Vec::from_iter(study.values(group, 0).iter().filter(is_in).copied()));
        let counts = values.each_ref().map(|own| own.len() as f64);
        Band {
            edges: [pair[0], pair[1]],
            counts,
            shares: [CASES, CONTROLS].map(|group| counts[group] / study.size(group) as f64),
            mean: values.iter().flatten().sum::<f64>() / (counts[CASES] + counts[CONTROLS]),
        }
    };
    edges.windows(2).enumerate().map(band).collect()
}

/// The same with each band's controls counted exp(β x) times.
pub fn tilted(bands: &[Band], beta: f64) -> Vec<Band> {
    let weight = |band: &Band| band.shares[CONTROLS] * (beta * band.mean).exp();
    let total: f64 = bands.iter().map(weight).sum();
    bands.iter().map(|band| Band { shares: [band.shares[CASES], weight(band) / total], ..*band }).collect()
}

/// The share that the two groups' bars have in common.
pub fn overlap(bands: &[Band]) -> f64 {
    bands.iter().map(|band| band.shares[CASES].min(band.shares[CONTROLS])).sum()
}

/// The slope of the log ratio across the bands, each weighted by its precision.
pub fn slope(bands: &[Band]) -> f64 {
    let weight = |band: &Band| 1.0 / (1.0 / band.counts[CASES] + 1.0 / band.counts[CONTROLS]);
    let sum = |term: &dyn Fn(&Band) -> f64| bands.iter().map(|band| weight(band) * term(band)).sum::<f64>();
    let centre = sum(&|band| band.mean) / sum(&|_| 1.0);
    sum(&|band| (band.mean - centre) * band.ratio().ln()) / sum(&|band| (band.mean - centre).powi(2))
}
