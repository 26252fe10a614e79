//! Dominance between the nodes of a layer (Nemhauser and Ullmann, "Discrete dynamic programming and
//! capital allocation", 1969).
//!
//! A node is needless if another costs no more, has used no more of any inequality, and is otherwise
//! in the same state: whatever completes the first also completes the second.

use super::Node;
use super::transition::State;

/// A node is compared with only so many of the cheaper ones. Under one inequality the last is enough.
const MOST_RIVALS: usize = 8;
/// Thinning a layer out has paid off if one node in this many goes.
const WORTHWHILE_PART: usize = 16;
/// If it has not, the next try waits for this many layers, or until they are half as wide again.
const LONGEST_PAUSE: usize = 24;
/// Sorting a node takes as long as this many looks at a slot.
const TICKS_PER_NODE_SORTED: usize = 30;

#[derive(Default)]
pub struct Dominance {
    layers_to_skip: usize,
    last_width: usize,
}

impl Dominance {
    /// The first `exact` slots of a state must match, and in the rest less is better. Returns its ticks.
    pub fn thin_out(&mut self, nodes: &mut Vec<(State, Node)>, exact: usize) -> u64 {
        let (width, slots) = (nodes.len(), nodes.first().map_or(0, |(state, _)| state.len()));
        if slots == exact || (self.layers_to_skip > 0 && 2 * width < 3 * self.last_width) {
            self.layers_to_skip = self.layers_to_skip.saturating_sub(1);
            return 0;
        }
        drop_dominated(nodes, exact);
        let has_paid_off = (width - nodes.len()) * WORTHWHILE_PART >= width;
        self.layers_to_skip = if has_paid_off { 0 } else { LONGEST_PAUSE };
        self.last_width = nodes.len();
        (width * (TICKS_PER_NODE_SORTED + slots)) as u64
    }
}

fn drop_dominated(nodes: &mut Vec<(State, Node)>, exact: usize) {
    nodes.sort_unstable_by(|(one, first), (other, second)| {
        (&one[..exact], first.cost, &one[exact..]).cmp(&(
            &other[..exact],
            second.cost,
            &other[exact..],
        ))
    });
    for (state, node) in std::mem::take(nodes) {
        let (kind, totals) = state.split_at(exact);
        let latest = nodes.iter().rev().take(MOST_RIVALS).map(|(rival, _)| rival.split_at(exact));
        let is_dominated = latest
            .take_while(|&(its_kind, _)| its_kind == kind)
            .any(|(_, its_totals)| its_totals.iter().zip(totals).all(|(its, own)| its <= own));
        if !is_dominated {
            nodes.push((state, node));
        }
    }
}
