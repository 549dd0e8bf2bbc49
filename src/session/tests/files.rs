//! Where dropped files go, and when they are held back.

use super::page::{CASES, CONTROLS, TestPage, file, file_names, fitted, mismatch, no_fit, with_study};
use crate::report::Report;
use crate::session::{NextRequest, Session};
use crate::settings::{Field, Scalar, Slot};

#[test]
fn a_file_that_suits_the_choices_keeps_them() {
    let mut page = with_study();
    assert_eq!(page.place(CASES, "new", 1, |_| fitted()).len(), 1);
    assert_eq!(file_names(page.session.settings()), ["new", "controls"]);
    assert_eq!((page.session.settings().data.keep.as_str(), page.alert_text()), ("age > 40", ""));
}

#[test]
fn a_file_that_gives_no_fit_is_held_back_with_the_choices_intact() {
    let mut page = with_study();
    assert_eq!(page.place(CASES, "apart", 1, |_| no_fit("Separated.")).len(), 1);
    page.answer(fitted());
    assert_eq!(file_names(page.session.settings()), ["cases", "controls"]);
    let refused = page.session.alert().unwrap().refused.as_ref().unwrap();
    assert_eq!((page.alert_text(), refused.settings.data.keep.as_str()), ("Separated.", "age > 40"));
}

#[test]
fn with_nothing_to_protect_only_an_unreadable_file_is_held_back() {
    let mut page = TestPage::new();
    page.place(CASES, "paper", 1, |_| Report { readable: false, ..mismatch("A PDF.") });
    page.answer(Report::default());
    assert_eq!((page.alert_text(), page.session.settings().data.files.len()), ("A PDF.", 0));
    assert_eq!(page.place(CONTROLS, "apart", 1, |_| no_fit("Separated.")).len(), 1);
    assert_eq!(file_names(page.session.settings()), ["apart"]);
}

#[test]
fn a_file_whose_role_would_be_a_guess_is_not_placed() {
    let mut page = with_study();
    assert!(page.place(Slot::Anywhere, "new", 1, |_| fitted()).is_empty());
    assert!(page.alert_text().contains("which it replaces"));
}

#[test]
fn an_edit_made_while_a_file_is_read_is_kept() {
    let mut page = with_study();
    let first = page.act(|session| session.begin_placing(CASES, vec![file("new")])).unwrap();
    page.enter(Field::Scalar(Scalar::K), "3");
    let second = page.act(|session| session.continue_placing(first, fitted())).unwrap();
    assert!(page.act(|session| session.continue_placing(second, fitted())).is_none());
    assert_eq!(
        (file_names(page.session.settings()), page.session.settings().k),
        (vec!["new", "controls"], 3.0)
    );
}

#[test]
fn files_are_taken_in_before_the_next_report() {
    let mut page = with_study();
    page.enter(Field::Scalar(Scalar::K), "3");
    page.act(Session::expect_files);
    assert!(matches!(page.act(Session::next_request), Some(NextRequest::Files)));
    assert_eq!(page.send().settings.k, 3.0);
}
