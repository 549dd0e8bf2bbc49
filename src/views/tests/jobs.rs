//! Long work: the same for any number of workers, and never passed off as current once settings change.

use super::*;
use crate::model::terms::basis::Basis;
use crate::report::Topic;
use crate::results::probabilities::probabilities;
use crate::settings::{Edit, Field, Rule, Selector, examples};

fn simulation() -> Settings {
    Settings { draws: 30, runs: 3, ..examples::simulation(1).unwrap() }
}

fn bandwidth_of(variable: &str) -> Edit {
    Edit::Enter(Field::Bandwidth { group: None, variable: variable.into() }, "0.7".into())
}

#[test]
fn results_do_not_depend_on_the_number_of_threads_or_the_order_of_units() {
    let searches =
        [Selector::Cv, Selector::HeldOut].map(|selector| JobKind::Search(Rule { selector, common: false }));
    let others =
        [JobKind::Criterion, JobKind::HeldOut, JobKind::PaperTables(1), JobKind::Pooling, JobKind::Bias];
    for kind in JobKind::BOOTSTRAP.into_iter().chain(searches).chain(others) {
        let (job, mut units) = Engine::default().open_job(&simulation(), kind).unwrap();
        let outcomes = |units: &[usize], threads| {
            let mut outcomes = threads::run(&job, units, threads);
            outcomes.sort_by_key(|(unit, _)| *unit);
            outcomes
        };
        let alone = outcomes(&units, 1);
        // A unit that had no fit is one byte.
        assert!(alone.iter().all(|(_, bytes)| bytes.len() > 1), "{kind:?}");
        assert_eq!(alone, outcomes(&units, 3), "{kind:?}");
        units.reverse();
        assert_eq!(alone, outcomes(&units, 1), "{kind:?}");
    }
}

#[test]
fn fits_that_the_gaps_left_behind_change_no_draw() {
    let examples = examples::EXAMPLES.map(|example| Settings { draws: 6, ..example.settings() });
    let penalised = Settings { firth: true, ..examples[0].clone() };
    let with_response = examples.into_iter().filter(|settings| !settings.data.variables.is_empty());
    for settings in with_response.chain([penalised]) {
        let mut engine = Engine::default();
        let outcomes = |engine: &mut Engine| {
            [JobKind::Bands, JobKind::Intervals].map(|kind| {
                let (job, units) = engine.open_job(&settings, kind).unwrap();
                (postcard::to_allocvec(&job).unwrap().len(), threads::run(&job, &units, 1))
            })
        };
        let afresh = outcomes(&mut engine);
        run_job(&mut engine, &settings, JobKind::OverallDifferences);
        for (afresh, reused) in afresh.into_iter().zip(outcomes(&mut engine)) {
            assert!(reused.0 > afresh.0, "the fits did not travel with the job");
            assert!(reused.1 == afresh.1, "{}", settings.data.files[0].name);
        }
    }
}

#[test]
fn a_result_is_stale_exactly_while_its_inputs_differ() {
    let (mut engine, settings) = (Engine::default(), simulation());
    JobKind::BOOTSTRAP.into_iter().for_each(|kind| run_job(&mut engine, &settings, kind));
    let mut stale = |edit: Edit| {
        let settings = settings.edited(edit).unwrap();
        let places = [
            (Tab::Compare, Topic::Difference),
            (Tab::Fit, Topic::ModelTest),
            (Tab::Groups, Topic::Probabilities),
        ];
        let stale = places.map(|(tab, topic)| {
            sound_report(&mut engine, &settings, tab)
                .cards
                .iter()
                .find(|card| card.topic == topic)
                .unwrap()
                .stale
        });
        let json = document(&mut engine, &settings);
        let exported = [&json["differences"], &json["model_test"], &json["probabilities"][0]["intervals"]];
        assert_eq!(exported.map(Value::is_null), stale, "a stale result is never exported");
        stale
    };
    assert_eq!(stale(bandwidth_of("x")), [true, false, false]);
    assert_eq!(stale(Edit::Enter(Field::Boxes, "x < 0".into())), [false, false, true]);
    assert_eq!(stale(Edit::Basis(Basis::Quadratic)), [true; 3]);
    assert_eq!(stale(Edit::Enter(Field::Scalar(Scalar::Draws), "31".into())), [true; 3]);
    assert_eq!(stale(bandwidth_of("y")), [false; 3]);
    assert_eq!(stale(Edit::Enter(Field::Scalar(Scalar::Alpha), "0.1".into())), [false; 3]);
}

#[test]
fn a_cancelled_job_resumes_and_a_replaced_one_is_ignored() {
    let (mut engine, settings, kind) = (Engine::default(), simulation(), JobKind::ModelTest);
    let (old, units) = engine.open_job(&settings.edited(Edit::DrawAgain).unwrap(), kind).unwrap();
    let (job, _) = engine.open_job(&settings, kind).unwrap();
    engine.jobs.record(kind, old.key, threads::run(&old, &units, 1));
    engine.jobs.record(kind, job.key, threads::run(&job, &units[..10], 1));
    assert_eq!(engine.open_job(&settings, kind).unwrap().1, units[10..]);
    assert!(document(&mut engine, &settings)["model_test"].is_null());

    let mut uninterrupted = Engine::default();
    let [resumed, whole] = [&mut engine, &mut uninterrupted].map(|engine| {
        run_job(engine, &settings, kind);
        document(engine, &settings)
    });
    assert_eq!(resumed, whole);
}

#[test]
fn draws_without_a_fit_are_counted() {
    let group = |values: [f64; 4]| values.map(|value| vec![value]).to_vec();
    let (mut engine, mut settings) = open(&[group([1.0, 2.0, 3.0, 5.0]), group([4.0, 6.0, 7.0, 8.0])]);
    settings.draws = 400;
    run_job(&mut engine, &settings, JobKind::Intervals);
    let failed = probabilities(&engine.analysis(&settings).unwrap()).1.count().unwrap().failed;
    // The groups overlap only in a draw that has both the 5 and the 4.
    let expected = 400.0 * (1.0 - (1.0 - 0.75_f64.powi(4)).powi(2));
    assert!((failed as f64 - expected).abs() < 30.0, "{failed}");
    let notes = card(&mut engine, &settings, Tab::Groups, Topic::Probabilities).notes;
    assert!(notes.concat().contains(&format!("could not be fitted in {failed} of them")), "{notes:?}");
}
