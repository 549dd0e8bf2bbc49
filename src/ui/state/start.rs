//! Making the page's one `App`, and setting it going.

use std::cell::OnceCell;

use leptos::prelude::*;

use super::app::{App, TaskRunners};
use super::exhibit::Exhibit;
use super::incoming::Incoming;
use super::{address_bar, jobs, updates};
use crate::export::hand_out::HandOut;
use crate::session::Session;
use crate::settings::Slot;
use crate::ui::browser;

thread_local! {
    static APP: OnceCell<&'static App> = const { OnceCell::new() };
}

/// The one state of this page.
pub fn app() -> &'static App {
    let drivers = TaskRunners { catch_up: updates::catch_up, run_job: jobs::run_job };
    APP.with(|app| *app.get_or_init(|| Box::leak(Box::new(App::new(drivers)))))
}

/// Starts the engine, and opens what the page holds, the address names or the tab has kept. Then follows the address.
pub fn start() {
    app().start_engine();
    let hand_out: Option<HandOut> = browser::hand_out().and_then(|text| serde_json::from_str(&text).ok());
    app().exhibit.set(Exhibit::of_this_page(hand_out.as_ref()));
    if let Some(hand_out) = hand_out {
        app().receive(Slot::Saved, vec![Incoming::Pasted(hand_out.analysis)]);
    } else {
        let fragment = address_bar::fragment();
        let kept = if app().is_exhibit() { String::new() } else { browser::kept_for_tab() };
        if fragment.is_empty() {
            app().engine.warm_up();
        }
        app().change(|session| session.start(address_bar::mark(), &fragment, &kept));
    }
    if app().is_exhibit() {
        forget_history_once_open();
    }
    window_event_listener(leptos::ev::popstate, |_| {
        app().change(|session| session.open_address(address_bar::mark(), &address_bar::fragment()));
    });
}

/// Undo must not lead back to the empty page from which a hand-out or a frame was opened.
fn forget_history_once_open() {
    Effect::new(|was_open: Option<bool>| {
        if was_open == Some(true) {
            return true;
        }
        let is_open = app().report.with(|report| report.fitted);
        is_open.then(|| app().change(Session::forget_history));
        is_open
    });
}
