//! The paragraph must follow the page, where the bootstrap's parts finish one by one and can go stale.

use super::{methods, references};
use crate::analysis::jobs::JobKind;
use crate::engine::Engine;
use crate::engine::threads;
use crate::settings::{Settings, examples};

const PHRASES: [(JobKind, &str); 5] = [
    (JobKind::OverallDifferences, "the overall differences"),
    (JobKind::Bands, "A simultaneous band"),
    (JobKind::Intervals, "joint probabilities"),
    (JobKind::Marginals, "each group's quantiles"),
    (JobKind::ModelTest, "The model was tested"),
];

fn study(draws: usize) -> Settings {
    Settings { draws, ..examples::simulation(1).unwrap() }
}

/// Runs no more than the first `units` of a job.
fn run(engine: &mut Engine, settings: &Settings, kind: JobKind, units: usize) {
    let (job, mut left) = engine.open_job(settings, kind).unwrap();
    left.truncate(units);
    engine.jobs.record(kind, job.key, threads::run(&job, &left, 1));
}

fn paragraph(engine: &mut Engine, settings: &Settings) -> String {
    methods(&engine.analysis(settings).unwrap())
}

#[test]
fn only_the_parts_of_the_bootstrap_that_ran_are_described() {
    for (kind, _) in PHRASES {
        let (mut engine, settings) = (Engine::default(), study(25));
        run(&mut engine, &settings, kind, 25);
        let text = paragraph(&mut engine, &settings);
        for (other, phrase) in PHRASES {
            assert_eq!(text.contains(phrase), other == kind, "{phrase}: {text}");
        }
        assert!(text.contains("25 bootstrap samples (seed 1)"), "{text}");
        let cites_the_test = references(&text).any(|source| source.text().starts_with("Qin"));
        assert_eq!(cites_the_test, kind == JobKind::ModelTest);
    }
}

#[test]
fn a_bootstrap_that_is_unfinished_stale_or_too_short_is_not_described() {
    let (mut engine, settings) = (Engine::default(), Settings { bootstrap: true, ..study(25) });
    run(&mut engine, &settings, JobKind::OverallDifferences, 24);
    assert!(!paragraph(&mut engine, &settings).contains("bootstrap"));
    run(&mut engine, &settings, JobKind::OverallDifferences, 1);
    assert!(paragraph(&mut engine, &settings).contains("bootstrap"));
    assert!(!paragraph(&mut engine, &Settings { seed: 2, ..settings }).contains("bootstrap"));
    run(&mut engine, &study(5), JobKind::OverallDifferences, 5);
    assert!(!paragraph(&mut engine, &study(5)).contains("bootstrap"));
}
