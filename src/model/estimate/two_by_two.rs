//! Odds ratios from 2×2 tables of counts: exact for one table, and Mantel and Haenszel's for several.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use crate::model::fit::inference::{Inferred, TestKind};
use crate::model::fit::tilt::Estimate;
use crate::model::study::{Category, Study};
use crate::numeric::probability::{chi_squared_tail, normal_quantile};

/// Fisher's test goes through every table with the same margins, and does so for at most this many.
const MOST_TABLES: u64 = 2_000_000;
/// Two tables whose probabilities differ by less than this share are equally likely, as in R's `fisher.test`.
const TIE: f64 = 1e-7;
/// No log odds ratio of counts lies farther out.
const FARTHEST: f64 = 80.0;

/// Exposed cases, unexposed cases, exposed controls and unexposed controls: a, b, c and d.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct TwoByTwo(pub [u64; 4]);

impl TwoByTwo {
    /// Counts those of the `rows` that are in `group` or the reference, and at `level` or the baseline.
    pub fn count(
        study: &Study,
        exposure: &Category,
        level: u16,
        group: usize,
        rows: impl IntoIterator<Item = usize>,
    ) -> Self {
        let mut table = Self::default();
        for row in rows {
            let side = [group, study.reference()].iter().position(|&group| study.rows(group).contains(&row));
            let column = [level, exposure.baseline].iter().position(|&code| code == exposure.codes[row]);
            if let Some((side, column)) = side.zip(column) {
                table.0[2 * side + column] += study.weights.copies(row) as u64;
            }
        }
        table
    }

    /// How far a can move while the margins stay.
    fn shifts(self) -> RangeInclusive<i64> {
        let [a, b, c, d] = self.0.map(|count| count as i64);
        -a.min(d)..=b.min(c)
    }

    fn is_informative(self) -> bool {
        self.shifts().start() < self.shifts().end()
    }

    /// a less its mean given the margins, and its variance, when the odds ratio is 1.
    fn score(self) -> [f64; 2] {
        let [a, b, c, d] = self.0.map(|count| count as f64);
        let n = a + b + c + d;
        [(a * d - b * c) / n, (a + b) * (c + d) * (a + c) * (b + d) / (n * n * (n - 1.0))]
    }
}

/// The noncentral hypergeometric distribution of a's shift from what was observed.
struct Shifts {
    first: i64,
    /// Of each shift from the first on, when the odds ratio is 1.
    log_weights: Vec<f64>,
}

impl Shifts {
    /// Those up to `reach` away.
    fn within(table: TwoByTwo, reach: i64) -> Self {
        let ([a, b, c, d], all) = (table.0.map(|count| count as f64), table.shifts());
        let (first, mut log_weights) = ((*all.start()).max(-reach), vec![0.0]);
        for k in (first..(*all.end()).min(reach)).map(|shift| shift as f64) {
            let ratio = (b - k) * (c - k) / ((a + k + 1.0) * (d + k + 1.0));
            log_weights.push(log_weights[log_weights.len() - 1] + ratio.ln());
        }
        Self { first, log_weights }
    }

    /// The rest have no probability to speak of at any odds ratio that the table leaves plausible.
    fn near(table: TwoByTwo) -> Self {
        let least = table.0.into_iter().min().unwrap_or(0);
        Self::within(table, 50 + 15 * least.isqrt() as i64)
    }

    /// The mean of a function of the shift and of its log weight.
    fn mean(&self, log_odds_ratio: f64, of: impl Fn(i64, f64) -> f64) -> f64 {
        let shifts = || (self.first..).zip(self.log_weights.iter().copied());
        let tilted = |(shift, log_weight): (i64, f64)| log_weight + shift as f64 * log_odds_ratio;
        let largest = shifts().map(tilted).fold(f64::MIN, f64::max);
        let (mut sum, mut total) = (0.0, 0.0);
        for (shift, log_weight) in shifts() {
            let weight = (tilted((shift, log_weight)) - largest).exp();
            (sum, total) = (sum + weight * of(shift, log_weight), total + weight);
        }
        sum / total
    }

    fn probability(&self, log_odds_ratio: f64, holds: impl Fn(i64) -> bool) -> f64 {
        self.mean(log_odds_ratio, |shift, _| f64::from(holds(shift)))
    }
}

/// The log odds ratio at which a `rising` function passes zero.
fn root(rising: impl Fn(f64) -> f64) -> f64 {
    let (mut low, mut high) = (-FARTHEST, FARTHEST);
    for _ in 0..50 {
        let middle = low.midpoint(high);
        *(if rising(middle) < 0.0 { &mut low } else { &mut high }) = middle;
    }
    low.midpoint(high)
}

/// The conditional estimate with its exact interval, and Fisher's p. With an empty cell the estimate and one end
/// are infinite. None if a margin is empty, or the counts are too large to go through.
pub fn exact(table: TwoByTwo) -> Option<Inferred> {
    let all = table.shifts();
    if !table.is_informative() || all.end().abs_diff(*all.start()) > MOST_TABLES {
        return None;
    }
    let (near, [is_least, is_most]) = (Shifts::near(table), [*all.start() == 0, *all.end() == 0]);
    let value = match (is_least, is_most) {
        (true, _) => f64::NEG_INFINITY,
        (_, true) => f64::INFINITY,
        _ => root(|log| near.mean(log, |shift, _| shift as f64)),
    };
    let low = if is_least { value } else { root(|log| near.probability(log, |shift| shift >= 0) - 0.025) };
    let high = if is_most { value } else { root(|log| 0.025 - near.probability(log, |shift| shift <= 0)) };
    let whole = Shifts::within(table, i64::MAX);
    let observed = whole.log_weights[whole.first.unsigned_abs() as usize];
    Some(Inferred {
        estimate: Estimate {
            value,
            standard_error: table.0.iter().map(|&count| 1.0 / count as f64).sum::<f64>().sqrt(),
        },
        interval: [low, high],
        p_value: whole.mean(0.0, |_, log_weight| f64::from(log_weight <= observed + TIE)).min(1.0),
        kind: TestKind::Fisher,
        likelihood_ratio: None,
    })
}

fn total_score(tables: &[TwoByTwo]) -> [f64; 2] {
    let scores = tables.iter().filter(|table| table.is_informative()).map(|table| table.score());
    scores.fold([0.0; 2], |sums, own| [sums[0] + own[0], sums[1] + own[1]])
}

/// For matched `sets` that all point one way: an infinite estimate, the finite end of the likelihood interval, and
/// the score test. None if they do not.
pub fn one_sided(sets: &[TwoByTwo]) -> Option<Inferred> {
    let mut alike = BTreeMap::<TwoByTwo, f64>::new();
    sets.iter().filter(|set| set.is_informative()).for_each(|&set| *alike.entry(set).or_default() += 1.0);
    alike.first_key_value()?;
    let all_at = |end: fn(&RangeInclusive<i64>) -> &i64| alike.keys().all(|set| *end(&set.shifts()) == 0);
    let sign = all_at(RangeInclusive::end).then_some(1.0).or(all_at(RangeInclusive::start).then_some(-1.0))?;
    let distributions = Vec::from_iter(alike.iter().map(|(&set, &count)| (Shifts::near(set), count)));
    let log_likelihood = |log: f64| -> f64 {
        distributions.iter().map(|(own, count)| count * own.probability(log, |shift| shift == 0).ln()).sum()
    };
    // The likelihood rises to 1.
    let end = sign * root(|log| 2.0 * log_likelihood(sign * log) + normal_quantile(0.975).powi(2));
    let ([excess, variance], value) = (total_score(sets), sign * f64::INFINITY);
    Some(Inferred {
        estimate: Estimate { value, standard_error: f64::INFINITY },
        interval: [end.min(value), end.max(value)],
        p_value: chi_squared_tail(excess * excess / variance, 1),
        kind: TestKind::Score,
        likelihood_ratio: None,
    })
}

/// The common odds ratio of several `strata`, with the interval of Robins, Breslow and Greenland (1986), and the
/// test with a continuity correction. None if it is zero or infinite.
pub fn mantel_haenszel(strata: &[TwoByTwo]) -> Option<Inferred> {
    let (mut r, mut s, mut parts) = (0.0, 0.0, [0.0; 3]);
    for table in strata.iter().filter(|table| table.is_informative()) {
        let [a, b, c, d] = table.0.map(|count| count as f64);
        let n = a + b + c + d;
        let (own_r, own_s, p, q) = (a * d / n, b * c / n, (a + d) / n, (b + c) / n);
        (r, s) = (r + own_r, s + own_s);
        parts = [parts[0] + p * own_r, parts[1] + p * own_s + q * own_r, parts[2] + q * own_s];
    }
    let (value, standard_error) =
        ((r / s).ln(), ((parts[0] / (r * r) + parts[1] / (r * s) + parts[2] / (s * s)) / 2.0).sqrt());
    let ([excess, variance], reach) = (total_score(strata), normal_quantile(0.975) * standard_error);
    let corrected = if excess.abs() >= 0.5 { excess.abs() - 0.5 } else { excess };
    value.is_finite().then(|| Inferred {
        estimate: Estimate { value, standard_error },
        interval: [value - reach, value + reach],
        p_value: chi_squared_tail(corrected * corrected / variance, 1),
        kind: TestKind::Score,
        likelihood_ratio: None,
    })
}
