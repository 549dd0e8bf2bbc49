//! Small services of the browser.

use js_sys::{Array, Promise};
use leptos::prelude::{document, window};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, BlobPropertyBag, HtmlAnchorElement, Url};

// From public/boot.js.
#[wasm_bindgen(js_namespace = tiltlabHost)]
extern "C" {
    /// Says that the page has stopped, when it can no longer draw that itself.
    #[wasm_bindgen(js_name = reportCrash)]
    pub fn report_crash(cause: &str);

    /// Resolves to whether the browser allowed it.
    pub fn copy(text: &str, html: Option<&str>) -> Promise;

    /// Adds an entry to the browser's performance timeline.
    pub fn measure(name: &str, start: f64, end: f64);

    /// Whether the user last chose the dark theme. None if they never chose.
    #[wasm_bindgen(js_name = chosenDark)]
    pub fn chosen_dark() -> Option<bool>;

    /// Remembers the theme for later visits.
    #[wasm_bindgen(js_name = chooseDark)]
    pub fn choose_dark(dark: bool);

    /// What this tab kept before a reload. Empty if nothing, or if the browser forbids storage.
    #[wasm_bindgen(js_name = keptForTab)]
    pub fn kept_for_tab() -> String;

    /// Keeps text until this tab is closed.
    #[wasm_bindgen(js_name = keepForTab)]
    pub fn keep_for_tab(text: &str);

    /// Whether this is the page that holds all its programs.
    #[wasm_bindgen(js_name = isSingleFile)]
    pub fn is_single_file() -> bool;

    /// The JSON that this page holds, if it is a hand-out.
    #[wasm_bindgen(js_name = handOut)]
    pub fn hand_out() -> Option<String>;

    /// Resolves to the text of a hand-out that holds this JSON.
    #[wasm_bindgen(js_name = handOutPage)]
    pub fn hand_out_page(title: &str, contents: &str) -> Promise;
}

/// Milliseconds, on the clock of `performance`.
pub fn now() -> f64 {
    window().performance().map_or(0.0, |performance| performance.now())
}

/// Lets the browser get on with other things for a while.
pub async fn pause(milliseconds: i32) {
    let timer = Promise::new(&mut |resolve, _| {
        _ = window().set_timeout_with_callback_and_timeout_and_arguments_0(&resolve, milliseconds)
    });
    _ = JsFuture::from(timer).await;
}

/// `contents` is a string, bytes or a blob.
pub fn download(name: &str, media_type: &str, contents: &JsValue) -> Result<(), JsValue> {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    let address = Url::create_object_url_with_blob(&Blob::new_with_blob_sequence_and_options(
        &Array::of1(contents),
        &options,
    )?)?;
    let link: HtmlAnchorElement = document().create_element("a")?.unchecked_into();
    link.set_href(&address);
    link.set_download(name);
    link.click();
    leptos::task::spawn_local(async move {
        pause(60_000).await;
        _ = Url::revoke_object_url(&address);
    });
    Ok(())
}

/// An id by which one element can refer to another.
pub fn unique_id(kind: &str) -> String {
    format!("{kind}-{}", (js_sys::Math::random() * 1e15) as u64)
}
