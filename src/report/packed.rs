//! A list of numbers as one run of bytes, for `#[serde(with)]`. A report has thousands of dots, and number by number
//! they take milliseconds to send.

use std::fmt;
use std::marker::PhantomData;

use bytemuck::Pod;
use serde::de::{Error, Visitor};
use serde::{Deserializer, Serializer};

/// Writes the numbers as they lie in memory.
pub fn serialize<T: Pod, S: Serializer>(items: &[T], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bytes(bytemuck::cast_slice(items))
}

/// Undoes `serialize`, on the same machine.
pub fn deserialize<'de, T: Pod, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<T>, D::Error> {
    deserializer.deserialize_bytes(PackedList(PhantomData))
}

struct PackedList<T>(PhantomData<T>);

impl<T: Pod> Visitor<'_> for PackedList<T> {
    type Value = Vec<T>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("the bytes of a list of numbers")
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<Vec<T>, E> {
        Ok(bytemuck::pod_collect_to_vec(bytes))
    }
}
