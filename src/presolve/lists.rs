//! Two ways to group things by number.

/// Many short lists in one allocation.
pub struct Lists<T> {
    starts: Vec<usize>,
    items: Vec<T>,
}

impl<T: Copy> Lists<T> {
    /// Puts each item in the list with its number, in the order given.
    pub fn new(count: usize, entries: impl Iterator<Item = (usize, T)>) -> Self {
        let mut entries_in_order = Vec::new();
        let mut starts = vec![0; count + 1];
        entries.for_each(|entry| {
            starts[entry.0] += 1;
            entries_in_order.push(entry);
        });
        (1..=count).for_each(|list| starts[list] += starts[list - 1]);
        let mut items: Vec<T> = entries_in_order.iter().map(|entry| entry.1).collect();
        for (list, item) in entries_in_order.into_iter().rev() {
            starts[list] -= 1;
            items[starts[list]] = item;
        }
        Self { starts, items }
    }

    pub fn of(&self, list: usize) -> &[T] {
        &self.items[self.starts[list]..self.starts[list + 1]]
    }
}

/// Disjoint sets of numbers, each named by its least.
pub struct Partition(Vec<usize>);

impl Partition {
    pub fn new(count: usize) -> Self {
        Self((0..count).collect())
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
