//! Following an element's size.

use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{Element, ResizeObserver};

/// Calls `measure` now, and whenever the element or the zoom changes, until the current effect ends.
pub fn on_resize(element: &Element, measure: impl Fn() + Clone + 'static) {
    measure();
    let callback = Closure::<dyn Fn()>::new(measure.clone()).into_js_value();
    let Ok(observer) = ResizeObserver::new(callback.unchecked_ref()) else { return };
    observer.observe(element);
    let observer = StoredValue::new_local(observer);
    let zoom = window_event_listener(leptos::ev::resize, move |_| measure());
    on_cleanup(move || {
        observer.try_with_value(ResizeObserver::disconnect);
        zoom.remove();
    });
}
