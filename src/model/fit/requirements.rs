//! What a study's groups and design must have before any fit.

use crate::model::error::FitError;
use crate::model::study::{Sampling, Sets, Study, Survey};

/// The most cases times controls in one set. The recursion then needs 160 MB.
const MAX_SET_PAIRS: usize = 10_000_000;

/// Fails with the first reason why the study cannot be fitted, whatever the terms.
pub fn check(study: &Study, firth: bool) -> Result<(), FitError> {
    let is_small = |&group: &usize| study.size(group) < 2 && study.subjects(group) < 2.0;
    if let Some(group) = study.groups().find(is_small) {
        return Err(FitError::SmallGroup { group, rows: study.size(group) });
    }
    if firth && study.has_design() {
        return Err(FitError::FirthWithDesign);
    }
    match &study.sampling {
        Sampling::Independent => Ok(()),
        Sampling::Matched(sets) => check_sets(study, sets),
        Sampling::Survey(survey) => check_strata(survey),
    }
}

fn check_sets(study: &Study, sets: &Sets) -> Result<(), FitError> {
    if study.groups().len() > 2 {
        return Err(FitError::SetsNeedTwoGroups { groups: study.groups().len() });
    }
    if study.weights.values().is_some() {
        return Err(FitError::WeightedSets);
    }
    if study.usable_sets().next().is_none() {
        return Err(FitError::NoUsableSet { sets: sets.members().len() });
    }
    for rows in study.usable_sets() {
        let cases = study.cases_among(rows);
        let controls = rows.len() - cases;
        if cases.saturating_mul(controls) > MAX_SET_PAIRS {
            return Err(FitError::LargeSet {
                set: sets.label(rows[0]),
                cases,
                controls,
                limit: MAX_SET_PAIRS,
            });
        }
    }
    Ok(())
}

fn check_strata(survey: &Survey) -> Result<(), FitError> {
    let lone = survey.strata().into_iter().filter(|stratum| stratum.clusters.len() == 1);
    let strata: Vec<u32> = lone.map(|stratum| stratum.label).collect();
    if strata.is_empty() { Ok(()) } else { Err(FitError::LoneClusters { strata }) }
}
