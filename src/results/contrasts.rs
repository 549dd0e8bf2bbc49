//! What each variable's odds ratios compare.

use super::crowds::comparable;
use super::table_one::description;
use crate::analysis::Analysis;
use crate::model::estimate::describe::{ByGroup, Summary};
use crate::model::terms::term::Term;
use crate::numeric::quantiles::quantiles;
use crate::numeric::summary::Location;
use crate::settings::Step;
use crate::text::rounded;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Change {
    /// From a category's baseline to this level.
    Level(u16),
    /// A rise of so many units.
    Units(f64),
    /// A rise of the reference group's standard deviation, which is so many units.
    Deviation(f64),
    Doubling,
    /// Two points of a curve of odds ratios.
    Between {
        from: f64,
        to: f64,
    },
}

/// One odds ratio's two sides.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Contrast {
    pub change: Change,
    /// The level of [`Effect::modifier`] at which the change is made.
    pub among: Option<u16>,
}

/// One odds ratio, as its contrast and its case group.
pub type Comparison = (Contrast, usize);

/// How one variable's part in the tilt is reported.
#[derive(Clone, Debug)]
pub struct Effect {
    pub variable: usize,
    /// None for a variable that was matched on, or that no term holds.
    pub contrasts: Vec<Contrast>,
    pub is_matched_on: bool,
    /// Whether its odds ratio depends on where the change starts, so that only a curve tells it all.
    pub is_curved: bool,
    /// A category, or zeros and ones, that it is multiplied by. Each level has its own odds ratios.
    pub modifier: Option<usize>,
    /// Any other variables that it is multiplied by, with the values at which they are held.
    pub held: Vec<(usize, f64)>,
}

/// Every variable's effect, in the study's order.
pub fn effects(analysis: &Analysis) -> Vec<Effect> {
    analysis.study().variables().map(|variable| effect(analysis, variable)).collect()
}

pub fn effect(analysis: &Analysis, variable: usize) -> Effect {
    effect_by(analysis, variable, None)
}

/// The same with the `modifier` given. Otherwise it is the first that can be one.
pub fn effect_by(analysis: &Analysis, variable: usize, modifier: Option<usize>) -> Effect {
    let (study, tilt) = (analysis.study(), analysis.odds_tilt());
    let (mut own_terms, mut partners) = (Vec::new(), Vec::new());
    let terms = tilt.specification.terms.iter().copied().filter(|term| !tilt.matched_on.contains(term));
    for term in terms.filter(|term| term.holds(&variable)) {
        match term {
            Term::Product(first, second) | Term::CurveProduct(first, second) => {
                partners.push(if first == variable { second } else { first })
            }
            Term::BendProduct(first, second) if first == variable => {
                own_terms.push(Term::Bend(first));
                partners.push(second);
            }
            Term::BendProduct(first, _) => partners.push(first),
            own => own_terms.push(own),
        }
    }
    partners.sort_unstable();
    partners.dedup();
    let is_matched_on = tilt.is_matched_on(variable);
    let is_straight = own_terms.iter().all(|term| matches!(term, Term::Linear(_)));
    let is_by_stratum =
        |&partner: &usize| tilt.specification.terms.contains(&Term::CurveProduct(variable, partner));
    let is_logarithmic = own_terms == [Term::Log(variable)] && partners.iter().all(is_by_stratum);
    let has_odds_ratio = !(is_matched_on || own_terms.is_empty() && partners.is_empty());
    let changes = match study.category(variable) {
        _ if !has_odds_ratio => Vec::new(),
        Some(category) => category.contrasted().map(Change::Level).collect(),
        None if is_straight => vec![step(analysis, variable)],
        None if is_logarithmic => vec![Change::Doubling],
        None => to_quartiles(analysis, variable),
    };

    let modifier = modifier.or(partners.iter().copied().find(|&partner| study.as_levels(partner).is_some()));
    let levels: Vec<Option<u16>> = match modifier.and_then(|modifier| study.as_levels(modifier)) {
        Some(category) => (0..category.levels.len() as u16).map(Some).collect(),
        None => vec![None],
    };
    let at_level = |among| changes.iter().map(move |&change| Contrast { change, among });
    partners.retain(|&partner| Some(partner) != modifier);
    Effect {
        variable,
        contrasts: levels.into_iter().flat_map(at_level).collect(),
        is_matched_on,
        is_curved: has_odds_ratio && !is_straight && !is_logarithmic,
        modifier,
        held: partners.into_iter().map(|partner| (partner, starting_value(analysis, partner))).collect(),
    }
}

fn in_reference(analysis: &Analysis, measurement: usize) -> Summary {
    match &description(analysis, measurement).groups {
        ByGroup::Measurement(groups) => groups[analysis.study().reference()],
        ByGroup::Category(_) => unreachable!("only a measurement has a mean"),
    }
}

fn step(analysis: &Analysis, measurement: usize) -> Change {
    match analysis.settings.steps.get(analysis.study().name(measurement)) {
        Some(Step::Units(units)) => Change::Units(*units),
        Some(Step::Sd) => Change::Deviation(in_reference(analysis, measurement).deviation),
        None => Change::Units(round_step(analysis.fitted.extent(measurement).location)),
    }
}

/// The largest power of ten that is not far above a measurement's standard deviation.
pub fn round_step(location: Location) -> f64 {
    /// A normal's standard deviation is 1.48 spreads.
    const MOST_SPREADS: f64 = 2.2;
    if location.spread > 0.0 {
        rounded(10_f64.powf((MOST_SPREADS * location.spread).log10().floor()), 0.0)
    } else {
        1.0
    }
}

/// The reference group's quartiles, rounded as they are shown.
fn quartiles(analysis: &Analysis, measurement: usize) -> [f64; 3] {
    let rows = analysis.study().rows(analysis.study().reference());
    let quartiles = in_reference(analysis, measurement).quartiles;
    let quartiles = quartiles.map(|value| comparable(analysis, rows.clone(), measurement, value));
    // A skewed variable's lower quartile must not round to zero, where it may have no logarithm.
    quartiles.map(|value| rounded(value, (3.0 * (quartiles[2] - quartiles[0])).min(10.0 * value.abs())))
}

/// The value that a curve of odds ratios is against: as chosen, or else the reference group's median.
pub fn starting_value(analysis: &Analysis, variable: usize) -> f64 {
    let study = analysis.study();
    if study.category(variable).is_some() || analysis.settings.held.contains_key(study.name(variable)) {
        analysis.held(variable)
    } else {
        quartiles(analysis, variable)[1]
    }
}

fn to_quartiles(analysis: &Analysis, measurement: usize) -> Vec<Change> {
    let (from, [lower, _, upper]) = (starting_value(analysis, measurement), quartiles(analysis, measurement));
    let mut ends = vec![lower, upper];
    ends.dedup();
    ends.retain(|&to| to != from);
    if ends.is_empty() {
        // Most rows share one value, so the quartiles say nothing. The median on each side of it does.
        let study = analysis.study();
        let (values, subjects) = (study.column(measurement), study.subjects_by_row());
        let level = |side: f64| {
            let beyond = subjects.sum(values.iter().map(|value| f64::from(side * (value - from) > 0.0)));
            (0.5 + side * (subjects.total - beyond) / (subjects.total - 1.0) / 2.0).clamp(0.0, 1.0)
        };
        let medians =
            quantiles(values, subjects, &[-1.0, 1.0].map(level)).into_iter().filter(|&to| to != from);
        let shown = |to| rounded(comparable(analysis, 0..study.len(), measurement, to), (to - from).abs());
        ends.extend(medians.map(shown).filter(|&to| to != from));
    }
    ends.into_iter().map(|to| Change::Between { from, to }).collect()
}

impl Effect {
    pub fn comparisons(&self, analysis: &Analysis) -> Vec<Comparison> {
        let of_group = |group| self.contrasts.iter().map(move |&contrast| (contrast, group));
        analysis.study().cases().flat_map(of_group).collect()
    }

    /// Whether the model gives that odds ratio a finite value.
    pub fn has_estimate(&self, analysis: &Analysis, (contrast, group): Comparison) -> bool {
        let [point, against] = self.points(analysis, contrast);
        analysis.odds_tilt().log_odds_ratio(group, &point, &against).is_determined()
    }

    /// The same with a step of one unit, unless the user chose another. Scripts rely on that.
    pub fn per_unit(mut self, analysis: &Analysis) -> Self {
        let is_default = !analysis.settings.steps.contains_key(analysis.study().name(self.variable));
        for contrast in &mut self.contrasts {
            if matches!(contrast.change, Change::Units(_)) && is_default {
                contrast.change = Change::Units(1.0);
            }
        }
        self
    }

    /// The point that a `contrast` goes to, and the one that it comes from.
    pub fn points(&self, analysis: &Analysis, contrast: Contrast) -> [Vec<f64>; 2] {
        // The variables that it is not multiplied by cancel, and a row's own values are sure to have every term.
        self.points_from(analysis, analysis.study().point(0), contrast)
    }

    /// The same, with the values of `point` wherever the odds ratio does not depend on them.
    pub fn points_from(&self, analysis: &Analysis, mut point: Vec<f64>, contrast: Contrast) -> [Vec<f64>; 2] {
        for &(partner, value) in &self.held {
            point[partner] = value;
        }
        if let Some((modifier, level)) = self.modifier.zip(contrast.among) {
            point[modifier] = f64::from(level);
        }
        let start = point[self.variable];
        let ends = match contrast.change {
            Change::Level(level) => {
                let baseline =
                    analysis.study().category(self.variable).map_or(0, |category| category.baseline);
                [level, baseline].map(f64::from)
            }
            Change::Units(units) | Change::Deviation(units) => [start + units, start],
            Change::Doubling => [2.0 * start, start],
            Change::Between { from, to } => [to, from],
        };
        ends.map(|value| {
            point[self.variable] = value;
            point.clone()
        })
    }
}
