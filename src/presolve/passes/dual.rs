//! Dual reductions, from locks (Achterberg, "Constraint integer programming", 2007).
//!
//! Where nothing [locks](Locks) a variable from falling, some optimum has it as low as it can go. The
//! three passes here apply that to a plain variable, to a maximum, and to a flag.

use rustc_hash::FxHashMap;

use crate::flat::flatten::opposite;
use crate::flat::{Constraint, Flat, Linear, Lit, Lock, Locks, Relation, Row, Var};
use crate::presolve::pass::{Outcome, Workspace, drop_marked};
use crate::presolve::postsolve::Step;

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
    Ok(changed)
}

/// The epigraph form: a maximum that nothing else locks from falling need only be at least each of
/// its sums.
pub fn linear_max(work: &mut Workspace) -> Outcome {
    let Workspace { flat, steps, .. } = work;
    if !flat.constraints.iter().any(|constraint| matches!(constraint, Constraint::Max { .. })) {
        return Ok(false);
    }
    let (mut locks, before) = (Locks::of(flat), steps.len());
    // Relaxing a maximum can free those that it reads, which come before it.
    for constraint in std::mem::take(&mut flat.constraints).into_iter().rev() {
        if let Constraint::Max { of, result } = &constraint
            && let Some(rows) = floors(of, *result, &locks, flat)
        {
            locks.add_both(constraint.vars(), -1);
            rows.iter().for_each(|row| locks.add_row(row, 1));
            flat.rows.extend(rows);
            steps.push(Step::Outcome(*result, constraint.clone()));
        } else {
            flat.constraints.push(constraint);
        }
    }
    flat.constraints.reverse();
    Ok(steps.len() > before)
}

/// The rows that hold a maximum up, if it can always fall back on to the highest of them.
fn floors(of: &[Linear], result: Var, locks: &Locks, flat: &Flat) -> Option<Vec<Row>> {
    let room = flat.domains[result.0];
    let is_absolute = matches!(of, [one, other] if *one == other.clone().negated());
    let mut least = of.iter().map(|sum| sum.range(&flat.domains).lo).max()?;
    if is_absolute {
        least = least.max(Some(0));
    }
    let can_fall_back =
        room.lo <= least && (room.real || of.iter().all(|sum| !sum.is_real(&flat.domains)));
    // The one lock is the maximum's own.
    if locks.on(result).down != 1 || !can_fall_back {
        return None;
    }
    let floor = |sum: &Linear| {
        let sum = sum.clone().plus(&result.into(), -1).ok()?;
        Some(Row { unless: Vec::new(), sum, relation: Relation::AtMost })
    };
    of.iter().map(floor).collect()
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

    #[test]
    fn relaxed_maxima_keep_the_optimum() {
        check_pass("linear-max", |maker| {
            maker.variables(2);
            for _ in 0..2 {
                let (one, lo) = (maker.sum(2, 1), maker.pick(&[-4, 0, 1]));
                let others = [maker.sum(2, 1), one.clone().negated()];
                let of = vec![one, others[maker.pick(&[0, 1])].clone()];
                let result = maker.var(lo, 4);
                maker.flat.constraints.push(Constraint::Max { of, result });
            }
            maker.row();
            maker.objectives();
        });
    }
}
