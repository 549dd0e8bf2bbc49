//! The searchable lists of columns.

use std::collections::HashSet;

use leptos::prelude::*;

use super::basics::{button, rich};
use super::control::{control, fieldsets};
use super::list::each;
use crate::report::ColumnEntry;
use crate::text::{count, counted};

/// A longer list shows its first columns and those with a role, until the user asks for more.
const FIRST_SHOWN: usize = 20;
const MORE_SHOWN: usize = 200;
const ARROW_ICON: &str = "M6 4l4 4-4 4";

/// The searchable list of a study's columns.
pub fn column_list(entries: Memo<Vec<ColumnEntry>>) -> AnyView {
    let (search, rows, more) = searchable(entries, row, "Search the columns");
    view! {
        {search}
        <div class="column-headings" aria-hidden="true">
            {["Name", "Kind", "Values", "Missing", "In the study"].map(|heading| view! { <span>{heading}</span> })}
        </div>
        <ul class="column-list">{rows}</ul>
        {more}
    }
    .into_any()
}

/// The boxes of the columns to adjust for. A few need no search.
pub fn tick_list(entries: Memo<Vec<ColumnEntry>>) -> AnyView {
    let (search, rows, more) = searchable(entries, tick, "Search the columns to adjust for");
    view! {
        <fieldset class="ticks" hidden=move || entries.read().is_empty()>
            <legend>"3. What should it be adjusted for?"</legend>
            <div hidden=move || entries.read().len() <= FIRST_SHOWN>{search}</div>
            <ul>{rows}</ul>
            {more}
        </fieldset>
    }
    .into_any()
}

/// A search box with this `name`, the `row` of each entry that is on show, and a button for more.
fn searchable(
    entries: Memo<Vec<ColumnEntry>>,
    row: fn(Memo<ColumnEntry>) -> AnyView,
    name: &'static str,
) -> (AnyView, AnyView, AnyView) {
    let (search, limit) = (RwSignal::new(String::new()), RwSignal::new(FIRST_SHOWN));
    // A column that loses its role must not vanish from under the pointer.
    let pinned = Memo::new(move |earlier: Option<&HashSet<String>>| {
        let mut names = earlier.cloned().unwrap_or_default();
        entries.with(|entries| {
            let wanted = entries.iter().filter(|entry| !entry.role.is_empty() || entry.is_new);
            names.extend(wanted.map(|entry| entry.name.clone()));
        });
        names
    });
    let found = Memo::new(move |_| {
        let (search, entries) = (search.get(), entries.read());
        Vec::from_iter(entries.iter().filter(|entry| entry.matches(&search)).map(|entry| entry.name.clone()))
    });
    let shown = Memo::new(move |_| {
        let (found, pinned, limit) = (found.get(), pinned.read(), limit.get());
        let kept =
            found.into_iter().enumerate().filter(|(place, name)| *place < limit || pinned.contains(name));
        HashSet::<String>::from_iter(kept.map(|(_, name)| name))
    });
    let tally = move || match (shown.read().len(), entries.read().len()) {
        (0, _) => "No column matches".to_owned(),
        (shown, all) if shown == all => counted(all, "column"),
        (shown, all) => format!("{} of {}", count(shown), counted(all, "column")),
    };
    let waiting = Memo::new(move |_| found.read().len().saturating_sub(shown.read().len()));
    let more = move || {
        let label = match waiting.get() {
            0 => return None,
            rest @ ..=MORE_SHOWN => format!("Show the other {}", count(rest)),
            _ => "Show more columns".into(),
        };
        Some(button("more", label, move || limit.update(|limit| *limit += MORE_SHOWN)))
    };
    let row_if_shown = move |entry: Memo<ColumnEntry>| {
        let name = entry.with_untracked(|entry| entry.name.clone());
        let is_shown = Memo::new(move |_| shown.read().contains(&name));
        (move || is_shown.get().then(|| row(entry))).into_any()
    };
    let search = view! {
        <div class="column-search">
            <span role="status">{tally}</span>
            <input type="text" aria-label=name placeholder="Search names and labels" spellcheck="false" autocomplete="off"
                on:input=move |event| search.set(event_target_value(&event)) />
        </div>
    };
    (search.into_any(), each(entries, |entry| entry.name.clone(), row_if_shown), more.into_any())
}

fn tick(entry: Memo<ColumnEntry>) -> AnyView {
    let Some(first) = entry.with_untracked(|entry| entry.tick.clone()) else { return ().into_any() };
    let about = move || {
        entry.with(|entry| if entry.cost.is_empty() { entry.about.clone() } else { entry.cost.clone() })
    };
    view! {
        <li class:used=move || !entry.read().role.is_empty() title=move || entry.with(|entry| format!("{} {}", entry.about, entry.values))>
            {control(Memo::new(move |_| entry.read().tick.as_ref().unwrap_or(&first).clone()))}
            <svg viewBox="0 0 48 20" aria-hidden="true"><path d=move || bars(&entry.read().picture) /></svg>
            <small>{about}</small>
        </li>
    }
    .into_any()
}

fn row(entry: Memo<ColumnEntry>) -> AnyView {
    let name = entry.with_untracked(|entry| entry.name.clone());
    let text = move |pick: fn(&ColumnEntry) -> &String| move || pick(&entry.read()).clone();
    let has_kind_menu = Memo::new(move |_| entry.read().kind_menu.is_some());
    let kind = move || {
        has_kind_menu.track();
        let Some(first) = entry.with_untracked(|entry| entry.kind_menu.clone()) else {
            return text(|entry| &entry.kind).into_any();
        };
        control(Memo::new(move |_| entry.read().kind_menu.as_ref().unwrap_or(&first).clone()))
    };
    let is_open = RwSignal::new(false);
    let details = move || {
        is_open.get().then(|| {
            view! {
                <div class="column-details">
                    <div class="levels">{fieldsets(Memo::new(move |_| Vec::from_iter(entry.read().levels.clone())))}</div>
                    <div class="others">{fieldsets(Memo::new(move |_| entry.read().details.clone()))}</div>
                </div>
            }
        })
    };
    let has_details = move || !entry.read().details.is_empty();
    view! {
        <li class:used=move || !entry.read().role.is_empty()>
            <div class="column-name">
                <button type="button" aria-label=format!("Details of {name}") aria-expanded=move || is_open.get().to_string()
                    disabled=move || !has_details() on:click=move |_| is_open.update(|open| *open = !*open)>
                    <svg viewBox="0 0 16 16" aria-hidden="true"><path d=ARROW_ICON /></svg>
                    <span>{rich(&name)}</span>
                </button>
                <small title=text(|entry| &entry.about)>{text(|entry| &entry.about)}</small>
            </div>
            <div class="column-kind">{kind}</div>
            <div class="column-values">
                <svg viewBox="0 0 48 20" aria-hidden="true"><path d=move || bars(&entry.read().picture) /></svg>
                <small title=text(|entry| &entry.values)>{text(|entry| &entry.values)}</small>
            </div>
            <div class="column-missing" class:none=move || entry.read().missing == 0>
                <span>{move || count(entry.read().missing)}<span class="word">" missing"</span></span>
                <small>{text(|entry| &entry.cost)}</small>
            </div>
            <div class="column-role">{text(|entry| &entry.role)}</div>
            {details}
        </li>
    }
    .into_any()
}

/// The outline of a bar chart on a 48 by 20 grid. A bar that is not empty is never too low to see.
fn bars(heights: &[f32]) -> String {
    let width = (48.0 / heights.len() as f32).min(12.0);
    let bar = |(place, &height): (usize, &f32)| {
        let height = if height > 0.0 { (20.0 * height).max(1.0) } else { 0.0 };
        format!("M{:.1} 20v-{height:.1}h{:.1}V20z", place as f32 * width, 0.8 * width)
    };
    heights.iter().enumerate().map(bar).collect()
}
