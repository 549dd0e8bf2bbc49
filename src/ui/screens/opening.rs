//! The first screen.

use leptos::prelude::*;

use super::status;
use crate::session::Session;
use crate::settings::examples::EXAMPLES;
use crate::settings::lessons::Lesson;
use crate::settings::{FileRole, Slot};
use crate::ui::state::{Dialog, app};
use crate::ui::teaching::lessons::open_lesson;
use crate::ui::teaching::live_tilt::live_tilt;
use crate::ui::widgets::basics::{action_buttons, button};
use crate::ui::widgets::files::{drop_zone, file_button};

/// The screen before there are results: where to drop files, and the examples.
pub fn opening() -> AnyView {
    let prompt = Memo::new(|_| {
        app().report.with(|report| report.prompt.clone().filter(|prompt| !prompt.text.is_empty()))
    });
    let awaits_files = Memo::new(|_| {
        app().settings.with(|settings| settings.data.files.iter().any(|file| file.content.is_none()))
    });
    let forget = move || {
        awaits_files
            .get()
            .then(|| button("", "Discard these settings", || app().change(Session::discard_open)))
    };
    let next_step = move || {
        prompt.get().map(|prompt| {
            view! { <div class="prompt"><p>{prompt.text}</p><div class="actions">{action_buttons(&prompt.actions, "", |edit| app().edit(edit))}{forget}</div></div> }
        })
    };
    view! {
        <div class="opening">
            {live_tilt()}
            <h2>"See how cases differ from controls"</h2>
            <p class="lead">
                "Drop in a case-control study, and get its odds ratios, crude and adjusted. For a measurement you also get each group's curves. The model “tilts” the controls, as above: it reweights them until they look like the cases."
            </p>
            {status::alert()}
            <div class="zones">{drop_zone(FileRole::Cases)}{drop_zone(FileRole::Controls)}</div>
            <div role="status">{next_step}</div>
            <p class="formats">
                "CSV, Excel, SPSS, Stata or SAS, with a row for each subject. You can also "
                {button("link", "paste cells", || app().dialog.set(Some(Dialog::Paste(String::new()))))}
                " or "
                {file_button("link", "open a saved analysis".into(), Slot::Saved)}
                ". Files are read in your browser and never uploaded."
            </p>
            <div class="actions">
                {button("primary", "Try the diabetes example", || app().go(EXAMPLES[0].settings()))}
                {button("", "New to this? Take a short lesson", || open_lesson(Lesson::Table))}
            </div>
            <p class="source">"The method is that of Voulgaraki, Kedem and Graubard (2012), "<i>"Annals of Applied Statistics"</i>" 6(3)."</p>
        </div>
    }
    .into_any()
}
