//! A value's fingerprint, which stands for it as a key.

use std::hash::{DefaultHasher, Hasher};
use std::ops::Deref;
use std::rc::Rc;

use serde::{Serialize, Serializer};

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
