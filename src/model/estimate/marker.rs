//! The response alone as a test for being a case: positive at or above a cut-off, or at or below it if cases run lower.

use super::marginal::{Ranking, area_under};
use super::model::Model;
use crate::model::study::Study;

/// The response of a model of two groups, ranked from the controls' side to the cases'.
pub struct Marker {
    ranking: Ranking,
    /// −1 if the cases run lower.
    pub direction: f64,
}

/// The marker under one pair of weights.
pub struct MarkerCurve {
    /// (1 − specificity, sensitivity) with each distinct value as the cut-off, and then with no positives.
    pub roc: Vec<[f64; 2]>,
}

/// The shares of the cases that are positive, and of the controls that are negative.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TestAccuracy {
    pub sensitivity: f64,
    pub specificity: f64,
}

impl Marker {
    pub fn of(model: &Model) -> Self {
        let values = model.study.column(model.study.covariates.len());
        let upward = Self { ranking: Ranking::new(values), direction: 1.0 };
        if upward.curve([model.own_weights(0), model.own_weights(1)]).area() >= 0.5 {
            return upward;
        }
        Self { ranking: Ranking::new(&Vec::from_iter(values.iter().map(|value| -value))), direction: -1.0 }
    }

    /// Under the cases' and the controls' weights on the pooled rows.
    pub fn curve(&self, [cases, controls]: [&[f64]; 2]) -> MarkerCurve {
        MarkerCurve { roc: self.ranking.roc(cases, controls) }
    }

    /// Where a cut-off lies on a curve.
    pub fn place_of(&self, cutoff: f64) -> usize {
        self.ranking.values.partition_point(|&value| value < self.direction * cutoff)
    }

    /// The value at a place that has positives.
    pub fn cutoff_at(&self, place: usize) -> f64 {
        self.direction * self.ranking.values[place]
    }

    /// The standard error of the area under the `own` rows' curve, by DeLong's method. Subjects must be independent.
    pub fn delong_error(&self, study: &Study, own: &MarkerCurve) -> f64 {
        let (area, mut sums) = (own.area(), [0.0; 2]);
        for pair in own.roc.windows(2) {
            let ([controls_from, cases_from], [controls_to, cases_to]) = (pair[0], pair[1]);
            // The share of the other group that a subject at this value is ranked rightly against.
            let placements = [1.0 - controls_from.midpoint(controls_to), cases_from.midpoint(cases_to)];
            sums[0] += (cases_from - cases_to) * (placements[0] - area).powi(2);
            sums[1] += (controls_from - controls_to) * (placements[1] - area).powi(2);
        }
        study.groups().map(|group| sums[group] / (study.subjects(group) - 1.0)).sum::<f64>().sqrt()
    }
}

impl MarkerCurve {
    pub fn area(&self) -> f64 {
        area_under(&self.roc)
    }

    pub fn at(&self, place: usize) -> TestAccuracy {
        let [false_positives, sensitivity] = self.roc[place].map(|share| share.clamp(0.0, 1.0));
        TestAccuracy { sensitivity, specificity: 1.0 - false_positives }
    }

    /// The first place at which sensitivity plus specificity is greatest.
    pub fn youden(&self) -> usize {
        let index = |place: usize| self.roc[place][1] - self.roc[place][0];
        (0..self.roc.len() - 1)
            .fold(0, |best, place| if index(place) > index(best) + 1e-12 { place } else { best })
    }
}

impl TestAccuracy {
    pub fn shares(self) -> [f64; 2] {
        [self.sensitivity, self.specificity]
    }

    /// The positive and the negative predictive value at this `prevalence`. None for a result that nobody has.
    pub fn predictive_values(self, prevalence: f64) -> [Option<f64>; 2] {
        let Self { sensitivity, specificity } = self;
        let share = |right: f64, wrong: f64| (right + wrong > 0.0).then(|| right / (right + wrong));
        [
            share(prevalence * sensitivity, (1.0 - prevalence) * (1.0 - specificity)),
            share((1.0 - prevalence) * specificity, prevalence * (1.0 - sensitivity)),
        ]
    }
}
