//! Dual reductions, from locks (Achterberg, "Constraint integer programming", 2007).
//!
//! Where nothing [locks](Locks) a variable from falling, some optimum has it as low as it can go. The
//! two passes here apply that to a plain variable, and to a flag.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::flat::flatten::opposite;
use crate::flat::{Constraint, Flat, Linear, Lit, Lock, Locks, Relation, Row, Var};
use crate::presolve::pass::{Outcome, Workspace, drop_marked, narrow};
use crate::presolve::postsolve::Step;
use crate::propagation::Interval;

/// Narrower ranges are left as they are, since values that are interchangeable would no longer be.
const NARROWEST: i128 = if cfg!(test) { 3 } else { 1000 };

/// Dual fixing: fixes each variable at an end that nothing locks it from.
pub fn fix(work: &mut Workspace) -> Outcome {
    let locks = Locks::of(&work.flat);
    let mut changed = false;
    for (var, domain) in work.flat.vars().zip(&mut work.flat.domains) {
        let Lock { down, up } = locks.on(var);
        let end = domain.lo.filter(|_| down == 0).or(domain.hi.filter(|_| up == 0));
        if end.is_some() && domain.fixed().is_none() {
            (domain.lo, domain.hi, changed) = (end, end, true);
        }
    }
    Ok(changed | keep_near_an_end(&mut work.flat, &locks))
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

/// Half reification (Feydy, Somogyi and Stuckey, "Half reification and flattening", 2011): where a
/// flag holds exactly when an inequality does, and nothing else needs the flag to hold, the
/// inequality need not imply it. That often leaves its variables free to move one way.
pub fn half_reify(work: &mut Workspace) -> Outcome {
    let Workspace { flat, steps, .. } = work;
    let mut guarded_by = FxHashMap::default();
    guarded_by.extend(flat.rows.iter().filter_map(|row| Some((only_guard(row)?, row))));
    if guarded_by.is_empty() {
        return Ok(false);
    }
    let locks = Locks::of(flat);
    let mut needless = vec![false; flat.rows.len()];
    for (index, row) in flat.rows.iter().enumerate() {
        let Some(lit) = only_guard(row) else { continue };
        let Lock { down, up } = locks.on(lit.var);
        // The one lock against making the guard hold is that of the opposite row.
        let is_free = if lit.positive { up == 1 } else { down == 1 };
        if is_free && guarded_by.get(&!lit).is_some_and(|other| are_opposite(row, other, flat)) {
            // The other row must stay, or nothing would be left of the two.
            guarded_by.remove(&lit);
            steps.push(Step::Guard(lit, row.clone()));
            needless[index] = true;
        }
    }
    Ok(drop_marked(&mut flat.rows, &needless))
}

fn only_guard(row: &Row) -> Option<Lit> {
    match row.unless[..] {
        // A literal for one value is worth more whole: the encodings and the relaxation share it.
        _ if matches!(row.relation, Relation::Equal | Relation::Differ) => None,
        [lit] if row.sum.vars().all(|var| var != lit.var) => Some(lit),
        _ => None,
    }
}

/// Whether the second comparison holds exactly when the first does not.
fn are_opposite(row: &Row, other: &Row, flat: &Flat) -> bool {
    let (sum, relation) = opposite(row.sum.clone(), row.relation);
    Row::new(&[], sum, relation, &flat.domains)
        .is_ok_and(|negation| (&negation.sum, negation.relation) == (&other.sum, other.relation))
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

    #[test]
    fn half_reification_keeps_the_optimum() {
        check_pass("half-reify", |maker| {
            maker.variables(3);
            for _ in 0..2 {
                let (sum, relation) = (maker.sum(2, 2), Relation::AtMost);
                let lit = Lit { var: maker.var(0, 1), positive: maker.pick(&[true, false]) };
                let (converse, denial) = opposite(sum.clone(), relation);
                maker.flat.require(&[!lit], sum, relation).unwrap();
                maker.flat.require(&[lit], converse, denial).unwrap();
            }
            (0..maker.pick(&[1, 2])).for_each(|_| maker.row());
            maker.objectives();
        });
    }
}
