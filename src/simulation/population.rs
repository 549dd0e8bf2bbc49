//! One group's distribution in the paper's simulations: a standard shape, shifted and stretched.

use std::f64::consts::TAU;

use rand::RngExt;
use rand_distr::{ChiSquared, StandardNormal};
use serde::{Deserialize, Serialize};
use statrs::distribution::{Continuous, StudentsT};

use crate::numeric::probability::Random;

pub(super) fn normal_density(at: f64, mean: f64, deviation: f64) -> f64 {
    (-0.5 * ((at - mean) / deviation).powi(2)).exp() / (deviation * TAU.sqrt())
}

/// A standard shape, which a population then shifts and stretches.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Family {
    Normal,
    /// Bivariate t with these degrees of freedom. One gives the Cauchy.
    Student(f64),
    /// Uniform on the paper's triangle (0, 0), (6, 0), (−3, 4).
    Triangle,
}

impl Family {
    fn draw(self, random: &mut Random) -> [f64; 2] {
        match self {
            Self::Normal => [random.sample(StandardNormal), random.sample(StandardNormal)],
            Self::Student(degrees) => {
                let chi_squared = ChiSquared::new(degrees).expect("settings keep the degrees positive");
                let scale = (degrees / random.sample(chi_squared).max(1e-24)).sqrt();
                Self::Normal.draw(random).map(|z| z * scale)
            }
            Self::Triangle => {
                let (a, b): (f64, f64) = (random.random(), random.random());
                let (a, b) = if a + b > 1.0 { (1.0 - a, 1.0 - b) } else { (a, b) };
                [6.0 * a - 3.0 * b, 4.0 * b]
            }
        }
    }

    /// The triangle's lower and upper edge above `u`.
    fn chord(u: f64) -> Option<[f64; 2]> {
        (-3.0..=6.0).contains(&u).then(|| [(-4.0 * u / 3.0).max(0.0), 4.0 * (6.0 - u) / 9.0])
    }

    /// The density of the first coordinate.
    fn first_density(self, u: f64) -> f64 {
        match self {
            Self::Normal => normal_density(u, 0.0, 1.0),
            Self::Student(degrees) => {
                StudentsT::new(0.0, 1.0, degrees).expect("settings keep the degrees positive").pdf(u)
            }
            Self::Triangle => Self::chord(u).map_or(0.0, |[low, high]| (high - low) / 12.0),
        }
    }

    fn density(self, [u, v]: [f64; 2]) -> f64 {
        let squared = u * u + v * v;
        match self {
            Self::Normal => (-squared / 2.0).exp() / TAU,
            Self::Student(degrees) => (1.0 + squared / degrees).powf(-1.0 - degrees / 2.0) / TAU,
            Self::Triangle => {
                f64::from(Self::chord(u).is_some_and(|[low, high]| low <= v && v <= high)) / 12.0
            }
        }
    }
}

/// One group's distribution, and how many rows to draw from it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Population {
    pub size: usize,
    pub family: Family,
    pub mean: [f64; 2],
    /// With `correlation`, the matrix that stretches the family: its covariance, for the normal.
    pub variance: [f64; 2],
    pub correlation: f64,
}

impl Population {
    /// A population from the entries of its covariance or scale matrix.
    pub(super) fn new(size: usize, family: Family, mean: [f64; 2], [xx, xy, yy]: [f64; 3]) -> Self {
        Self { size, family, mean, variance: [xx, yy], correlation: xy / (xx * yy).sqrt() }
    }

    /// The Cholesky factor's entries: x = a·u, y = b·u + c·v.
    pub(super) fn factor(&self) -> [f64; 3] {
        let [x, y] = self.variance.map(f64::sqrt);
        [x, y * self.correlation, y * (1.0 - self.correlation.powi(2)).sqrt()]
    }

    /// One row's x and y.
    pub(super) fn draw(&self, random: &mut Random) -> [f64; 2] {
        let ([a, b, c], [u, v]) = (self.factor(), self.family.draw(random));
        [self.mean[0] + a * u, self.mean[1] + b * u + c * v]
    }

    pub(super) fn density(&self, [x, y]: [f64; 2]) -> f64 {
        let [a, b, c] = self.factor();
        let u = (x - self.mean[0]) / a;
        self.family.density([u, (y - self.mean[1] - b * u) / c]) / (a * c)
    }

    pub(super) fn x_density(&self, x: f64) -> f64 {
        let [a, ..] = self.factor();
        self.family.first_density((x - self.mean[0]) / a) / a
    }

    /// E(y | x), where x can occur. Given x even the Cauchy has a mean.
    pub(super) fn curve(&self, x: f64) -> Option<f64> {
        let [a, b, c] = self.factor();
        let u = (x - self.mean[0]) / a;
        let [low, high] = if self.family == Family::Triangle { Family::chord(u)? } else { [0.0; 2] };
        Some(self.mean[1] + b * u + c * low.midpoint(high))
    }

    /// (α, β_x, β_y) against the `controls`, when the linear tilt holds.
    pub(super) fn tilt(&self, controls: &Self) -> Option<[f64; 3]> {
        let shifted_only = Self { size: self.size, mean: self.mean, ..*controls } == *self;
        if !shifted_only || (self.family != Family::Normal && self.mean != controls.mean) {
            return None;
        }
        let [a, b, c] = self.factor();
        let u = (self.mean[0] - controls.mean[0]) / a;
        let beta_y = (self.mean[1] - controls.mean[1] - b * u) / (c * c);
        let beta_x = (u - b * beta_y) / a;
        let centre = [0, 1].map(|variable| self.mean[variable].midpoint(controls.mean[variable]));
        Some([0.0 - beta_x * centre[0] - beta_y * centre[1], beta_x, beta_y])
    }
}
