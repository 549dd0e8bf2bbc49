//! One card: its title and controls, findings, plots, tables and notes.

use std::sync::Arc;

use leptos::prelude::*;

use super::basics::{button, icon, message, rich, swatch};
use super::chart::chart;
use super::columns::{column_list, tick_list};
use super::control::fieldsets;
use super::in_step::when_settled;
use super::list::each;
use super::sheet::{folding_sheet, sheet};
use crate::report::{Card, Dash, Key, ResultTable, Topic};
use crate::settings::{Message, Tab};
use crate::ui::state::{Dialog, app};

/// The preview of a wider file reads best as a spreadsheet does, by scrolling.
const MOST_FOLDED_COLUMNS: usize = 16;

const HELP_ICON: &str = "M5.8 6.1a2.3 2.3 0 1 1 3.4 2c-.8.5-1.2.9-1.2 1.7M8 12.2v.1";
const EXPORT_ICON: &str = "M8 2.5v7.5M5 7.2l3 3 3-3M3 13h10";

/// The class by which the style sheet and tests find a topic's cards.
fn topic_name(topic: Topic) -> String {
    serde_json::to_string(&topic).unwrap_or_default().trim_matches('"').into()
}

fn part<T: PartialEq + Send + Sync + 'static>(card: Memo<Card>, pick: fn(&Card) -> T) -> Memo<T> {
    Memo::new(move |_| card.with(pick))
}

/// One card, in which only the parts that change are drawn again.
pub fn card(card: Memo<Card>) -> AnyView {
    let topic = card.with_untracked(|card| card.topic);
    let (title, run, stale) = (
        part(card, |card| card.title.clone()),
        part(card, |card| card.run.clone()),
        part(card, |card| card.stale),
    );
    let (findings, tables, notes) = (
        part(card, |card| (card.findings.clone(), card.questions.clone())),
        part(card, |card| card.tables.clone()),
        part(card, |card| {
            Vec::from_iter(card.notes.iter().chain([&card.hint]).filter(|note| !note.is_empty()).cloned())
        }),
    );
    let open =
        move |dialog: fn(Arc<Card>) -> Dialog| app().dialog.set(Some(dialog(card.get_untracked().into())));
    let run_button = move || {
        let start = move |(label, kinds): (String, Vec<_>)| {
            button("run", label, move || app().change(|session| session.request_jobs(&kinds)))
        };
        run.get().map(start)
    };
    let pending = part(card, |card| card.pending);
    let badge = move || match (pending.get(), stale.get()) {
        (true, false) => Some("Computing…"),
        (true, true) => Some("Updating…"),
        (false, true) => Some("Out of date: the settings have changed"),
        (false, false) => None,
    };
    let badge = Memo::new(move |_| badge());
    let sheet = move |table: &ResultTable| match topic {
        Topic::File if table.header.len() > MOST_FOLDED_COLUMNS => sheet(table),
        _ => folding_sheet(table),
    };
    // A result in words alone can still go in a frame.
    let can_export = Memo::new(move |_| {
        card.with(Card::has_numbers) || app().report.with(|report| report.fitted && report.tab != Tab::Data)
    });
    view! {
        <section class=format!("card {}", topic_name(topic)) class:wide=part(card, |card| card.wide) class:stale=stale class:pending=pending
            data-charts=part(card, |card| card.charts.len())>
            <header>
                <h2>{move || rich(&title.get())}</h2>
                {move || badge.get().map(|text| view! { <span class="badge">{text}</span> })}
                <div class="card-controls">{fieldsets(part(card, |card| card.controls.iter().filter(|set| set.legend.is_empty()).cloned().collect()))}{run_button}</div>
                <div class="card-tools">
                    <button type="button" class="icon" title="Explain" on:click=move |_| open(Dialog::Help)>{icon(HELP_ICON, "Explain".into())}</button>
                    <button type="button" class="icon" title="Save, copy or embed" hidden=move || !can_export.get() disabled=pending on:click=move |_| open(Dialog::TakeAway)>
                        {icon(EXPORT_ICON, "Save, copy or embed".into())}
                    </button>
                </div>
            </header>
            <div class="findings">{move || findings.with(|(findings, questions)| answers(findings, questions))}</div>
            <div class="card-fieldsets">{fieldsets(part(card, |card| card.controls.iter().filter(|set| !set.legend.is_empty()).cloned().collect()))}</div>
            <div class="legend">{each(part(card, |card| card.legend.clone()), |key| format!("{} {:?}", key.label, key.ink), key)}</div>
            <div class="charts">{each(part(card, |card| card.charts.clone()), |_| String::new(), chart)}</div>
            {move || tables.with(|tables| tables.iter().map(sheet).collect_view())}
            {(topic == Topic::Columns).then(|| column_list(part(card, |card| card.columns.clone())))}
            {(topic == Topic::SetUp).then(|| tick_list(part(card, |card| card.columns.clone())))}
            <div class="notes">{move || notes.with(|notes| notes.iter().map(|note| view! { <p>{rich(note)}" "</p> }).collect_view())}</div>
        </section>
    }
    .into_any()
}

/// Each finding, under its question if it has one.
fn answers(findings: &[Message], questions: &[String]) -> AnyView {
    let answer = |(place, finding): (usize, &Message)| {
        let letters =
            finding.text.len() + finding.actions.iter().map(|action| action.label.len()).sum::<usize>();
        match questions.get(place).cloned() {
        Some(question) => view! { <div style=format!("--letters: {letters}")><h3>{question}</h3>{message("", finding)}</div> }.into_any(),
        None => message("", finding),
    }
    };
    findings.iter().enumerate().map(answer).collect_view().into_any()
}

fn line_sample(dash: Dash) -> AnyView {
    let (width, pattern) = dash.stroke();
    let pattern = Vec::from_iter(pattern.iter().map(f64::to_string)).join(" ");
    view! { <svg class="sample" viewBox="0 0 22 8" aria-hidden="true"><path d="M0 4h22" stroke-width=width.to_string() stroke-dasharray=pattern /></svg> }.into_any()
}

fn key(key: Memo<Key>) -> AnyView {
    let Key { label, ink, dash, switch } = key.get_untracked();
    let sample = dash.map_or_else(|| swatch(ink), line_sample);
    let Some((_, edits)) = switch else {
        return view! { <span class="key">{sample}<span>{rich(&label)}</span></span> }.into_any();
    };
    let element = NodeRef::<leptos::html::Input>::new();
    when_settled(move || {
        _ = element
            .get()
            .map(|element| element.set_checked(key.with(|key| matches!(key.switch, Some((true, _))))))
    });
    let switch = move |event| app().edit(edits[usize::from(event_target_checked(&event))].clone());
    view! { <label class="key toggle"><input type="checkbox" node_ref=element on:change=switch />{sample}<span>{label}</span></label> }.into_any()
}
