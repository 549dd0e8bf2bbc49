//! What a step lets the student do: move a dial, draw again, or guess.

use crate::analysis::Analysis;
use crate::report::slide::{Options, Slide};
use crate::report::{Control, Input, Slider};
use crate::results::lessons::tilting::fitted_beta;
use crate::settings::lessons::{Dial, DialGoal, DialScale, LessonPlace, MOST_DRAWS, Move, NO_GUESS};
use crate::settings::{Edit, Field};

/// Makes one step's slide.
pub type StepView = fn(&Analysis, &LessonPlace) -> Slide;

fn slider_of(place: &LessonPlace, dial: Dial, label: &str) -> Slider {
    let DialScale { range, step, .. } =
        place.scale(dial).expect("a step's view uses only the dials of its plan");
    Slider {
        whole: dial == Dial::Rows,
        ..Slider::new(label, Field::Dial(dial), place.value(dial), range, step)
    }
}

pub fn slider(place: &LessonPlace, dial: Dial, label: &str, unit: &str) -> Control {
    Control::new(label, Input::Slider(Slider { unit: unit.into(), ..slider_of(place, dial, label) }))
}

/// The values at which a drag in the picture can leave a dial: those of its slider.
pub fn stops(place: &LessonPlace, dial: Dial) -> Vec<f64> {
    let slider = slider_of(place, dial, "");
    (0..=slider.positions() as usize).map(|position| slider.value_at(position as f64)).collect()
}

/// Offers to turn a dial to its goal, while it is at its start and the slide lets it be turned.
pub fn with_solution(slide: Slide, analysis: &Analysis, place: &LessonPlace) -> Slide {
    let goal = |(&dial, &value): (&Dial, &f64)| {
        let scale = place.scale(dial).filter(|scale| value == scale.start && !slide.controls.is_empty())?;
        let wanted = match scale.goal? {
            DialGoal::FittedBeta => fitted_beta(analysis).0,
            DialGoal::Top => return Some((dial, scale.range[1])),
        };
        let by_distance = |a: &f64, b: &f64| (a - wanted).abs().total_cmp(&(b - wanted).abs());
        Some((dial, stops(place, dial).into_iter().min_by(by_distance)?))
    };
    let solution = place.dials.iter().find_map(goal).map(|(dial, value)| Edit::Dial(dial, Move::To(value)));
    Slide { solution, ..slide }
}

/// How many samples the learner has drawn so far.
pub fn draws(place: &LessonPlace) -> u64 {
    place.value(Dial::Draws) as u64
}

/// At the limit it starts afresh, so that it never has to be disabled under the student's finger.
pub fn draw_button(place: &LessonPlace, label: &str, samples: f64) -> Control {
    let movement = match place.value(Dial::Draws) {
        drawn if drawn >= MOST_DRAWS => Move::To(samples),
        // The first sample came unasked, and a round hundred is easier to quote.
        1.0 if samples > 1.0 => Move::To(samples),
        _ => Move::By(samples),
    };
    Control::button(label, Edit::Dial(Dial::Draws, movement))
}

/// The buttons that draw one more sample, or a hundred.
pub fn draw_buttons(place: &LessonPlace) -> [Control; 2] {
    [draw_button(place, "Draw again", 1.0), draw_button(place, "Draw 100", 100.0)]
}

/// A question with three options.
pub struct Guess<'a> {
    pub question: &'a str,
    pub options: [&'a str; 3],
    /// Which option the data bear out, from zero.
    pub answer: usize,
    pub explanation: String,
}

impl Guess<'_> {
    /// Asks on the slide, or once the student has guessed, answers.
    pub fn on(self, slide: Slide, place: &LessonPlace) -> Slide {
        let verdict = match place.value(Dial::Guess) {
            NO_GUESS => "",
            guess if guess == (self.answer + 1) as f64 => "Right. ",
            _ => "Not so. ",
        };
        let answer = (!place.awaits_guess()).then_some(self.answer);
        let reading = answer.map_or(self.question.into(), |_| format!("{verdict}{}", self.explanation));
        Slide { reading, options: Some(Options { labels: self.options.map(String::from), answer }), ..slide }
    }
}

/// Which of the `candidates` a measured value is closest to.
pub fn nearest(measured: f64, candidates: [f64; 3]) -> usize {
    let distance = |index: &usize| (candidates[*index] - measured).abs();
    (0..candidates.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0)
}
