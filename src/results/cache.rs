//! Results kept between requests, each under the typed value that is its only input.

use std::collections::BTreeMap;

use crate::numeric::steps::{KeptWork, finish};
use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::rc::Rc;

/// One stage's latest result for each subject, such as each group.
pub struct StageCache<Subject, Input, Output>(RefCell<Vec<(Subject, Input, Rc<Output>)>>);

impl<Subject: PartialEq, Input: PartialEq, Output> StageCache<Subject, Input, Output> {
    /// The result for `subject`, if it was made from this `input`.
    pub fn find(&self, subject: &Subject, input: &Input) -> Option<Rc<Output>> {
        let entries = self.0.borrow();
        entries.iter().find(|entry| entry.0 == *subject && entry.1 == *input).map(|entry| entry.2.clone())
    }

    /// Drops a subject's entry.
    pub fn forget(&self, subject: &Subject) {
        self.0.borrow_mut().retain(|entry| entry.0 != *subject);
    }

    /// Stores an output in place of the subject's earlier one.
    pub fn keep(&self, subject: Subject, input: Input, output: Output) -> Rc<Output> {
        self.forget(&subject);
        self.0.borrow_mut().push_mut((subject, input, Rc::new(output))).2.clone()
    }
}

/// A stage's result, or the work that makes and keeps it. That has not begun.
pub enum Staged<Output> {
    Known(Rc<Output>),
    Due(KeptWork<Rc<Output>>),
}

impl<Output: 'static> Staged<Output> {
    /// The result, as part of other work.
    pub async fn made(self) -> Rc<Output> {
        match self {
            Self::Known(output) => output,
            Self::Due(work) => work.await,
        }
    }

    /// The result, however long that takes.
    pub fn now(self) -> Rc<Output> {
        finish(self.made())
    }

    /// None if the result is known.
    pub fn due_work(self) -> Option<KeptWork<()>> {
        let Self::Due(work) = self else { return None };
        Some(Box::pin(async { _ = work.await }))
    }
}

/// A cache for each stage.
#[derive(Default)]
pub struct Cache(RefCell<BTreeMap<TypeId, Rc<dyn Any>>>);

impl Cache {
    /// The cache of the stage that the type `Stage` names.
    pub fn stage<Stage: 'static, S: 'static, I: 'static, O: 'static>(&self) -> Rc<StageCache<S, I, O>> {
        let mut stages = self.0.borrow_mut();
        let empty = || Rc::new(StageCache::<S, I, O>(RefCell::default())) as Rc<dyn Any>;
        let cache = stages.entry(TypeId::of::<(Stage, S, I, O)>()).or_insert_with(empty).clone();
        cache.downcast().expect("a cache is kept under its own types")
    }
}
