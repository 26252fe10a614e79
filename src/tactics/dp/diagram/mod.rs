//! Dynamic programming from the top down, as an exact decision diagram (Bergman, Cire, van Hoeve and
//! Hooker, "Decision diagrams for optimization", 2016).
//!
//! The variables get their values one after another, in layers. All that the later ones need to know
//! of the earlier is a state: how far each constraint between them has got. Of the ways to reach one
//! state only the cheapest is kept, and a state that cannot be reached costs nothing.

mod dominance;
mod layers;
mod one_sided;
mod row_step;
mod sweep;
#[cfg(test)]
mod tests;
mod transition;
mod trial;

use rustc_hash::FxHashMap;

use crate::flat::{Flat, Values};
use crate::model::Rational;
use crate::model::error::Result;
use crate::tactics::{ObjectiveBounds, Outlook, Tactic};
use dominance::Dominance;
use layers::Layers;
use sweep::sweep;
use transition::{State, Transitions};

/// About 130 MB in all the layers.
const MOST_NODES: usize = 8_000_000;
/// About 50 MB for the states of one layer.
const MOST_SLOTS_IN_A_LAYER: usize = 5_000_000;
/// A node's overhead, in slots.
const SLOTS_PER_NODE: usize = 8;
/// Layers may get narrower again, so it goes on until it is on course for this many times the nodes.
const HOPELESS: usize = 4;
/// A link or two of a chain, within which the widths go up and down. Its pace is steady if so many
/// layers have at most twice the nodes of those before them.
const STRETCH: usize = 12;
/// A link may be longer than a stretch, so a steady pace also needs all the layers to have at most so
/// many times the nodes of their first half. That lets widths grow with the square of the depth.
const MOST_GROWTH: usize = 8;
/// Layers that keep doubling are mostly too wide before one in this many is done.
const HOPEFUL_PART: usize = 5;
/// Growth has not slowed while the later half of the layers has this much of the earlier half's.
const UNSLOWED: f64 = 0.85;
/// With one part in this many done, finishing costs less than the other tactics have had.
const COMMITTING_PART: usize = 4;
/// A tick is a look at one slot. This many take about a microsecond.
const TICKS_PER_WORK: u64 = 300;

pub struct DecisionDiagram<'a> {
    flat: &'a Flat,
    /// Work that it has been given and has not spent.
    saved: u64,
    diagram: Option<Diagram<'a>>,
    may_try_other_orders: bool,
}

struct Diagram<'a> {
    layers: Layers<'a>,
    transitions: Transitions,
    dominance: Dominance,
    /// For each layer so far, how each of its nodes is best reached.
    arcs: Vec<Vec<Arc>>,
    nodes: usize,
    /// The nodes of the last whole layer that are still to be expanded, and those of the next.
    open: Vec<(State, Node)>,
    next: FxHashMap<State, Node>,
    next_arcs: Vec<Arc>,
}

#[derive(Clone, Copy)]
struct Node {
    number: u32,
    cost: i128,
}

#[derive(Clone, Copy)]
struct Arc {
    from: u32,
    value: i64,
}

impl<'a> DecisionDiagram<'a> {
    pub fn new(flat: &'a Flat) -> Self {
        Self { flat, saved: 0, diagram: None, may_try_other_orders: true }
    }

    fn first_diagram(&self) -> Option<Diagram<'a>> {
        let order = Layers::suit(self.flat).then(|| sweep(self.flat))?;
        Layers::new(self.flat, &order).map(Diagram::new)
    }
}

fn setting_up_ticks(flat: &Flat) -> u64 {
    (10 + flat.size() as u64 / 2) * TICKS_PER_WORK
}

impl Tactic for DecisionDiagram<'_> {
    fn name(&self) -> String {
        "dp".into()
    }

    fn advance(&mut self, bounds: &mut ObjectiveBounds, work: u64) -> Result<Outlook> {
        self.saved = self.saved.saturating_add(work);
        if self.diagram.is_none() {
            let setting_up = setting_up_ticks(self.flat) / TICKS_PER_WORK;
            let Some(left) = self.saved.checked_sub(setting_up) else {
                return Ok(Outlook::Promising);
            };
            (self.saved, self.diagram) = (left, self.first_diagram());
        }
        let Some(mut diagram) = self.diagram.take() else { return Ok(Outlook::Spent) };
        let cutoff = bounds.cutoff_of_terms();
        diagram.transitions.ticks = 0;
        while diagram.transitions.ticks / TICKS_PER_WORK < self.saved {
            if diagram.is_finished() {
                bounds.settle(diagram.best_solution());
                return Ok(Outlook::Spent);
            }
            if self.may_try_other_orders && diagram.has_exploded() {
                self.may_try_other_orders = false;
                diagram = diagram.best_of_all_orders(self.flat, cutoff);
            } else if diagram.expand_one(cutoff).is_none() {
                return Ok(Outlook::Spent);
            }
        }
        self.saved = 0;
        Ok(self.diagram.insert(diagram).outlook())
    }
}

impl<'a> Diagram<'a> {
    fn new(layers: Layers<'a>) -> Self {
        let (transitions, root) = (Transitions::new(&layers), Node { number: 0, cost: 0 });
        let (arcs, next, next_arcs) = Default::default();
        Self {
            layers,
            transitions,
            dominance: Dominance::default(),
            arcs,
            nodes: 0,
            open: vec![(State::new(), root)],
            next,
            next_arcs,
        }
    }

    fn is_finished(&self) -> bool {
        self.arcs.len() == self.layers.layers.len() || self.open.is_empty()
    }

    /// Adds the arcs from one node. Nothing if the diagram is too large.
    fn expand_one(&mut self, cutoff: Option<i128>) -> Option<()> {
        let Self { layers, transitions, arcs, open, next, next_arcs, .. } = self;
        let ((state, node), layer) = (open.pop()?, &layers.layers[arcs.len()]);
        let room = cutoff.map(|cutoff| cutoff.saturating_sub(node.cost + layer.least_later));
        transitions.each(layers, arcs.len(), &state, room, |value, after| {
            let (cost, arc) =
                (node.cost + layer.price * i128::from(value), Arc { from: node.number, value });
            let known = next.entry(after).or_insert(Node { number: next_arcs.len() as u32, cost });
            match next_arcs.get_mut(known.number as usize) {
                Some(best) if cost < known.cost => (*best, known.cost) = (arc, cost),
                Some(_) => {}
                None => next_arcs.push(arc),
            }
        })?;
        let is_too_wide = next.len() * (SLOTS_PER_NODE + layer.state.len()) > MOST_SLOTS_IN_A_LAYER;
        if open.is_empty() {
            self.finish_layer();
        }
        let is_hopeless = self.nodes > MOST_NODES || self.nodes_on_course() > HOPELESS * MOST_NODES;
        (!is_too_wide && !is_hopeless).then_some(())
    }

    /// Opens the nodes of the layer that has been built, but those that others dominate.
    fn finish_layer(&mut self) {
        let exact = self.layers.layers[self.arcs.len()].exact_slots;
        self.open.extend(std::mem::take(&mut self.next));
        self.transitions.ticks += self.dominance.thin_out(&mut self.open, exact);
        let mut arcs = Vec::with_capacity(self.open.len());
        for (number, (_, node)) in (0..).zip(&mut self.open) {
            arcs.push(self.next_arcs[node.number as usize]);
            node.number = number;
        }
        self.next_arcs.clear();
        self.nodes += arcs.len();
        self.arcs.push(arcs);
    }

    /// The nodes in the last stretch of layers, or in one so many stretches before it.
    fn nodes_in_stretch(&self, back: usize) -> usize {
        self.arcs.iter().rev().skip(back * STRETCH).take(STRETCH).map(Vec::len).sum()
    }

    /// If the later layers are as wide as the recent ones.
    fn nodes_on_course(&self) -> usize {
        let width = (self.nodes_in_stretch(0) + self.next.len()) / STRETCH;
        self.nodes + width * (self.layers.layers.len() - self.arcs.len())
    }

    /// Whether the widths still multiply as they did at first, and cannot go on so to the end.
    fn will_outgrow_its_room(&self) -> bool {
        let bits = |layers: &[Vec<Arc>]| layers.last().map_or(0.0, |it| (it.len() as f64).log2());
        let (midway, now) = (bits(&self.arcs[..self.arcs.len() / 2]), bits(&self.arcs));
        let at_the_end = now * self.layers.layers.len() as f64 / self.arcs.len() as f64;
        now - midway > UNSLOWED * midway && at_the_end.exp2() > MOST_NODES as f64
    }

    fn outlook(&self) -> Outlook {
        let earlier: usize = self.arcs[..self.arcs.len() / 2].iter().map(Vec::len).sum();
        let is_steady = self.nodes_in_stretch(0) < 2 * self.nodes_in_stretch(1)
            && self.nodes <= MOST_GROWTH * earlier;
        // Without an objective, a search may be lucky long before all the states are listed.
        let is_well_on = HOPEFUL_PART * self.arcs.len() >= self.layers.layers.len()
            && !self.will_outgrow_its_room()
            && self.layers.layers.iter().any(|layer| layer.price != 0);
        match self.nodes_on_course() {
            nodes if nodes > MOST_NODES => Outlook::Doubtful,
            nodes if is_steady && nodes <= COMMITTING_PART * self.nodes => Outlook::Certain,
            _ if is_steady || is_well_on => Outlook::Confident,
            _ => Outlook::Promising,
        }
    }

    /// After the last layer there is one state, unless no solution is within the cutoff.
    fn best_solution(&self) -> Option<Values> {
        let mut node = self.open.first()?.1.number;
        let mut values = vec![Rational::ZERO; self.arcs.len()];
        for (layer, arcs) in self.layers.layers.iter().zip(&self.arcs).rev() {
            let Arc { from, value } = arcs[node as usize];
            (values[layer.var.0], node) = (i128::from(value).into(), from);
        }
        Some(values)
    }
}
