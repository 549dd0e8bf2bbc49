//! Reading and writing the browser's address and history.

use std::cell::Cell;

use leptos::prelude::window;
use wasm_bindgen::JsValue;

use crate::session::{Address, link};
use crate::settings::Settings;
use crate::ui::browser::now;

/// Browsers refuse addresses that change more often than this for long.
const REWRITE_MS: f64 = 350.0;

/// The mark that the current entry carries, if this page or an earlier one wrote it.
pub fn mark() -> Option<f64> {
    window().history().ok()?.state().ok()?.as_f64()
}

/// Empty, or `#` and what follows it.
pub fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

/// This page's address for someone else. A file on this disk goes by its usual name alone, since its folders can hold
/// the user's own.
pub(super) fn page_address() -> String {
    let page = window().location().href().ok().filter(|page| page.starts_with("http"));
    page.as_ref().and_then(|page| page.split(['?', '#']).next()).unwrap_or("tiltlab.html").into()
}

/// The whole address that opens `settings` for someone else.
pub fn shareable_link(settings: &Settings) -> String {
    format!("{}#{}", page_address(), link::encode(settings))
}

fn path_with(fragment: &str) -> String {
    let location = window().location();
    location.pathname().unwrap_or_default() + &location.search().unwrap_or_default() + fragment
}

/// Writes entries, and knows how soon another may be rewritten.
#[derive(Default)]
pub struct AddressBar {
    rewritten_at: Cell<f64>,
    /// Whether a rewrite is already waiting for its time.
    pub rewrite_due: Cell<bool>,
}

impl AddressBar {
    /// Adds an entry to the browser's history.
    pub fn push(&self, address: &Address) {
        let Ok(history) = window().history() else { return };
        _ = history.push_state_with_url(
            &JsValue::from(address.mark),
            "",
            Some(&path_with(&address.fragment)),
        );
    }

    /// Rewrites the current entry, unless it already says this.
    pub fn replace(&self, address: &Address) {
        let Ok(history) = window().history() else { return };
        if mark() != Some(address.mark) || fragment() != address.fragment {
            self.rewritten_at.set(now());
            let path = path_with(&address.fragment);
            _ = history.replace_state_with_url(&JsValue::from(address.mark), "", Some(&path));
        }
    }

    /// Milliseconds until a rewrite is safe. Zero or less if it is now.
    pub fn wait(&self) -> f64 {
        self.rewritten_at.get() + REWRITE_MS - now()
    }
}
