//! The one dialog, and what it can hold.

use leptos::prelude::*;

use super::take_away;
use crate::settings::examples::{EXAMPLES, Example, simulation};
use crate::settings::lessons::Lesson;
use crate::settings::{FileRole, Slot};
use crate::simulation::scenario::Scenario;
use crate::ui::downloads;
use crate::ui::state::{Dialog, Incoming, app};
use crate::ui::teaching::help::explanation;
use crate::ui::teaching::lessons::open_lesson;
use crate::ui::widgets::basics::{CLOSE_ICON, button, choice, icon};

/// The one modal dialog, which shows whichever is open.
pub fn dialog() -> AnyView {
    let (element, current) = (NodeRef::<leptos::html::Dialog>::new(), Memo::new(|_| app().dialog.get()));
    Effect::new(move |_| {
        let Some(element) = element.get() else { return };
        app().notice.set(String::new());
        if current.with(Option::is_some) { _ = element.show_modal() } else { element.close() }
    });
    let contents = move || {
        let (title, body) = match current.get()? {
            Dialog::Examples => ("Examples".into(), examples()),
            Dialog::Lab => ("Lab".into(), lab()),
            Dialog::Export => ("Export".into(), take_away::analysis()),
            Dialog::HandOut => ("A live hand-out".into(), take_away::hand_out()),
            Dialog::Embed => ("Embed this step".into(), take_away::embed("A step of a Tiltlab lesson", None)),
            Dialog::Paste(text) => ("Paste cells".into(), paste(text)),
            Dialog::Help(card) => (card.title.clone(), explanation(card.topic)),
            Dialog::TakeAway(card) => (card.title.clone(), take_away::card(card)),
        };
        Some(view! { <h2 id="dialog-title">{title}</h2>{body} })
    };
    let close = || app().dialog.set(None);
    let on_backdrop =
        move |event: web_sys::MouseEvent| _ = (event.target() == event.current_target()).then(close);
    view! {
        <dialog node_ref=element aria-labelledby="dialog-title" on:cancel=move |_: web_sys::Event| close() on:mousedown=on_backdrop>
            <div class="dialog">
                <button type="button" class="icon close" title="Close" on:click=move |_| close()>{icon(CLOSE_ICON, "Close".into())}</button>
                {contents}
                <p class="notice" role="status">{app().notice}</p>
            </div>
        </dialog>
    }
    .into_any()
}

fn examples() -> AnyView {
    let entry = |example: &'static Example| {
        let template =
            |&name: &&'static str| (button("link", name, move || downloads::example_file(name)), " ");
        view! {
            <li>
                {button("", example.title, || app().go(example.settings()))}
                <div>
                    <p>{example.about}</p>
                    <p class="notes">{example.credit}</p>
                    <p class="notes">"Download as a template: "{example.files.iter().map(template).collect_view()}</p>
                </div>
            </li>
        }
    };
    view! {
        <ul class="choices">{EXAMPLES.iter().map(entry).collect_view()}</ul>
        <p class="notes">"The paper's own data, on testicular cancer, is not public."</p>
    }
    .into_any()
}

fn lab() -> AnyView {
    let lesson =
        |lesson: Lesson| choice(button("", lesson.title(), move || open_lesson(lesson)), lesson.about());
    let scenario = |index: usize| {
        let open = move || app().go(simulation(index + 1).unwrap_or_default());
        choice(
            button("", format!("{}. {}", index + 1, Scenario::TITLES[index]), open),
            Scenario::PURPOSES[index],
        )
    };
    view! {
        <h3>"Lessons, a few minutes each"</h3>
        <ul class="choices">{Lesson::ALL.map(lesson).into_iter().collect_view()}</ul>
        <h3>"Simulations"</h3>
        <p>"Data whose truth is known, with sliders to change it. The first four are the paper's."</p>
        <ul class="choices">{(0..Scenario::TITLES.len()).map(scenario).collect_view()}</ul>
    }
    .into_any()
}

fn paste(text: String) -> AnyView {
    let element = NodeRef::<leptos::html::Textarea>::new();
    let take = move |label: &'static str, role| {
        button("", label, move || {
            let text =
                element.get_untracked().map(|element| element.value()).filter(|text| !text.trim().is_empty());
            app().receive(Slot::Role(role), text.map(Incoming::Pasted).into_iter().collect());
        })
    };
    view! {
        <label class="field lines">
            <span>"Copy the cells with their column names, and paste them here. A row can be a subject, or a line of a table with counts of cases and controls."</span>
            <textarea rows="10" spellcheck="false" autofocus node_ref=element prop:value=text></textarea>
        </label>
        <div class="actions">{take("Use as the whole study, or as cases", FileRole::Cases)}{take("Use as controls", FileRole::Controls)}</div>
    }
    .into_any()
}
