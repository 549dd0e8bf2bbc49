//! What the bootstrap gets wrong about a mean of few rows.
//!
//! It divides the variance by n where n − 1 is right, and takes that variance as known. So where it would reach z
//! standard errors, an interval must reach √(n/(n − 1)) t, with t Student's quantile at the level of z.

use statrs::distribution::{ContinuousCDF, StudentsT};

use crate::numeric::probability::{normal_cdf, normal_quantile};

/// Fewer rows than this give no variance at all.
const FEWEST_ROWS: f64 = 2.0;
/// Beyond this, t is within 0.03% of z at the levels of a band.
const MOST_DEGREES: f64 = 1e4;
/// The tail of eight standard errors. No number of draws tells smaller ones apart.
const LEAST_TAIL: f64 = 1e-15;

/// The correction for one mean, or for a difference of means.
#[derive(Clone, Copy, Debug)]
pub struct FewRows {
    /// The unbiased standard error over the bootstrap's.
    inflation: f64,
    degrees: f64,
}

impl FewRows {
    /// No correction.
    pub const AMPLE: Self = Self { inflation: 1.0, degrees: f64::INFINITY };

    /// For means with these effective `rows`. Several have Welch's degrees of freedom, at equal spreads.
    pub fn new(rows: impl IntoIterator<Item = f64>) -> Self {
        let (mut drawn_variance, mut variance, mut uncertainty) = (0.0, 0.0, 0.0);
        for rows in rows.into_iter().map(|rows| rows.max(FEWEST_ROWS)) {
            drawn_variance += (rows - 1.0) / rows.powi(2);
            variance += 1.0 / rows;
            uncertainty += 1.0 / (rows.powi(2) * (rows - 1.0));
        }
        Self { inflation: f64::sqrt(variance / drawn_variance), degrees: variance * variance / uncertainty }
    }

    /// The same with no more than a design's `degrees` of freedom, from `Study::design_degrees`. However many rows
    /// a survey has, its draws learn a variance from its clusters.
    ///
    /// Any other interval from draws of a design needs `FewRows::AMPLE.within(degrees)`.
    pub fn within(self, degrees: Option<usize>) -> Self {
        Self { degrees: degrees.map_or(self.degrees, |most| self.degrees.min(most.max(1) as f64)), ..self }
    }

    /// None where the normal serves.
    fn student(self) -> Option<StudentsT> {
        StudentsT::new(0.0, 1.0, self.degrees).ok().filter(|_| self.degrees < MOST_DEGREES)
    }

    /// How many times wider an interval must be than the bootstrap's, which reaches `z` standard errors.
    pub fn widening(self, z: f64) -> f64 {
        let student = self.student().filter(|_| z > 0.0);
        let t_over_z =
            student.map_or(1.0, |student| -student.inverse_cdf(normal_cdf(-z).max(LEAST_TAIL)) / z);
        self.inflation * t_over_z.max(1.0)
    }

    /// The z that is as rare as a `distance` of that many bootstrap standard errors. It undoes the widening.
    pub fn normal_distance(self, distance: f64) -> f64 {
        let t = distance / self.inflation;
        self.student().map_or(t, |student| -normal_quantile(student.cdf(-t).max(f64::MIN_POSITIVE)))
    }
}
