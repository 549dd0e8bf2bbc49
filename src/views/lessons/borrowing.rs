//! Borrowing from the controls.

use super::controls::{Guess, StepView, draw_button, draw_buttons, draws, nearest, slider};
use super::pictures::{
    GROUPS, SIMULATED, USUAL_OPACITY, add_traces, mass_dots, plain_dots, wave_plot, weight_plot,
};
use crate::analysis::Analysis;
use crate::model::estimate::regression::Estimator;
use crate::numeric::summary::grid;
use crate::report::scene::{Paint, Plot, Stroke};
use crate::report::slide::Slide;
use crate::results::lessons::CASES;
use crate::results::lessons::curves::{borrowed_share, curve, true_curve};
use crate::results::lessons::traces::{KEPT_CASES, Traces, traces};
use crate::settings::lessons::{Dial, LessonPlace};
use crate::text::{counted, percent, significant};

/// The lesson's slides, in the order of its plans.
pub const STEPS: [StepView; 6] = [few_cases, masses, how_much, many_samples, real_cases, recap];

const ESTIMATORS: [Estimator; 2] = [Estimator::NadarayaWatson, Estimator::Integral];
const CURVES: [(Paint, &str); 2] = [(Paint::Cases, "Cases alone"), (Paint::Controls, "With the controls")];

/// Where nine in ten of the cases lie.
fn central() -> Vec<f64> {
    grid([-2.0, 3.6], 57)
}

fn simulated(analysis: &Analysis, draws: u64) -> Traces {
    traces(analysis, ESTIMATORS, draws, &central())
}

/// One estimator's traces on the `empty` axes.
fn traces_plot(mut empty: Plot, traces: &Traces, estimator: usize, target: &str) -> Plot {
    let (paint, name) = CURVES[estimator];
    empty.add(Paint::Cases, plain_dots(&empty, &traces.latest_cases, 0.35));
    add_traces(&mut empty, paint, &traces.curves[estimator], name);
    empty.line(Paint::Text, Stroke::Dashed, &traces.target).named(target);
    empty
}

fn both_plots(slide: Slide, traces: &Traces) -> Slide {
    let plot = |estimator, description| traces_plot(wave_plot(description), traces, estimator, "Truth");
    slide
        .plot(plot(0, "The curve from the cases alone, in each sample"))
        .plot(plot(1, "The curve from the cases and the controls, in each sample"))
}

fn gain(traces: &Traces) -> String {
    let [alone, pooled] = traces.errors();
    format!(
        "Over {}, the squared error is {} alone and {} with the controls: {} {}.",
        counted(traces.curves[0].len(), "sample"),
        significant(alone, 2),
        significant(pooled, 2),
        percent((1.0 - pooled / alone).abs()),
        if pooled <= alone { "less" } else { "more" }
    )
}

fn few_cases(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let traces = simulated(analysis, draws(place));
    let empty = wave_plot("Fifty cases, the curve of their mean y, and the true curve");
    Slide::new(
        "Fifty cases make a shaky curve",
        "The curve is the mean of y at each x, from simulated cases alone. Draw another fifty, and see how far it moves.",
    )
    .plot(traces_plot(empty, &traces, 0, "Truth"))
    .reading(format!(
        "Over {}, its mean squared distance from the truth is {}.",
        counted(traces.curves[0].len(), "sample"),
        significant(traces.errors()[0], 2)
    ))
    .controls([draw_button(place, "Draw again", 1.0)])
}

fn masses_plot(analysis: &Analysis, opacity: f64) -> Plot {
    let mut plot = wave_plot("The cases and 1,000 controls, each at the size of its mass");
    for (group, paint) in GROUPS {
        // So few cases would be lost among the controls.
        let opacity = if group == CASES { opacity + 0.4 } else { opacity };
        plot.add(paint, mass_dots(&plot, analysis, group, &|_| opacity)).named(SIMULATED[group]);
    }
    plot
}

fn masses(analysis: &Analysis, place: &LessonPlace) -> Slide {
    Slide::new(
        "A thousand controls can stand in for cases",
        "The tilt gives every subject a weight, called its mass and drawn as its area: large where cases are common. Move the cases, and other controls take over.",
    )
    .plot(masses_plot(analysis, USUAL_OPACITY))
    .reading(format!("The controls carry {} of the cases' distribution.", percent(borrowed_share(analysis))))
    .controls([slider(place, Dial::Mean, "Cases' mean", "")])
}

fn how_much(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let (mut plot, xs) = (masses_plot(analysis, 0.25), central());
    plot.line(Paint::Text, Stroke::Dashed, &true_curve(analysis, &xs)).named("Truth");
    for index in 0..if place.awaits_guess() { 1 } else { 2 } {
        let (paint, name) = CURVES[index];
        plot.line(paint, Stroke::Bold, &curve(analysis, ESTIMATORS[index], &xs)).named(name);
    }
    let traces = simulated(analysis, 100);
    let [alone, pooled] = traces.errors();
    let slide = Slide::new(
        "How much do the controls help?",
        "We now draw the cases' curve from all 1,050 subjects, weighted by their masses. That is 21 times as many subjects, but not one case more.",
    );
    let guess = Guess {
        question: "Guess: how much of the curve's squared error is left?",
        options: ["All of it", "About a sixth", "A twenty-first"],
        answer: nearest((pooled / alone).ln(), [1.0, 1.0 / 6.0, 1.0 / 21.0].map(f64::ln)),
        explanation: gain(&traces),
    };
    guess.on(slide.plot(plot), place)
}

fn many_samples(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let traces = simulated(analysis, draws(place));
    let slide = Slide::new(
        "With the controls, the curve moves less",
        "Each new sample leaves a trace, and both curves have the same bandwidth. Draw a few, then a hundred.",
    );
    both_plots(slide, &traces).reading(gain(&traces)).controls(draw_buttons(place))
}

fn real_cases(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let traces = traces(analysis, ESTIMATORS, draws(place), &grid([160.0, 186.0], 40));
    let plot = |estimator, description| {
        traces_plot(weight_plot([55.0, 145.0], description), &traces, estimator, "All the cases")
    };
    let text = format!(
        "Keep only {KEPT_CASES} of a survey's men with diabetes, and aim at the curve of them all. Real data follows the tilt only roughly, so over many samples the gain is smaller."
    );
    Slide::new("Real data: fifty men with diabetes", &text)
        .plot(plot(0, "Weight by height from fifty cases alone, in each sample"))
        .plot(plot(1, "Weight by height from fifty cases and all the controls, in each sample"))
        .reading(gain(&traces))
        .controls(draw_buttons(place))
}

fn recap(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let traces = simulated(analysis, draws(place));
    let slide = Slide::recap([
        "Reweighted, the controls are extra data for the cases' curve.",
        "The gain is real, but less than the number of controls suggests.",
        "It is only a gain if the tilt is right.",
    ]);
    both_plots(slide, &traces).reading(gain(&traces))
}
