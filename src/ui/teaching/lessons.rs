//! A lesson on the stage: one step's words, picture and control.

use leptos::prelude::*;

use super::formula::mathml;
use super::scene::scene;
use super::stage::{StageCommand, take_commands, take_focus, tools};
use crate::report::Fieldset;
use crate::report::slide::Slide;
use crate::session::Session;
use crate::settings::Edit;
use crate::settings::lessons::{Dial, Lesson, LessonPlace, Move};
use crate::ui::state::{Dialog, app};
use crate::ui::widgets::basics::{button, rich};
use crate::ui::widgets::control::fieldsets;
use crate::ui::widgets::list::each;

pub fn open_lesson(lesson: Lesson) {
    app().go(lesson.step(0).settings());
}

/// The step that the user has asked for. On the way out it is the one still on show.
pub fn current_place() -> Option<LessonPlace> {
    let asked_for = app().settings.with(|settings| settings.lesson.clone());
    asked_for.or_else(|| app().report.with(|report| report.place.clone()))
}

pub fn lesson_stage(alert: AnyView) -> AnyView {
    let is_framed = app().is_framed();
    take_commands(Box::new(move |command| match command {
        _ if is_framed => {}
        StageCommand::Forward => app().change(Session::lesson_forward),
        StageCommand::Back => app().change(Session::lesson_back),
        // Clickers send it to leave full screen.
        StageCommand::Escape => {}
    }));
    let place = Memo::new(|last: Option<&LessonPlace>| {
        current_place().or_else(|| last.cloned()).unwrap_or_else(|| Lesson::Table.step(0))
    });
    let step = Memo::new(move |_| place.with(|place| (place.lesson, place.step)));
    // Empty until the report is of this step, so that nothing of another ever shows under its number.
    let slide = Memo::new(move |_| {
        app().report.with(|report| {
            let is_of_step =
                report.place.as_ref().is_some_and(|shown| (shown.lesson, shown.step) == step.get());
            report.slide.clone().filter(|_| is_of_step)
        })
    });
    let shown_step = Memo::new(move |_| slide.with(Option::is_some).then(|| step.get()));
    let body = move || match shown_step.get() {
        Some(_) => slide_view(Memo::new(move |_| slide.get().unwrap_or_default()), place),
        None => view! { <p class="stage-wait">"Getting this step ready…"</p> }.into_any(),
    };
    let bar = move || {
        view! {
            <header class="stage-bar">
                <h1>{move || step.get().0.title()}</h1>
                {button("link if-roomy", "Embed", || app().dialog.set(Some(Dialog::Embed)))}
                {button("link", "Full page", || app().change(Session::open_lesson_in_full))}
                {tools("Leave the lesson", || app().change(Session::leave_lesson))}
            </header>
        }
    };
    view! {
        <section class="stage" class:framed=is_framed aria-label="Lesson">
            {(!is_framed).then(bar)}
            {alert}
            {body}
            {(!is_framed).then(|| way_on(place, slide))}
        </section>
    }
    .into_any()
}

fn part<T: PartialEq + Send + Sync + 'static>(slide: Memo<Slide>, pick: fn(&Slide) -> T) -> Memo<T> {
    Memo::new(move |_| slide.with(pick))
}

fn slide_view(slide: Memo<Slide>, place: Memo<LessonPlace>) -> AnyView {
    let heading = NodeRef::<leptos::html::H2>::new();
    take_focus(move || heading.get().map(Into::into));
    let Slide { headline, text, recap, formula, .. } = slide.get_untracked();
    let points = recap.iter().map(|point| view! { <li>{rich(point)}</li> }).collect_view();
    let reading = part(slide, |slide| slide.reading.clone());
    view! {
        <div class="stage-words">
            <h2 tabindex="-1" node_ref=heading aria-describedby="step-count step-text step-reading">{headline}</h2>
            <div id="step-text">{if recap.is_empty() { view! { <p>{rich(&text)}</p> }.into_any() } else { view! { <ul>{points}</ul> }.into_any() }}</div>
            {formula.map(|formula| view! { <div class="stage-formula" inner_html=mathml(&formula)></div> })}
        </div>
        <div class="stage-picture">{each(part(slide, |slide| slide.plots.clone()), |_| String::new(), scene)}</div>
        <p id="step-reading" class="stage-reading" class:asking=move || place.with(LessonPlace::awaits_guess) role="status">{move || rich(&reading.get())}</p>
        <div class="stage-controls">
            {guesses(slide, place)}
            {fieldsets(part(slide, |slide| vec![Fieldset::plain(slide.controls.clone())]))}
        </div>
    }
    .into_any()
}

/// The buttons stay after a guess, to show it beside the answer and to keep the focus.
fn guesses(slide: Memo<Slide>, place: Memo<LessonPlace>) -> Option<AnyView> {
    let labels = slide.with_untracked(|slide| Some(slide.options.as_ref()?.labels.clone()))?;
    let answer = part(slide, |slide| slide.options.as_ref()?.answer);
    let option = |(index, label): (usize, String)| {
        let (number, is_right) = ((index + 1) as f64, move || answer.get() == Some(index));
        let guess = move |_| {
            if place.with_untracked(LessonPlace::awaits_guess) {
                app().edit(Edit::Dial(Dial::Guess, Move::To(number)));
            }
        };
        view! {
            <button type="button" class:right=is_right aria-disabled=move || answer.get().is_some().to_string()
                aria-pressed=move || (place.with(|place| place.value(Dial::Guess)) == number).to_string() on:click=guess>
                {label}{move || is_right().then_some("\u{a0}✓")}
            </button>
        }
    };
    Some(view! { <div class="guesses" role="group" aria-label="Your guess">{labels.into_iter().enumerate().map(option).collect_view()}</div> }.into_any())
}

fn way_on(place: Memo<LessonPlace>, slide: Memo<Option<Slide>>) -> AnyView {
    let has_task = move || slide.with(|slide| slide.as_ref().is_some_and(|slide| slide.solution.is_some()));
    let forward = move || {
        place.with(|place| match place.following() {
            _ if place.awaits_guess() || has_task() => "Show me",
            Some(next) if next.lesson == place.lesson => "Next",
            Some(_) => "Next lesson",
            None => "Finish",
        })
    };
    let count =
        move || place.with(|place| format!("Step {} of {}", place.step + 1, place.lesson.step_count()));
    view! {
        <nav class="stage-way" aria-label="Steps">
            <span class:concealed=move || place.with(|place| place.step == 0)>{button("", "Previous", || app().change(Session::lesson_back))}</span>
            <span id="step-count">{count}</span>
            <button type="button" class="primary" on:click=|_| app().change(Session::lesson_forward)>{forward}</button>
        </nav>
    }
    .into_any()
}
