//! Keeps a step's last result, so that a change repeats only the steps that it reaches.

use std::hash::{DefaultHasher, Hasher};
use std::ops::Deref;
use std::rc::Rc;

use serde::{Serialize, Serializer};

use crate::settings::Message;

/// A quick fingerprint. It may differ between builds, so it is never saved.
pub fn hash(bytes: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    hasher.finish()
}

/// Equal for equal `inputs`.
pub fn fingerprint(inputs: impl Serialize) -> u64 {
    hash(&postcard::to_allocvec(&inputs).expect("inputs are plain data"))
}

/// A step's result. As an input to a later step, it counts as the fingerprint of what it was made from.
pub struct Fingerprinted<T> {
    pub id: u64,
    value: Rc<T>,
}

impl<T> Fingerprinted<T> {
    /// Pairs a value with the `id` of the inputs that made it.
    pub fn new(id: u64, value: T) -> Self {
        Self { id, value: Rc::new(value) }
    }
}

impl<T> Clone for Fingerprinted<T> {
    fn clone(&self) -> Self {
        Self { id: self.id, value: self.value.clone() }
    }
}

impl<T> Deref for Fingerprinted<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> Serialize for Fingerprinted<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.id.serialize(serializer)
    }
}

/// The last result of one step.
pub struct Remembered<T, E = Message>(Option<(u64, Result<Fingerprinted<T>, E>)>);

impl<T, E> Default for Remembered<T, E> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T, E: Clone> Remembered<T, E> {
    /// Whether `get` would answer at once.
    pub fn holds(&self, inputs: &impl Serialize) -> bool {
        self.0.as_ref().is_some_and(|(id, _)| *id == fingerprint(inputs))
    }

    /// `make` is a plain function, which can see nothing but `inputs`: so no input can be forgotten.
    pub fn get<I: Serialize>(
        &mut self,
        inputs: I,
        make: fn(I) -> Result<T, E>,
    ) -> Result<Fingerprinted<T>, E> {
        let id = fingerprint(&inputs);
        // The old value goes first, so that two large ones are never held at once.
        self.0.take_if(|(known, _)| *known != id);
        self.0.get_or_insert_with(|| (id, make(inputs).map(|value| Fingerprinted::new(id, value)))).1.clone()
    }
}
