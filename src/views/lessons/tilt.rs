//! Tilting a distribution.

use super::controls::{Guess, StepView, slider, stops};
use super::pictures::{MEN, SIMULATED, tilt_plot};
use crate::analysis::Analysis;
use crate::numeric::summary::grid;
use crate::report::scene::{Paint, Plot, Ruler, Shape, Stroke};
use crate::report::slide::Slide;
use crate::results::lessons::tilting::{
    Tilting, Weighting, counted_ratios, fitted_beta, fitted_ratio, tilted_mean, tilting,
};
use crate::settings::lessons::{Dial, LessonPlace};
use crate::text::{fixed, percent};

/// The lesson's slides, in the order of its plans.
pub const STEPS: [StepView; 6] = [which_controls, find_beta, the_fit, the_slope, real_weights, recap];

const RANGE: [f64; 2] = [-4.0, 4.5];

fn picture(analysis: &Analysis, weighting: Weighting) -> (Plot, Tilting) {
    let tilting = tilting(analysis, weighting, RANGE);
    (tilt_plot(&tilting, Ruler::linear("x", RANGE, 2.0), 0.45, SIMULATED), tilting)
}

/// Dragging then carries the controls' mean along with the pointer.
fn with_grip(mut plot: Plot, analysis: &Analysis, place: &LessonPlace) -> Plot {
    let stop = |beta: f64| ([tilted_mean(analysis, beta), 0.0], beta);
    plot.grip(Dial::Beta, &Vec::from_iter(stops(place, Dial::Beta).into_iter().map(stop)));
    plot
}

/// What to tell a student whose tilt leaves the means at most `tolerance` apart, or further.
fn advice(&Tilting { means: [cases, controls], .. }: &Tilting, tolerance: f64) -> &'static str {
    match controls - cases {
        excess if excess < -tolerance => "The controls lie to the left: raise β.",
        excess if excess > tolerance => "The controls lie to the right: lower β.",
        _ => "They meet.",
    }
}

fn which_controls(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let (beta, _) = fitted_beta(analysis);
    let (plot, _) = picture(analysis, Weighting::Beta(if place.awaits_guess() { 0.0 } else { beta / 2.0 }));
    let slide = Slide::new(
        "Can the controls be made to look like the cases?",
        "Each dot is a control, and the curves show how common each x is. No dot may change its x, only its weight.",
    );
    let guess = Guess {
        question: "Guess: which controls must count for more?",
        options: ["Those with a small x", "Those in the middle", "Those with a large x"],
        answer: if beta > 0.0 { 2 } else { 0 },
        explanation: "Dots with a large x swell, the rest shrink, and the curve leans toward the cases. That is a tilt."
            .into(),
    };
    guess.on(slide.plot(plot), place)
}

fn find_beta(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let (plot, tilting) = picture(analysis, Weighting::Beta(place.value(Dial::Beta)));
    Slide::new(
        "One number, β, sets the tilt",
        "A control at x counts exp(βx) times, and its dot has that area. Move β, or drag the heap, until the two curves meet.",
    )
    .plot(with_grip(plot, analysis, place))
    .reading(format!("The curves share {} of their area. {}", percent(tilting.overlap), advice(&tilting, 0.08)))
    .controls([slider(place, Dial::Beta, "Tilt β", "")])
}

fn the_fit(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let ((beta, [low, high]), (mut plot, _)) = (fitted_beta(analysis), picture(analysis, Weighting::Fitted));
    let mut reading =
        format!("The fit is β = {} (95% CI {} to {}).", fixed(beta, 2), fixed(low, 2), fixed(high, 2));
    if let Some([_, truth, _]) = analysis.settings.data.simulation.and_then(|scenario| scenario.tilt()) {
        reading += &format!(" The data were made with {}.", fixed(truth, 2));
    }
    let own = place.value(Dial::Beta);
    if own != 0.0 {
        let curve = tilting(analysis, Weighting::Beta(own), RANGE).controls.density;
        plot.line(Paint::Text, Stroke::Dashed, &curve).named("Your tilt");
        reading += &format!(" You chose {}.", fixed(own, 2));
    }
    let slide = Slide::new(
        "The model finds β for you",
        "It assumes no shape for either curve, only that one is a tilt of the other. α just keeps the area at 1.",
    );
    let formula = r#"g_"cases"(x) = "exp"(α + βx) g_"controls"(x)"#;
    Slide { formula: Some(formula.into()), ..slide }.plot(plot).reading(reading)
}

fn ratio_plot(analysis: &Analysis) -> Plot {
    let ratios = Ruler::logarithmic("cases ÷ controls", [0.02, 50.0], &[0.1, 1.0, 10.0]);
    let description = "The density ratio against x on a log scale, as counted in bins and as fitted";
    let mut plot = Plot::new(Ruler::linear("x", RANGE, 2.0), ratios, description);
    let counted = counted_ratios(analysis, &grid([-4.0, 4.0], 17));
    let dots = counted.into_iter().map(|at| plot.dot(at, 1.2, 0.9)).collect();
    plot.line(Paint::Text, Stroke::Bold, &RANGE.map(|x| [x, fitted_ratio(analysis, x)]))
        .named("Fitted ratio");
    plot.add(Paint::Third, Shape::Dots(dots)).named("Counted in bins");
    plot
}

fn the_slope(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let (beta, _) = fitted_beta(analysis);
    Slide::new(
        "β is a slope, and exp(β) is an odds ratio",
        "Divide the cases' curve by the controls'. On a log scale that ratio is a line with slope β. Move the cases, and watch it turn.",
    )
    .plot(picture(analysis, Weighting::Beta(0.0)).0)
    .plot(ratio_plot(analysis))
    .reading(format!(
        "β = {}, so each unit of x multiplies the odds of being a case by {}.",
        fixed(beta, 2),
        fixed(beta.exp(), 2)
    ))
    .controls([slider(place, Dial::Mean, "Cases' mean", "")])
}

fn real_weights(analysis: &Analysis, place: &LessonPlace) -> Slide {
    const WEIGHTS: [f64; 2] = [30.0, 190.0];
    const TOLERANCE_KG: f64 = 0.7;
    let tilting = tilting(analysis, Weighting::Beta(place.value(Dial::Beta)), WEIGHTS);
    let plot = tilt_plot(&tilting, Ruler::linear("weight (kg)", WEIGHTS, 20.0), 0.023, MEN);
    let ([cases, controls], (beta, _)) = (tilting.means, fitted_beta(analysis));
    let mut reading = format!(
        "Mean {} kg against the cases' {}. {}",
        fixed(controls, 1),
        fixed(cases, 1),
        advice(&tilting, TOLERANCE_KG)
    );
    if (controls - cases).abs() <= TOLERANCE_KG {
        let odds = fixed((10.0 * beta).exp(), 2);
        reading += &format!(" The fit is β = {}: an odds ratio of {odds} for 10 kg.", fixed(beta, 3));
    }
    Slide::new(
        "Real data: weight and diabetes",
        "These are men in NHANES, a US health survey. Neither curve is a bell, and the tilt does not need one. Find β again.",
    )
    .plot(with_grip(plot, analysis, place))
    .reading(reading)
    .controls([slider(place, Dial::Beta, "Tilt β", "per kg")])
}

fn recap(analysis: &Analysis, _: &LessonPlace) -> Slide {
    Slide::recap([
        "The cases are the controls, reweighted by exp(α + βx).",
        "The distributions may have any shape. Only their ratio is modelled.",
        "exp(β) is the odds ratio of logistic regression, and β = 0 means no difference.",
    ])
    .plot(picture(analysis, Weighting::Fitted).0)
    .plot(ratio_plot(analysis))
}
