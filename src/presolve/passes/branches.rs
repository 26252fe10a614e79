//! If-lifting: a row that reads the result of an if-then-else is stated once for each branch, as in
//! half reification (Feydy, Somogyi and Stuckey, "Half reification and flattening", 2011).
//!
//! `y = if b then 3x else 0` and `y ≤ t` become `b → 3x ≤ t` and `¬b → 0 ≤ t`. The equations for `y`
//! would hide that `x` is only bounded, and their big-M rows are the weakest of all. Branches that
//! differ by a constant need no lifting: `y = if b then x + 5 else x` is `y = x + 5b`.

use rustc_hash::FxHashMap;

use super::replacements::bounds_as_rows;
use crate::flat::{Constraint, Flat, Linear, Lists, Lit, Relation, Row, Var};
use crate::presolve::pass::{Outcome, Workspace, drop_marked};
use crate::presolve::postsolve::Step;

/// A longer row gains more from the bounds of a result whose branch is yet to be chosen.
const MOST_TERMS: usize = 3;

/// An integer that two equations define, and that at most one other row reads.
struct Choice {
    var: Var,
    condition: Var,
    /// Its value if the condition is 0, and if it is 1.
    branches: [Linear; 2],
    reader: Option<usize>,
}

pub fn run(work: &mut Workspace) -> Outcome {
    if !work.flat.rows.iter().any(|row| row.branch_guard().is_some()) {
        return Ok(false);
    }
    let has_merged = merge(&mut work.flat);
    Ok(lift(work) || has_merged)
}

/// Makes one equation of two branches that differ only by a constant.
fn merge(flat: &mut Flat) -> bool {
    let (mut seen, mut replaced) = (FxHashMap::default(), vec![false; flat.rows.len()]);
    let mut merged = Vec::new();
    for (index, row) in flat.rows.iter().enumerate() {
        let Some(guard) = row.branch_guard() else { continue };
        let is_negative = row.sum.terms.first().is_some_and(|term| term.1 < 0);
        let sum = if is_negative { row.sum.clone().negated() } else { row.sum.clone() };
        let Some((other, constant)) = seen.remove(&(!guard, sum.terms.clone())) else {
            seen.insert((guard, sum.terms), (index, sum.constant));
            continue;
        };
        if let Some(step) = i128::checked_sub(constant, sum.constant)
            && let Ok(sum) = sum.plus(&guard.into(), step)
        {
            (replaced[index], replaced[other]) = (true, true);
            merged.push(Row { unless: Vec::new(), sum, relation: Relation::Equal });
        }
    }
    let changed = drop_marked(&mut flat.rows, &replaced);
    flat.rows.extend(merged);
    changed
}

fn lift(work: &mut Workspace) -> bool {
    let flat = &work.flat;
    let rows = flat.rows.iter().enumerate();
    let pairs = rows.flat_map(|(index, row)| row.sum.vars().map(move |var| (var.0, index)));
    let (readers, mentions) = (Lists::new(flat.domains.len(), pairs), flat.mentions());
    let (mut replaced, mut added) = (vec![false; flat.rows.len()], Vec::new());
    for var in flat.vars() {
        let rows = readers.of(var.0);
        if rows.len() == mentions[var.0] as usize
            && rows.iter().all(|&row| !replaced[row])
            && let Some(choice) = Choice::find(var, rows, &work.flat)
            && let Some(lifted) = choice.lifted(&work.flat)
        {
            rows.iter().for_each(|&row| replaced[row] = true);
            added.push((choice, lifted));
        }
    }
    let changed = drop_marked(&mut work.flat.rows, &replaced);
    for (Choice { var, condition, branches, .. }, lifted) in added {
        work.flat.rows.extend(lifted);
        let element = Constraint::Element { index: condition, items: branches.into(), result: var };
        work.steps.push(Step::Outcome(var, element));
        work.retire(var);
    }
    changed
}

impl Choice {
    fn find(var: Var, rows: &[usize], flat: &Flat) -> Option<Self> {
        if rows.len() > 3 {
            return None;
        }
        let branch = |index: usize| {
            let row = &flat.rows[index];
            let (guard, value) = (row.branch_guard()?, row.sum.solved_for(var)?);
            (!row.sum.is_real(&flat.domains)).then_some((guard, value))
        };
        let found: Vec<_> = rows.iter().filter_map(|&row| Some((row, branch(row)?))).collect();
        let [(first, (guard, one)), (second, (opposite, other))] = found.try_into().ok()?;
        let reader = rows.iter().copied().find(|&row| row != first && row != second);
        let is_short = |row: usize| flat.rows[row].sum.terms.len() <= MOST_TERMS;
        // A row holds where its guard does not.
        let branches = if guard.positive { [one, other] } else { [other, one] };
        let choice = Self { var, condition: guard.var, branches, reader };
        (opposite == !guard && reader.is_none_or(is_short)).then_some(choice)
    }

    /// The reader and the variable's bounds, for each branch. Nothing on overflow.
    fn lifted(&self, flat: &Flat) -> Option<Vec<Row>> {
        let mut lifted = Vec::new();
        for (value, positive) in self.branches.iter().zip([true, false]) {
            let mut rows = Vec::new();
            bounds_as_rows(flat.domains[self.var.0], value, &flat.domains, &mut rows)?;
            if let Some(Row { unless, sum, relation }) = self.reader.map(|row| &flat.rows[row]) {
                let change = value.clone().plus(&self.var.into(), -1).ok()?;
                let sum = sum.clone().plus(&change, sum.weight(self.var)).ok()?;
                rows.push(Row::new(unless, sum, *relation, &flat.domains).ok()?);
            }
            for mut row in rows {
                row.unless.push(Lit { var: self.condition, positive });
                lifted.push(row);
            }
        }
        Some(lifted)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::presolve::testing::check_pass;

    #[test]
    fn lifting_keeps_every_solution() {
        check_pass("branches", |maker| {
            maker.variables(2);
            maker.objectives();
            let condition = maker.var(0, 1);
            for _ in 0..2 {
                let (then, rest) = (maker.sum(2, 2), maker.sum(2, 1));
                let others = [maker.sum(1, 2), Linear { constant: 1, ..then.clone() }];
                let values = [then, maker.pick(&others)];
                let result = maker.var(-2, 3);
                for (value, positive) in values.iter().zip([true, false]) {
                    let guard = Lit { var: condition, positive };
                    maker.flat.require_equal(&[guard], result, value).unwrap();
                }
                let reader = rest.plus(&result.into(), maker.pick(&[0, 1, -2])).unwrap();
                let (unless, relation) = (maker.guards(), maker.relation());
                maker.flat.require(&unless, reader, relation).unwrap();
            }
        });
    }
}
