//! Sparse Gaussian elimination on equations over wide integers (Markowitz, "The elimination form of
//! the inverse", 1957).
//!
//! Propagation sees one equation at a time, so it learns late that a sum of several cannot hold, as
//! when a cut of a flow does not balance. Here each equation is solved for a variable of weight ±1,
//! which leaves the others too. Any values of the variables that remain then satisfy them all.

mod generic_point;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::flat::{Constraint, Flat, Linear, Relation, Row, Var};
use crate::presolve::pass::{Budget, Outcome, Workspace};
use crate::presolve::replacements::Replacements;
use crate::propagation::Interval;

/// The bounds of a narrower variable matter too much to be turned into rows.
const LEAST_SPAN: i128 = 8;
/// It gives up rather than make the model this many times as large.
const MOST_FILL: usize = 32;
/// Solving for a variable that more equations have would fill them all.
const MOST_HOLDERS: usize = 16;

/// The equations that are not solved yet.
struct System {
    /// By row.
    equations: Vec<Option<Linear>>,
    may_go: Vec<bool>,
    /// For each variable that may go, the equations that have it.
    holders: Vec<Vec<usize>>,
    /// Lengths and rows, shortest first. An entry is stale if its equation has changed since.
    shortest: BinaryHeap<Reverse<(usize, usize)>>,
}

pub fn run(space: &mut Workspace) -> Outcome {
    let flat = &space.flat;
    // An objective calls for the linear relaxation, which likes its equations sparse.
    if flat.has_objective() {
        return Ok(false);
    }
    let may_go = removable(flat);
    if !may_go.contains(&true) {
        return Ok(false);
    }
    let mut system = System::of(flat, may_go);
    let mut budget = space.budget(MOST_FILL);
    let mut replacements = Replacements::new(flat.domains.len());
    let mut pivots = Vec::new();
    let mut solved = vec![false; flat.rows.len()];
    while let Some(Reverse((length, row))) = system.shortest.pop() {
        let equation = system.equations[row].as_ref().filter(|sum| sum.terms.len() == length);
        let Some(place) = equation.and_then(|sum| system.pivot(sum)) else { continue };
        let Some(equation) = system.eliminate(row, place, &mut budget) else { return Ok(false) };
        pivots.push((equation.terms[place].0, equation.clone()));
        replacements.solve(equation, place);
        solved[row] = true;
    }
    let fixed_some = !pivots.is_empty() && generic_point::fix_variables(space, &pivots)?;
    if space.flat.domains.iter().all(|domain| domain.fixed().is_some()) {
        return Ok(fixed_some);
    }
    let room = space.budget(MOST_FILL).0;
    Ok(replacements.enter(space, &solved, room).is_some() || fixed_some)
}

/// The wide variables that a sum can replace. `AllDifferent`, an inequality or a guarded row would
/// learn less about a long sum than about the variable.
fn removable(flat: &Flat) -> Vec<bool> {
    let is_wide = |&domain| Interval::from(domain).span() >= LEAST_SPAN;
    let mut may_go: Vec<bool> = flat.domains.iter().map(is_wide).collect();
    for constraint in &flat.constraints {
        let needed = match constraint {
            Constraint::AllDifferent(_) => constraint.vars(),
            _ => constraint.bare_vars(),
        };
        for var in needed {
            may_go[var.0] = false;
        }
    }
    let is_plain = |row: &&Row| {
        row.unless.is_empty() && (row.relation != Relation::AtMost || row.sum.terms.len() == 1)
    };
    for var in flat.rows.iter().filter(|row| !is_plain(row)).flat_map(|row| row.sum.vars()) {
        may_go[var.0] = false;
    }
    may_go
}

impl System {
    fn of(flat: &Flat, may_go: Vec<bool>) -> Self {
        let mut system = Self {
            equations: vec![None; flat.rows.len()],
            may_go,
            holders: vec![Vec::new(); flat.domains.len()],
            shortest: BinaryHeap::new(),
        };
        for (index, row) in flat.rows.iter().enumerate() {
            if row.is_integer_equation(&flat.domains) {
                system.put(index, row.sum.clone());
            }
        }
        system
    }

    fn put(&mut self, row: usize, equation: Linear) {
        for var in equation.vars() {
            self.may_go[var.0] &= self.holders[var.0].len() < MOST_HOLDERS;
            if self.may_go[var.0] {
                self.holders[var.0].push(row);
            }
        }
        self.shortest.push(Reverse((equation.terms.len(), row)));
        self.equations[row] = Some(equation);
    }

    fn take(&mut self, row: usize) -> Linear {
        let equation = self.equations[row].take().expect("a holder is not solved yet");
        for var in equation.vars() {
            self.holders[var.0].retain(|&holder| holder != row);
        }
        equation
    }

    /// The place of the term to solve for: of those that other equations share, the one whose
    /// equations are shortest in all.
    fn pivot(&self, equation: &Linear) -> Option<usize> {
        let length = |&row: &usize| self.equations[row].as_ref().map_or(0, |sum| sum.terms.len());
        let suits = |&place: &usize| {
            let (var, weight) = equation.terms[place];
            self.may_go[var.0] && weight.abs() == 1 && self.holders[var.0].len() > 1
        };
        let fill = |var: Var| self.holders[var.0].iter().map(length).sum::<usize>();
        (0..equation.terms.len()).filter(suits).min_by_key(|&place| fill(equation.terms[place].0))
    }

    /// Takes an equation out, and the variable at `place` in it out of all the others. Nothing on
    /// overflow, or once the budget is spent.
    fn eliminate(&mut self, row: usize, place: usize, budget: &mut Budget) -> Option<Linear> {
        let equation = self.take(row);
        let (var, sign) = equation.terms[place];
        for other in self.holders[var.0].clone() {
            let sum = self.take(other);
            if !budget.spend(equation.terms.len() + sum.terms.len()) {
                return None;
            }
            let factor = -sign * sum.weight(var);
            self.put(other, sum.plus(&equation, factor).ok()?);
        }
        Some(equation)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::presolve::testing::{check_pass, linear};

    #[test]
    fn a_system_of_equations_keeps_its_solutions() {
        check_pass("eliminate", |maker| {
            let mut equations = vec![Vec::new(); 3];
            for _ in 0..3 {
                let var = maker.var(-4, 4);
                maker.require(var.into(), Relation::Differ);
                for weight in [1, maker.pick(&[-1, -1, -1, 2]), maker.pick(&[0, 0, 1])] {
                    equations[maker.pick(&[0, 1, 2])].push((var, weight));
                }
            }
            for terms in equations {
                let constant = maker.pick(&[0, 0, 0, 0, 1, -1]);
                maker.require(linear(terms, constant), Relation::Equal);
            }
            if maker.pick(&[true, false, false]) {
                maker.definition(0, 1);
            }
        });
    }
}
