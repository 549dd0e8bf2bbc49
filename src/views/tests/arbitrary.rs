//! Arbitrary data, and arbitrary use of the controls that the reports offer.
//!
//! `TILTLAB_TRIALS=2000` tries more trials, and `TILTLAB_TRIAL=17` repeats one.

use std::panic::catch_unwind;

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_distr::StandardNormal;

use super::*;
use crate::export;
use crate::numeric::probability::{Random, random};
use crate::report::Input;
use crate::settings::{Edit, Field, GroupParameter, PredictAt, examples};

const TRIALS: u64 = 40;
const TYPED: [&str; 20] = [
    "0",
    "1",
    "-1",
    "0.5",
    "7",
    "30",
    "1e-5",
    "1e5",
    "1e-300",
    "1e23",
    "-1e23",
    "1e300",
    "nan",
    "",
    "x",
    "dose > 0",
    "dose <= 1, mass > 1e30",
    "1 < dose < 0",
    "x <= 0\ny > 1",
    "≤",
];

fn pick<T: Clone>(random: &mut Random, items: &[T]) -> T {
    items.choose(random).unwrap().clone()
}

/// How a variable's value follows from a normal deviate and the value of the variable before it.
const SHAPES: [fn(f64, f64) -> f64; 14] = [
    |z, _| z,
    |z, _| 170.0 + 10.0 * z,
    |z, _| z.exp(),
    |z, before| before + z,
    |z, _| z.round(),
    |z, _| f64::from(z > 0.0),
    |z, _| if z.abs() < 1.2 { 5.0 } else { z },
    |z, _| 1e-9 * z,
    |z, _| 1e12 + z,
    |z, _| 1e20 * z,
    |z, _| 1e-16 * z,
    |z, _| if z > 1.8 { 1e6 } else { z },
    |z, _| (8.0 * z).exp(),
    |z, before| 2.54 * before + 1e-4 * z,
];

fn study(random: &mut Random) -> (Engine, Settings) {
    if random.random_bool(0.15) {
        let mut settings = examples::simulation(random.random_range(1..=5)).unwrap();
        let groups = &mut settings.data.simulation.as_mut().unwrap().groups;
        groups.iter_mut().for_each(|group| group.size = pick(random, &[5, 12, 30]));
        return (Engine::default(), settings);
    }
    let shapes = Vec::from_iter((0..random.random_range(1..=4)).map(|_| pick(random, &SHAPES)));
    let group = |_| {
        let (size, shift) = (pick(random, &[2, 3, 6, 15, 15, 40, 40]), pick(random, &[0.0, 0.0, 0.5, 2.0]));
        let spread = pick(random, &[1.0, 1.0, 1.0, 1.0, 1.0, 3.0, 1e-3, 0.0]);
        let mut value = |before: &mut f64, shape: &fn(f64, f64) -> f64| {
            *before = shape(shift + spread * random.sample::<f64, _>(StandardNormal), *before);
            Some(*before)
        };
        (0..size).map(|_| shapes.iter().scan(0.0, &mut value).collect()).collect()
    };
    let mut groups: Vec<Rows> = (0..3).map(group).collect();
    groups.truncate(pick(random, &[2, 2, 3]));
    let (mut engine, mut settings) = open(&groups);
    let new_rows = "dose,mass,pulse,span\n0,1,2,3\n1e20,-1e20,0,NA\nNA,1,1,1\n1e300,1,1,1\n";
    settings.data.files.push(DataFile {
        name: "new.csv".into(),
        role: FileRole::NewRows,
        content: Some(engine.input.files.add(new_rows.into())),
        ..DataFile::default()
    });
    settings.view.predict_at = pick(random, &[PredictAt::Data, PredictAt::Typed, PredictAt::File]);
    (engine, settings)
}

/// One way of using each control on show.
fn edits(report: &Report, random: &mut Random) -> Vec<Edit> {
    let cards = || report.cards.iter();
    let fieldsets = report.panels.iter().flat_map(|panel| &panel.fieldsets);
    let controls = fieldsets.chain(cards().flat_map(|card| &card.controls)).flat_map(|set| &set.controls);
    let mut edits = Vec::new();
    for control in controls {
        let typed = pick(random, &TYPED).to_owned();
        match &control.input {
            Input::Select { options, .. } => {
                edits.extend(options.choose(random).map(|option| option.edit.clone()))
            }
            Input::Toggle { on, edits: both } => edits.push(both[usize::from(!on)].clone()),
            Input::Number { field, .. } | Input::Text { field, .. } | Input::Lines { field, .. } => {
                edits.push(Edit::Enter(field.clone(), typed))
            }
            Input::Slider(slider) => {
                let [low, high] = slider.range;
                assert!(low <= high && (high - low).is_finite(), "{} runs from {low} to {high}", slider.name);
                let text = pick(random, &[typed, low.to_string(), high.to_string()]);
                edits.push(Edit::Enter(slider.field.clone(), text));
                edits.extend(slider.reset.iter().filter(|(_, moved)| *moved).map(|(edit, _)| edit.clone()));
            }
            Input::Button(edit) => edits.extend(edit.clone()),
            _ => {}
        }
    }
    let messages = report.problem.iter().chain(&report.prompt).chain(&report.warnings);
    let messages = messages.chain(cards().flat_map(|card| &card.findings));
    edits.extend(messages.flat_map(|message| &message.actions).map(|action| action.edit.clone()));
    let sheets = cards().flat_map(|card| &card.tables);
    let cells = sheets.flat_map(|sheet| sheet.rows.iter().flatten().chain(&sheet.header));
    edits.extend(cells.filter_map(|cell| cell.edit.as_deref().cloned()));
    let switches = cards().flat_map(|card| &card.legend).filter_map(|key| key.switch.as_ref());
    edits.extend(switches.map(|(on, both)| both[usize::from(!on)].clone()));
    let picks = cards().flat_map(|card| &card.charts).filter_map(|chart| chart.pick.clone());
    edits.extend(picks.map(|field| Edit::Enter(field, pick(random, &TYPED).into())));
    edits
}

fn is_slow(edit: &Edit) -> bool {
    matches!(edit, Edit::Enter(Field::Scalar(Scalar::Draws | Scalar::Runs) | Field::GroupParameter(_, GroupParameter::Size), text) if text.len() > 2)
}

/// Returns whether a model was ever fitted.
fn trial(seed: u64) -> bool {
    let random = &mut random(seed, &[]);
    let (mut engine, mut settings) = study(random);
    (settings.draws, settings.runs) = (25, 2);
    let mut fitted = false;
    for _ in 0..4 {
        let reports = sound_reports(&mut engine, &settings);
        fitted |= reports[0].fitted;
        let wanted = reports.iter().flat_map(|report| &report.jobs).map(|status| status.kind);
        for kind in wanted.filter(|kind| !matches!(kind, JobKind::PaperTables(_))) {
            if random.random_bool(0.3) && engine.analysis(&settings).is_ok() {
                run_job(&mut engine, &settings, kind);
            }
        }
        // The page shows the last report while the next is made, so several edits can come from one.
        for _ in 0..random.random_range(0..5) {
            let offered = edits(reports.choose(random).unwrap(), random);
            if let Some(edit) = offered.choose(random).filter(|edit| !is_slow(edit)) {
                println!("trial {seed}: {edit:?}");
                settings =
                    settings.edited_from(reports[0].resolved.as_deref(), edit.clone()).unwrap_or(settings);
            }
        }
    }
    if let Ok(analysis) = engine.analysis(&settings) {
        assert_no_stray_words(
            &String::from_utf8(export::rows(&analysis, Default::default())).unwrap(),
            "the rows",
        );
        assert_no_stray_words(&export::r_script(&analysis, "rows.csv"), "the R script");
        assert_no_stray_words(&export::written_report(&analysis, false).methods, "the methods");
    }
    fitted
}

#[test]
fn no_data_or_use_of_the_controls_gives_a_panic_or_a_nan() {
    let number = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().unwrap());
    let all = 0..number("TILTLAB_TRIALS").unwrap_or(TRIALS);
    let (mut fitted, mut failed) = (0, Vec::new());
    let seeds = number("TILTLAB_TRIAL").map_or(all, |seed| seed..seed + 1);
    for seed in seeds.clone() {
        match catch_unwind(|| trial(seed)) {
            Ok(was_fitted) => fitted += usize::from(was_fitted),
            Err(_) => failed.push(seed),
        }
    }
    assert!(failed.is_empty(), "trials {failed:?} failed");
    assert!(fitted >= seeds.count() / 2, "only {fitted} trials reached a fit");
}
