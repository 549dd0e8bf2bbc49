//! The dialogs for exporting the analysis, or one card of it.

use std::sync::Arc;

use leptos::prelude::*;

use crate::export::tables;
use crate::report::{Card, ResultTable, Topic};
use crate::settings::Slot;
use crate::text::count;
use crate::ui::browser::is_single_file;
use crate::ui::downloads;
use crate::ui::state::{app, shareable_link};
use crate::ui::widgets::basics::{button, choice};
use crate::ui::widgets::files::file_button;
use crate::ui::widgets::sheet::sheet;
use crate::worker::Export;

/// Of a plot's numbers; the CSV file has them all.
const LISTED_ROWS: usize = 500;

pub fn analysis() -> AnyView {
    app().command.set(String::new());
    downloads::analysis(Export::Command);
    let export = |label, kind, about| choice(button("", label, move || downloads::analysis(kind)), about);
    let link = || {
        downloads::copy(
            &shareable_link(&app().read(|session| session.settings_to_share()), app().lesson.get_untracked()),
            None,
        )
    };
    let single_file =
        view! { <a class="button" href="tiltlab.html" download>"Tiltlab as one file"</a> }.into_any();
    view! {
        <p class="notes">"For one figure or table, use the arrow in the corner of its card."</p>
        <h3>"Results"</h3>
        <ul class="choices">
            {export("Report", Export::WrittenReport, "One HTML file with every figure, table and setting, and a methods paragraph. Its plots show your rows.")}
            {export("Rows as CSV", Export::Rows, "Each row's masses, Ĝ, fitted values and residuals.")}
            {export("Download JSON", Export::Json, "Every number, as the command gives it.")}
            {export("R script", Export::RScript, "Repeats the fit, Ĝ and the curves in base R, from the rows above.")}
            {choice(button("", "Copy the command", || downloads::copy(&app().command.get_untracked(), None)), "Repeats this analysis in a terminal:")}
        </ul>
        <pre tabindex="0">{app().command}</pre>
        <h3>"Keep or share"</h3>
        <ul class="choices">
            {export("Save with data", Export::Saved { with_data: true }, "One file that reopens this analysis whole.")}
            {export("Save without data", Export::Saved { with_data: false }, "The settings alone, to use with the same or other files.")}
            {choice(file_button("button", "Open a saved analysis".into(), Slot::Saved), "You can also drop one on the page.")}
            {choice(button("", "Copy a link", link), "It holds the settings, with column and group names, and none of your rows.")}
            {(!is_single_file()).then(|| choice(single_file, "The whole program. It runs from a double click, with no network."))}
        </ul>
    }
    .into_any()
}

fn table_buttons(card: &Arc<Card>, table: ResultTable, csv_label: String) -> AnyView {
    let (card, table) = (card.clone(), Arc::new(table));
    let copy = |label, copy: fn(&ResultTable)| {
        let table = table.clone();
        button("", label, move || copy(&table))
    };
    let copies = (
        copy("Copy for Word", |table| {
            downloads::copy(&tables::delimited(table, b'\t'), Some(&tables::html(table, true)))
        }),
        copy("Copy as Markdown", |table| downloads::copy(&tables::markdown(table), None)),
        copy("Copy as LaTeX", |table| downloads::copy(&tables::latex(table), None)),
    );
    let download = move || match card.topic {
        Topic::Predictions | Topic::SideBySide => downloads::whole_table_csv(card.topic),
        _ => downloads::table_csv(&card, &table),
    };
    view! { <div class="actions">{button("", csv_label, download)}{copies}</div> }.into_any()
}

pub fn card(card: Arc<Card>) -> AnyView {
    let figure = |label, save: fn(&Card)| {
        let card = card.clone();
        button("", label, move || save(&card))
    };
    let figures = (!card.charts.is_empty()).then(|| {
        view! { <h3>"Figure"</h3><div class="actions">{figure("Download SVG", downloads::figure_svg)}{figure("Download PNG", downloads::figure_png)}</div> }
    });
    let tables = card.tables.iter().map(|table| view! { <h3>"Table"</h3>{table_buttons(&card, table.without_buttons(), "Download CSV".into())} });
    let plotted = card.charts.iter().map(|chart| {
        let (all, open) = (chart.numbers(), RwSignal::new(false));
        let listed = ResultTable { rows: all.rows.iter().take(LISTED_ROWS).cloned().collect(), ..all.clone() };
        let cut = (all.rows.len() > LISTED_ROWS).then(|| format!("The first {LISTED_ROWS} of {} lines; the CSV file has them all.", count(all.rows.len())));
        let name = if chart.title.is_empty() { &chart.x.title } else { &chart.title };
        let (summary, description, card) = (format!("The plot's numbers: {name}"), chart.description(), card.clone());
        let body = move || {
            let buttons = table_buttons(&card, all.clone(), "Download as CSV".into());
            open.get().then(|| view! { <p class="notes">{description.clone()}" "{cut.clone()}</p>{buttons}{sheet(&listed)} })
        };
        view! { <details on:toggle=move |_| open.set(true)><summary>{summary}</summary>{body}</details> }
    });
    let stale = card.stale.then(|| view! { <p class="warning">"Part of this result is stale: the settings have changed since it was run."</p> });
    view! { {stale}{figures}{tables.collect_view()}{plotted.collect_view()} }.into_any()
}
