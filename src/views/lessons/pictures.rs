//! Pictures that more than one lesson draws.

use crate::analysis::Analysis;
use crate::report::scene::{Paint, Plot, Ruler, Shape, Stroke};
use crate::results::lessons::heap::Heap;
use crate::results::lessons::tilting::Tilting;
use crate::results::lessons::{CASES, CONTROLS};

/// The groups in the order of drawing, so that the cases lie on top.
pub const GROUPS: [(usize, Paint); 2] = [(CONTROLS, Paint::Controls), (CASES, Paint::Cases)];
/// The groups' names in a simulated step, the cases first.
pub const SIMULATED: [&str; 2] = ["Cases", "Controls"];
/// Their names in a step on the diabetes files.
pub const MEN: [&str; 2] = ["Men with diabetes", "Men without"];
/// Of a dot that nothing singles out.
pub const USUAL_OPACITY: f64 = 0.6;

/// Of a dot with this share of its group's weight. Its area is in proportion, up to a size that hides little.
pub fn radius(share: f64) -> f64 {
    (12.0 * share.sqrt()).min(4.5)
}

/// The controls as dots of the size of their weights, under their density, with the cases' density to aim at.
pub fn add_heap(plot: &mut Plot, controls: &Heap, cases: &[[f64; 2]], names: [&str; 2]) {
    let count = controls.rows.len() as f64;
    let dot = |(&at, weight): (&[f64; 2], &f64)| plot.dot(at, radius(weight / count), USUAL_OPACITY);
    let dots = controls.rows.iter().zip(&controls.weights).map(dot).collect();
    plot.under(Paint::Cases, cases);
    plot.add(Paint::Controls, Shape::Dots(dots)).named(names[CONTROLS]);
    plot.line(Paint::Cases, Stroke::Bold, cases).named(names[CASES]);
    plot.line(Paint::Controls, Stroke::Bold, &controls.density);
}

/// `top` is the greatest density in view.
pub fn tilt_plot(tilting: &Tilting, x: Ruler, top: f64, names: [&str; 2]) -> Plot {
    let description = "The density of the cases, and that of the controls as dots sized by their weights";
    let mut plot = Plot::new(x, Ruler::bare("how common", [0.0, top]), description);
    add_heap(&mut plot, &tilting.controls, &tilting.cases, names);
    plot
}

/// One group's rows, each with the area of its mass in the cases' distribution. `opacity` takes a pooled row.
pub fn mass_dots(plot: &Plot, analysis: &Analysis, group: usize, opacity: &dyn Fn(usize) -> f64) -> Shape {
    let (study, masses) = (analysis.study(), &analysis.model().masses[CASES]);
    let dot = |row| {
        plot.dot([study.column(0)[row], study.column(1)[row]], 1.25 * radius(masses[row]), opacity(row))
    };
    Shape::Dots(study.rows(group).map(dot).collect())
}

/// Small dots of one size, to lie behind a curve.
pub fn plain_dots(plot: &Plot, points: &[[f64; 2]], opacity: f64) -> Shape {
    let size = radius(0.3 / points.len() as f64).max(0.35);
    Shape::Dots(points.iter().map(|&at| plot.dot(at, size, opacity)).collect())
}

pub fn case_points(analysis: &Analysis) -> Vec<[f64; 2]> {
    let [xs, ys] = [0, 1].map(|variable| analysis.study().values(CASES, variable));
    xs.iter().zip(ys).map(|(&x, &y)| [x, y]).collect()
}

/// Earlier samples' curves as faint traces, and the latest in bold.
pub fn add_traces(plot: &mut Plot, paint: Paint, curves: &[Vec<[f64; 2]>], name: &str) {
    let Some((latest, earlier)) = curves.split_last() else { return };
    for curve in earlier {
        plot.line(paint, Stroke::Trace, curve);
    }
    plot.line(paint, Stroke::Bold, latest).named(name);
}

/// Axes for the simulation whose true curve is 2 sin x.
pub fn wave_plot(description: &str) -> Plot {
    Plot::new(Ruler::linear("x", [-3.0, 4.5], 1.0), Ruler::linear("y", [-3.7, 3.7], 2.0), description)
}

/// Axes for the diabetes example's weight by height.
pub fn weight_plot(weights: [f64; 2], description: &str) -> Plot {
    let heights = Ruler::linear("height (cm)", [156.0, 191.0], 10.0);
    Plot::new(heights, Ruler::linear("weight (kg)", weights, 20.0), description)
}
