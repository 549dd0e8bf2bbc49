//! Lessons: their addresses, and what Undo, Back and leaving do in them.

use super::page::{CASES, TestPage, file_names};
use crate::session::link::{decode, encode};
use crate::session::{Direction, Session};
use crate::settings::lessons::{Dial, Lesson, Move};
use crate::settings::{Edit, Field, Settings, Tab};

fn opened(link: &str) -> TestPage {
    let mut page = TestPage::new();
    page.act(|session| session.open_address(None, link));
    page
}

fn address(page: &TestPage) -> String {
    encode(page.session.settings())
}

#[test]
fn every_released_address_opens_its_lesson() {
    for (name, steps) in [("tilt", 4), ("borrowing", 4), ("smoothing", 4), ("wrong", 5), ("flat", 3)] {
        for step in 1..=steps {
            let link = format!("lesson/{name}/{step}");
            assert_eq!(encode(&decode(&link).unwrap()), link);
        }
    }
}

#[test]
fn the_address_keeps_the_step_and_what_the_student_did_there() {
    let mut page = opened("#lesson/smoothing/2");
    page.enter(Field::Dial(Dial::Bandwidth), "0.3");
    page.enter(Field::Dial(Dial::At), "-1");
    assert_eq!(address(&page), "lesson/smoothing/2/at=-1,bandwidth=0.3");
    assert_eq!(page.session.settings().bandwidths.fixed["x"], 0.3);
    assert_eq!(decode(&address(&page)).as_ref(), Ok(page.session.settings()));
}

#[test]
fn a_dial_stops_at_the_end_of_its_range() {
    assert_eq!(address(&opened("#lesson/borrowing/4/draws=1e9")), "lesson/borrowing/4/draws=200");
}

#[test]
fn undo_takes_back_a_draw_and_never_leaves_the_step() {
    let mut page = opened("#lesson/borrowing/3/guess=1");
    page.act(Session::lesson_forward);
    for _ in 0..2 {
        page.act(|session| session.edit(Edit::Dial(Dial::Draws, Move::By(1.0))));
    }
    assert_eq!((address(&page).as_str(), page.session.settings().seed), ("lesson/borrowing/4/draws=3", 3));
    for wanted in ["lesson/borrowing/4/draws=2", "lesson/borrowing/4", "lesson/borrowing/4"] {
        page.step(Direction::Undo);
        assert_eq!(address(&page), wanted);
    }
    assert!(!page.session.can_step(Direction::Undo));
}

#[test]
fn going_forward_shows_an_answer_first_and_carries_the_students_beta_to_the_fit() {
    let mut page = opened("#lesson/tilt/1");
    page.act(Session::lesson_forward);
    assert_eq!(address(&page), "lesson/tilt/1/guess=4");
    page.act(Session::lesson_forward);
    page.enter(Field::Dial(Dial::Beta), "0.8");
    for wanted in
        ["lesson/tilt/3/beta=0.8", "lesson/tilt/4", "lesson/tilt/5", "lesson/tilt/6", "lesson/borrowing/1"]
    {
        page.act(Session::lesson_forward);
        assert_eq!(address(&page), wanted);
    }
}

#[test]
fn leaving_returns_to_the_users_own_analysis_with_its_undo() {
    let mut page = TestPage::new();
    page.load(CASES, "mine", 1);
    page.act(|session| session.go(Lesson::Tilt.step(1).settings()));
    page.enter(Field::Dial(Dial::Beta), "1");
    page.act(Session::lesson_back);
    page.act(Session::leave_lesson);
    assert_eq!(file_names(page.session.settings()), ["mine"]);
    page.step(Direction::Undo);
    assert_eq!(*page.session.settings(), Settings::default());
}

#[test]
fn the_full_page_has_the_steps_analysis_and_back_returns_to_the_step() {
    let mut page = opened("#lesson/borrowing/4/draws=7");
    let mark = page.session.visits.rewrite(page.session.works.open.id, Tab::Overview);
    page.act(Session::open_lesson_in_full);
    assert_eq!((page.session.settings().seed, &page.session.settings().lesson), (7, &None));
    page.act(|session| session.open_address(Some(mark), ""));
    assert_eq!(address(&page), "lesson/borrowing/4/draws=7");
    page.act(Session::leave_lesson);
    assert_eq!(*page.session.settings(), Settings::default());
}

#[test]
fn settings_that_name_no_step_are_refused() {
    for lesson in
        [r#"{"lesson":"tilt","step":60,"dials":{}}"#, r#"{"lesson":"tilt","step":1,"dials":{"beta":9}}"#]
    {
        let settings: Settings = serde_json::from_str(&format!(r#"{{"lesson":{lesson}}}"#)).unwrap();
        assert!(settings.check().is_err(), "{lesson}");
    }
}
