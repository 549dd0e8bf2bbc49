//! A slider with a typed value, a unit, marks and a reset.

use leptos::html::Input;
use leptos::prelude::*;

use super::basics::{icon, rich};
use super::in_step::{set_property, set_typing, show_text, when_settled};
use super::pointing::pointing;
use super::touch::Touch;
use crate::report::Slider;
use crate::settings::Edit;
use crate::text::{exact, rounded, significant};
use crate::ui::state::app;

/// Letters that fit beside a slider.
const SHORT_NAME: usize = 7;
const RESET_ICON: &str = "M3 2.5v4h4M3.4 6.3A5 5 0 1 1 3.2 9.5";

impl Slider {
    fn share(&self, value: f64) -> f64 {
        let [low, high] = self.range;
        let share = self
            .step
            .map_or((value / low).ln() / (high / low).ln(), |step| (value - low) / (step * self.positions()));
        share.clamp(0.0, 1.0)
    }

    fn text(&self) -> String {
        let scale = match self.step {
            Some(step) => 10.0 * step,
            None if self.whole => 100.0,
            None => self.value,
        };
        exact(rounded(self.value, scale))
    }
}

/// A slider, with a box in which its value can be typed.
pub fn slider(label: String, slider: Memo<Slider>) -> AnyView {
    let (range, typed) = (NodeRef::<Input>::new(), NodeRef::<Input>::new());
    let enter = move |text: String| {
        _ = slider.try_get_untracked().map(|slider| app().edit(Edit::Enter(slider.field, text)))
    };
    when_settled(move || {
        let (Some(range), Some(typed), slider) = (range.get(), typed.get(), slider.get()) else { return };
        show_text(&typed, &slider.text());
        set_property(&range, "max", slider.positions().to_string().into());
        if slider.value_at(range.value_as_number()) != slider.value {
            range.set_value_as_number(slider.share(slider.value) * slider.positions());
        }
    });
    let (touch, has_moved) = (StoredValue::new(Touch::default()), StoredValue::new(false));
    let take_position = move || {
        let Some(position) = range.try_get_untracked().flatten().map(|range| range.value_as_number()) else {
            return;
        };
        let Some(text) = slider.try_with_untracked(|slider| exact(slider.value_at(position))) else { return };
        typed.get_untracked().inspect(|typed| typed.set_value(&text));
        enter(text);
    };
    let slide = move |_| match touch.try_get_value() {
        Some(Touch::Undecided(_)) => has_moved.set_value(true),
        Some(Touch::Scrolling) => app().resync.notify(),
        _ => take_position(),
    };
    let decide = move |decided: Touch| {
        touch.try_set_value(decided);
        if has_moved.try_update_value(std::mem::take) == Some(true) {
            if decided == Touch::Sliding { take_position() } else { app().resync.notify() }
        }
    };
    let follow = move |event: web_sys::PointerEvent| {
        if touch.try_get_value().is_some_and(|touch| touch.becomes_drag(&event)) {
            decide(Touch::Sliding);
        }
    };
    let marks = Memo::new(move |_| {
        slider.with(|slider| {
            Vec::from_iter(
                slider
                    .marks
                    .iter()
                    .map(|(name, at)| (format!("{name}: {}", significant(*at, 3)), slider.share(*at))),
            )
        })
    });
    let mark = |(title, share): (String, f64)| view! { <span class="mark" title=title style:left=format!("{}%", 100.0 * share)></span> };
    let name = slider.with_untracked(|slider| slider.name.clone());
    let reset = slider.with_untracked(|slider| slider.reset.is_some()).then(|| {
        let reset = move |_| _ = slider.try_get_untracked().and_then(|slider| slider.reset).map(|(edit, _)| app().edit(edit));
        let at_default = move || slider.with(|slider| !matches!(slider.reset, Some((_, true))));
        view! { <button type="button" class="icon" title="Reset" disabled=at_default on:click=reset>{icon(RESET_ICON, format!("Reset: {name}"))}</button> }
    });
    let point = move |is_on: bool| {
        pointing().slider.set(slider.try_with_untracked(|slider| slider.field.clone()).filter(|_| is_on))
    };
    let hold = |is_held: bool| pointing().is_dragging.set(is_held);
    // The keypad for decimals on iOS has no minus sign. Only a logarithmic slider never needs one.
    let keypad = move || if slider.with(|slider| slider.step.is_some()) { "text" } else { "decimal" };
    view! {
        <div class="slider" class:long={label.chars().count() > SHORT_NAME} on:pointerenter=move |_| point(true)
            on:pointerleave=move |_| point(false) on:keydown=move |_| point(true) on:focusout=move |_| point(false)>
            <span class="name">{rich(&label)}</span>
            <span class="track">
                <input type="range" min="0" step="1" node_ref=range aria-label=name.clone() on:input=slide
                    on:pointerdown=move |event| {
                        hold(true);
                        touch.set_value(Touch::begun(&event));
                    }
                    on:pointermove=follow
                    on:pointerup=move |_| {
                        hold(false);
                        decide(Touch::Sliding);
                    }
                    on:pointercancel=move |_| {
                        hold(false);
                        decide(Touch::Scrolling);
                    }
                    on:touchend=move |_| decide(Touch::Sliding) on:keydown=move |_| decide(Touch::Sliding) on:blur=move |_| hold(false)
                    aria-valuetext=move || slider.with(|slider| format!("{} {}", slider.text(), slider.unit)) />
                <span class="marks" aria-hidden="true">{move || marks.get().into_iter().map(mark).collect_view()}</span>
            </span>
            <input type="text" inputmode=keypad autocomplete="off" node_ref=typed aria-label=format!("Typed value: {name}")
                on:input=|event| set_typing(&event, true)
                on:blur=|event| set_typing(&event, false)
                on:change=move |event| {
                    set_typing(&event, false);
                    enter(event_target_value(&event));
                } />
            <span class="unit">{move || slider.with(|slider| slider.unit.clone())}</span>
            {reset}
            <span class="remark">{move || slider.with(|slider| slider.remark.clone())}</span>
        </div>
    }
    .into_any()
}
