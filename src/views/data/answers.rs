//! What the user has said about how to read the data.

use crate::report::{Card, Topic};
use crate::settings::{Data, DesignKind, Edit, Field, Message, VariableKind};
use crate::table::Statement;
use crate::text::quoted;

const CHANGE: &str = "Undo this answer";

/// None until there is an answer. Taking one back brings its question back.
pub fn card(data: &Data) -> Option<Card> {
    let mut findings = Vec::new();
    for (index, file) in data.files.iter().enumerate() {
        let place = if data.files.len() > 1 { format!("{}: ", file.name) } else { String::new() };
        for (key, value) in file.options.iter() {
            let forget = Edit::Enter(Field::Read { file: index, key: key.into() }, String::new());
            findings
                .push(Message::new(place.clone() + &Statement::of(key, value).text).offer(CHANGE, forget));
        }
    }
    let is_variable = |name: &String| data.in_models().any(|own| own == name);
    for (name, kind) in data.kinds.iter().filter(|(name, _)| is_variable(name)) {
        let holds = if *kind == VariableKind::Category { "codes of categories" } else { "amounts" };
        let text = format!("The values of {} are {holds}.", quoted(name));
        findings.push(Message::new(text).offer(CHANGE, Edit::ForgetKind(name.clone())));
    }
    if data.independent {
        let text = match data.design.kind {
            DesignKind::Independent => "You confirmed that each row is one independent subject.",
            _ => "You confirmed that the design needs no other column.",
        };
        findings.push(Message::new(text).offer(CHANGE, Edit::Independent(false)));
    }
    (!findings.is_empty()).then(|| Card { findings, ..Card::new(Topic::Answers, "Your answers").wide() })
}
