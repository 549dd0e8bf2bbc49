//! The counts behind odds ratios, and the odds ratios that come from counts alone.

use std::rc::Rc;

use super::contrasts::{Change, Contrast, Effect};
use crate::analysis::Analysis;
use crate::model::estimate::describe::{LevelShare, level_shares};
use crate::model::estimate::two_by_two::{self, TwoByTwo};
use crate::model::fit::inference::Inferred;

/// By level of the effect's modifier, then by group, and then by the variable's own level. No modifier is one
/// level, and so is a measurement.
pub fn level_counts(analysis: &Analysis, effect: &Effect) -> Rc<Vec<Vec<Vec<LevelShare>>>> {
    analysis.fitted.once((effect.variable, effect.modifier), |fitted, (variable, modifier)| {
        let study = fitted.study();
        let strata = modifier.and_then(|modifier| study.as_levels(modifier));
        let own = study.as_levels(variable);
        let in_stratum = |stratum: usize| {
            let is_in =
                |&row: &usize| strata.as_ref().is_none_or(|strata| usize::from(strata.codes[row]) == stratum);
            study
                .groups()
                .map(|group| level_shares(study, own.as_deref(), study.rows(group).filter(is_in)))
                .collect()
        };
        (0..strata.as_ref().map_or(1, |strata| strata.levels.len())).map(in_stratum).collect()
    })
}

/// The crude log odds ratio of a level by the exact method, or in matched sets, only where it is infinite.
/// None in a survey.
pub fn from_counts(
    analysis: &Analysis,
    effect: &Effect,
    contrast: Contrast,
    group: usize,
) -> Option<Inferred> {
    let Change::Level(level) = contrast.change else { return None };
    let subject = (effect.variable, level, effect.modifier.zip(contrast.among), group);
    *analysis.fitted.once(subject, |fitted, (variable, level, among, group)| {
        let (study, exposure) = (fitted.study(), fitted.study().category(variable)?);
        let among = among.and_then(|(modifier, stratum)| Some((study.as_levels(modifier)?, stratum)));
        let is_in =
            |&row: &usize| among.as_ref().is_none_or(|(strata, stratum)| strata.codes[row] == *stratum);
        let table = |rows: &mut dyn Iterator<Item = usize>| {
            TwoByTwo::count(study, exposure, level, group, rows.filter(is_in))
        };
        if study.is_matched() {
            two_by_two::one_sided(&Vec::from_iter(
                study.usable_sets().map(|rows| table(&mut rows.iter().copied())),
            ))
        } else {
            (!study.has_design()).then(|| two_by_two::exact(table(&mut (0..study.len()))))?
        }
    })
}

/// The same for a variable that makes a 2×2 table of independent subjects.
pub fn exact(analysis: &Analysis, effect: &Effect, group: usize) -> Option<Inferred> {
    let &[contrast] = &effect.contrasts[..] else { return None };
    (!analysis.study().has_design()).then(|| from_counts(analysis, effect, contrast, group))?
}
