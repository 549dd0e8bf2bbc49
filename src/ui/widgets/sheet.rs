//! A table of results.

use leptos::prelude::*;

use super::basics::{button, rich, swatch};
use crate::report::{Cell, ResultTable};
use crate::ui::state::app;

/// Longer text may wrap, in bytes.
const LONG_TEXT: usize = 28;
/// About as many letters as a row has room for on a phone.
const PHONE_LETTERS: usize = 48;

fn is_long(cell: &Cell) -> bool {
    !cell.numeric && cell.text.len() > LONG_TEXT
}

/// Whether, on a phone, the first column's labels should go above their rows and leave the width to the numbers.
fn stacks(sheet: &ResultTable, has_blocks: bool) -> bool {
    let cells = |column: usize| sheet.rows.iter().filter_map(move |row| row.get(column));
    let letters = |column: usize| cells(column).map(|cell| cell.text.chars().count()).max().unwrap_or(0);
    let columns = sheet.header.len();
    columns > 4
        && (0..columns).map(letters).sum::<usize>() > PHONE_LETTERS
        && (has_blocks || cells(0).any(is_long))
}

fn contents(cell: &Cell, button_class: &'static str) -> AnyView {
    let text = match cell.edit.clone() {
        Some(edit) => button(button_class, &cell.text, move || app().edit((*edit).clone())),
        None => rich(&cell.text),
    };
    match cell.ink {
        Some(ink) => (swatch(ink), text).into_any(),
        None => text,
    }
}

pub fn sheet(sheet: &ResultTable) -> AnyView {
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
    // Leading labels that repeat the row above are shown once, which makes the rows read as blocks.
    let sortable = sheet.header.iter().any(|cell| cell.edit.is_some());
    let repeats = |row: usize| {
        let above = row.checked_sub(1).filter(|_| !sortable).map_or(&[][..], |above| &sheet.rows[above]);
        sheet.rows[row]
            .iter()
            .zip(above)
            .take(2)
            .take_while(|(cell, above)| !cell.numeric && cell.text == above.text)
            .count()
    };
    let has_blocks = (0..sheet.rows.len()).any(|row| repeats(row) > 0);
    let row = |(index, cells): (usize, &Vec<Cell>)| {
        let repeated = repeats(index);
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
            <table class:stacks=stacks(sheet, has_blocks) style=format!("--columns: {}", sheet.header.len())>
                {(!sheet.title.is_empty()).then(|| view! { <caption>{rich(&sheet.title)}</caption> })}
                <thead><tr>{sheet.header.iter().enumerate().map(heading).collect_view()}</tr></thead>
                <tbody>{sheet.rows.iter().enumerate().map(row).collect_view()}</tbody>
            </table>
        </div>
        {(!sheet.note.is_empty()).then(|| view! { <p class="notes">{rich(&sheet.note)}</p> })}
    }
    .into_any()
}
