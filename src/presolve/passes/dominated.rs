//! Dominated rows (Achterberg and others, "Presolve reductions in mixed integer programming", 2020).
//!
//! An inequality goes if its sum never exceeds that of another within the domains. Only rows with
//! the same guards, variables and signs are compared, each with the undominated ones so far.

use std::hash::{BuildHasher, Hash, Hasher};

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::flat::{Relation, Row, common_factor};
use crate::model::{Domain, checked_product};
use crate::presolve::pass::{Outcome, Workspace, drop_marked};

/// A row is compared with this many of its kind at most.
const MOST_RIVALS: usize = 24;

/// A row, with the common factor of its weights, which only a row with a real still has.
type Rival = (usize, i128);

pub fn run(space: &mut Workspace) -> Outcome {
    let mut budget = space.budget(MOST_RIVALS);
    let (rows, domains) = (&mut space.flat.rows, &space.flat.domains);
    let mut fronts: FxHashMap<u64, SmallVec<[Rival; 1]>> = FxHashMap::default();
    let mut dropped = vec![false; rows.len()];
    for (index, row) in rows.iter().enumerate() {
        if row.relation != Relation::AtMost || row.sum.terms.is_empty() {
            continue;
        }
        let front = fronts.entry(kind(row)).or_default();
        if !budget.spend(front.len() * row.sum.terms.len()) {
            break;
        }
        let new = (index, common_factor(row.sum.terms.iter().map(|term| term.1)));
        let beats = |strong, weak| implies(rows, strong, weak, domains) == Some(true);
        if let Some(place) = front.iter().position(|&old| beats(old, new)) {
            // A row that beats one is likely to beat the next, so it moves forward.
            front.swap(place, place / 2);
            dropped[index] = true;
            continue;
        }
        front.retain(|&mut old| {
            dropped[old.0] = beats(new, old);
            !dropped[old.0]
        });
        if front.len() < MOST_RIVALS {
            front.push(new);
        }
    }
    Ok(drop_marked(rows, &dropped))
}

/// A hash of the guards, the variables and their signs. A collision costs only a comparison.
fn kind(row: &Row) -> u64 {
    let mut hasher = FxBuildHasher.build_hasher();
    row.unless.hash(&mut hasher);
    row.sum.terms.iter().for_each(|&(var, weight)| (var, weight > 0).hash(&mut hasher));
    hasher.finish()
}

/// Whether the weak row's sum never exceeds the strong one's; nothing if that cannot be told.
fn implies(rows: &[Row], strong: Rival, weak: Rival, domains: &[Domain]) -> Option<bool> {
    let ((strong, strong_factor), (weak, weak_factor)) = (strong, weak);
    let (strong, weak) = (&rows[strong], &rows[weak]);
    // By how much a number of the weak row exceeds the strong one's, once they are on one scale.
    let gap = |of_strong: i128, of_weak: i128| {
        if strong_factor == weak_factor {
            return of_weak.checked_sub(of_strong);
        }
        let of_weak = checked_product(of_weak, strong_factor)?;
        of_weak.checked_sub(checked_product(of_strong, weak_factor)?)
    };
    let mut most = gap(strong.sum.constant, weak.sum.constant)?;
    for (&(var, one), &(_, other)) in strong.sum.terms.iter().zip(&weak.sum.terms) {
        let weight = gap(one, other)?;
        if weight != 0 {
            let end = if weight > 0 { domains[var.0].hi } else { domains[var.0].lo };
            most = most.checked_add(checked_product(weight, end?)?)?;
        }
    }
    Some(most <= 0 && strong.unless == weak.unless && strong.sum.vars().eq(weak.sum.vars()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flat::{Flat, Var};
    use crate::presolve::testing::{check_pass, linear, reduced_by};

    #[test]
    fn dropping_keeps_every_solution() {
        check_pass("dominated", |maker| {
            maker.variables(3);
            for _ in 0..6 {
                let terms = maker
                    .flat
                    .vars()
                    .map(|var| (var, maker.pick(&[1, 2, 2, 3])))
                    .collect::<Vec<_>>();
                let sum = linear(terms, maker.pick(&[-7, -4, -3, -1]));
                maker.require(sum, Relation::AtMost);
            }
        });
    }

    #[test]
    fn of_a_reals_bounds_only_the_tightest_stays() {
        let mut flat =
            Flat { domains: vec![Domain { real: true, lo: None, hi: None }], ..Flat::default() };
        let bound = |(weight, most): (i128, i128)| linear([(Var(0), weight)], -most);
        for pair in [(2, 1), (7, 2), (3, 1), (10, 3)] {
            flat.require(&[], bound(pair), Relation::AtMost).unwrap();
        }
        let sums: Vec<_> =
            reduced_by("dominated", flat).rows.into_iter().map(|row| row.sum).collect();
        assert_eq!(sums, [bound((7, 2))]);
    }
}
