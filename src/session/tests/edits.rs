//! The latest input wins, a breaking change is held back, and both can be undone.

use super::page::{TestPage, fitted, no_fit};
use crate::analysis::jobs::JobKind;
use crate::session::Direction::{Redo, Undo};
use crate::session::{Instruction, Session};
use crate::settings::{Edit, Field, Scalar, Settings, Tab};

#[test]
fn a_burst_of_inputs_makes_one_more_request_with_the_last_of_them() {
    let mut page = TestPage::working();
    page.enter(Field::Scalar(Scalar::K), "3");
    let first = page.send();
    for (now, k) in [(10.0, "4"), (20.0, "5")] {
        page.now = now;
        page.enter(Field::Scalar(Scalar::K), k);
    }
    page.act(|session| session.receive_report(first, fitted()));
    assert!(page.session.awaits_report() && page.session.settled().is_none());
    let second = page.send();
    assert_eq!((second.settings.k, second.input_at), (5.0, Some(20.0)));
    page.act(|session| session.receive_report(second, fitted()));
    assert!(page.act(Session::next_request).is_none());
    assert_eq!(page.told, [Instruction::CatchUp]);
    assert_eq!(page.session.settled().unwrap().k, 5.0);
    assert!(!page.session.awaits_report());
}

#[test]
fn text_that_is_no_number_changes_nothing() {
    let mut page = TestPage::working();
    page.enter(Field::Scalar(Scalar::K), "many");
    assert!(page.alert_text().contains("not a number"));
    assert_eq!(page.told, [Instruction::CloseDialog, Instruction::ResetControls]);
    assert_eq!(*page.session.settings(), Settings::default());
}

#[test]
fn a_change_that_breaks_the_analysis_is_held_back_until_the_user_insists() {
    let mut page = TestPage::working();
    page.enter(Field::Keep, "age > 200");
    page.answer(no_fit("No rows."));
    assert_eq!((page.alert_text(), page.session.settings().data.keep.as_str()), ("No rows.", ""));
    assert!(page.session.report().fitted && !page.session.can_step(Undo));

    let refused = page.session.alert().unwrap().refused.clone().unwrap();
    page.act(|session| session.mend_refused(&refused, Edit::switch(Scalar::Exact, true)));
    page.answer(no_fit("No rows."));
    let settings = page.session.settings();
    assert_eq!((settings.data.keep.as_str(), settings.exact), ("age > 200", true));
    assert!(!page.session.report().fitted && page.session.alert().is_none() && page.session.can_step(Undo));
}

#[test]
fn refused_text_stays_until_it_is_mended_or_undone() {
    let mut page = TestPage::working();
    page.enter(Field::NewColumn(0), "bmi weight");
    page.enter(Field::Keep, "age >");
    page.answer(no_fit("It ends too soon."));
    page.act(|session| session.edit(Edit::Tab(Tab::Fit)));
    page.answer(fitted());
    let (formula, filter) = ((Field::NewColumn(0), "bmi weight".into()), (Field::Keep, "age >".into()));
    assert_eq!(page.session.refused_entries(), [formula.clone(), filter]);
    page.enter(Field::Keep, "age > 2");
    page.answer(fitted());
    page.act(|session| session.edit(Edit::Linked(true)));
    page.answer(no_fit("No rows."));
    assert_eq!(page.session.refused_entries(), [formula]);
    page.step(Undo);
    assert!(page.session.refused_entries().is_empty());
}

#[test]
fn a_problem_that_a_later_input_has_overtaken_is_never_shown() {
    let mut page = TestPage::working();
    page.enter(Field::Keep, "age > 200");
    let broken = page.send();
    page.enter(Field::Keep, "age > 20");
    page.act(|session| session.receive_report(broken, no_fit("No rows.")));
    assert!(page.session.alert().is_none() && page.session.report().fitted);
    assert_eq!(page.send().settings.data.keep, "age > 20");
}

#[test]
fn a_drag_is_one_step_and_a_pause_or_another_field_starts_the_next() {
    let mut page = TestPage::working();
    let inputs = [(0.0, "3"), (600.0, "4"), (1200.0, "5"), (1900.0, "6")];
    for (now, k) in inputs {
        page.now = now;
        page.enter(Field::Scalar(Scalar::K), k);
    }
    page.enter(Field::Scalar(Scalar::Seed), "9");
    for expected in [(6.0, 1), (5.0, 1), (2.0, 1)] {
        page.step(Undo);
        assert_eq!((page.session.settings().k, page.session.settings().seed), expected);
    }
    assert!(!page.session.can_step(Undo));
}

#[test]
fn undo_stays_on_the_tab_and_only_a_real_change_ends_redo() {
    let mut page = TestPage::working();
    page.enter(Field::Scalar(Scalar::K), "3");
    page.act(|session| session.edit(Edit::Tab(Tab::Fit)));
    page.step(Undo);
    assert_eq!((page.session.settings().k, page.session.settings().view.tab), (2.0, Tab::Fit));
    page.act(|session| session.edit(Edit::Tab(Tab::Data)));
    page.step(Redo);
    assert_eq!((page.session.settings().k, page.session.settings().view.tab), (3.0, Tab::Data));
    page.step(Undo);
    page.enter(Field::Scalar(Scalar::Seed), "2");
    assert!(!page.session.can_step(Redo));
}

#[test]
fn undo_may_return_to_settings_that_do_not_fit() {
    let mut page = TestPage::working();
    page.enter(Field::Scalar(Scalar::K), "3");
    page.answer(fitted());
    page.step(Undo);
    page.answer(no_fit("No rows."));
    assert!(!page.session.report().fitted && page.session.settings().k == 2.0);
}

#[test]
fn the_last_two_hundred_steps_are_kept() {
    let mut page = TestPage::working();
    for _ in 0..250 {
        page.act(|session| session.edit(Edit::DrawAgain));
    }
    while page.session.can_step(Undo) {
        page.step(Undo);
    }
    assert_eq!(page.session.settings().seed_of_simulation(), 51);
}

#[test]
fn a_dying_engine_gets_the_same_settings_then_the_last_good_ones_then_none() {
    let mut page = TestPage::working();
    page.enter(Field::Scalar(Scalar::K), "3");
    page.send();
    for k in [3.0, 2.0] {
        page.act(Session::engine_crashed);
        assert_eq!(page.send().settings.k, k);
    }
    page.act(Session::engine_crashed);
    assert!(page.act(Session::next_request).is_none());
    assert!(page.alert_text().contains("keeps stopping") && !page.session.can_step(Undo));

    page.show(fitted());
    page.act(Session::engine_crashed);
    assert!(page.alert_text().contains("stopped, and was restarted"));
}

#[test]
fn a_new_engine_runs_the_bootstrap_again() {
    let mut page = TestPage::working();
    page.act(|session| session.request_jobs(&[JobKind::Bands]));
    page.act(Session::engine_crashed);
    page.act(Session::end_job);
    page.answer(fitted());
    assert_eq!(page.remaining_jobs(), JobKind::BOOTSTRAP);
}
