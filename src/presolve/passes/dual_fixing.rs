//! Dual fixing, from locks (Achterberg, "Constraint integer programming", 2007).
//!
//! Where nothing [locks](Locks) a variable from falling, some optimum has it as low as it can go.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::flat::{Constraint, Flat, Linear, Lock, Locks, Relation, Var};
use crate::presolve::pass::{Outcome, Workspace, narrow};
use crate::propagation::Interval;

/// Narrower ranges are left as they are, since values that are interchangeable would no longer be.
const NARROWEST: i128 = if cfg!(test) { 3 } else { 1000 };

pub fn run(space: &mut Workspace) -> Outcome {
    let locks = Locks::of(&space.flat);
    let mut changed = false;
    for (var, domain) in space.flat.vars().zip(&mut space.flat.domains) {
        let Lock { down, up } = locks.on(var);
        let end = domain.lo.filter(|_| down == 0).or(domain.hi.filter(|_| up == 0));
        if end.is_some() && domain.fixed().is_none() {
            (domain.lo, domain.hi, changed) = (end, end, true);
        }
    }
    Ok(changed | keep_near_an_end(&mut space.flat, &locks))
}

/// An integer that is locked only by having to differ from `k` other numbers finds a free value within `k`
/// of its end.
fn keep_near_an_end(flat: &mut Flat, locks: &Locks) -> bool {
    // For each variable, those of its locks, and how many values they can rule out.
    let mut dodges = FxHashMap::<Var, (i32, i128)>::default();
    let mut note = |var: Var, values: usize| {
        if Interval::from(flat.domains[var.0]).span() > NARROWEST && !flat.domains[var.0].real {
            let (locks, ruled_out) = dodges.entry(var).or_default();
            (*locks, *ruled_out) = (*locks + 1, *ruled_out + values as i128);
        }
    };
    for row in flat.rows.iter().filter(|row| row.relation == Relation::Differ) {
        row.sum.vars().for_each(|var| note(var, 1));
    }
    for constraint in &flat.constraints {
        if let Constraint::AllDifferent(sums) = constraint
            && sums.iter().flat_map(Linear::vars).all_unique()
        {
            sums.iter().flat_map(Linear::vars).for_each(|var| note(var, sums.len() - 1));
        }
    }
    let mut changed = false;
    for (var, (dodging, reach)) in dodges {
        let (Lock { down, up }, domain) = (locks.on(var), &mut flat.domains[var.0]);
        let near =
            match (domain.lo.filter(|_| down == dodging), domain.hi.filter(|_| up == dodging)) {
                (Some(lo), _) => Interval::at_most(lo.saturating_add(reach)),
                (_, Some(hi)) => Interval::at_least(hi.saturating_sub(reach)),
                _ => continue,
            };
        changed |= narrow(domain, near) == Ok(true);
    }
    changed
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::presolve::testing::{Maker, check_pass};

    #[test]
    fn fixing_keeps_the_optimum() {
        check_pass("dual-fixing", Maker::anything);
    }

    #[test]
    fn integers_that_differ_stay_near_an_end() {
        check_pass("dual-fixing", |maker| {
            let vars = [(); 3].map(|()| {
                let lo = maker.int(0..=1);
                maker.var(lo, 6)
            });
            maker.objectives();
            let sums = vars.map(|var| Linear::from(maker.pick(&[var, var, var, vars[0]])));
            maker.flat.constraints.push(Constraint::AllDifferent(sums.to_vec()));
            let sum = maker.sum(2, 2);
            let relation = maker.pick(&[Relation::Differ, Relation::Differ, Relation::AtMost]);
            maker.require(sum, relation);
        });
    }
}
