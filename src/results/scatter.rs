//! The rows as points, cut down to what a screen can show.

use std::rc::Rc;

use super::curves::{Smoothing, evaluated_row_numbers, evaluated_rows, row_fit};
use super::row::{RowValue, normal_score};
use crate::analysis::Analysis;
use crate::numeric::probability::normal_quantile;
use crate::numeric::summary::{order, quantile};

/// A group with no more points than this is drawn whole.
const WHOLE: usize = 3_000;
const SAMPLED: usize = 1_500;
const CELLS: [usize; 2] = [64, 40];

pub type PlotRanges = [[f64; 2]; 2];

/// One group's points in a plot.
#[derive(Default)]
pub struct Scatter {
    pub points: Vec<[f64; 2]>,
    /// Each point's row in the study.
    pub rows: Vec<u32>,
    /// Whether some were left out.
    pub thinned: bool,
}

impl Scatter {
    /// An even sample, and one point from every cell of the plot that has any: so outliers always stay.
    /// `row_of` gives the row of the point in each place.
    fn new(
        points: impl ExactSizeIterator<Item = [f64; 2]>,
        row_of: impl Fn(usize) -> usize,
        [across, up]: PlotRanges,
    ) -> Self {
        let mut scatter = Self { thinned: points.len() > WHOLE, ..Self::default() };
        // One more cell on each side holds what lies beyond the axes.
        let locate = |[low, high]: [f64; 2], cells: usize| {
            let scale = cells as f64 / (high - low);
            move |value: f64| (((value - low) * scale + 1.0) as usize).min(cells + 1)
        };
        let (column, line) = (locate(across, CELLS[0]), locate(up, CELLS[1]));
        let mut taken = [[false; CELLS[0] + 2]; CELLS[1] + 2];
        let (stride, mut until_sampled) = (if scatter.thinned { points.len() / SAMPLED } else { 0 }, 0);
        for (place, [x, y]) in points.enumerate() {
            until_sampled = if until_sampled == 0 { stride } else { until_sampled - 1 };
            if !std::mem::replace(&mut taken[line(y)][column(x)], true) || until_sampled == 0 {
                scatter.points.push([x, y]);
                scatter.rows.push(row_of(place) as u32);
            }
        }
        scatter
    }

    /// The points for which `is_first` holds, given their rows, and the others.
    fn split(self, is_first: impl Fn(u32) -> bool) -> [Self; 2] {
        let mut parts = [(); 2].map(|()| Self { thinned: self.thinned, ..Self::default() });
        for (point, row) in self.points.into_iter().zip(self.rows) {
            let part = &mut parts[usize::from(!is_first(row))];
            part.points.push(point);
            part.rows.push(row);
        }
        parts
    }
}

fn pairs<'a>(xs: &'a [f64], ys: &'a [f64]) -> impl ExactSizeIterator<Item = [f64; 2]> + 'a {
    xs.iter().zip(ys).map(|(&x, &y)| [x, y])
}

/// A group's rows, on two variables. They are all its rows, also where curves are at one level.
pub fn rows(analysis: &Analysis, group: usize, variables: [usize; 2], window: PlotRanges) -> Rc<Scatter> {
    analysis.fitted.cached((group, variables), window, |fitted, (group, variables), &window| {
        let study = &fitted.sample.study;
        let ([xs, ys], first) =
            (variables.map(|variable| study.values(group, variable)), study.rows(group).start);
        Scatter::new(pairs(xs, ys), |place| first + place, window)
    })
}

/// How many of a group's rows lie outside the `window`.
pub fn out_of_view(analysis: &Analysis, group: usize, variables: [usize; 2], window: PlotRanges) -> usize {
    let count = analysis.fitted.cached((group, variables), window, |fitted, (group, variables), window| {
        let [xs, ys] = variables.map(|variable| fitted.study().values(group, variable));
        let is_outside = |(value, [low, high]): (&f64, &[f64; 2])| value < low || value > high;
        pairs(xs, ys).filter(|point| point.iter().zip(window).any(is_outside)).count()
    });
    *count
}

/// How much each of a group's `rows` counts for its curve, from 0 to 1: the kernel of the held covariates, and
/// nothing at another level than the chosen one. Empty when all count alike.
pub fn nearness(analysis: &Analysis, group: usize, rows: &[u32]) -> Vec<f32> {
    let (study, bandwidths) = (&analysis.sample().study, analysis.bandwidths(group));
    let others = study.covariate_numbers().filter(|&covariate| covariate != analysis.along());
    let held: Vec<(&[f64], f64, f64)> =
        others.map(|other| (study.column(other), analysis.held(other), bandwidths[other])).collect();
    let level = analysis.level.and_then(|(category, level)| Some((&study.category(category)?.codes, level)));
    if held.is_empty() && level.is_none() {
        return Vec::new();
    }
    let of_row = |&row: &u32| {
        let distance =
            |&(values, centre, width): &(&[f64], f64, f64)| ((values[row as usize] - centre) / width).powi(2);
        let is_at_level = level.is_none_or(|(codes, level)| codes[row as usize] == level);
        // The mean, or with many covariates no row would seem near.
        let squared = held.iter().map(distance).sum::<f64>() / held.len().max(1) as f64;
        if is_at_level { (-0.5 * squared as f32).exp() } else { 0.0 }
    };
    rows.iter().map(of_row).collect()
}

/// Ĝ, or else Ĝ − G̃, against G̃: a group's rows inside the band, and those outside.
pub fn agreement(
    analysis: &Analysis,
    group: usize,
    is_departure: bool,
    window: PlotRanges,
) -> Rc<[Scatter; 2]> {
    let input = (is_departure, analysis.settings.alpha, window);
    analysis.fitted.cached(group, input, |fitted, group, &(is_departure, alpha, window)| {
        let (agreement, first) =
            (&fitted.model.distributions().groups[group], fitted.study().rows(group).start);
        let points = pairs(&agreement.empirical, &agreement.model)
            .map(|[empirical, model]| [empirical, if is_departure { model - empirical } else { model }]);
        let is_inside = agreement.is_inside(alpha);
        let mut parts = Scatter::new(points, |place| place, window).split(|place| is_inside(place as usize));
        for place in parts.iter_mut().flat_map(|part| &mut part.rows) {
            *place = agreement.rows.as_ref().map_or(first as u32 + *place, |rows| rows[*place as usize]);
        }
        parts
    })
}

/// One group's residuals under the chosen estimator.
pub struct Residuals {
    pub scatter: Scatter,
    /// Against normal scores: the intercept and slope of the line through the quartiles.
    pub normal_line: Option<[f64; 2]>,
    pub approximate: bool,
}

/// Against a covariate, normal scores, or else the fitted values. None where the chosen estimator cannot be fitted.
pub fn residuals(
    analysis: &Analysis,
    group: usize,
    against: RowValue,
    window: PlotRanges,
) -> Option<Rc<Residuals>> {
    let (fitted, estimator, accuracy) =
        (&analysis.fitted, analysis.estimator(), analysis.settings.accuracy());
    let fit = row_fit(analysis, group, estimator)?;
    let input = (Smoothing::of(analysis, group, estimator), window);
    Some(fitted.cache.entry::<Residuals, _>((group, against), input).or_make(|| {
        let (rows, numbers) = (evaluated_rows(fitted, accuracy), evaluated_row_numbers(fitted, accuracy));
        let first = rows.rows(group).start;
        let row_of = |place: usize| numbers.as_ref().map_or(first + place, |all| all[first + place] as usize);
        let residuals = pairs(rows.response_at(rows.rows(group)), &fit.values).map(|[y, fit]| y - fit);
        let xs = match against {
            RowValue::Variable(variable) => rows.values(group, variable),
            RowValue::NormalScore => {
                let residuals: Vec<f64> = residuals.collect();
                let places = order(&residuals);
                let ranked: Vec<f64> = places.iter().map(|&place| residuals[place as usize]).collect();
                let scores = fitted.cached(group, ranked.len(), |_, _, &count| {
                    Vec::from_iter((0..count).map(|rank| normal_score(rank, count)))
                });
                let [lower, upper] = [0.25, 0.75].map(|probability| quantile(&ranked, probability));
                let line = [lower.midpoint(upper), (upper - lower) / (2.0 * normal_quantile(0.75))];
                let scatter =
                    Scatter::new(pairs(&scores, &ranked), |rank| row_of(places[rank] as usize), window);
                return Residuals { scatter, normal_line: Some(line), approximate: fit.approximate };
            }
            _ => &fit.values,
        };
        let scatter = Scatter::new(xs.iter().zip(residuals).map(|(&x, y)| [x, y]), row_of, window);
        Residuals { scatter, normal_line: None, approximate: fit.approximate }
    }))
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
        let kept = Scatter::new((0..100_000).map(point), |row| row, [[0.0, 1.0]; 2]);
        assert!(kept.points.len() < 2_000, "{}", kept.points.len());
        assert!(kept.rows.contains(&12_345) && kept.rows.contains(&54_321));
        assert!(kept.rows.iter().zip(kept.points).all(|(&row, shown)| point(row as usize) == shown));
    }
}
