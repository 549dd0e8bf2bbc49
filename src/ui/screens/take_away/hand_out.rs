//! The dialog that makes a live hand-out, and shows first what it will hold.

use leptos::prelude::*;

use crate::export::hand_out::HandOut;
use crate::input::excerpts::HeldFile;
use crate::report::CardPlace;
use crate::text::{counted, listed};
use crate::ui::downloads;
use crate::ui::state::app;

fn held_file(HeldFile { name, rows, columns }: &HeldFile) -> AnyView {
    let names = |is_whole: bool| {
        Vec::from_iter(columns.iter().filter(|(_, held)| (held == rows) == is_whole).map(|(name, _)| name))
    };
    let fewest = columns.iter().map(|&(_, held)| held).min().unwrap_or(0);
    let parts = [(false, fewest, " in the analysis"), (true, *rows, "")].into_iter();
    let parts = parts.filter(|&(is_whole, ..)| !names(is_whole).is_empty());
    let parts = parts.map(|(is_whole, held, which)| {
        format!("{} for {}{which}", listed(names(is_whole)), counted(held, "row"))
    });
    view! { <li><strong>{name.clone()}</strong>": "{Vec::from_iter(parts).join("; ")}"."</li> }.into_any()
}

fn contents(files: &[HeldFile]) -> AnyView {
    if files.is_empty() {
        return view! { <p>"Nothing of your own files: this study comes with Tiltlab."</p> }.into_any();
    }
    view! {
        <ul class="held">{files.iter().map(held_file).collect_view()}</ul>
        <p>"Whoever has the hand-out can read these cells, row by row. It holds no other column."</p>
    }
    .into_any()
}

pub fn hand_out() -> AnyView {
    let prepared = RwSignal::new(None::<Result<(Vec<HeldFile>, String), String>>);
    downloads::hand_out_analysis(move |found| _ = prepared.try_set(Some(found)));
    let report = app().report.get_untracked();
    let first_plot = report.first_plot();
    let (title, note, chosen) =
        (RwSignal::new(String::new()), RwSignal::new(String::new()), RwSignal::new(first_plot));
    let options = report.cards.iter().enumerate();
    let options = options
        .map(|(index, card)| view! { <option selected=index == first_plot>{card.title.clone()}</option> })
        .collect_view();
    let choose =
        move |event| chosen.set(event_target::<web_sys::HtmlSelectElement>(&event).selected_index() as usize);
    let save = move |_| {
        if let (Some(Ok((_, analysis))), Some(card)) =
            (prepared.get_untracked(), CardPlace::of(&report, chosen.get_untracked()))
        {
            let title = Some(title.get_untracked().trim().to_owned()).filter(|title| !title.is_empty());
            let title = title.unwrap_or("A Tiltlab hand-out".into());
            downloads::hand_out(&HandOut { title, note: note.get_untracked(), card, analysis });
        }
    };
    let held = move || {
        prepared.with(|prepared| match prepared {
            Some(Ok((files, _))) => contents(files),
            Some(Err(cause)) => view! { <p class="warning">{cause.clone()}</p> }.into_any(),
            None => view! { <p>"Finding the cells in use…"</p> }.into_any(),
        })
    };
    view! {
        <p>"One HTML file with Tiltlab and this analysis in it. Its sliders work, and it needs no network."</p>
        <label class="field lines"><span>"Title"</span><input type="text" on:input=move |event| title.set(event_target_value(&event)) /></label>
        <label class="field lines"><span>"Note"</span><textarea rows="3" on:input=move |event| note.set(event_target_value(&event))></textarea></label>
        <label class="field"><span>"Opens on"</span><select on:change=choose>{options}</select></label>
        <p class="notes">"These are the cards of the tab that is open. Readers can go on to every other."</p>
        <h3>"What it holds"</h3>
        <div aria-live="polite">{held}</div>
        <div class="actions">
            <button type="button" class="primary" disabled=move || prepared.with(|own| !matches!(own, Some(Ok(_)))) on:click=save>"Save the hand-out"</button>
        </div>
    }
    .into_any()
}
