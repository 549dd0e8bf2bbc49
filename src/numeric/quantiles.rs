//! A few quantiles of many rows, without sorting them all.

use super::summary::sorted;
use super::weighted::RowWeights;

const BINS: usize = 2048;
/// Enough rows to say where most of the values lie.
const SAMPLE_ROWS: usize = 256;

/// [`RowWeights::quantiles`] for `subjects` that are equal or counted.
///
/// One pass finds the bins that hold the quantiles. The rows between two such bins then count as a single row.
pub fn quantiles(values: &[f64], subjects: RowWeights, levels: &[f64]) -> Vec<f64> {
    let sample = sorted(values.iter().step_by(values.len().div_ceil(SAMPLE_ROWS)).copied().collect());
    let (low, high) = (sample[sample.len() / 50], sample[sample.len() - 1 - sample.len() / 50]);
    let scale = (BINS as f64 / (high - low)).min(f64::MAX);
    let bin_of = |value: f64| (((value - low) * scale) as u32 as usize).min(BINS - 1);

    // Each bin's weight, and one of its values.
    let mut bins = vec![[0.0; 2]; BINS];
    for (row, &value) in values.iter().enumerate() {
        let bin = &mut bins[bin_of(value)];
        *bin = [bin[0] + subjects.of(row), value];
    }
    let (mut kept, mut counts) = (Vec::new(), Vec::new());
    let (mut is_needed, mut below, mut is_between) = (vec![false; BINS], 0.0, false);
    for (bin, &[weight, value]) in bins.iter().enumerate().filter(|(_, [weight, _])| *weight > 0.0) {
        let reach = below - 2.0..=below + weight + 1.0;
        is_needed[bin] = levels.iter().any(|level| reach.contains(&(level * (subjects.size - 1.0))));
        match counts.last_mut() {
            _ if is_needed[bin] => {}
            Some(count) if is_between => *count += weight,
            _ => {
                kept.push(value);
                counts.push(weight);
            }
        }
        (below, is_between) = (below + weight, !is_needed[bin]);
    }
    for (row, &value) in values.iter().enumerate() {
        if is_needed[bin_of(value)] {
            kept.push(value);
            counts.push(subjects.of(row));
        }
    }
    RowWeights::counts(&counts).quantiles(&kept, levels.iter().copied())
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    #[cfg(target_arch = "wasm32")]
    use wasm_bindgen_test::wasm_bindgen_test as test;

    use super::*;

    #[test]
    fn quantiles_are_those_of_all_the_rows_sorted() {
        let shapes: [fn(f64) -> f64; 5] =
            [|u| u, |u| (u * 9.0).floor(), |u| (u - 0.5).recip(), |u| (u - 0.99).max(0.0), |u| u.powi(90)];
        let mut generator = rand_pcg::Pcg64Mcg::seed_from_u64(1);
        let levels = [0.0, 0.05, 0.275, 0.5, 0.95, 1.0];
        for shape in shapes {
            for rows in [1, 2, 7, 300, 20_000] {
                let values: Vec<f64> = (0..rows).map(|_| shape(generator.random())).collect();
                let counts: Vec<f64> = (0..rows).map(|_| f64::from(generator.random_range(1..9))).collect();
                for subjects in [RowWeights::equal(rows), RowWeights::counts(&counts)] {
                    assert_eq!(quantiles(&values, subjects, &levels), subjects.quantiles(&values, levels));
                }
            }
        }
    }
}
