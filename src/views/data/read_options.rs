//! The reader's guesses as controls.

use crate::report::Control;
use crate::settings::{Edit, Field};
use crate::table::Choice;

/// Overrides one guess about the `file`-th file.
pub fn choice_control(file: usize, choice: &Choice) -> Control {
    let field = Field::Read { file, key: choice.key.clone() };
    if choice.options.is_empty() {
        let example = if choice.key.starts_with("missing") { "-99; 999" } else { "" };
        return Control::text(&choice.label, field, &choice.chosen, example);
    }
    let option = |(value, label): &(String, String)| {
        (label.clone(), *value == choice.chosen, Edit::Enter(field.clone(), value.clone()))
    };
    Control::select(&choice.label, choice.options.iter().map(option))
}
