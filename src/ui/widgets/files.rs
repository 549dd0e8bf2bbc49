//! Places to choose or drop files.

use leptos::prelude::*;
use web_sys::{DragEvent, Event, HtmlInputElement};

use super::basics::{CLOSE_ICON, icon};
use crate::settings::{Edit, FileRole, Slot};
use crate::ui::state::{Incoming, app};

fn chosen(slot: Slot, event: &Event) {
    let input = event_target::<HtmlInputElement>(event);
    app().receive(slot, Incoming::all(input.files()));
    // Or choosing the same file again, once mended, would not count as a change.
    input.set_value("");
}

/// Takes the files of a drop, unless an inner target already has.
pub fn dropped(slot: Slot, event: &DragEvent) {
    let files = Incoming::all(event.data_transfer().and_then(|transfer| transfer.files()));
    if !files.is_empty() && !event.default_prevented() {
        event.prevent_default();
        app().receive(slot, files);
    }
}

pub fn file_button(class: &'static str, label: String, slot: Slot) -> AnyView {
    view! { <label class=format!("file-button {class}")>{label}<input type="file" on:change=move |event| chosen(slot, &event) /></label> }.into_any()
}

/// The place for the cases' or the controls' files, with those that it has.
pub fn drop_zone(role: FileRole) -> AnyView {
    let (label, id, hint) = match role {
        FileRole::Cases => ("Cases", "cases", "or one file with every group"),
        _ => ("Controls", "controls", "the reference group"),
    };
    let files = Memo::new(move |_| {
        app().settings.with(|settings| {
            let own = settings
                .data
                .files
                .iter()
                .enumerate()
                .filter(|(_, file)| file.role == role && file.content.is_some());
            Vec::from_iter(own.map(|(index, file)| (index, file.name.clone())))
        })
    });
    let file = |(index, name): (usize, String)| {
        view! {
            <span class="file">
                <span title=name.clone()>{name.clone()}</span>
                <button type="button" class="icon" title="Remove" on:click=move |_| app().edit(Edit::RemoveFile(index))>
                    {icon(CLOSE_ICON, format!("Remove {name}"))}
                </button>
            </span>
        }
    };
    let invitation = move || {
        let holds_all = app().settings.with(|settings| settings.data.has_groups_within_files());
        if holds_all && role == FileRole::Controls { "Not needed" } else { "Drop or choose a file" }
    };
    let contents = move || match files.get() {
        files if files.is_empty() => {
            view! { <span class="hint">{invitation}<small>{hint}</small></span> }.into_any()
        }
        files => files.into_iter().map(file).collect_view().into_any(),
    };
    let over = RwSignal::new(false);
    view! {
        <div class=format!("zone for-{id}") class:over=over class:filled=move || files.with(|files| !files.is_empty())
            on:dragenter=move |_| over.set(true)
            on:dragleave=move |_| over.set(false)
            on:drop=move |event| {
                over.set(false);
                dropped(Slot::Role(role), &event);
            }>
            <label for=id>{label}</label>
            <input type="file" id=id title="" multiple={role == FileRole::Cases} on:change=move |event| chosen(Slot::Role(role), &event) />
            <span class="files">{contents}</span>
        </div>
    }
    .into_any()
}
