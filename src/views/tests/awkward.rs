//! Data that breaks statistics programs gets the right answer, or a message that names the cause.

use rand::RngExt;
use rand_distr::StandardNormal;

use super::*;
use crate::model::terms::basis::Basis;
use crate::model::tests::{assert_near, from_r};
use crate::numeric::probability::random;
use crate::report::Topic;
use crate::settings::examples::EXAMPLES;
use crate::settings::{Edit, Field, Message, PredictAt};

/// Two overlapping groups of 60 rows of dose and mass, after `change` has seen each row with its group and number.
fn groups(change: impl Fn(usize, usize, &mut Vec<f64>)) -> Vec<Rows> {
    let mut random = random(1, &[]);
    let mut row = |group: usize, number| {
        // Multiples of 1/64 survive a large offset exactly.
        let mut value =
            |_| (64.0 * random.sample::<f64, _>(StandardNormal)).round() / 64.0 + 0.5 * group as f64;
        let mut row = (0..2).map(&mut value).collect();
        change(group, number, &mut row);
        row
    };
    (0..2).map(|group| (0..60).map(|number| row(group, number)).collect()).collect()
}

fn ordinary() -> Vec<Rows> {
    groups(|_, _, _| {})
}

fn single(groups: &[&[f64]]) -> Vec<Rows> {
    groups.iter().map(|values| values.iter().map(|&value| vec![value]).collect()).collect()
}

#[track_caller]
fn assert_mentions(text: &str, words: &[&str]) {
    assert!(words.iter().all(|word| text.contains(word)), "{text:?} lacks one of {words:?}");
}

#[track_caller]
fn refusal((mut engine, settings): (Engine, Settings), words: &[&str]) -> Message {
    let problem = sound_report(&mut engine, &settings, Tab::Overview).problem.expect("a refusal");
    assert_mentions(&problem.text, words);
    problem
}

/// The refusal's first offer must lead to a fit.
#[track_caller]
fn assert_way_on(study: impl Fn() -> (Engine, Settings), words: &[&str]) {
    let ((mut engine, settings), problem) = (study(), refusal(study(), words));
    let mended = settings.edited(problem.actions[0].edit.clone()).unwrap();
    assert_eq!(sound_report(&mut engine, &mended, Tab::Overview).problem, None);
}

/// The JSON document, once every view has been checked.
#[track_caller]
fn answer(groups: &[Rows]) -> Value {
    let (mut engine, settings) = open(groups);
    assert_eq!(sound_reports(&mut engine, &settings)[0].problem, None);
    document(&mut engine, &settings)
}

fn numbers(value: &Value) -> Vec<f64> {
    serde_json::from_value(value.clone()).unwrap_or_else(|_| vec![value.as_f64().unwrap()])
}

fn with(edit: Edit, (engine, settings): (Engine, Settings)) -> (Engine, Settings) {
    (engine, settings.edited(edit).unwrap())
}

#[test]
fn separated_groups_are_named_with_what_divides_them() {
    let apart = groups(|group, _, row| row[1] += 20.0 * group as f64);
    assert_way_on(|| open(&apart), &["“mass” divides Cases from Controls completely"]);
    let tied = groups(|group, _, row| row[0] = if group == 0 { row[0].min(0.0) } else { row[0].max(0.0) });
    assert_way_on(|| open(&tied), &["“dose” divides Cases from Controls except for ties"]);
    let oblique = groups(|group, _, row| row[1] = 9.0 * row[0] + 0.1 * row[1] + group as f64);
    assert_way_on(|| open(&oblique), &["“dose” and “mass” together divide"]);
    let one_of_three = single(&[&[1.0, 3.0, 5.0], &[11.0, 12.0, 13.0], &[2.0, 4.0, 6.0]]);
    assert_way_on(|| open(&one_of_three), &["north from south", "south from Controls"]);
    let tied_of_three = single(&[&[1.0, 3.0, 5.0], &[6.0, 6.0, 13.0], &[2.0, 4.0, 6.0]]);
    assert_way_on(|| open(&tied_of_three), &["south from Controls", "ties"]);
}

#[test]
fn the_penguins_are_separated_on_all_four_measurements() {
    let all = ["bill_length_mm", "bill_depth_mm", "flipper_length_mm", "body_mass_g"].map(String::from);
    let mut penguins = (Engine::default(), EXAMPLES[3].settings());
    penguins.1.data.variables = all.into();
    assert!(!refusal(penguins, &["separated", "Gentoo", "bill_"]).actions.is_empty());
}

#[test]
fn a_strong_but_finite_effect_is_fitted() {
    // With two values, β is the log odds ratio.
    let [low, high] = [0.0, 1.0].map(|common: f64| [vec![common; 999], vec![1.0 - common]].concat());
    assert_near(&numbers(&answer(&single(&[&high, &low]))["tilts"][0]["beta"]), &[2.0 * 999_f64.ln()], 1e-8);
    // One pair overlaps by a millionth. The score for β is zero where 1e-6 / 2 = 2·exp(−β), to first order.
    let barely = answer(&single(&[&[-5e-7, 1.0, 2.0, 3.0], &[5e-7, -1.0, -2.0, -3.0]]));
    assert_near(&numbers(&barely["tilts"][0]["beta"]), &[4e6_f64.ln()], 1e-5);
}

#[test]
fn constant_and_collinear_columns_are_named() {
    assert_way_on(|| open(&groups(|_, _, row| row[0] = 7.0)), &["“dose” is constant"]);
    assert_way_on(|| open(&groups(|group, _, row| row[0] = group as f64)), &["“dose” divides"]);
    let in_one = answer(&groups(|group, _, row| row[0] *= group as f64));
    assert_mentions(&in_one["warnings"].to_string(), &["“dose” is constant in Cases"]);
    assert_way_on(
        || open(&groups(|_, _, row| row.push(row[0] / 2.54))),
        &["“pulse” is collinear with “dose”"],
    );
    let rounded = answer(&groups(|_, _, row| row.push((100.0 * row[0] / 2.54 * 10.0).round() / 10.0)));
    assert_mentions(&rounded["warnings"].to_string(), &["“pulse” is nearly collinear with “dose”"]);
    let binary = groups(|_, _, row| row[0] = f64::from(row[0] > 0.0));
    assert_way_on(
        || with(Edit::Basis(Basis::Quadratic), open(&binary)),
        &["“dose²” is collinear with “dose”"],
    );
}

#[test]
fn too_few_rows_are_refused() {
    let first = |counts: [usize; 2]| {
        Vec::from_iter(ordinary().iter().zip(counts).map(|(rows, count)| rows[..count].to_vec()))
    };
    refusal(
        with(Edit::Basis(Basis::Quadratic), open(&first([2, 2]))),
        &["too few subjects", "4 terms", "“mass²”"],
    );
    refusal(open(&first([1, 60])), &["“Cases” has 1 complete subject"]);
    refusal(open(&first([60, 0])), &["south.csv"]);
    let emptied = || with(Edit::Enter(Field::Keep, "dose > 99".into()), open(&ordinary()));
    assert_way_on(emptied, &["“Cases” has 0 complete subjects", "lost 60 rows"]);
}

#[test]
fn the_same_file_twice_gives_no_tilt_and_a_warning() {
    let twice = answer(&[ordinary().remove(0), ordinary().remove(0)]);
    assert!(numbers(&twice["tilts"][0]["beta"]).iter().all(|beta| beta.abs() < 1e-12));
    assert_near(&numbers(&twice["groups"][0]["effective_n"]), &[120.0], 1e-12);
    assert_mentions(&twice["warnings"].to_string(), &["Cases and Controls hold identical rows"]);
}

#[test]
fn the_log_of_zero_names_its_row() {
    let positive = groups(|group, number, row| {
        *row = vec![row[0].exp(), row[1].exp() * f64::from((group, number) != (1, 6))]
    });
    assert_way_on(
        || with(Edit::Basis(Basis::Log), open(&positive)),
        &["“log mass”", "is 0", "row 7 (Controls)"],
    );
}

#[test]
fn a_variable_that_is_mostly_one_value_has_its_log_odds_ratio() {
    let ones = |count: usize| [vec![1.0; count], vec![0.0; 100 - count]].concat();
    let found = answer(&single(&[&ones(10), &ones(4)]));
    let tilt = ["alpha", "beta", "beta_se"].map(|key| numbers(&found["tilts"][0][key])[0]);
    let woolf = f64::sqrt(1.0 / 10.0 + 1.0 / 90.0 + 1.0 / 4.0 + 1.0 / 96.0);
    assert_near(&tilt, &[f64::ln(90.0 / 96.0), f64::ln(10.0 * 96.0 / (90.0 * 4.0)), woolf], 1e-10);
    for variable in 0..2 {
        let found = answer(&groups(|_, number, row| row[variable] *= f64::from(number % 10 == 0)));
        assert!(numbers(&found["groups"][0]["bandwidth"])[variable] > 0.01);
    }
}

#[test]
fn tiny_values_and_large_offsets_cost_no_digits() {
    let expected = answer(&ordinary());
    for (factor, shift) in [(1e-9, 0.0), (1.0, 1e12)] {
        let found =
            answer(&groups(|_, _, row| row.iter_mut().for_each(|value| *value = *value * factor + shift)));
        let restored = |path: &str, power| {
            Vec::from_iter(numbers(found.pointer(path).unwrap()).iter().map(|v| v / factor.powi(power)))
        };
        for (path, power, tolerance) in [
            ("/tilts/0/beta", -1, 1e-8),
            ("/tilts/0/beta_se", -1, 1e-8),
            ("/groups/0/cdf_model", 0, 1e-8),
            ("/groups/0/bandwidth", 1, 1e-5),
            ("/groups/0/density", -2, 1e-5),
            // Near 1e12 a fitted value itself is stored to only 1e-4.
            ("/groups/0/regression/published/mse", 2, 1e-4),
            ("/groups/0/regression/local_linear/mse", 2, 1e-4),
            ("/groups/0/regression/least_squares/mse", 2, 1e-4),
            ("/groups/0/regression/gam/mse", 2, 1e-4),
        ] {
            assert_near(&restored(path, power), &numbers(expected.pointer(path).unwrap()), tolerance);
        }
    }
    refusal(open(&groups(|_, _, row| row[1] *= 1e200)), &["“mass” is out of range"]);
}

#[test]
fn one_far_row_is_named_and_does_not_flatten_the_plots() {
    for (variable, group) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        let far = groups(|own, number, row| row[variable] += 1e6 * f64::from((own, number) == (group, 4)));
        let (mut engine, settings) = open(&far);
        let reports = sound_reports(&mut engine, &settings);
        assert_mentions(
            &format!("{:?}", reports[0].warnings),
            &[NAMES[variable], "row 5", "far from all other values"],
        );
        // A far response does move the mean, so the gap between the groups really is that large.
        let cards = reports.iter().flat_map(|report| &report.cards);
        for card in cards.filter(|card| (card.topic, variable) != (Topic::Difference, 1)) {
            for axis in card.charts.iter().flat_map(|chart| [&chart.x, &chart.y]).filter(|axis| !axis.log) {
                assert!(
                    axis.range[1] - axis.range[0] < 100.0,
                    "{}: {} {:?}",
                    card.title,
                    axis.title,
                    axis.range
                );
            }
        }
    }
}

#[test]
fn a_row_with_much_of_a_groups_mass_is_named() {
    let mut groups = ordinary();
    groups[0] = vec![vec![0.0, 0.5], vec![30.0, 0.0]];
    assert_mentions(
        &answer(&groups)["warnings"].to_string(),
        &["data row 2 of Cases", "of the mass of Cases"],
    );
}

#[test]
fn extreme_bandwidths_reach_their_limits_or_are_refused() {
    let (data, width) = (ordinary(), |text: &str| {
        Edit::Enter(Field::Bandwidth { group: None, variable: "dose".into() }, text.into())
    });
    for text in ["0", "-1"] {
        assert_mentions(&open(&data).1.edited(width(text)).unwrap_err(), &["dose", "above zero"]);
    }
    assert_way_on(|| with(width("1e-200"), open(&data)), &["too small for “dose”"]);
    assert_way_on(|| with(width("1e200"), open(&data)), &["too large for “dose”"]);
    let mean_where = |near: &dyn Fn(f64) -> bool| {
        crate::numeric::summary::mean(&Vec::from_iter(
            data[0].iter().filter(|row| near(row[0])).map(|row| row[1]),
        ))
    };
    let own_means = data[0].iter().map(|row| mean_where(&|dose| dose == row[0])).collect();
    for (text, estimator, expected) in
        [("1e-5", "nadaraya_watson", own_means), ("1e5", "integral", vec![mean_where(&|_| true); 60])]
    {
        let (mut engine, settings) = with(width(text), open(&data));
        sound_reports(&mut engine, &settings);
        let found = document(&mut engine, &settings);
        assert_near(&numbers(&found["groups"][0]["regression"][estimator]["fitted"]), &expected, 1e-5);
    }
}

fn small_study() -> (Engine, Settings) {
    let rows = Vec::from_iter(from_r("x").into_iter().zip(from_r("y")).map(|(x, y)| vec![x, y]));
    open(&[rows[..5].to_vec(), rows[5..].to_vec()])
}

#[test]
fn a_far_prediction_is_the_nearest_rows_response_and_is_marked() {
    let typed = with(Edit::Enter(Field::Typed("dose".into()), "1e9".into()), small_study());
    let (mut engine, settings) = with(Edit::PredictAt(PredictAt::Typed), typed);
    let sheet = card(&mut engine, &settings, Tab::Curves, Topic::Predictions).tables.remove(0);
    let integral = sheet.header.iter().position(|cell| cell.text == "Integral").unwrap();
    assert_eq!(sheet.rows[0][integral].value, Some(3.5));
    assert_mentions(&sheet.header.last().unwrap().text, &["Extrapolat"]);
    assert_eq!(sheet.rows[0].last().unwrap().text, "Cases");
}

#[test]
fn a_box_counts_rows_on_its_closed_edges_only() {
    let (mut engine, settings) =
        with(Edit::Enter(Field::Boxes, "dose <= 3, 1 < mass ≤ 5".into()), small_study());
    let found = &document(&mut engine, &settings)["probabilities"][0];
    assert_near(&numbers(&found["model"]), &from_r("box"), 1e-10);
    assert_eq!(numbers(&found["empirical"]), [0.4, 0.6]);
}
