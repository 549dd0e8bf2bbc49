//! A table of results.

use std::sync::Arc;

use leptos::prelude::*;
use web_sys::HtmlElement;

use super::basics::{button, rich, swatch};
use super::resizing::on_resize;
use crate::report::folding::fold;
use crate::report::{Cell, ResultTable};
use crate::ui::state::app;

/// Longer text may wrap, in bytes.
const LONG_TEXT: usize = 28;
/// On a phone, longer figures put their bracket on a line of its own. In bytes.
const LONG_FIGURES: usize = 17;
/// About as many letters as a row has room for on a phone.
const PHONE_LETTERS: usize = 48;

fn is_long(cell: &Cell) -> bool {
    !cell.numeric && cell.text.len() > LONG_TEXT
}

/// How many leading labels repeat the row above. They are shown once, which makes the rows read as blocks.
fn repeats(sheet: &ResultTable, row: usize) -> usize {
    if row == 0 || sheet.header.iter().any(|cell| cell.edit.is_some()) {
        return 0;
    }
    let pairs = sheet.rows[row].iter().zip(&sheet.rows[row - 1]).take(2);
    pairs.take_while(|(cell, above)| !cell.numeric && cell.text == above.text).count()
}

fn has_blocks(sheet: &ResultTable) -> bool {
    (0..sheet.rows.len()).any(|row| repeats(sheet, row) > 0)
}

/// Whether, on a phone, the first column's labels should go above their rows and leave the width to the numbers.
fn stacks(sheet: &ResultTable) -> bool {
    let cells = |column: usize| sheet.rows.iter().filter_map(move |row| row.get(column));
    let letters = |column: usize| cells(column).map(|cell| cell.text.chars().count()).max().unwrap_or(0);
    let columns = sheet.header.len();
    columns > 4
        && (0..columns).map(letters).sum::<usize>() > PHONE_LETTERS
        && (has_blocks(sheet) || cells(0).any(is_long))
}

fn contents(cell: &Cell, button_class: &'static str) -> AnyView {
    let is_long_figures = cell.numeric && cell.text.len() > LONG_FIGURES;
    let bracket = cell.text.rfind(if is_long_figures { " (" } else { " (n = " });
    let text = match (cell.edit.clone(), bracket.map(|at| cell.text.split_at(at + 1))) {
        (Some(edit), _) => button(button_class, &cell.text, move || app().edit((*edit).clone())),
        (None, Some((first, rest))) => {
            view! { {rich(first)}<span class="bracket">{rest.to_owned()}</span> }.into_any()
        }
        (None, None) => rich(&cell.text),
    };
    match cell.ink {
        Some(ink) => (swatch(ink), text).into_any(),
        None => text,
    }
}

fn table(sheet: &ResultTable, stacks: bool) -> AnyView {
    let numeric: Vec<bool> = (0..sheet.header.len()).map(|column| sheet.is_numeric(column)).collect();
    let heading = |(column, cell): (usize, &Cell)| {
        let order = sheet
            .sorted
            .filter(|(sorted, _)| *sorted == column)
            .map(|(_, descending)| if descending { "descending" } else { "ascending" });
        let text = if cell.text.is_empty() {
            view! { <span class="unseen">"Action"</span> }.into_any()
        } else {
            contents(cell, "sort")
        };
        view! { <th scope="col" class:numeric=numeric[column] class:long=is_long(cell) aria-sort=order>{text}</th> }
    };
    let has_blocks = has_blocks(sheet);
    let row = |(index, cells): (usize, &Vec<Cell>)| {
        let repeated = repeats(sheet, index);
        let cell = |(column, cell): (usize, &Cell)| {
            let classes = [
                (numeric[column], "numeric "),
                (cell.strong, "strong "),
                (column < repeated, "ditto "),
                (is_long(cell), "long"),
            ];
            view! { <td class=String::from_iter(classes.iter().filter(|(on, _)| *on).map(|(_, class)| *class))>{contents(cell, "link")}</td> }
        };
        view! { <tr class=if has_blocks && repeated == 0 { "block" } else { "" }>{cells.iter().enumerate().map(cell).collect_view()}</tr> }
    };
    view! {
        <div class="sheet" tabindex="0">
            <table class:stacks=stacks style=format!("--columns: {}", sheet.header.len())>
                {(!sheet.title.is_empty()).then(|| view! { <caption>{rich(&sheet.title)}</caption> })}
                <thead><tr>{sheet.header.iter().enumerate().map(heading).collect_view()}</tr></thead>
                <tbody>{sheet.rows.iter().enumerate().map(row).collect_view()}</tbody>
            </table>
        </div>
    }
    .into_any()
}

fn with_note(tables: AnyView, note: &str) -> AnyView {
    (tables, (!note.is_empty()).then(|| view! { <p class="notes">{rich(note)}</p> })).into_any()
}

/// A table that scrolls sideways where it must, as a spreadsheet does.
pub fn sheet(sheet: &ResultTable) -> AnyView {
    with_note(table(sheet, stacks(sheet)), &sheet.note)
}

/// The parts that the table drawn in `whole` needs. It is hidden if there are any.
fn measured_parts(sheet: &ResultTable, whole: &HtmlElement) -> Option<[ResultTable; 2]> {
    whole.set_hidden(false);
    let scroller = whole.first_element_child();
    if scroller.is_none_or(|scroller| scroller.scroll_width() <= scroller.client_width()) {
        return None;
    }
    // A table that overflows has each column at its least width.
    let first = whole.query_selector("th").ok().flatten();
    let headings = std::iter::successors(first, |heading| heading.next_element_sibling());
    let widths = Vec::from_iter(headings.map(|heading| heading.client_width() as u32 + 1));
    let parts = fold(sheet, &widths, whole.client_width() as u32);
    whole.set_hidden(parts.is_some());
    parts
}

/// A table that breaks in two where it is too wide, and scrolls only if that is not enough.
pub fn folding_sheet(sheet: &ResultTable) -> AnyView {
    let (source, stacks) = (Arc::new(sheet.clone()), stacks(sheet));
    let (holder, whole) = (NodeRef::<leptos::html::Div>::new(), NodeRef::<leptos::html::Div>::new());
    let (room, parts) = (RwSignal::new(0), RwSignal::new(None));
    Effect::new(move |_| {
        let Some(holder) = holder.get() else { return };
        let element = holder.clone();
        // A frame later, since a browser objects to an element that changes size while it reports sizes.
        on_resize(&holder, move || {
            let width = element.client_width();
            match room.try_get_untracked() {
                Some(0) => _ = room.try_set(width),
                Some(known) if known != width => request_animation_frame(move || _ = room.try_set(width)),
                _ => {}
            }
        });
    });
    Effect::new(move |_| {
        if let Some(whole) = whole.get().filter(|_| room.get() > 0) {
            parts.set(measured_parts(&source, &whole));
        }
    });
    let folded =
        move || parts.with(|parts| parts.iter().flatten().map(|part| table(part, stacks)).collect_view());
    let tables = view! { <div class="folds" node_ref=holder><div node_ref=whole>{table(sheet, stacks)}</div>{folded}</div> };
    with_note(tables.into_any(), &sheet.note)
}
