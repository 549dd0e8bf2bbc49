//! The exact conditional likelihood of matched sets: the product over sets of the probability that these rows are
//! the cases, given the set's rows and its number of cases. Each set's own intercept cancels, so θ is β alone.

use super::newton::{CONVERGED, Evaluation, Likelihood};
use super::one_set::{Recursion, Set};
use super::separation::{OFF_PLANE, ON_PLANE};
use crate::model::study::{GroupWeights, Study};
use crate::model::terms::within_sets::Differences;
use crate::numeric::strip::OuterProducts;
use crate::numeric::summary::{dot, extent};

/// Keeps every mass above zero.
const LEAST_PROBABILITY: f64 = 1e-280;

/// The likelihood of the sets that have weight and both groups.
pub struct ConditionalLikelihood<'a> {
    study: &'a Study,
    sets: Vec<Set<'a>>,
    /// Takes ½ · ridge · |θ|² from the likelihood. With any ridge there is a maximum.
    pub ridge: f64,
}

impl<'a> ConditionalLikelihood<'a> {
    /// Under `weights`, the rows of a set must all have the same weight.
    pub fn new(study: &'a Study, differences: &'a Differences, weights: &GroupWeights) -> Self {
        let mut sets = Vec::new();
        for (rows, terms) in differences.sets(study) {
            let (cases, weight) = (study.cases_among(rows), weights.by_group[0][rows[0]]);
            if weight > 0.0 {
                sets.push(Set { rows, cases, weight, terms });
            }
        }
        Self { study, sets, ridge: 0.0 }
    }

    /// The log-likelihood when every β is zero, and each choice of a set's cases is as likely as any other.
    pub fn null_value(&self) -> f64 {
        let log_choices = |set: &Set| -> f64 {
            (0..set.cases).map(|j| ((set.rows.len() - j) as f64 / (j + 1) as f64).ln()).sum()
        };
        -self.sets.iter().map(|set| set.weight * log_choices(set)).sum::<f64>()
    }

    /// π_l(t_i) for the cases and the controls. A row that is in none of the sets is in its own group for certain.
    pub fn probabilities(&self, beta: &[f64]) -> Vec<Vec<f64>> {
        let mut probabilities = vec![vec![LEAST_PROBABILITY; self.study.len()]; 2];
        for (group, probabilities) in probabilities.iter_mut().enumerate() {
            probabilities[self.study.rows(group)].fill(1.0);
        }
        let (mut recursion, mut no_products) = (Recursion::default(), OuterProducts::new(0));
        for set in &self.sets {
            recursion.log_likelihood(set, beta);
            // With no columns to follow, the pass forward finds only the probabilities.
            recursion.add_derivatives(&Set { terms: &[], ..*set }, &mut [], &mut no_products);
            for (&row, [case, control]) in set.rows.iter().zip(&recursion.probabilities) {
                probabilities[0][row] = case.max(LEAST_PROBABILITY);
                probabilities[1][row] = control.max(LEAST_PROBABILITY);
            }
        }
        probabilities
    }

    /// Whether `direction` puts every case above every control of its set.
    pub fn is_wholly_divided_by(&self, direction: &[f64]) -> bool {
        self.margins(direction).all(|[least, _]| least > OFF_PLANE)
    }

    /// For each set, the least and the most by which `direction` favours a case over a control.
    fn margins(&self, direction: &[f64]) -> impl Iterator<Item = [f64; 2]> {
        self.sets.iter().map(move |set| {
            let [cases, controls] = extents(set, heights(set, direction));
            [cases[0] - controls[1], cases[1] - controls[0]]
        })
    }

    /// For each pooled row, by how much `direction` clears it of every row of the other group in its set.
    pub fn margins_of_rows(&self, direction: &[f64]) -> Vec<f64> {
        let mut margins = vec![0.0; self.study.len()];
        for set in &self.sets {
            let height = heights(set, direction);
            let [[lowest_case, _], [_, highest_control]] = extents(set, &height);
            for (place, &row) in set.rows.iter().enumerate() {
                let is_case = place < set.cases;
                margins[row] =
                    if is_case { height(place) - highest_control } else { lowest_case - height(place) };
            }
        }
        margins
    }
}

/// How far each of a set's rows lies along `direction`, relative to its length and the size of the set's terms.
fn heights(set: &Set, direction: &[f64]) -> impl Fn(usize) -> f64 {
    let length = dot(direction, direction).sqrt().max(f64::MIN_POSITIVE);
    let scale = length * (1.0 + dot(set.terms, set.terms) / set.rows.len() as f64).sqrt();
    move |row| dot(set.terms_at(row), direction) / scale
}

/// Those of the cases' heights, and of the controls'.
fn extents(set: &Set, height: impl Fn(usize) -> f64) -> [[f64; 2]; 2] {
    [0..set.cases, set.cases..set.rows.len()].map(|rows| extent(rows.map(&height)))
}

impl Likelihood for ConditionalLikelihood<'_> {
    fn evaluate(&self, theta: Vec<f64>) -> Evaluation {
        let (mut sums, mut recursion) = (Evaluation::of_ridge(theta, self.ridge), Recursion::default());
        let mut information = OuterProducts::new(sums.theta.len());
        for set in &self.sets {
            sums.value += set.weight * recursion.log_likelihood(set, &sums.theta);
            recursion.add_derivatives(set, sums.score.as_mut_slice(), &mut information);
        }
        sums.information += information.total();
        sums
    }

    fn is_negligible(&self, step: &[f64], theta: &[f64]) -> bool {
        let is_still = |terms: &[f64]| dot(terms, step).abs() <= CONVERGED * (1.0 + dot(terms, theta).abs());
        self.sets.iter().all(|set| (0..set.rows.len()).all(|row| is_still(set.terms_at(row))))
    }

    fn is_unbounded_along(&self, direction: &[f64]) -> bool {
        self.ridge == 0.0
            && self.margins(direction).all(|[least, _]| least >= -ON_PLANE)
            && self.margins(direction).any(|[_, most]| most > OFF_PLANE)
    }
}
