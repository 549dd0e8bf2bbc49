//! The weighted least-squares plane, from its moments.

use super::tree::{MOST_DIMENSIONS, greater, lesser};

/// Keeps the local plane's slopes finite where the nearby rows do not spread.
pub const RIDGE: f64 = 1e-3;
/// About how many bandwidths from the others a source with a tiny weight may lie.
pub const LONGEST_LEVER: f64 = 10.0;
/// Weights with less variance than this, in some direction, leave light sources a say in the slope.
const FIRM_VARIANCE: f64 = 0.2;

/// A standardised fitted value.
pub struct FittedValue {
    pub value: f64,
    /// The weighted mean of the values.
    pub mean: f64,
    /// About how much more an error in the weights moves `value` than `mean`.
    pub leverage: f64,
    /// About how much the plane's slope adds to a source's residual.
    pub rise: f64,
}

impl FittedValue {
    /// A fit with no slope: the local mean itself.
    pub fn level(mean: f64) -> Self {
        Self { value: mean, mean, leverage: 1.0, rise: 0.0 }
    }
}

/// How many sums a local plane needs: of 1, y, each z and zy, and each product of two zs.
pub fn term_count(dimensions: usize) -> usize {
    2 + 2 * dimensions + dimensions * (dimensions + 1) / 2
}

/// The terms after mass and mass · value: for each axis j, mass times z_j, z_j · value, and z_j z_k for k ≤ j.
#[inline(always)]
pub fn for_moments(mass: f64, value: f64, offset: &[f64], mut put: impl FnMut(f64)) {
    for (axis, z) in offset.iter().enumerate() {
        let moment = mass * z;
        put(moment);
        put(moment * value);
        offset[..axis + 1].iter().for_each(|other| put(moment * other));
    }
}

/// The plane's height at `target`. `radius` is half the width of all the sources.
#[inline(never)]
pub fn fit(sums: &[f64], target: &[f64], radius: f64) -> FittedValue {
    // Small arrays are cheaper to clear, and the grid calls this for every row.
    if target.len() <= 3 {
        fit_within::<3>(sums, target, radius)
    } else {
        fit_within::<MOST_DIMENSIONS>(sums, target, radius)
    }
}

/// With the ridged covariance S = L D L', the height is mean + (L⁻¹ step)' D⁻¹ (L⁻¹ cross), where `step`
/// runs from the sources' centre to the target.
fn fit_within<const N: usize>(sums: &[f64], target: &[f64], radius: f64) -> FittedValue {
    let (per_mass, dimensions) = (sums[0].recip(), target.len());
    let mean = sums[1] * per_mass;
    let mut moments = &sums[2..];
    let mut lower = [[0.0; N]; N];
    let [mut centre, mut pivots, mut step, mut cross] = [[0.0; N]; 4];
    for j in 0..dimensions {
        centre[j] = moments[0] * per_mass;
        step[j] = target[j] - centre[j];
        cross[j] = moments[1] * per_mass - centre[j] * mean;
        for k in 0..=j {
            let explained: f64 = (0..k).map(|i| lower[j][i] * lower[k][i] * pivots[i]).sum();
            let rest = moments[2 + k] * per_mass - centre[j] * centre[k] - explained;
            if k < j {
                lower[j][k] = rest / pivots[k];
                step[j] -= lower[j][k] * step[k];
                cross[j] -= lower[j][k] * cross[k];
            } else {
                // Only rounding can take a pivot below the ridge.
                pivots[j] = greater(rest, 0.0) + RIDGE;
            }
        }
        moments = &moments[3 + j..];
    }
    // Back substitution leaves the slopes in `cross`, and S⁻¹ step in `step`.
    let mut value = mean;
    for j in (0..dimensions).rev() {
        value += step[j] * cross[j] / pivots[j];
        for solved in [&mut step, &mut cross] {
            solved[j] =
                solved[j] / pivots[j] - (j + 1..dimensions).map(|k| lower[k][j] * solved[k]).sum::<f64>();
        }
    }
    // A source's influence and its residual both grow with its offset, at those two rates.
    let least_variance = pivots[..dimensions].iter().copied().fold(FIRM_VARIANCE, lesser);
    let lever = lesser(lesser(FIRM_VARIANCE / least_variance, LONGEST_LEVER), radius);
    let growth = |rates: [f64; N]| lever * rates[..dimensions].iter().map(|r| r * r).sum::<f64>().sqrt();
    FittedValue { value, mean, leverage: 1.0 + growth(step), rise: growth(cross) }
}
