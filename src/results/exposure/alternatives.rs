//! The exposure's odds ratio under other reasonable choices. All are given, and none is chosen.

use std::rc::Rc;

use serde::Serialize;

use crate::analysis::Analysis;
use crate::model::fit::curvature::with_splines;
use crate::model::fit::fitter::Specification;
use crate::model::fit::inference::Inferred;
use crate::model::fit::influence::most_influential;
use crate::model::fit::ladder::TiltChoices;
use crate::model::terms::basis::Basis;
use crate::results::contrasts::{Change, Contrast, Effect, effect};
use crate::results::odds_ratios::{OddsFit, adjusted, crude, crude_specification, is_adjusted};

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Alternative {
    /// On every row that has the exposure.
    CrudeOnAllRows,
    Crude,
    /// Without one adjustment, on the same rows.
    Without(usize),
    Splines,
    Firth,
    WithoutFirth,
    /// Without the subject, set or cluster that moves this odds ratio most.
    WithoutMostInfluential,
}

/// One odds ratio under one alternative.
pub struct AlternativeRatio {
    pub subjects: usize,
    /// None where there is no finite fit.
    pub log_odds_ratio: Option<Inferred>,
    /// The pooled rows of the unit that was left out.
    pub omitted: Vec<usize>,
}

/// Those that make another model of this study.
pub fn alternatives(analysis: &Analysis, effect: &Effect) -> Vec<Alternative> {
    let (study, tilt, mut listed) = (analysis.study(), analysis.odds_tilt(), Vec::new());
    if effect.contrasts.is_empty() {
        return listed;
    }
    if is_adjusted(analysis, effect) {
        let has_other_rows = analysis.inputs.columns.is_some() && effect.modifier.is_none();
        listed.extend(has_other_rows.then_some(Alternative::CrudeOnAllRows));
        listed.push(Alternative::Crude);
    }
    let is_adjustment = |&variable: &usize| {
        ![Some(effect.variable), effect.modifier].contains(&Some(variable)) && !tilt.is_matched_on(variable)
    };
    listed.extend(study.variables().filter(is_adjustment).map(Alternative::Without));
    let (_, bent) = with_splines(study, &tilt.specification, |variable| variable != effect.variable);
    listed.extend(bent.iter().any(is_adjustment).then_some(Alternative::Splines));
    let other_penalty = if tilt.specification.firth { Alternative::WithoutFirth } else { Alternative::Firth };
    listed.extend((!study.has_design()).then_some(other_penalty));
    // No subject can move an odds ratio that does not exist.
    let has_estimate = effect.comparisons(analysis).into_iter().any(|own| effect.has_estimate(analysis, own));
    listed.extend(has_estimate.then_some(Alternative::WithoutMostInfluential));
    listed
}

pub fn subjects(analysis: &Analysis) -> usize {
    analysis.sample().groups.iter().map(|group| group.used).sum()
}

impl Alternative {
    /// The model that it fits, in the study's variables.
    pub fn specification(self, analysis: &Analysis, effect: &Effect) -> Specification {
        let (study, own) = (analysis.study(), &analysis.odds_tilt().specification);
        match self {
            Self::CrudeOnAllRows | Self::Crude => {
                crude_specification(study, own, effect.variable, effect.modifier)
            }
            Self::Without(variable) => own.without(|term| term.holds(&variable)),
            Self::Splines => with_splines(study, own, |variable| variable != effect.variable).0,
            Self::Firth | Self::WithoutFirth => Specification { firth: self == Self::Firth, ..own.clone() },
            Self::WithoutMostInfluential => own.clone(),
        }
    }

    pub fn ratio(
        self,
        analysis: &Analysis,
        effect: &Effect,
        contrast: Contrast,
        group: usize,
    ) -> AlternativeRatio {
        let on_same_rows = |log_odds_ratio| AlternativeRatio {
            subjects: subjects(analysis),
            log_odds_ratio,
            omitted: Vec::new(),
        };
        match self {
            Self::CrudeOnAllRows if !analysis.sample().lost_rows.is_empty() => {
                on_all_rows(analysis, effect, contrast, group).unwrap_or(on_same_rows(None))
            }
            Self::CrudeOnAllRows | Self::Crude => on_same_rows(crude(analysis, effect, contrast, group)),
            Self::WithoutMostInfluential => without_most_influential(analysis, effect, contrast, group),
            _ => {
                let input = self.specification(analysis, effect);
                let fit = analysis.fitted.cached(
                    (self, effect.variable),
                    input,
                    |fitted, (_, exposure), specification| {
                        OddsFit::new(fitted.study(), specification, exposure)
                    },
                );
                on_same_rows(
                    Option::as_ref(&fit)
                        .and_then(|fit| fit.log_odds_ratio(analysis, effect, contrast, group)),
                )
            }
        }
    }
}

/// The analysis of the exposure alone, against the same reference level.
pub fn exposure_alone<'a>(analysis: &Analysis<'a>, effect: &Effect) -> Option<Analysis<'a>> {
    let (study, mut variable) = (analysis.study(), analysis.inputs.variables.get(effect.variable)?.clone());
    if let Some((choices, category)) = variable.levels.as_mut().zip(study.category(effect.variable)) {
        choices.baseline = Some(category.levels[usize::from(category.baseline)].clone());
    }
    let Specification { terms, firth, .. } = Alternative::Crude.specification(analysis, effect);
    let basis = Basis::Terms(terms.iter().map(|term| term.named(study)).collect());
    analysis
        .with_variables("alone", vec![variable], TiltChoices { basis, firth, ..TiltChoices::default() })
        .ok()
}

fn on_all_rows(
    analysis: &Analysis,
    own: &Effect,
    mut contrast: Contrast,
    group: usize,
) -> Option<AlternativeRatio> {
    let alone = exposure_alone(analysis, own)?;
    // More rows can have more levels.
    if let Change::Level(level) = &mut contrast.change {
        let name = &analysis.study().category(own.variable)?.levels[usize::from(*level)];
        *level = alone.study().category(0)?.levels.iter().position(|known| known == name)? as u16;
    }
    let log_odds_ratio = adjusted(&alone, &effect(&alone, 0), contrast, group);
    Some(AlternativeRatio { subjects: subjects(&alone), log_odds_ratio, omitted: Vec::new() })
}

fn without_most_influential(
    analysis: &Analysis,
    effect: &Effect,
    contrast: Contrast,
    group: usize,
) -> AlternativeRatio {
    let place = effect.contrasts.iter().position(|known| *known == contrast);
    let points = effect.points(analysis, contrast);
    let found: Rc<Option<(Vec<usize>, Option<OddsFit>)>> = analysis.fitted.cached(
        (effect.variable, place, group),
        points,
        |fitted, (exposure, _, group), [point, against]| {
            let omission = most_influential(fitted.study(), &fitted.odds_tilt, group, [point, against])?;
            Some((omission.rows, omission.tilt.map(|tilt| OddsFit::of(&omission.study, tilt, exposure))))
        },
    );
    let (omitted, fit) = Option::as_ref(&found).map_or((&[][..], None), |(rows, fit)| (rows, fit.as_ref()));
    AlternativeRatio {
        subjects: subjects(analysis) - omitted.len(),
        log_odds_ratio: fit.and_then(|fit| fit.log_odds_ratio(analysis, effect, contrast, group)),
        omitted: omitted.to_vec(),
    }
}
