//! A set of points.

use super::tree::{MOST_DIMENSIONS, Span, Tree};
use std::sync::OnceLock;

const LEAF_POINTS: usize = 32;

/// Points, with whatever does not depend on the bandwidths.
///
/// Making one only copies the coordinates. The search tree is built when it first serves as sources.
pub struct Cloud {
    dimensions: usize,
    /// Point after point.
    pub(super) coordinates: Vec<f64>,
    bounds: Vec<Span>,
    tree: OnceLock<Tree>,
    leaves: OnceLock<Vec<u32>>,
}

impl Cloud {
    /// Takes 1 to 12 columns of finite values, all of one length.
    pub fn new(columns: &[&[f64]]) -> Self {
        let dimensions = columns.len();
        assert!((1..=MOST_DIMENSIONS).contains(&dimensions), "a cloud has 1 to 12 dimensions");
        let mut coordinates = vec![0.0; columns[0].len() * dimensions];
        for (axis, column) in columns.iter().enumerate() {
            assert_eq!(column.len(), columns[0].len(), "a cloud's columns have one length");
            coordinates.chunks_exact_mut(dimensions).zip(*column).for_each(|(point, &t)| point[axis] = t);
        }
        let bounds = columns.iter().map(|column| Span::of(column.iter().copied())).collect();
        Self { dimensions, coordinates, bounds, tree: OnceLock::new(), leaves: OnceLock::new() }
    }

    pub fn len(&self) -> usize {
        self.coordinates.len() / self.dimensions
    }

    #[inline(always)]
    pub(super) fn point(&self, row: u32) -> &[f64] {
        &self.coordinates[row as usize * self.dimensions..][..self.dimensions]
    }

    /// The same where the dimensions are known when compiling.
    #[inline(always)]
    pub(super) fn fixed_point<const D: usize>(&self, row: u32) -> [f64; D] {
        self.coordinates.as_chunks().0[row as usize]
    }

    /// The extent of the points along each axis.
    pub(super) fn bounds(&self) -> &[Span] {
        &self.bounds
    }

    /// The tree of the points, which serves every bandwidth.
    pub(super) fn tree(&self) -> &Tree {
        self.tree.get_or_init(|| {
            // Bandwidths are usually in proportion to the spreads, so this makes leaves about square.
            let scale = |axis: usize| {
                let (_, spread) = median_and_spread(self.len(), |row| self.point(row as u32)[axis]);
                reciprocal(if spread > 0.0 { spread } else { self.bounds[axis].width() })
            };
            let (scales, rows) = (Vec::from_iter((0..self.dimensions).map(scale)), 0..self.len() as u32);
            Tree::new(&self.coordinates, rows.collect(), &scales, LEAF_POINTS, f64::INFINITY)
        })
    }

    /// Each row's leaf, for passes that read the rows in their own order.
    pub(super) fn leaves(&self) -> &[u32] {
        self.leaves.get_or_init(|| {
            let (tree, mut leaves) = (self.tree(), vec![0; self.len()]);
            for leaf in tree.leaves() {
                tree.rows(tree.points(leaf)).iter().for_each(|&row| leaves[row as usize] = leaf as u32);
            }
            leaves
        })
    }
}

/// 1/x, kept finite and positive so that its products are never NaN.
pub fn reciprocal(x: f64) -> f64 {
    x.recip().clamp(f64::MIN_POSITIVE, f64::MAX)
}

/// Up to `size` positions below `len`, evenly spread but in step with no period of the data.
pub fn sample(len: usize, size: usize) -> impl Iterator<Item = usize> + Clone {
    const GOLDEN: f64 = 0.618_033_988_749_895;
    (0..size.min(len))
        .map(move |k| if len <= size { k } else { ((k as f64 * GOLDEN).fract() * len as f64) as usize })
}

/// A rough median and interquartile range of one or more values, from a sample.
pub fn median_and_spread(len: usize, value: impl Fn(usize) -> f64) -> (f64, f64) {
    let mut values: Vec<f64> = sample(len, 101).map(value).collect();
    values.sort_unstable_by(f64::total_cmp);
    let quartile = |which: usize| values[values.len() * which / 4];
    (quartile(2), quartile(3) - quartile(1))
}
