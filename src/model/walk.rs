//! Works out a value for each node from those of its children, without recursion.

use std::rc::Rc;
use std::vec::Drain;

use rustc_hash::FxHashMap;

use super::Node;

/// Remembers the values of shared nodes, so that each node is worked out once.
pub struct Walk<'a, T> {
    known: FxHashMap<*const Node, T>,
    steps: Vec<Step<'a>>,
    values: Vec<T>,
}

enum Step<'a> {
    Enter(&'a Rc<Node>),
    /// The values of the node's children start at this position.
    Leave(&'a Rc<Node>, usize),
}

/// The values of some nodes, in order.
pub struct Inner<'a, T>(Drain<'a, T>);

impl<T> Inner<'_, T> {
    pub fn take(&mut self) -> T {
        self.0.next().expect("each node has a value")
    }
}

impl<T> Default for Walk<'_, T> {
    fn default() -> Self {
        Self { known: FxHashMap::default(), steps: Vec::new(), values: Vec::new() }
    }
}

impl<'a, T: Clone> Walk<'a, T> {
    /// The values of `roots`. `value` is given a node and the values of its [`Node::children`].
    pub fn values<E>(
        &mut self,
        roots: impl IntoIterator<Item = &'a Rc<Node>>,
        mut value: impl FnMut(&'a Node, &mut Inner<T>) -> Result<T, E>,
    ) -> Result<Inner<'_, T>, E> {
        self.steps.clear();
        self.values.clear();
        self.plan(roots);
        let shared = |node: &Rc<Node>| (Rc::strong_count(node) > 1).then_some(Rc::as_ptr(node));
        while let Some(step) = self.steps.pop() {
            match step {
                Step::Enter(node) => match shared(node).and_then(|key| self.known.get(&key)) {
                    Some(known) => self.values.push(known.clone()),
                    None => {
                        self.steps.push(Step::Leave(node, self.values.len()));
                        self.plan(node.children());
                    }
                },
                Step::Leave(node, first) => {
                    let result = value(node, &mut Inner(self.values.drain(first..)))?;
                    self.known.extend(shared(node).map(|key| (key, result.clone())));
                    self.values.push(result);
                }
            }
        }
        Ok(Inner(self.values.drain(..)))
    }

    fn plan(&mut self, nodes: impl IntoIterator<Item = &'a Rc<Node>>) {
        let first = self.steps.len();
        nodes.into_iter().for_each(|node| self.steps.push(Step::Enter(node)));
        self.steps[first..].reverse();
    }
}
