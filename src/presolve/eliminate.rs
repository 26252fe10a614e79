//! Solves a network of equations over wide integers, as in a flow, for a spanning forest of them.
//!
//! Propagation sees one equation at a time, and learns late that a cut does not balance. Afterwards
//! any values of the variables that are left balance every cut.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::lists::{Lists, Partition};
use super::pass::{Outcome, Workspace};
use super::replacements::Replacements;
use super::substitute::is_integer_equation;
use crate::flat::{Linear, Var};
use crate::propagation::Interval;

/// The bounds of a narrower variable matter too much to be turned into rows.
const LEAST_SPAN: i128 = 8;
const FILL: usize = 32;

pub fn run(work: &mut Workspace) -> Outcome {
    let flat = &work.flat;
    // An objective calls for the linear relaxation, which likes its equations sparse.
    if flat.objectives.iter().any(|sum| !sum.terms.is_empty()) || !flat.constraints.is_empty() {
        return Ok(false);
    }
    let rows =
        flat.rows.iter().enumerate().filter(|(_, row)| is_integer_equation(row, &flat.domains));
    let ends = rows.clone().flat_map(|(index, row)| row.sum.vars().map(move |var| (var.0, index)));
    let ends = Lists::new(flat.domains.len(), ends);
    let mut equations: Vec<Option<Linear>> = vec![None; flat.rows.len()];
    let mut shortest = BinaryHeap::new();
    for (index, row) in rows {
        equations[index] = Some(row.sum.clone());
        shortest.push(Reverse((row.sum.terms.len(), index)));
    }
    let mut budget = work.budget(FILL);
    let mut merged = Partition::new(flat.rows.len());
    let mut replacements = Replacements::new(flat.domains.len());
    let mut solved = vec![false; flat.rows.len()];
    // The row whose merged equation each set of the partition stands for.
    let mut heads: Vec<usize> = (0..flat.rows.len()).collect();
    while let Some(Reverse((length, index))) = shortest.pop() {
        let Some(equation) = equations[index].take_if(|sum| sum.terms.len() == length) else {
            continue;
        };
        let arc = |(place, &(var, weight)): (usize, &(Var, i128))| {
            let wide = Interval::from(flat.domains[var.0]).span() >= LEAST_SPAN;
            let &[one, other] = ends.of(var.0) else { return None };
            let other = [one, other]
                .map(|end| heads[merged.find(end)])
                .into_iter()
                .find(|&end| end != index)?;
            let sum = equations[other].as_ref().filter(|_| wide && weight.abs() == 1)?;
            Some((sum.terms.len(), other, place))
        };
        let Some((other_length, other, place)) =
            equation.terms.iter().enumerate().filter_map(arc).min()
        else {
            continue;
        };
        if !budget.spend(length + other_length) {
            return Ok(false);
        }
        let (var, sign) = equation.terms[place];
        let joined = equations[other].take().and_then(|sum| {
            let weight = sum.terms.iter().find(|term| term.0 == var)?.1;
            sum.plus(&equation, -sign * weight).ok()
        });
        let Some(joined) = joined else { return Ok(false) };
        shortest.push(Reverse((joined.terms.len(), other)));
        equations[other] = Some(joined);
        merged.join([index, other].into_iter());
        heads[merged.find(other)] = other;
        replacements.solve(equation, place);
        solved[index] = true;
    }
    let room = work.budget(FILL).0;
    Ok(replacements.enter(work, &solved, room).is_some())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flat::Relation;
    use crate::presolve::testing::check_pass;

    #[test]
    fn a_flow_keeps_its_solutions() {
        check_pass("eliminate", |maker| {
            let mut nodes = vec![Vec::new(); 3];
            for _ in 0..3 {
                let arc = maker.var(-4, 4);
                maker.require(arc.into(), Relation::Differ);
                for weight in [1, maker.pick(&[-1, -1, -1, 2])] {
                    nodes[maker.pick(&[0, 1, 2])].push((arc, weight));
                }
            }
            for terms in nodes {
                let supply = maker.pick(&[0, 0, 0, 0, 1, -1]);
                maker.require(Linear::new(terms, supply).unwrap(), Relation::Equal);
            }
        });
    }
}
