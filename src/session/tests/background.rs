//! Jobs that start by themselves and stay out of the user's way.

use super::page::{TestPage, fitted, wanting};
use crate::analysis::jobs::JobKind::{Bands, HeldOut, ModelTest, Search};
use crate::analysis::jobs::JobStatus;
use crate::analysis::jobs::Need::{Automatic, Background, Required};
use crate::report::Report;
use crate::session::job_run::JobRun;
use crate::session::{Instruction, Session};
use crate::settings::{Field, Rule, Scalar};

fn wanting_bootstrap(key: u64) -> Report {
    wanting(key, &[(Bands, Background), (ModelTest, Background)])
}

/// With the bands part-way through, and the model test to follow.
fn at_work() -> TestPage {
    let mut page = TestPage::working();
    page.show(wanting_bootstrap(1));
    assert_eq!(page.open_job(), (Bands, 3));
    page.work();
    page.told.clear();
    page
}

fn is_busy(page: &TestPage) -> bool {
    page.session.awaits_report() || page.session.job_progress().is_some()
}

#[test]
fn it_starts_only_once_the_settings_have_rested() {
    let mut page = TestPage::working();
    page.show(wanting_bootstrap(1));
    page.now = 500.0;
    page.enter(Field::Scalar(Scalar::K), "3");
    page.answer(wanting_bootstrap(1));
    page.now = 1099.0;
    assert!(page.job_waits() && !is_busy(&page) && page.session.background_progress().is_none());
    page.now = 1100.0;
    assert!(!page.job_waits());
}

#[test]
fn it_leaves_a_core_free_where_there_is_one_to_spare() {
    for (cores, lanes) in [(0, 1), (1, 1), (2, 1), (4, 3), (16, 8)] {
        let mut run = JobRun::new(JobStatus { kind: Bands, key: 1, need: Background }, 0.0);
        assert_eq!(run.open(99, (0..99).collect(), 1, cores), lanes);
    }
}

#[test]
fn it_shows_quiet_progress_and_refreshes_only_at_its_end_without_making_the_page_busy() {
    let mut page = at_work();
    page.work();
    assert_eq!(page.session.background_progress().unwrap().share, Some(0.2));
    assert!(page.told.is_empty() && !is_busy(&page) && page.session.settled().is_some());
    page.act(Session::end_job);
    assert_eq!(page.times_told(&Instruction::CatchUp), 1);
    let request = page.send();
    assert!(!is_busy(&page) && !request.settings.bootstrap && request.input_at.is_none());
}

#[test]
fn its_refresh_never_goes_ahead_of_a_waiting_input() {
    let mut page = at_work();
    page.act(Session::end_job);
    page.enter(Field::Scalar(Scalar::K), "3");
    assert!(is_busy(&page));
    let request = page.send();
    assert_eq!(request.settings.k, 3.0);
    page.act(|session| session.receive_report(request, fitted()));
    assert!(page.act(Session::next_request).is_none());
}

#[test]
fn it_yields_at_once_to_a_requested_job_and_goes_on_afterwards() {
    let mut page = at_work();
    page.act(|session| session.request_jobs(&[HeldOut]));
    assert_eq!(page.told, [Instruction::EndBusyWorkers]);
    assert!(is_busy(&page) && page.session.background_progress().is_none());
    assert_eq!(page.remaining_jobs(), [HeldOut, Bands, ModelTest]);
}

#[test]
fn it_yields_to_a_job_that_a_report_wants() {
    for (kind, need) in [(HeldOut, Automatic), (Search(Rule::default()), Required)] {
        let mut page = at_work();
        page.show(wanting(1, &[(Bands, Background), (ModelTest, Background), (kind, need)]));
        assert_eq!(page.remaining_jobs(), [kind, Bands, ModelTest]);
    }
}

#[test]
fn it_runs_on_while_wanted_and_is_dropped_without_a_refresh_when_not() {
    let mut page = at_work();
    page.show(wanting_bootstrap(1));
    assert!(!page.session.is_job_stopped());
    page.show(fitted());
    assert_eq!(page.remaining_jobs(), []);
    assert!(!page.session.is_catching_up());
}

#[test]
fn cancel_declines_it_until_its_inputs_change_and_leaves_the_settings_alone() {
    let mut page = at_work();
    page.session.settings.bootstrap = true;
    page.act(Session::cancel_jobs);
    assert_eq!(page.remaining_jobs(), []);
    assert!(!is_busy(&page) && page.session.settings().bootstrap);
    page.answer(wanting_bootstrap(1));
    assert_eq!(page.remaining_jobs(), []);
    page.show(wanting_bootstrap(2));
    assert_eq!(page.remaining_jobs(), [Bands, ModelTest]);
}

#[test]
fn asking_for_it_makes_it_an_ordinary_requested_job() {
    let mut page = at_work();
    page.act(|session| session.request_jobs(&[Bands, ModelTest]));
    assert!(is_busy(&page) && page.session.settings().bootstrap);
    page.act(Session::end_job);
    assert!(!page.job_waits());
    assert_eq!(page.open_job(), (Bands, 4));
    page.work();
    page.answer(wanting_bootstrap(2));
    assert_eq!(page.remaining_jobs(), [Bands, ModelTest]);
}

#[test]
fn it_comes_forward_when_a_view_needs_it_sooner() {
    let mut page = at_work();
    page.show(wanting(1, &[(Bands, Automatic)]));
    assert!(is_busy(&page));
    assert_eq!(page.remaining_jobs(), [Bands]);
}
