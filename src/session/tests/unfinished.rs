//! Reports that come in parts, the curves first.

use super::page::{TestPage, fitted, no_fit, wanting};
use crate::analysis::jobs::{JobKind, Need};
use crate::report::{Card, Report, Topic};
use crate::session::Session;
use crate::settings::{Edit, Field};

fn whole(version: &str) -> Report {
    let card = |topic| Card::new(topic, version).finding(version);
    Report { cards: [Topic::Curves, Topic::Residuals, Topic::Surface].map(card).into(), ..fitted() }
}

fn curves_only(version: &str) -> Report {
    let cards = vec![
        Card::new(Topic::Curves, version).finding(version),
        Card::new(Topic::Residuals, version).pending(),
    ];
    Report { cards, ..wanting(0, &[(JobKind::SlowResults, Need::Required)]) }
}

/// With "old" results on show, an edit is made at time 7, and answered with "new" curves.
fn after_new_curves(edit: Edit) -> TestPage {
    let mut page = TestPage::new();
    page.show(whole("old"));
    page.now = 7.0;
    page.act(|session| session.edit(edit));
    page.answer(curves_only("new"));
    page
}

fn hold(value: &str) -> Edit {
    Edit::Enter(Field::Held("age".into()), value.into())
}

/// Each card's finding, and whether it is stale.
fn shown(page: &TestPage) -> Vec<(&str, bool)> {
    let cards = page.session.report().cards.iter();
    cards.map(|card| (card.findings.first().map_or("", |finding| &finding.text), card.stale)).collect()
}

#[test]
fn earlier_results_stand_in_as_stale_and_nothing_is_exported_until_the_rest_comes() {
    let mut page = after_new_curves(hold("50"));
    assert_eq!(shown(&page), [("new", false), ("old", true), ("old", true)]);
    assert_eq!(page.open_job().0, JobKind::SlowResults);
    assert!(page.session.awaits_report() && page.session.settled().is_none());
    assert_eq!(page.session.job_progress(), None);
    page.work();
    page.answer(curves_only("new"));

    page.act(Session::end_job);
    let request = page.send();
    assert_eq!((request.input_at, request.has_curves), (Some(7.0), true));
    page.act(|session| session.receive_report(request, whole("new")));
    assert!(page.act(Session::next_request).is_none() && page.session.settled().is_some());
    assert_eq!(shown(&page), [("new", false); 3]);
}

#[test]
fn the_next_input_waits_for_one_unit_at_most() {
    let mut page = after_new_curves(hold("50"));
    page.open_job();
    for _ in 0..3 {
        assert_eq!(page.act(|session| session.take_units(0)).unwrap().len(), 1);
        page.act(|session| session.units_recorded(0, 1.0));
    }
    page.act(|session| session.edit(hold("60")));
    assert!(page.job_waits());
    let request = page.send();
    assert_eq!(
        (request.settings.held["age"], request.input_at, request.has_curves),
        (60.0, Some(page.now), false)
    );
}

#[test]
fn results_of_other_rows_never_stand_in() {
    let page = after_new_curves(Edit::Enter(Field::Keep, "age > 50".into()));
    assert_eq!(shown(&page), [("new", false), ("", false)]);
}

#[test]
fn the_rest_still_comes_after_an_edit_that_was_turned_down() {
    let mut page = after_new_curves(hold("50"));
    page.act(|session| session.edit(hold("60")));
    page.answer(no_fit("No."));
    assert_eq!(page.remaining_jobs(), [JobKind::SlowResults]);
    assert_eq!(page.send().settings.held["age"], 50.0);
}

#[test]
fn an_engine_that_always_dies_after_the_curves_is_not_restarted_for_ever() {
    let mut page = after_new_curves(hold("50"));
    for _ in 0..2 {
        page.act(Session::engine_crashed);
        page.act(Session::end_job);
        page.answer(curves_only("new"));
    }
    page.act(Session::engine_crashed);
    page.act(Session::end_job);
    assert!(page.alert_text().contains("keeps stopping") && !page.session.awaits_report());
}
