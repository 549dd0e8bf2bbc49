//! The model's distribution functions Ĝ, the empirical ones G̃, and how well they agree.

use serde::Serialize;

use crate::model::study::Study;
use crate::numeric::dominance::Dominance;
use crate::numeric::probability::normal_quantile;
use crate::numeric::summary::{median, slices};
use crate::numeric::weighted::RowWeights;

/// Ĝ and G̃ of one group at that group's own rows, and their gaps over all pooled rows.
pub struct Agreement {
    pub model: Vec<f64>,
    pub empirical: Vec<f64>,
    /// The pooled rows that `model` and `empirical` belong to, when those are not all of the group's.
    pub rows: Option<Vec<u32>>,
    /// c_i of those rows.
    weights: Vec<f64>,
    /// n_l.
    size: f64,
    pub largest_gap: f64,
    median_gap: f64,
    mean_square_gap: f64,
}

/// The paper's measures of fit for one group.
#[derive(Clone, Copy, Serialize)]
pub struct Goodness {
    /// x_α, out of `evaluated` rows. These count rows, whereas R²_{α,k} weights them.
    pub inside: usize,
    pub evaluated: usize,
    pub r2_alpha_k: f64,
    pub r2_3: f64,
    pub r2_3_median: f64,
    pub r2_3_mean_square: f64,
}

/// Ĝ_l(t) = Σ_i v_il [t_i ≤ t] against G̃_l, for every group.
pub struct Distributions {
    pub groups: Vec<Agreement>,
    /// How many pooled rows stand in for all of them, when there are too many rows and variables.
    pub subset: Option<usize>,
}

impl Distributions {
    pub fn new(study: &Study, masses: &[Vec<f64>]) -> Self {
        let dominance = Dominance::new(&study.smoothed_columns());
        let own_weights = study.group_weights().by_group;
        let mut sums = dominance.sums(&[slices(masses), slices(&own_weights)].concat());
        let own_sums = sums.split_off(masses.len());
        let agreement =
            |group: usize| Agreement::new(study, group, &sums[group], &own_sums[group], dominance.subset());
        Self { groups: study.groups().map(agreement).collect(), subset: dominance.subset().map(<[u32]>::len) }
    }

    /// The statistic of Qin and Zhang (1997).
    pub fn statistic(&self) -> f64 {
        qin_zhang(self.groups.iter().map(|group| (group.size, group.largest_gap)))
    }
}

/// Σ_l (n_l/n)·√n·max|G̃_l − Ĝ_l|, from each group's size and largest gap.
pub fn qin_zhang(groups: impl Iterator<Item = (f64, f64)>) -> f64 {
    let (total, sum) = groups.fold((0.0, 0.0), |(total, sum), (size, gap)| (total + size, sum + size * gap));
    sum / f64::sqrt(total)
}

impl Agreement {
    /// `model` is Ĝ and `counts` is N_l G̃, both at the pooled rows or at a `subset` of them.
    fn new(study: &Study, group: usize, model: &[f64], counts: &[f64], subset: Option<&[u32]>) -> Self {
        let (own, total) = (study.rows(group), study.total_weight(group));
        let gaps: Vec<f64> =
            model.iter().zip(counts).map(|(model, count)| (model - count / total).abs()).collect();
        let position =
            |row: usize| subset.map_or(row, |rows| rows.partition_point(|&at| (at as usize) < row));
        let own = position(own.start)..position(own.end);
        let weight_at = |place: usize| study.weights.of(subset.map_or(place, |rows| rows[place] as usize));
        let weights: Vec<f64> = (0..gaps.len()).map(weight_at).collect();
        let pooled = RowWeights::relative(&weights);
        Self {
            model: model[own.clone()].to_vec(),
            empirical: counts[own.clone()].iter().map(|count| (count / total).min(1.0)).collect(),
            weights: weights[own.clone()].to_vec(),
            rows: subset.map(|rows| rows[own].to_vec()),
            size: study.subjects(group),
            largest_gap: gaps.iter().copied().fold(0.0, f64::max),
            mean_square_gap: pooled.sum(gaps.iter().map(|gap| gap * gap)) / pooled.total,
            median_gap: match study.weights.values() {
                Some(_) => pooled.quantiles(&gaps, [0.5])[0],
                None => median(gaps),
            },
        }
    }

    /// Half the width of the 1 − α band, as a function of G̃.
    pub fn band(&self, alpha: f64) -> impl Fn(f64) -> f64 {
        let z = -normal_quantile(alpha / 2.0);
        move |empirical| z * (empirical * (1.0 - empirical) / self.size).sqrt()
    }

    /// Whether Ĝ is within that band, at the row in each place of `model`.
    pub fn is_inside(&self, alpha: f64) -> impl Fn(usize) -> bool {
        // At G̃ = 1 the band has no width, and Ĝ reaches 1 only up to rounding.
        const ROUNDING: f64 = 1e-12;
        let band = self.band(alpha);
        move |place| {
            (self.model[place] - self.empirical[place]).abs() <= band(self.empirical[place]) + ROUNDING
        }
    }

    /// R²_{α,k} = 1 − exp(−(x_α / (n_l − x_α))^k), and R²_3 = exp(−√n_l · max |G̃_l − Ĝ_l|) with its variants.
    pub fn goodness(&self, alpha: f64, k: f64) -> Goodness {
        let is_inside = self.is_inside(alpha);
        let (mut inside, mut weight_inside, mut weight_outside) = (0, 0.0, 0.0);
        for (place, weight) in self.weights.iter().enumerate() {
            if is_inside(place) {
                inside += 1;
                weight_inside += weight;
            } else {
                weight_outside += weight;
            }
        }
        Goodness {
            inside,
            evaluated: self.model.len(),
            r2_alpha_k: if weight_outside == 0.0 {
                1.0
            } else {
                -(-f64::powf(weight_inside / weight_outside, k)).exp_m1()
            },
            r2_3: (-self.size.sqrt() * self.largest_gap).exp(),
            r2_3_median: (-self.size.sqrt() * self.median_gap).exp(),
            r2_3_mean_square: (-self.mean_square_gap).exp(),
        }
    }
}
