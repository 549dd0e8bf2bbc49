//! A message in a terminal, where its buttons become flags.

use crate::export::flags_for;
use crate::settings::{Action, Message};

/// The text, and then each way on that a flag can take, as in "[Use exact sums: --exact]".
pub fn with_flags(message: Message) -> String {
    let hint = |action: &Action| Some(format!(" [{}: {}]", action.label, flags_for(&action.edit)?));
    message.text.clone() + &String::from_iter(message.actions.iter().filter_map(hint))
}
