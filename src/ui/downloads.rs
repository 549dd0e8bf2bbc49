//! Handing results to the user, as files or on the clipboard.

use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::HtmlCanvasElement;

use super::state::app;
use super::{browser, canvas};
use crate::export::{ROWS_FILE, SAVED_FILE, html, tables};
use crate::figure::plate::Plate;
use crate::figure::{Theme, svg};
use crate::report::{Card, ResultTable, Topic};
use crate::settings::examples::BUNDLED;
use crate::worker::{Answer, Export, Request};

/// Makes a figure 3,040 pixels wide: 400 dots an inch across a page.
const PNG_DENSITY: f64 = 4.0;
const LONGEST_TABLE: usize = 50_000;

fn give(name: &str, media_type: &str, contents: &JsValue) {
    if browser::download(name, media_type, contents).is_err() {
        app().complain(format!("The browser could not save {name}."));
    }
}

fn file_name(card: &Card, extension: &str) -> String {
    let words = card.title.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    format!("{}.{extension}", words.take(10).collect::<Vec<_>>().join("-").to_lowercase())
}

pub fn copy(text: &str, html: Option<&str>) {
    let copied = JsFuture::from(browser::copy(text, html));
    spawn_local(async {
        let allowed = copied.await.is_ok_and(|allowed| allowed.is_truthy());
        app().notice.set(if allowed { "Copied." } else { "The browser did not allow copying." }.into());
    });
}

pub fn analysis(kind: Export) {
    app().while_busy(async move {
        let settings = app().settled().await;
        let Some((answer, body)) = app().ask(&Request::Export(settings.clone().into(), kind), None).await
        else {
            return;
        };
        let body = body.unwrap_or_default();
        match (kind, answer) {
            (_, Answer::WrittenReport(written)) => {
                give("tiltlab-report.html", "text/html", &html::report(&written).into())
            }
            (Export::Rows, _) => give(ROWS_FILE, "text/csv", &body),
            (Export::RScript, _) => give("tiltlab-check.R", "text/plain", &body),
            (Export::Command, _) => app().command.set(String::from_utf8_lossy(&body.to_vec()).into()),
            (Export::Saved { with_data }, _) => {
                give(SAVED_FILE, "application/json", &body);
                with_data.then(|| app().change(|session| session.mark_saved(settings)));
            }
            (Export::Json | Export::WrittenReport, _) => give("tiltlab.json", "application/json", &body),
        }
    });
}

pub fn example_file(name: &'static str) {
    app().while_busy(async move {
        if let Some((_, Some(bytes))) = app().ask(&Request::Content(format!("{BUNDLED}{name}")), None).await {
            give(name, "text/csv", &bytes);
        }
    });
}

pub fn figure_svg(card: &Card) {
    give(&file_name(card, "svg"), "image/svg+xml", &svg::svg(card).into());
}

pub fn figure_png(card: &Card) {
    let (plate, name) = (Plate::new(card), file_name(card, "png"));
    let Ok(element) = document().create_element("canvas").map(JsCast::unchecked_into::<HtmlCanvasElement>)
    else {
        return;
    };
    if let Some(mut pen) = canvas::pen(&element, plate.size, PNG_DENSITY, Theme::PRINT) {
        plate.draw(&mut pen);
        _ = element.to_blob(
            Closure::once_into_js(move |image: JsValue| give(&name, "image/png", &image)).unchecked_ref(),
        );
    }
}

pub fn table_csv(card: &Card, sheet: &ResultTable) {
    give(&file_name(card, "csv"), "text/csv", &tables::delimited(sheet, b',').into());
}

/// A paged table, from its first line and not only the page on show.
pub fn whole_table_csv(topic: Topic) {
    app().while_busy(async move {
        let mut settings = app().settled().await;
        (settings.view.page, settings.view.page_size) = (0, LONGEST_TABLE);
        let Some((Answer::Report(report), _)) = app().ask(&Request::Report(settings.into()), None).await
        else {
            return;
        };
        for card in report.cards.iter().filter(|card| card.topic == topic) {
            card.tables.iter().for_each(|sheet| table_csv(card, sheet));
        }
        if report.cards.iter().flat_map(|card| &card.tables).any(|sheet| sheet.rows.len() == LONGEST_TABLE) {
            app().notice.set("The file holds the first 50,000 lines. ".into());
        }
    });
}
