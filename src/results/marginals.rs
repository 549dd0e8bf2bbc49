//! One variable or score at a time: distribution functions, quantiles and the ROC curve.

use std::rc::Rc;

use crate::analysis::Analysis;
use crate::analysis::fitted::Deferred;
use crate::model::estimate::distribution::qin_zhang;
use crate::model::estimate::marginal::{PROBABILITIES, Ranking};
use crate::model::estimate::model::Model;
use crate::model::resample::folds::FOLDS;
use crate::model::resample::held_out_roc::{FoldRoc, HeldOutRoc, RocFolds, averaged};

/// A result under the model's masses, and the same from the group's own rows alone.
pub struct BothWays<T> {
    pub model: T,
    pub empirical: T,
}

impl<T> BothWays<T> {
    fn map<U>(&self, make: impl Fn(&T) -> U) -> BothWays<U> {
        BothWays { model: make(&self.model), empirical: make(&self.empirical) }
    }
}

fn weights(model: &Model, group: usize) -> BothWays<&[f64]> {
    BothWays { model: &model.masses[group], empirical: model.own_weights(group) }
}

/// One smoothed variable's distribution in each group.
pub struct Marginal {
    /// The corners of each distribution function's steps.
    pub steps: Vec<BothWays<Vec<[f64; 2]>>>,
    /// At `PROBABILITIES`.
    pub quantiles: Vec<BothWays<[f64; 5]>>,
    /// The Qin-Zhang statistic of this variable alone.
    pub departure: f64,
}

/// One variable's distribution in each group, by the model and from the group's own rows.
pub fn marginal(analysis: &Analysis, variable: usize) -> Rc<Marginal> {
    analysis.fitted.once(variable, |fitted, variable| {
        let (ranking, range) = (Ranking::new(fitted.study().column(variable)), fitted.extent(variable).range);
        let (mut all_steps, mut quantiles, mut gaps) = (Vec::new(), Vec::new(), Vec::new());
        for group in fitted.study().groups() {
            let cdfs = weights(&fitted.model, group).map(|weights| ranking.cdf(weights));
            let distances =
                cdfs.model.iter().zip(&cdfs.empirical).map(|(model, empirical)| (model - empirical).abs());
            gaps.push((fitted.study().subjects(group), distances.fold(0.0, f64::max)));
            quantiles
                .push(cdfs.map(|cdf| PROBABILITIES.map(|probability| ranking.quantile(cdf, probability))));
            all_steps.push(cdfs.map(|cdf| steps(&ranking.values, cdf, range)));
        }
        Marginal { steps: all_steps, quantiles, departure: qin_zhang(gaps.into_iter()) }
    })
}

/// Without the steps that are too small to see, and running a little past both ends of `range`.
fn steps(values: &[f64], cdf: &[f64], [low, high]: [f64; 2]) -> Vec<[f64; 2]> {
    const FINEST: f64 = 1.0 / 500.0;
    let margin = 0.04 * (high - low);
    let mut corners = vec![[values[0].min(low - margin), 0.0]];
    for (index, (&x, &level)) in values.iter().zip(cdf).enumerate() {
        let [_, before] = corners[corners.len() - 1];
        let gap_follows = values.get(index + 1).is_none_or(|next| next - x > FINEST * (high - low));
        if level - before >= FINEST || (level > before && gap_follows) {
            corners.extend([[x, before], [x, level]]);
        }
    }
    corners.push([values[values.len() - 1].max(high + margin), 1.0]);
    corners
}

/// The whole model's ROC curve, for each case group against the reference. The study must have a tilt.
pub fn held_out(analysis: &Analysis) -> Rc<Vec<Option<HeldOutRoc>>> {
    analysis.fitted.cache.entry::<HeldOutRoc, _>((), analysis.settings.seed).or_make(|| {
        let folds = Vec::from_iter(held_out_folds(analysis).map(Deferred::now));
        let of_group =
            |group: usize| averaged(&Vec::from_iter(folds.iter().filter_map(|fold| fold[group].as_ref())));
        analysis.study().cases().map(of_group).collect()
    })
}

/// Its parts, which each take one fit.
pub fn held_out_folds(analysis: &Analysis) -> impl Iterator<Item = Deferred<Vec<Option<FoldRoc>>>> {
    (0..FOLDS).map(|fold| {
        analysis.fitted.deferred(fold, analysis.settings.seed, |fitted, fold, &seed| {
            let folds = fitted.cached((), seed, |fitted, (), &seed| RocFolds::new(&fitted.model.study, seed));
            folds.curves(&fitted.model.tilt.specification, fold)
        })
    })
}
