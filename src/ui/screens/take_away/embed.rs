//! The code that puts one card or lesson step in a frame of another page.

use leptos::prelude::*;

use crate::export::hand_out::HAND_OUT_FILE;
use crate::export::tables::escape_html;
use crate::report::CardPlace;
use crate::ui::downloads;
use crate::ui::state::{app, embed_address, needs_hand_out};
use crate::ui::widgets::basics::button;

/// Without a `card`, it is for the lesson's step.
pub fn embed(title: &str, card: Option<CardPlace>) -> AnyView {
    let settings = app().read(|session| session.settings_to_share());
    let address = embed_address(&settings, card);
    let advice = if needs_hand_out(&settings) {
        format!(
            "An address never holds your data. Export a hand-out too, and put it beside the slides as {HAND_OUT_FILE}."
        )
    } else if address.starts_with("http") {
        "Paste it into a web page or an HTML slide.".into()
    } else {
        "Paste it into a web page or an HTML slide, and put Tiltlab beside that as tiltlab.html.".into()
    };
    let [address, title] = [&address, title].map(escape_html);
    let code = format!(
        r#"<iframe src="{address}" title="{title}" width="960" height="540" style="max-width: 100%; border: 0"></iframe>"#
    );
    let shown = code.clone();
    view! {
        <p>"A frame shows this alone, with its controls. "{advice}</p>
        <pre tabindex="0">{shown}</pre>
        <div class="actions">{button("", "Copy embed code", move || downloads::copy(&code, None))}</div>
    }
    .into_any()
}
