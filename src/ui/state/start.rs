//! Making the page's one `App`, and setting it going.

use std::cell::OnceCell;

use leptos::prelude::window_event_listener;

use super::app::{App, TaskRunners};
use super::{address_bar, jobs, updates};
use crate::ui::browser::kept_for_tab;

thread_local! {
    static APP: OnceCell<&'static App> = const { OnceCell::new() };
}

/// The one state of this page.
pub fn app() -> &'static App {
    let drivers = TaskRunners { catch_up: updates::catch_up, run_job: jobs::run_job };
    APP.with(|app| *app.get_or_init(|| Box::leak(Box::new(App::new(drivers)))))
}

/// Starts the engine, and opens what the address names or the tab has kept. Then follows the address.
pub fn start() {
    app().start_engine();
    let (fragment, kept) = (address_bar::fragment(), kept_for_tab());
    if fragment.is_empty() {
        app().engine.warm_up();
    }
    app().change(|session| session.start(address_bar::mark(), &fragment, &kept));
    window_event_listener(leptos::ev::popstate, |_| {
        app().change(|session| session.open_address(address_bar::mark(), &address_bar::fragment()));
    });
}
