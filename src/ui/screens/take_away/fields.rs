//! Controls for the choices about an export, which are no part of the analysis.

use std::ops::RangeInclusive;

use leptos::prelude::*;

use crate::export::SpreadsheetDialect;
use crate::text::exact;
use crate::ui::state::app;

/// A checkbox for a choice that is not among the settings.
pub fn checkbox(label: &'static str, is_on: bool, set: impl Fn(bool) + 'static) -> AnyView {
    let switch = move |event| set(event_target_checked(&event));
    view! { <label class="toggle"><input type="checkbox" checked=is_on on:change=switch /><span>{label}</span></label> }.into_any()
}

/// A number beyond the `limits` becomes the nearest one within them, and other text leaves the value as it was.
pub fn number_box(
    label: &'static str,
    value: Signal<f64>,
    limits: RangeInclusive<f64>,
    set: fn(f64),
) -> AnyView {
    let enter = move |event| {
        let typed = event_target_value(&event).trim().replace(',', ".").parse().ok();
        let typed = typed.filter(|typed: &f64| typed.is_finite()).unwrap_or(value.get_untracked());
        let accepted = typed.clamp(*limits.start(), *limits.end());
        event_target::<web_sys::HtmlInputElement>(&event).set_value(&exact(accepted));
        set(accepted);
    };
    view! {
        <label class="field number">
            <span>{label}</span>
            <input type="text" inputmode="decimal" autocomplete="off" prop:value=move || exact(value.get()) on:change=enter />
        </label>
    }
    .into_any()
}

/// The choice of decimal commas, which all CSV exports share.
pub fn decimal_mark() -> AnyView {
    checkbox(
        "Decimal commas, for an Excel that writes 1,5",
        app().decimal_mark.get_untracked() == SpreadsheetDialect::Comma,
        |on| app().decimal_mark.set(SpreadsheetDialect::comma_if(on)),
    )
}
