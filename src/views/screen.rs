//! All that the page shows for one value of the settings.

use super::common::names::group_ink;
use super::lessons::lesson_report;
use super::{data, panels, tabs};
use crate::analysis::Analysis;
use crate::analysis::jobs::{JobKind, JobStatus};
use crate::engine::Engine;
use crate::engine::schedule;
use crate::engine::slow_results::with_curves_first;
use crate::input::inputs::Inputs;
use crate::input::migration::{Migrated, migrated};
use crate::input::sample::GroupAccount;
use crate::input::steps::Halt;
use crate::input::wording::group_label;
use crate::report::{Card, GroupSummary, Report};
use crate::results;
use crate::settings::{Message, Settings, Tab};
use crate::text::count;

/// The curves wait for no slow result: a job makes those. `progress` hears what slow step is under way, and
/// how far along it is.
pub fn report_so_far(
    engine: &mut Engine,
    settings: &Settings,
    progress: &mut dyn FnMut(&str, f64),
) -> Report {
    screen(engine, settings, progress, true)
}

/// The same with nothing left for later.
#[cfg(any(fuzzing, feature = "worker", all(test, not(target_arch = "wasm32"))))]
pub fn report(engine: &mut Engine, settings: &Settings, progress: &mut dyn FnMut(&str, f64)) -> Report {
    screen(engine, settings, progress, false)
}

fn screen(
    engine: &mut Engine,
    settings: &Settings,
    progress: &mut dyn FnMut(&str, f64),
    curves_first: bool,
) -> Report {
    if let Some(place) = &settings.lesson {
        return lesson_report(engine, place);
    }
    if let Some(migrated) = migrated(&mut engine.input, settings, progress) {
        return Report { migrated: Some(migrated.into()), ..Report::default() };
    }
    match engine.run(settings, progress) {
        Ok(analysis) if curves_first => fitted_report(&with_curves_first(analysis)),
        Ok(analysis) => fitted_report(&analysis),
        Err(unfitted) => {
            if let Some(settings) = unfitted.inputs.as_table(settings) {
                return Report {
                    migrated: Some(Migrated { settings, has_old_guesses: false }.into()),
                    ..Report::default()
                };
            }
            let report = inputs_report(settings, &unfitted.inputs);
            let on_data_tab = |report| Report {
                tab: Tab::Data,
                tabs: vec![Tab::Data],
                cards: data::cards(settings, &unfitted.inputs),
                ..report
            };
            let setting_up = |report| {
                on_data_tab(Report { setting_up: true, warnings: data::warnings(&unfitted.inputs), ..report })
            };
            match unfitted.halt {
                Halt::Waiting(prompt) => Report { prompt: Some(prompt), ..report },
                Halt::Choosing(prompt) => setting_up(Report { prompt: Some(prompt), ..report }),
                Halt::SettingUp(problem) => setting_up(Report { problem, ..report }),
                Halt::Asking(questions) if unfitted.inputs.data.draft => {
                    setting_up(Report { questions, ..report })
                }
                Halt::Asking(questions) => on_data_tab(Report { questions, ..report }),
                Halt::Problem(problem) => on_data_tab(Report { problem: Some(problem), ..report }),
            }
        }
    }
}

fn losses(settings: &Settings, account: &GroupAccount) -> Vec<String> {
    let outside = settings.data.design.kind.why_unusable();
    let causes = [(account.incomplete, "left out for a missing value"), (account.unusable, outside)];
    let found = causes.into_iter().filter(|&(rows, _)| rows > 0);
    found.map(|(rows, cause)| format!("{} more {cause}", count(rows))).collect()
}

/// What can be shown whether or not there is a fit.
fn inputs_report(settings: &Settings, inputs: &Inputs) -> Report {
    let mut groups = Vec::new();
    if let Some(sample) = &inputs.sample {
        for (group, account) in sample.groups.iter().enumerate() {
            groups.push(GroupSummary {
                name: group_label(settings, inputs, &account.key),
                ink: group_ink(group, sample.groups.len()),
                rows: account.used,
                losses: losses(settings, account),
            });
        }
    }
    Report {
        readable: inputs.columns.is_some(),
        resolved: inputs.columns.as_ref().map(|_| inputs.resolved().into()),
        groups,
        outline: panels::outline(settings, inputs),
        panels: panels::of_inputs(settings, inputs),
        tab: settings.view.tab,
        ..Report::default()
    }
}

fn fitted_report(analysis: &Analysis) -> Report {
    let mut report = inputs_report(analysis.settings, &analysis.inputs);
    report.fitted = true;
    report.tabs = tabs::tabs(analysis);
    if !report.tabs.contains(&report.tab) {
        report.tab = Tab::Overview;
    }
    report.cards = tabs::cards(analysis, report.tab);
    report.panels.extend(panels::of_analysis(analysis, report.tab));
    report.warnings = warnings(analysis, &report.cards);
    report.jobs = wanted_jobs(analysis, &report.cards);
    if analysis.awaits_checks() {
        return report;
    }
    if report.tab == Tab::Overview {
        // The summary says this one itself.
        let bend = results::model_warnings::missed_bend(analysis);
        report.warnings.retain(|warning| Some(warning) != bend.as_ref());
    }
    report.bootstrap = schedule::bootstrap(analysis);
    report
}

pub fn warnings<'a>(analysis: &Analysis, cards: impl IntoIterator<Item = &'a Card>) -> Vec<Message> {
    let mut warnings = results::warnings::warnings(analysis);
    if cards.into_iter().any(|card| card.approximate) {
        warnings.push(results::warnings::approximation());
    }
    warnings
}

/// Each job once, at its greatest need.
fn wanted_jobs(analysis: &Analysis, cards: &[Card]) -> Vec<JobStatus> {
    let mut wanted: Vec<JobStatus> = Vec::new();
    for status in schedule::required(analysis).iter().chain(cards.iter().flat_map(|card| &card.wants)) {
        match wanted.iter_mut().find(|known| known.kind == status.kind) {
            Some(known) => known.need = known.need.max(status.need),
            None => wanted.push(*status),
        }
    }
    // The bands are much quicker once these draws have been fitted.
    wanted.sort_by_key(|status| status.kind != JobKind::OverallDifferences);
    wanted
}
