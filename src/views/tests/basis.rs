//! The automatic basis, and what the first screen makes of it. The expected values are NumPy's.

use super::studies::{assert_close, one_file, said, simulated, summary};
use super::*;
use crate::model::terms::basis::Basis;
use crate::settings::Edit;
use crate::settings::examples::{EXAMPLES, simulation};

fn example(name: &str) -> (Engine, Settings) {
    (Engine::default(), EXAMPLES.iter().find(|example| example.name == name).unwrap().settings())
}

fn curve_names(engine: &mut Engine, settings: &Settings) -> Vec<String> {
    let layers = card(engine, settings, Tab::Overview, Topic::Curves).charts.remove(0).layers;
    layers.into_iter().filter(|layer| !layer.label.is_empty()).map(|layer| layer.name).collect()
}

#[test]
fn the_diabetes_files_get_splines_and_keep_the_odds_ratios_of_glm() {
    let (mut engine, settings) = example("diabetes");
    let found = document(&mut engine, &settings);
    assert_eq!((&found["basis"], &found["terms"][2]), (&"spline".into(), &"weight".into()));
    assert_close(&found["tilts"][0]["beta"][2], 0.027_754_380_8);
    let tests = &found["automatic_basis"]["tests"];
    assert_close(&tests[0]["statistic"], 26.858_089_8);
    assert_close(&tests[1]["statistic"], 32.379_066_3);
    assert_close(&found["odds_ratios"][2]["adjusted"]["log_odds_ratio"], 0.027_286_948);

    let tilt = card(&mut engine, &settings, Tab::Overview, Topic::Tilt);
    assert_eq!((tilt.tables[0].rows.len(), tilt.charts.len()), (2, 2));
    assert_eq!(curve_names(&mut engine, &settings), ["Controls: Integral", "Diabetes: Integral"]);
    let choice = card(&mut engine, &settings, Tab::Overview, Topic::Summary).findings.remove(3);
    assert_eq!(
        choice.text,
        "The “tilt” reweights controls to match cases. It has splines, which fit better (p < 0.001), mainly for age."
    );
    let linear = document(&mut engine, &settings.edited(choice.actions[0].edit.clone()).unwrap());
    assert_eq!((&linear["basis"], &linear["odds_ratios"]), (&"linear".into(), &found["odds_ratios"]));
}

#[test]
fn a_basis_that_the_user_names_serves_the_odds_ratios_too() {
    let (mut engine, settings) = example("diabetes");
    let settings = Settings { basis: Basis::Flexible, ..settings };
    sound_reports(&mut engine, &settings);
    let found = document(&mut engine, &settings);
    assert_eq!(found["degrees_of_freedom"], 15);
    assert!(found["odds_ratios"][0]["against"].is_number() && found["automatic_basis"].is_null());
}

#[test]
fn cauchy_data_get_their_own_curves_unless_the_simulation_is_the_papers() {
    let (mut engine, papers) = (Engine::default(), simulation(3).unwrap());
    assert!(curve_names(&mut engine, &papers).iter().all(|name| name.ends_with("Integral")));
    let settings = Settings { basis: Basis::Auto, ..papers };
    assert_eq!(curve_names(&mut engine, &settings), ["Cases: Nadaraya-Watson", "Controls: Nadaraya-Watson"]);
    assert!(summary(&mut engine, &settings).contains("Even with splines the model fails"));
}

#[test]
fn old_links_and_lessons_stay_linear() {
    assert_eq!(Settings::default().saved_in(2).basis, Basis::Linear);
    assert_eq!(Settings::default().saved_in(3).basis, Basis::Auto);
    assert_eq!(crate::session::link::decode("lesson/borrowing/1").unwrap().basis, Basis::Linear);
}

#[test]
fn a_gap_is_that_of_its_own_pair() {
    let (mut engine, mut settings) = example("penguins");
    settings.draws = 40;
    let mut gaps = |settings: &Settings| {
        run_job(&mut engine, settings, JobKind::OverallDifferences);
        let found = document(&mut engine, settings)["gaps"].as_array().unwrap().clone();
        ["Chinstrap", "Gentoo"]
            .map(|name| found.iter().find(|gap| gap["group"] == name).cloned().unwrap_or_default())
    };
    let [chinstrap, gentoo] = gaps(&settings);
    assert_close(&chinstrap["direct"], -178.060_006);
    assert!(gentoo["direct"].is_null() && chinstrap["direct_interval"].is_array());
    assert_eq!(gaps(&settings.edited(Edit::Include("Gentoo".into(), false)).unwrap())[0], chinstrap);
    assert!(summary(&mut engine, &settings).contains("too little overlap to compare Gentoo."));
}

#[test]
fn the_main_curves_lie_as_the_headline_says_where_adjusting_turns_the_difference_round() {
    // Smokers are 10 higher and mostly cases, and within each level cases are 1 lower.
    let row = |row: usize| {
        let (is_case, is_usual) = (row.is_multiple_of(2), !(row / 2).is_multiple_of(4));
        let smokes = is_case == is_usual;
        let y = 10.0 * f64::from(smokes) - f64::from(is_case) + (row as f64 * 2.4).sin();
        format!("{},{},{y},{smokes}\n", if is_case { "case" } else { "control" }, (row as f64 * 0.77).cos())
    };
    let text = format!("status,x,y,smokes\n{}", String::from_iter((0..400).map(row)));
    let (mut engine, settings) = one_file(&text, "status", &["x", "y"], &["smokes"]);
    let headline = summary(&mut engine, &settings);
    assert!(
        headline.contains(" lower in ") && headline.contains("Unadjusted, it is 4.0 higher."),
        "{headline}"
    );
    let mut difference = |settings: &Settings| {
        let curves = card(&mut engine, settings, Tab::Overview, Topic::Curves);
        let middle = |name: &str| match &curves.charts[0]
            .layers
            .iter()
            .find(|layer| layer.label == name)
            .unwrap()
            .mark
        {
            Mark::Line { points, .. } => points[points.len() / 2][1],
            _ => panic!("a curve is a line"),
        };
        (middle("case") - middle("control")).round()
    };
    assert_eq!(
        [difference(&settings), difference(&settings.edited(Edit::Unadjusted(true)).unwrap())],
        [-1.0, 4.0]
    );
}

#[test]
fn alpha_has_an_interval_only_where_the_groups_differ() {
    for (number, has_interval) in [(1, false), (2, true)] {
        let (mut engine, settings) = simulated(number);
        let tilt = card(&mut engine, &settings, Tab::Model, Topic::Tilt);
        assert_eq!(
            tilt.tables[0].rows[0].iter().any(|cell| cell.ends.is_some()),
            has_interval,
            "{}",
            said(&tilt)
        );
    }
}
