//! Awkward data, and the comparison of the fast sums with the naive ones.

use super::super::{Accuracy, Cloud, Measure, local_linear, smooth};
use super::naive::Naive;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_pcg::Pcg64Mcg;

#[derive(Clone, Copy, Debug)]
pub enum Shape {
    Normal,
    Tied,
    Cauchy,
    FarClusters,
    OneFarRow,
    Huge,
    Tiny,
    Collinear,
}

pub const SHAPES: [Shape; 8] = {
    use Shape::*;
    [Normal, Tied, Cauchy, FarClusters, OneFarRow, Huge, Tiny, Collinear]
};

#[derive(Clone, Copy, Debug)]
pub struct Case {
    pub seed: u64,
    pub shape: Shape,
    pub rows: usize,
    pub dimensions: usize,
    /// In units of the bulk's spread.
    pub bandwidth: f64,
}

pub struct Data {
    sources: Vec<Vec<f64>>,
    targets: Vec<Vec<f64>>,
    bandwidths: Vec<f64>,
    response: Vec<f64>,
    /// A smooth tilt, one group's indicator, and masses that span 300 orders of magnitude.
    masses: [Vec<f64>; 3],
}

/// The worst errors: of a density relative to itself and to the peak, and of an estimate in standard deviations.
#[derive(Debug, Default)]
pub struct Errors {
    pub relative: f64,
    pub of_peak: f64,
    pub estimate: f64,
    pub approximate: bool,
}

impl Case {
    pub fn data(self) -> Data {
        let mut generator = Pcg64Mcg::seed_from_u64(self.seed);
        let mut draw = |_| (0..self.rows).map(|_| generator.sample(StandardNormal)).collect::<Vec<f64>>();
        let [shared, tilt, wild] = [0; 3].map(&mut draw);
        let unit = if matches!(self.shape, Shape::Tiny) { 1e-12 } else { 1.0 };
        let mut column = |axis: usize| -> Vec<f64> {
            let (own, divisor) = (draw(0), draw(0));
            let value = |row: usize| {
                let z = 0.5 * shared[row] + own[row];
                match self.shape {
                    Shape::Normal => z,
                    Shape::Tied => (2.0 * z).round() / 2.0,
                    Shape::Cauchy => z / divisor[row],
                    Shape::FarClusters => z + [0.0, 1e4, -50.0][row % 3],
                    Shape::OneFarRow => z + if row == axis / 2 { 1e6 } else { 0.0 },
                    Shape::Huge => 1e12 + z,
                    Shape::Tiny => 1e-9 + z * unit,
                    Shape::Collinear => shared[row],
                }
            };
            (0..self.rows).map(value).collect()
        };
        let sources: Vec<Vec<f64>> = (0..self.dimensions).map(&mut column).collect();
        // A response near 1e12 rounds off more than the tolerance, so odd seeds move it to 0.
        let response = column(self.dimensions);
        let response =
            response.iter().map(|y| y - response[self.rows - 1] * (self.seed % 2) as f64).collect();
        // Half the rows, then points that step off the rows by up to a million spreads.
        let targets = sources.iter().enumerate().map(|(axis, column)| {
            let step = |k: usize| unit * 1.6_f64.powi(k as i32 - 10) * shared[(k + axis) % self.rows];
            let off_rows = (0..40).map(|k| column[k % self.rows] + step(k));
            column[..self.rows / 2].iter().copied().chain(off_rows).collect()
        });
        let masses = [
            (0..self.rows).map(|row| (shared[row] + 0.3 * tilt[row]).exp()).collect(),
            (0..self.rows).map(|row| f64::from(row == 0 || (row % 3 != 1 && tilt[row] > 0.0))).collect(),
            wild.iter().map(|z| 10.0_f64.powf(-300.0 * (z * 10.0).fract().abs())).collect(),
        ];
        let bandwidths =
            (0..self.dimensions).map(|axis| unit * self.bandwidth * [1.0, 1.3, 0.8][axis % 3]).collect();
        Data { targets: targets.collect(), sources, bandwidths, response, masses }
    }
}

fn cloud(columns: &[Vec<f64>]) -> Cloud {
    Cloud::new(&columns.iter().map(Vec::as_slice).collect::<Vec<_>>())
}

/// Unlike `f64::max`, this does not hide a NaN.
fn raise(worst: &mut f64, error: f64) {
    assert!(error.is_finite(), "an answer is not finite");
    *worst = worst.max(error);
}

impl Data {
    /// With targets along the last axis instead: `steps` of them over `reach` bandwidths either side of a row, and the
    /// other axes held `aside` bandwidths from it.
    pub fn along_a_line(mut self, steps: i32, reach: f64, aside: f64) -> Self {
        let last = self.sources.len() - 1;
        for (axis, targets) in self.targets.iter_mut().enumerate() {
            let offset =
                |step: i32| if axis == last { reach * f64::from(step) / f64::from(steps) } else { aside };
            *targets = (-steps..=steps)
                .map(|step| self.sources[axis][9] + offset(step) * self.bandwidths[axis])
                .collect();
        }
        self
    }

    /// The sums under the first `measures` masses, checked at `checks` targets.
    pub fn smooth_errors(&self, measures: usize, accuracy: Accuracy, checks: usize) -> Errors {
        let values = [self.response.as_slice()];
        let values = if accuracy == Accuracy::FastestDensity { &[][..] } else { &values };
        let measures: Vec<Measure> =
            self.masses[..measures].iter().map(|mass| Measure { mass, values }).collect();
        let sums =
            smooth(&cloud(&self.sources), &measures, &cloud(&self.targets), &self.bandwidths, accuracy);
        let mut errors = Errors { approximate: sums.approximate, ..Errors::default() };
        for (smoothed, mass) in sums.measures.iter().zip(&self.masses) {
            assert!(smoothed.density.iter().all(|density| (0.0..=f64::MAX).contains(density)));
            let heaviest = (0..mass.len()).max_by(|&a, &b| mass[a].total_cmp(&mass[b])).unwrap();
            let (mut peak, mut worst) = (self.naive(mass, &self.sources, heaviest).density, 0.0);
            for target in self.checked(&smoothed.density, checks) {
                let naive = self.naive(mass, &self.targets, target);
                let error = (smoothed.density[target] - naive.density).abs();
                peak = peak.max(naive.density);
                raise(&mut worst, error);
                if let [means] = &smoothed.means[..] {
                    raise(&mut errors.relative, error / naive.density.max(1e-300));
                    raise(
                        &mut errors.estimate,
                        self.in_deviations(means[target], naive.mean(&self.response)),
                    );
                }
            }
            raise(&mut errors.of_peak, worst / peak);
        }
        errors
    }

    pub fn plane_errors(&self, measure: usize, accuracy: Accuracy, checks: usize) -> Errors {
        let (mass, sources, targets) = (&self.masses[measure], cloud(&self.sources), cloud(&self.targets));
        let planes = local_linear(&sources, mass, &self.response, &targets, &self.bandwidths, accuracy);
        let mut errors = Errors { approximate: planes.approximate, ..Errors::default() };
        assert!(planes.intercepts.iter().all(|intercept| intercept.is_finite()));
        let centrality: Vec<f64> = self.targets[0].iter().map(|x| -(x - self.sources[0][0]).abs()).collect();
        for target in self.checked(&centrality, checks) {
            let expected = self.naive(mass, &self.targets, target).intercept(&self.response);
            raise(&mut errors.estimate, self.in_deviations(planes.intercepts[target], expected));
        }
        errors
    }

    /// Targets from the lowest score to the highest, mostly low ones: errors are worst where rows are sparse.
    fn checked(&self, scores: &[f64], checks: usize) -> Vec<usize> {
        let mut targets: Vec<usize> = (0..scores.len()).collect();
        targets.sort_by(|&a, &b| scores[a].total_cmp(&scores[b]));
        let place = |k: usize| {
            k + ((k as f64 / checks as f64).powi(4) * scores.len().saturating_sub(checks) as f64) as usize
        };
        (0..checks.min(scores.len())).map(|k| targets[place(k)]).collect()
    }

    fn naive(&self, mass: &[f64], points: &[Vec<f64>], at: usize) -> Naive {
        let point: Vec<f64> = points.iter().map(|column| column[at]).collect();
        Naive::new(&self.sources, mass, &point, &self.bandwidths)
    }

    /// The error in the response's standard deviations, less what the answer's own size rounds off.
    fn in_deviations(&self, found: f64, expected: f64) -> f64 {
        let (first, count) = (self.response[0], self.response.len() as f64);
        let mean = self.response.iter().map(|y| y - first).sum::<f64>() / count;
        let variance = self.response.iter().map(|y| (y - first - mean).powi(2)).sum::<f64>() / count;
        let error = (found - expected).abs() - f64::EPSILON * expected.abs();
        if error <= 0.0 { 0.0 } else { error / variance.sqrt() }
    }
}
