//! Substitution of implied free column singletons (Andersen and Andersen, "Presolving in linear
//! programming", 1995), along a whole chain at once.
//!
//! A cost is often added up step by step, as `t[i] = t[i - 1] + c[i]`. If only the objective reads the last
//! total, and no total's bounds say more than its equation does, the objective is just the sum of the steps.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::flat::{Linear, Var};
use crate::model::Domain;
use crate::presolve::pass::{Outcome, Workspace, drop_marked};
use crate::presolve::postsolve::Step;

pub fn run(space: &mut Workspace) -> Outcome {
    let flat = &space.flat;
    let [objective] = &flat.objectives[..] else { return Ok(false) };
    let equations = flat.rows_by_variable(|row| row.is_integer_equation(&flat.domains));
    // Those outside the objective.
    let mut mentions = flat.mentions();
    objective.vars().for_each(|var| mentions[var.0] -= 1);

    let mut cost =
        Cost { weights: objective.terms.iter().copied().collect(), constant: objective.constant };
    let (mut solved, mut totals) = (vec![false; flat.rows.len()], Vec::new());
    let mut waiting = objective.vars().collect_vec();
    while let Some(var) = waiting.pop() {
        if mentions[var.0] == 1
            && let Some(&place) = equations.of(var.0).iter().find(|&&place| !solved[place])
            && let Some(value) = flat.rows[place].sum.solved_for(var)
            && lies_within(value.range(&flat.domains), flat.domains[var.0])
            && cost.replace(var, &value).is_some()
        {
            solved[place] = true;
            flat.rows[place].sum.vars().for_each(|var| mentions[var.0] -= 1);
            waiting.extend(value.vars());
            totals.push((var, value));
        }
    }
    let Ok(objective) = Linear::new(cost.weights.into_iter().collect(), cost.constant) else {
        return Ok(false);
    };
    space.flat.objectives[0] = objective;
    for (var, value) in totals {
        space.steps.push(Step::Substitute(var, value));
        space.retire(var);
    }
    Ok(drop_marked(&mut space.flat.rows, &solved))
}

/// A sum in which a term is replaced without copying the rest.
struct Cost {
    weights: BTreeMap<Var, i128>,
    constant: i128,
}

impl Cost {
    /// Nothing, and no change, on overflow.
    fn replace(&mut self, var: Var, value: &Linear) -> Option<()> {
        let added = value.times(*self.weights.get(&var)?).ok()?;
        let total = |&(var, weight): &(Var, i128)| {
            Some((var, weight.checked_add(self.weights.get(&var).copied().unwrap_or(0))?))
        };
        let totals: Vec<_> = added.terms.iter().map(total).collect::<Option<_>>()?;
        self.constant = self.constant.checked_add(added.constant)?;
        self.weights.remove(&var);
        self.weights.extend(totals);
        Some(())
    }
}

fn lies_within(inner: Domain, outer: Domain) -> bool {
    outer.lo <= inner.lo && outer.hi.is_none_or(|hi| inner.hi.is_some_and(|end| end <= hi))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flat::{Flat, Relation};
    use crate::presolve::testing::{check_pass, linear, reduced_by};

    #[test]
    fn adding_up_the_steps_keeps_every_solution() {
        check_pass("running-totals", |m| {
            let mut total = m.var(0, 1);
            for most in [2, 3] {
                let (step, end) = (m.var(0, 1), m.pick(&[0, 0, 1, -1]));
                let next = m.var(0, most + end);
                let sum = linear([(total, 1), (step, 1), (next, -1)], 0);
                m.require(sum, Relation::Equal);
                total = next;
            }
            if m.chance(40) {
                m.row();
            }
            let objective = m.sum(1, 2).plus(&total.into(), m.pick(&[1, -3])).unwrap();
            m.flat.objectives.push(objective);
        });
    }

    #[test]
    fn a_long_chain_goes_in_one_run() {
        let mut flat = Flat::default();
        let mut total = flat.fresh("start", Domain::BOOLEAN);
        for most in 2..=500 {
            let step = flat.fresh("step", Domain::BOOLEAN);
            let next = flat.fresh("total", Domain::integers(0, most));
            flat.require_equal(&[], next, &Linear::total([total.into(), step.into()]).unwrap())
                .unwrap();
            total = next;
        }
        flat.objectives.push(total.into());
        let flat = reduced_by("running-totals", flat);
        assert_eq!((flat.rows.len(), flat.objectives[0].terms.len()), (0, 500));
    }
}
