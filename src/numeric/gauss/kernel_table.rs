//! The kernel between every source and target, kept for many sums that differ only in their masses.

use super::cloud::Cloud;
use super::line;
use crate::numeric::summary::{add_scaled, extent};

/// Smaller kernels count as zero, so that no product is subnormal.
const LEAST_KERNEL: f64 = 1e-200;
/// Beside a total weight of this share of the mass, those change no digit.
const FAINTEST: f64 = 1e-180;

/// It holds a number for each pair, so it suits only as few targets as a curve has.
pub struct KernelTable {
    targets: usize,
    /// Source after source, each target's relative to that of its nearest source.
    kernels: Vec<f64>,
}

impl KernelTable {
    /// None with so many sources that a sum along a line is quicker than reading a table.
    pub fn new(sources: &Cloud, targets: &Cloud, bandwidths: &[f64]) -> Option<Self> {
        if sources.len() >= line::FEWEST_SOURCES {
            return None;
        }
        let mut kernels = vec![0.0; sources.len() * targets.len()];
        for target in 0..targets.len() {
            let squared_distance = |source: usize| {
                let pairs = sources.point(source as u32).iter().zip(targets.point(target as u32));
                pairs.zip(bandwidths).map(|((t, x), width)| ((t - x) / width).powi(2)).sum::<f64>()
            };
            let squares = Vec::from_iter((0..sources.len()).map(squared_distance));
            let [nearest, _] = extent(squares.iter().copied());
            for (source, square) in squares.iter().enumerate() {
                let kernel = (0.5 * (nearest - square)).exp();
                kernels[source * targets.len() + target] = if kernel >= LEAST_KERNEL { kernel } else { 0.0 };
            }
        }
        Some(Self { targets: targets.len(), kernels })
    }

    /// Σ_i q_i K y_i / Σ_i q_i K at each target, under each of `masses`. None if one has no mass near some target.
    pub fn means(&self, masses: &[&[f64]], values: &[f64]) -> Option<Vec<Vec<f64>>> {
        let mut weights = vec![vec![0.0; self.targets]; masses.len()];
        let mut sums = weights.clone();
        for (source, kernels) in self.kernels.chunks(self.targets.max(1)).enumerate() {
            for (column, mass) in masses.iter().enumerate().filter(|(_, mass)| mass[source] > 0.0) {
                add_scaled(&mut weights[column], mass[source], kernels);
                add_scaled(&mut sums[column], mass[source] * values[source], kernels);
            }
        }
        for ((sums, weights), mass) in sums.iter_mut().zip(&weights).zip(masses) {
            let faintest = FAINTEST * mass.iter().sum::<f64>();
            for (sum, &weight) in sums.iter_mut().zip(weights) {
                *sum = (weight > faintest).then(|| *sum / weight)?;
            }
        }
        Some(sums)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    #[cfg(target_arch = "wasm32")]
    use wasm_bindgen_test::wasm_bindgen_test as test;

    #[test]
    fn two_sources_give_the_logistic_curve_until_the_only_mass_is_out_of_reach() {
        // With sources at ±1 and masses 1 and 3, the upper one's share at x is 1 / (1 + e^(−2x/h²) / 3).
        let (sources, xs) = (Cloud::new(&[&[-1.0, 1.0]]), [-90.0, -0.3, 0.0, 0.5, 2.0]);
        let table = KernelTable::new(&sources, &Cloud::new(&[&xs]), &[0.5]).unwrap();
        let means = table.means(&[&[1.0, 3.0]], &[0.0, 1.0]).unwrap();
        for (mean, x) in means[0].iter().zip(xs) {
            assert!((mean - 1.0 / (1.0 + (-8.0 * x).exp() / 3.0)).abs() < 1e-15, "{mean} at {x}");
        }
        assert!(table.means(&[&[0.0, 1.0]], &[0.0, 1.0]).is_none());
    }
}
