//! Simulated cases and controls on two variables, with the truth behind them.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use rand::RngExt;
use rand_distr::{ChiSquared, StandardNormal};
use serde::{Deserialize, Serialize};

use crate::model::study::{Groups, Measurement, Study};
use crate::numeric::probability::{Random, random};

const STREAM: u64 = 4;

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
    fn new(size: usize, family: Family, mean: [f64; 2], [xx, xy, yy]: [f64; 3]) -> Self {
        Self { size, family, mean, variance: [xx, yy], correlation: xy / (xx * yy).sqrt() }
    }

    /// The Cholesky factor's entries: x = a·u, y = b·u + c·v.
    fn factor(&self) -> [f64; 3] {
        let [x, y] = self.variance.map(f64::sqrt);
        [x, y * self.correlation, y * (1.0 - self.correlation.powi(2)).sqrt()]
    }
}

/// The truth behind a simulated study.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Scenario {
    /// The cases, then the controls.
    pub groups: [Population; 2],
    /// Adds bend·sin x to y in both groups.
    pub bend: f64,
}

impl Scenario {
    pub const TITLES: [&str; 5] = [
        "Two equal normals",
        "Two shifted normals",
        "Two Cauchys",
        "A Cauchy and a triangle",
        "A curve, few cases",
    ];

    /// The paper's simulations 1 to 4 with its parameters as stated, and a fifth with a curved regression.
    pub fn numbered(number: usize) -> Option<Self> {
        let (normal, cauchy, identity) = (Family::Normal, Family::Student(1.0), [1.0, 0.0, 1.0]);
        let standard_cauchy = Population::new(200, cauchy, [0.0; 2], identity);
        let groups = match number {
            1 => [40, 30].map(|size| Population::new(size, normal, [0.0; 2], [4.0, 2.0, 3.0])),
            2 => [0.0, 1.0].map(|mean| Population::new(200, normal, [mean; 2], [3.0, 1.0, 2.0])),
            3 => [standard_cauchy, Population::new(200, cauchy, [1.0; 2], [5.0, 5.0, 10.0])],
            4 => [standard_cauchy, Population::new(200, Family::Triangle, [0.0; 2], identity)],
            5 => [(50, 0.8), (1000, 0.0)]
                .map(|(size, x)| Population::new(size, normal, [x, 0.0], [3.0, 0.0, 0.5])),
            _ => return None,
        };
        Some(Self { groups, bend: if number == 5 { 2.0 } else { 0.0 } })
    }

    /// Each group has its own stream, so a change to one leaves the other's rows as they were.
    pub fn draw(&self, seed: u64, run: u64) -> Study {
        let [mut xs, mut ys] = ["x", "y"].map(|name| Measurement { name: name.into(), values: Vec::new() });
        for (population, group) in self.groups.iter().zip(0..) {
            let (mut random, [a, b, c]) = (random(seed, &[STREAM, run, group]), population.factor());
            for _ in 0..population.size {
                let [u, v] = population.family.draw(&mut random);
                let x = population.mean[0] + a * u;
                xs.values.push(x);
                ys.values.push(population.mean[1] + b * u + c * v + self.bend * x.sin());
            }
        }
        Study::of_measurements(vec![xs, ys], Groups::of_sizes(self.groups.map(|population| population.size)))
    }

    pub fn density(&self, group: usize, [x, y]: [f64; 2]) -> f64 {
        let population = &self.groups[group];
        let [a, b, c] = population.factor();
        let u = (x - population.mean[0]) / a;
        population.family.density([u, (y - population.mean[1] - b * u - self.bend * x.sin()) / c]) / (a * c)
    }

    /// The density of one variable, by the midpoint rule over the other mapped onto a half circle.
    pub fn marginal_density(&self, group: usize, variable: usize, at: f64) -> f64 {
        const STEPS: usize = 2_000;
        let (population, other) = (&self.groups[group], 1 - variable);
        let scale = 2.0 * population.variance[other].sqrt();
        let term = |step: usize| {
            let tangent = (PI * (step as f64 + 0.5) / STEPS as f64 - FRAC_PI_2).tan();
            let mut point = [at; 2];
            point[other] = population.mean[other] + scale * tangent;
            self.density(group, point) * (1.0 + tangent * tangent)
        };
        (0..STEPS).map(term).sum::<f64>() * scale * PI / STEPS as f64
    }

    /// E(y | x), where x can occur. Given x even the Cauchy has a mean.
    pub fn curve(&self, group: usize, x: f64) -> Option<f64> {
        let population = &self.groups[group];
        let [a, b, c] = population.factor();
        let u = (x - population.mean[0]) / a;
        let [low, high] = if population.family == Family::Triangle { Family::chord(u)? } else { [0.0; 2] };
        Some(population.mean[1] + b * u + c * low.midpoint(high) + self.bend * x.sin())
    }

    /// The true (α, β_x, β_y) of cases against controls, when the linear tilt holds.
    pub fn tilt(&self) -> Option<[f64; 3]> {
        let [cases, controls] = self.groups;
        let shifted_only = Population { size: cases.size, mean: cases.mean, ..controls } == cases;
        if !shifted_only || (cases.family != Family::Normal && cases.mean != controls.mean) {
            return None;
        }
        let [a, b, c] = cases.factor();
        let u = (cases.mean[0] - controls.mean[0]) / a;
        let beta_y = (cases.mean[1] - controls.mean[1] - b * u) / (c * c);
        let beta_x = (u - b * beta_y) / a;
        let centre = [0, 1].map(|variable| cases.mean[variable].midpoint(controls.mean[variable]));
        (self.bend * beta_y == 0.0).then_some([0.0 - beta_x * centre[0] - beta_y * centre[1], beta_x, beta_y])
    }
}
