//! Summaries of rows that count unequally.

use super::summary::{dot, order};

/// A row that fills less of a quantile's window than this is there only by rounding.
const SLIVER: f64 = 1e-9;

/// The weight c_i of each of some rows, and how many equally weighted rows they are worth.
#[derive(Clone, Copy)]
pub struct RowWeights<'a> {
    /// None when every weight is 1.
    values: Option<&'a [f64]>,
    /// N = Σ c_i.
    pub total: f64,
    /// n, wherever a formula has the number of rows.
    pub size: f64,
}

impl<'a> RowWeights<'a> {
    pub fn equal(rows: usize) -> Self {
        Self { values: None, total: rows as f64, size: rows as f64 }
    }

    /// Each row stands for this many copies of itself, so n = N.
    pub fn counts(values: &'a [f64]) -> Self {
        let total = values.iter().sum();
        Self { values: Some(values), total, size: total }
    }

    /// Weights whose scale means nothing. n is Kish's (Σc)² / Σc².
    pub fn relative(values: &'a [f64]) -> Self {
        let total: f64 = values.iter().sum();
        let size = if values.is_empty() { 0.0 } else { total * total / dot(values, values) };
        Self { values: Some(values), total, size }
    }

    pub fn of(&self, row: usize) -> f64 {
        self.values.map_or(1.0, |values| values[row])
    }

    /// Σ c_i x_i.
    pub fn sum(&self, values: impl Iterator<Item = f64>) -> f64 {
        values.enumerate().map(|(row, value)| self.of(row) * value).sum()
    }

    /// Σ c_i x_i / N, summed about the first value so that a large offset costs no digits. Zero for no values.
    pub fn mean(&self, values: &[f64]) -> f64 {
        let Some(&origin) = values.first() else { return 0.0 };
        origin + self.sum(values.iter().map(|value| value - origin)) / self.total
    }

    /// N (n − 1) / n, which turns a weighted sum of squares into a variance. With equal weights it is n − 1.
    pub fn variance_divisor(&self) -> f64 {
        self.total - self.total / self.size
    }

    /// The sample variance. Zero for a single row.
    pub fn variance(&self, values: &[f64]) -> f64 {
        let centre = self.mean(values);
        let squares = self.sum(values.iter().map(|value| (value - centre).powi(2)));
        if squares > 0.0 { squares / self.variance_divisor() } else { 0.0 }
    }

    /// The quantiles of non-empty `values`. With equal weights or counts they are R's type 7.
    ///
    /// The sorted rows lie end to end along [0, n], each as long as its share of the weight. The quantile at
    /// level p is the mean value between r = p (n − 1) and r + 1.
    pub fn quantiles(&self, values: &[f64], levels: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let ranked = order(values);
        let mut edges = vec![0.0];
        for (place, &row) in ranked.iter().enumerate() {
            edges.push(edges[place] + self.of(row as usize) * (self.size / self.total));
        }
        let quantile = |level: f64| {
            let start = level * (self.size - 1.0).max(0.0);
            let first = edges[1..ranked.len()].partition_point(|&end| end <= start + SLIVER);
            let lowest = values[ranked[first] as usize];
            let mut mean = lowest;
            for place in (first + 1..ranked.len()).take_while(|&place| edges[place] - start < 1.0 - SLIVER) {
                let share = (edges[place + 1] - start).min(1.0) - (edges[place] - start);
                mean += share * (values[ranked[place] as usize] - lowest);
            }
            mean
        };
        levels.into_iter().map(quantile).collect()
    }
}
