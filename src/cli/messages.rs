//! Messages and questions in a terminal, where their buttons become flags.

use serde_json::{Value, json};

use crate::export::flags_for;
use crate::export::tables::printable;
use crate::input::steps::Halt;
use crate::settings::{Action, Message, Question};

/// Why a command has no result.
pub enum Stop {
    Failed(String),
    Asked(Vec<Question>),
}

impl From<String> for Stop {
    fn from(cause: String) -> Self {
        Self::Failed(cause)
    }
}

impl From<Message> for Stop {
    fn from(message: Message) -> Self {
        Self::Failed(with_flags(message))
    }
}

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Asking(questions) => Self::Asked(questions),
            other => other.into_message().into(),
        }
    }
}

/// The text, and then each way on that a flag can take, as in "[Use exact sums: --exact]".
pub fn with_flags(message: Message) -> String {
    let hint = |action: &Action| Some(format!(" [{}: {}]", action.label, flags_for(&action.edit)?.line()));
    message.text.clone() + &String::from_iter(message.actions.iter().filter_map(hint))
}

/// For standard error: the evidence, the question, and a line for each answer.
pub fn question_text(question: &Question) -> String {
    let answers = |actions: &[Action], indent: &str| {
        let line = |action: &Action| {
            Some(format!(
                "{indent}{}\n",
                printable(&format!("{}: {}", action.label, flags_for(&action.edit)?.line()))
            ))
        };
        String::from_iter(actions.iter().filter_map(line))
    };
    let mut text =
        format!("tiltlab: {}\n", printable(&whole_text(question))) + &answers(&question.answers, "  ");
    for evidence in question.evidence.iter().filter(|evidence| !evidence.actions.is_empty()) {
        text += &format!(
            "  Or, to change only this: {}\n{}",
            printable(&evidence.text),
            answers(&evidence.actions, "    ")
        );
    }
    text
}

fn whole_text(question: &Question) -> String {
    let evidence = question.evidence.iter().map(|evidence| evidence.text.as_str());
    Vec::from_iter(evidence.chain([question.text.as_str()])).join(" ")
}

/// For standard output. The answers that settle all of a question come first.
pub fn questions_json(questions: &[Question]) -> Value {
    let answer =
        |text: String, action: &Action| Some(json!({ "text": text, "flags": flags_for(&action.edit)?.0 }));
    let entry = |question: &Question| {
        let mut answers =
            Vec::from_iter(question.answers.iter().filter_map(|action| answer(action.label.clone(), action)));
        for Message { text, actions, .. } in &question.evidence {
            answers.extend(
                actions
                    .iter()
                    .filter_map(|action| answer(format!("{}, only for this: {text}", action.label), action)),
            );
        }
        json!({ "text": whole_text(question), "answers": answers })
    };
    json!({ "questions": Vec::from_iter(questions.iter().map(entry)) })
}
