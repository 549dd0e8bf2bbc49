//! A large study's report comes in parts, which add up to the whole one.

use rand::RngExt;
use rand_distr::StandardNormal;

use super::{Rows, open};
use crate::numeric::probability::random;
use crate::report::{Report, Topic};
use crate::results::backlog::Backlog;
use crate::results::engine::Engine;
use crate::settings::{Edit, Field, Settings, Sort, Tab};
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

/// Works until one more result is known, stopping at every chance. Returns how often that was.
fn work(engine: &mut Engine, settings: &Settings) -> usize {
    let (analysis, mut backlog) =
        (engine.analysis(settings).unwrap().with_curves_first(), Backlog::default());
    (0..).find(|_| backlog.advance(&analysis, &mut || true)).unwrap()
}

fn drop_work_after(steps: usize, engine: &mut Engine, settings: &Settings) {
    let (analysis, mut backlog) =
        (engine.analysis(settings).unwrap().with_curves_first(), Backlog::default());
    assert!((0..steps).all(|_| !backlog.advance(&analysis, &mut || true)));
}

fn finished(engine: &mut Engine, settings: &Settings) -> Report {
    while so_far(engine, settings).unfinished {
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
        (Tab::Regression, &[Topic::Residuals, Topic::Errors]),
        (Tab::Compare, &[Topic::QuantileCurves]),
    ];
    for (tab, topics) in awaited {
        let (mut engine, mut settings) = study(6_000);
        settings.view.tab = tab;
        let (first, whole) =
            (so_far(&mut engine, &settings), report(&mut study(6_000).0, &settings, &mut |_, _| {}));
        assert!(first.unfinished && pending(&first) == topics);
        assert!(first.cards.iter().all(|card| card.pending || whole.cards.contains(card)));
        assert!(finished(&mut engine, &settings) == whole && pending(&whole).is_empty());
    }
}

#[test]
fn a_slider_leaves_only_the_residuals_to_come_and_work_that_is_dropped_leaves_no_trace() {
    let (mut engine, settings) = study(6_000);
    finished(&mut engine, &settings);
    let [dropped, kept] = ["0.2", "0.5"].map(|width| with_bandwidth(&settings, width));
    assert_eq!(pending(&so_far(&mut engine, &dropped)), [Topic::Residuals]);
    drop_work_after(1, &mut engine, &dropped);

    assert!(work(&mut engine, &kept) > 20, "the sums cannot be cut short");
    assert!(so_far(&mut engine, &kept) == report(&mut study(6_000).0, &kept, &mut |_, _| {}));
}

#[test]
fn the_surface_and_the_predictions_follow_the_errors_and_can_be_cut_short() {
    let (mut engine, mut settings) = study(6_000);
    settings.view.tab = Tab::Regression;
    // By the integral estimator, which takes a sum at every row.
    settings.view.sort = Some(Sort { column: 6, descending: true });
    finished(&mut engine, &settings);
    let [dropped, kept] = ["0.2", "0.5"].map(|width| with_bandwidth(&settings, width));
    work(&mut engine, &dropped);
    work(&mut engine, &dropped);
    drop_work_after(10, &mut engine, &dropped);

    let (page_controls, predictions) = (
        |report: &Report| {
            report.cards.iter().find(|card| card.topic == Topic::Predictions).unwrap().controls.clone()
        },
        [Topic::Predictions, Topic::SideBySide],
    );
    work(&mut engine, &kept);
    assert_eq!(pending(&so_far(&mut engine, &kept)), [&[Topic::Surface][..], &predictions].concat());
    assert!(work(&mut engine, &kept) > 20, "the surface cannot be cut short");
    let nearly = so_far(&mut engine, &kept);
    assert_eq!(pending(&nearly), predictions);
    assert!(work(&mut engine, &kept) > 20, "the predictions cannot be cut short");
    let whole = report(&mut study(6_000).0, &kept, &mut |_, _| {});
    assert!(so_far(&mut engine, &kept) == whole && page_controls(&nearly) == page_controls(&whole));
}

#[test]
fn a_slider_waits_for_no_check_of_the_model_and_loses_no_work_on_one() {
    let ((mut undisturbed, settings), (mut engine, _)) = (study(6_000), study(6_000));
    for width in ["0.3", "0.4", "0.5"] {
        let pauses = work(&mut undisturbed, &settings);
        assert!(pauses > 5, "{pauses}");
        drop_work_after(3, &mut engine, &settings);
        let moved = with_bandwidth(&settings, width);
        assert!(pending(&so_far(&mut engine, &moved)).contains(&Topic::Summary));
        assert_eq!(work(&mut engine, &moved), pauses - 3);
    }
    assert_eq!(pending(&so_far(&mut engine, &settings)), [Topic::Residuals]);
}

#[test]
fn a_small_study_comes_whole() {
    let (mut engine, settings) = study(2_000);
    let first = so_far(&mut engine, &settings);
    assert!(!first.unfinished && first == report(&mut engine, &settings, &mut |_, _| {}));
}
