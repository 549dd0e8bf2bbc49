//! Real files dropped on a working analysis.

use super::page::{CASES, CONTROLS, file_names};
use super::real_engine::{RealPage, table};
use crate::settings::examples::EXAMPLES;
use crate::settings::{Edit, Field, Role, Scalar, Slot};

const HEADER: &str = "age,height,weight";

fn with_one_file() -> RealPage {
    let mut real = RealPage::new();
    real.drop(CASES, &[table("study.csv", "status,age,weight", 0)]);
    real.edit(Edit::Role("status".into(), Role::Group));
    assert!(real.report().fitted);
    real
}

fn with_case_files() -> RealPage {
    let mut real = RealPage::new();
    real.drop(CASES, &[table("early.csv", HEADER, 1), table("late.csv", HEADER, 2)]);
    real.drop(CONTROLS, &[table("controls.csv", HEADER, 0)]);
    assert!(real.report().fitted);
    real
}

#[test]
fn a_corrected_copy_takes_over_every_choice() {
    let mut real = RealPage::with_two_files();
    real.drop(CONTROLS, &[table("controls.csv", "age,height,mass", 0)]);
    real.take_way_on("Replace controls.csv");
    real.edit(Edit::Pair { file: 1, variable: "weight".into(), column: Some("mass".into()) });
    real.edit(Edit::read(1, "missing:age", "20.5"));
    real.enter(Field::Bandwidth { group: Some("Controls".into()), variable: "age".into() }, "4");
    let mut wanted = real.settings().clone();
    real.drop(CONTROLS, &[table("controls (2).csv", "age,height,mass", 0)]);
    wanted.data.files[1].name = "controls (2).csv".into();
    assert_eq!(*real.settings(), wanted);
    assert!(real.report().fitted && !real.report().groups[1].losses.is_empty());
    assert_eq!(
        real.page.alert_text(),
        "controls (2).csv is read with your earlier choices: missing:age = 20.5."
    );
}

#[test]
fn a_file_that_an_option_does_not_fit_is_held_back() {
    let mut real = RealPage::with_two_files();
    real.edit(Edit::read(0, "missing:age", "999"));
    real.drop(CASES, &[table("new.csv", "years,height,weight", 1)]);
    assert!(real.page.alert_text().contains("no column “age”"));
    assert_eq!(real.page.ways_on(), ["See how it was read", "Start afresh with new.csv"]);
    assert_eq!(file_names(real.settings()), ["cases.csv", "controls.csv"]);
}

#[test]
fn a_readable_but_wrong_table_is_held_back_and_can_start_afresh() {
    for header in ["bill,flipper,mass", "age,flipper,mass", "age,height"] {
        for mut real in [with_one_file(), RealPage::with_two_files()] {
            let before = real.settings().clone();
            real.drop(CASES, &[table("birds.csv", header, 3)]);
            assert_eq!(*real.settings(), before, "{header}");
            let replace = format!("Replace {}", before.data.files[0].name);
            assert_eq!(real.page.ways_on(), [&replace, "Start afresh with birds.csv"]);
            real.take_way_on("Start afresh with birds.csv");
            assert_eq!(
                (file_names(real.settings()), real.page.session.set_aside().len()),
                (vec!["birds.csv"], 1)
            );
        }
    }
}

#[test]
fn a_file_that_only_raises_a_question_is_accepted() {
    let mut real = RealPage::with_two_files();
    let (name, text) = table("new.csv", HEADER, 1);
    real.drop(CASES, &[(name, text + "\n30.5,<0.5,30.5")]);
    assert_eq!((file_names(real.settings())[0], real.report().questions.len()), ("new.csv", 1));
}

#[test]
fn a_second_file_does_not_join_a_study_of_one_unasked() {
    for (way, files) in
        [("Add its subjects", &["study.csv", "more.csv"][..]), ("Replace study.csv", &["more.csv"])]
    {
        let mut real = with_one_file();
        real.drop(CONTROLS, &[table("more.csv", "status,age,weight", 1)]);
        assert_eq!(file_names(real.settings()), ["study.csv"]);
        real.take_way_on(way);
        assert_eq!((file_names(real.settings()).as_slice(), real.report().fitted), (files, true));
    }
}

#[test]
fn one_case_file_replaces_its_namesake_and_otherwise_asks() {
    let mut real = with_case_files();
    real.drop(CASES, &[table("late.csv", HEADER, 3)]);
    assert_eq!(
        (file_names(real.settings()), real.page.alert_text()),
        (vec!["early.csv", "late.csv", "controls.csv"], "")
    );
    for (way, cases) in [
        ("Replace early.csv", &["new.csv", "late.csv"][..]),
        ("Replace them all", &["new.csv"]),
        ("Add as another group", &["early.csv", "late.csv", "new.csv"]),
    ] {
        let mut real = with_case_files();
        real.enter(Field::GroupName("early".into()), "Stage one");
        real.drop(CASES, &[table("new.csv", HEADER, 3)]);
        assert_eq!(
            real.page.alert_text(),
            "With new.csv as the cases, early.csv and late.csv would be removed."
        );
        real.take_way_on(way);
        assert_eq!(file_names(real.settings()), [cases, &["controls.csv"]].concat());
        assert_eq!(real.report().groups[0].name == "Stage one", cases.len() > 1);
    }
}

#[test]
fn cases_that_were_held_back_wait_for_their_controls() {
    for (header, cases) in [("a,b", "other.csv"), (HEADER, "cases.csv")] {
        let mut real = RealPage::with_two_files();
        real.edit(Edit::read(0, "missing:age", "999"));
        real.drop(CASES, &[table("other.csv", "a,b", 1)]);
        real.drop(CONTROLS, &[table("next.csv", header, 0)]);
        assert_eq!((file_names(real.settings()), real.report().fitted), (vec![cases, "next.csv"], true));
        assert_eq!(real.page.session.set_aside().len(), usize::from(cases == "other.csv"));
        assert!(!real.page.session.alert().unwrap().is_error);
    }
}

#[test]
fn files_dropped_with_their_saved_analysis_are_used() {
    let mut first = RealPage::with_two_files();
    first.enter(Field::Scalar(Scalar::K), "3");
    for with_data in [false, true] {
        let mut real = RealPage::new();
        let files = [table("controls.csv", HEADER, 0), first.saved(with_data), table("cases.csv", HEADER, 2)];
        real.drop(Slot::Anywhere, &files);
        let same = [0, 1]
            .map(|at| real.settings().data.files[at].content == first.settings().data.files[at].content);
        assert_eq!((same, real.settings().k, real.report().fitted), ([false, true], 3.0, true));
    }
}

#[test]
fn settings_without_data_apply_to_the_loaded_files_that_they_suit() {
    let mut example = RealPage::new();
    example.act(|session| session.go(EXAMPLES[0].settings()));
    for (mut source, is_example) in [(RealPage::with_two_files(), false), (example, true)] {
        source.enter(Field::Scalar(Scalar::K), "3");
        for (header, with_data, applies) in
            [(HEADER, false, true), (HEADER, true, false), ("age,b", false, false)]
        {
            let mut real = RealPage::new();
            real.drop(CASES, &[table("a.csv", header, 3)]);
            real.drop(CONTROLS, &[table("b.csv", header, 2)]);
            real.edit(Edit::read(0, "missing:age", "999"));
            real.drop(Slot::Saved, &[source.saved(with_data)]);
            let first = &real.settings().data.files[0];
            assert_eq!(
                (first.name == "a.csv", first.options.get("missing:age").is_some()),
                (applies, applies)
            );
            assert_eq!((real.settings().k, real.report().fitted), (3.0, applies || with_data || is_example));
            assert!(!real.settings().data.example_stands_in);
        }
    }
}
