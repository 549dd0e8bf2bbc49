//! Dominance sums: Σ_i q_i [t_i ≤ t_k], componentwise, at the rows themselves.

mod masks;
mod order;
mod sweep;
#[cfg(test)]
mod tests;

use masks::Masks;
use rand::SeedableRng;
use sweep::Sweep;
use wide::f64x4;

/// With four or more variables, the most pairs of a row and an evaluation row that one pass compares.
const PAIR_BUDGET: usize = 400_000_000;
/// The budget never cuts the evaluation rows below this.
const FEWEST_EVALUATION_ROWS: usize = 2_000;
const SUBSET_SEED: u64 = 2012;

/// The order of a set of rows, prepared once for any number of weightings.
pub struct Dominance {
    method: Method,
    subset: Option<Vec<u32>>,
}

enum Method {
    Sweep(Sweep),
    Masks(Masks),
}

impl Dominance {
    /// Takes one or more columns of finite values, all of one length.
    pub fn new(columns: &[&[f64]]) -> Self {
        if columns.len() <= 3 {
            return Self { method: Method::Sweep(Sweep::new(columns)), subset: None };
        }
        let rows = columns[0].len();
        let affordable = (PAIR_BUDGET / rows.max(1)).max(FEWEST_EVALUATION_ROWS);
        let subset = (affordable < rows).then(|| seeded_subset(rows, affordable));
        let evaluated = subset.clone().unwrap_or_else(|| (0..rows as u32).collect());
        Self { method: Method::Masks(Masks::new(columns, &evaluated)), subset }
    }

    /// The evaluation rows, ascending, when they are not all the rows.
    pub fn subset(&self) -> Option<&[u32]> {
        self.subset.as_deref()
    }

    /// For each weight column q, Σ_i q_i [t_i ≤ t_k] at each evaluation row k. Ties count.
    ///
    /// Four columns cost about as much as one.
    pub fn sums(&self, weights: &[&[f64]]) -> Vec<Vec<f64>> {
        let mut all = Vec::new();
        for columns in weights.chunks(4) {
            let lane = |lane: usize, row: usize| columns.get(lane).map_or(0.0, |column| column[row]);
            let weight =
                |row: usize| f64x4::from_array([lane(0, row), lane(1, row), lane(2, row), lane(3, row)]);
            let (sums, places) = match &self.method {
                Method::Sweep(sweep) => (sweep.sums(weight), &sweep.places),
                Method::Masks(masks) => (masks.sums(weight), &masks.places),
            };
            // The places are scattered, so each is visited once for all its lanes.
            let mut found = vec![vec![0.0; places.len()]; columns.len()];
            for (row, &place) in places.iter().enumerate() {
                found
                    .iter_mut()
                    .zip(sums[place as usize].as_array())
                    .for_each(|(found, &sum)| found[row] = sum);
            }
            all.append(&mut found);
        }
        all
    }
}

fn seeded_subset(rows: usize, size: usize) -> Vec<u32> {
    let mut generator = rand_pcg::Pcg64Mcg::seed_from_u64(SUBSET_SEED);
    let drawn = rand::seq::index::sample(&mut generator, rows, size);
    let mut subset: Vec<u32> = drawn.iter().map(|row| row as u32).collect();
    subset.sort_unstable();
    subset
}
