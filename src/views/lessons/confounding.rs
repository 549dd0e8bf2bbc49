//! Confounding.

use super::controls::{Guess, StepView, draw_button, nearest, slider};
use super::pictures::{GROUPS, MEN, SIMULATED, radius};
use crate::analysis::Analysis;
use crate::numeric::summary::order;
use crate::report::scene::{Paint, Plot, Ruler, Shape, Side, Stroke};
use crate::report::slide::Slide;
use crate::results::lessons::balance::{Balancing, balancing};
use crate::results::lessons::heap::scatter;
use crate::results::lessons::{CASES, CONTROLS};
use crate::settings::lessons::{Dial, LessonPlace};
use crate::text::{fixed, percent};

/// The lesson's slides, in the order of its plans.
pub const STEPS: [StepView; 6] = [a_gap, what_is_left, balance, a_real_gap, real_heights, recap];

/// The heights between which the cases, and the controls, are scattered.
const STRIPS: [[f64; 2]; 2] = [[0.57, 0.89], [0.11, 0.43]];

/// A study's confounder, and how its rows are told apart by it.
struct Confounder {
    confounder: usize,
    /// Rows from this value up are filled, and the rest hollow.
    threshold: f64,
    /// The names of the filled and of the hollow.
    kinds: [&'static str; 2],
    groups: [&'static str; 2],
    /// Says what a group's mean of the confounder is.
    describe: fn(f64) -> String,
    axis: fn() -> Ruler,
}

const SMOKING: Confounder = Confounder {
    confounder: 2,
    threshold: 0.5,
    kinds: ["Smoker", "Non-smoker"],
    groups: SIMULATED,
    describe: |share| format!("{} smoke", percent(share)),
    axis: || Ruler::linear("blood marker y", [-3.6, 6.5], 2.0),
};

const AGE: Confounder = Confounder {
    confounder: 0,
    threshold: 55.0,
    kinds: ["55 or older", "Younger"],
    groups: MEN,
    describe: |age| format!("mean age {}", fixed(age, 0)),
    axis: || Ruler::linear("height (cm)", [155.0, 192.0], 10.0),
};

impl Confounder {
    /// The picture with the groups balanced by this share, and its gap.
    fn picture(&self, analysis: &Analysis, share: f64, shows_confounder: bool) -> (Plot, f64) {
        let (study, balancing) = (analysis.study(), balancing(analysis, self.confounder, share));
        let description = "Each group's subjects along the marker, sized by their weights, with the difference between the means";
        let mut plot = Plot::new((self.axis)(), Ruler::bare("", [0.0, 1.0]), description);
        for (group, paint) in GROUPS {
            let (values, own) = (study.response_at(study.rows(group)), &balancing.0[group]);
            let confounders = &study.numbers(self.confounder)[study.rows(group)];
            let ([low, high], mut filled, mut hollow) = (STRIPS[group], Vec::new(), Vec::new());
            for (rank, row) in order(values).into_iter().map(|row| row as usize).enumerate() {
                let size = 0.85 * radius(own.weights[row] / values.len() as f64);
                let dot = plot.dot([values[row], low + (high - low) * scatter(rank)], size, 0.8);
                let is_hollow = shows_confounder && confounders[row] < self.threshold;
                if is_hollow { &mut hollow } else { &mut filled }.push(dot);
            }
            plot.add(paint, Shape::Dots(filled)).add(paint, Shape::Rings(hollow));
            let mut name = self.groups[group].to_owned();
            if shows_confounder {
                name += &format!(": {}", (self.describe)(own.mean_confounder));
            }
            plot.label(
                paint,
                [plot.x.range()[0], if group == CASES { 0.96 } else { 0.05 }],
                Side::Right,
                &name,
            );
        }
        if shows_confounder {
            plot.add(Paint::Muted, Shape::Dots(Vec::new())).named(self.kinds[0]);
            plot.add(Paint::Muted, Shape::Rings(Vec::new())).named(self.kinds[1]);
        }
        add_gap(&mut plot, &balancing);
        (plot, balancing.gap())
    }
}

fn add_gap(plot: &mut Plot, balancing: &Balancing) {
    let [cases, controls] = balancing.0.each_ref().map(|group| group.mean_response);
    let (bottom, top) = (STRIPS[CONTROLS][0], STRIPS[CASES][1]);
    let step = [[controls, bottom], [controls, 0.5], [cases, 0.5], [cases, top]];
    plot.line(Paint::Text, Stroke::Bold, &step).named("The two means");
    plot.label(
        Paint::Text,
        [cases.max(controls), 0.5],
        Side::Right,
        &format!("difference {}", fixed(balancing.gap(), 2)),
    );
}

fn plain_gap(analysis: &Analysis, story: &Confounder) -> f64 {
    balancing(analysis, story.confounder, 0.0).gap()
}

fn a_gap(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let (plot, gap) = SMOKING.picture(analysis, 0.0, false);
    Slide::new(
        "The cases have more of a blood marker",
        "Each dot is a simulated person. Is the difference between the two means a fluke? Draw a few more samples.",
    )
    .plot(plot)
    .reading(format!("In sample {}, the cases' mean is {} higher.", place.value(Dial::Draws), fixed(gap, 2)))
    .controls([draw_button(place, "Draw again", 1.0)])
}

fn what_is_left(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let (plot, gap) = SMOKING.picture(analysis, f64::from(!place.awaits_guess()), true);
    let plain = plain_gap(analysis, &SMOKING);
    let slide = Slide::new(
        "But more of the cases smoke",
        "Smokers have more of the marker in both groups. So the difference compares smokers with non-smokers, as well as cases with controls.",
    );
    let guess = Guess {
        question: "Guess: if the groups were otherwise alike, how much of the difference would be left?",
        options: ["Nearly all", "About half", "Almost none"],
        answer: nearest(gap / plain, [1.0, 0.5, 0.0]),
        explanation: format!(
            "It falls from {} to {}. In this simulation, being a case does nothing to the marker.",
            fixed(plain, 2),
            fixed(gap, 2)
        ),
    };
    guess.on(slide.plot(plot), place)
}

fn with_balance(
    slide: Slide,
    analysis: &Analysis,
    place: &LessonPlace,
    story: &Confounder,
    unit: &str,
) -> Slide {
    let share = place.value(Dial::Balance) / 100.0;
    let (plot, gap) = story.picture(analysis, share, true);
    let mut reading = format!("The crude difference is {}{unit}.", fixed(plain_gap(analysis, story), 2));
    if share > 0.0 {
        reading += &format!(" Balanced {} of the way, it is {}{unit}.", percent(share), fixed(gap, 2));
    }
    slide.plot(plot).reading(reading).controls([slider(place, Dial::Balance, "Balance", "%")])
}

fn balance(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let slide = Slide::new(
        "Balancing is another tilt",
        "Give more weight to those who resemble the other group, in smoking and in the covariate x. Slide until the groups are alike.",
    );
    with_balance(slide, analysis, place, &SMOKING, "")
}

fn a_real_gap(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let (plot, gap) = SMOKING.picture(analysis, 1.0, true);
    Slide::new(
        "A true difference survives balancing",
        "The groups stay balanced, and now being a case does change the marker. Set by how much, and see which estimate finds it.",
    )
    .plot(plot)
    .reading(format!(
        "The truth is {}. The adjusted difference is {}, and the crude one {}.",
        fixed(place.value(Dial::Gap), 2),
        fixed(gap, 2),
        fixed(plain_gap(analysis, &SMOKING), 2)
    ))
    .controls([slider(place, Dial::Gap, "True difference", "")])
}

fn real_heights(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let slide = Slide::new(
        "Real data: are men with diabetes shorter?",
        "In this health survey they are. But they are also older, and older men are shorter. Balance the groups' ages.",
    );
    with_balance(slide, analysis, place, &AGE, " cm")
}

fn recap(analysis: &Analysis, place: &LessonPlace) -> Slide {
    let slide = Slide::recap([
        "A crude difference can be confounded.",
        "Balancing reweights the groups to be alike.",
        "It cannot remove a confounder that was not measured.",
    ]);
    with_balance(slide, analysis, place, &SMOKING, "")
}
