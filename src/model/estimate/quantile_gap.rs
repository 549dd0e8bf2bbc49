//! The difference between two groups' quantiles of the response, under balanced masses. No bandwidth enters it.

use super::marginal::Ranking;
use super::model::Model;

/// From 10% to 90%.
pub fn gap_levels() -> Vec<f64> {
    (2..=18).map(|twentieths| f64::from(twentieths) / 20.0).collect()
}

/// The response of a model of two groups, in order.
pub struct RankedResponse {
    ranking: Ranking,
    rounding_step: Option<f64>,
}

impl RankedResponse {
    pub fn of(model: &Model) -> Self {
        let response = model.study.covariates.len();
        Self {
            ranking: Ranking::new(model.study.column(response)),
            rounding_step: model.rounding_steps()[response],
        }
    }

    /// At each of the [`gap_levels`], the cases' quantile less the reference's.
    pub fn gaps(&self, masses: &[Vec<f64>]) -> Vec<f64> {
        self.gaps_at_step(masses, None)
    }

    /// The same as it would be before rounding. Draws need that, since a rounded quantile moves only in jumps.
    pub fn unrounded_gaps(&self, masses: &[Vec<f64>]) -> Vec<f64> {
        self.gaps_at_step(masses, self.rounding_step)
    }

    fn gaps_at_step(&self, masses: &[Vec<f64>], step: Option<f64>) -> Vec<f64> {
        let [cases, reference] = [0, 1].map(|group| self.ranking.cdf(&masses[group]));
        let quantile = |cdf: &[f64], level: f64| self.ranking.unrounded_quantile(cdf, level, step);
        gap_levels().into_iter().map(|level| quantile(&cases, level) - quantile(&reference, level)).collect()
    }
}
