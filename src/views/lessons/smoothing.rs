//! How much to smooth.

use super::controls::{Guess, StepView, slider, stops};
use super::pictures::{GROUPS, SIMULATED, case_points, mass_dots, plain_dots, wave_plot, weight_plot};
use crate::analysis::Analysis;
use crate::model::estimate::regression::Estimator::Integral;
use crate::numeric::summary::grid;
use crate::report::scene::{Paint, Plot, Ruler, Side, Stroke};
use crate::report::slide::Slide;
use crate::results::lessons::CASES;
use crate::results::lessons::curves::{
    KernelAtPoint, SmoothingError, curve, curve_of, smoothing_error, smoothing_errors, true_curve, window,
};
use crate::settings::lessons::{Dial, LessonPlace};
use crate::text::{counted, exact, fixed, significant};

/// The lesson's slides, in the order of its plans.
pub const STEPS: [StepView; 6] = [one_point, the_width, which_predicts, two_errors, real_heights, recap];

const BANDWIDTHS: [f64; 2] = [0.02, 3.0];

/// Fine enough to show what the narrowest window does.
fn along() -> Vec<f64> {
    grid([-2.5, 4.0], 326)
}

fn bandwidth(analysis: &Analysis) -> f64 {
    analysis.bandwidths(CASES)[0]
}

fn window_plot(analysis: &Analysis, place: &LessonPlace) -> (Plot, KernelAtPoint) {
    let (at, width) = (place.value(Dial::At), bandwidth(analysis));
    let window = window(analysis, at);
    let mut plot = wave_plot("Subjects lit by a kernel window, and the point of the curve that they make");
    let [bottom, top] = plot.y.range();
    let height = |z: f64| bottom + 0.97 * (top - bottom) * (-0.5 * z * z).exp();
    let bell: Vec<[f64; 2]> =
        grid([-3.5, 3.5], 57).into_iter().map(|z| [at + z * width, height(z)]).collect();
    plot.under(Paint::Muted, &bell).named("Window");
    for (group, paint) in GROUPS {
        let dots = mass_dots(&plot, analysis, group, &|row| 0.13 + 0.82 * window.nearness[row]);
        plot.add(paint, dots).named(SIMULATED[group]);
    }
    plot.line(Paint::Text, Stroke::Bold, &curve(analysis, Integral, &along())).named("The cases' curve");
    plot.marker(Paint::Text, [at, window.value]);
    plot.grip(Dial::At, &Vec::from_iter(stops(place, Dial::At).into_iter().map(|x| ([x, 0.0], x))));
    (plot, window)
}

fn one_point(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let (plot, window) = window_plot(analysis, place);
    Slide::new(
        "Each point of a curve is an average",
        "It averages y over the subjects in a window, and the nearest count most. Drag the window along to trace the curve.",
    )
    .plot(plot)
    .reading(format!(
        "Here the average is {}. Nine tenths of its weight comes from {}.",
        fixed(window.value, 2),
        counted(window.main_rows, "subject")
    ))
    .controls([slider(place, Dial::At, "Window at x", "")])
}

fn the_width(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let (mut plot, window) = window_plot(analysis, place);
    plot.line(Paint::Third, Stroke::Dashed, &true_curve(analysis, &along())).named("Truth");
    Slide::new(
        "The bandwidth is the window's width",
        "A narrow window holds few subjects, so the curve chases noise. A wide one averages the real bend away. Try both.",
    )
    .plot(plot)
    .reading(format!("Nine tenths of this point's weight comes from {}.", counted(window.main_rows, "subject")))
    .controls([slider(place, Dial::Bandwidth, "Bandwidth", "")])
}

fn which_predicts(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let rivals = [
        (0.02, Paint::Cases, Stroke::Thin),
        (0.2, Paint::Text, Stroke::Dashed),
        (2.0, Paint::Third, Stroke::Bold),
    ];
    let mut plot = wave_plot("The cases, and their curve at three bandwidths");
    plot.add(Paint::Muted, plain_dots(&plot, &case_points(analysis), 0.5));
    let labels = rivals.map(|(width, ..)| format!("Bandwidth {}", exact(width)));
    for ((width, paint, stroke), label) in rivals.into_iter().zip(&labels) {
        plot.line(paint, stroke, &curve_of(analysis.model(), Integral, &[width, 1.0], &along())).named(label);
    }
    let errors = rivals.map(|(width, ..)| smoothing_error(analysis, width));
    let listed = |pick: fn(&SmoothingError) -> f64| {
        let [narrow, middling, wide] = errors.each_ref().map(|error| fixed(pick(error), 2));
        format!("{narrow}, {middling} and {wide}")
    };
    let text = format!(
        "Real data has no true curve to aim at. On the subjects who made them, these three have squared errors of {}.",
        listed(|error| error.in_sample)
    );
    let guess = Guess {
        question: "Guess: which will best predict subjects that it has not seen?",
        options: labels.each_ref().map(String::as_str),
        answer: best(&errors),
        explanation: format!(
            "On subjects who were held out, the errors are {}. The narrowest had learnt the noise.",
            listed(|error| error.held_out)
        ),
    };
    guess.on(Slide::new("Three bandwidths, three curves", &text).plot(plot), place)
}

/// Which has the least held-out error.
fn best(errors: &[SmoothingError]) -> usize {
    (0..errors.len()).min_by(|&a, &b| errors[a].held_out.total_cmp(&errors[b].held_out)).unwrap_or(0)
}

/// Adds both errors against the bandwidth, and says what they are at the one in force.
fn with_errors(slide: Slide, analysis: &Analysis, place: &LessonPlace, x: Ruler, y: Ruler) -> Slide {
    let (errors, here) =
        (smoothing_errors(analysis, x.range()), smoothing_error(analysis, bandwidth(analysis)));
    let mut plot = Plot::new(x, y, "In-sample and held-out squared error against the bandwidth");
    let line =
        |pick: fn(&SmoothingError) -> f64| Vec::from_iter(errors.iter().map(|at| [at.bandwidth, pick(at)]));
    plot.upright(Paint::Muted, Stroke::Thin, here.bandwidth);
    plot.line(Paint::Muted, Stroke::Dashed, &line(|error| error.in_sample)).named("In-sample");
    plot.line(Paint::Third, Stroke::Bold, &line(|error| error.held_out)).named("Held-out");
    plot.marker(Paint::Muted, [here.bandwidth, here.in_sample]);
    plot.marker(Paint::Third, [here.bandwidth, here.held_out]);
    let least = errors[best(&errors)];
    plot.label(Paint::Third, [least.bandwidth, least.held_out], Side::Above, "least");
    if place.scale(Dial::Bandwidth).is_some() {
        let stop = |width| ([width, here.held_out], width);
        plot.grip(Dial::Bandwidth, &Vec::from_iter(stops(place, Dial::Bandwidth).into_iter().map(stop)));
    }
    slide.plot(plot).reading(format!(
        "Here the in-sample error is {}, and the held-out error {}. That is least near a bandwidth of {}.",
        significant(here.in_sample, 3),
        significant(here.held_out, 3),
        significant(least.bandwidth, 2)
    ))
}

fn with_curve(mut plot: Plot, analysis: &Analysis, xs: &[f64]) -> Plot {
    plot.add(Paint::Cases, plain_dots(&plot, &case_points(analysis), 0.45)).named("Cases");
    plot.line(Paint::Text, Stroke::Bold, &curve(analysis, Integral, xs)).named("Their curve");
    plot
}

fn with_simulated_errors(slide: Slide, analysis: &Analysis, place: &LessonPlace) -> Slide {
    let plot = with_curve(wave_plot("The cases and their curve"), analysis, &along());
    let widths = Ruler::logarithmic("bandwidth", BANDWIDTHS, &[0.03, 0.1, 0.3, 1.0]);
    with_errors(
        slide.plot(plot),
        analysis,
        place,
        widths,
        Ruler::logarithmic("squared error", [0.18, 2.5], &[0.2, 0.5, 1.0, 2.0]),
    )
}

fn two_errors(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let slide = Slide::new(
        "Choose by the error on held-out subjects",
        "In-sample error always asks for a narrower window. So hold out a tenth of the subjects at a time, and predict them from the rest.",
    );
    with_simulated_errors(slide, analysis, place).controls([slider(place, Dial::Bandwidth, "Bandwidth", "")])
}

fn real_heights(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let empty = weight_plot([50.0, 158.0], "Weight by height in men with diabetes, and its curve");
    let slide = Slide::new(
        "Real data: weight by height",
        "The same two errors, for men with diabetes in a health survey. The valley is broad: any bandwidth in it will do.",
    )
    .plot(with_curve(empty, analysis, &grid([157.0, 189.0], 321)));
    let widths = Ruler::logarithmic("bandwidth (cm)", [0.1, 30.0], &[0.3, 1.0, 3.0, 10.0]);
    with_errors(slide, analysis, place, widths, Ruler::linear("squared error (kg²)", [360.0, 610.0], 100.0))
        .controls([slider(place, Dial::Bandwidth, "Bandwidth", "cm")])
}

fn recap(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let slide = Slide::recap([
        "A curve is a moving average, and the bandwidth is the width of its window.",
        "Too narrow follows the noise. Too wide flattens the signal.",
        "Judge a bandwidth by held-out error, never by in-sample error.",
    ]);
    with_simulated_errors(slide, analysis, place).reading(String::new())
}
