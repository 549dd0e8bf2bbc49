//! Text, buttons and icons.

use leptos::prelude::*;

use crate::report::Ink;
use crate::report::accents::{Piece, pieces};
use crate::report::subscript::runs;
use crate::settings::{Action, Edit, Message};
use crate::ui::state::app;

/// An SVG path of a cross, on a 16 by 16 square.
pub const CLOSE_ICON: &str = "M4 4l8 8M12 4l-8 8";

/// A word longer than this, in bytes, may break after an underscore.
const LONG_WORD: usize = 16;

/// Text with the report's subscripts and accents.
pub fn rich(text: &str) -> AnyView {
    match runs(text)[..] {
        [(plain, "")] => accented(plain),
        ref runs => {
            runs.iter().map(|&(run, low)| view! { {accented(run)}<sub>{low}</sub> }).collect_view().into_any()
        }
    }
}

/// The style sheet draws a symbol's letter and its accent. The real text stays, to be read out, found and copied.
fn accented(text: &str) -> AnyView {
    let piece = |Piece { text, symbol }: Piece| {
        match symbol {
        Some((letter, accent)) => {
            view! { <span class=format!("accented {}", accent.name()) data-letter=letter><span class="unseen">{text.to_owned()}</span></span> }.into_any()
        }
        None => breakable(text),
    }
    };
    match &pieces(text)[..] {
        [] | [Piece { symbol: None, .. }] => breakable(text),
        pieces => pieces.iter().copied().map(piece).collect_view().into_any(),
    }
}

/// Text whose p-values in brackets do not break across lines.
fn breakable(text: &str) -> AnyView {
    const OPENINGS: [&str; 2] = ["(p = ", "(p < "];
    let (mut parts, mut done) = (Vec::new(), 0);
    for (start, _) in text.match_indices('(') {
        let Some(number) = OPENINGS.iter().find_map(|opening| text[start..].strip_prefix(opening)) else {
            continue;
        };
        let end = text.len()
            - number.trim_start_matches(|letter: char| letter.is_ascii_digit() || letter == '.').len();
        let whole = view! { <span class="whole">{text[start..end].to_owned()}</span> }.into_any();
        parts.extend([with_breaks_in_names(&text[done..start]), whole]);
        done = end;
    }
    let rest = with_breaks_in_names(&text[done..]);
    if parts.is_empty() { rest } else { (parts, rest).into_any() }
}

fn with_breaks_in_names(text: &str) -> AnyView {
    if !text.split(' ').any(|word| word.len() > LONG_WORD && word.contains('_')) {
        return text.to_owned().into_any();
    }
    text.split_inclusive('_').map(|part| view! { {part.to_owned()}<wbr /> }).collect_view().into_any()
}

/// A small patch of a group's colour, which follows the theme.
pub fn swatch(ink: Ink) -> AnyView {
    view! { <span class="swatch" style:background=move || app().theme.get().css(ink)></span> }.into_any()
}

/// A button. Its handler is boxed, so that all buttons share one compiled view.
pub fn button(
    class: &'static str,
    label: impl Into<String>,
    on_click: impl Fn() + Send + 'static,
) -> AnyView {
    button_around(class, breakable(&label.into()), Box::new(on_click))
}

/// The same, with any view for its label.
pub fn button_around(class: &'static str, label: AnyView, on_click: Box<dyn Fn() + Send>) -> AnyView {
    view! { <button type="button" class=class on:click=move |_| on_click()>{label}</button> }.into_any()
}

/// `path` is drawn on a 16 by 16 grid.
pub fn icon(path: &'static str, label: String) -> AnyView {
    view! { <svg viewBox="0 0 16 16" aria-hidden="true"><path d=path /></svg><span class="unseen">{label}</span> }.into_any()
}

pub fn action_buttons(
    actions: &[Action],
    class: &'static str,
    apply: impl Fn(Edit) + Clone + Send + 'static,
) -> AnyView {
    let action = |Action { label, edit }: Action| {
        let apply = apply.clone();
        button(class, label, move || apply(edit.clone()))
    };
    actions.iter().cloned().map(action).collect_view().into_any()
}

/// A sentence, followed by its actions.
pub fn message(class: &'static str, message: &Message) -> AnyView {
    view! { <p class=class>{rich(&message.text)}" "{action_buttons(&message.actions, "link", |edit| app().edit(edit))}</p> }.into_any()
}

/// A button with a line that says what it does.
pub fn choice(action: AnyView, about: &'static str) -> AnyView {
    view! { <li>{action}<p>{about}</p></li> }.into_any()
}
