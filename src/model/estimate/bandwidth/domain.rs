//! Where a search may go: floors for rounded and tied values, in log h.

use super::amise::Amise;
use super::selection::{GroupRows, Selection};
use crate::numeric::minimise::Bounds;

/// A search that falls to this share of the reference bandwidth has collapsed onto ties.
const COLLAPSED: f64 = 0.01;
/// The floor then, as a share of the reference bandwidth.
const TIE_FLOOR: f64 = 0.25;
/// The ceiling, in standard deviations. The kernel is flat over the data by then.
const CEILING: f64 = 30.0;
/// The most rows sorted to measure a spread.
const SPREAD_ROWS: usize = 20_000;

/// The searched variables, and the axes of the search: one each, or one for all.
pub struct Domain {
    variables: Vec<Landmarks>,
    axes: Vec<Landmarks>,
    bounds: Vec<Bounds>,
}

/// Landmarks for one bandwidth.
#[derive(Clone, Copy)]
struct Landmarks {
    /// Half the rounding step, or 0.
    floor: f64,
    /// The normal-reference bandwidth for the bulk of the values.
    broad: f64,
    /// The same for the spacing of the distinct values, which far clusters do not inflate.
    fine: f64,
    ceiling: f64,
}

impl Domain {
    /// The range to search for each variable's bandwidth, or for one that is `common` to all.
    pub fn new(rows: &GroupRows, amise: &Amise, variables: usize, common: bool) -> Self {
        let variables: Vec<Landmarks> = (0..variables).map(|j| Landmarks::new(rows, amise, j)).collect();
        let axes = if common { vec![Landmarks::common(&variables)] } else { variables.clone() };
        let bounds = axes.iter().map(|axis| (axis.lowest(COLLAPSED).ln(), axis.ceiling.ln())).collect();
        Self { variables, axes, bounds }
    }

    /// The limits of each searched axis, as logs of bandwidths.
    pub fn bounds(&self) -> &[Bounds] {
        &self.bounds
    }

    /// The point at a multiple of the reference bandwidths.
    pub fn oversmoothed(&self, multiple: f64) -> Vec<f64> {
        self.axes.iter().map(|axis| (multiple * axis.broad.max(axis.floor)).ln()).collect()
    }

    /// The searched variables' bandwidths at a point, raised to their floors.
    pub fn bandwidths(&self, point: &[f64]) -> Vec<f64> {
        let on_axis = |k: usize| {
            let (floor, lower) = (self.axes[k].floor, self.bounds[k].0);
            // exp(ln floor) can miss the floor by a rounding error.
            let log_h = point[k].max(lower);
            if log_h == floor.ln() { floor } else { log_h.exp().max(floor) }
        };
        (0..self.variables.len()).map(|j| on_axis(j % self.axes.len())).collect()
    }

    /// Runs `minimise`, and again with a higher floor for any bandwidth that collapses.
    pub fn search(mut self, mut minimise: impl FnMut(&Self) -> Vec<f64>) -> Selection {
        loop {
            let point = minimise(&self);
            let at_floor: Vec<bool> =
                point.iter().zip(&self.bounds).map(|(u, bounds)| *u <= bounds.0).collect();
            let mut raised = false;
            for ((axis, bounds), &at_floor) in self.axes.iter().zip(&mut self.bounds).zip(&at_floor) {
                let tie_floor = axis.lowest(TIE_FLOOR).ln();
                if at_floor && axis.floor < COLLAPSED * axis.fine && bounds.0 < tie_floor {
                    (bounds.0, raised) = (tie_floor, true);
                }
            }
            if !raised {
                let bandwidths = self.bandwidths(&point);
                // A common bandwidth on a rounding floor is decided by the variables with the widest step.
                let floored = |(j, variable): (usize, &Landmarks)| {
                    let k = j % self.axes.len();
                    at_floor[k]
                        && (bandwidths[j] > self.axes[k].floor || variable.floor == self.axes[k].floor)
                };
                let floored = self.variables.iter().enumerate().map(floored).collect();
                return Selection { bandwidths, floored, approximate: false };
            }
        }
    }
}

impl Landmarks {
    fn new(rows: &GroupRows, amise: &Amise, variable: usize) -> Self {
        let deviation = amise.spreads[variable];
        let rate = amise.effective_size.powf(-1.0 / (rows.columns.len() as f64 + 4.0));
        let at_most = |limit: f64, spread: f64| if spread.is_normal() { spread.min(limit) } else { limit };

        let own = &rows.columns[variable][rows.own.clone()];
        let mut values: Vec<f64> = own.iter().copied().step_by(own.len().div_ceil(SPREAD_ROWS)).collect();
        values.sort_unstable_by(f64::total_cmp);
        let tail = values.len() / 20;
        // For normal data this is 1.6 standard deviations, so it only matters when there are heavy tails.
        let bulk = at_most(deviation, (values[values.len() - 1 - tail] - values[tail]) / 2.0);
        let mut gaps: Vec<f64> = values.windows(2).map(|x| x[1] - x[0]).filter(|gap| *gap > 0.0).collect();
        gaps.sort_unstable_by(f64::total_cmp);
        // The median gap between m normal values is about 2.6 σ/m.
        let local = at_most(bulk, gaps.get(gaps.len() / 2).map_or(0.0, |gap| gap * gaps.len() as f64 / 2.6));

        let floor = rows.steps[variable].map_or(0.0, |step| step / 2.0);
        Self {
            floor,
            broad: rate * bulk,
            fine: rate * local,
            ceiling: (CEILING * deviation).min(f64::MAX / 4.0).max(floor),
        }
    }

    fn common(scales: &[Self]) -> Self {
        let each = |field: fn(&Self) -> f64| scales.iter().map(field);
        Self {
            floor: each(|scale| scale.floor).fold(0.0, f64::max),
            broad: (each(|scale| scale.broad.ln()).sum::<f64>() / scales.len() as f64).exp(),
            fine: each(|scale| scale.fine).fold(f64::INFINITY, f64::min),
            ceiling: each(|scale| scale.ceiling).fold(0.0, f64::max),
        }
    }

    fn lowest(&self, share: f64) -> f64 {
        self.floor.max(share * self.fine).max(f64::MIN_POSITIVE)
    }
}
