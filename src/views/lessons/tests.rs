//! What each step says must be true of its own sample. Expected values are the simulations' true ones, or
//! else come from the diabetes files by Python: `statistics`, and Newton's method for the logistic slope.

use super::stage::step_views;
use crate::engine::Engine;
use crate::engine::threads;
use crate::report::scene::{Paint, Shape};
use crate::report::slide::Slide;
use crate::session::link::decode;
use crate::settings::lessons::{Dial, Lesson, Move};
use crate::settings::{Settings, parse_number};

/// At an address without its `lesson/`, once any job has run.
fn slide(address: &str) -> Slide {
    let (mut engine, settings) = (Engine::default(), decode(&format!("lesson/{address}")).unwrap());
    let report = |engine: &mut Engine| crate::views::report(engine, &settings, &mut |_, _| {});
    let first = report(&mut engine);
    let Some(job) = first.jobs.first() else { return first.slide.unwrap() };
    threads::finish(&mut engine, &settings, &[job.kind]).unwrap();
    report(&mut engine).slide.unwrap()
}

fn numbers_in<const N: usize>(text: &str) -> [f64; N] {
    let words = text.split(' ').map(|word| word.trim_matches(|letter| "(),.:%".contains(letter)));
    Vec::from_iter(words.filter_map(parse_number)).try_into().expect(text)
}

/// The numbers that the student reads under the picture.
fn read<const N: usize>(address: &str) -> [f64; N] {
    numbers_in(&slide(address).reading)
}

#[track_caller]
fn assert_near(found: f64, wanted: f64, tolerance: f64) {
    assert!((found - wanted).abs() <= tolerance, "{found} is not within {tolerance} of {wanted}");
}

/// Only the `right` option, from one, is called right.
#[track_caller]
fn assert_answer(step: &str, right: usize) {
    assert!(slide(step).options.unwrap().answer.is_none(), "the answer shows before the guess");
    for guess in 1..=3 {
        assert_eq!(slide(&format!("{step}/guess={guess}")).reading.starts_with("Right."), guess == right);
    }
}

/// The share of the controls' ink that lies in the right half of the first plot.
fn ink_on_the_right(address: &str) -> f32 {
    let (mut right, mut all) = (0.0, 0.0);
    for painted in &slide(address).plots[0].shapes {
        if let (Paint::Controls, Shape::Dots(dots)) = (painted.paint, &painted.shape) {
            all += dots.iter().map(|dot| dot.radius.powi(2)).sum::<f32>();
            right += dots.iter().filter(|dot| dot.at[0] > 0.5).map(|dot| dot.radius.powi(2)).sum::<f32>();
        }
    }
    right / all
}

/// The counts are Breslow and Day's (1980). Their cross-products give the odds ratios, and R the rest.
#[test]
fn more_controls_move_the_risks_and_strata_move_the_odds_ratio() {
    assert_eq!(read("table/1"), [96.0, 104.0, 109.0, 666.0, 5.64]);
    assert_answer("table/2", 1);
    assert_eq!(read::<3>("table/2/guess=1"), read("table/3/controls=4"));
    for times in [1.0, 2.0, 5.0] {
        let shares = [96.0 / (96.0 + 109.0 * times), 104.0 / (104.0 + 666.0 * times)];
        let [heavy, rest, odds] = read(&format!("table/3/controls={times}"));
        assert_near(heavy, 100.0 * shares[0], 0.5);
        assert_near(rest, 100.0 * shares[1], 0.5);
        assert_eq!(odds, 5.64);
    }
    assert_eq!(read("table/4"), [5.64]);
    assert_eq!(read("table/4/strata=1"), [5.64, 5.16]);
}

#[test]
fn finer_doses_turn_into_the_tilt() {
    assert_eq!(read("table/5"), [5.64]);
    assert_eq!(read("table/5/bands=3"), [3.57, 11.7]);
    assert_eq!(read("table/5/bands=4"), [3.57, 7.80, 27.2]);
    // The smaller of the two shares, summed over the doses, is 29/200 + (280 + 87 + 22)/775.
    assert_eq!(read("table/6"), [65.0, 40.0, 1.0]);
    // R's slope is 0.02617. Counted exp(0.026 x) times, the controls' shares are 16.3, 33.4, 29.3 and 21.0%.
    assert_eq!(read("table/6/beta=0.026"), [94.0, 40.0, 2.83]);
    // The logistic slope is 0.013436 for each kg.
    let [counted, _, fitted] = read("table/7/bands=16");
    assert!(fitted == 1.14 && (counted - fitted).abs() < 0.035, "{counted}");
}

#[test]
fn a_tilt_brings_the_controls_to_the_cases() {
    assert_answer("tilt/1", 3);
    // The plot's middle is x = 0.25, beyond which lie 40% of N(0, 1) and 60% of N(0.5, 1).
    assert_near(ink_on_the_right("tilt/1").into(), 0.40, 0.04);
    assert_near(ink_on_the_right("tilt/1/guess=3").into(), 0.60, 0.04);

    // Two smoothed normals one unit apart share 2Φ(−0.5 / √(1 + 0.35²)) of their area.
    assert_near(read::<1>("tilt/2")[0], 64.0, 4.0);
    assert!(read::<1>("tilt/2/beta=1")[0] >= 95.0);
    for (beta, advice) in [(0.5, "raise β."), (1.0, "They meet."), (1.5, "lower β.")] {
        assert!(slide(&format!("tilt/2/beta={beta}")).reading.ends_with(advice), "{beta}");
    }

    let [beta, _, low, high, truth, own] = read("tilt/3/beta=0.8");
    assert!(low < beta && beta < high && low < 1.0 && 1.0 < high && [truth, own] == [1.0, 0.8]);

    for mean in [-1.0, 0.0, 1.5] {
        let [beta, odds] = read(&format!("tilt/4/mean={mean}"));
        assert_near(beta, mean, 0.2);
        assert_near(odds.ln(), beta, 0.03);
    }

    assert_eq!(read("tilt/5"), [88.0, 95.4]);
    // The logistic slope is 0.013436.
    assert_eq!(read::<5>("tilt/5/beta=0.013")[2..], [0.013, 1.14, 10.0]);
}

#[test]
fn the_controls_steady_the_cases_curve_by_less_than_their_number() {
    let [_, shaky] = read("borrowing/1/draws=100");
    assert!(read::<1>("borrowing/2")[0] > 80.0);
    // A third of the controls lie in the plot's right half.
    let inks = ["borrowing/2/mean=-2", "borrowing/2/mean=2"].map(ink_on_the_right);
    assert!(inks[0] < 1.0 / 6.0 && inks[1] > 0.6, "{inks:?}");
    assert_answer("borrowing/3", 2);

    let [samples, alone, pooled, saved] = read("borrowing/4/draws=100");
    assert_eq!([samples, alone], [100.0, shaky]);
    assert!((5.0..7.5).contains(&(alone / pooled)), "{alone} and {pooled}");
    assert_near(saved, 100.0 * (1.0 - pooled / alone), 2.0);
    assert_eq!(read("borrowing/6"), [samples, alone, pooled, saved]);

    let [_, alone, pooled, really_saved] = read("borrowing/5/draws=100");
    assert!(pooled < alone && really_saved < saved);
}

#[test]
fn held_out_error_finds_the_bandwidth_that_in_sample_error_misses() {
    for at in [-1.5, 0.0, 1.5] {
        assert_near(read::<2>(&format!("smoothing/1/at={at}"))[0], 2.0 * f64::sin(at), 0.3);
    }
    assert!(read::<1>("smoothing/2")[0] < 10.0 && read::<1>("smoothing/2/bandwidth=3")[0] > 200.0);

    assert_answer("smoothing/3", 2);
    assert!(numbers_in::<3>(&slide("smoothing/3").text).is_sorted());

    for (step, widths) in [("smoothing/4", [0.02, 0.1, 0.25, 3.0]), ("smoothing/5", [0.1, 1.0, 2.0, 30.0])] {
        let readings = widths.map(|width| read::<3>(&format!("{step}/bandwidth={width}")));
        assert!(readings.is_sorted_by_key(|[in_sample, ..]| *in_sample), "{step}");
        let [narrow, first, second, wide] = readings.map(|[_, held_out, _]| held_out);
        assert!(first.max(second) < narrow.min(wide), "{step}");
        assert_near(first / second, 1.0, 0.08);
    }
    // No curve can do much better than the noise's variance.
    assert_near(read::<3>("smoothing/4/bandwidth=0.25")[1], 0.5, 0.1);
}

#[test]
fn a_wrong_tilt_is_seen_rejected_and_mended() {
    assert_answer("wrong/1", 3);
    assert!(read::<1>("wrong/1/guess=3")[0] < 70.0);

    for case in (10..=150).step_by(10) {
        let [held, cases, counted, modelled] = read(&format!("wrong/2/case={case}"));
        assert_near(counted, held / cases, 0.005);
        assert_near(modelled, counted, 0.06);
    }
    let [.., counted, modelled] = read::<4>("wrong/3");
    assert!((counted - modelled).abs() > 1.96 * (counted * (1.0 - counted) / 150.0).sqrt());

    let test = slide("wrong/4").reading;
    assert!(numbers_in::<2>(&test)[1] < 0.01 && test.contains("rejects"), "{test}");

    for step in ["wrong/5", "wrong/6"] {
        let ([before, far], [after, near]) = (read(step), read(&format!("{step}/squares=1")));
        assert!(before < 92.0 && after >= 95.0 && near < far, "{step}");
    }
}

#[test]
fn balancing_removes_a_confounded_gap_and_keeps_a_true_one() {
    // Smoking adds 2, and is 50 points commoner among the cases. Their larger x adds 0.25.
    const CONFOUNDED: f64 = 1.25;
    // y has a variance of 2 in each group, of 300 and of 400 rows.
    let error = f64::sqrt(2.0 / 300.0 + 2.0 / 400.0);
    for sample in 1..=10 {
        assert_near(read::<2>(&format!("confounding/1/draws={sample}"))[1], CONFOUNDED, 3.0 * error);
    }
    assert_answer("confounding/2", 3);
    let [plain, _, halfway] = read("confounding/3/balance=50");
    let [.., balanced] = read::<3>("confounding/3/balance=100");
    assert!(balanced.abs() < 0.15 && balanced < halfway && halfway < plain);

    for gap in [-2.0, 1.0] {
        let [_, balanced, plain] = read(&format!("confounding/4/gap={gap}"));
        assert_near(balanced, gap, 0.15);
        assert_near(plain, gap + CONFOUNDED, 0.15);
    }

    // The means are 172.50 and 173.89 cm.
    let [plain, _, balanced] = read("confounding/5/balance=100");
    assert_near(plain, -1.39, 0.015);
    assert!(balanced.abs() < 0.3);
}

#[test]
fn the_published_curve_stays_flat() {
    // The true slope is 1/3, and with ρ² = 1/6 the published one tends to that over 2 − ρ².
    const SLOPES: [f64; 3] = [2.0 / 11.0, 1.0 / 3.0, 1.0 / 3.0];
    assert_answer("flat/1", 2);
    let [_, over_samples @ ..] = read::<4>("flat/3/draws=100");
    for slopes in [read("flat/1/guess=2"), read("flat/2/rows=3000"), over_samples] {
        slopes.into_iter().zip(SLOPES).for_each(|(found, wanted)| assert_near(found, wanted, 0.04));
    }

    let [integral, published] = read("flat/4");
    assert_near(integral, -2.5 / 3.0, 0.15);
    assert_near(published / integral, 6.0 / 11.0, 0.1);

    let [published, integral, least_squares] = read("flat/5");
    assert!(published < 0.7 * integral && least_squares == 1.78);
}

#[test]
fn every_lesson_has_a_guess_and_ends_with_real_data_and_a_recap() {
    for lesson in Lesson::ALL {
        let count = lesson.step_count();
        assert_eq!(step_views(lesson).len(), count);
        assert!((0..count).any(|step| lesson.step(step).awaits_guess()));
        assert!(lesson.step(count - 2).settings().data.simulation.is_none());
        let last = super::lesson_report(&mut Engine::default(), &lesson.step(count - 1));
        assert!(!last.slide.unwrap().recap.is_empty());
    }
}

#[test]
fn every_step_is_drawn_at_both_ends_of_its_dials_and_opens_in_the_full_page() {
    let mut engine = Engine::default();
    for start in
        Lesson::ALL.into_iter().flat_map(|lesson| (0..lesson.step_count()).map(move |step| lesson.step(step)))
    {
        let dials = start.dials.keys().filter(|&&dial| dial != Dial::Draws);
        let ends = dials.flat_map(|&dial| [f64::MIN, f64::MAX].map(|end| start.moved(dial, Move::To(end))));
        for place in ends.flatten().chain([start.clone()]) {
            let slide = super::lesson_report(&mut engine, &place).slide.unwrap();
            // JSON writes a number that is not finite as null.
            let shapes = Vec::from_iter(slide.plots.iter().flat_map(|plot| &plot.shapes));
            assert!(
                !shapes.is_empty() && !serde_json::to_string(&shapes).unwrap().contains("null"),
                "{place:?}"
            );
        }
        let settings = Settings { lesson: None, ..start.settings() };
        let full = crate::views::report(&mut engine, &settings, &mut |_, _| {});
        assert!(full.fitted && full.tab == settings.view.tab && !full.cards.is_empty(), "{start:?}");
    }
}

#[test]
fn a_clicker_does_what_a_step_asks_unless_the_student_has_tried() {
    let solved = |address: &str| {
        let settings = decode(&format!("lesson/{address}")).unwrap().edited(slide(address).solution.unwrap());
        crate::views::report(&mut Engine::default(), &settings.unwrap(), &mut |_, _| {}).slide.unwrap()
    };
    for address in ["tilt/2", "tilt/5"] {
        assert!(solved(address).reading.contains("They meet."), "{address}");
    }
    for address in
        ["table/3", "table/4", "table/6", "tilt/2", "wrong/5", "wrong/6", "confounding/3", "confounding/5"]
    {
        assert!(solved(address).solution.is_none(), "{address}");
    }
    for address in ["tilt/2/beta=-0.5", "tilt/3", "confounding/6/balance=0"] {
        assert!(slide(address).solution.is_none(), "{address}");
    }
}
