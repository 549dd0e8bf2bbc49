//! Where a grid pays. Costs are rough nanoseconds in WebAssembly; only their ratios matter.

use super::super::cloud::sample;
use super::super::summation::Summation;
use super::super::tree::{Span, greater, longest_side};
use super::scheme::Scheme;
use std::array::from_fn;

const SAMPLED_TARGETS: usize = 128;
/// Direct sums visit the sources within about this many bandwidths.
const DIRECT_REACH: f64 = 6.5;
/// The most nodes in all of a region's grids together, at 16 bytes each.
const MOST_NODES: f64 = 5e6;
/// A sample's box is widened by these shares of its width, the first that fits, to take in the other targets.
const MARGINS: [f64; 2] = [0.4, 0.1];

/// A box of targets, and the box of the sources that reach them, in bandwidths from an anchor.
pub struct Region<const D: usize> {
    pub anchor: [f64; D],
    pub targets: [Span; D],
    pub covered: [Span; D],
}

impl<const D: usize> Region<D> {
    /// The box of targets in the data's units, rounded outwards.
    pub fn target_bounds(&self, summation: &Summation) -> [Span; D] {
        from_fn(|axis| {
            let unscaled = |z: f64| self.anchor[axis] + z / summation.scales[axis];
            let Span { low, high } = self.targets[axis];
            Span { low: unscaled(low).next_down(), high: unscaled(high).next_up() }
        })
    }

    /// The nodes along each axis, with one to spare for rounding.
    pub fn shape<const K: usize>(&self, scheme: &Scheme<K>) -> [f64; D] {
        self.covered.map(|span| (span.width() / scheme.spacing).floor() + K as f64 + 1.0)
    }
}

/// A sample of the targets, each with the cost of direct sums for all that it stands for.
pub struct CostSample {
    costs: Vec<(u32, f64)>,
    targets_each: f64,
}

impl CostSample {
    /// Measures what direct sums would cost at a sample of the targets.
    pub fn new(summation: &Summation, targets: &[u32]) -> Self {
        let sampled = sample(targets.len(), SAMPLED_TARGETS).map(|at| targets[at]);
        let targets_each = (targets.len() as f64 / SAMPLED_TARGETS as f64).max(1.0);
        let products =
            (summation.columns.len() * summation.terms * if summation.planar { 2 } else { 1 }) as f64;
        // A lone target has no block to share the laying out of its sources.
        let layout = 10.0 / (targets.len() as f64).sqrt().min(40.0);
        let per_pair = 0.4 + 0.1 * summation.scales.len() as f64 + 0.07 * products + layout;
        let cost =
            |target: u32| 400.0 + per_pair * neighbours(summation, summation.targets.point(target)) as f64;
        Self { costs: sampled.map(|target| (target, targets_each * cost(target))).collect(), targets_each }
    }

    /// The estimated cost of summing directly at all targets.
    pub fn direct_cost(&self) -> f64 {
        self.costs.iter().map(|(_, cost)| cost).sum()
    }

    /// Grows a box around the costliest target, and returns the size that saves most, if any saves.
    pub fn best_region<const D: usize, const K: usize>(
        &self,
        summation: &Summation,
        scheme: &Scheme<K>,
    ) -> Option<Region<D>> {
        let &(seed, _) = self.costs.iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
        let anchor: [f64; D] = from_fn(|axis| summation.targets.point(seed)[axis]);
        let offset = |t: f64, axis: usize| (t - anchor[axis]) * summation.scales[axis];
        let relative = |bounds: &[Span]| -> [Span; D] {
            from_fn(|axis| Span {
                low: offset(bounds[axis].low, axis),
                high: offset(bounds[axis].high, axis),
            })
        };
        let (all_sources, all_targets) =
            (relative(summation.sources.bounds()), relative(summation.targets.bounds()));
        let region = |sampled: &[Span; D], margin: f64| {
            let targets: [Span; D] =
                from_fn(|j| sampled[j].widen(1.0 + margin * sampled[j].width()).meet(all_targets[j]));
            let covered = from_fn(|j| targets[j].widen(scheme.reach).meet(all_sources[j].join(targets[j])));
            Region { anchor, targets, covered }
        };

        let grids = (summation.columns.len() * summation.terms).div_ceil(2) as f64;
        let per_point = 10.0 + grids * (4.0 + 0.6 * K.pow(D as u32) as f64);
        let per_node = grids * (4.0 + D as f64 * (2.0 + 0.4 * scheme.kernel.len() as f64));
        let nodes = |region: &Region<D>| region.shape(scheme).iter().product::<f64>();

        let place =
            |target: u32| from_fn::<_, D, _>(|axis| offset(summation.targets.point(target)[axis], axis));
        let mut outwards: Vec<_> = self.costs.iter().map(|&(target, cost)| (place(target), cost)).collect();
        let distance = |place: &[f64; D]| place.iter().map(|z| z.abs()).fold(0.0, greater);
        outwards.sort_by(|a, b| distance(&a.0).total_cmp(&distance(&b.0)));

        let (mut sampled, mut best, mut best_saving) = ([Span::EMPTY; D], None, 0.0);
        let mut saved = -(summation.sources.len() as f64) * (3.0 + per_point / 2.0);
        for (place, cost) in outwards {
            sampled = from_fn(|axis| sampled[axis].join(Span::at(place[axis])));
            saved += cost - self.targets_each * per_point;
            let mut regions = MARGINS.iter().map(|&margin| region(&sampled, margin));
            let is_finite = place.iter().all(|z| z.is_finite());
            let Some(region) = regions.find(|region| is_finite && nodes(region) * grids <= MOST_NODES) else {
                break;
            };
            let saving = saved - nodes(&region) * per_node;
            if saving > best_saving {
                (best, best_saving) = (Some(region), saving);
            }
        }
        best
    }
}

/// Roughly how many distinct sources a target's direct sums visit.
fn neighbours(summation: &Summation, target: &[f64]) -> usize {
    let tree = summation.sources.tree();
    let place: Vec<Span> = target.iter().map(|&x| Span::at(x)).collect();
    let (mut stack, mut count) = (vec![0], 0);
    while let Some(node) = stack.pop() {
        if tree.squared_gap(node, &place, &summation.scales) > DIRECT_REACH * DIRECT_REACH {
            continue;
        }
        let is_wide =
            longest_side(tree.bounds(node), &summation.scales).is_some_and(|(_, width)| width > DIRECT_REACH);
        match tree.children(node) {
            Some(children) if is_wide => stack.extend(children),
            _ => count += tree.points(node).len(),
        }
    }
    count
}
