//! When the model is wrong.

use super::controls::{Guess, StepView, slider};
use super::pictures::{GROUPS, MEN, SIMULATED, mass_dots, tilt_plot};
use crate::analysis::Analysis;
use crate::analysis::jobs::{JobStatus, Need};
use crate::numeric::summary::extent;
use crate::report::Control;
use crate::report::scene::{Paint, Plot, Ruler, Shape, Side, Stroke};
use crate::report::slide::Slide;
use crate::results::goodness::{band, model_test};
use crate::results::lessons::CASES;
use crate::results::lessons::quadrant::{Quadrant, largest_gap, quadrants};
use crate::results::lessons::tilting::{Weighting, tilting};
use crate::settings::Edit;
use crate::settings::lessons::{Dial, Lesson, LessonPlace, Move};
use crate::text::{count, fixed, p_statement, percent};

/// The lesson's slides, in the order of its plans.
pub const STEPS: [StepView; 7] = [no_beta, counting, off_the_diagonal, the_test, squares, real_ages, recap];
const TEST_STEP: usize = 3;

const RANGE: [f64; 2] = [-3.3, 3.3];

/// The one job that any lesson runs.
pub fn wanted_test(analysis: &Analysis, place: &LessonPlace) -> Option<JobStatus> {
    let is_shown = (place.lesson, place.step) == (Lesson::Wrong, TEST_STEP);
    is_shown.then(|| model_test(analysis).wanted(Need::Automatic)).flatten()
}

/// The picture, and the area that the two densities share.
fn densities(analysis: &Analysis, weighting: Weighting) -> (Plot, f64) {
    let tilting = tilting(analysis, weighting, RANGE);
    (tilt_plot(&tilting, Ruler::linear("x", RANGE, 1.0), 0.9, SIMULATED), tilting.overlap)
}

fn no_beta(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let (plot, overlap) =
        densities(analysis, if place.awaits_guess() { Weighting::Beta(0.0) } else { Weighting::Fitted });
    let slide = Slide::new(
        "These cases are bunched together",
        "Their x is a little larger than the controls', and far less spread out. The tilt is still exp(α + βx).",
    );
    let guess = Guess {
        question: "Guess: which β makes the curves meet?",
        options: ["A small one", "A large one", "None"],
        answer: 2,
        explanation: format!(
            "At the fitted β they share only {} of their area. This tilt can lean a bell, but not narrow it.",
            percent(overlap)
        ),
    };
    guess.on(slide.plot(plot), place)
}

fn agreement_plot(analysis: &Analysis, quadrants: &[Quadrant]) -> Plot {
    let [x, y] = ["G̃, counted", "Ĝ, by the model"].map(|title| Ruler::linear(title, [0.0, 1.0], 0.5));
    let mut plot =
        Plot::new(x, y, "The model's probability against the counted one, with a point for each case");
    let edges = band(analysis, CASES);
    let lower = edges.iter().map(|&[level, low, _]| [level, low]);
    let upper = edges.iter().rev().map(|&[level, _, high]| [level, high]);
    plot.area(Paint::Muted, &Vec::from_iter(lower.chain(upper))).named("95% band");
    plot.line(Paint::Muted, Stroke::Thin, &[[0.0; 2], [1.0; 2]]);
    let dots = quadrants.iter().map(|at| plot.dot([at.counted, at.modelled], 0.7, 0.6)).collect();
    plot.add(Paint::Cases, Shape::Dots(dots)).named("A point for each case");
    plot
}

/// The rows with one case's quadrant lit, and that case's point. Either plot can be used to pick another.
fn with_quadrant(slide: Slide, analysis: &Analysis, place: &LessonPlace) -> Slide {
    let (study, all) = (analysis.study(), quadrants(analysis));
    let chosen = all[(place.value(Dial::Case) as usize).clamp(1, all.len()) - 1];
    let position = |quadrant: &Quadrant| [0, 1].map(|variable| study.column(variable)[quadrant.row]);
    let stops =
        |at: &dyn Fn(&Quadrant) -> [f64; 2]| Vec::from_iter(all.iter().map(at).zip((1..).map(f64::from)));

    let [x_axis, y_axis] = ["x", "y"].map(|title| Ruler::linear(title, RANGE, 2.0));
    let mut rows =
        Plot::new(x_axis, y_axis, "All the subjects, with those below and to the left of one case lit");
    let ([x, y], edge) = (position(&chosen), RANGE[0]);
    rows.area(Paint::Muted, &[[edge, edge], [edge, y], [x, y], [x, edge]]).named("Quadrant");
    let opacity = |row| if chosen.holds(analysis, row) { 0.85 } else { 0.18 };
    for (group, paint) in GROUPS {
        rows.add(paint, mass_dots(&rows, analysis, group, &opacity)).named(SIMULATED[group]);
    }
    rows.line(Paint::Text, Stroke::Thin, &[[edge, y], [x, y], [x, edge]]).marker(Paint::Text, [x, y]);
    rows.grip(Dial::Case, &stops(&position));

    let (mut agreement, Quadrant { counted, modelled, .. }) = (agreement_plot(analysis, &all), chosen);
    agreement.line(Paint::Text, Stroke::Thin, &[[0.0, modelled], [counted, modelled], [counted, 0.0]]);
    agreement.marker(Paint::Text, [counted, modelled]);
    agreement.grip(Dial::Case, &stops(&|quadrant| [quadrant.counted, quadrant.modelled]));

    let reading = format!(
        "The quadrant holds {} of the {} cases, so G̃ = {}. The masses of all its subjects add to Ĝ = {}.",
        study.rows(CASES).filter(|&row| chosen.holds(analysis, row)).count(),
        study.size(CASES),
        fixed(counted, 2),
        fixed(modelled, 2)
    );
    slide.plot(rows).plot(agreement).reading(reading).controls([slider(place, Dial::Case, "Case", "")])
}

fn counting(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let slide = Slide::new(
        "To check the model, count twice",
        "First, data where it holds. Pick a case in either plot. Below and to its left, count the cases (G̃) and add up the masses (Ĝ): they agree.",
    );
    with_quadrant(slide, analysis, place)
}

fn off_the_diagonal(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let slide = Slide::new(
        "A wrong model leaves the diagonal",
        "Now the bunched cases again. The model puts mass far to the left and right, where there are no cases, so the two counts part.",
    );
    with_quadrant(slide, analysis, place)
}

fn the_test(analysis: &Analysis, _: &LessonPlace) -> Slide {
    let (test, observed) = (model_test(analysis), analysis.model().distributions().statistic());
    let bars = test.output().filter(|_| !test.stale).map_or(&[][..], |found| &found.histogram);
    let top = 1.15 * extent(bars.iter().map(|bar| bar[2]).chain([1.0]))[1];
    let gaps = Ruler::linear("largest distance between Ĝ and G̃, scaled", [0.0, 1.15 * observed], 0.5);
    let description =
        "The distances in samples drawn from the model, and the observed distance far beyond them";
    let mut plot = Plot::new(gaps, Ruler::bare("samples", [0.0, top]), description);
    let corners =
        |&[left, right, height]: &[f64; 3]| [[left, 0.0], [left, height], [right, height], [right, 0.0]];
    let outline: Vec<[f64; 2]> = bars.iter().flat_map(corners).collect();
    plot.area(Paint::Controls, &outline).named("If the model were true");
    plot.line(Paint::Controls, Stroke::Thin, &outline).upright(Paint::Cases, Stroke::Bold, observed);
    plot.label(Paint::Cases, [observed, 0.9 * top], Side::Left, "Our data");
    let samples = count(analysis.settings.draws);
    let reading = match test.final_output().and_then(|found| Some((found.p_value?, found.rejects()))) {
        Some((p, true)) => format!("In {samples} samples, {}. The test rejects the model.", p_statement(p)),
        Some((p, false)) => format!("In {samples} samples, {}. That could be chance.", p_statement(p)),
        None => format!("The test needs all {samples} samples."),
    };
    Slide::new(
        "Could that be chance?",
        "Draw new samples from the fitted model, in which it is true, and refit each. That shows how large a distance chance alone makes.",
    )
    .plot(plot)
    .reading(reading)
}

fn with_squares(
    slide: Slide,
    analysis: &Analysis,
    place: &LessonPlace,
    (plot, overlap): (Plot, f64),
) -> Slide {
    let all = quadrants(analysis);
    let switch = |on: bool| Edit::Dial(Dial::Squares, Move::To(f64::from(on)));
    slide
        .plot(plot)
        .plot(agreement_plot(analysis, &all))
        .reading(format!(
            "The curves share {} of their area, and Ĝ is at most {} from G̃.",
            percent(overlap),
            fixed(largest_gap(&all), 2)
        ))
        .controls([Control::toggle("Add squares to the tilt", place.value(Dial::Squares) > 0.0, switch)])
}

fn squares(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let slide = Slide::new(
        "A richer tilt mends it",
        "With a square in the tilt, exp(α + βx + γx²) can swell the middle and shrink both ends. Switch it on.",
    );
    with_squares(slide, analysis, place, densities(analysis, Weighting::Fitted))
}

fn real_ages(analysis: &Analysis, place: &LessonPlace) -> Slide {
    const AGES: [f64; 2] = [10.0, 90.0];
    let tilting = tilting(analysis, Weighting::Fitted, AGES);
    let plot = tilt_plot(&tilting, Ruler::linear("age (years)", AGES, 20.0), 0.046, MEN);
    let slide = Slide::new(
        "Real data: age and diabetes",
        "In a health survey, the odds of diabetes climb with age and then level off. A straight tilt misses that. Try a square.",
    );
    with_squares(slide, analysis, place, (plot, tilting.overlap))
}

fn recap(analysis: &Analysis, _: &LessonPlace) -> Slide {
    Slide::recap([
        "The tilt is an assumption, and the data can contradict it.",
        "Ĝ against G̃ shows a misfit, and the bootstrap says whether it is chance.",
        "Squares or splines in the tilt often mend it.",
    ])
    .plot(densities(analysis, Weighting::Fitted).0)
    .plot(agreement_plot(analysis, &quadrants(analysis)))
}
