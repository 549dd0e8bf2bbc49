//! Controls on one side, and tabs of results on the other.

use leptos::prelude::*;
use wasm_bindgen::JsCast;

use super::{questions, status};
use crate::report::{GroupSummary, Panel, Report};
use crate::settings::{Edit, FileRole, Slot, Tab};
use crate::text::counted;
use crate::ui::state::app;
use crate::ui::widgets::basics::{message, rich, swatch};
use crate::ui::widgets::card::card;
use crate::ui::widgets::control::fieldsets;
use crate::ui::widgets::files::{drop_zone, file_button};
use crate::ui::widgets::list::each;
use crate::ui::widgets::report_part::part;

/// More warnings than this are folded away, so that they do not push the results off the screen.
const OPEN_WARNINGS: usize = 2;

/// The screen of results: the side panel, the tabs and the cards.
pub fn workspace() -> AnyView {
    let (tab, warnings, open) =
        (part(|report| report.tab), part(|report| report.warnings.clone()), RwSignal::new(false));
    let name = move || tab.get().label();
    let warning_list = move || {
        let mut shown = Vec::from_iter(warnings.get().iter().map(|warning| message("warning", warning)));
        let rest = shown.split_off(shown.len().min(OPEN_WARNINGS));
        (shown, (!rest.is_empty()).then(|| view! { <details><summary>{counted(rest.len(), "more warning")}</summary>{rest}</details> }))
    };
    let setting_up = part(|report| report.setting_up);
    let results = NodeRef::<leptos::html::Div>::new();
    Effect::new(move |earlier: Option<()>| {
        tab.track();
        results.get_untracked().filter(|_| earlier.is_some()).inspect(|results| results.set_scroll_top(0));
    });
    let toggle_drawer = move |_| {
        open.update(|open| *open = !*open);
        // Once the drawer has taken its room.
        request_animation_frame(move || keep_plot_in_view(results, open.get_untracked()));
    };
    view! {
        <div class="workspace">
            <div class="side" class:open=open on:input=move |_| keep_plot_in_view(results, open.get_untracked())>
                <button type="button" class="side-toggle" aria-expanded=move || open.get().to_string() on:click=toggle_drawer>
                    "Study and sliders"
                </button>
                <div class="panels">{study_panel()}{each(part(|report| report.panels.clone()), |panel| panel.title.clone(), panel)}</div>
            </div>
            <div class="results" class:setting-up=setting_up>
                {move || (!setting_up.get()).then(|| tabs(tab))}
                {status::alert()}
                {move || (!setting_up.get()).then(questions::questions)}
                <div class="scroller" node_ref=results role="tabpanel" aria-label=name tabindex="0">
                    <div class="warnings">{warning_list}</div>
                    <div class=move || format!("cards {}", name().to_lowercase())>{cards(false)}</div>
                    {move || setting_up.get().then(rest_of_set_up)}
                </div>
                {move || setting_up.get().then(|| (questions::questions(), set_up_bar()))}
            </div>
        </div>
    }
    .into_any()
}

/// On a phone the sliders are in a drawer. While it `is_open`, a plot that they move must be in view above it.
fn keep_plot_in_view(results: NodeRef<leptos::html::Div>, is_open: bool) {
    const SMOOTHED: &str = ":is(.curves, .density, .difference) .plot";
    let Some(scroller) = results.try_get_untracked().flatten().filter(|_| is_open) else { return };
    let window = scroller.get_bounding_client_rect();
    // The user may have scrolled to another plot on purpose.
    let (x, y) = (window.left().midpoint(window.right()), window.top().midpoint(window.bottom()));
    let centred =
        document().element_from_point(x as f32, y as f32).and_then(|part| part.closest(".plot").ok()?);
    let Some(plot) = centred.or_else(|| scroller.query_selector(SMOOTHED).ok()?) else { return };
    let plot = plot.get_bounding_client_rect();
    let shift = (plot.bottom() - window.bottom()).max(0.0).min(plot.top() - window.top());
    scroller.set_scroll_top(scroller.scroll_top() + shift.round() as i32);
}

fn cards(are_folded: bool) -> AnyView {
    let wanted = move |report: &Report| {
        report.cards.iter().filter(|card| card.folded == are_folded).cloned().collect()
    };
    each(
        Memo::new(move |_| app().report.with(|report| wanted(report))),
        |card| format!("{:?}", card.topic),
        card,
    )
}

/// What most studies leave alone. It opens by itself when something there may need mending.
fn rest_of_set_up() -> AnyView {
    let (is_open, has_problem) = (RwSignal::new(false), part(|report| report.problem.is_some()));
    Effect::new(move |_| has_problem.get().then(|| is_open.set(true)));
    view! {
        <button type="button" class="link rest" aria-expanded=move || is_open.get().to_string() on:click=move |_| is_open.update(|open| *open = !*open)>
            "More: design, filter, new columns and all columns"
        </button>
        {move || is_open.get().then(|| view! { <div class="cards data">{cards(true)}</div> })}
    }
    .into_any()
}

/// Says what the set-up still needs, and ends it.
fn set_up_bar() -> AnyView {
    let next_step = part(|report| report.prompt.as_ref().map(|prompt| prompt.text.clone()));
    let is_unready =
        part(|report| report.prompt.is_some() || report.problem.is_some() || !report.questions.is_empty());
    view! {
        <div class="set-up-bar">
            <p role="status">{next_step}</p>
            <button type="button" class="primary" disabled=is_unready on:click=|_| app().edit(Edit::Accept)>"Show results"</button>
        </div>
    }
    .into_any()
}

fn tabs(current: Memo<Tab>) -> AnyView {
    let available = part(|report| report.tabs.clone());
    let tab = move |(tab, name): (Tab, &'static str)| {
        let chosen = move || current.get() == tab;
        view! {
            <button type="button" role="tab" aria-selected=move || chosen().to_string() tabindex=move || if chosen() { "0" } else { "-1" }
                on:click=move |_| app().edit(Edit::Tab(tab))>
                {name}
            </button>
        }
    };
    let arrow = |event: web_sys::KeyboardEvent| {
        let focused = event_target::<web_sys::Element>(&event);
        let list = focused.parent_element()?;
        let next = match event.key().as_str() {
            "ArrowRight" => focused.next_element_sibling().or(list.first_element_child()),
            "ArrowLeft" => focused.previous_element_sibling().or(list.last_element_child()),
            "Home" => list.first_element_child(),
            "End" => list.last_element_child(),
            _ => None,
        };
        let next: web_sys::HtmlElement = next?.unchecked_into();
        event.prevent_default();
        next.click();
        next.focus().ok()
    };
    view! {
        <div class="tabs" role="tablist" aria-label="Results" on:keydown=move |event| _ = arrow(event)>
            {move || Tab::ALL.into_iter().filter(|(tab, _)| available.get().contains(tab)).map(tab).collect_view()}
        </div>
    }
    .into_any()
}

fn study_panel() -> AnyView {
    let (groups, outline) = (part(|report| report.groups.clone()), part(|report| report.outline.clone()));
    let is_editing = part(|report| report.tab == Tab::Data);
    let line = |[heading, text]: [String; 2]| view! { <dt>{heading}</dt><dd>{rich(&text)}</dd> };
    let from_files = Memo::new(|_| app().settings.with(|settings| settings.data.simulation.is_none()));
    let by_column = Memo::new(|_| app().settings.with(|settings| settings.data.has_groups_within_files()));
    let group = |group: GroupSummary| {
        let left_out = group.losses.into_iter().map(|loss| view! { <small>{loss}</small> }).collect_view();
        view! { <li><span class="name">{swatch(group.ink)}{rich(&group.name)}</span><span>{counted(group.rows, "subject")}</span>{left_out}</li> }
    };
    let panel = move || {
        view! {
            <section class="panel study">
                <header>
                    <h2>"Study"</h2>
                    {move || (!by_column.get()).then(|| file_button("link", "Add a group".into(), Slot::AnotherGroup))}
                    <button type="button" class="run" aria-label="Edit the study" hidden=is_editing on:click=|_| app().edit(Edit::Tab(Tab::Data))>"Edit"</button>
                </header>
                {drop_zone(FileRole::Cases)}
                {drop_zone(FileRole::Controls)}
                <ul class="group-list">{move || groups.get().into_iter().map(group).collect_view()}</ul>
                <dl class="outline">{move || outline.get().into_iter().map(line).collect_view()}</dl>
            </section>
        }
    };
    (move || from_files.get().then(panel)).into_any()
}

fn panel(panel: Memo<Panel>) -> AnyView {
    let (title, notes) = (
        panel.with_untracked(|panel| panel.title.clone()),
        Memo::new(move |_| panel.with(|panel| panel.notes.join(" "))),
    );
    view! {
        <section class=format!("panel {}", title.split(' ').next().unwrap_or_default().to_lowercase())>
            <h2>{title.clone()}</h2>
            {fieldsets(Memo::new(move |_| panel.with(|panel| panel.fieldsets.clone())))}
            <p class="notes">{notes}</p>
        </section>
    }
    .into_any()
}
