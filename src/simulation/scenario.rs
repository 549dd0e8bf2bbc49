//! Simulated cases and controls, with the truth behind them.

use std::f64::consts::{FRAC_PI_2, PI};

use serde::{Deserialize, Serialize};

pub use super::confounded::Confounded;
pub use super::growth::Growth;
pub use super::population::{Family, Population};
use crate::model::study::{Category, Groups, Measurement, Study, Variable};
use crate::numeric::probability::{Random, random};

const STREAM: u64 = 4;

/// How the rows come about.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Truth {
    /// From the scenario's two populations and its bend.
    #[default]
    Populations,
    Growth(Growth),
    Confounded(Confounded),
}

/// The truth behind a simulated study.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Scenario {
    /// The cases, then the controls. The other truths take only their sizes from here; the means and variances then
    /// say roughly where the rows lie, to frame grids and figures.
    pub groups: [Population; 2],
    /// Adds bend·sin x to y in both populations. The other truths ignore it.
    pub bend: f64,
    #[serde(default)]
    pub truth: Truth,
}

impl Scenario {
    /// The first so many numbered simulations are the paper's.
    pub const IN_PAPER: usize = 4;

    /// The names of the numbered simulations, from 1.
    pub const TITLES: [&str; 7] = [
        "Two equal normals",
        "Two shifted normals",
        "Two Cauchys",
        "A Cauchy and a triangle",
        "A curve, few cases",
        "A difference along a growth curve",
        "A confounded difference",
    ];

    /// What each is there to show.
    pub const PURPOSES: [&str; 7] = [
        "No difference at all, in small groups: see what chance alone does to β and to the fit.",
        "The tilt holds exactly: see β and the curves find the truth.",
        "Heavy tails, which no linear tilt joins: see the measures of fit fall.",
        "No tilt turns a triangle into a Cauchy: see what a hopeless fit looks like.",
        "50 cases and 1,000 controls on one curve: see what pooling gains.",
        "A constant difference on a steep curve: see a linear tilt shrink it, and splines restore it.",
        "The groups also differ in z: see the crude difference mislead, and balancing correct it.",
    ];

    /// The paper's simulations 1 to 4 with its parameters as stated, a fifth with a curved regression, and two in
    /// which the plain difference of the curves is far from the gap.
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
            6 => [(150, 148.0), (400, 153.0)]
                .map(|(size, y)| Population::new(size, normal, [16.0, y], [65.0, 200.0, 770.0])),
            7 => [(200, [0.5, 2.15]), (400, [0.0, 0.6])]
                .map(|(size, mean)| Population::new(size, normal, mean, [1.0, 0.5, 2.09])),
            _ => return None,
        };
        let truth = match number {
            6 => Truth::Growth(Growth { gap: -5.0 }),
            7 => Truth::Confounded(Confounded { gap: 0.5, confounding: 0.4, unadjusted: false }),
            _ => Truth::Populations,
        };
        Some(Self { groups, bend: if number == 5 { 2.0 } else { 0.0 }, truth })
    }

    /// Whether the study adjusts for the confounder, if there is one.
    pub fn is_adjusted(&self) -> Option<bool> {
        if let Truth::Confounded(confounded) = self.truth { Some(!confounded.unadjusted) } else { None }
    }

    /// What a numbered simulation is there to show, until it is changed.
    pub fn purpose(&self) -> Option<&'static str> {
        (1..)
            .zip(Self::PURPOSES)
            .find(|&(number, _)| Self::numbered(number) == Some(*self))
            .map(|(_, text)| text)
    }

    /// The covariate x, the response y, and any confounder z as an adjustment variable.
    ///
    /// Each group has its own stream, so a change to one leaves the other's rows as they were.
    pub fn draw(&self, seed: u64, run: u64) -> Study {
        let [mut xs, mut ys] = ["x", "y"].map(|name| Measurement { name: name.into(), values: Vec::new() });
        let mut codes = Vec::new();
        for (group, population) in self.groups.iter().enumerate() {
            let mut random = random(seed, &[STREAM, run, group as u64]);
            for _ in 0..population.size {
                let ([x, y], z) = self.draw_row(group, &mut random);
                xs.values.push(x);
                ys.values.push(y);
                codes.extend(z.map(u16::from));
            }
        }
        let groups = Groups::of_sizes(self.groups.map(|population| population.size));
        let mut study = Study::of_measurements(vec![xs, ys], groups);
        if !codes.is_empty() {
            let levels = vec!["no".into(), "yes".into()];
            study.adjustments.push(Variable::Category(Category {
                name: "z".into(),
                levels,
                baseline: 0,
                codes,
            }));
        }
        study
    }

    fn draw_row(&self, group: usize, random: &mut Random) -> ([f64; 2], Option<bool>) {
        match self.truth {
            Truth::Populations => {
                let [x, y] = self.groups[group].draw(random);
                ([x, y + self.bend * x.sin()], None)
            }
            Truth::Growth(growth) => (growth.draw(group, random), None),
            Truth::Confounded(confounded) => {
                let (point, z) = confounded.draw(group, random);
                (point, Some(z).filter(|_| !confounded.unadjusted))
            }
        }
    }

    /// The density of x and y, over both levels of any confounder.
    pub fn density(&self, group: usize, [x, y]: [f64; 2]) -> f64 {
        match self.truth {
            Truth::Populations => self.groups[group].density([x, y - self.bend * x.sin()]),
            Truth::Growth(growth) => growth.density(group, [x, y]),
            Truth::Confounded(confounded) => confounded.density(group, [x, y]),
        }
    }

    /// The density of x (variable 0) or of y (variable 1).
    pub fn marginal_density(&self, group: usize, variable: usize, at: f64) -> f64 {
        match (self.truth, variable) {
            (Truth::Populations, 0) => self.groups[group].x_density(at),
            (Truth::Populations, _) => self.y_density(group, at),
            (Truth::Growth(_), 0) => Growth::x_density(at),
            (Truth::Growth(growth), _) => growth.y_density(group, at),
            (Truth::Confounded(_), 0) => Confounded::x_density(group, at),
            (Truth::Confounded(confounded), _) => confounded.y_density(group, at),
        }
    }

    /// By the midpoint rule over x, mapped onto a half circle.
    fn y_density(&self, group: usize, y: f64) -> f64 {
        const STEPS: usize = 2_000;
        let population = &self.groups[group];
        let scale = 2.0 * population.variance[0].sqrt();
        let term = |step: usize| {
            let tangent = (PI * (step as f64 + 0.5) / STEPS as f64 - FRAC_PI_2).tan();
            self.density(group, [population.mean[0] + scale * tangent, y]) * (1.0 + tangent * tangent)
        };
        (0..STEPS).map(term).sum::<f64>() * scale * PI / STEPS as f64
    }

    /// E(y | x), where x can occur. It is not adjusted for a confounder.
    pub fn curve(&self, group: usize, x: f64) -> Option<f64> {
        match self.truth {
            Truth::Populations => Some(self.groups[group].curve(x)? + self.bend * x.sin()),
            Truth::Growth(growth) => growth.curve(group, x),
            Truth::Confounded(confounded) => Some(confounded.curve(group, x)),
        }
    }

    /// What a group's balanced curve estimates: E(y | x) with any confounder alike in both groups.
    pub fn balanced_curve(&self, group: usize, x: f64) -> Option<f64> {
        match self.truth {
            Truth::Confounded(confounded) => Some(confounded.balanced_curve(group, x, self.sizes())),
            _ => self.curve(group, x),
        }
    }

    /// The cases' balanced curve less the controls', where x can occur in both.
    pub fn gap(&self, x: f64) -> Option<f64> {
        Some(self.balanced_curve(0, x)? - self.balanced_curve(1, x)?)
    }

    /// The mean of the gap over the balanced density of x, which is in proportion to g_1 g_0 / (n_1 g_1 + n_0 g_0).
    /// None when the groups share no x, or both have tails so heavy that y has no mean under it.
    pub fn overall_gap(&self) -> Option<f64> {
        match self.truth {
            Truth::Populations => self.mean_gap(),
            Truth::Growth(Growth { gap }) | Truth::Confounded(Confounded { gap, .. }) => Some(gap),
        }
    }

    /// By the midpoint rule in t, where x = centre + scale · sinh t reaches far into heavy tails.
    fn mean_gap(&self) -> Option<f64> {
        const STEPS: usize = 20_000;
        const REACH: f64 = 20.0;
        let has_no_mean = |group: &Population| matches!(group.family, Family::Student(..=1.0));
        if self.groups.iter().all(has_no_mean) {
            return None;
        }
        let ([first, second], sizes) = (self.groups, self.sizes());
        let narrower = if first.variance[0] <= second.variance[0] { first } else { second };
        let (mut sum, mut total) = (0.0, 0.0);
        for step in 0..STEPS {
            let t = REACH * (2.0 * (step as f64 + 0.5) / STEPS as f64 - 1.0);
            let x = narrower.mean[0] + narrower.variance[0].sqrt() * t.sinh();
            let [cases, controls] = self.groups.map(|group| group.x_density(x));
            if cases * controls > 0.0 {
                let weight = t.cosh() * cases * controls / (sizes[0] * cases + sizes[1] * controls);
                sum += weight * self.gap(x)?;
                total += weight;
            }
        }
        (total > 0.0).then(|| sum / total)
    }

    fn sizes(&self) -> [f64; 2] {
        self.groups.map(|group| group.size as f64)
    }

    /// The true (α, β_x, β_y) of cases against controls, when the linear tilt holds.
    /// With a confounder they are those of the tilt that has it too, and [`Confounded::tilt`] adds its β.
    pub fn tilt(&self) -> Option<[f64; 3]> {
        match self.truth {
            Truth::Populations => {
                self.groups[0].tilt(&self.groups[1]).filter(|[.., beta_y]| self.bend * beta_y == 0.0)
            }
            Truth::Growth(growth) => (growth.gap == 0.0).then_some([0.0; 3]),
            Truth::Confounded(Confounded { unadjusted: true, .. }) => None,
            Truth::Confounded(confounded) => confounded.tilt().first_chunk().copied(),
        }
    }
}
