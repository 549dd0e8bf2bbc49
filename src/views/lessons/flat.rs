//! Why the published curve is flat.

use super::controls::{Guess, StepView, draw_buttons, draws, slider};
use super::pictures::{add_traces, case_points, plain_dots, weight_plot};
use crate::analysis::Analysis;
use crate::model::estimate::regression::Estimator;
use crate::numeric::summary::grid;
use crate::report::scene::{Paint, Plot, Ruler, Stroke};
use crate::report::slide::Slide;
use crate::results::lessons::curves::{Curve, curve, published_factors, slope, true_curve};
use crate::results::lessons::traces::traces;
use crate::settings::lessons::{Dial, LessonPlace};
use crate::text::{counted, fixed};

/// The lesson's slides, in the order of its plans.
pub const STEPS: [StepView; 6] = [more_rows, any_size, many_samples, counted_twice, real_weights, recap];

const ESTIMATORS: [Estimator; 2] = [Estimator::Published, Estimator::Integral];
const PAINTS: [Paint; 2] = [Paint::Third, Paint::Cases];

fn along() -> Vec<f64> {
    grid([-3.0, 3.0], 41)
}

fn empty_plot(description: &str) -> Plot {
    Plot::new(Ruler::linear("x", [-3.3, 3.3], 1.0), Ruler::linear("y", [-1.8, 1.8], 1.0), description)
}

fn slopes_text([published, integral]: [f64; 2], target: &str, wanted: f64) -> String {
    let [published, integral, wanted] = [published, integral, wanted].map(|slope| fixed(slope, 2));
    format!("The slope is {published} as published, {integral} by the integral, and {wanted} {target}.")
}

/// Both estimators' curves on the `empty` axes, with the line that they should follow. Also gives their slopes.
fn curves_plot(mut empty: Plot, analysis: &Analysis, target: &Curve, name: &str) -> (Plot, [f64; 2]) {
    let xs: Vec<f64> = target.iter().map(|point| point[0]).collect();
    let curves = ESTIMATORS.map(|estimator| curve(analysis, estimator, &xs));
    empty.add(Paint::Muted, plain_dots(&empty, &case_points(analysis), 0.3));
    for (index, curve) in curves.iter().enumerate() {
        empty.line(PAINTS[index], Stroke::Bold, curve).named(ESTIMATORS[index].label());
    }
    empty.line(Paint::Text, Stroke::Dashed, target).named(name);
    (empty, curves.each_ref().map(|curve| slope(curve)))
}

/// The picture, and a sentence on its slopes.
fn against_truth(analysis: &Analysis) -> (Plot, String) {
    let truth = true_curve(analysis, &along());
    let empty = empty_plot("The cases' curve as published and by the integral, with the true line");
    let (plot, slopes) = curves_plot(empty, analysis, &truth, "Truth");
    (plot, slopes_text(slopes, "in truth", slope(&truth)))
}

fn more_rows(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let (plot, slopes) = against_truth(analysis);
    let slide = Slide::new(
        "One fitted density, two curves",
        "The paper's formula sums over the observed y, and the other integrates. With 200 subjects in each group, the paper's is too flat.",
    );
    let guess = Guess {
        question: "Guess: with 2,000 subjects in each group, which curves come close to the truth?",
        options: ["Both", "Only the integral", "Neither"],
        answer: 1,
        explanation: slopes,
    };
    guess.on(slide.plot(plot), place)
}

fn any_size(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let (plot, slopes) = against_truth(analysis);
    Slide::new(
        "More subjects do not cure it",
        "As the sample grows, both curves settle. The published one settles on the wrong line.",
    )
    .plot(plot)
    .reading(slopes)
    .controls([slider(place, Dial::Rows, "Subjects", "")])
}

fn with_traces(mut slide: Slide, analysis: &Analysis, place: &LessonPlace) -> Slide {
    let traces = traces(analysis, ESTIMATORS, draws(place), &along());
    for (index, curves) in traces.curves.iter().enumerate() {
        let name = ESTIMATORS[index].label();
        let mut plot = empty_plot(&format!("{name}: the cases' curve in each sample, with the true line"));
        add_traces(&mut plot, PAINTS[index], curves, name);
        plot.line(Paint::Text, Stroke::Dashed, &traces.target).named("Truth");
        slide = slide.plot(plot);
    }
    let samples = counted(traces.curves[0].len(), "sample");
    slide.reading(format!("{samples}. {}", slopes_text(traces.slopes(), "in truth", slope(&traces.target))))
}

fn many_samples(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let slide = Slide::new(
        "Steady, but steadily wrong",
        "From sample to sample the published curve scatters less, around the wrong line. That is bias. Draw a hundred.",
    );
    with_traces(slide, analysis, place).controls(draw_buttons(place))
}

fn counted_twice(analysis: &Analysis, place: &LessonPlace) -> Slide {
    const RANGE: [f64; 2] = [-5.0, 5.0];
    let at = place.value(Dial::At);
    let factors = published_factors(analysis, at, &grid(RANGE, 101));
    let [published, integral] = ESTIMATORS.map(|estimator| curve(analysis, estimator, &[at])[0][1]);
    let description = "The density of y at one x, that of all y, and their product, which lies between them";
    let mut plot =
        Plot::new(Ruler::linear("y", RANGE, 2.0), Ruler::bare("how common", [0.0, 0.47]), description);
    plot.under(Paint::Muted, &factors.overall).named("All observed y");
    plot.line(Paint::Cases, Stroke::Bold, &factors.given_x).named("y at this x");
    plot.line(Paint::Third, Stroke::Bold, &factors.product).named("Their product");
    plot.upright(Paint::Cases, Stroke::Dashed, integral).upright(Paint::Third, Stroke::Dashed, published);
    Slide::new(
        "The middle is counted twice",
        "The observed y already crowd the middle. Summing over them multiplies the density at x by that crowd, which pulls its mean in.",
    )
    .plot(plot)
    .reading(format!(
        "The mean at this x is {}. The published formula gives the product's, {}.",
        fixed(integral, 2),
        fixed(published, 2)
    ))
    .controls([slider(place, Dial::At, "At x", "")])
}

fn real_weights(analysis: &Analysis, _: &LessonPlace) -> Slide {
    let line = curve(analysis, Estimator::LeastSquares, &grid([160.0, 186.0], 40));
    let empty =
        weight_plot([60.0, 130.0], "Weight by height as published and by the integral, with a straight line");
    let (plot, slopes) = curves_plot(empty, analysis, &line, "Least squares");
    Slide::new(
        "Real data: weight by height",
        "For men with diabetes in a health survey, the published curve is again the flatter. Slopes are in kg for each cm.",
    )
    .plot(plot)
    .reading(slopes_text(slopes, "by least squares", slope(&line)))
}

fn recap(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let slide = Slide::recap([
        "The published formula pulls every point toward the commonest y.",
        "That is a bias: no amount of data removes it.",
        "Tiltlab uses the integral, and draws the published curve only if you ask.",
    ]);
    with_traces(slide, analysis, place)
}
