//! The sources' tree under one call's masses and values.

use super::cloud::reciprocal;
use super::measure::Accuracy;
use super::summation::Summation;
use super::tree::{Span, Tree, greater, lesser};
use std::slice::ChunksExact;

/// What the rows of a node add up to, in one column.
#[derive(Clone, Copy, Default)]
pub struct Load {
    pub mass: f64,
    /// Σ mass (1 + |value|): the most that the rows can add to either sum.
    pub influence: f64,
}

/// The sources' tree, with the mass that each node holds.
pub struct Weighted<'a> {
    pub summation: &'a Summation<'a>,
    pub accuracy: Accuracy,
    pub tree: &'a Tree,
    /// The largest |value| in any column.
    pub largest_value: f64,
    loads: Vec<Load>,
    /// For each node. Leaves are loaded on demand, as the few targets that a grid leaves over touch few of them.
    /// Each has its own small block, since one growing buffer would leave holes in a memory that never shrinks.
    records: Vec<Vec<f64>>,
}

/// The sources as seen from a box of targets: nodes, each after its squared distance in bandwidths.
#[derive(Default)]
pub struct Surroundings {
    /// The leaves within reach.
    pub near: Vec<(f64, usize)>,
    beyond: Vec<(f64, usize)>,
}

impl<'a> Weighted<'a> {
    /// Totals each column's masses over every node of the sources' tree.
    pub fn new(summation: &'a Summation<'a>, accuracy: Accuracy) -> Self {
        let tree = summation.sources.tree();
        let nodes = tree.node_count();
        let (mut loads, mut largest_value) = (vec![Load::default(); nodes * summation.columns.len()], 0.0);
        for (&column, loads) in summation.columns.iter().zip(loads.chunks_mut(nodes)) {
            // Exact sums leave out little even by the bulk's spread, when outliers inflate the deviation.
            let emphasis = if accuracy == Accuracy::Exact { column.inflation } else { 1.0 };
            for ((row, &mass), &leaf) in (0..).zip(column.mass).zip(summation.sources.leaves()) {
                let (load, size) = (&mut loads[leaf as usize], column.value(row).abs());
                load.mass += mass;
                load.influence += mass * (1.0 + size * emphasis);
                largest_value = greater(largest_value, size);
            }
            for node in (0..nodes).rev() {
                if let Some([a, b]) = tree.children(node) {
                    let (a, b) = (loads[a], loads[b]);
                    loads[node] = Load { mass: a.mass + b.mass, influence: a.influence + b.influence };
                }
            }
        }
        Self { summation, accuracy, tree, largest_value, loads, records: vec![Vec::new(); nodes] }
    }

    /// What one column weighs under one node.
    #[inline(always)]
    pub fn load(&self, column: usize, node: usize) -> Load {
        self.loads[column * self.records.len() + node]
    }

    /// Divides the sources at `reach` bandwidths from a box.
    pub fn look_around(&self, bounds: &[Span], reach: f64, found: &mut Surroundings) {
        found.near.clear();
        found.beyond.clear();
        let mut stack = Vec::with_capacity(32);
        stack.push(0);
        while let Some(node) = stack.pop() {
            let gap = self.tree.squared_gap(node, bounds, &self.summation.scales);
            match self.tree.children(node) {
                _ if gap > reach * reach => found.beyond.push((gap, node)),
                Some(children) => stack.extend(children),
                None => found.near.push((gap, node)),
            }
        }
    }

    /// The reciprocal of the mass within reach, which is the unit of the sums there, and in that unit the
    /// most that the sources beyond can add.
    pub fn unit_and_remainder(&self, column: usize, around: &Surroundings) -> (f64, f64) {
        let per_mass = reciprocal(around.near.iter().map(|&(_, leaf)| self.load(column, leaf).mass).sum());
        (per_mass, around.beyond.iter().map(|&node| self.most_added(column, node, per_mass)).sum())
    }

    /// The most that a node at a squared distance can add to either sum.
    #[inline(always)]
    pub fn most_added(&self, column: usize, (gap, node): (f64, usize), per_mass: f64) -> f64 {
        // The power of two above the kernel is cheap, and never 0.
        let halvings = lesser(gap * (0.5 * std::f64::consts::LOG2_E), 1022.0) as u32;
        f64::from_bits(u64::from(1023 - halvings) << 52) * per_mass * self.load(column, node).influence
    }

    /// For each point of a leaf: its coordinates, then each column's mass and mean value.
    pub fn records(&mut self, leaf: usize) -> ChunksExact<'_, f64> {
        let (records, width) =
            (&mut self.records[leaf], self.summation.scales.len() + 2 * self.summation.columns.len());
        if records.is_empty() {
            records.reserve_exact(self.tree.points(leaf).len() * width);
            for rows in self.tree.ties(leaf) {
                // For so few numbers, wasm's own copy is the slower.
                for &coordinate in self.summation.sources.point(rows[0]) {
                    records.push(coordinate);
                }
                for column in &self.summation.columns {
                    let mass: f64 = rows.iter().map(|&row| column.mass[row as usize]).sum();
                    let share = |&row: &u32| column.mass[row as usize] / mass * column.value(row);
                    records.push(mass);
                    records.push(if mass > 0.0 { rows.iter().map(share).sum() } else { 0.0 });
                }
            }
        }
        records.chunks_exact(width)
    }
}
