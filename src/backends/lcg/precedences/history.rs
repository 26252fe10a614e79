//! The lower bounds of the numbers in some inequalities, with the cause of each rise.

use crate::backends::lcg::Bool;

/// An integer or its negation, so that every bound is a lower one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node(pub usize);

impl Node {
    pub fn negated(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// One term of one inequality.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub row: usize,
    pub term: usize,
}

#[derive(Clone, Copy, Debug)]
pub enum Cause {
    /// The solver says so, by this literal.
    Literal(Bool),
    /// The term is the node's negation, and the other terms leave it no more room.
    Row(Place),
}

#[derive(Clone, Copy, Debug)]
pub struct Rise {
    pub node: Node,
    pub from: i64,
    pub to: i64,
    pub cause: Cause,
    /// The step of the node's rise before this one.
    pub previous: Option<usize>,
}

/// A rise's place in the list is its *step*.
#[derive(Debug, Default)]
pub struct History {
    pub rises: Vec<Rise>,
    lower: Vec<i64>,
    latest: Vec<Option<usize>>,
}

impl History {
    /// Returns the node of the integer itself.
    pub fn add_integer(&mut self, lo: i64, hi: i64) -> Node {
        self.lower.extend([lo, -hi]);
        self.latest.extend([None, None]);
        Node(self.lower.len() - 2)
    }

    pub fn now(&self) -> usize {
        self.rises.len()
    }

    pub fn lower(&self, node: Node) -> i64 {
        self.lower[node.0]
    }

    pub fn upper(&self, node: Node) -> i64 {
        -self.lower(node.negated())
    }

    pub fn raise(&mut self, node: Node, to: i64, cause: Cause) {
        let from = std::mem::replace(&mut self.lower[node.0], to);
        let previous = self.latest[node.0].replace(self.rises.len());
        self.rises.push(Rise { node, from, to, cause, previous });
    }

    pub fn undo_last(&mut self) -> Option<Rise> {
        let rise = self.rises.pop()?;
        (self.lower[rise.node.0], self.latest[rise.node.0]) = (rise.from, rise.previous);
        Some(rise)
    }

    /// The node's bound just before `step`, and the step of the rise that set it.
    pub fn before(&self, node: Node, step: usize) -> (i64, Option<usize>) {
        let (mut bound, mut since) = (self.lower[node.0], self.latest[node.0]);
        while let Some(later) = since.filter(|&since| since >= step) {
            (bound, since) = (self.rises[later].from, self.rises[later].previous);
        }
        (bound, since)
    }
}
