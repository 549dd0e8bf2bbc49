//! Making the page's one `App`, and setting it going.

use std::cell::OnceCell;

use leptos::prelude::window_event_listener;

use super::app::{App, TaskRunners};
use super::{address_bar, jobs, updates};

thread_local! {
    static APP: OnceCell<&'static App> = const { OnceCell::new() };
}

/// The one state of this page.
pub fn app() -> &'static App {
    let drivers = TaskRunners { catch_up: updates::catch_up, run_job: jobs::run_job };
    APP.with(|app| *app.get_or_init(|| Box::leak(Box::new(App::new(drivers)))))
}

/// Starts the engine, and opens what the address names: now, and whenever Back or the user changes it.
pub fn start() {
    app().start_engine();
    if address_bar::fragment().is_empty() {
        app().engine.warm_up();
    } else {
        open_address();
    }
    window_event_listener(leptos::ev::popstate, |_| open_address());
}

fn open_address() {
    app().change(|session| session.open_address(address_bar::mark(), &address_bar::fragment()));
}
