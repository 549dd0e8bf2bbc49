//! The sentences about quantiles, the marker, the population and the ROC curve.

use super::sources::{BRUZZI, DELONG};
use crate::analysis::Analysis;
use crate::results::differences::{intervals, is_any_quoted};
use crate::results::labels::{amount, label};
use crate::results::marginal_intervals;
use crate::results::marker::MarkerAnalysis;
use crate::results::population::{Population, attributable_fractions};
use crate::text::{exact, significant};

pub fn sentences(analysis: &Analysis) -> Vec<String> {
    let fraction = (!attributable_fractions(analysis).is_empty()).then(|| {
        format!("The attributable fraction was computed from the cases' levels and the adjusted odds ratios ({BRUZZI}), with its interval by linearisation of the logarithm of its complement.")
    });
    let roc = analysis.fitted.has_tilt().then(|| {
        "The model's ROC curve is the mean over ten folds, each scored by a fit to the others.".into()
    });
    [quantiles(analysis), marker(analysis), population(analysis), fraction, roc]
        .into_iter()
        .flatten()
        .collect()
}

fn quantiles(analysis: &Analysis) -> Option<String> {
    let response = analysis.study().response_number().filter(|_| is_any_quoted(analysis))?;
    let mut text = format!(
        "The quantiles of {} from 10% to 90% were compared under the same weights.",
        label(analysis, response)
    );
    if intervals(analysis)
        .final_output()
        .is_some_and(|pairs| pairs.iter().any(|pair| pair.quantiles.is_some()))
    {
        text += " That their difference is constant was tested by its largest standardised distance from its mean, against its centred bootstrap distribution. Pooled bootstrap estimates of a quantile were moved toward the direct ones as far as the two disagreed, and the simultaneous band is that of the direct estimates.";
    }
    Some(text)
}

fn marker(analysis: &Analysis) -> Option<String> {
    let (marker, response) = (MarkerAnalysis::of(analysis)?, analysis.response());
    let side = if marker.studied.marker.direction > 0.0 { "above" } else { "below" };
    let cutoff = analysis
        .settings
        .cutoff
        .map_or("Youden's cut-off".into(), |given| amount(analysis, &exact(given), response));
    let mut text =
        format!("As a marker, {} alone was positive at or {side} {cutoff}", label(analysis, response));
    if !analysis.study().has_design() {
        text += &format!(", and the area under its empirical ROC curve has DeLong's interval ({DELONG})");
    }
    if marginal_intervals::intervals(analysis).is_final() {
        text += ". Sensitivity and specificity have Wilson's interval at their effective sizes";
        text += if analysis.settings.cutoff.is_none() {
            ", shifted by the bootstrap's estimate of optimism"
        } else {
            ""
        };
        text += ", and Youden's cut-off has a normal interval from its bootstrap standard error";
    }
    Some(text + ".")
}

fn population(analysis: &Analysis) -> Option<String> {
    let prevalence = significant(100.0 * Population::of(analysis).ok()?.prevalence, 3);
    let origin =
        if analysis.settings.prevalence.is_some() { "which was taken as known" } else { "the survey's own" };
    Some(format!(
        "The population's distribution, absolute risks and predictive values are those at a prevalence of {prevalence}%, {origin}."
    ))
}
