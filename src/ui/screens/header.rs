//! The bar at the top, and the theme that it controls.

use leptos::prelude::*;
use wasm_bindgen::prelude::*;

use crate::session::Direction;
use crate::settings::Settings;
use crate::ui::browser::chosen_dark;
use crate::ui::state::{Dialog, app};
use crate::ui::teaching::stage::{DARK_ICON, UNDO_ICON};
use crate::ui::widgets::basics::{button, icon};

const REDO_ICON: &str = "M10 3.5l3 3-3 3M13 6.5H6.5a3.5 3.5 0 0 0 0 7H9";
const PRESENT_ICON: &str = "M2 3h12v7.5H2zM8 10.5V13M5 13.5h6";
const PRESENTATION_SCALE: f64 = 1.35;

/// Follows the system's theme until the user picks one, and tells the style sheet.
fn follow_theme() {
    if let Ok(Some(query)) = window().match_media("(prefers-color-scheme: dark)") {
        let watched = query.clone();
        let follow =
            move || app().theme.update(|theme| theme.dark = chosen_dark().unwrap_or(watched.matches()));
        follow();
        query.set_onchange(Some(Closure::<dyn Fn()>::new(follow).into_js_value().unchecked_ref()));
    }
    Effect::new(|_| {
        let theme = app().theme.get();
        let classes = format!(
            "{} {}",
            if theme.dark { "dark" } else { "light" },
            if theme.scale > 1.0 { "presenting" } else { "" }
        );
        document().document_element().inspect(|root| root.set_class_name(&classes));
    });
}

/// The bar at the top of the page.
pub fn header() -> AnyView {
    follow_theme();
    let fitted = Memo::new(|_| app().report.with(|report| report.fitted));
    let open = |label: &'static str, dialog: Dialog| {
        button("quiet", label, move || app().dialog.set(Some(dialog.clone())))
    };
    let step = |label: &'static str, path, direction, possible: RwSignal<bool>| {
        let take = move |_| app().change(|session| session.step_history(direction));
        view! { <button type="button" class="icon" title=label disabled=move || !possible.get() on:click=take>{icon(path, label.into())}</button> }
    };
    let switch = |label: &'static str, path, is_on: fn() -> bool, flip: fn()| {
        view! { <button type="button" class="icon" title=label aria-pressed=move || is_on().to_string() on:click=move |_| flip()>{icon(path, label.into())}</button> }
    };
    let exports = move || fitted.get().then(|| open("Export", Dialog::Export));
    view! {
        <header class="top">
            <h1>{button("brand", "Tiltlab", || app().go(Settings::default()))}</h1>
            <p class="promise">"Nothing leaves this page"</p>
            <nav aria-label="Main">{open("Examples", Dialog::Examples)}{open("Lab", Dialog::Lab)}{exports}</nav>
            <div class="tools">
                {step("Undo", UNDO_ICON, Direction::Undo, app().can_undo)}
                {step("Redo", REDO_ICON, Direction::Redo, app().can_redo)}
                {switch("Presentation mode", PRESENT_ICON, || app().theme.get().scale > 1.0, || {
                    app().theme.update(|theme| theme.scale = if theme.scale > 1.0 { 1.0 } else { PRESENTATION_SCALE });
                })}
                {switch("Dark theme", DARK_ICON, || app().theme.get().dark, || app().switch_theme())}
            </div>
        </header>
    }
    .into_any()
}
