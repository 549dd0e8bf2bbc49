//! Up to three variables: a running total, a Fenwick tree, and divide and conquer over Fenwick trees.

use super::order::ascending;
use wide::f64x4;

/// Halving stops at this many points.
const FEW_POINTS: usize = 64;

/// Distinct points, numbered in lexicographic order.
///
/// Every order here breaks ties by that number, so a point is ≤ another exactly when it comes no later in
/// each order.
pub struct Sweep {
    /// Each row's point.
    pub places: Vec<u32>,
    points: usize,
    /// The points in order of the second variable, and of the third.
    orders: Vec<Vec<u32>>,
}

impl Sweep {
    /// Sorts the rows and merges those that tie on every column, once for all masses.
    pub fn new(columns: &[&[f64]]) -> Self {
        let mut rows = ascending(columns[0].iter().copied());
        break_ties(&mut rows, columns);
        let mut places = vec![0; rows.len()];
        let mut distinct = Vec::new();
        for tied in rows.chunk_by(|&a, &b| columns.iter().all(|c| c[a as usize] == c[b as usize])) {
            tied.iter().for_each(|&row| places[row as usize] = distinct.len() as u32);
            distinct.push(tied[0]);
        }
        let order = |column: &&[f64]| ascending(distinct.iter().map(|&row| column[row as usize]));
        let orders = columns[1..].iter().map(order).collect();
        Self { places, points: distinct.len(), orders }
    }

    /// The sums at each point, given each row's weights.
    pub fn sums(&self, weight: impl Fn(usize) -> f64x4) -> Vec<f64x4> {
        let mut weights = vec![f64x4::ZERO; self.points];
        for (row, &point) in self.places.iter().enumerate() {
            weights[point as usize] += weight(row);
        }
        match &self.orders[..] {
            [] => (1..self.points).for_each(|point| weights[point] = weights[point] + weights[point - 1]),
            [second] => {
                let mut tree = vec![f64x4::ZERO; self.points];
                for point in second.iter().map(|&point| point as usize) {
                    insert(&mut tree, point, weights[point]);
                    weights[point] = total_below(&tree, point + 1);
                }
            }
            [second, third, ..] => {
                let mut halving = Halving {
                    weights: &weights,
                    sums: weights.clone(),
                    tree: vec![f64x4::ZERO; self.points / 2],
                    ranks: vec![0; self.points],
                    spare: vec![0; self.points],
                };
                halving.add_all_pairs(0, &mut second.clone(), &mut third.clone());
                return halving.sums;
            }
        }
        weights
    }
}

/// Puts rows that are in order of the first column into lexicographic order.
fn break_ties(rows: &mut [u32], columns: &[&[f64]]) {
    let [first, second, ..] = columns else { return };
    for tied in rows.chunk_by_mut(|&a, &b| first[a as usize] == first[b as usize]).filter(|t| t.len() > 1) {
        let order = ascending(tied.iter().map(|&row| second[row as usize]));
        let sorted: Vec<u32> = order.iter().map(|&position| tied[position as usize]).collect();
        tied.copy_from_slice(&sorted);
        break_ties(tied, &columns[1..]);
    }
}

struct Halving<'a> {
    weights: &'a [f64x4],
    sums: Vec<f64x4>,
    tree: Vec<f64x4>,
    ranks: Vec<u32>,
    spare: Vec<u32>,
}

impl Halving<'_> {
    /// Counts every pair of the points from `first` on, which `second` and `third` both list.
    fn add_all_pairs(&mut self, first: u32, second: &mut [u32], third: &mut [u32]) {
        if second.len() <= FEW_POINTS {
            return self.compare_all(first, second, third);
        }
        let half = second.len() / 2;
        let middle = first + half as u32;
        self.rank_first_half(middle, third);
        self.add_pairs_across_halves(middle, half, second);
        self.split(second, middle);
        self.split(third, middle);
        self.add_all_pairs(first, &mut second[..half], &mut third[..half]);
        self.add_all_pairs(middle, &mut second[half..], &mut third[half..]);
    }

    /// Gives each point of a run the number of those below `middle` that come before it in `third`, and empties
    /// the tree for them.
    #[inline(never)]
    fn rank_first_half(&mut self, middle: u32, third: &[u32]) {
        let mut rank = 0;
        for &point in third {
            self.ranks[point as usize] = rank;
            rank += u32::from(point < middle);
        }
        self.tree[..third.len() / 2].fill(f64x4::ZERO);
    }

    /// For a run's `points` in order of the second variable, counts the pairs with one in each half.
    #[inline(never)]
    fn add_pairs_across_halves(&mut self, middle: u32, half: usize, points: &[u32]) {
        let tree = &mut self.tree[..half];
        for &point in points {
            let rank = self.ranks[point as usize] as usize;
            if point < middle {
                insert(tree, rank, self.weights[point as usize]);
            } else {
                self.sums[point as usize] += total_below(tree, rank);
            }
        }
    }

    /// Counts every pair among a few points, with a set of them as the bits of a word.
    fn compare_all(&mut self, start: u32, second: &[u32], third: &[u32]) {
        let mut below: [u64; FEW_POINTS] = std::array::from_fn(|place| (1 << place) - 1);
        for order in [second, third] {
            let mut earlier = 0;
            for place in order.iter().map(|point| (point - start) as usize) {
                below[place] &= earlier;
                earlier |= 1 << place;
            }
        }
        // The total of every subset of each four points, so that a sum takes no branches.
        let points = start as usize..start as usize + second.len();
        let mut totals = [f64x4::ZERO; 16];
        for (four, weights) in self.weights[points.clone()].chunks(4).enumerate() {
            for (bit, &weight) in weights.iter().enumerate() {
                (0..1 << bit).for_each(|subset| totals[1 << bit | subset] = totals[subset] + weight);
            }
            for (sum, below) in self.sums[points.clone()].iter_mut().zip(&below).skip(4 * four) {
                *sum += totals[(below >> (4 * four)) as usize % 16];
            }
        }
    }

    /// Moves the points below `middle` to the first half, keeping the order within each half.
    fn split(&mut self, points: &mut [u32], middle: u32) {
        let half = points.len() / 2;
        let (mut low, mut high) = (0, half);
        for &point in &*points {
            let is_low = point < middle;
            self.spare[if is_low { low } else { high }] = point;
            low += usize::from(is_low);
            high += usize::from(!is_low);
        }
        points.copy_from_slice(&self.spare[..points.len()]);
    }
}

fn insert(tree: &mut [f64x4], mut rank: usize, weight: f64x4) {
    while let Some(node) = tree.get_mut(rank) {
        *node += weight;
        rank |= rank + 1;
    }
}

fn total_below(tree: &[f64x4], mut rank: usize) -> f64x4 {
    let mut total = f64x4::ZERO;
    while rank > 0 {
        total += tree[rank - 1];
        rank &= rank - 1;
    }
    total
}
