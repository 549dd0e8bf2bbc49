//! Handing results to the user, as files or on the clipboard.

use js_sys::{Promise, Uint8Array};
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, HtmlCanvasElement};

use super::browser;
use super::canvas::{self, Canvas};
use super::state::app;
use crate::export::hand_out::{HAND_OUT_FILE, HandOut};
use crate::export::{ROWS_FILE, SAVED_FILE, html, png, spreadsheet};
use crate::figure::printed::PrintedFigure;
use crate::figure::{FigureLayout, Pen, Surface, svg};
use crate::input::excerpts::HeldFile;
use crate::report::{Card, ResultTable};
use crate::settings::examples::BUNDLED;
use crate::worker::{Answer, Export, Request};

/// A larger canvas can take a gigabyte, and the page with it.
const MOST_DOTS: f64 = 100e6;

fn give(name: &str, media_type: &str, contents: &JsValue) {
    if browser::download(name, media_type, contents).is_err() {
        app().complain(format!("The browser could not save {name}."));
    }
}

fn file_name(title: &str, extension: &str) -> String {
    let words = title.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    format!("{}.{extension}", words.take(10).collect::<Vec<_>>().join("-").to_lowercase())
}

/// Copies text, and HTML for programs that take it. Then says whether the browser allowed it.
pub fn copy(text: &str, html: Option<&str>) {
    let copied = JsFuture::from(browser::copy(text, html));
    spawn_local(async {
        let allowed = copied.await.is_ok_and(|allowed| allowed.is_truthy());
        app().notice.set(if allowed { "Copied." } else { "The browser did not allow copying." }.into());
    });
}

/// Waits for the results to be current, and then downloads or copies this export.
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
            (Export::Rows(_), _) => give(ROWS_FILE, "text/csv", &body),
            (Export::RScript, _) => give("tiltlab-check.R", "text/plain", &body),
            (Export::Saved { with_data }, _) => {
                give(SAVED_FILE, "application/json", &body);
                with_data.then(|| app().change(|session| session.hand_over(settings)));
            }
            _ => give("tiltlab.json", "application/json", &body),
        }
    });
}

/// For an export that is copied, and not saved.
pub fn text(kind: Export, receive: impl FnOnce(String) + 'static) {
    app().while_busy(async move {
        let request = Request::Export(app().settled().await.into(), kind);
        if let Some((_, Some(body))) = app().ask(&request, None).await {
            receive(String::from_utf8_lossy(&body.to_vec()).into());
        }
    });
}

/// Fetches a hand-out's saved analysis with what it holds, or why there can be none.
pub fn hand_out_analysis(receive: impl FnOnce(Result<(Vec<HeldFile>, String), String>) + 'static) {
    app().while_busy(async move {
        let request = Request::Export(app().settled().await.into(), Export::HandOut);
        if let Some((Answer::HandOut(held), body)) = app().ask(&request, None).await {
            receive(
                held.map(|held| (held, String::from_utf8_lossy(&body.unwrap_or_default().to_vec()).into())),
            );
        }
    });
}

pub fn hand_out(hand_out: &HandOut) {
    let contents = serde_json::to_string(hand_out).expect("a hand-out is plain data");
    let page = JsFuture::from(browser::hand_out_page(&hand_out.title, &contents));
    app().while_busy(async move {
        match page.await {
            Ok(page) => give(HAND_OUT_FILE, "text/html", &page),
            Err(_) => app().notice.set(
                "The program for the hand-out could not be fetched. Check the connection, and try again."
                    .into(),
            ),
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

/// Downloads a card's figure as SVG, in the chosen layout.
pub fn figure_svg(card: &Card) {
    let text = svg::svg(card, app().figure_layout.get_untracked());
    give(&file_name(&card.title, "svg"), "image/svg+xml", &text.into());
}

/// A canvas without the screen's fast way with dots, which knows only circles.
struct PrintCanvas(Canvas);

impl Surface for PrintCanvas {
    type Backend = <Canvas as Surface>::Backend;

    fn backend(&mut self) -> &mut Self::Backend {
        self.0.backend()
    }
}

/// Draws a figure with `density` dots to each of its pixels. None if the browser gives no canvas of that size.
pub fn paint(
    element: &HtmlCanvasElement,
    figure: &PrintedFigure,
    layout: FigureLayout,
    density: f64,
) -> Option<()> {
    if figure.size[0] * figure.size[1] * density * density > MOST_DOTS {
        return None;
    }
    let Pen { surface, theme } = canvas::pen(element, figure.size, density, layout.theme())?;
    figure.draw(&mut Pen { surface: PrintCanvas(surface), theme });
    Some(())
}

async fn png_of(card: &Card, layout: FigureLayout, dpi: f64) -> Option<Vec<u8>> {
    let element: HtmlCanvasElement = document().create_element("canvas").ok()?.unchecked_into();
    paint(&element, &PrintedFigure::new(card, layout), layout, FigureLayout::density(dpi))?;
    let encoded = Promise::new(&mut |resolve, reject| {
        if element.to_blob(&resolve).is_err() {
            _ = reject.call0(&JsValue::NULL);
        }
    });
    let blob: Blob = JsFuture::from(encoded).await.ok()?.dyn_into().ok()?;
    let bytes = Uint8Array::new(&JsFuture::from(blob.array_buffer()).await.ok()?);
    png::with_resolution(&bytes.to_vec(), dpi)
}

/// Downloads a card's figure as PNG, in the chosen layout and dpi.
pub fn figure_png(card: &Card) {
    let (card, layout, dpi) =
        (card.clone(), app().figure_layout.get_untracked(), app().figure_dpi.get_untracked());
    app().notice.set(String::new());
    app().while_busy(async move {
        match png_of(&card, layout, dpi).await {
            Some(bytes) => give(&file_name(&card.title, "png"), "image/png", &Uint8Array::from(&bytes[..])),
            None => app()
                .notice
                .set("That image is too large for the browser. Lower the dpi, or take the SVG.".into()),
        }
    });
}

/// Downloads a table, with the chosen decimal mark.
pub fn table_csv(table: &ResultTable) {
    let text = spreadsheet::csv(table, app().decimal_mark.get_untracked());
    give(&file_name(&table.title, "csv"), "text/csv", &text.into());
}

/// Fetches the cards of predictions, with all their lines.
pub fn predictions(receive: impl FnOnce(Vec<Card>) + 'static) {
    app().while_busy(async move {
        let request = Request::Export(app().settled().await.into(), Export::Predictions);
        if let Some((Answer::Cards(cards), _)) = app().ask(&request, None).await {
            receive(cards);
        }
    });
}
