//! Equivalent literals (Biere, Järvisalo and Kiesl, "Preprocessing in SAT solving", 2021).
//!
//! Two clauses can say that two Booleans are equal, or opposite. So can their meanings, as when a model
//! has one flag for `x = 0` and another for `x > 0`. As an equation, that lets `substitute` keep just one.

use rustc_hash::FxHashMap;

use super::{find, remove, require};
use crate::flat::{Flat, ValueLiterals, Var};
use crate::presolve::pass::{Outcome, Workspace};

pub fn run(space: &mut Workspace) -> Outcome {
    let pairs = find::in_clauses(&space.flat, 2);
    let mut equations: Vec<_> = pairs.iter().map(|pair| (pair.vars.clone(), pair.odd)).collect();
    equations.extend(flags_of_one_value(&space.flat));
    remove(space, pairs);
    let changed = !equations.is_empty();
    equations.into_iter().for_each(|equation| require(&mut space.flat, equation));
    Ok(changed)
}

/// Pairs of flags that both say whether an integer has a value, and whether they are opposite.
fn flags_of_one_value(flat: &Flat) -> Vec<(Vec<Var>, bool)> {
    let (mut firsts, mut pairs) = (FxHashMap::default(), Vec::new());
    for (var, value, lit) in ValueLiterals::stated_in(flat) {
        let first = *firsts.entry((var, value)).or_insert(lit);
        if first.var != lit.var {
            pairs.push((vec![first.var, lit.var], first.positive != lit.positive));
        }
    }
    pairs
}

#[cfg(test)]
mod tests {
    use crate::flat::{Lit, Relation, Row};
    use crate::presolve::testing::{check_pass, linear};

    #[test]
    fn equations_for_flags_of_one_value_keep_every_solution() {
        check_pass("equivalences", |m| {
            let amount = m.var(0, 3);
            let [is_value, is_low] =
                [(); 2].map(|()| Lit { var: m.var(0, 1), positive: m.chance(50) });
            let from_value = linear([(amount, 1)], m.pick(&[0, 0, -1, -3]));
            m.require_unless(&[!is_value], from_value.clone(), Relation::Equal);
            m.require_unless(&[is_value], from_value, Relation::Differ);
            let most = m.pick(&[0, 0, 1, 2]);
            m.require_unless(&[!is_low], linear([(amount, 1)], -most), Relation::AtMost);
            if m.chance(80) {
                m.require_unless(&[is_low], linear([(amount, -1)], most + 1), Relation::AtMost);
            }
            m.objectives();
        });
    }

    #[test]
    fn equations_for_clauses_keep_every_solution() {
        check_pass("equivalences", |m| {
            let flags = [(); 3].map(|()| m.var(0, 1));
            m.variables(2);
            for _ in 0..2 {
                let [one, other] =
                    [(); 2].map(|()| Lit { var: m.pick(&flags), positive: m.chance(50) });
                m.flat
                    .rows
                    .extend([Row::clause(vec![one, other]), Row::clause(vec![!one, !other])]);
            }
            m.row();
            m.constraint();
            m.objectives();
        });
    }
}
