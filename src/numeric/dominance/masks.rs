//! Any number of variables: each row is compared with 64 evaluation rows at once, as bits.

use super::order::ascending;
use wide::f64x4;

/// Rows and evaluation rows, both held in order of the first variable.
pub struct Masks {
    /// Where each evaluation row stands in that order.
    pub places: Vec<u32>,
    rows: Vec<u32>,
    axes: Vec<RankedAxis>,
}

/// One variable. A value's rank is the number of evaluation rows below it, so a row is ≤ an evaluation row
/// exactly when its rank is.
struct RankedAxis {
    row_ranks: Vec<u16>,
    evaluation_ranks: Vec<u16>,
}

impl Masks {
    /// Ranks the `evaluated` rows on each column. There may be at most 65,535 of them.
    pub fn new(columns: &[&[f64]], evaluated: &[u32]) -> Self {
        assert!(evaluated.len() <= usize::from(u16::MAX), "ranks must fit 16 bits");
        let rows = ascending(columns[0].iter().copied());
        let order = ascending(evaluated.iter().map(|&row| columns[0][row as usize]));
        let mut places = vec![0; evaluated.len()];
        order.iter().zip(0..).for_each(|(&position, place)| places[position as usize] = place);
        let axis = |column: &&[f64]| {
            let values: Vec<f64> = order.iter().map(|&at| column[evaluated[at as usize] as usize]).collect();
            let sorted: Vec<f64> =
                ascending(values.iter().copied()).iter().map(|&at| values[at as usize]).collect();
            let rank = |value: f64| sorted.partition_point(|&other| other < value) as u16;
            RankedAxis {
                row_ranks: rows.iter().map(|&row| rank(column[row as usize])).collect(),
                evaluation_ranks: values.iter().map(|&value| rank(value)).collect(),
            }
        };
        let axes = columns.iter().map(axis).collect();
        Self { places, rows, axes }
    }

    /// The sums at each evaluation row's place, given each row's weights.
    pub fn sums(&self, weight: impl Fn(usize) -> f64x4) -> Vec<f64x4> {
        let weights: Vec<f64x4> = self.rows.iter().map(|&row| weight(row as usize)).collect();
        let mut sums = vec![f64x4::ZERO; self.places.len()];
        let mut masks = Vec::new();
        let mut totals = vec![[f64x4::ZERO; 256]; 8];
        for (block, sums) in sums.chunks_mut(64).enumerate() {
            self.compare(block * 64..block * 64 + sums.len(), &mut masks);
            totals.as_flattened_mut().fill(f64x4::ZERO);
            for (mask, &weight) in masks.iter().zip(&weights).filter(|(mask, _)| **mask != 0) {
                for (totals, byte) in totals.iter_mut().zip(mask.to_le_bytes()) {
                    totals[usize::from(byte)] += weight;
                }
            }
            sums.chunks_mut(8).zip(&mut totals).for_each(|(sums, totals)| add_by_bit(totals, sums));
        }
        sums
    }

    /// For each row, a bit for each evaluation row of `block` that it is ≤. Rows past the block are left off.
    fn compare(&self, block: std::ops::Range<usize>, masks: &mut Vec<u64>) {
        let last = self.axes[0].evaluation_ranks[block.end - 1];
        masks.clear();
        masks.resize(self.axes[0].row_ranks.partition_point(|&rank| rank <= last), u64::MAX);
        let mut at_or_above = vec![0; self.places.len() + 1];
        for axis in &self.axes {
            at_or_above.fill(0_u64);
            for (bit, &rank) in axis.evaluation_ranks[block.clone()].iter().enumerate() {
                at_or_above[usize::from(rank)] |= 1 << bit;
            }
            let mut seen = 0;
            for mask in at_or_above.iter_mut().rev() {
                seen |= *mask;
                *mask = seen;
            }
            for (mask, &rank) in masks.iter_mut().zip(&axis.row_ranks) {
                *mask &= at_or_above[usize::from(rank)];
            }
        }
    }
}

/// Adds to `sums[bit]` the totals of all bytes that have that bit, folding the table in half bit by bit.
fn add_by_bit(totals: &mut [f64x4; 256], sums: &mut [f64x4]) {
    for (bit, sum) in sums.iter_mut().enumerate().rev() {
        let (without, with) = totals[..2 << bit].split_at_mut(1 << bit);
        for (without, &with) in without.iter_mut().zip(&*with) {
            *sum += with;
            *without += with;
        }
    }
}
