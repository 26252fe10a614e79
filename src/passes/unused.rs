//! Drops a constraint that only defines a result that nothing reads.

use super::pass::{Outcome, Workspace};
use super::undo::Step;
use crate::flat::{Constraint, Var, product_range};
use crate::model::Domain;

pub fn run(work: &mut Workspace) -> Outcome {
    let flat = &work.flat;
    if flat.constraints.is_empty() {
        return Ok(false);
    }
    let mut mentions = flat.mentions();

    let steps = work.steps.len();
    // A result is read by later constraints, so going backwards drops whole chains.
    for constraint in std::mem::take(&mut work.flat.constraints).into_iter().rev() {
        match free_result(&constraint, &work.flat.domains).filter(|var| mentions[var.0] == 1) {
            Some(result) => {
                constraint.vars().into_iter().for_each(|var| mentions[var.0] -= 1);
                work.retire(result);
                work.steps.push(Step::Define(constraint));
            }
            None => work.flat.constraints.push(constraint),
        }
    }
    work.flat.constraints.reverse();
    Ok(work.steps.len() > steps)
}

/// The result, if its domain has room for whatever the other parts make it.
fn free_result(constraint: &Constraint, domains: &[Domain]) -> Option<Var> {
    let fits = |range: Domain, result: Var| {
        let room = domains[result.0];
        let below = room.hi.is_none_or(|hi| range.hi.is_some_and(|most| most <= hi));
        below && room.lo <= range.lo && (room.real || !range.real)
    };
    match constraint {
        &Constraint::Product { left, right, result } => {
            fits(product_range(domains[left.0], domains[right.0]), result).then_some(result)
        }
        Constraint::Max { of, result } => {
            let lo = of.iter().map(|sum| sum.range(domains).lo).max()?;
            of.iter()
                .all(|sum| fits(Domain { lo, ..sum.range(domains) }, *result))
                .then_some(*result)
        }
        Constraint::Element { index, items, result } => {
            let (first, last) = domains[index.0].finite()?;
            let reached = items.get(usize::try_from(first).ok()?..=usize::try_from(last).ok()?)?;
            reached.iter().all(|sum| fits(sum.range(domains), *result)).then_some(*result)
        }
        Constraint::Member { holds, .. } => {
            holds.map(|lit| lit.var).filter(|&var| fits(Domain::BOOLEAN, var))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::check_pass;

    #[test]
    fn dropped_results_are_worked_out_afterwards() {
        check_pass("unused", |maker| {
            maker.variables(2);
            maker.objectives();
            for _ in 0..2 {
                let (lo, hi) = (maker.pick(&[-6, -1]), maker.pick(&[3, 9]));
                maker.definition(lo, hi);
            }
        });
    }
}
