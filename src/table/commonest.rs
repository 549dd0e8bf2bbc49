//! The mode of some counts.

use crate::sorting::SortedMap;

/// The most frequent value, and the largest of those that tie.
pub fn commonest(values: impl Iterator<Item = usize>) -> Option<usize> {
    let mut counts = SortedMap::<usize, usize>::new();
    for value in values {
        *counts.get_or_default(value) += 1;
    }
    counts.into_iter().max_by_key(|&(_, count)| count).map(|(value, _)| value)
}
