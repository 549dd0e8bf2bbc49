//! The page's frame: header, alerts and progress around the opening screen or the workspace.

use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsCast;

use super::{dialogs, header, opening, status, workspace};
use crate::session::{Direction, Session};
use crate::settings::Slot;
use crate::ui::state::{Dialog, app};
use crate::ui::widgets::files::dropped;

pub fn page() -> AnyView {
    listen();
    let has_results = Memo::new(|_| {
        app().report.with(|report| report.fitted || report.setting_up || report.problem.is_some())
    });
    let busy = Memo::new(|_| app().is_busy());
    view! {
        {header::header()}
        <main aria-busy=move || busy.get().to_string()>{move || if has_results.get() { workspace::workspace() } else { opening::opening() }}</main>
        {status::progress()}
        {dialogs::dialog()}
    }
    .into_any()
}

fn is_typing(event: &web_sys::Event) -> bool {
    let target = event.target().and_then(|target| target.dyn_into::<web_sys::Element>().ok());
    target.is_some_and(|element| element.matches("textarea, input[type=text]").unwrap_or(false))
}

fn listen() {
    window_event_listener(ev::dragover, |event| event.prevent_default());
    window_event_listener(ev::drop, |event| dropped(Slot::Anywhere, &event));
    window_event_listener(ev::paste, |event| {
        let text = event
            .unchecked_ref::<web_sys::ClipboardEvent>()
            .clipboard_data()
            .and_then(|data| data.get_data("text/plain").ok());
        if let Some(text) = text.filter(|text| !is_typing(&event) && text.trim().contains('\n')) {
            event.prevent_default();
            app().dialog.set(Some(Dialog::Paste(text)));
        }
    });
    window_event_listener(ev::keydown, |event| {
        let key = event.key().to_lowercase();
        if (event.ctrl_key() || event.meta_key()) && (key == "z" || key == "y") && !is_typing(&event) {
            event.prevent_default();
            let direction = if key == "z" && !event.shift_key() { Direction::Undo } else { Direction::Redo };
            app().change(|session| session.step_history(direction));
        }
    });
    window_event_listener(ev::beforeunload, |event| {
        if app().read(Session::has_unsaved_data) {
            event.prevent_default();
        }
    });
}
