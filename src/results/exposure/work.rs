//! The exposure's further fits, as units of work that its headline need not wait for.

use serde::Serialize;

use super::alternatives::{Alternative, alternatives};
use super::lost_rows::lost_and_used;
use super::several::analysis_of;
use super::strata::strata;
use crate::analysis::Analysis;
use crate::analysis::fitted::Work;
use crate::results::contrasts::{Comparison, Effect, effect};
use crate::results::odds_ratios::crude;
use crate::results::tilt::{exposure_linearity, odds_betas};

/// The one whose alternatives are on show: as chosen, or else the last that has an estimate.
pub fn shown_comparison(analysis: &Analysis, effect: &Effect) -> Option<Comparison> {
    let all = effect.comparisons(analysis);
    let chosen = analysis.settings.view.comparison.and_then(|place| all.get(place));
    chosen.or_else(|| all.iter().rfind(|&&own| effect.has_estimate(analysis, own))).or(all.last()).copied()
}

/// None once it has been done under these settings. Its results go to the cache.
fn unit<'a>(analysis: &'a Analysis, name: impl Serialize, work: impl FnOnce() + 'a) -> Option<Work<'a>> {
    let settings = analysis.settings;
    let input = (&settings.data, &settings.steps, &settings.held, settings.view.comparison);
    let done = analysis.fitted.cache.entry::<Effect, ()>(name, input);
    done.known().is_none().then(|| Box::new(move || _ = done.or_make(work)) as Work)
}

fn fit_crude(analysis: &Analysis, effect: &Effect) {
    odds_betas(analysis);
    effect
        .comparisons(analysis)
        .into_iter()
        .take(1)
        .for_each(|(contrast, group)| _ = crude(analysis, effect, contrast, group));
}

pub fn other_exposures<'a>(analysis: &'a Analysis) -> Vec<Option<Work<'a>>> {
    let fit = move |place| {
        let Ok(own) = analysis_of(analysis, place) else { return };
        own.exposure().inspect(|&exposure| fit_crude(&own, &effect(&own, exposure)));
        exposure_linearity(&own);
    };
    let places = 1..analysis.inputs.data.exposures.len();
    places.map(|place| unit(analysis, ("exposure", place), move || fit(place))).collect()
}

pub fn by_stratum<'a>(analysis: &'a Analysis) -> Vec<Option<Work<'a>>> {
    let fit = || {
        let Some(Ok(strata)) = strata(analysis) else { return };
        fit_crude(&strata.analysis, &strata.effect);
        strata.interaction();
    };
    Vec::from_iter(analysis.inputs.data.by.as_ref().map(|_| unit(analysis, "strata", fit)))
}

pub fn under_alternatives<'a>(analysis: &'a Analysis) -> Vec<Option<Work<'a>>> {
    let Some(effect) = analysis.exposure().map(|exposure| effect(analysis, exposure)) else {
        return Vec::new();
    };
    let Some((contrast, group)) = shown_comparison(analysis, &effect) else { return Vec::new() };
    let of_alternative = |alternative: Alternative| {
        let effect = effect.clone();
        unit(analysis, alternative, move || _ = alternative.ratio(analysis, &effect, contrast, group))
    };
    let lost = unit(analysis, "lost", || _ = lost_and_used(analysis));
    alternatives(analysis, &effect).into_iter().map(of_alternative).chain([lost]).collect()
}
