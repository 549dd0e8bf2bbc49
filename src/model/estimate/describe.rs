//! Table 1: each variable in each group as it was observed, under the design's weights.

use nalgebra::{DMatrix, DVector};

use crate::model::study::{Category, Study};

/// A measurement in one group.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Summary {
    pub mean: f64,
    /// The sample standard deviation, with n_l / (n_l − 1) for its correction.
    pub deviation: f64,
    /// The lower quartile, the median and the upper quartile. With equal weights or counts, R's type 7.
    pub quartiles: [f64; 3],
}

/// One level of a category in one group.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LevelShare {
    /// How many subjects were seen there. Counts enter this, and survey weights do not.
    pub count: f64,
    /// Of the group's total weight.
    pub share: f64,
}

/// One variable in every group.
#[derive(Clone, Debug, PartialEq)]
pub enum ByGroup {
    Measurement(Vec<Summary>),
    /// Indexed by group, then by level.
    Category(Vec<Vec<LevelShare>>),
}

/// One variable's part of the table.
#[derive(Clone, Debug, PartialEq)]
pub struct VariableSummary {
    pub groups: ByGroup,
    /// The standardised difference from the reference, for every other group. None where it is infinite.
    ///
    /// For a measurement it is (mean_l − mean_m) / √((var_l + var_m) / 2), and for two levels the same of the one
    /// that is not the baseline, with p (1 − p) as the variance. For more levels it has no sign.
    pub differences: Vec<Option<f64>>,
}

/// Describes any variable. It needs no fit, but every group must have a row.
pub fn describe(study: &Study, variable: usize) -> VariableSummary {
    let reference = study.reference();
    if let Some(category) = study.category(variable) {
        let groups: Vec<_> =
            study.groups().map(|group| level_shares(study, Some(category), study.rows(group))).collect();
        let difference = |group: usize| difference_in_levels(category, &groups[group], &groups[reference]);
        VariableSummary {
            differences: study.cases().map(difference).collect(),
            groups: ByGroup::Category(groups),
        }
    } else {
        let groups: Vec<_> = study.groups().map(|group| summary(study, variable, group)).collect();
        let difference = |group: usize| {
            let [own, other] = [groups[group], groups[reference]];
            standardised(own.mean - other.mean, own.deviation.powi(2).midpoint(other.deviation.powi(2)))
        };
        VariableSummary {
            differences: study.cases().map(difference).collect(),
            groups: ByGroup::Measurement(groups),
        }
    }
}

fn summary(study: &Study, variable: usize, group: usize) -> Summary {
    let (values, weights) = (study.values(group, variable), study.row_weights(group));
    let quartiles = weights.quantiles(values, [0.25, 0.5, 0.75]);
    Summary {
        mean: weights.mean(values),
        deviation: weights.variance(values).sqrt(),
        quartiles: [quartiles[0], quartiles[1], quartiles[2]],
    }
}

/// Among some `rows`. With no `category` they are all at one level.
pub fn level_shares(
    study: &Study,
    category: Option<&Category>,
    rows: impl Iterator<Item = usize>,
) -> Vec<LevelShare> {
    let mut levels = vec![LevelShare::default(); category.map_or(1, |category| category.levels.len())];
    for row in rows {
        let level = &mut levels[category.map_or(0, |category| usize::from(category.codes[row]))];
        level.count += study.weights.copies(row);
        level.share += study.weights.of(row);
    }
    let total: f64 = levels.iter().map(|level| level.share).sum();
    levels.iter_mut().for_each(|level| level.share /= total.max(f64::MIN_POSITIVE));
    levels
}

fn standardised(difference: f64, variance: f64) -> Option<f64> {
    if variance > 0.0 { Some(difference / variance.sqrt()) } else { (difference == 0.0).then_some(0.0) }
}

/// Yang and Dalton's (2012) √(d'S⁻¹d). Over all levels but one, d is the difference in shares and S is the mean of
/// the two groups' multinomial covariances, diag(p) − pp'.
fn difference_in_levels(category: &Category, own: &[LevelShare], reference: &[LevelShare]) -> Option<f64> {
    if own.len() == 2 {
        let [p, q] = [own, reference].map(|levels| levels[1 - usize::from(category.baseline)].share);
        return standardised(p - q, (p * (1.0 - p)).midpoint(q * (1.0 - q)));
    }
    // S is singular unless the groups share a level, and a level that neither has must stay out of it.
    let shared = (0..own.len()).find(|&level| own[level].share > 0.0 && reference[level].share > 0.0)?;
    let is_compared = |&level: &usize| level != shared && own[level].share + reference[level].share > 0.0;
    let compared: Vec<usize> = (0..own.len()).filter(is_compared).collect();
    let [p, q] =
        [own, reference].map(|levels| DVector::from_fn(compared.len(), |j, _| levels[compared[j]].share));
    let covariance = |shares: &DVector<f64>| DMatrix::from_diagonal(shares) - shares * shares.transpose();
    let (difference, pooled) = (&p - &q, (covariance(&p) + covariance(&q)) / 2.0);
    Some(pooled.cholesky()?.solve(&difference).dot(&difference).max(0.0).sqrt())
}
