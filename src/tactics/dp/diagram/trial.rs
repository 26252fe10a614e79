//! Chooses among orders of the layers by trying them. Which states will merge is hard to tell from a
//! model's form, but shows within a few thousand nodes.

use super::Diagram;
use super::layers::Layers;
use super::sweep::other_sweeps;
use crate::flat::Flat;

/// A model with more numbers takes too long to set up again.
const LARGEST_MODEL: usize = 15_000;
/// Layers have exploded if one has so many nodes, and all before it have fewer than so many times that.
const EXPLODED_WIDTH: usize = 2000;
const EXPLOSION: usize = 8;
/// Another order is tried until it is as wide, or has so many nodes.
const MOST_NODES: usize = 50_000;
/// It is kept if it gets farther by one layer in this many.
const CLEAR_LEAD: usize = 4;

impl<'a> Diagram<'a> {
    pub(super) fn has_exploded(&self) -> bool {
        self.next.len() > EXPLODED_WIDTH
            && self.nodes < EXPLOSION * EXPLODED_WIDTH
            && 2 * self.arcs.len() < self.layers.layers.len()
    }

    /// Of this diagram and those in the other orders, the one that gets farthest. It is charged for all.
    pub(super) fn best_of_all_orders(mut self, flat: &'a Flat, cutoff: Option<i128>) -> Self {
        if flat.size() > LARGEST_MODEL {
            return self;
        }
        let mut ticks = self.transitions.ticks;
        for order in other_sweeps(flat) {
            let Some(mut other) = Layers::new(flat, &order).map(Diagram::new) else { continue };
            let has_survived = other.expand_on_trial(cutoff).is_some();
            ticks += other.transitions.ticks + super::setting_up_ticks(flat);
            let depth = self.arcs.len();
            if has_survived
                && (other.is_finished() || other.arcs.len() > depth + depth / CLEAR_LEAD)
            {
                self = other;
            }
            if self.is_finished() {
                break;
            }
        }
        self.transitions.ticks = ticks;
        self
    }

    /// Nothing if the diagram is too large.
    fn expand_on_trial(&mut self, cutoff: Option<i128>) -> Option<()> {
        while !self.is_finished() && self.next.len() <= EXPLODED_WIDTH && self.nodes < MOST_NODES {
            self.expand_one(cutoff)?;
        }
        Some(())
    }
}
