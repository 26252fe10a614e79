//! Stable sorts that share one copy of the algorithm.
//!
//! The standard ones compile anew for each caller, which took a tenth of the build. They are the
//! quicker to run, so they stay where sorting is a hot spot.

use std::cmp::Ordering;

pub trait Order<T> {
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    /// Works out each key once.
    fn order_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> Order<T> for [T] {
    fn order_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        let sources = ranking(self.len(), &mut |a, b| compare(&self[a], &self[b]));
        permute(sources, &mut |a, b| self.swap(a, b));
    }

    fn order_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        let mut keys = Vec::with_capacity(self.len());
        keys.extend(self.iter().map(key));
        let sources = ranking(keys.len(), &mut |a, b| keys[a].cmp(&keys[b]));
        permute(sources, &mut |a, b| self.swap(a, b));
    }
}

pub trait Ordered: Iterator + Sized {
    fn ordered_by(
        self,
        compare: impl FnMut(&Self::Item, &Self::Item) -> Ordering,
    ) -> std::vec::IntoIter<Self::Item> {
        let mut items = Vec::from_iter(self);
        items.order_by(compare);
        items.into_iter()
    }

    fn ordered_by_key<K: Ord>(
        self,
        key: impl FnMut(&Self::Item) -> K,
    ) -> std::vec::IntoIter<Self::Item> {
        let mut items = Vec::from_iter(self);
        items.order_by_key(key);
        items.into_iter()
    }
}

impl<I: Iterator> Ordered for I {}

/// The positions, from that of the least item to that of the greatest.
fn ranking(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut positions = Vec::from_iter(0..count);
    positions.sort_by(|&a, &b| compare(a, b));
    positions
}

/// Brings to each position the item that was at its source.
fn permute(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut at = start;
        while sources[at] != start {
            let source = std::mem::replace(&mut sources[at], at);
            swap(at, source);
            at = source;
        }
        sources[at] = at;
    }
}

#[cfg(test)]
mod tests {
    use itertools::{Itertools, repeat_n};

    use super::*;

    #[test]
    fn every_short_list_is_sorted_and_ties_keep_their_order() {
        for keys in (0..=6).flat_map(|length| repeat_n(0..4, length).multi_cartesian_product()) {
            let items = || keys.iter().zip(0..);
            let expected = items().sorted().collect_vec();
            assert_eq!(items().ordered_by_key(|item| item.0).collect_vec(), expected);
            assert_eq!(items().ordered_by(|a, b| a.0.cmp(b.0)).collect_vec(), expected);
        }
    }
}
