//! The dialog for one card: its figure, its tables and its plots' numbers.

use std::sync::Arc;

use leptos::prelude::*;

use super::embed::embed;
use super::fields::decimal_mark;
use super::figure::figure;
use crate::export::latex::latex;
use crate::export::{spreadsheet, tables};
use crate::report::{Card, CardPlace, Chart, ResultTable, Topic};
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

/// Each button takes the table as it is when it is pressed.
fn table_buttons(
    table: impl Fn() -> Option<ResultTable> + Copy + Send + Sync + 'static,
    csv_label: &'static str,
) -> AnyView {
    let action =
        |label: &'static str, act: fn(&ResultTable)| button("", label, move || _ = table().inspect(act));
    let actions = (
        action(csv_label, downloads::table_csv),
        action("Copy for Excel", |table| downloads::copy(&tabbed(table), None)),
        action("Copy for Word", |table| {
            downloads::copy(
                &tabbed(table),
                Some(&tables::pasted_html(table, app().decimal_mark.get_untracked())),
            )
        }),
        action("Copy as Markdown", |table| downloads::copy(&tables::markdown(table), None)),
        action("Copy as LaTeX", |table| downloads::copy(&latex(table), None)),
    );
    view! { <div class="actions">{actions}</div> }.into_any()
}

fn table(card: Signal<Arc<Card>>, place: usize, title: String) -> AnyView {
    let table =
        move || card.with_untracked(|card| Some(tables::standing_alone(card, card.tables.get(place)?)));
    view! { {(!title.is_empty()).then(|| view! { <p>{title}</p> })}{table_buttons(table, "Download CSV")} }
        .into_any()
}

fn listing(chart: &Chart) -> AnyView {
    let mut numbers = chart.numbers();
    let cut = (numbers.rows.len() > LISTED_ROWS).then(|| {
        format!("The first {LISTED_ROWS} of {} lines; the CSV file has them all.", count(numbers.rows.len()))
    });
    numbers.rows.truncate(LISTED_ROWS);
    view! { <p class="notes">{chart.description()}" "{cut}</p>{sheet(&numbers)} }.into_any()
}

fn plotted(card: Signal<Arc<Card>>, place: usize, name: String) -> AnyView {
    let open = RwSignal::new(false);
    let numbers = move || {
        card.with_untracked(|card| Some(tables::standing_alone(card, &card.charts.get(place)?.numbers())))
    };
    let listing = move || card.with(|card| card.charts.get(place).map(listing));
    let body = move || open.get().then(|| view! { {table_buttons(numbers, "Download as CSV")}{listing} });
    view! { <details on:toggle=move |_| open.set(true)><summary>"The plot's numbers: "{name}</summary>{body}</details> }
        .into_any()
}

fn contents(card: Signal<Arc<Card>>) -> AnyView {
    let titles =
        Memo::new(move |_| Vec::from_iter(card.get().tables.iter().map(|table| table.title.clone())));
    let name = |chart: &Chart| if chart.title.is_empty() { &chart.x.title } else { &chart.title }.clone();
    let names = Memo::new(move |_| Vec::from_iter(card.get().charts.iter().map(name)));
    let has_figure = Memo::new(move |_| !names.with(Vec::is_empty));
    let each = move |names: Memo<Vec<String>>, part: fn(Signal<Arc<Card>>, usize, String) -> AnyView| {
        move || {
            names.get().into_iter().enumerate().map(|(place, name)| part(card, place, name)).collect_view()
        }
    };
    view! {
        {move || has_figure.get().then(|| figure(card))}
        <h3>{move || if titles.with(Vec::is_empty) { "Numbers" } else { "Table" }}</h3>
        {each(titles, table)}
        {each(names, plotted)}
        {decimal_mark()}
    }
    .into_any()
}

/// A job can end while the dialog is open, and add bands or intervals.
fn following(opened: Arc<Card>) -> Signal<Arc<Card>> {
    let current = move |last: Option<&Arc<Card>>| {
        let report = app().report.get();
        let found = report.position_of(&opened).map(|index| &report.cards[index]);
        found.map_or_else(|| last.unwrap_or(&opened).clone(), |card| card.clone().into())
    };
    Memo::new(current).into()
}

/// The page holds only the lines on show. The rest are fetched ahead, since a browser allows copying only straight
/// after a click.
fn with_all_lines(topic: Topic) -> AnyView {
    let whole = RwSignal::new(None::<Arc<Card>>);
    downloads::predictions(move |cards| {
        _ = whole.try_set(cards.into_iter().find(|card| card.topic == topic).map(Arc::new))
    });
    let body = move || match whole.get() {
        Some(card) => {
            view! { <p class="notes">{card.notes.join(" ")}</p>{contents(Signal::stored(card))} }.into_any()
        }
        None => view! { <p class="notes">"Every line is being computed."</p> }.into_any(),
    };
    body.into_any()
}

/// The dialog that exports one card, as it is now on the page. It refuses a stale one.
pub fn card(opened: Arc<Card>) -> AnyView {
    if matches!(opened.topic, Topic::Predictions | Topic::SideBySide) {
        return (with_all_lines(opened.topic), in_a_frame(&opened)).into_any();
    }
    if !opened.has_numbers() {
        return in_a_frame(&opened).into_any();
    }
    let card = following(opened);
    let is_stale = Memo::new(move |_| card.with(|card| card.stale));
    let advice = "Part of this result is out of date: the settings have changed since it was run. Run it again, or let it catch up, and then save it.";
    let body = move || {
        if is_stale.get() { view! { <p class="warning">{advice}</p> }.into_any() } else { contents(card) }
    };
    let is_running = move || {
        let has_job =
            app().job_progress.with(Option::is_some) || app().background_progress.with(Option::is_some);
        has_job && card.with(|card| !card.wants.is_empty())
    };
    let patience =
        "Part of this result may still be running. What you save or copy has it only as far as it has got.";
    view! { {body}<p class="warning" hidden=move || !is_running()>{patience}</p>{in_a_frame(&card.get_untracked())} }.into_any()
}

fn in_a_frame(card: &Card) -> Option<AnyView> {
    let report = app().report.get_untracked();
    let index = report.position_of(card)?;
    let code = embed(&card.title, CardPlace::of(&report, index));
    report.fitted.then(|| view! { <h3>"In slides or a web page"</h3>{code} }.into_any())
}
