//! The page's frame: header, alerts and progress around the screen that is on show.

use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsCast;

use super::{dialogs, header, opening, status, workspace};
use crate::session::{Direction, Session};
use crate::settings::Slot;
use crate::ui::state::{Dialog, app};
use crate::ui::teaching::lessons::{current_place, lesson_stage};
use crate::ui::teaching::presentation::{is_presenting, presentation};
use crate::ui::teaching::stage::empty_stage;
use crate::ui::widgets::files::dropped;

#[derive(Clone, Copy, PartialEq)]
enum Screen {
    Opening,
    Workspace,
    Lesson,
    Presentation,
    /// A hand-out or a frame that has no result yet.
    EmptyStage,
}

fn current_screen() -> Screen {
    let report = app().report.get();
    if current_place().is_some() {
        Screen::Lesson
    } else if app().exhibit.with(Option::is_some) {
        if report.fitted { Screen::Presentation } else { Screen::EmptyStage }
    } else if report.fitted && is_presenting() {
        Screen::Presentation
    } else if report.fitted || report.setting_up || report.problem.is_some() || !report.questions.is_empty() {
        Screen::Workspace
    } else {
        Screen::Opening
    }
}

/// The whole page, with the screen that the settings call for.
pub fn page() -> AnyView {
    listen();
    let screen = Memo::new(|_| current_screen());
    let contents = move || match screen.get() {
        Screen::Opening => opening::opening(),
        Screen::Workspace => workspace::workspace(),
        Screen::Lesson => lesson_stage(status::alert()),
        Screen::Presentation => presentation(status::alert()),
        Screen::EmptyStage => empty_stage(status::alert()),
    };
    let is_off_stage = Memo::new(move |_| matches!(screen.get(), Screen::Opening | Screen::Workspace));
    let busy = Memo::new(|_| app().is_busy());
    view! {
        {header::header()}
        {move || is_off_stage.get().then(status::set_aside)}
        <main aria-busy=move || busy.get().to_string()>{contents}</main>
        {status::progress()}
        {dialogs::dialog()}
    }
    .into_any()
}

const TEXT_BOX: &str = "textarea, input[type=text]";
/// Where Ctrl+Z is the browser's: in text that is not among the settings. Once entered, text is undone as a setting.
const UNENTERED_TEXT: &str = "[data-typing], [aria-invalid=true], dialog :is(textarea, input[type=text]), input[type=text]:not(.field *, .slider *)";

fn is_in(selector: &str, event: &web_sys::Event) -> bool {
    let target = event.target().and_then(|target| target.dyn_into::<web_sys::Element>().ok());
    target.is_some_and(|element| element.matches(selector).unwrap_or(false))
}

fn listen() {
    window_event_listener(ev::dragover, |event| event.prevent_default());
    window_event_listener(ev::drop, |event| {
        if app().is_exhibit() { event.prevent_default() } else { dropped(Slot::Anywhere, &event) }
    });
    window_event_listener(ev::paste, |event| {
        let text = event
            .unchecked_ref::<web_sys::ClipboardEvent>()
            .clipboard_data()
            .and_then(|data| data.get_data("text/plain").ok());
        let takes_cells = !is_in(TEXT_BOX, &event) && !app().is_exhibit();
        if let Some(text) = text.filter(|text| takes_cells && text.trim().contains('\n')) {
            event.prevent_default();
            app().dialog.set(Some(Dialog::Paste(text)));
        }
    });
    window_event_listener(ev::keydown, |event| {
        let key = event.key().to_lowercase();
        if (event.ctrl_key() || event.meta_key())
            && (key == "z" || key == "y")
            && !is_in(UNENTERED_TEXT, &event)
        {
            event.prevent_default();
            let direction = if key == "z" && !event.shift_key() { Direction::Undo } else { Direction::Redo };
            app().change(|session| session.step_history(direction));
        }
    });
    window_event_listener(ev::beforeunload, |event| {
        if app().read(Session::has_unsaved_work) && !app().is_exhibit() {
            event.prevent_default();
        }
    });
}
