//! Results kept between requests, each under the typed value that is its only input.

use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

/// One stage's latest result for each subject, such as each group.
pub struct Shelf<Subject, Input, Output>(RefCell<Vec<(Subject, Input, Rc<Output>)>>);

impl<Subject: PartialEq, Input: PartialEq, Output> Shelf<Subject, Input, Output> {
    /// The result for `subject`, if it was made from this `input`.
    pub fn find(&self, subject: &Subject, input: &Input) -> Option<Rc<Output>> {
        let entries = self.0.borrow();
        entries.iter().find(|entry| entry.0 == *subject && entry.1 == *input).map(|entry| entry.2.clone())
    }

    pub fn forget(&self, subject: &Subject) {
        self.0.borrow_mut().retain(|entry| entry.0 != *subject);
    }

    pub fn keep(&self, subject: Subject, input: Input, output: Output) -> Rc<Output> {
        self.forget(&subject);
        self.0.borrow_mut().push_mut((subject, input, Rc::new(output))).2.clone()
    }
}

/// A shelf for each stage.
#[derive(Default)]
pub struct Cache(RefCell<BTreeMap<TypeId, Rc<dyn Any>>>);

impl Cache {
    /// The shelf of the stage that the type `Stage` names.
    pub fn shelf<Stage: 'static, S: 'static, I: 'static, O: 'static>(&self) -> Rc<Shelf<S, I, O>> {
        let mut shelves = self.0.borrow_mut();
        let empty = || Rc::new(Shelf::<S, I, O>(RefCell::default())) as Rc<dyn Any>;
        let shelf = shelves.entry(TypeId::of::<(Stage, S, I, O)>()).or_insert_with(empty).clone();
        shelf.downcast().expect("a shelf is kept under its own types")
    }
}
