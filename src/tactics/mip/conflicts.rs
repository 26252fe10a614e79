//! Which pairs of binary literals cannot both hold. A literal is twice its column, and one more
//! if it is negated.

use super::program::{Bounds, Inequality, Kind, Program};
use crate::flat::{Linear, Lit, Var};

/// The literals of a row that says no more than one of them holds.
pub fn clique_of(program: &Program, row: &Inequality) -> Option<Vec<usize>> {
    let is_literal = |&(column, weight): &(usize, i64)| {
        weight.abs() == 1
            && program.bounds[column] == Bounds::BINARY
            && program.kinds[column] != Kind::Real
    };
    let negated = || row.terms.iter().filter(|term| term.1 < 0).count() as i128;
    (row.terms.iter().all(is_literal) && row.side + negated() == 1).then(|| {
        row.terms.iter().map(|&(column, weight)| 2 * column + usize::from(weight < 0)).collect()
    })
}

pub fn at_most_one(lits: &[usize]) -> Option<Inequality> {
    let lits: Vec<Lit> =
        lits.iter().map(|lit| Lit { var: Var(lit / 2), positive: lit % 2 == 0 }).collect();
    let Linear { terms, constant } = Linear::count(&lits).ok()?;
    Inequality::new(terms.into_iter().map(|(var, weight)| (var.0, weight)), 1 - constant, false)
}

pub struct Conflicts {
    /// For each literal, those it excludes, in ascending order.
    neighbours: Vec<Vec<usize>>,
}

impl Conflicts {
    pub fn new<'a>(width: usize, cliques: impl Iterator<Item = &'a Vec<usize>>) -> Self {
        let mut neighbours = vec![Vec::new(); 2 * width];
        for clique in cliques {
            for &lit in clique {
                neighbours[lit].extend(clique.iter().filter(|&&other| other != lit));
            }
        }
        for list in &mut neighbours {
            list.sort_unstable();
            list.dedup();
        }
        Self { neighbours }
    }

    /// Grows a clique greedily, lowest `rank` first, for as long as the `allowance` lasts.
    pub fn extend<R: Ord>(
        &self,
        clique: &mut Vec<usize>,
        rank: impl Fn(usize) -> R,
        allowance: &mut usize,
    ) {
        let lists = clique.iter().map(|&lit| &self.neighbours[lit]);
        let Some(shortest) = lists.min_by_key(|list| list.len()).filter(|_| *allowance > 0) else {
            return;
        };
        let excludes =
            |lit: usize, other: &usize| self.neighbours[lit].binary_search(other).is_ok();
        let common = shortest.iter().filter(|other| clique.iter().all(|&lit| excludes(lit, other)));
        let mut candidates: Vec<usize> = common.copied().collect();
        candidates.sort_by_cached_key(|&lit| std::cmp::Reverse(rank(lit)));
        *allowance = allowance.saturating_sub(shortest.len());
        while let Some(lit) = candidates.pop() {
            *allowance = allowance.saturating_sub(candidates.len());
            clique.push(lit);
            candidates.retain(|other| excludes(lit, other));
        }
    }
}
