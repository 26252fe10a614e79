//! Clique merging (Achterberg and others, "Presolve reductions in mixed integer programming", 2020).
//!
//! Rows that forbid pairs of literals make a conflict graph. Each edge is grown greedily to a
//! clique, so `x + y ≤ 1`, `y + z ≤ 1` and `x + z ≤ 1` become the stronger `x + y + z ≤ 1`.

use std::collections::BTreeSet;

use itertools::{Itertools, iproduct};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Builder, inequality};
use crate::flat::{Linear, Lit, Var};
use crate::model::Domain;
use crate::tactics::mip::program::Inequality;

/// Growing cliques may test this many pairs for each number in the program.
const TESTS_PER_NUMBER: usize = 100;

impl Builder<'_> {
    pub(super) fn merge_cliques(&mut self) {
        let edges = self.program.rows.iter().map(|row| self.conflict(row)).collect_vec();
        let mut neighbours: FxHashMap<Lit, BTreeSet<Lit>> = FxHashMap::default();
        for &[a, b] in edges.iter().flatten() {
            neighbours.entry(a).or_default().insert(b);
            neighbours.entry(b).or_default().insert(a);
        }
        let mut covered = FxHashSet::default();
        let mut tests_left = TESTS_PER_NUMBER * self.program.size();
        for (row, edge) in std::mem::take(&mut self.program.rows).into_iter().zip(edges) {
            let mut clique = Vec::new();
            match edge {
                Some([a, b]) if covered.contains(&(a, b)) => continue,
                Some([a, b]) if tests_left > 0 => {
                    clique = vec![a, b];
                    let mut candidates = neighbours[&a].intersection(&neighbours[&b]).collect_vec();
                    let mut tests = neighbours[&a].len().min(neighbours[&b].len());
                    // Edges that no clique has yet are taken first, so that few cover them all.
                    candidates.sort_by_cached_key(|&&lit| !covered.contains(&(a, lit)));
                    while let Some(lit) = candidates.pop() {
                        clique.push(*lit);
                        tests += candidates.len();
                        candidates.retain(|other| neighbours[lit].contains(other));
                    }
                    tests_left = tests_left.saturating_sub(tests);
                }
                _ => {}
            }
            if clique.len() > 2 {
                covered.extend(iproduct!(clique.iter().copied(), clique.iter().copied()));
                self.program.rows.extend(at_most_one(&clique));
            } else {
                self.program.rows.push(row);
            }
        }
    }

    /// The two literals, if the row only says that they do not both hold.
    fn conflict(&self, row: &Inequality) -> Option<[Lit; 2]> {
        let [(a, a_sign @ (1 | -1)), (b, b_sign @ (1 | -1))] = row.terms[..] else { return None };
        let are_binary = [a, b].iter().all(|&column| self.domains[column] == Domain::BOOLEAN);
        let forbids_both = !row.equal && row.rhs == i128::from(a_sign.max(0) + b_sign.max(0) - 1);
        let lit = |column, sign| Lit { var: Var(column), positive: sign > 0 };
        (are_binary && forbids_both).then(|| [lit(a, a_sign), lit(b, b_sign)])
    }
}

fn at_most_one(lits: &[Lit]) -> Option<Inequality> {
    inequality(&Linear::count(lits).ok()?.minus(&1.into()).ok()?, false)
}
