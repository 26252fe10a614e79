//! Half reification (Feydy, Somogyi and Stuckey, "Half reification and flattening", 2011).
//!
//! Where a flag holds exactly when an inequality does, and nothing else [needs](Locks) the flag to
//! hold, the inequality need not imply it. That often leaves its variables free to move one way.

use rustc_hash::FxHashMap;

use crate::flat::{Lit, Lock, Locks, Relation, Row};
use crate::presolve::pass::{Outcome, Workspace, drop_marked};
use crate::presolve::postsolve::Step;

pub fn run(space: &mut Workspace) -> Outcome {
    let Workspace { flat, steps, .. } = space;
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
        if is_free
            && guarded_by.get(&!lit).is_some_and(|other| row.is_opposite_of(other, &flat.domains))
        {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flat::opposite;
    use crate::presolve::testing::check_pass;

    #[test]
    fn half_reification_keeps_the_optimum() {
        check_pass("half-reify", |maker| {
            maker.variables(3);
            for _ in 0..2 {
                let (sum, relation) = (maker.sum(2, 2), Relation::AtMost);
                let lit = Lit { var: maker.var(0, 1), positive: maker.pick(&[true, false]) };
                let (converse, denial) = opposite(sum.clone(), relation);
                maker.require_unless(&[!lit], sum, relation);
                maker.require_unless(&[lit], converse, denial);
            }
            (0..maker.pick(&[1, 2])).for_each(|_| maker.row());
            maker.objectives();
        });
    }
}
