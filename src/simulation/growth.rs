//! Height against age, with one gap at every age. The linear tilt is false unless that gap is zero.
//!
//! x is uniform on 2 to 30, and y = 80 + 97 (1 − exp(−(x/10)^1.6)) + N(0, 6²), plus the gap for a case.

use std::ops::RangeInclusive;

use rand::RngExt;
use rand_distr::StandardNormal;
use serde::{Deserialize, Serialize};

use super::population::normal_density;
use crate::numeric::probability::Random;

const AGES: RangeInclusive<f64> = 2.0..=30.0;
const SPAN: f64 = *AGES.end() - *AGES.start();
const NOISE: f64 = 6.0;

/// What can be changed in the growth truth.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Growth {
    /// The cases' height less the controls', within [`Self::GAPS`].
    pub gap: f64,
}

impl Growth {
    /// Up to twice the noise. Far beyond that, a spline would divide the groups.
    pub const GAPS: [f64; 2] = [-12.0, 12.0];

    fn height(self, group: usize, x: f64) -> f64 {
        let controls = 80.0 + 97.0 * (1.0 - (-(x / 10.0).powf(1.6)).exp());
        controls + [self.gap, 0.0][group]
    }

    /// One row's age and height.
    pub(super) fn draw(self, group: usize, random: &mut Random) -> [f64; 2] {
        let x = random.random_range(AGES);
        [x, self.height(group, x) + NOISE * random.sample::<f64, _>(StandardNormal)]
    }

    /// The true mean height at age `x`. None outside the ages that are drawn.
    pub(super) fn curve(self, group: usize, x: f64) -> Option<f64> {
        AGES.contains(&x).then(|| self.height(group, x))
    }

    pub(super) fn density(self, group: usize, [x, y]: [f64; 2]) -> f64 {
        self.curve(group, x).map_or(0.0, |mean| normal_density(y, mean, NOISE) / SPAN)
    }

    /// Age is uniform, in both groups.
    pub(super) fn x_density(x: f64) -> f64 {
        f64::from(AGES.contains(&x)) / SPAN
    }

    /// By the midpoint rule over x.
    pub(super) fn y_density(self, group: usize, y: f64) -> f64 {
        const STEPS: usize = 2_000;
        let width = SPAN / STEPS as f64;
        let ages = (0..STEPS).map(|step| AGES.start() + width * (step as f64 + 0.5));
        width * ages.map(|x| self.density(group, [x, y])).sum::<f64>()
    }
}
