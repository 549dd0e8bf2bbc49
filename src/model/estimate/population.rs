//! The population that two groups were drawn from. At a prevalence p, its masses are p v_cases + (1 − p) v_controls.

use super::difference::{BalancedSmoothing, Both};
use super::model::Model;
use crate::numeric::gauss::{Measure, Smoothed, Sums, smooth};

/// The population's value of anything that is linear in the masses, from the cases' and the controls'.
pub fn mixed(prevalence: f64, [cases, controls]: [f64; 2]) -> f64 {
    prevalence * cases + (1.0 - prevalence) * controls
}

/// p w / (p w + 1 − p): the share of cases among those whose density ratio is w.
pub fn risk(prevalence: f64, log_ratio: f64) -> f64 {
    1.0 / (1.0 + (1.0 - prevalence) / prevalence * (-log_ratio).exp())
}

/// The two groups' kernel sums under the model's masses and then under their own rows, from which the population's curve follows at any prevalence.
pub struct PopulationCurve(Sums);

impl PopulationCurve {
    /// The model must have two groups and a covariate.
    pub fn new(model: &Model, smoothing: BalancedSmoothing) -> Self {
        let (study, BalancedSmoothing { targets, bandwidths, accuracy }) = (&model.study, smoothing);
        let responses = [study.response_at(0..study.len())];
        let masses = [&model.masses[0], &model.masses[1], model.own_weights(0), model.own_weights(1)];
        let measures = masses.map(|mass| Measure { mass, values: &responses });
        Self(smooth(
            model.covariate_cloud(),
            &measures,
            targets,
            &bandwidths[study.covariate_numbers()],
            accuracy,
        ))
    }

    /// The integral estimator at each target.
    pub fn at(&self, prevalence: f64) -> Both<Vec<f64>> {
        Both { pooled: 0, direct: 2 }
            .map(|first| Self::mixture(prevalence, [0, 1].map(|group| &self.0.measures[first + group])))
    }

    fn mixture(prevalence: f64, groups: [&Smoothed; 2]) -> Vec<f64> {
        let mean = |target: usize| {
            let densities = groups.map(|sums| sums.density[target]);
            let total = mixed(prevalence, densities);
            // Far from every row both densities underflow, and both means are the nearest row's.
            let of_cases = if total > 0.0 { prevalence * densities[0] / total } else { prevalence };
            mixed(of_cases, groups.map(|sums| sums.means[0][target]))
        };
        (0..groups[0].density.len()).map(mean).collect()
    }

    pub fn is_approximate(&self) -> bool {
        self.0.approximate
    }
}
