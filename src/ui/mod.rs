//! The page. It shows a report and edits settings, and computes nothing.

mod browser;
mod canvas;
mod downloads;
mod screens;
mod state;
mod teaching;
mod widgets;

pub fn mount_page() {
    std::panic::set_hook(Box::new(|panic| browser::report_crash(&panic.to_string())));
    leptos::mount::mount_to_body(|| {
        state::start();
        screens::page()
    });
}
