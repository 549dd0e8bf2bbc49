//! Which jobs start, stop and are cancelled, and how their units are shared out.

use super::page::{CASES, TestPage, fitted, wanting};
use crate::analysis::jobs::JobKind::{Bands, Criterion, HeldOut, ModelTest, Search};
use crate::analysis::jobs::Need::{Automatic, OnRequest, Required};
use crate::analysis::jobs::{JobKind, JobStatus};
use crate::session::job_run::JobRun;
use crate::session::searches::abandon_searches;
use crate::session::{Direction, Instruction, Session};
use crate::settings::{Edit, Field, Rule, Scalar, Selector, Settings};

const CV: Rule = Rule { selector: Selector::Cv, common: true };
const SIMPLE: Rule = Rule { selector: Selector::CvSimple, common: false };

#[test]
fn requested_jobs_run_once_each_in_order_and_outlast_a_change() {
    let mut page = TestPage::working();
    page.act(|session| session.request_jobs(&[Bands, ModelTest]));
    page.act(|session| session.request_jobs(&[ModelTest, Bands, HeldOut]));
    page.show(wanting(2, &[(HeldOut, Automatic)]));
    assert!(page.session.settings().bootstrap && !page.session.can_step(Direction::Undo));
    assert_eq!(page.remaining_jobs(), [Bands, ModelTest, HeldOut]);
}

#[test]
fn a_job_waits_for_a_value_typed_just_before_it() {
    let mut page = TestPage::working();
    page.enter(Field::Scalar(Scalar::Draws), "60");
    page.act(|session| session.request_jobs(&[Bands]));
    assert!(page.job_waits());
    page.answer(fitted());
    assert!(!page.job_waits());
}

#[test]
fn an_automatic_job_waits_a_moment_and_starts_over_when_its_inputs_change() {
    let mut page = TestPage::working();
    page.show(wanting(1, &[(Bands, OnRequest), (HeldOut, Automatic), (Criterion, Automatic)]));
    page.now = 119.0;
    assert!(page.job_waits());
    assert_eq!(page.open_job(), (HeldOut, 4));
    page.show(wanting(1, &[(HeldOut, Automatic)]));
    assert!(!page.session.is_job_stopped());
    page.show(wanting(2, &[(HeldOut, Automatic)]));
    assert_eq!(page.times_told(&Instruction::EndBusyWorkers), 1);
    assert_eq!(page.act(|session| session.take_units(0)), None);
    assert_eq!(page.remaining_jobs(), [HeldOut]);
}

#[test]
fn a_required_search_goes_first_and_holds_up_exports() {
    let mut page = TestPage::working();
    page.act(|session| session.request_jobs(&[Bands, ModelTest]));
    assert!(page.session.settled().is_some());
    page.show(wanting(1, &[(Search(CV), Required)]));
    assert!(page.session.settled().is_none());
    assert_eq!(page.remaining_jobs(), [Search(CV), Bands, ModelTest]);
}

#[test]
fn other_files_stop_every_job() {
    let mut page = TestPage::working();
    page.act(|session| session.request_jobs(&[HeldOut, Criterion]));
    page.load(CASES, "new", 1);
    assert_eq!(page.remaining_jobs(), []);
}

#[test]
fn a_cancelled_or_unopened_job_starts_again_only_with_other_inputs() {
    for give_up in [Session::cancel_jobs, Session::job_not_opened, Session::lane_failed] {
        let mut page = TestPage::working();
        page.show(wanting(1, &[(HeldOut, Automatic)]));
        page.act(give_up);
        page.act(Session::end_job);
        page.show(wanting(1, &[(HeldOut, Automatic)]));
        assert_eq!(page.session.job_progress(), None);
        page.show(wanting(2, &[(HeldOut, Automatic)]));
        assert_eq!(page.remaining_jobs(), [HeldOut]);
    }
}

#[test]
fn cancelling_the_bootstrap_takes_it_out_of_the_analysis_and_shows_the_draws_so_far() {
    let mut page = TestPage::working();
    page.act(|session| session.request_jobs(&JobKind::BOOTSTRAP));
    page.open_job();
    page.work();
    page.answer(fitted());
    page.act(Session::cancel_jobs);
    page.act(Session::lane_failed);
    assert_eq!(page.remaining_jobs(), []);
    assert!(!page.session.settings().bootstrap && page.session.awaits_report());
    assert_eq!(page.alert_text(), "");
}

/// Linked, with values set by hand, and a rule for all and for two of the groups.
fn with_rules(all: Rule, north: Rule, south: Rule) -> Settings {
    let mut settings = Settings::default();
    let bandwidths = &mut settings.bandwidths;
    bandwidths.rule = all;
    bandwidths.rule_by_group = [("north".into(), north), ("south".into(), south)].into();
    bandwidths.linked = true;
    bandwidths.fix(None, "age", Some(3.0));
    bandwidths.fix(Some("north"), "height", Some(2.0));
    bandwidths.fix(Some("south"), "height", Some(5.0));
    settings
}

fn amise(rule: Rule) -> Rule {
    Rule { selector: Selector::Amise, ..rule }
}

#[test]
fn abandoning_a_search_changes_only_the_rules_that_needed_it() {
    let each_variable = Rule { common: false, ..CV };
    let mut settings = with_rules(CV, CV, each_variable);
    abandon_searches(&mut settings.bandwidths, &[CV], None);
    assert_eq!(settings, with_rules(amise(CV), amise(CV), each_variable));
}

#[test]
fn cancelling_one_groups_search_keeps_hand_set_values_linking_and_finished_searches() {
    let mut page = TestPage::working();
    let chosen = with_rules(SIMPLE, CV, SIMPLE);
    page.act(|session| session.go(chosen.clone()));
    page.answer(wanting(1, &[(Search(CV), Required), (Search(SIMPLE), Required)]));
    assert_eq!(page.open_job().0, Search(SIMPLE));
    // The report on show still wants the search that ends here.
    page.act(Session::end_job);
    page.act(Session::cancel_jobs);
    assert_eq!(*page.session.settings(), with_rules(SIMPLE, amise(CV), SIMPLE));
    page.step(Direction::Undo);
    assert_eq!(*page.session.settings(), chosen);
}

#[test]
fn cancelling_a_search_brings_back_what_its_choice_replaced() {
    let width = |group: Option<&str>, variable: &str| Field::Bandwidth {
        group: group.map(Into::into),
        variable: variable.into(),
    };
    for group in [None, Some("Cases".to_owned())] {
        let mut page = TestPage::working();
        page.enter(width(None, "age"), "5");
        page.enter(width(Some("Cases"), "height"), "2");
        page.act(|session| session.edit(Edit::Rule { group, rule: CV }));
        page.enter(width(Some("Cases"), "weight"), "7");
        page.answer(wanting(1, &[(Search(CV), Required)]));
        page.act(Session::cancel_jobs);
        let bandwidths = &page.session.settings().bandwidths;
        assert_eq!(
            ["age", "height", "weight"].map(|name| bandwidths.fixed_at("Cases", name)),
            [5.0, 2.0, 7.0].map(Some)
        );
        assert_eq!(bandwidths.rule_of("Cases"), Rule::default());
    }
}

fn requested_run() -> JobRun {
    JobRun::new(JobStatus { kind: Bands, key: 0, need: OnRequest }, 0.0)
}

#[test]
fn lanes_are_bounded_by_cores_memory_and_units() {
    for (units, bytes, cores, lanes) in [
        (99, 1, 3, 3),
        (99, 1, 64, 8),
        (99, 1, 0, 1),
        (99, 30_000_000, 8, 2),
        (99, 90_000_000, 8, 1),
        (2, 1, 8, 2),
        (0, 1, 8, 0),
    ] {
        assert_eq!(requested_run().open(units, (0..units).collect(), bytes, cores), lanes);
    }
}

#[test]
fn chunks_grow_to_fill_a_tenth_of_a_second_and_cover_each_unit_once() {
    let mut run = requested_run();
    run.open(200, (50..200).collect(), 1, 1);
    let mut chunks = Vec::new();
    while let Some(units) = run.take_units(0) {
        run.finish_units(0, 2.0 * units.len() as f64, 0.0);
        chunks.push(units);
    }
    assert_eq!(Vec::from_iter(chunks.iter().map(Vec::len)), [1, 8, 50, 50, 41]);
    assert_eq!(chunks.concat(), Vec::from_iter(50..200));
}

#[test]
fn the_last_units_are_shared_between_the_workers() {
    let mut run = requested_run();
    run.open(29, (0..29).collect(), 1, 2);
    let mut take = || {
        let count = run.take_units(0)?.len();
        run.finish_units(0, 1.0, 0.0);
        Some(count)
    };
    assert_eq!(Vec::from_iter(std::iter::from_fn(&mut take)), [1, 8, 10, 5, 3, 1, 1]);
}

#[test]
fn progress_counts_earlier_and_partial_units_and_redraws_are_spaced() {
    let mut run = requested_run();
    assert_eq!(run.progress().share, None);
    run.open(8, (2..8).collect(), 1, 2);
    run.advance(1, 0.5);
    assert_eq!(run.progress().share, Some(2.5 / 8.0));
    for (now, redraws) in [(100.0, false), (160.0, true), (400.0, false), (470.0, true)] {
        run.take_units(0);
        assert_eq!(run.finish_units(0, 500.0, now), redraws);
    }
    assert_eq!(run.progress().share, Some(6.5 / 8.0));
}
