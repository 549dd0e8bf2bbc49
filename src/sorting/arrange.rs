//! One sort for every list whose sorting takes no time to speak of.
//!
//! The standard library compiles its sort anew for each comparison, at some kilobytes of the download each.

use std::cmp::Ordering;

/// Stable sorts, as `sort_by` and `sort_by_key` are.
pub trait Arrange<T> {
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn arrange_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.arrange_by(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> Arrange<T> for [T] {
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        for (place, other) in swaps(self.len(), &|a, b| compare(&self[a], &self[b])).into_iter().enumerate() {
            self.swap(place, other);
        }
    }
}

/// For each place in turn, the place to swap it with.
#[inline(never)]
fn swaps(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources: Vec<usize> = (0..len).collect();
    sources.sort_unstable_by(|&a, &b| compare(a, b).then(a.cmp(&b)));
    // Where each item is by now, and which item each place holds.
    let mut places: Vec<usize> = (0..len).collect();
    let mut items = places.clone();
    for (place, source) in sources.iter_mut().enumerate() {
        *source = places[*source];
        items[*source] = items[place];
        places[items[place]] = *source;
    }
    sources
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_gives_the_standard_stable_order() {
        for len in 0..200_usize {
            let mut ours: Vec<(usize, usize)> =
                (0..len).map(|place| (place * place * 31 % 17, place)).collect();
            let mut standard = ours.clone();
            ours.arrange_by_key(|pair| pair.0);
            standard.sort_by_key(|pair| pair.0);
            assert_eq!(ours, standard);
        }
    }
}
