//! A report's controls as form elements.

use leptos::prelude::*;
use wasm_bindgen::JsValue;

use super::basics::{rich, swatch};
use super::files::file_button;
use super::in_step::{set_property, set_typing, show_text, when_settled};
use super::list::each;
use super::slider;
use crate::report::{Control, Fieldset, Input};
use crate::settings::{Edit, FileRole, Slot};
use crate::ui::browser::unique_id;
use crate::ui::state::app;

/// Groups of controls, which keep their focus when the report changes.
pub fn fieldsets(list: Memo<Vec<Fieldset>>) -> AnyView {
    each(list, |set| format!("{} {} {:?}", set.legend, set.folded, set.ink), fieldset)
}

fn fieldset(set: Memo<Fieldset>) -> AnyView {
    let (legend, ink, folded) = set.with_untracked(|set| (set.legend.clone(), set.ink, set.folded));
    let key = |control: &Control| format!("{} {:?}", control.label, std::mem::discriminant(&control.input));
    let controls = view! { <div class="controls">{each(Memo::new(move |_| set.with(|set| set.controls.clone())), key, control)}</div> };
    if legend.is_empty() {
        controls.into_any()
    } else if folded {
        view! {
            <details class="fieldset">
                <summary>{ink.map(swatch)}{rich(&legend)}</summary>
                <fieldset><legend class="unseen">{legend}</legend>{controls}</fieldset>
            </details>
        }
        .into_any()
    } else {
        view! { <fieldset class="fieldset"><legend>{ink.map(swatch)}{rich(&legend)}</legend>{controls}</fieldset> }
            .into_any()
    }
}

/// Applies the edit that `pick` finds in the control as it is now.
fn apply(control: Memo<Control>, pick: impl FnOnce(&Input) -> Option<Edit>) {
    if let Some(edit) = control.try_with_untracked(|control| pick(&control.input)).flatten() {
        app().edit(edit);
    }
}

/// What a screen reader calls the control, where that is not its label.
fn full_name(control: Memo<Control>) -> impl Fn() -> Option<String> + Clone + Send + 'static {
    move || control.with(|control| control.name.clone())
}

/// The element that suits a control's kind of input.
pub fn control(control: Memo<Control>) -> AnyView {
    let Control { label, input, .. } = control.get_untracked();
    match input {
        Input::Select { .. } => select(label, control),
        Input::Toggle { .. } => toggle(label, control),
        Input::Number { .. } => text_box(label, control, "field number", String::new()),
        Input::Text { example, .. } => text_box(label, control, "field text", example),
        Input::Lines { .. } => text_box(label, control, "field lines", String::new()),
        Input::Slider(first) => {
            let current = move |last: Option<&_>| match control.get().input {
                Input::Slider(slider) => slider,
                _ => last.unwrap_or(&first).clone(),
            };
            slider::slider(label, Memo::new(current))
        }
        Input::Button(_) => {
            let edit = |input: &Input| if let Input::Button(edit) = input { edit.clone() } else { None };
            let disabled = move || control.with(|control| edit(&control.input).is_none());
            view! { <button type="button" aria-label=full_name(control) disabled=disabled on:click=move |_| apply(control, edit)>{label}</button> }.into_any()
        }
        Input::NewRowsFile => file_button("button", label, Slot::Role(FileRole::NewRows)),
    }
}

fn select(label: String, control: Memo<Control>) -> AnyView {
    let element = NodeRef::<leptos::html::Select>::new();
    let state = Memo::new(move |_| match control.get().input {
        Input::Select { options, chosen } => {
            (Vec::from_iter(options.into_iter().map(|option| option.label)), chosen)
        }
        _ => Default::default(),
    });
    when_settled(move || {
        _ = element
            .get()
            .map(|element| set_property(&element, "selectedIndex", state.with(|(_, chosen)| *chosen).into()))
    });
    let options = move || {
        state.with(|(labels, chosen)| {
        labels.iter().enumerate().map(|(index, label)| view! { <option prop:selected={index == *chosen}>{label.clone()}</option> }).collect_view()
    })
    };
    let choose = move |event| {
        let index = event_target::<web_sys::HtmlSelectElement>(&event).selected_index() as usize;
        apply(control, |input| {
            if let Input::Select { options, .. } = input {
                Some(options.get(index)?.edit.clone())
            } else {
                None
            }
        });
    };
    // The label does not wrap the menu, or the options' text would become part of it.
    let id = unique_id("menu");
    view! { <div class="field select"><label for=id.clone()>{label}</label><select id=id aria-label=full_name(control) node_ref=element on:change=choose>{options}</select></div> }.into_any()
}

fn toggle(label: String, control: Memo<Control>) -> AnyView {
    let element = NodeRef::<leptos::html::Input>::new();
    let is_on = move || control.with(|control| matches!(control.input, Input::Toggle { on: true, .. }));
    when_settled(move || _ = element.get().map(|element| element.set_checked(is_on())));
    let switch = move |event| {
        let on = usize::from(event_target_checked(&event));
        apply(
            control,
            |input| if let Input::Toggle { edits, .. } = input { Some(edits[on].clone()) } else { None },
        );
    };
    view! { <label class="toggle"><input type="checkbox" aria-label=full_name(control) node_ref=element on:change=switch /><span>{label}</span></label> }.into_any()
}

fn text_box(label: String, control: Memo<Control>, class: &'static str, example: String) -> AnyView {
    let parts = |input: &Input| match input {
        Input::Number { field, value } | Input::Text { field, value, .. } | Input::Lines { field, value } => {
            Some((field.clone(), value.clone()))
        }
        _ => None,
    };
    let holder = NodeRef::<leptos::html::Label>::new();
    when_settled(move || {
        let element = holder.get().and_then(|holder| holder.last_element_child());
        let Some((element, (field, value))) = element.zip(control.with(|control| parts(&control.input)))
        else {
            return;
        };
        // A number is quickly typed again, and a formula is not.
        let is_number = control.with(|control| matches!(control.input, Input::Number { .. }));
        let refused =
            app().refused_entries.get().into_iter().find(|(known, _)| *known == field && !is_number);
        set_property(&element, "ariaInvalid", refused.as_ref().map_or(JsValue::NULL, |_| "true".into()));
        show_text(&element, &refused.map_or(value, |(_, text)| text));
    });
    let enter = move |event| {
        set_typing(&event, false);
        apply(control, |input| Some(Edit::Enter(parts(input)?.0, event_target_value(&event))));
    };
    let element = if class.ends_with("lines") {
        // Enter ends a line, and so applies it. The box stays marked as being typed in, to keep the new line.
        let end_line = move |event: web_sys::KeyboardEvent| {
            if event.key() == "Enter" {
                apply(control, |input| Some(Edit::Enter(parts(input)?.0, event_target_value(&event))));
            }
        };
        view! { <textarea rows="6" spellcheck="false" on:keyup=end_line></textarea> }.into_any()
    } else {
        view! { <input type="text" aria-label=full_name(control) placeholder=example spellcheck="false" autocomplete="off" /> }.into_any()
    };
    view! {
        <label class=class node_ref=holder on:input=|event| set_typing(&event, true) on:focusout=|event| set_typing(&event, false) on:change=enter>
            <span>{label}</span>{element}
        </label>
    }
    .into_any()
}
