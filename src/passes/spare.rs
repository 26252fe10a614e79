//! Removes an integer that has more harmless values than it has rows with ≠, such as a vertex with
//! fewer neighbours than there are colours. Whatever the others take, one value is left for it.

use super::lists::Lists;
use super::pass::{Outcome, Workspace};
use super::undo::Step;
use crate::flat::{Constraint, Flat, Linear, Relation, Row, Var};
use crate::model::Domain;
use crate::propagation::Interval;

/// A longer inequality is not read, and keeps its variables.
const MOST_TERMS: usize = 4;

pub fn run(work: &mut Workspace) -> Outcome {
    let flat = &work.flat;
    if !flat.rows.iter().any(|row| row.relation == Relation::Differ) {
        return Ok(false);
    }
    let harmless = harmless_values(flat);
    let entries = flat.rows.iter().enumerate();
    let entries = entries.flat_map(|(index, row)| row.sum.vars().map(move |var| (var.0, index)));
    let rows_of = Lists::new(flat.domains.len(), entries);
    let mut clashes = vec![0; flat.domains.len()];
    for row in flat.rows.iter().filter(|row| row.relation == Relation::Differ) {
        row.sum.vars().for_each(|var| clashes[var.0] += 1);
    }
    let has_room =
        |var: Var, clashes: i128| !harmless[var.0].is_empty() && harmless[var.0].span() >= clashes;
    let mut ready: Vec<Var> =
        flat.vars().filter(|&var| clashes[var.0] > 0 && has_room(var, clashes[var.0])).collect();
    if ready.is_empty() {
        return Ok(false);
    }
    let mut rows: Vec<Option<Row>> = work.flat.rows.drain(..).map(Some).collect();
    while let Some(var) = ready.pop() {
        let taken = rows_of.of(var.0).iter().filter_map(|&index| rows[index].take());
        let rows: Vec<Row> = taken.filter(|row| row.relation == Relation::Differ).collect();
        for other in rows.iter().flat_map(|row| row.sum.vars()) {
            clashes[other.0] -= 1;
            if has_room(other, clashes[other.0]) && !has_room(other, clashes[other.0] + 1) {
                ready.push(other);
            }
        }
        let values = harmless[var.0];
        let least = 0.min(values.hi - rows.len() as i128).max(values.lo);
        work.retire(var);
        work.steps.push(Step::FirstFit { var, least, rows });
    }
    work.flat.rows = rows.into_iter().flatten().collect();
    Ok(true)
}

/// For each variable, values at which only a ≠ can be broken, whatever the other variables are.
fn harmless_values(flat: &Flat) -> Vec<Interval> {
    let values = |domain: &Domain| match domain.real {
        true => Interval::EMPTY,
        false => Interval::from(*domain).meet(Interval::new(i64::MIN.into(), i64::MAX.into())),
    };
    let mut harmless: Vec<Interval> = flat.domains.iter().map(values).collect();
    let literals = flat.rows.iter().flat_map(|row| &row.unless).map(|lit| lit.var);
    let elsewhere = literals.chain(flat.objectives.iter().flat_map(Linear::vars));
    for var in elsewhere.chain(flat.constraints.iter().flat_map(Constraint::vars)) {
        harmless[var.0] = Interval::EMPTY;
    }
    for row in flat.rows.iter().filter(|row| row.relation != Relation::Differ) {
        for &(var, weight) in &row.sum.terms {
            let allowed = room(row, var, &flat.domains).map_or(Interval::EMPTY, |room| {
                let below = Interval::at_most(room.div_euclid(weight.abs()));
                if weight > 0 { below } else { -below }
            });
            harmless[var.0] = harmless[var.0].meet(allowed);
        }
    }
    harmless
}

/// What a short inequality leaves for the term of `var` when the others are at their worst.
fn room(row: &Row, var: Var, domains: &[Domain]) -> Option<i128> {
    (row.relation == Relation::AtMost && row.sum.terms.len() <= MOST_TERMS).then_some(())?;
    let mut others = row.sum.terms.iter().filter(|term| term.0 != var);
    others.try_fold(row.rhs(), |room, &(other, weight)| {
        room.checked_sub((Interval::from(domains[other.0]) * weight).most()?)
    })
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{Maker, check_pass};

    #[test]
    fn a_removed_variable_always_finds_a_value() {
        check_pass("spare", Maker::colouring);
        check_pass("spare", Maker::anything);
    }
}
