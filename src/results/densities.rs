//! Each smoothed variable's density and histogram, and contours for a pair.

use std::rc::Rc;

use super::scatter::PlotRanges;
use crate::analysis::Analysis;
use crate::analysis::fitted::Fitted;
use crate::model::estimate::density::{Densities, densities};
use crate::numeric::contour::segments;
use crate::numeric::gauss::Accuracy;
use crate::numeric::probability::normal_quantile;
use crate::numeric::summary::{extent, grid, histogram, mesh, sorted};

const DENSITY_POINTS: usize = 161;
const CONTOUR_POINTS: usize = 64;
const CONTOUR_SHARES: [f64; 4] = [0.25, 0.5, 0.75, 0.9];

/// What a variable's density plots share, whatever the bandwidths.
pub struct DensityFrame {
    pub xs: Vec<f64>,
    /// For each group: the left edge, right edge and height of each bar.
    pub histograms: Vec<Vec<[f64; 3]>>,
    /// The greatest height of a bar, or of a density at the default bandwidths.
    pub peak: f64,
}

/// The part of a variable's density plots that no bandwidth changes.
pub fn frame(analysis: &Analysis, variable: usize) -> Rc<DensityFrame> {
    analysis.fitted.cached(variable, analysis.settings.accuracy(), |fitted, variable, &accuracy| {
        let (model, [low, high]) = (&fitted.model, fitted.extent(variable).range);
        let margin = (0.06 * (high - low)).max(fitted.extent(variable).location.spread / 2.0);
        let xs = grid([low - margin, high + margin], DENSITY_POINTS);
        let histograms: Vec<_> = model.study.groups().map(|group| bars(fitted, group, variable)).collect();
        let mut heights: Vec<f64> = histograms.iter().flatten().map(|bar| bar[2]).collect();
        for group in model.study.groups() {
            let width = model.amise(group)[variable];
            heights.extend(densities(model, group, &[variable], &[width], &[&xs], accuracy).pooled);
        }
        DensityFrame { xs, histograms, peak: extent(heights)[1] }
    })
}

/// On rounded data every bin holds the same number of possible values, or the bars would zigzag.
fn bars(fitted: &Fitted, group: usize, variable: usize) -> Vec<[f64; 3]> {
    let (study, extent) = (fitted.study(), fitted.extent(variable));
    let [low, high] = extent.range;
    let bins = (2.5 * study.subjects(group).cbrt()).clamp(6.0, 50.0).round();
    let width = (if high > low { high - low } else { extent.location.spread }) / bins;
    let step = fitted.model.rounding_steps()[variable];
    let (start, width) = step.map_or((low, width), |step| (low - step / 2.0, (width / step).ceil() * step));
    let bins = ((high - start) / width).ceil().max(1.0);
    let edges = grid([start, start + bins * width], bins as usize + 1);

    let weights = study.rows(group).map(|row| study.weights.of(row));
    let mut bars = histogram(study.values(group, variable).iter().copied().zip(weights), &edges);
    let total = study.total_weight(group);
    bars.iter_mut().for_each(|[left, right, weight]| *weight /= total * (*right - *left));
    bars.retain(|bar| bar[2].is_finite());
    bars
}

/// One group's density of one variable, at the frame's points.
pub struct MarginalDensity {
    pub densities: Densities,
    /// x, and the ends of the pooled density's 95% CI there.
    pub band: Vec<[f64; 3]>,
}

/// A group's pooled and own densities of one variable, at the frame's points.
pub fn marginal(analysis: &Analysis, group: usize, variable: usize) -> Rc<MarginalDensity> {
    let input = (
        frame(analysis, variable).xs.clone(),
        analysis.bandwidths(group)[variable],
        analysis.settings.accuracy(),
    );
    analysis.fitted.cached((group, variable), input, |fitted, (group, variable), (xs, width, accuracy)| {
        let densities = densities(&fitted.model, group, &[variable], &[*width], &[xs], *accuracy);
        let z = normal_quantile(0.975);
        let around = |at: usize| {
            let (density, reach) = (densities.pooled[at], z * densities.error[at]);
            [xs[at], (density - reach).max(0.0), density + reach]
        };
        MarginalDensity { band: (0..xs.len()).map(around).collect(), densities }
    })
}

/// A simulation's true density at the frame's points.
pub fn true_marginal(analysis: &Analysis, group: usize, variable: usize) -> Option<Rc<Vec<f64>>> {
    let input = (analysis.settings.data.simulation?, frame(analysis, variable).xs.clone());
    Some(analysis.fitted.cached((group, variable), input, |_, (group, variable), (scenario, xs)| {
        xs.iter().map(|&x| scenario.marginal_density(group, variable, x)).collect()
    }))
}

/// A group's joint density at its own rows. Never cached, as only exports need it.
pub fn at_rows(analysis: &Analysis, group: usize) -> Densities {
    let (study, accuracy) = (analysis.study(), analysis.settings.accuracy());
    let own: Vec<&[f64]> = study.smoothed().map(|variable| study.values(group, variable)).collect();
    densities(
        analysis.model(),
        group,
        &Vec::from_iter(study.smoothed()),
        analysis.bandwidths(group),
        &own,
        accuracy,
    )
}

/// Contours that enclose 25, 50, 75 and 90% of a density's mass within a window.
pub struct Contours {
    pub segments: Vec<[[f64; 2]; 2]>,
    pub approximate: bool,
}

/// `density` gives the heights at the points of a mesh, and whether they are approximate.
fn contours_of(window: PlotRanges, density: impl Fn(&[f64], &[f64]) -> (Vec<f64>, bool)) -> Contours {
    let [xs, ys] = window.map(|range| grid(range, CONTOUR_POINTS));
    let [mesh_x, mesh_y] = mesh(&xs, &ys);
    let (heights, approximate) = density(&mesh_x, &mesh_y);
    let ranked = sorted(heights.clone());
    let total: f64 = ranked.iter().sum();
    let mut contours = Contours { segments: Vec::new(), approximate };
    for share in CONTOUR_SHARES {
        let mut above = 0.0;
        let encloses_share = |height: &f64| {
            above += height;
            above >= share * total
        };
        if let Some(level) = ranked.iter().rev().copied().find(encloses_share).filter(|&level| level > 0.0) {
            contours.segments.extend(segments(&xs, &ys, &heights, level));
        }
    }
    contours
}

/// The contours of a group's density of two variables, within `window`.
pub fn contours(
    analysis: &Analysis,
    group: usize,
    variables: [usize; 2],
    window: PlotRanges,
) -> Rc<Contours> {
    let widths = variables.map(|variable| analysis.bandwidths(group)[variable]);
    let input: (_, _, _, Accuracy) = (variables, widths, window, analysis.settings.accuracy());
    analysis.fitted.cached(group, input, |fitted, group, (variables, widths, window, accuracy)| {
        contours_of(*window, |xs, ys| {
            let found = densities(&fitted.model, group, variables, widths, &[xs, ys], *accuracy);
            (found.pooled, found.approximate)
        })
    })
}

/// A simulation's true contours, with the variable `across` on the horizontal axis.
pub fn true_contours(
    analysis: &Analysis,
    group: usize,
    across: usize,
    window: PlotRanges,
) -> Option<Contours> {
    let scenario = analysis.settings.data.simulation?;
    let density = |(&a, &b): (&f64, &f64)| scenario.density(group, if across == 0 { [a, b] } else { [b, a] });
    Some(contours_of(window, |xs, ys| (xs.iter().zip(ys).map(density).collect(), false)))
}
