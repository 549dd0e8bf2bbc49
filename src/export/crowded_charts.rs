//! Charts drawn only where subjects are many.
//!
//! A chart's axes and grids run from the least value to the greatest, and a curve passes through a subject who is
//! alone. So each chart gets round axes, and is drawn again on a grid of their own.

use crate::analysis::Analysis;
use crate::numeric::summary::{extent, grid};
use crate::report::{Axis, Card, Chart, Ink, Layer, Mark, Point, Topic};
use crate::results::crowds::{inner_range, is_crowded, rounded_outward};
use crate::results::curves::CurveLine;
use crate::results::densities;

const LINE_POINTS: usize = 151;
/// The opacity of a stretch that was faded.
const FAINT: f32 = 0.45;

/// Changes only the charts along a measurement, and drops those of which nothing is left.
pub fn confine(card: &mut Card, analysis: &Analysis) {
    let is_at_level = matches!(card.topic, Topic::Curves | Topic::Surface | Topic::QuantileCurves);
    let drawn = if is_at_level { analysis.drawn() } else { analysis.clone() };
    let crowds = Crowds { analysis, drawn, topic: card.topic };
    card.charts.retain_mut(|chart| match chart.x.measurement {
        Some(across) => crowds.redraw(chart, across).is_some(),
        None => true,
    });
    // Charts that share a vertical axis go on sharing it.
    let heights = |axis: &Axis| {
        let sharing = card.charts.iter().filter(|chart| chart.y == *axis);
        let lines = sharing.flat_map(|chart| &chart.layers).filter(|layer| !layer.name.is_empty());
        extent(lines.flat_map(|layer| match &layer.mark {
            Mark::Line { points, .. } => points.iter().map(|point| point[1]).collect(),
            Mark::Band(band) => band.iter().flat_map(|&[_, low, high]| [low, high]).collect(),
            _ => Vec::new(),
        }))
    };
    let heights = Vec::from_iter(card.charts.iter().map(|chart| heights(&chart.y)));
    for (chart, heights) in card.charts.iter_mut().zip(heights) {
        if chart.x.measurement.is_some() && heights[0] <= heights[1] {
            let range = crowds.vertical_range(&chart.y, heights);
            set_range(chart, 1, range);
        }
    }
}

struct Crowds<'a> {
    analysis: &'a Analysis<'a>,
    /// With just the rows that the card's curves come from.
    drawn: Analysis<'a>,
    topic: Topic,
}

impl Crowds<'_> {
    /// None if nothing is left to show.
    fn redraw(&self, chart: &mut Chart, across: usize) -> Option<()> {
        let (inner, old) = (inner_range(self.analysis, across)?, chart.window());
        set_range(chart, 0, rounded_outward(overlap(old[0], inner)?));
        if matches!(self.topic, Topic::Contours | Topic::Surface) {
            let inner = inner_range(self.analysis, chart.y.measurement?)?;
            set_range(chart, 1, rounded_outward(overlap(old[1], inner)?));
        }
        let xs = grid(chart.x.range, LINE_POINTS);
        for layer in std::mem::take(&mut chart.layers) {
            let group = self.group_of(layer.ink);
            let is_shown =
                |x: f64| (inner[0]..=inner[1]).contains(&x) && self.is_crowded_at(group, across, x);
            let marks = match &layer.mark {
                _ if layer.name.is_empty() => vec![layer.mark.clone()],
                Mark::Line { points, dash, opacity } => {
                    let corners = points.iter().enumerate().map(|(place, &[x, y])| {
                        [x, y, opacity.get(place).map_or(1.0, |&firmness| firmness.into())]
                    });
                    let line = |stretch: Vec<[f64; 3]>| Mark::Line {
                        points: stretch.iter().map(|&[x, y, _]| [x, y]).collect(),
                        dash: *dash,
                        opacity: stretch
                            .iter()
                            .map(|&[.., firmness]| if firmness < 1.0 { FAINT } else { 1.0 })
                            .collect(),
                    };
                    stretches(&Vec::from_iter(corners), &xs, is_shown).into_iter().map(line).collect()
                }
                Mark::Band(band) => stretches(band, &xs, is_shown).into_iter().map(Mark::Band).collect(),
                Mark::Segments(_) => Vec::from_iter(self.contours(chart, group)),
                Mark::Heat { .. } => Vec::from_iter(self.heat(chart, group, &layer.mark, old)),
                Mark::Dots(_) | Mark::Markers(_) | Mark::Bars(_) => Vec::new(),
            };
            let count = marks.len();
            chart.layers.extend(marks.into_iter().zip(1..).map(|(mark, number)| {
                let label = if number == count { layer.label.clone() } else { String::new() };
                Layer { mark, label, ..layer.clone() }
            }));
        }
        chart.layers.iter().any(|layer| !layer.name.is_empty()).then_some(())
    }

    /// The reference has the first colour.
    fn group_of(&self, ink: Ink) -> Option<usize> {
        let Ink::Group(colour) = ink else { return None };
        Some(colour.checked_sub(1).unwrap_or(self.analysis.study().reference()))
    }

    /// Every covariate on the curves' line, at `x`.
    fn on_line(&self, x: f64) -> Vec<(usize, f64)> {
        CurveLine::of(&self.drawn).point_at(x).into_iter().enumerate().collect()
    }

    /// A topic that is not named here shows nothing, so that a new chart does not get into a report unexamined.
    fn is_crowded_at(&self, group: Option<usize>, across: usize, x: f64) -> bool {
        // Most of a population is like the reference.
        let of_population = (self.topic == Topic::Population).then(|| self.drawn.study().reference());
        let Some(group) = group.or(of_population) else { return false };
        let near = |group, point: &[(usize, f64)]| is_crowded(&self.drawn, group, point);
        match self.topic {
            // These follow from the coefficients alone.
            Topic::Ratio | Topic::OddsCurves | Topic::Tilt => true,
            Topic::Density | Topic::Marker => near(group, &[(across, x)]),
            Topic::Curves | Topic::QuantileCurves => near(group, &self.on_line(x)),
            Topic::Difference => {
                [group, self.drawn.study().reference()].into_iter().all(|group| near(group, &self.on_line(x)))
            }
            Topic::Population if across == self.drawn.response() => near(group, &[(across, x)]),
            Topic::Population => near(group, &self.on_line(x)),
            _ => false,
        }
    }

    fn contours(&self, chart: &Chart, group: Option<usize>) -> Option<Mark> {
        let (group, variables) = (group?, [chart.x.measurement?, chart.y.measurement?]);
        let mut segments =
            densities::contours(&self.drawn, group, variables, chart.window()).segments.clone();
        segments
            .retain(|&[[x, y], _]| is_crowded(&self.drawn, group, &[(variables[0], x), (variables[1], y)]));
        (!segments.is_empty()).then_some(Mark::Segments(segments))
    }

    /// The cells that filled the `old` window, taken again in the chart's.
    fn heat(&self, chart: &Chart, group: Option<usize>, mark: &Mark, old: [Point; 2]) -> Option<Mark> {
        let &Mark::Heat { columns, ref values, range, .. } = mark else { return None };
        let (group, up, sides) = (group?, chart.y.measurement?, [columns, values.len() / columns]);
        let cell = |cell: usize| {
            let places = [cell % columns, cell / columns];
            let centre = [0, 1].map(|axis| {
                let [low, high] = chart.window()[axis];
                low + (high - low) * (places[axis] as f64 + 0.5) / sides[axis] as f64
            });
            let [column, row] = [0, 1].map(|axis| {
                let share = (centre[axis] - old[axis][0]) / (old[axis][1] - old[axis][0]);
                (0.0..1.0).contains(&share).then_some((share * sides[axis] as f64) as usize)
            });
            let mut point = self.on_line(centre[0]);
            point[up].1 = centre[1];
            values.get(row? * columns + column?).copied().filter(|_| is_crowded(&self.drawn, group, &point))
        };
        let cells = Vec::from_iter((0..values.len()).map(cell));
        let first = cells.iter().flatten().next().copied()?;
        let range = rounded_outward(overlap(range, inner_range(self.analysis, self.analysis.response())?)?);
        Some(Mark::Heat {
            columns,
            values: cells.iter().map(|cell| cell.unwrap_or(first)).collect(),
            opacity: cells.iter().map(|cell| f32::from(cell.is_some())).collect(),
            range,
        })
    }

    /// No wider than the `heights` that are left need, since the old ends may be a far subject's.
    fn vertical_range(&self, axis: &Axis, heights: [f64; 2]) -> [f64; 2] {
        let within = |range: [f64; 2]| {
            overlap(axis.range, extent(heights.into_iter().chain(range))).unwrap_or(heights)
        };
        match axis.measurement {
            Some(measurement) => {
                rounded_outward(within(inner_range(self.analysis, measurement).unwrap_or(heights)))
            }
            None if axis.log => rounded_outward(within([0.5, 2.0]).map(f64::ln)).map(f64::exp),
            None => {
                let [low, high] = extent(heights.into_iter().chain([0.0]));
                rounded_outward(within([low - 0.2 * (high - low), high + 0.2 * (high - low)]))
            }
        }
    }
}

fn overlap(first: [f64; 2], second: [f64; 2]) -> Option<[f64; 2]> {
    Some([first[0].max(second[0]), first[1].min(second[1])]).filter(|[low, high]| low < high)
}

/// Moves the ends of an axis, and with them those of the guides that cross the chart.
fn set_range(chart: &mut Chart, axis: usize, range: [f64; 2]) {
    let old = std::mem::replace(if axis == 0 { &mut chart.x.range } else { &mut chart.y.range }, range);
    for layer in chart.layers.iter_mut().filter(|layer| layer.name.is_empty()) {
        if let Mark::Line { points, .. } = &mut layer.mark
            && points.iter().map(|point| point[axis]).eq(old)
        {
            points.iter_mut().zip(range).for_each(|(point, end)| point[axis] = end);
        }
    }
}

/// The unbroken parts of a line through `corners`, each an x and two values, at those of `xs` that are shown.
/// A part of the line needs both its corners shown, or it would lean toward the hidden one.
fn stretches(corners: &[[f64; 3]], xs: &[f64], is_shown: impl Fn(f64) -> bool) -> Vec<Vec<[f64; 3]>> {
    let shown = Vec::from_iter(corners.iter().map(|corner| is_shown(corner[0])));
    let at = |&x: &f64| {
        let after = corners.partition_point(|corner| corner[0] <= x);
        let (from, to) = (corners.get(after.checked_sub(1)?)?, corners.get(after)?);
        let share = (x - from[0]) / (to[0] - from[0]);
        let between = |part: usize| from[part] + share * (to[part] - from[part]);
        (shown[after - 1] && shown[after]).then(|| [x, between(1), between(2)])
    };
    let taken = Vec::from_iter(xs.iter().map(at));
    let parts = taken.split(Option::is_none).filter(|part| part.len() > 2);
    parts.map(|part| part.iter().flatten().copied().collect()).collect()
}
