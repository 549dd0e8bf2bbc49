//! A basis of natural cubic splines in one variable, in which the penalty is diagonal.

use super::eigen::eigen;
use nalgebra::DMatrix;

/// The constant and the line, which lead every basis and carry no penalty.
pub const UNPENALISED: usize = 2;

/// Natural cubic splines, with a row for each spline and a column for each knot.
pub struct Splines {
    pub values: DMatrix<f64>,
    pub slopes: DMatrix<f64>,
    pub curvatures: DMatrix<f64>,
}

impl Splines {
    /// The constant and the line, then zeros for the caller to fill, up to `size` splines.
    pub fn starting_with_line(knots: &[f64], size: usize) -> Splines {
        let zeros = DMatrix::zeros(size, knots.len());
        let mut splines = Splines { values: zeros.clone(), slopes: zeros.clone(), curvatures: zeros };
        for (j, &knot) in knots.iter().enumerate() {
            splines.values[(0, j)] = 1.0;
            splines.values[(1, j)] = knot;
            splines.slopes[(1, j)] = 1.0;
        }
        splines
    }

    /// Makes the values at the knots orthonormal, by Gram-Schmidt run twice to undo its rounding.
    pub fn orthonormalise(&mut self) {
        let size = self.values.nrows();
        for i in 0..size {
            for earlier in (0..i).chain(0..i) {
                let overlap = self.inner_product(i, earlier);
                self.for_each_knot(|at_knot| at_knot[i] -= overlap * at_knot[earlier]);
            }
            let shrink = self.inner_product(i, i).sqrt().recip();
            self.for_each_knot(|at_knot| at_knot[i] *= shrink);
        }
    }

    fn inner_product(&self, a: usize, b: usize) -> f64 {
        self.values.as_slice().chunks_exact(self.values.nrows()).map(|at_knot| at_knot[a] * at_knot[b]).sum()
    }

    fn for_each_knot(&mut self, change: impl Fn(&mut [f64])) {
        for table in [&mut self.values, &mut self.slopes, &mut self.curvatures] {
            let size = table.nrows();
            table.as_mut_slice().chunks_exact_mut(size).for_each(&change);
        }
    }

    /// The integrals of f″g″ for the penalised splines: exact, as f″ is linear between knots.
    fn penalty(&self, knots: &[f64]) -> DMatrix<f64> {
        let curvatures = self.curvatures.rows_range(UNPENALISED..).transpose();
        let mut weighted = DMatrix::<f64>::zeros(curvatures.ncols(), knots.len());
        for (j, pair) in knots.windows(2).enumerate() {
            let sixth = (pair[1] - pair[0]) / 6.0;
            for i in 0..curvatures.ncols() {
                let (left, right) = (curvatures[(j, i)], curvatures[(j + 1, i)]);
                weighted[(i, j)] += sixth * (2.0 * left + right);
                weighted[(i, j + 1)] += sixth * (left + 2.0 * right);
            }
        }
        weighted * curvatures
    }
}

/// The constant, the line, then splines whose second derivatives are orthogonal.
pub struct SplineBasis {
    knots: Vec<f64>,
    values: DMatrix<f64>,
    slopes: DMatrix<f64>,
    /// The integral of each spline's squared second derivative, relative to the largest.
    pub roughness: Vec<f64>,
}

impl SplineBasis {
    /// Every step keeps the values at the knots orthonormal. A tensor product's penalty depends on that.
    pub fn new(knots: Vec<f64>, mut splines: Splines) -> Option<SplineBasis> {
        splines.orthonormalise();
        let size = splines.values.nrows();
        let mut roughness = vec![0.0; UNPENALISED];
        let mut rotation = DMatrix::identity(size, size);
        if size > UNPENALISED {
            let (values, vectors) = eigen(splines.penalty(&knots))?;
            roughness.extend(values.iter().map(|v| (v / values[0]).max(f64::EPSILON)));
            rotation.view_range_mut(UNPENALISED.., UNPENALISED..).tr_copy_from(&vectors);
        }
        Some(SplineBasis {
            knots,
            values: &rotation * splines.values,
            slopes: &rotation * splines.slopes,
            roughness,
        })
    }

    pub fn size(&self) -> usize {
        self.roughness.len()
    }

    /// Writes the last `out.len()` splines at `x`, by Hermite interpolation between knots.
    pub fn evaluate(&self, x: f64, out: &mut [f64]) {
        let last = self.knots.len() - 1;
        let j = self.knots[1..last].partition_point(|&knot| knot <= x);
        let (left, right) = (self.knots[j], self.knots[j + 1]);
        let weights = if x < left {
            [1.0, 0.0, x - left, 0.0]
        } else if x > right {
            [0.0, 1.0, 0.0, x - right]
        } else {
            let (a, b) = ((right - x) / (right - left), (x - left) / (right - left));
            [a * a * (1.0 + 2.0 * b), b * b * (1.0 + 2.0 * a), a * a * (x - left), b * b * (x - right)]
        };
        let (size, count) = (self.size(), out.len());
        let [at_left, at_right] = [j + 1, j + 2].map(|end| end * size - count..end * size);
        let (values, slopes) = (self.values.as_slice(), self.slopes.as_slice());
        let (v0, v1) = (&values[at_left.clone()], &values[at_right.clone()]);
        let (s0, s1) = (&slopes[at_left], &slopes[at_right]);
        for i in 0..count {
            out[i] = weights[0] * v0[i] + weights[1] * v1[i] + weights[2] * s0[i] + weights[3] * s1[i];
        }
    }
}
