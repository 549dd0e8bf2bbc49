//! Something in the data that has two plausible readings, or no sound one. The page, the command and the
//! migration of old files all go by this one value.

use crate::settings::{Action, Edit, Message, Question};

/// There are no results while one is open.
#[derive(Clone)]
pub struct Doubt {
    /// What raised it. Its actions are the answers, or a refusal's ways on.
    pub evidence: Message,
    /// None when no reading is sound.
    pub question: Option<String>,
    /// Makes the provisional reading final. Formats 1 and 2 went on with that reading unasked.
    pub as_read: Edit,
}

impl Doubt {
    /// One that the user can settle by any of the `evidence`'s actions.
    pub fn ask(evidence: Message, question: &str, as_read: Edit) -> Self {
        Self { evidence, question: Some(question.into()), as_read }
    }

    /// One that stops the analysis.
    pub fn refuse(cause: Message, as_read: Edit) -> Self {
        Self { evidence: cause, question: None, as_read }
    }

    fn is_like(&self, other: &Self) -> bool {
        let labels =
            |doubt: &Self| Vec::from_iter(doubt.evidence.actions.iter().map(|action| action.label.clone()));
        self.question == other.question && labels(self) == labels(other)
    }
}

/// The doubts that can be answered, with like ones put together.
pub fn questions(doubts: &[Doubt]) -> Vec<Question> {
    let mut sets: Vec<Vec<&Doubt>> = Vec::new();
    for doubt in doubts {
        match sets.iter_mut().find(|set| set[0].is_like(doubt)) {
            Some(set) => set.push(doubt),
            None => sets.push(vec![doubt]),
        }
    }
    sets.iter().filter_map(|set| question(set)).collect()
}

fn question(like: &[&Doubt]) -> Option<Question> {
    let (text, first) = (like[0].question.clone()?, &like[0].evidence);
    if like.len() == 1 {
        return Some(Question {
            text,
            evidence: vec![Message::new(&first.text)],
            answers: first.actions.clone(),
        });
    }
    let for_all = |(place, answer): (usize, &Action)| {
        let edits = like.iter().map(|doubt| doubt.evidence.actions[place].edit.clone());
        Action::new(
            format!(
                "{} ({})",
                answer.label,
                if like.len() == 2 { "both".into() } else { format!("all {}", like.len()) }
            ),
            Edit::All(edits.collect()),
        )
    };
    Some(Question {
        text,
        evidence: like.iter().map(|doubt| doubt.evidence.clone()).collect(),
        answers: first.actions.iter().enumerate().map(for_all).collect(),
    })
}
