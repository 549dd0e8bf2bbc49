//! A gap that a no/yes confounder z exaggerates. The linear tilt in x, y and z holds.
//!
//! x is N(0.5, 1) for a case and N(0, 1) for a control, z is independent of it, and y = x/2 + 2z + N(0, 1), plus the
//! gap for a case.

use rand::RngExt;
use rand_distr::StandardNormal;
use serde::{Deserialize, Serialize};

use super::population::normal_density;
use crate::numeric::probability::Random;

/// Of x, for the cases and the controls.
const MEANS: [f64; 2] = [0.5, 0.0];
const SLOPE: f64 = 0.5;
/// What z = yes adds to y.
const EFFECT: f64 = 2.0;

/// What can be changed in the confounded truth.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Confounded {
    /// The cases' y less the controls' at equal x and z, within [`Self::GAPS`].
    pub gap: f64,
    /// The cases' probability of z = yes less the controls', within [`Self::CONFOUNDINGS`]. The two lie either side of ½.
    pub confounding: f64,
    /// z shapes the rows, but the study is not told of it.
    #[serde(default)]
    pub unadjusted: bool,
}

impl Confounded {
    /// The least and the greatest true gap that may be set.
    pub const GAPS: [f64; 2] = [-2.0, 2.0];
    /// Each group keeps at least a tenth of its rows at each level.
    pub const CONFOUNDINGS: [f64; 2] = [-0.8, 0.8];

    /// The probabilities of z = no and z = yes.
    fn probabilities(self, group: usize) -> [f64; 2] {
        let yes = 0.5 + [0.5, -0.5][group] * self.confounding;
        [1.0 - yes, yes]
    }

    /// E(y | x, z). It is linear in z, so a share of rows with z = yes can stand for z.
    fn mean(self, group: usize, x: f64, z: f64) -> f64 {
        SLOPE * x + EFFECT * z + [self.gap, 0.0][group]
    }

    /// The mean over the group's z of `given` z.
    fn over_z(self, group: usize, given: impl Fn(f64) -> f64) -> f64 {
        let [no, yes] = self.probabilities(group);
        no * given(0.0) + yes * given(1.0)
    }

    /// x and y, and whether z is yes.
    pub(super) fn draw(self, group: usize, random: &mut Random) -> ([f64; 2], bool) {
        let [u, v]: [f64; 2] = [random.sample(StandardNormal), random.sample(StandardNormal)];
        let (x, z) = (MEANS[group] + u, random.random::<f64>() < self.probabilities(group)[1]);
        ([x, self.mean(group, x, f64::from(z)) + v], z)
    }

    /// The true mean response at `x`, over the group's own mix of the confounder.
    pub(super) fn curve(self, group: usize, x: f64) -> f64 {
        self.over_z(group, |z| self.mean(group, x, z))
    }

    /// E(y | x) when z has the distribution that balancing gives to groups of these `sizes`.
    pub(super) fn balanced_curve(self, group: usize, x: f64, sizes: [f64; 2]) -> f64 {
        // The balanced density is g_1 g_0 / (n_1 g_1 + n_0 g_0), here over the controls' density of x.
        let ratio = ((MEANS[0] - MEANS[1]) * (x - MEANS[0].midpoint(MEANS[1]))).exp();
        let [no, yes] = [0, 1].map(|z| {
            let (cases, controls) = (ratio * self.probabilities(0)[z], self.probabilities(1)[z]);
            cases * controls / (sizes[0] * cases + sizes[1] * controls)
        });
        self.mean(group, x, yes / (no + yes))
    }

    pub(super) fn density(self, group: usize, [x, y]: [f64; 2]) -> f64 {
        Self::x_density(group, x) * self.over_z(group, |z| normal_density(y, self.mean(group, x, z), 1.0))
    }

    pub(super) fn x_density(group: usize, x: f64) -> f64 {
        normal_density(x, MEANS[group], 1.0)
    }

    pub(super) fn y_density(self, group: usize, y: f64) -> f64 {
        self.over_z(group, |z| normal_density(y, self.mean(group, MEANS[group], z), SLOPE.hypot(1.0)))
    }

    /// The true (α, β_x, β_y, β_z), of the tilt that has z.
    pub fn tilt(self) -> [f64; 4] {
        let [no, yes] = [0, 1].map(|z| (self.probabilities(0)[z] / self.probabilities(1)[z]).ln());
        let shift = MEANS[0] - MEANS[1];
        let alpha = no - shift * MEANS[0].midpoint(MEANS[1]) - self.gap.powi(2) / 2.0;
        [alpha, shift - SLOPE * self.gap, self.gap, yes - no - EFFECT * self.gap]
    }
}
