//! What stands in a table's cell, however the table is laid out.

use leptos::prelude::*;

use super::basics::{button_around, rich, swatch};
use crate::report::Cell;
use crate::ui::state::app;

/// On a phone, longer figures put their bracket on a line of its own. In bytes.
const LONG_FIGURES: usize = 17;

/// The cell's text after its group's colour, as a button of this class if it makes an edit.
pub fn contents(cell: &Cell, button_class: &'static str) -> AnyView {
    let is_long_figures = cell.numeric && cell.text.len() > LONG_FIGURES;
    let bracket = cell.text.rfind(if is_long_figures { " (" } else { " (n = " });
    let text = match bracket.map(|at| cell.text.split_at(at + 1)) {
        Some((first, rest)) => {
            view! { {rich(first)}<span class="bracket">{rest.to_owned()}</span> }.into_any()
        }
        None => rich(&cell.text),
    };
    // The swatch goes inside a button, or the button could leave it alone on a line.
    let text = (cell.ink.map(swatch), text).into_any();
    let Some(edit) = cell.edit.clone() else { return text };
    button_around(button_class, text, Box::new(move || app().edit((*edit).clone())))
}
