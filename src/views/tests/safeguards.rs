//! Results that must not pass for more than they are.

use rand::RngExt;

use super::*;
use crate::export::written_report;
use crate::figure::FigureLayout;
use crate::numeric::probability::random;
use crate::report::Ink;
use crate::report::Topic;
use crate::settings::{Edit, Field, Role, examples};

fn findings(report: &Report) -> String {
    report.cards.iter().flat_map(|card| &card.findings).map(|finding| finding.text.clone()).collect()
}

fn files(texts: [&str; 2]) -> (Engine, Settings) {
    let (mut engine, mut settings) = open(&[Vec::new(), Vec::new()]);
    settings.data.variables.clear();
    for (file, text) in settings.data.files.iter_mut().zip(texts) {
        file.content = Some(engine.input.files.add(text.into()));
    }
    (engine, settings)
}

#[test]
fn unfinished_or_too_few_draws_give_no_verdict() {
    let mut engine = Engine::default();
    let settings = Settings { draws: 60, ..examples::simulation(4).unwrap() };
    let (job, units) = engine.open_job(&settings, JobKind::ModelTest).unwrap();
    engine.jobs.record(job.kind, job.key, threads::run(&job, &units[..5], 1));
    for tab in [Tab::Overview, Tab::Fit] {
        assert!(!findings(&sound_report(&mut engine, &settings, tab)).contains("reject"));
    }
    run_job(&mut engine, &settings, JobKind::ModelTest);
    assert!(findings(&sound_report(&mut engine, &settings, Tab::Overview)).contains("test rejects"));
    let few = Settings { draws: 5, ..settings };
    run_job(&mut engine, &few, JobKind::ModelTest);
    assert!(findings(&sound_report(&mut engine, &few, Tab::Fit)).contains("needs at least"));
}

#[test]
fn the_report_drops_stale_columns_and_keeps_their_table() {
    let (mut engine, settings) = (Engine::default(), examples::simulation(1).unwrap());
    run_job(&mut engine, &settings, JobKind::HeldOut);
    let mut has_held_out = |settings: &Settings| {
        let written = written_report(&engine.analysis(settings).unwrap(), false);
        let errors =
            written.sections.iter().flat_map(|(_, cards)| cards).find(|card| card.topic == Topic::Errors);
        errors.unwrap().tables[0].header.iter().any(|cell| cell.text == "Held-out MSE")
    };
    assert!(has_held_out(&settings));
    let moved = Edit::Enter(Field::Bandwidth { group: None, variable: "x".into() }, "0.7".into());
    assert!(!has_held_out(&settings.edited(moved).unwrap()));
}

#[test]
fn a_job_that_needs_a_covariate_has_nothing_to_do_without_one() {
    let (mut engine, settings) = files(["y\n1\n3\n4\n8\n", "y\n2\n5\n7\n9\n"]);
    for kind in [JobKind::Bands, JobKind::HeldOut] {
        assert_eq!(engine.open_job(&settings, kind).unwrap().1, [0; 0]);
    }
}

#[test]
fn a_filter_that_misses_one_file_is_pointed_out() {
    let (mut engine, mut settings) = files(["sex,y\nM,1\nF,3\nM,4\nF,8\n", "sex,y\nMale,2\nF,5\nF,7\nF,2\n"]);
    settings.data.keep = "sex != Male".into();
    assert!(
        document(&mut engine, &settings)["warnings"]
            .to_string()
            .contains("In north.csv, “sex” is never “Male”")
    );
}

#[test]
fn removing_a_file_that_was_left_out_leaves_a_working_analysis() {
    let rows = |shift: f64| Vec::from_iter((0..9).map(|row| vec![f64::from(row) + shift]));
    let (mut engine, settings) = open(&[rows(0.0), rows(1.0), rows(2.0)]);
    let settings =
        settings.edited(Edit::Include("south".into(), false)).unwrap().edited(Edit::RemoveFile(1)).unwrap();
    assert_eq!(document(&mut engine, &settings)["groups"].as_array().unwrap().len(), 2);
}

#[test]
fn errors_at_a_subset_of_rows_say_so_and_are_near_the_known_variance() {
    let mut random = random(7, &[]);
    let mut row = |_| {
        String::from_iter([",", ",", ",", ",", "\n"].map(|end| format!("{}{end}", random.random::<f64>())))
    };
    let [first, second] =
        [(); 2].map(|()| format!("a,b,c,d,y\n{}", String::from_iter((0..5_100).map(&mut row))));
    let (mut engine, mut settings) = files([&first, &second]);
    settings.data.variables = ["a", "b", "c", "d", "y"].map(String::from).to_vec();
    let errors = card(&mut engine, &settings, Tab::Curves, Topic::Errors);
    assert!(errors.notes.concat().contains("for a random"));
    // A uniform response has variance 1/12, and the mean of 1,500 squares a standard error of 0.002.
    let least_squares = errors.tables[0].rows[4][2].value.unwrap();
    assert!((least_squares - 1.0 / 12.0).abs() < 0.006, "{least_squares}");
}

#[test]
fn criteria_from_subsamples_have_a_warning_of_their_own() {
    let mut random = random(3, &[]);
    let mut column =
        |()| format!("y\n{}", String::from_iter((0..5_100).map(|_| format!("{}\n", random.random::<f64>()))));
    let [first, second] = [(); 2].map(&mut column);
    let (mut engine, settings) = files([&first, &second]);
    let warnings = document(&mut engine, &settings)["warnings"].clone();
    let about_criteria =
        warnings.as_array().unwrap().iter().find(|text| text.to_string().contains("criteria"));
    assert!(about_criteria.is_some_and(|text| !text.to_string().contains("0.001")), "{warnings}");
}

#[test]
fn a_change_of_one_role_keeps_the_other_default_variables() {
    let rows = "a,b,c\n1,5,2\n2,3,7\n4,4,1\n3,8,3\n6,1,5\n";
    let (mut engine, settings) = files([rows, &rows.replace("6,1", "5,2")]);
    let shown = sound_report(&mut engine, &settings, Tab::Overview).resolved;
    let changed = settings.edited_from(shown.as_deref(), Edit::Role("a".into(), Role::Response)).unwrap();
    assert_eq!(changed.data.variables, ["b", "c", "a"]);
}

#[test]
fn a_figure_without_title_or_caption_names_its_groups_and_its_marks() {
    let rows = |shift: f64| {
        let row =
            |row: usize| [1.3, 2.9].map(|rate| f64::sin(rate * (row * row) as f64 + shift) + shift).to_vec();
        Vec::from_iter((0..30).map(row))
    };
    let (mut engine, settings) = open(&[rows(0.0), rows(0.1), rows(0.2)]);
    run_job(&mut engine, &settings, JobKind::Criterion);
    let layout = FigureLayout { with_title: false, with_caption: false, ..FigureLayout::default() };
    let cards =
        Vec::from_iter(sound_reports(&mut engine, &settings).into_iter().flat_map(|report| report.cards));
    assert!(cards.iter().any(|card| card.topic == Topic::Criterion && !card.charts.is_empty()));
    for card in cards {
        let drawn = svg(&card, layout);
        for layer in card.charts.iter().flat_map(|chart| &chart.layers) {
            if let Ink::Group(colour) = layer.ink {
                let name = ["Controls", "north", "south"][colour];
                assert!(drawn.contains(name), "“{}” does not name {name}", card.title);
            }
        }
        if card.topic == Topic::OddsRatios && drawn.contains("Crude") {
            assert!(drawn.contains("Adjusted, north") && drawn.contains("Adjusted, south"));
        }
    }
}
