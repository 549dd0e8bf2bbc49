//! The exposure in each level of a column. One model holds every stratum, so they share the adjustments' βs.

use crate::analysis::Analysis;
use crate::input::variables::ChosenVariable;
use crate::model::estimate::two_by_two::{TwoByTwo, mantel_haenszel};
use crate::model::fit::inference::{Inferred, Test, joint_test, wald};
use crate::model::fit::ladder::TiltChoices;
use crate::model::fit::tilt::Estimate;
use crate::model::study::Category;
use crate::model::terms::basis::Basis;
use crate::model::terms::term::Term;
use crate::results::contrasts::{Effect, effect_by, starting_value};
use crate::settings::Message;

pub struct Strata<'a> {
    /// Of the model with the interaction, on the rows that have a stratum.
    pub analysis: Analysis<'a>,
    /// The exposure's, with the strata as its modifier.
    pub effect: Effect,
    /// The number of the strata's variable.
    pub by: usize,
    /// The other variables of interactions with the exposure or the strata, and where joint effects hold them.
    pub held: Vec<(usize, f64)>,
}

/// None unless the settings name a column of strata other than the exposure.
pub fn strata<'a>(analysis: &Analysis<'a>) -> Option<Result<Strata<'a>, Message>> {
    let (study, inputs, exposure) = (analysis.study(), &analysis.inputs, analysis.exposure()?);
    let column = ChosenVariable::category(inputs.columns.as_ref()?, &inputs.data, inputs.data.by.as_ref()?);
    if column.name == study.name(exposure) {
        return None;
    }
    let mut variables = inputs.variables.clone();
    // A measurement that is adjusted for becomes its levels.
    let by = study.variable_named(&column.name);
    variables.retain(|variable| variable.name != column.name || variable.levels.is_some());
    let is_kept =
        |term: &&Term| by.is_none_or(|by| !term.holds(&by) || term.is_product() && !term.holds(&exposure));
    let own = &analysis.odds_tilt().specification.terms;
    let terms = own.iter().filter(is_kept).map(|term| term.named(study)).collect();
    let name = column.name.clone();
    if !variables.contains(&column) {
        variables.push(column);
    }
    let choices = TiltChoices {
        basis: Basis::Terms(terms),
        products: vec![[study.name(exposure).into(), name.clone()]],
        firth: analysis.settings.firth,
        ..TiltChoices::default()
    };
    let of_model = |analysis: Analysis<'a>| {
        let (exposure, by) =
            analysis.exposure().zip(analysis.study().variable_named(&name)).expect("both were chosen");
        Strata {
            effect: effect_by(&analysis, exposure, Some(by)),
            by,
            held: partners_held(&analysis, [exposure, by]),
            analysis,
        }
    };
    Some(analysis.with_variables("strata", variables, choices).map(of_model))
}

fn partners_held(analysis: &Analysis, own: [usize; 2]) -> Vec<(usize, f64)> {
    let terms = &analysis.odds_tilt().specification.terms;
    let is_partner = |other: &usize| {
        !own.contains(other)
            && terms.iter().any(|term| term.holds(other) && own.iter().any(|own| term.holds(own)))
    };
    let partners = analysis.study().variables().filter(is_partner);
    partners.map(|partner| (partner, starting_value(analysis, partner))).collect()
}

impl Strata<'_> {
    pub fn levels(&self) -> &Category {
        self.analysis.study().category(self.by).expect("strata are levels")
    }

    /// None for a measurement.
    pub fn exposure(&self) -> Option<&Category> {
        self.analysis.study().category(self.effect.variable)
    }

    /// The test that every stratum has the same odds ratios.
    pub fn interaction(&self) -> Option<Test> {
        *self.analysis.fitted.once([self.effect.variable, self.by], |fitted, pair| {
            joint_test(fitted.study(), &fitted.odds_tilt, &|term| pair.iter().all(|own| term.holds(own)))
        })
    }

    /// It allows for the strata and nothing else. None unless the exposure has two levels and the subjects are independent.
    pub fn mantel_haenszel(&self, group: usize) -> Option<Inferred> {
        let (study, strata) = (self.analysis.study(), self.levels());
        let exposure =
            self.exposure().filter(|exposure| exposure.levels.len() == 2 && !study.has_design())?;
        let table = |stratum: u16| {
            let rows = (0..study.len()).filter(|&row| strata.codes[row] == stratum);
            TwoByTwo::count(study, exposure, 1 - exposure.baseline, group, rows)
        };
        mantel_haenszel(&Vec::from_iter((0..strata.levels.len() as u16).map(table)))
    }

    fn point(&self, level: u16, stratum: u16) -> Vec<f64> {
        self.moved(self.analysis.study().point(0), level, stratum)
    }

    /// Any `point`, put at a level in a stratum.
    pub fn moved(&self, mut point: Vec<f64>, level: u16, stratum: u16) -> Vec<f64> {
        self.held.iter().for_each(|&(partner, value)| point[partner] = value);
        (point[self.effect.variable], point[self.by]) = (level.into(), stratum.into());
        point
    }

    /// The log odds ratio of a level in a stratum, against the reference level in the reference stratum.
    pub fn joint(&self, level: u16, stratum: u16, group: usize) -> Option<Inferred> {
        let (tilt, reference) =
            (self.analysis.odds_tilt(), self.point(self.exposure()?.baseline, self.levels().baseline));
        let estimate = tilt.log_odds_ratio(group, &self.point(level, stratum), &reference);
        estimate.is_determined().then(|| wald(tilt, estimate))
    }

    /// The relative excess risk due to interaction, OR₁₁ − OR₁₀ − OR₀₁ + 1, with its interval by the delta method.
    /// None unless both have two levels.
    pub fn excess_risk(&self, group: usize) -> Option<Inferred> {
        let [[unexposed, exposed], [first, second]] =
            [self.exposure()?, self.levels()].map(|own| [own.baseline, own.contrasted().next().unwrap_or(0)]);
        (self.exposure()?.levels.len() == 2 && self.levels().levels.len() == 2).then_some(())?;
        let mut parts = Vec::new();
        for (sign, level, stratum) in
            [(1.0, exposed, second), (-1.0, exposed, first), (-1.0, unexposed, second)]
        {
            parts.push((
                sign * self.joint(level, stratum, group)?.estimate.value.exp(),
                self.point(level, stratum),
            ));
        }
        let total: f64 = parts.iter().map(|(slope, _)| slope).sum();
        parts.push((-total, self.point(unexposed, first)));
        let (tilt, gradient) = (
            self.analysis.odds_tilt(),
            Vec::from_iter(parts.iter().map(|(slope, point)| (*slope, &point[..]))),
        );
        let estimate = Estimate { value: total + 1.0, ..tilt.contrast(group, &gradient) };
        estimate.is_determined().then(|| wald(tilt, estimate))
    }
}
