//! The population behind a case-control sample, at the prevalence in force.

use std::rc::Rc;

use super::curves::CurveLine;
use super::marker::MarkerAnalysis;
use crate::analysis::Analysis;
use crate::model::estimate::difference::BalancedSmoothing;
use crate::model::estimate::marginal::{PROBABILITIES, Ranking};
use crate::model::estimate::population::{PopulationCurve, mixed, risk};
use crate::model::fit::attributable::{AttributableFraction, attributable_fraction};
use crate::numeric::gauss::Cloud;
use crate::numeric::summary::{dot, grid, slices};
use crate::settings::DesignPart;

const RISK_POINTS: usize = 81;

/// Why a study has no population.
#[derive(Clone, Copy, PartialEq)]
pub enum NoPopulation {
    /// It needs two groups and a response.
    NoMarker,
    Matched,
    NoPrevalence,
}

pub struct Population<'a> {
    analysis: &'a Analysis<'a>,
    pub marker: MarkerAnalysis<'a>,
    pub prevalence: f64,
}

/// The cases' share of the study's weight.
pub fn share_of_cases(analysis: &Analysis) -> f64 {
    let [cases, controls] = [0, 1].map(|group| analysis.study().total_weight(group));
    cases / (cases + controls)
}

impl<'a> Population<'a> {
    pub fn of(analysis: &'a Analysis<'a>) -> Result<Self, NoPopulation> {
        let marker = MarkerAnalysis::of(analysis).ok_or(NoPopulation::NoMarker)?;
        if analysis.study().is_matched() {
            return Err(NoPopulation::Matched);
        }
        // Clusters or strata alone leave the share of cases as the investigator chose it.
        let of_survey =
            analysis.inputs.data.design.column(DesignPart::Weights).map(|_| share_of_cases(analysis));
        let prevalence = analysis.settings.prevalence.or(of_survey).ok_or(NoPopulation::NoPrevalence)?;
        Ok(Self { analysis, marker, prevalence })
    }

    /// Of the response.
    pub fn mean(&self) -> f64 {
        let means = self.analysis.fitted.once((), |fitted, ()| {
            let responses = fitted.study().response_at(0..fitted.study().len());
            [0, 1].map(|group| dot(&fitted.model.masses[group], responses))
        });
        mixed(self.prevalence, *means)
    }

    /// The response's, at each of the [`PROBABILITIES`].
    pub fn quantiles(&self) -> [f64; 5] {
        let (masses, ranking) = (
            &self.analysis.model().masses,
            Ranking::new(self.analysis.study().column(self.analysis.response())),
        );
        let masses = masses[0]
            .iter()
            .zip(&masses[1])
            .map(|(&cases, &controls)| mixed(self.prevalence, [cases, controls]));
        let cdf = ranking.cdf(&Vec::from_iter(masses));
        PROBABILITIES.map(|level| ranking.quantile(&cdf, level))
    }

    /// Along the curves' line, at the groups' shared bandwidths. None without a covariate.
    pub fn curve(&self) -> Option<Rc<PopulationCurve>> {
        let analysis = Some(self.analysis).filter(|analysis| analysis.has_curves())?;
        let input = (CurveLine::of(analysis), analysis.shared_bandwidths(), analysis.settings.accuracy());
        Some(analysis.fitted.cached((), input, |fitted, (), (line, bandwidths, accuracy)| {
            let targets = Cloud::new(&slices(&line.columns()));
            PopulationCurve::new(&fitted.model, BalancedSmoothing::new(&targets, bandwidths, *accuracy))
        }))
    }

    /// As for the curves. Without any, a category is at its reference level.
    pub fn held(&self, variable: usize) -> f64 {
        let category = self.analysis.study().category(variable).filter(|_| !self.analysis.has_curves());
        category.map_or_else(|| self.analysis.held(variable), |category| category.baseline.into())
    }

    /// Values of the response with their risk, where every other variable is [held](Self::held).
    pub fn risks(&self) -> Vec<[f64; 2]> {
        let (analysis, response) = (self.analysis, self.analysis.response());
        let mut point = Vec::from_iter(analysis.study().variables().map(|variable| self.held(variable)));
        let at = |y: f64| {
            point[response] = y;
            [y, risk(self.prevalence, analysis.model().tilt.log_ratio(0, &point))]
        };
        grid(analysis.fitted.extent(response).range, RISK_POINTS)
            .into_iter()
            .map(at)
            .filter(|[_, risk]| risk.is_finite())
            .collect()
    }

    /// The positive and the negative one at the cut-off, from the direct sensitivity and specificity.
    pub fn predictive_values(&self) -> [Option<f64>; 2] {
        self.marker.accuracy().predictive_values(self.prevalence)
    }
}

/// For each case group that has one. Empty unless the exposure is a category.
pub fn attributable_fractions(analysis: &Analysis) -> Rc<Vec<(usize, AttributableFraction)>> {
    analysis.fitted.once(analysis.exposure(), |fitted, exposure| {
        let of_group = |group| {
            Some((group, attributable_fraction(fitted.study(), &fitted.odds_tilt, exposure?, group)?))
        };
        fitted.study().cases().filter_map(of_group).collect()
    })
}
