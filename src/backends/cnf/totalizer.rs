//! A generalised totalizer (Joshi, Martins and Manquinho, "Generalized totalizer encoding for
//! pseudo-Boolean constraints", 2015) whose leaves are whole ladders.
//!
//! Each node of a binary tree has a literal for each total that its leaves can reach, which two
//! literals of its halves imply. An output is written only when a bound first needs it.

use itertools::{Itertools, iproduct};
use rustsat::types::Lit;

use super::clauses::Cnf;
use super::ladder::Ladder;

pub struct Totalizer {
    root: Node,
    /// Totals above this are not told apart.
    ceiling: i128,
}

struct Node {
    /// The totals above zero that it can reach, ascending, each with a literal that they imply.
    outputs: Vec<(i128, Option<Lit>)>,
    halves: Option<Box<[Node; 2]>>,
}

impl Totalizer {
    /// For bounds up to `bound`, which is below the ladders' total.
    pub fn new(ladders: &[Ladder], bound: i128) -> Self {
        let total: i128 = ladders.iter().map(|ladder| ladder.most()).sum();
        // Some room above the bound saves building it again for the next.
        let ceiling = bound.saturating_add(bound / 2 + 1).min(total);
        let (left, right) = ladders.split_at(ladders.len() / 2);
        let halves = [left, right].map(|half| Node::new(half, ceiling));
        Self { root: Node { outputs: Vec::new(), halves: Some(halves.into()) }, ceiling }
    }

    pub fn reaches(&self, bound: i128) -> bool {
        bound < self.ceiling
    }

    /// A literal that enforces the bound.
    pub fn at_most(&mut self, bound: i128, cnf: &mut Cnf) -> Lit {
        !self.root.define(bound + 1, cnf)
    }
}

impl Node {
    fn new(ladders: &[Ladder], ceiling: i128) -> Self {
        if ladders.len() < 2 {
            let rungs = ladders.iter().flat_map(|ladder| {
                ladder.lits().zip(1..).map(|(lit, count)| (ladder.weight * count, Some(lit)))
            });
            let outputs = rungs.take_while_inclusive(|rung| rung.0 < ceiling).collect();
            return Self { outputs, halves: None };
        }
        let (left, right) = ladders.split_at(ladders.len() / 2);
        let halves = [left, right].map(|half| Self::new(half, ceiling));
        let totals = iproduct!(halves[0].totals(), halves[1].totals());
        let totals =
            totals.map(|(left, right)| (left + right).min(ceiling)).sorted_unstable().dedup();
        Self {
            outputs: totals.skip(1).map(|total| (total, None)).collect(),
            halves: Some(halves.into()),
        }
    }

    fn totals(&self) -> impl Iterator<Item = i128> + Clone {
        [0].into_iter().chain(self.outputs.iter().map(|output| output.0))
    }

    /// The place of the first output that is `total` or more.
    fn place_of(&self, total: i128) -> Option<usize> {
        Some(self.outputs.partition_point(|output| output.0 < total))
            .filter(|&place| place < self.outputs.len())
    }

    fn output(&mut self, place: usize, cnf: &mut Cnf) -> Lit {
        let (total, known) = self.outputs[place];
        let lit = known.unwrap_or_else(|| self.define(total, cnf));
        self.outputs[place].1 = Some(lit);
        lit
    }

    /// A new literal that holds whenever the halves add up to `total` or more.
    fn define(&mut self, total: i128, cnf: &mut Cnf) -> Lit {
        let reached = cnf.fresh();
        let [left, right] = &mut **self.halves.as_mut().expect("a leaf has all its literals");
        let mut last = None;
        for place in [None].into_iter().chain((0..left.outputs.len()).map(Some)) {
            let missing = total - place.map_or(0, |place| left.outputs[place].0);
            // If the left half is enough alone, it needs no partner.
            let partner = if missing > 0 { right.place_of(missing) } else { None };
            let is_reachable = missing <= 0 || partner.is_some();
            // A higher left total with the same partner is covered by the clause before.
            if is_reachable && last.replace(partner) != Some(partner) {
                let own = place.map(|place| !left.output(place, cnf));
                let other = partner.map(|place| !right.output(place, cnf));
                cnf.add([own, other, Some(reached)].into_iter().flatten());
            }
            if missing <= 0 {
                break;
            }
        }
        reached
    }
}
