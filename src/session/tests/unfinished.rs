//! Reports that come in parts, the curves first.

use super::page::{TestPage, fitted, no_fit};
use crate::report::{Card, Report, Topic};
use crate::session::{NextRequest, ReportRequest, Session};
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
    Report { cards, unfinished: true, ..fitted() }
}

/// With "old" results on show, an edit is made at time 7, and answered with "new" curves.
fn after_new_curves(edit: Edit) -> TestPage {
    let mut page = TestPage::new();
    page.show(whole("old"));
    page.now = 7.0;
    page.act(|session| session.edit(edit));
    let request = page.send();
    page.act(|session| session.receive_report(request, curves_only("new")));
    page
}

fn hold(value: &str) -> Edit {
    Edit::Enter(Field::Held("age".into()), value.into())
}

fn go_on(page: &mut TestPage) -> ReportRequest {
    match page.act(Session::next_request) {
        Some(NextRequest::Continue(request)) => *request,
        _ => panic!("the engine was not asked to go on"),
    }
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
    let request = go_on(&mut page);
    assert!(page.session.awaits_report() && page.session.settled().is_none() && !page.session.is_behind());
    page.act(|session| session.receive_report(request, curves_only("new")));

    let request = go_on(&mut page);
    assert_eq!(request.input_at, Some(7.0));
    page.act(|session| session.receive_report(request, whole("new")));
    assert!(page.act(Session::next_request).is_none() && page.session.settled().is_some());
    assert_eq!(shown(&page), [("new", false); 3]);
}

#[test]
fn the_next_input_goes_before_the_rest() {
    let mut page = after_new_curves(hold("50"));
    let request = go_on(&mut page);
    page.now = 9.0;
    page.act(|session| session.edit(hold("55")));
    page.act(|session| session.edit(hold("60")));
    assert!(page.session.is_behind());
    page.act(|session| session.receive_report(request, curves_only("new")));
    let request = page.send();
    assert_eq!((request.settings.held["age"], request.input_at), (60.0, Some(9.0)));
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
    let request = page.send();
    page.act(|session| session.receive_report(request, no_fit("No.")));
    assert_eq!(page.send().settings.held["age"], 50.0);
}

#[test]
fn an_engine_that_always_dies_after_the_curves_is_not_restarted_for_ever() {
    let mut page = after_new_curves(hold("50"));
    for _ in 0..2 {
        go_on(&mut page);
        page.act(Session::engine_crashed);
        let request = page.send();
        page.act(|session| session.receive_report(request, curves_only("new")));
    }
    go_on(&mut page);
    page.act(Session::engine_crashed);
    assert!(page.alert_text().contains("keeps stopping") && page.act(Session::next_request).is_none());
}
