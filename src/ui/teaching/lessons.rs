//! The bar that leads through a lesson.

use leptos::prelude::*;

use crate::session::Session;
use crate::session::lessons::{LESSONS, LessonStep};
use crate::ui::state::app;
use crate::ui::widgets::basics::{CLOSE_ICON, icon};

pub fn open_step((lesson, step): LessonStep) {
    app().go(LESSONS[lesson].steps[step].settings(), Some((lesson, step)));
}

pub fn lesson_bar() -> AnyView {
    let place = Memo::new(|_| app().lesson.get().unwrap_or_default());
    let previous = move || Some(place.get()).and_then(|(lesson, step)| Some((lesson, step.checked_sub(1)?)));
    let next = move || match place.get() {
        (lesson, step) if step + 1 < LESSONS[lesson].steps.len() => ("Next", Some((lesson, step + 1))),
        (lesson, _) if lesson + 1 < LESSONS.len() => ("Next lesson", Some((lesson + 1, 0))),
        _ => ("Finish", None),
    };
    let heading = move || {
        let (lesson, step) = place.get();
        format!("{}, step {} of {}", LESSONS[lesson].title, step + 1, LESSONS[lesson].steps.len())
    };
    let bar = move || {
        view! {
            <section class="lesson" aria-label="Lesson">
                <div aria-live="polite"><h2>{heading}</h2><p>{move || place.with(|&(lesson, step)| LESSONS[lesson].steps[step].text)}</p></div>
                <div class="actions">
                    <button type="button" disabled=move || previous().is_none() on:click=move |_| _ = previous().map(open_step)>"Previous"</button>
                    <button type="button" class="primary" on:click=move |_| next().1.map_or_else(|| app().change(Session::leave_lesson), open_step)>{move || next().0}</button>
                    <button type="button" class="icon" title="Leave the lesson" on:click=|_| app().change(Session::leave_lesson)>{icon(CLOSE_ICON, "Leave the lesson".into())}</button>
                </div>
            </section>
        }
    };
    let active = Memo::new(|_| app().lesson.with(Option::is_some));
    (move || active.get().then(bar)).into_any()
}
