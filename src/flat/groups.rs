//! Ways to group things: by key, in compressed lists, and by union-find.

use std::collections::BTreeMap;
use std::hash::Hash;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{Requirement, Var};

/// The items that share each key, with the keys in the order that they first come.
pub fn grouped_by_key<K: Hash + Eq, T>(
    items: impl IntoIterator<Item = (K, T)>,
) -> IndexMap<K, Vec<T>, FxBuildHasher> {
    let mut groups = IndexMap::<K, Vec<T>, _>::default();
    for (key, item) in items {
        groups.entry(key).or_default().push(item);
    }
    groups
}

/// The same, with the keys in ascending order.
pub fn sorted_groups<K: Ord, T>(items: impl IntoIterator<Item = (K, T)>) -> BTreeMap<K, Vec<T>> {
    let mut groups = BTreeMap::<K, Vec<T>>::new();
    for (key, item) in items {
        groups.entry(key).or_default().push(item);
    }
    groups
}

/// Many short lists in one allocation, as in a compressed sparse row matrix.
pub struct Lists<T> {
    starts: Vec<usize>,
    items: Vec<T>,
}

impl<T: Copy> Lists<T> {
    /// Puts each item in the list with its number, in the order given.
    pub fn new(count: usize, entries: impl IntoIterator<Item = (usize, T)>) -> Self {
        let entries = Vec::from_iter(entries);
        let mut starts = vec![0; count + 1];
        for &(list, _) in &entries {
            starts[list] += 1;
        }
        for list in 1..=count {
            starts[list] += starts[list - 1];
        }
        // Each list is filled from its end, which moves its mark back to its start.
        let mut items: Vec<T> = entries.iter().map(|&(_, item)| item).collect();
        for (list, item) in entries.into_iter().rev() {
            starts[list] -= 1;
            items[starts[list]] = item;
        }
        Self { starts, items }
    }

    pub fn of(&self, list: usize) -> &[T] {
        &self.items[self.starts[list]..self.starts[list + 1]]
    }
}

impl Lists<usize> {
    /// For each of so many variables, the places of the scopes that have it.
    pub fn readers(
        count: usize,
        scopes: impl IntoIterator<Item: IntoIterator<Item = Var>>,
    ) -> Self {
        let scopes = scopes.into_iter().enumerate();
        Self::new(count, scopes.flat_map(|(at, vars)| vars.into_iter().map(move |var| (var.0, at))))
    }
}

/// Union-find with path halving: disjoint sets of numbers, each named by its least.
pub struct Partition(Vec<usize>);

impl Partition {
    pub fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    /// The sets of variables that these requirements tie together.
    pub fn of_variables<'a>(count: usize, ties: impl Iterator<Item = Requirement<'a>>) -> Self {
        let mut sets = Self::new(count);
        ties.for_each(|requirement| sets.join(requirement.vars().map(|var| var.0)));
        sets
    }

    pub fn find(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    pub fn join(&mut self, members: impl Iterator<Item = usize>) {
        members.reduce(|one, other| {
            let (one, other) = (self.find(one), self.find(other));
            self.0[one.max(other)] = one.min(other);
            one.min(other)
        });
    }
}
