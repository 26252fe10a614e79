//! Maximum clique by branch and bound (Tomita and Seki, "An efficient branch-and-bound algorithm for
//! finding a maximum clique", 2003).
//!
//! Each vertex is tried with those of its neighbours that rank before it. A greedy colouring of the
//! candidates bounds the clique, which has at most one vertex of each colour.

use itertools::Itertools;

use crate::flat::Lists;
use crate::presolve::pass::Budget;

/// Edges are read in order, and so cost this much less than a unit of work.
const EDGES_PER_WORK: usize = 4;
/// What a node of the search costs beyond its candidates.
const WORK_PER_NODE: usize = 8;

/// A set of one vertex's neighbours.
type Set = u128;

pub struct Cliques<'a> {
    neighbours: &'a Lists<usize>,
    budget: Budget,
    /// For each vertex among those being searched, its member of a `Set`.
    bits: Vec<Set>,
}

/// The search among the neighbours of one vertex.
struct CliqueSearch<'a> {
    adjacent: Vec<Set>,
    budget: &'a mut Budget,
    to_beat: u32,
    best: Option<Set>,
}

impl<'a> Cliques<'a> {
    pub fn new(neighbours: &'a Lists<usize>, vertices: usize, budget: Budget) -> Self {
        Self { neighbours, budget, bits: vec![0; vertices] }
    }

    /// The largest clique among `vertices`, or `best` if none is larger. That is exact unless the
    /// budget runs out, or a vertex has more than 128 neighbours of a greater degree.
    pub fn largest(&mut self, vertices: &[usize], mut best: Vec<usize>) -> Vec<usize> {
        let neighbours = self.neighbours;
        let rank = |&vertex: &usize| std::cmp::Reverse((neighbours.of(vertex).len(), vertex));
        for vertex in vertices.iter().sorted_by_cached_key(|vertex| rank(vertex)) {
            let mut near = neighbours.of(*vertex).to_vec();
            near.retain(|other| rank(other) < rank(vertex));
            near.sort_by_cached_key(rank);
            near.dedup();
            near.truncate(Set::BITS as usize);
            if near.len() < best.len() {
                continue;
            }
            let edges: usize = near.iter().map(|&other| neighbours.of(other).len()).sum();
            if !self.budget.spend(edges / EDGES_PER_WORK) {
                break;
            }
            let (adjacent, to_beat) = (self.adjacency(&near), best.len().saturating_sub(1) as u32);
            let mut search =
                CliqueSearch { adjacent, budget: &mut self.budget, to_beat, best: None };
            search.extend(0, !Set::MAX.unbounded_shl(near.len() as u32));
            if let Some(found) = search.best {
                best = members(found).map(|place| near[place]).chain([*vertex]).collect();
            }
        }
        best
    }

    fn adjacency(&mut self, near: &[usize]) -> Vec<Set> {
        near.iter().enumerate().for_each(|(place, &vertex)| self.bits[vertex] = 1 << place);
        let set = |&vertex: &usize| {
            self.neighbours.of(vertex).iter().fold(0, |set, &other| set | self.bits[other])
        };
        let adjacent = near.iter().map(set).collect();
        near.iter().for_each(|&vertex| self.bits[vertex] = 0);
        adjacent
    }
}

impl CliqueSearch<'_> {
    fn extend(&mut self, clique: Set, mut candidates: Set) {
        let size = clique.count_ones();
        if size > self.to_beat {
            (self.to_beat, self.best) = (size, Some(clique));
        }
        if !self.budget.spend(WORK_PER_NODE + candidates.count_ones() as usize) {
            return;
        }
        let (mut coloured, mut uncoloured, mut colour) = (Vec::new(), candidates, 0);
        while uncoloured != 0 {
            colour += 1;
            let mut free = uncoloured;
            while let Some(vertex) = members(free).next() {
                uncoloured &= !(1 << vertex);
                free &= uncoloured & !self.adjacent[vertex];
                if size + colour > self.to_beat {
                    coloured.push((vertex, colour));
                }
            }
        }
        for (vertex, colour) in coloured.into_iter().rev() {
            if size + colour <= self.to_beat {
                return;
            }
            candidates &= !(1 << vertex);
            self.extend(clique | 1 << vertex, candidates & self.adjacent[vertex]);
        }
    }
}

fn members(set: Set) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(set), |&rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::presolve::testing::Maker;

    #[test]
    fn the_clique_is_as_large_as_any() {
        for seed in 0..100 {
            let mut maker = Maker::new(seed);
            let pairs = (0..9).cartesian_product(0..9).filter(|(a, b)| a < b);
            let edges = pairs
                .filter(|_| maker.pick(&[true, true, false]))
                .flat_map(|(a, b)| [(a, b), (b, a)]);
            let neighbours = Lists::new(9, edges);
            let is_clique = |set: &Vec<usize>| {
                set.iter().all(|a| {
                    set.iter().filter(|b| neighbours.of(*a).contains(b)).count() + 1 == set.len()
                })
            };
            let found = Cliques::new(&neighbours, 9, Budget(100_000))
                .largest(&Vec::from_iter(0..9), vec![0]);
            assert!(is_clique(&found));
            assert_eq!(
                Some(found.len()),
                (0..9).powerset().filter(is_clique).map(|set| set.len()).max()
            );
        }
    }
}
