//! When the bytes of a file are released.

use super::page::{CASES, CONTROLS, TestPage, file_names, fitted, no_fit};
use crate::session::Direction::{Redo, Undo};
use crate::session::stored_files::SPARE_BYTES;
use crate::session::{Instruction, Session};
use crate::settings::examples::EXAMPLES;
use crate::settings::{Edit, Field, Scalar, Tab};

fn released(page: &TestPage) -> Vec<&str> {
    let mut contents = Vec::new();
    for instruction in &page.told {
        if let Instruction::Release(released) = instruction {
            contents.extend(released.iter().map(String::as_str));
        }
    }
    contents
}

#[test]
fn a_replaced_file_stays_while_undo_or_redo_can_reach_it() {
    let mut page = TestPage::new();
    page.load(CASES, "first", 1);
    page.load(CASES, "second", 1);
    page.step(Undo);
    page.answer(fitted());
    page.act(Session::rewrite_address);
    page.show(fitted());
    assert!(released(&page).is_empty() && page.session.can_step(Redo));
    page.enter(Field::Scalar(Scalar::K), "3");
    page.answer(fitted());
    assert_eq!(released(&page), ["second"]);
}

#[test]
fn a_held_back_file_stays_until_its_alert_goes() {
    let mut page = TestPage::new();
    page.load(CASES, "good", 1);
    page.place(CASES, "bad", 2 * SPARE_BYTES, |_| no_fit("Separated."));
    page.answer(fitted());
    assert!(released(&page).is_empty());
    page.act(Session::dismiss_alert);
    assert_eq!(released(&page), ["bad"]);
}

#[test]
fn a_file_on_its_way_in_stays_until_its_batch_ends() {
    let mut page = TestPage::working();
    page.act(Session::expect_files);
    page.act(Session::next_request);
    page.act(|session| session.store_file("arriving".into(), 1));
    page.act(Session::dismiss_alert);
    assert!(released(&page).is_empty());
    page.answer(fitted());
    assert_eq!(released(&page), ["arriving"]);
}

#[test]
fn the_file_on_show_stays_until_another_is_shown() {
    let mut page = TestPage::new();
    page.load(CASES, "shown", 1);
    page.save();
    page.step(Undo);
    page.enter(Field::Scalar(Scalar::K), "3");
    page.act(Session::rewrite_address);
    let request = page.send();
    assert!(released(&page).is_empty());
    page.act(|session| session.receive_report(request, fitted()));
    page.act(Session::next_request);
    assert_eq!(released(&page), ["shown"]);
}

#[test]
fn a_visit_keeps_its_file_until_forward_no_longer_leads_there() {
    let mut page = TestPage::new();
    page.load(CASES, "visited", 1);
    page.save();
    page.act(|session| session.edit(Edit::Tab(Tab::Fit)));
    page.act(|session| session.open_address(Some(0.5), ""));
    for _ in 0..200 {
        page.act(|session| session.edit(Edit::DrawAgain));
    }
    page.answer(fitted());
    assert!(released(&page).is_empty());
    page.act(|session| session.go(EXAMPLES[0].settings()));
    page.answer(fitted());
    assert_eq!(released(&page), ["visited"]);
}

#[test]
fn replacing_a_large_file_again_and_again_keeps_only_the_latest_few() {
    let mut page = TestPage::new();
    page.load(CONTROLS, "controls", 3 * SPARE_BYTES);
    let names = Vec::from_iter((0..20).map(|number| number.to_string()));
    for name in &names {
        page.load(CASES, name, SPARE_BYTES / 2);
        page.act(|session| session.edit(Edit::Tab(Tab::Fit)));
        page.answer(fitted());
    }
    assert_eq!(released(&page), names[..17]);
    for name in ["18", "17"] {
        page.step(Undo);
        assert_eq!(file_names(page.session.settings()), [name, "controls"]);
    }
    assert!(!page.session.can_step(Undo));
}

#[test]
fn unsaved_work_keeps_its_files_whatever_their_size_until_it_is_discarded() {
    let mut page = TestPage::new();
    for name in ["first", "second", "third"] {
        page.load(CASES, name, 2 * SPARE_BYTES);
        page.act(|session| session.go(EXAMPLES[0].settings()));
        page.answer(fitted());
    }
    assert!(released(&page).is_empty());
    for work in page.session.set_aside() {
        page.act(|session| session.discard(work.id));
    }
    page.show(fitted());
    assert_eq!(released(&page), ["first", "second"]);
}

#[test]
fn the_last_replacement_can_be_undone_whatever_its_size() {
    let mut page = TestPage::new();
    for name in ["first", "second", "third"] {
        page.load(CASES, name, 2 * SPARE_BYTES);
    }
    for (direction, name) in [(Undo, "second"), (Redo, "third")] {
        page.step(direction);
        page.answer(fitted());
        assert_eq!(file_names(page.session.settings()), [name]);
    }
    assert_eq!(released(&page), ["first"]);
}
