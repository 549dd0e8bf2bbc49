//! The dialog for one card: its figure, its tables and its plots' numbers.

use std::sync::Arc;

use leptos::prelude::*;

use super::fields::decimal_mark;
use super::figure::figure;
use crate::export::latex::latex;
use crate::export::{spreadsheet, tables};
use crate::figure::printed::caption;
use crate::report::{Card, ResultTable, Topic};
use crate::text::count;
use crate::ui::downloads;
use crate::ui::state::app;
use crate::ui::widgets::basics::button;
use crate::ui::widgets::sheet::sheet;

/// Of a plot's numbers; the CSV file has them all.
const LISTED_ROWS: usize = 500;

fn tabbed(table: &ResultTable) -> String {
    spreadsheet::tabbed(table, app().decimal_mark.get_untracked())
}

fn table_buttons(card: &Arc<Card>, table: ResultTable, csv_label: String) -> AnyView {
    let (card, table) = (card.clone(), Arc::new(table));
    let copy = |label, copy: fn(&Card, &ResultTable)| {
        let (card, table) = (card.clone(), table.clone());
        button("", label, move || copy(&card, &table))
    };
    let copies = (
        copy("Copy for Excel", |_, table| downloads::copy(&tabbed(table), None)),
        copy("Copy for Word", |card, table| {
            downloads::copy(&tabbed(table), Some(&tables::pasted_html(table, &card.title, &caption(card))))
        }),
        copy("Copy as Markdown", |_, table| downloads::copy(&tables::markdown(table), None)),
        copy("Copy as LaTeX", |_, table| downloads::copy(&latex(table), None)),
    );
    let download = move || match card.topic {
        Topic::Predictions | Topic::SideBySide => downloads::whole_table_csv(card.topic),
        _ => downloads::table_csv(&card, &table),
    };
    view! { <div class="actions">{button("", csv_label, download)}{copies}</div> }.into_any()
}

/// The dialog that exports one card. It refuses a stale one.
pub fn card(card: Arc<Card>) -> AnyView {
    if card.stale {
        let advice = "Part of this result is stale: the settings have changed since it was run. Run it again, or let it catch up, and then save it.";
        return view! { <p class="warning">{advice}</p> }.into_any();
    }
    let figure = (!card.charts.is_empty()).then(|| figure(card.clone()));
    let tables = card.tables.iter().map(|table| {
        let title = (!table.title.is_empty()).then(|| view! { <p>{table.title.clone()}</p> });
        view! { {title}{table_buttons(&card, table.without_buttons(), "Download CSV".into())} }
    });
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
    let heading = if card.tables.is_empty() { "Numbers" } else { "Table" };
    view! { {figure}<h3>{heading}</h3>{tables.collect_view()}{plotted.collect_view()}{decimal_mark()} }
        .into_any()
}
