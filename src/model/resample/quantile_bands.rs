//! What the draws say of the difference at each quantile: its bands, and whether it is the same throughout.

use super::bands::{Bands, FEWEST_DRAWS, normal_reach, p_value, standard_errors};
use super::difference_draws::QuantileGapDraw;
use super::few_rows::FewRows;
use super::guarded::{GuardedDraws, reaching};
use crate::model::estimate::difference::Both;
use crate::model::estimate::pair::Pair;
use crate::model::estimate::quantile_gap::RankedResponse;
use crate::numeric::summary::mean;

/// A pair's differences at each quantile, with all else that its bands need.
#[derive(Clone)]
pub struct QuantileGaps {
    pub estimates: Both<Vec<f64>>,
    /// The direct ones.
    unrounded: Vec<f64>,
    few_rows: FewRows,
}

pub struct QuantileBands {
    pub bands: Both<Bands>,
    /// For the direct difference being the same at every quantile.
    pub constancy_p_value: f64,
}

impl QuantileGaps {
    pub fn of(pair: &Pair) -> Self {
        let (response, rows) =
            (RankedResponse::of(&pair.model), pair.overlap.iter().map(|group| group.effective_rows));
        Self {
            estimates: pair.differences.as_ref().map(|balanced| response.gaps(&balanced.masses)),
            unrounded: response.unrounded_gaps(&pair.differences.direct.masses),
            few_rows: FewRows::new(rows).within(pair.model.study.design_degrees()),
        }
    }

    /// None while too few of the `draws` have a fit.
    pub fn bands(&self, draws: &[&QuantileGapDraw]) -> Option<QuantileBands> {
        let direct = Vec::from_iter(draws.iter().filter_map(|draw| draw.0.direct.clone()));
        (direct.len() >= FEWEST_DRAWS).then_some(())?;
        let mut bands = Both { pooled: (), direct: () }
            .map(|()| Bands { pointwise: Vec::new(), simultaneous: Vec::new() });
        for (level, throughout) in self.simultaneous(&direct).into_iter().enumerate() {
            let drawn = draws.iter().map(|draw| draw.0.as_ref().map(|gaps| Some(gaps.as_ref()?[level])));
            let found = GuardedDraws::new(drawn)
                .intervals(self.estimates.as_ref().map(|gaps| gaps[level]), self.few_rows);
            for (bands, ends) in [(&mut bands.pooled, found.pooled), (&mut bands.direct, found.direct)] {
                bands.pointwise.push(ends);
                bands.simultaneous.push(ends.map(|[low, high]| reaching(low, reaching(high, throughout))));
            }
        }
        Some(QuantileBands { bands, constancy_p_value: self.constancy(&direct) })
    }

    /// The direct band serves both estimators, since the tilt need only be off at one quantile for a pooled band to miss.
    /// It lies about the mean of the draws, which is steadier than one subject's value.
    fn simultaneous(&self, direct: &[Vec<f64>]) -> Vec<[f64; 2]> {
        let errors = standard_errors(direct);
        let reach = normal_reach(
            direct,
            &errors,
            &Vec::from_iter((0..errors.len()).filter(|&level| errors[level] > 0.0)),
        );
        let reach = reach * self.few_rows.widening(reach);
        let ends = |(level, error): (usize, f64)| {
            let centre = mean(&Vec::from_iter(direct.iter().map(|gaps| gaps[level])));
            [centre - reach * error, centre + reach * error]
        };
        errors.into_iter().enumerate().map(ends).collect()
    }

    /// The statistic is the largest distance of a quantile's difference from the mean of them all, in its own standard
    /// errors. It is compared with the same for the draws, centred on the estimate.
    fn constancy(&self, direct: &[Vec<f64>]) -> f64 {
        let centred = |gaps: &Vec<f64>| Vec::from_iter(gaps.iter().map(|gap| gap - mean(gaps)));
        let (observed, drawn) = (centred(&self.unrounded), Vec::from_iter(direct.iter().map(centred)));
        let errors = standard_errors(&drawn);
        let largest = |distance: &dyn Fn(usize) -> f64| {
            let varying = (0..errors.len()).filter(|&level| errors[level] > 0.0);
            varying.map(|level| distance(level).abs() / errors[level]).fold(0.0, f64::max)
        };
        let of_draws =
            Vec::from_iter(drawn.iter().map(|gaps| largest(&|level| gaps[level] - observed[level])));
        p_value(self.few_rows.normal_distance(largest(&|level| observed[level])), &of_draws)
    }
}
