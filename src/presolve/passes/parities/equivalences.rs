//! Equivalent literals (Biere, Järvisalo and Kiesl, "Preprocessing in SAT solving", 2021).
//!
//! Two clauses can say that two Booleans are equal, or opposite, as when a model has one flag for `x = 3`
//! and another for `x ≠ 3`. As an equation, that lets `substitute` keep just one of them.

use super::{find, remove, require};
use crate::presolve::pass::{Outcome, Workspace};

pub fn run(space: &mut Workspace) -> Outcome {
    let pairs = find::in_clauses(&space.flat, 2);
    let equations: Vec<_> = pairs.iter().map(|pair| (pair.vars.clone(), pair.odd)).collect();
    remove(space, pairs);
    let changed = !equations.is_empty();
    equations.into_iter().for_each(|equation| require(&mut space.flat, equation));
    Ok(changed)
}

#[cfg(test)]
mod tests {
    use crate::flat::{Lit, Row};
    use crate::presolve::testing::check_pass;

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
