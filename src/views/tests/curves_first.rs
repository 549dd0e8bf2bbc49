//! A large study's report comes in parts, which add up to the whole one.

use rand::RngExt;
use rand_distr::StandardNormal;

use super::{Rows, open};
use crate::analysis::jobs::JobKind;
use crate::engine::Engine;
use crate::engine::slow_results::{self, FEWEST_ROWS};
use crate::numeric::probability::random;
use crate::report::{Report, Topic};
use crate::settings::{Edit, Field, Settings, Tab};
use crate::views::{report, report_so_far};

fn study(rows: usize) -> (Engine, Settings) {
    let mut random = random(1, &[]);
    let mut group = |shift: f64| -> Rows {
        (0..rows / 2)
            .map(|_| (0..3).map(|_| shift + random.sample::<f64, _>(StandardNormal)).collect())
            .collect()
    };
    open(&[group(0.3), group(0.0)])
}

fn so_far(engine: &mut Engine, settings: &Settings) -> Report {
    report_so_far(engine, settings, &mut |_, _| {})
}

fn pending(report: &Report) -> Vec<Topic> {
    report.cards.iter().filter(|card| card.pending).map(|card| card.topic).collect()
}

fn work(engine: &mut Engine, settings: &Settings) {
    let (_, left) = engine.open_job(settings, JobKind::SlowResults).unwrap();
    slow_results::run(&engine.analysis(settings).unwrap(), &left[..1]);
}

fn finished(engine: &mut Engine, settings: &Settings) -> Report {
    while so_far(engine, settings).is_unfinished() {
        work(engine, settings);
    }
    so_far(engine, settings)
}

fn with_bandwidth(settings: &Settings, width: &str) -> Settings {
    let field = Field::Bandwidth { group: None, variable: "dose".into() };
    settings.edited_from(None, Edit::Enter(field, width.into())).unwrap()
}

#[test]
fn the_parts_add_up_to_the_report_that_comes_at_once() {
    let awaited = [
        (Tab::Overview, &[Topic::Summary, Topic::Agreement, Topic::Residuals][..]),
        (Tab::Curves, &[Topic::Residuals, Topic::Errors]),
        (Tab::Compare, &[Topic::QuantileCurves, Topic::Roc]),
    ];
    for (tab, topics) in awaited {
        let (mut engine, mut settings) = study(FEWEST_ROWS);
        settings.view.tab = tab;
        let (first, whole) =
            (so_far(&mut engine, &settings), report(&mut study(FEWEST_ROWS).0, &settings, &mut |_, _| {}));
        assert!(first.is_unfinished() && pending(&first) == topics);
        assert!(first.cards.iter().all(|card| card.pending || whole.cards.contains(card)));
        assert!(finished(&mut engine, &settings) == whole && pending(&whole).is_empty());
    }
}

#[test]
fn a_slider_leaves_only_the_residuals_to_come_and_work_that_is_dropped_leaves_no_trace() {
    let (mut engine, settings) = study(FEWEST_ROWS);
    finished(&mut engine, &settings);
    let [dropped, kept] = ["0.2", "0.5"].map(|width| with_bandwidth(&settings, width));
    assert_eq!(pending(&so_far(&mut engine, &dropped)), [Topic::Residuals]);
    work(&mut engine, &dropped);
    assert!(finished(&mut engine, &kept) == report(&mut study(FEWEST_ROWS).0, &kept, &mut |_, _| {}));
}

#[test]
fn a_slider_waits_for_no_check_of_the_model_and_repeats_none() {
    let (mut engine, settings) = study(FEWEST_ROWS);
    for width in ["0.3", "0.4", "0.5", "0.6"] {
        let moved = with_bandwidth(&settings, width);
        assert!(pending(&so_far(&mut engine, &moved)).contains(&Topic::Summary));
        work(&mut engine, &moved);
    }
    assert_eq!(pending(&so_far(&mut engine, &settings)), [Topic::Residuals]);
}

#[test]
fn a_small_study_comes_whole() {
    let (mut engine, settings) = study(FEWEST_ROWS / 10);
    let first = so_far(&mut engine, &settings);
    assert!(!first.is_unfinished() && first == report(&mut engine, &settings, &mut |_, _| {}));
}
