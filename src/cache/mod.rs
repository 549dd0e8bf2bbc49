//! Results kept between requests, each under the fingerprint of the value that is its input.

mod fingerprint;

use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::collections::HashMap;
use std::marker::PhantomData;
use std::rc::Rc;

pub use fingerprint::{Fingerprinted, fingerprint, hash};
use serde::Serialize;

/// A stage, and the fingerprint of one of its subjects.
type Place = (TypeId, u64);
/// A result, after the fingerprint of its input.
type Kept = (u64, Rc<dyn Any>);

/// Holds each stage's latest result for each of its subjects, such as each group.
#[derive(Default)]
pub struct Cache(RefCell<HashMap<Place, Kept>>);

/// Where one result is kept, whether or not it has been made.
pub struct Entry<'a, Output> {
    cache: &'a Cache,
    place: Place,
    input: u64,
    output: PhantomData<Output>,
}

impl Cache {
    /// The type `Stage` only names the stage.
    pub fn entry<Stage: 'static, Output: 'static>(
        &self,
        subject: impl Serialize,
        input: impl Serialize,
    ) -> Entry<'_, Output> {
        let place = (TypeId::of::<(Stage, Output)>(), fingerprint(subject));
        Entry { cache: self, place, input: fingerprint(input), output: PhantomData }
    }

    /// A step that can fail, and whose result is the input of later steps. Its result's type names it.
    ///
    /// `make` is a plain function, so it sees nothing but `input`.
    pub fn step<I: Serialize, T: 'static, E: Clone + 'static>(
        &self,
        input: I,
        make: fn(I) -> Result<T, E>,
    ) -> Result<Fingerprinted<T>, E> {
        let entry = self.entry::<T, _>((), &input);
        let id = entry.input;
        Result::clone(&entry.or_make(|| make(input).map(|value| Fingerprinted::new(id, value))))
    }

    /// Frees the results of every subject but these.
    pub fn keep_only(&self, subjects: impl IntoIterator<Item = impl Serialize>) {
        let kept = Vec::from_iter(subjects.into_iter().map(fingerprint));
        self.0.borrow_mut().retain(|(_, subject), _| kept.contains(subject));
    }
}

impl<Output: 'static> Entry<'_, Output> {
    pub fn known(&self) -> Option<Rc<Output>> {
        let entries = self.cache.0.borrow();
        let (_, output) = entries.get(&self.place).filter(|(input, _)| *input == self.input)?;
        output.clone().downcast().ok()
    }

    /// What is kept here, though it may be for another input.
    pub fn latest(&self) -> Option<Rc<Output>> {
        self.cache.0.borrow().get(&self.place)?.1.clone().downcast().ok()
    }

    pub fn or_make(&self, make: impl FnOnce() -> Output) -> Rc<Output> {
        self.known().unwrap_or_else(|| {
            // The old value goes first, so that two large ones are never held at once.
            self.cache.0.borrow_mut().remove(&self.place);
            let output = Rc::new(make());
            self.cache.0.borrow_mut().insert(self.place, (self.input, output.clone()));
            output
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_subject_keeps_the_result_of_its_latest_input_alone() {
        let cache = Cache::default();
        let entry = |subject: &str, input: u8| cache.entry::<(), u8>(subject, input);
        assert_eq!(*entry("cases", 1).or_make(|| 10), 10);
        assert_eq!(*entry("controls", 1).or_make(|| 20), 20);
        assert_eq!(*entry("cases", 1).or_make(|| unreachable!()), 10);
        assert_eq!(*entry("cases", 2).or_make(|| 30), 30);
        assert_eq!((entry("cases", 1).known(), entry("controls", 1).known()), (None, Some(Rc::new(20))));
    }
}
