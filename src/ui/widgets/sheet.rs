//! A table of results.

use leptos::prelude::*;

use super::basics::{button, rich, swatch};
use crate::report::{Cell, ResultTable};
use crate::ui::state::app;

/// Longer text may wrap, in bytes.
const LONG_TEXT: usize = 28;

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
        view! { <th scope="col" class=if numeric[column] { "numeric" } else { "" } aria-sort=order>{text}</th> }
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
                (!cell.numeric && cell.text.len() > LONG_TEXT, "long"),
            ];
            view! { <td class=String::from_iter(classes.iter().filter(|(on, _)| *on).map(|(_, class)| *class))>{contents(cell, "link")}</td> }
        };
        view! { <tr class=if has_blocks && repeated == 0 { "block" } else { "" }>{cells.iter().enumerate().map(cell).collect_view()}</tr> }
    };
    view! {
        <div class="sheet" tabindex="0">
            <table>
                {(!sheet.title.is_empty()).then(|| view! { <caption>{rich(&sheet.title)}</caption> })}
                <thead><tr>{sheet.header.iter().enumerate().map(heading).collect_view()}</tr></thead>
                <tbody>{sheet.rows.iter().enumerate().map(row).collect_view()}</tbody>
            </table>
        </div>
    }
    .into_any()
}
