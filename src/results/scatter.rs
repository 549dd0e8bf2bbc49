//! The rows as points, cut down to what a screen can show.

use std::rc::Rc;

use super::analysis::Analysis;
use super::curves::{RowFit, evaluated_rows, row_fit};
use crate::numeric::probability::normal_quantile;
use crate::numeric::summary::{quantile, sorted};

/// A group with no more points than this is drawn whole.
const WHOLE: usize = 3_000;
const SAMPLED: usize = 1_500;
const CELLS: [usize; 2] = [64, 40];

/// The ranges of a plot's two axes.
pub type Window = [[f64; 2]; 2];

/// One group's points in a plot.
pub struct Scatter {
    pub points: Vec<[f64; 2]>,
    /// Whether some were left out.
    pub thinned: bool,
}

impl Scatter {
    /// An even sample, and one point from every cell of the plot that has any: so outliers always stay.
    fn new(points: impl ExactSizeIterator<Item = [f64; 2]>, [across, up]: Window) -> Self {
        if points.len() <= WHOLE {
            return Self { points: points.collect(), thinned: false };
        }
        // One more cell on each side holds what lies beyond the axes.
        let locate = |[low, high]: [f64; 2], cells: usize| {
            let scale = cells as f64 / (high - low);
            move |value: f64| (((value - low) * scale + 1.0) as usize).min(cells + 1)
        };
        let (column, row) = (locate(across, CELLS[0]), locate(up, CELLS[1]));
        let mut taken = [[false; CELLS[0] + 2]; CELLS[1] + 2];
        let (stride, mut until_sampled) = (points.len() / SAMPLED, 0);
        let keep = |&[x, y]: &[f64; 2]| {
            until_sampled = if until_sampled == 0 { stride } else { until_sampled - 1 };
            !std::mem::replace(&mut taken[row(y)][column(x)], true) || until_sampled == 0
        };
        Self { points: points.filter(keep).collect(), thinned: true }
    }

    fn of_columns(xs: &[f64], ys: &[f64], window: Window) -> Self {
        Self::new(xs.iter().zip(ys).map(|(&x, &y)| [x, y]), window)
    }
}

/// A group's rows, on two variables.
pub fn rows(analysis: &Analysis, group: usize, variables: [usize; 2], window: Window) -> Rc<Scatter> {
    analysis.fitted.cached((group, variables), window, |fitted, (group, variables), &window| {
        let [xs, ys] = variables.map(|variable| fitted.study().values(group, variable));
        Scatter::of_columns(xs, ys, window)
    })
}

/// Ĝ against G̃ at a group's rows.
pub fn agreement(analysis: &Analysis, group: usize, window: Window) -> Rc<Scatter> {
    analysis.fitted.cached(group, window, |fitted, group, &window| {
        let agreement = &fitted.model.distributions().groups[group];
        Scatter::of_columns(&agreement.empirical, &agreement.model, window)
    })
}

/// What residuals are plotted against.
#[derive(Clone, Copy, PartialEq)]
pub enum ResidualAxis {
    Fitted,
    Covariate(usize),
    NormalScore,
}

/// One group's residuals under the chosen estimator.
pub struct Residuals {
    pub scatter: Scatter,
    /// Against normal scores: the intercept and slope of the line through the quartiles.
    pub normal_line: Option<[f64; 2]>,
    pub approximate: bool,
}

/// A cached fit as the input of a later stage: the same just when it is the same fit.
struct SameFit(Rc<RowFit>);

impl PartialEq for SameFit {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

/// R's `ppoints`, as normal quantiles.
pub fn normal_score(rank: usize, count: usize) -> f64 {
    let offset = if count <= 10 { 0.375 } else { 0.5 };
    normal_quantile((rank as f64 + 1.0 - offset) / (count as f64 + 1.0 - 2.0 * offset))
}

/// None where the chosen estimator cannot be fitted.
pub fn residuals(
    analysis: &Analysis,
    group: usize,
    axis: ResidualAxis,
    window: Window,
) -> Option<Rc<Residuals>> {
    let fit = SameFit(row_fit(analysis, group, analysis.settings.view.estimator)?);
    let input = (fit, analysis.settings.accuracy(), window);
    Some(analysis.fitted.cached(
        (group, axis),
        input,
        |fitted, (group, axis), (SameFit(fit), accuracy, window)| {
            let rows = evaluated_rows(fitted, *accuracy);
            let residuals =
                rows.response_at(rows.rows(group)).iter().zip(&fit.values).map(|(y, fit)| y - fit);
            let xs = match axis {
                ResidualAxis::Fitted => &fit.values,
                ResidualAxis::Covariate(variable) => rows.values(group, variable),
                ResidualAxis::NormalScore => {
                    let ranked = sorted(residuals.collect());
                    let scores = fitted.cached(group, ranked.len(), |_, _, &count| {
                        Vec::from_iter((0..count).map(|rank| normal_score(rank, count)))
                    });
                    let [lower, upper] = [0.25, 0.75].map(|probability| quantile(&ranked, probability));
                    let line = [lower.midpoint(upper), (upper - lower) / (2.0 * normal_quantile(0.75))];
                    let scatter = Scatter::of_columns(&scores, &ranked, *window);
                    return Residuals { scatter, normal_line: Some(line), approximate: fit.approximate };
                }
            };
            let scatter = Scatter::new(xs.iter().zip(residuals).map(|(&x, y)| [x, y]), *window);
            Residuals { scatter, normal_line: None, approximate: fit.approximate }
        },
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_is_bounded_and_keeps_outliers() {
        let point = |row: usize| match row {
            12_345 => [0.9, 0.9],
            54_321 => [1e6, -1e6],
            _ => [(row % 317) as f64 / 1000.0, (row % 211) as f64 / 1000.0],
        };
        let kept = Scatter::new((0..100_000).map(point), [[0.0, 1.0]; 2]).points;
        assert!(kept.len() < 2_000, "{}", kept.len());
        assert!(kept.contains(&[0.9, 0.9]) && kept.contains(&[1e6, -1e6]));
    }
}
