//! One column at one target, in double precision and log space: right at any distance and for any masses.

use super::plane::RIDGE;
use super::tree::{FARTHEST, MOST_DIMENSIONS, Span, greater, lesser};
use super::weighted::Weighted;

/// A node is skipped when its influence is below e^−this of the heaviest weight found.
const NEGLIGIBLE: f64 = 23.0;
/// The relative rounding error of a squared distance, with room to spare.
const ROUNDING: f64 = 1e-14;

/// Buffers that outlive a target.
#[derive(Default)]
pub struct LogSpace {
    /// Nodes to visit, with their squared distances.
    stack: Vec<(usize, f64)>,
    sources: Vec<WeightedRow>,
    coordinates: Vec<f64>,
    sums: Vec<f64>,
}

struct WeightedRow {
    log_mass: f64,
    value: f64,
    log_weight: f64,
}

impl LogSpace {
    /// The density and the standardised estimate.
    pub fn answer(&mut self, weighted: &mut Weighted, column: usize, target: &[f64]) -> (f64, f64) {
        let summation = weighted.summation;
        self.answer_at_scales(weighted, column, target, &summation.scales)
    }

    fn answer_at_scales(
        &mut self,
        weighted: &mut Weighted,
        column: usize,
        target: &[f64],
        scales: &[f64],
    ) -> (f64, f64) {
        let (summation, dimensions) = (weighted.summation, target.len());
        self.collect(weighted, column, target, scales);
        let Some(rough) = self.heaviest() else { return (0.0, 0.0) };

        // Far away, squared distances round off their differences. Factored, the differences keep their digits.
        let point = |at: usize| &self.coordinates[at * dimensions..][..dimensions];
        let reference = point(rough);
        let squared = squared_distance(reference, target, scales);
        if squared >= FARTHEST * FARTHEST {
            // Capped distances all tie. Far wider kernels still leave all the weight on the nearest source.
            let wider: Vec<f64> = scales.iter().map(|scale| scale / FARTHEST.sqrt()).collect();
            return (0.0, self.answer_at_scales(weighted, column, target, &wider).1);
        }
        for (at, source) in self.sources.iter_mut().enumerate() {
            let excess = point(at).iter().zip(reference).zip(target).zip(scales);
            let excess = excess.map(|(((t, r), x), &s)| scaled(t - r, s) * scaled((t - x) + (r - x), s));
            source.log_weight = source.log_mass - 0.5 * excess.sum::<f64>();
        }

        // Moments about the heaviest source cancel least.
        let heaviest = self.heaviest().unwrap_or(rough);
        let WeightedRow { log_weight: top, value: level, .. } = self.sources[heaviest];
        let offset = |of: &[f64], into: &mut [f64]| {
            for (((z, t), origin), &scale) in into.iter_mut().zip(of).zip(point(heaviest)).zip(scales) {
                *z = scaled(t - origin, scale);
            }
        };
        let z = &mut [0.0; MOST_DIMENSIONS][..dimensions];
        self.sums.clear();
        self.sums.resize(summation.terms, 0.0);
        for (at, source) in self.sources.iter().enumerate() {
            offset(point(at), z);
            let mut term = 0;
            summation.for_terms((source.log_weight - top).exp(), source.value - level, z, |amount| {
                self.sums[term] += amount;
                term += 1;
            });
        }
        offset(target, z);
        let estimate = summation.estimate(&self.sums, z);
        let unit = summation.unit(top - 0.5 * squared);
        // A plane can overflow when carried 1e150 bandwidths.
        (
            unit.density(self.sums[0]),
            level + if estimate.value.is_finite() { estimate.value } else { estimate.mean },
        )
    }

    fn heaviest(&self) -> Option<usize> {
        (0..self.sources.len())
            .max_by(|&a, &b| self.sources[a].log_weight.total_cmp(&self.sources[b].log_weight))
    }

    /// Finds every source that could matter, nearer nodes first.
    fn collect(&mut self, weighted: &mut Weighted, column: usize, target: &[f64], scales: &[f64]) {
        let (summation, tree, dimensions) = (weighted.summation, weighted.tree, target.len());
        let mut place = [Span::EMPTY; MOST_DIMENSIONS];
        place.iter_mut().zip(target).for_each(|(span, &x)| *span = Span::at(x));
        // A light source can still tilt a plane, against only the ridge, and the tilt is carried to the target.
        let lever = |squared: f64| if summation.planar { log_above((1.0 + squared) / RIDGE) } else { 0.0 };
        let mut top = f64::NEG_INFINITY;
        let matters = |influence: f64, squared: f64, top: f64| {
            let most = log_above(influence) + lever(squared) - (0.5 - ROUNDING) * squared;
            influence > 0.0 && most >= top - NEGLIGIBLE
        };
        self.sources.clear();
        self.coordinates.clear();
        self.stack.push((0, 0.0));
        while let Some((node, gap)) = self.stack.pop() {
            if !matters(weighted.load(column, node).influence, gap, top) {
                continue;
            }
            if let Some(children) = tree.children(node) {
                let [a, b] = children.map(|child| (child, tree.squared_gap(child, &place, scales)));
                self.stack.extend(if a.1 < b.1 { [b, a] } else { [a, b] });
                continue;
            }
            for record in weighted.records(node) {
                let (point, mass, value) = (
                    &record[..dimensions],
                    record[dimensions + 2 * column],
                    record[dimensions + 2 * column + 1],
                );
                let squared = squared_distance(point, target, scales);
                if matters(mass * (1.0 + value.abs() * summation.columns[column].inflation), squared, top) {
                    let log_mass = mass.ln();
                    let log_weight = log_mass - 0.5 * squared;
                    top = greater(top, log_weight);
                    self.sources.push(WeightedRow { log_mass, value, log_weight });
                    self.coordinates.extend(point);
                }
            }
        }
    }
}

/// A cheap upper bound on ln x, from its exponent.
fn log_above(x: f64) -> f64 {
    f64::from((x.to_bits() >> 52) as i32 - 1022) * std::f64::consts::LN_2
}

fn scaled(difference: f64, scale: f64) -> f64 {
    greater(lesser(difference * scale, FARTHEST), -FARTHEST)
}

fn squared_distance(a: &[f64], b: &[f64], scales: &[f64]) -> f64 {
    a.iter().zip(b).zip(scales).map(|((a, b), &scale)| scaled(a - b, scale).powi(2)).sum()
}
