//! A table of results.

use leptos::prelude::*;
use web_sys::HtmlElement;

use super::basics::rich;
use super::cells::contents;
use super::records::record_list;
use super::resizing::on_resize;
use crate::report::folding::fold;
use crate::report::{Cell, ResultTable};

/// Longer text may wrap, in bytes.
const LONG_TEXT: usize = 28;
/// About as many letters as a row has room for on a phone.
const PHONE_LETTERS: usize = 48;

fn is_long(cell: &Cell) -> bool {
    !cell.numeric && cell.text.len() > LONG_TEXT
}

/// Whether, on a phone, the first column's labels should go above their rows and leave the width to the numbers.
fn stacks(sheet: &ResultTable) -> bool {
    let cells = |column: usize| sheet.rows.iter().filter_map(move |row| row.get(column));
    let letters = |column: usize| cells(column).map(|cell| cell.text.chars().count()).max().unwrap_or(0);
    let columns = sheet.header.len();
    columns > 4
        && (0..columns).map(letters).sum::<usize>() > PHONE_LETTERS
        && (cells(0).any(is_long) || sheet.has_blocks())
}

fn table(sheet: &ResultTable, stacks: bool) -> AnyView {
    let numeric: Vec<bool> = (0..sheet.header.len()).map(|column| sheet.is_numeric(column)).collect();
    let heading = |(column, cell): (usize, &Cell)| {
        let order = sheet.order_of(column);
        let text = if cell.text.is_empty() {
            view! { <span class="unseen">"Action"</span> }.into_any()
        } else {
            contents(cell, "sort")
        };
        view! { <th scope="col" class:numeric=numeric[column] class:long=is_long(cell) aria-sort=order>{text}</th> }
    };
    let has_blocks = sheet.has_blocks();
    let row = |(index, cells): (usize, &Vec<Cell>)| {
        let repeated = sheet.repeats(index);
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

/// How a table is shown in the room that it has.
#[derive(PartialEq)]
enum TableForm {
    Whole,
    Folded(Box<[ResultTable; 2]>),
    Records,
}

/// Measures the table drawn in `whole`, and hides it if another form must take its place.
fn measured_form(sheet: &ResultTable, whole: &HtmlElement) -> TableForm {
    whole.set_hidden(false);
    let scroller = whole.first_element_child();
    if scroller.is_none_or(|scroller| scroller.scroll_width() <= scroller.client_width()) {
        return TableForm::Whole;
    }
    // A table that overflows has each column at its least width.
    let first = whole.query_selector("th").ok().flatten();
    let headings = std::iter::successors(first, |heading| heading.next_element_sibling());
    let widths = Vec::from_iter(headings.map(|heading| heading.client_width() as u32 + 1));
    let parts = fold(sheet, &widths, whole.client_width() as u32);
    whole.set_hidden(true);
    parts.map_or(TableForm::Records, |parts| TableForm::Folded(parts.into()))
}

/// A table that breaks in two where it is too wide, and becomes a list of records if that is not enough.
pub fn folding_sheet(sheet: &ResultTable) -> AnyView {
    let (source, stacks) = (StoredValue::new(sheet.clone()), stacks(sheet));
    let (holder, whole) = (NodeRef::<leptos::html::Div>::new(), NodeRef::<leptos::html::Div>::new());
    let (room, form) = (RwSignal::new(0), RwSignal::new(TableForm::Whole));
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
            // Drawing the same form again would take the focus from a button in it.
            let measured = source.with_value(|sheet| measured_form(sheet, &whole));
            if form.with_untracked(|form| *form != measured) {
                form.set(measured);
            }
        }
    });
    let in_its_place = move || {
        form.with(|form| match form {
            TableForm::Whole => ().into_any(),
            TableForm::Folded(parts) => {
                parts.iter().map(|part| table(part, stacks)).collect_view().into_any()
            }
            TableForm::Records => source.with_value(record_list),
        })
    };
    let tables = view! { <div class="folds" node_ref=holder><div node_ref=whole>{table(sheet, stacks)}</div>{in_its_place}</div> };
    with_note(tables.into_any(), &sheet.note)
}
