//! Fourier-Motzkin elimination (Dantzig and Eaves, "Fourier-Motzkin elimination and its dual", 1973), where
//! it makes the model smaller.
//!
//! `|x - y| ≤ r` reaches this pass as `x - y ≤ m`, `y - x ≤ m` and `m ≤ r`. The rows that bound m
//! from below are its *floors*, and the others its *caps*. If nothing else reads m, it can be as low as its floors
//! allow, so each floor may take its place in each cap. That pays with one cap, or with one floor and the two
//! guarded caps that `separations` leaves.

use crate::flat::{Constraint, Flat, Linear, Relation, Row, Var};
use crate::model::Domain;
use crate::presolve::pass::{Outcome, Workspace, drop_marked};
use crate::presolve::postsolve::Step;

/// The one cap is copied for each floor, or the one floor for each cap.
const MOST_TERMS: usize = 3;

pub fn run(space: &mut Workspace) -> Outcome {
    let readers = space.flat.rows_by_variable(|row| row.relation == Relation::AtMost);
    let mentions = space.flat.mentions();

    let (mut replaced, mut added) = (vec![false; space.flat.rows.len()], Vec::new());
    for var in space.flat.vars() {
        let places = readers.of(var.0);
        if places.len() == mentions[var.0] as usize
            && places.iter().all(|&place| !replaced[place])
            && let Some((floors, rows)) = projection(&space.flat, var, places)
        {
            places.iter().for_each(|&place| replaced[place] = true);
            added.extend(rows);
            space.steps.push(Step::Outcome(var, Constraint::Max { of: floors, result: var }));
            space.retire(var);
        }
    }
    let changed = drop_marked(&mut space.flat.rows, &replaced);
    space.flat.rows.extend(added);
    Ok(changed)
}

/// What `var` must be at least, and the rows that say the same as those at `places` without it.
fn projection(flat: &Flat, var: Var, places: &[usize]) -> Option<(Vec<Linear>, Vec<Row>)> {
    let domain = flat.domains[var.0];
    let rows = places.iter().map(|&place| &flat.rows[place]);
    let (caps, floors): (Vec<_>, Vec<_>) = rows.partition(|row| row.sum.weight(var) > 0);
    let is_one_short_row =
        |rows: &[&Row]| matches!(rows, [row] if row.sum.terms.len() <= MOST_TERMS);
    let is_guarded = |cap: &&Row| !cap.unless.is_empty();
    let shrinks = is_one_short_row(&caps)
        || (is_one_short_row(&floors) && caps.len() == 2 && caps.iter().all(is_guarded));
    if domain == Domain::BOOLEAN || places.len() < 3 || !shrinks {
        return None;
    }
    let floor = |row: &Row| {
        let floor = row.sum.solved_for(var).filter(|_| row.unless.is_empty())?;
        (domain.real || !floor.is_real(&flat.domains)).then_some(floor)
    };
    let mut floors: Vec<_> = floors.into_iter().map(floor).collect::<Option<_>>()?;
    if floors.iter().all(|floor| floor.end(false, &flat.domains) < domain.lo) {
        floors.extend(domain.lo.map(Linear::from));
    }

    let mut rows = Vec::new();
    for floor in &floors {
        for &cap in &caps {
            rows.push(Row { sum: cap.sum.clone().replacing(var, floor).ok()?, ..cap.clone() });
        }
        if let Some(hi) = domain.hi {
            rows.push(Row::at_most_zero(floor.clone().minus(&hi.into()).ok()?));
        }
    }
    Some((floors, rows))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::presolve::testing::check_pass;

    #[test]
    fn projecting_keeps_the_optimum() {
        check_pass("project", |m| {
            m.variables(3);
            let (floors, cap, guards) = ([(); 2].map(|()| m.sum(2, 2)), m.sum(2, 2), m.guards());
            m.objectives();
            let (lo, hi) = m.pick(&[(-3, 3), (0, 4), (0, 2)]);
            let height = Linear::from(m.var(lo, hi));
            for floor in floors {
                let weight = m.pick(&[-1, -1, -1, -2]);
                m.require(floor.plus(&height, weight).unwrap(), Relation::AtMost);
            }
            let cap = cap.plus(&height, m.pick(&[1, 2])).unwrap();
            m.require_unless(&guards, cap, Relation::AtMost);
            if m.chance(30) {
                m.row();
            }
        });
    }
}
