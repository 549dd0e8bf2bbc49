//! The opening screen's picture: controls that tilt into the cases, with the slider that does it.

use leptos::prelude::*;

use super::scene::scene;
use crate::text::fixed;
use crate::ui::browser::pause;
use crate::views::{OPENING_BETA, opening_picture};

/// The slider's step, and that of the opening movement.
const STEP: f64 = 0.05;

fn prefers_stillness() -> bool {
    window()
        .match_media("(prefers-reduced-motion: reduce)")
        .ok()
        .flatten()
        .is_some_and(|query| query.matches())
}

/// Tilts once, all the way, unless the user takes the slider or the screen goes.
async fn play(beta: RwSignal<f64>) {
    pause(600).await;
    let mut reached = 0.0;
    while reached < OPENING_BETA && beta.try_get_untracked() == Some(reached) {
        reached = (reached + STEP).min(OPENING_BETA);
        beta.set(reached);
        pause(90).await;
    }
}

/// The opening screen's picture, whose tilt plays by itself unless the user prefers less motion.
pub fn live_tilt() -> AnyView {
    // At rest, half a tilt shows both the swollen dots and the way still to go.
    let beta = RwSignal::new(if prefers_stillness() { OPENING_BETA / 2.0 } else { 0.0 });
    if !prefers_stillness() {
        leptos::task::spawn_local(play(beta));
    }
    let slide = move |event| beta.set(event_target::<web_sys::HtmlInputElement>(&event).value_as_number());
    view! {
        <div class="live-tilt">
            {scene(Memo::new(move |_| opening_picture(beta.get())))}
            <label>
                "Tilt β"
                <input type="range" min="-0.5" max="1.5" step=STEP.to_string() prop:value=move || beta.get().to_string() on:input=slide />
                <span aria-hidden="true">{move || fixed(beta.get(), 2)}</span>
            </label>
        </div>
    }
    .into_any()
}
