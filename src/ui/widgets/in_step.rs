//! Keeping form elements in step with the report, without undoing what the user is doing to them.

use leptos::prelude::*;
use wasm_bindgen::JsValue;

use crate::session::Session;
use crate::ui::state::app;

/// Keeps an element in step with its control, but not while the report is behind what the user did to it.
pub fn when_settled(update: impl Fn() + 'static) {
    let update: Box<dyn Fn()> = Box::new(update);
    Effect::new(move |first: Option<()>| {
        app().resync.track();
        if first.is_none() || !app().read(Session::is_catching_up) {
            update();
        }
    });
}

/// Only if it differs: even writing the same value makes the browser lay the element out again.
pub fn set_property(element: &JsValue, name: &str, value: JsValue) {
    let name = JsValue::from(name);
    if js_sys::Reflect::get(element, &name).is_ok_and(|current| current != value) {
        _ = js_sys::Reflect::set(element, &name, &value);
    }
}

/// Shows `value` in a text box, unless the user is part-way through typing there.
pub fn show_text(element: &web_sys::Element, value: &str) {
    if !element.has_attribute("data-typing") {
        set_property(element, "value", value.into());
    }
}

/// Marks a box as being typed in, so that a report does not write over it.
pub fn set_typing(event: &web_sys::Event, typing: bool) {
    _ = event_target::<web_sys::Element>(event).toggle_attribute_with_force("data-typing", typing);
}
