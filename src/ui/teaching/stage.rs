//! What lessons and presentations share: the whole window, a few tools, and a clicker's keys.

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::KeyboardEvent;

use crate::session::Direction;
use crate::ui::state::app;
use crate::ui::widgets::basics::{CLOSE_ICON, icon};

/// An SVG path, on a 16 by 16 square.
pub const UNDO_ICON: &str = "M6 3.5 3 6.5l3 3M3 6.5h6.5a3.5 3.5 0 0 1 0 7H7";
/// A moon, on the same square.
pub const DARK_ICON: &str = "M13.5 9.6A5.7 5.7 0 0 1 6.4 2.5a5.7 5.7 0 1 0 7.1 7.1z";
const FULL_SCREEN_ICON: &str = "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10";

fn tool(class: &'static str, label: &'static str, path: &'static str, on_click: fn()) -> AnyView {
    view! { <button type="button" class=format!("icon {class}") title=label on:click=move |_| on_click()>{icon(path, label.into())}</button> }.into_any()
}

fn switch_full_screen() {
    if document().fullscreen_element().is_some() {
        document().exit_fullscreen();
    } else if let Some(root) = document().document_element() {
        _ = root.request_fullscreen();
    }
}

/// They stand in for the page's own bar, which a stage covers.
pub fn tools(leave_label: &'static str, leave: fn()) -> AnyView {
    let undo = |_| app().change(|session| session.step_history(Direction::Undo));
    view! {
        <button type="button" class="icon" title="Undo" disabled=|| !app().can_undo.get() on:click=undo>{icon(UNDO_ICON, "Undo".into())}</button>
        {tool("if-roomy", "Switch between light and dark", DARK_ICON, || app().switch_theme())}
        {tool("if-roomy", "Full screen", FULL_SCREEN_ICON, switch_full_screen)}
        {tool("", leave_label, CLOSE_ICON, leave)}
    }
    .into_any()
}

/// What a hand-out or a frame shows until it has a result.
pub fn empty_stage(alert: AnyView) -> AnyView {
    let text =
        || if app().is_busy() { "Getting this ready…" } else { "This address holds no analysis to show." };
    view! { <section class="stage" aria-label="Tiltlab">{alert}<p class="stage-wait">{text}</p></section> }
        .into_any()
}

/// Gives an element the focus once it is there. In a frame that would take the keys from the host's slides.
pub fn take_focus(element: impl Fn() -> Option<web_sys::HtmlElement> + 'static) {
    if !app().is_framed() {
        Effect::new(move |_| _ = element().map(|element| element.focus()));
    }
}

#[derive(Clone, Copy)]
pub enum StageCommand {
    Forward,
    Back,
    Escape,
}

/// Arrows and Space belong to a control that has the focus. A clicker's Page Up and Page Down never do.
fn command_of(event: &KeyboardEvent) -> Option<StageCommand> {
    let target = event.target()?.dyn_into::<web_sys::Element>().ok()?;
    let is_within = |selector| target.closest(selector).is_ok_and(|found| found.is_some());
    if event.ctrl_key() || event.meta_key() || event.alt_key() || is_within("dialog") {
        return None;
    }
    let takes_arrows = is_within("input:not([type=checkbox]), select, textarea, .sheet");
    match event.key().as_str() {
        "PageDown" => Some(StageCommand::Forward),
        "PageUp" => Some(StageCommand::Back),
        "ArrowRight" if !takes_arrows => Some(StageCommand::Forward),
        "ArrowLeft" if !takes_arrows => Some(StageCommand::Back),
        " " if !is_within("input, select, textarea, button, summary") => Some(StageCommand::Forward),
        "Escape" => Some(StageCommand::Escape),
        _ => None,
    }
}

/// Until the stage that calls it is gone.
pub fn take_commands(obey: Box<dyn Fn(StageCommand)>) {
    let listener = window_event_listener(leptos::ev::keydown, move |event| {
        if let Some(command) = command_of(&event) {
            event.prevent_default();
            obey(command);
        }
    });
    on_cleanup(move || listener.remove());
}
