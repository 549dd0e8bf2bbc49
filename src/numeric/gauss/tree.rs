//! A k-d tree over distinct points.

use std::ops::Range;

pub const MOST_DIMENSIONS: usize = 12;
/// Distances are capped at this many bandwidths, so that sums of their squares stay finite.
pub const FARTHEST: f64 = 1e150;
const PIVOT_SAMPLE: usize = 64;

/// A closed interval. A box is one for each axis.
#[derive(Clone, Copy)]
pub struct Span {
    pub low: f64,
    pub high: f64,
}

impl Span {
    /// Holds nothing, and leaves any span that it joins unchanged.
    pub const EMPTY: Self = Self { low: f64::INFINITY, high: f64::NEG_INFINITY };

    /// Holds one value.
    pub fn at(value: f64) -> Self {
        Self { low: value, high: value }
    }

    /// The least span that holds all these values.
    pub fn of(values: impl Iterator<Item = f64>) -> Self {
        values.map(Self::at).fold(Self::EMPTY, Self::join)
    }

    #[inline(always)]
    pub fn join(self, other: Self) -> Self {
        Self { low: lesser(self.low, other.low), high: greater(self.high, other.high) }
    }

    /// What both hold. Its width is negative if they do not touch.
    pub fn meet(self, other: Self) -> Self {
        Self { low: greater(self.low, other.low), high: lesser(self.high, other.high) }
    }

    /// Longer by `margin` at each end.
    pub fn widen(self, margin: f64) -> Self {
        Self { low: self.low - margin, high: self.high + margin }
    }

    pub fn width(self) -> f64 {
        self.high - self.low
    }
}

// `f64::min` and `f64::max` mind NaN, which makes them function calls in WebAssembly.
/// `f64::min` without its care for NaN, which costs a call in wasm.
#[inline(always)]
pub fn lesser(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

/// `f64::max`, in the same way.
#[inline(always)]
pub fn greater(a: f64, b: f64) -> f64 {
    if a < b { b } else { a }
}

/// Nodes are numbered depth first from the root, 0. Tied rows make one point.
pub struct Tree {
    dimensions: usize,
    nodes: Vec<Node>,
    boxes: Vec<Span>,
    rows: Vec<u32>,
    /// Where each point's rows start, and where the last one's end.
    starts: Vec<u32>,
}

struct Node {
    points: Range<u32>,
    /// The first child is the next node. A leaf has 0 here.
    second_child: u32,
}

impl Tree {
    /// Splits `rows` until no leaf has more than `leaf_points` points, nor a side longer than `leaf_width`
    /// when multiplied by its scale.
    pub fn new(
        coordinates: &[f64],
        mut rows: Vec<u32>,
        scales: &[f64],
        leaf_points: usize,
        leaf_width: f64,
    ) -> Self {
        let tree =
            Self { dimensions: scales.len(), nodes: vec![], boxes: vec![], rows: vec![], starts: vec![0] };
        let mut builder = Builder { coordinates, scales, leaf_points, leaf_width, tree };
        builder.add_node(&mut rows);
        let mut tree = Self { rows, ..builder.tree };
        tree.nodes.shrink_to_fit();
        tree.boxes.shrink_to_fit();
        tree.starts.shrink_to_fit();
        tree
    }

    /// How many nodes there are. The root is node 0.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The nodes that have no children.
    pub fn leaves(&self) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(|&node| self.children(node).is_none())
    }

    /// A node's two halves. None for a leaf.
    pub fn children(&self, node: usize) -> Option<[usize; 2]> {
        let second = self.nodes[node].second_child as usize;
        (second != 0).then_some([node + 1, second])
    }

    /// The distinct points under a node, as places in the tree's order.
    pub fn points(&self, node: usize) -> Range<usize> {
        let points = &self.nodes[node].points;
        points.start as usize..points.end as usize
    }

    /// The rows at these points, with all their ties.
    pub fn rows(&self, points: Range<usize>) -> &[u32] {
        &self.rows[self.starts[points.start] as usize..self.starts[points.end] as usize]
    }

    /// In an order that keeps neighbours together.
    pub fn all_rows(&self) -> &[u32] {
        &self.rows
    }

    /// The rows tied at each point of a node.
    pub fn ties(&self, node: usize) -> impl Iterator<Item = &[u32]> {
        self.points(node).map(|point| self.rows(point..point + 1))
    }

    /// The box around a node's points: a span for each axis.
    pub fn bounds(&self, node: usize) -> &[Span] {
        &self.boxes[node * self.dimensions..][..self.dimensions]
    }

    /// The squared distance from a node's box to another, with each axis multiplied by its scale.
    #[inline(always)]
    pub fn squared_gap(&self, node: usize, other: &[Span], scales: &[f64]) -> f64 {
        let gap = |((a, b), scale): ((&Span, &Span), &f64)| {
            lesser(greater(greater(a.low - b.high, b.low - a.high), 0.0) * scale, FARTHEST)
        };
        self.bounds(node).iter().zip(other).zip(scales).map(gap).map(|gap| gap * gap).sum()
    }
}

/// The axis along which a box is longest after scaling, and that length. None when the box is a point.
pub fn longest_side(bounds: &[Span], scales: &[f64]) -> Option<(usize, f64)> {
    let sides = bounds.iter().zip(scales).enumerate().filter(|(_, (span, _))| span.high > span.low);
    sides.map(|(axis, (span, scale))| (axis, span.width() * scale)).max_by(|a, b| a.1.total_cmp(&b.1))
}

/// Moves to the front the rows whose values, which lie `step` apart, are below `limit`. Returns how many they are.
#[inline(never)]
fn move_forward_below(rows: &mut [u32], values: &[f64], step: usize, limit: f64) -> usize {
    let (mut start, mut moved) = (0, 0);
    while start < rows.len() {
        let end = rows.len().min(start + u64::BITS as usize);
        // A short loop of its own lets the processor fetch many scattered rows at once.
        let mut are_below = 0_u64;
        for (place, &row) in rows[start..end].iter().enumerate() {
            are_below |= u64::from(values[row as usize * step] < limit) << place;
        }
        for at in start..end {
            (rows[at], rows[moved]) = (rows[moved], rows[at]);
            moved += (are_below & 1) as usize;
            are_below >>= 1;
        }
        start = end;
    }
    moved
}

struct Builder<'a> {
    /// Point after point.
    coordinates: &'a [f64],
    scales: &'a [f64],
    leaf_points: usize,
    leaf_width: f64,
    tree: Tree,
}

impl<'a> Builder<'a> {
    #[inline(always)]
    fn point(&self, row: u32) -> &'a [f64] {
        &self.coordinates[row as usize * self.scales.len()..][..self.scales.len()]
    }

    fn add_node(&mut self, rows: &mut [u32]) {
        let (node, dimensions) = (self.tree.nodes.len(), self.scales.len());
        let first_point = self.tree.starts.len() as u32 - 1;
        let step = rows.len().div_ceil(PIVOT_SAMPLE.max(self.leaf_points));
        let mut bounds = self.bounds(rows, step);
        if longest_side(&bounds, self.scales).is_none() {
            bounds = self.bounds(rows, 1);
        }
        self.tree.nodes.push(Node { points: first_point..first_point, second_child: 0 });
        self.tree.boxes.extend(&bounds[..dimensions]);

        match longest_side(&bounds, self.scales) {
            Some((axis, width)) if rows.len() > self.leaf_points || width > self.leaf_width => {
                let (first, second) = self.split(rows, axis);
                self.add_node(first);
                let second_child = self.tree.nodes.len();
                self.add_node(second);
                self.join_children(node, second_child);
            }
            _ => self.add_points(rows),
        }
        self.tree.nodes[node].points.end = self.tree.starts.len() as u32 - 1;
    }

    fn bounds(&self, rows: &[u32], step: usize) -> [Span; MOST_DIMENSIONS] {
        let mut bounds = [Span::EMPTY; MOST_DIMENSIONS];
        for &row in rows.iter().step_by(step) {
            for (span, &coordinate) in bounds.iter_mut().zip(self.point(row)) {
                *span = span.join(Span::at(coordinate));
            }
        }
        bounds
    }

    /// Splits near the median, never between equal values. The rows must differ along the axis.
    fn split<'r>(&self, rows: &'r mut [u32], axis: usize) -> (&'r mut [u32], &'r mut [u32]) {
        let (coordinates, dimensions) = (&self.coordinates[axis..], self.scales.len());
        let mut sample = [0.0; PIVOT_SAMPLE];
        let sampled = rows.iter().step_by(rows.len().div_ceil(PIVOT_SAMPLE));
        let value = |row: u32| coordinates[row as usize * dimensions];
        let size = sample.iter_mut().zip(sampled).map(|(slot, &row)| *slot = value(row)).count();
        let median = *sample[..size].select_nth_unstable_by(size / 2, f64::total_cmp).1;
        let mut move_below = |limit: f64| move_forward_below(rows, coordinates, dimensions, limit);
        let moved = match move_below(median) {
            0 => move_below(median.next_up()),
            moved => moved,
        };
        rows.split_at_mut(moved)
    }

    /// Gives a node the box of its children, and makes it a leaf if ties have left it few points.
    fn join_children(&mut self, node: usize, second_child: usize) {
        let (tree, dimensions) = (&mut self.tree, self.scales.len());
        for axis in 0..dimensions {
            tree.boxes[node * dimensions + axis] =
                tree.bounds(node + 1)[axis].join(tree.bounds(second_child)[axis]);
        }
        let is_narrow =
            longest_side(tree.bounds(node), self.scales).is_none_or(|side| side.1 <= self.leaf_width);
        if is_narrow && tree.points(second_child).end - tree.points(node).start <= self.leaf_points {
            tree.nodes.truncate(node + 1);
            tree.boxes.truncate((node + 1) * dimensions);
        } else {
            tree.nodes[node].second_child = second_child as u32;
        }
    }

    fn add_points(&mut self, rows: &mut [u32]) {
        let (coordinates, dimensions) = (self.coordinates, self.scales.len());
        let point = |row: &u32| &coordinates[*row as usize * dimensions..][..dimensions];
        rows.sort_unstable_by(|a, b| point(a).partial_cmp(point(b)).expect("coordinates are finite"));
        let mut end = self.tree.starts[self.tree.starts.len() - 1];
        for tied in rows.chunk_by(|a, b| point(a) == point(b)) {
            end += tied.len() as u32;
            self.tree.starts.push(end);
        }
    }
}
