//! The searchable list of columns.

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
const ROLES: [(&str, &str); 4] = [
    ("Group", "Case status: who is a case and who is a control."),
    ("Response", "The measurement to draw, such as weight. It is not case status."),
    ("Covariate", "A measurement along which the curves run, such as age."),
    ("Adjustment", "Any other exposure or confounder. It gets an odds ratio too."),
];

/// The searchable list of a study's columns.
pub fn column_list(entries: Memo<Vec<ColumnEntry>>) -> AnyView {
    let (search, limit) = (RwSignal::new(String::new()), RwSignal::new(FIRST_SHOWN));
    // A column that loses its role must not vanish from under the pointer.
    let pinned = Memo::new(move |earlier: Option<&HashSet<String>>| {
        let mut names = earlier.cloned().unwrap_or_default();
        entries.with(|entries| {
            let wanted = entries.iter().filter(|entry| entry.has_role || entry.is_new);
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
    view! {
        <div class="column-search">
            <span role="status">{tally}</span>
            <input type="text" aria-label="Search the columns" placeholder="Search names and labels" spellcheck="false" autocomplete="off"
                on:input=move |event| search.set(event_target_value(&event)) />
        </div>
        <dl class="roles">{ROLES.map(|(role, meaning)| view! { <div><dt>{role}</dt><dd>{meaning}</dd></div> })}</dl>
        <div class="column-headings" aria-hidden="true">
            {["Name", "Kind", "Values", "Missing", "Role", "Why"].map(|heading| view! { <span>{heading}</span> })}
        </div>
        <ul class="column-list">{each(entries, |entry| entry.name.clone(), row_if_shown)}</ul>
        {more}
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
        <li class:used=move || entry.read().has_role>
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
            <div class="column-role">{control(Memo::new(move |_| entry.read().role_menu.clone()))}</div>
            <small class="column-reason">{text(|entry| &entry.reason)}</small>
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
