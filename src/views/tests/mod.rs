//! Small studies for the engine, and what must hold of anything that it shows.

mod arbitrary;
mod awkward;
mod basis;
mod calibration;
mod controls;
mod curves_first;
mod hand_outs;
mod jobs;
mod labels;
mod overview;
mod safeguards;
mod studies;

use serde_json::Value;

use crate::analysis::jobs::JobKind;
use crate::engine::Engine;
use crate::engine::threads;
use crate::export::json;
use crate::figure::svg::svg;
use crate::report::{Card, Mark, Report, Topic};
use crate::settings::{DataFile, FileRole, Scalar, Settings, Tab};

const NAMES: [&str; 4] = ["dose", "mass", "pulse", "span"];
const GROUPS: [&str; 3] = ["north", "south", "west"];

/// What a design, a penalty or too few rows can leave without a value.
const STUDY_NULLS: [&str; 24] = [
    "alpha",
    "alpha_se",
    "likelihood_ratio",
    "likelihood_ratio_p_value",
    "aic",
    "bic",
    "variable",
    "crude",
    "odds_ratio",
    "interval",
    "standardised_differences",
    "agreement_p_value",
    "pooled_interval",
    "direct_interval",
    "direct",
    "pooled",
    "effective_n",
    "reference_effective_n",
    "wald",
    "wald_p_value",
    "interaction",
    "interaction_p_value",
    "mantel_haenszel",
    "relative_excess_risk",
];

/// Rows of one value a variable.
type Rows = Vec<Vec<f64>>;

/// One file a group, named from `GROUPS`, with columns named from `NAMES`.
fn open(groups: &[Rows]) -> (Engine, Settings) {
    let (mut engine, mut settings) = (Engine::default(), Settings::default());
    let names = &NAMES[..groups.iter().flatten().next().map_or(1, Vec::len)];
    for (index, (rows, group)) in groups.iter().zip(GROUPS).enumerate() {
        let line =
            |row: &Vec<f64>| Vec::from_iter(row.iter().map(|value| format!("{value:e}"))).join(",") + "\n";
        let text = format!("{}\n{}", names.join(","), String::from_iter(rows.iter().map(line)));
        settings.data.files.push(DataFile {
            name: format!("{group}.csv"),
            role: if index + 1 == groups.len() { FileRole::Controls } else { FileRole::Cases },
            content: Some(engine.input.files.add(text.into())),
            ..DataFile::default()
        });
    }
    settings.data.variables = names.iter().map(|&name| name.into()).collect();
    (engine, settings)
}

fn run_job(engine: &mut Engine, settings: &Settings, kind: JobKind) {
    let (job, units) = engine.open_job(settings, kind).unwrap();
    engine.jobs.record(kind, job.key, threads::run(&job, &units, 1));
}

fn document(engine: &mut Engine, settings: &Settings) -> Value {
    serde_json::from_slice(&json::document(&engine.analysis(settings).unwrap())).unwrap()
}

fn assert_no_stray_words(text: &str, place: &str) {
    for word in ["NaN", "inf"] {
        let alone = |&(at, _): &(usize, &str)| !text[at + word.len()..].starts_with(char::is_alphabetic);
        if let Some((at, _)) = text.match_indices(word).find(alone) {
            panic!("{place}: {}", &text[text.floor_char_boundary(at.saturating_sub(120))..at + word.len()]);
        }
    }
}

const INFINITE_WITH_AN_EMPTY_CELL: [&str; 2] = ["log_odds_ratio", "se"];

/// JSON writes a number that is not finite as null, which only these keys may hold. AMISE is
/// undefined for a group whose covariance is singular.
fn assert_no_stray_nulls(value: &Value, key: &str) {
    match value {
        Value::Null => {
            let optional = [
                "amise",
                "gam",
                "gam_tensor",
                "pointwise",
                "simultaneous",
                "p_value",
                "direct_intervals",
                "pooled_intervals",
                "direct_simultaneous",
                "pooled_simultaneous",
                "ppv",
                "npv",
            ];
            let optional = [&optional[..], &STUDY_NULLS, &INFINITE_WITH_AN_EMPTY_CELL].concat();
            assert!(optional.contains(&key), "{key} is null");
        }
        Value::Array(items) => items.iter().for_each(|item| assert_no_stray_nulls(item, key)),
        Value::Object(entries) => entries.iter().for_each(|(key, item)| assert_no_stray_nulls(item, key)),
        _ => {}
    }
}

/// The report on `tab`, after checking that it can be read and drawn.
fn sound_report(engine: &mut Engine, settings: &Settings, tab: Tab) -> Report {
    let mut settings = settings.clone();
    settings.view.tab = tab;
    let report = crate::views::report(engine, &settings, &mut |_, _| {});
    for card in &report.cards {
        // A NaN anywhere makes a value differ from its copy.
        assert!(*card == card.clone(), "{:?} holds a NaN", card.topic);
        for chart in &card.charts {
            for axis in [&chart.x, &chart.y] {
                let [low, high] = axis.range;
                assert!(low < high && axis.share(high).is_finite(), "{:?}: axis {low} to {high}", card.topic);
            }
            let drawn = chart.layers.iter().filter(|layer| !matches!(layer.mark, Mark::Dots(_)));
            let finite = drawn
                .flat_map(|layer| chart.readings(layer))
                .all(|point| point.at.iter().all(|v| v.is_finite()));
            assert!(finite, "{:?} has a point at infinity", card.topic);
            assert_no_stray_words(&chart.description(), &card.title);
        }
        if !card.charts.is_empty() {
            assert_no_stray_words(&svg(card, Default::default()), &card.title);
        }
    }
    assert!(report == report.clone(), "the panels hold a NaN");
    assert_no_stray_words(&serde_json::to_string(&report).unwrap(), "the report");
    report
}

fn card(engine: &mut Engine, settings: &Settings, tab: Tab, topic: Topic) -> Card {
    sound_report(engine, settings, tab).cards.into_iter().find(|card| card.topic == topic).unwrap()
}

/// Checks every tab and the JSON document. Returns the reports.
fn sound_reports(engine: &mut Engine, settings: &Settings) -> Vec<Report> {
    let first = sound_report(engine, settings, Tab::Overview);
    if first.fitted {
        assert_no_stray_nulls(&document(engine, settings), "");
    }
    let rest = first.tabs.clone().into_iter().filter(|&tab| tab != Tab::Overview);
    std::iter::once(first).chain(rest.map(|tab| sound_report(engine, settings, tab))).collect()
}
