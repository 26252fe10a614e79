//! Tabulation (Akgün and others, "Automatic discovery and exploitation of promising subproblems for
//! tabulation", 2018), of a test on an entry of a constant matrix.
//!
//! `allowed[x, y] = 1` arrives as an array that `width·x + y` indexes. If nothing else reads that index or
//! the entry, a table of the pairs that pass says the same, with no literal for each entry.

use itertools::iproduct;

use crate::flat::{Constraint, Flat, Linear, Var};
use crate::presolve::pass::{Outcome, Workspace, drop_marked};
use crate::presolve::postsolve::Step;

/// The two coordinates may have so many pairs of values for each entry.
const PAIRS_PER_ENTRY: i128 = 2;

pub fn run(space: &mut Workspace) -> Outcome {
    if !space.flat.constraints.iter().any(|it| matches!(it, Constraint::Element { .. })) {
        return Ok(false);
    }
    let (mentions, equations) = (space.flat.mentions(), equations_of_three(&space.flat));
    let mut solved = vec![false; space.flat.rows.len()];
    for place in 0..space.flat.constraints.len() {
        let flat = &mut space.flat;
        let Constraint::Element { index, result, .. } = flat.constraints[place] else { continue };
        let is_tested = mentions[result.0] == 1 && !flat.domains[result.0].real;
        let Some(row) = equations[index.0].filter(|_| is_tested && mentions[index.0] == 2) else {
            continue;
        };
        if !solved[row]
            && let Some(position) = flat.rows[row].sum.solved_for(index)
            && let Some(table) = passing_pairs(&flat.constraints[place], &position, flat)
        {
            solved[row] = true;
            let element = std::mem::replace(&mut flat.constraints[place], table);
            space.steps.extend([Step::Outcome(result, element), Step::Substitute(index, position)]);
            space.retire(result);
            space.retire(index);
        }
    }
    Ok(drop_marked(&mut space.flat.rows, &solved))
}

/// For each variable, such a row that it is in.
fn equations_of_three(flat: &Flat) -> Vec<Option<usize>> {
    let mut equations = vec![None; flat.domains.len()];
    for (place, row) in flat.rows.iter().enumerate() {
        if row.sum.terms.len() == 3 && row.is_integer_equation(&flat.domains) {
            row.sum.vars().for_each(|var| equations[var.0] = Some(place));
        }
    }
    equations
}

/// The values of the two variables in `position` at which the entry is one that the result may have.
fn passing_pairs(element: &Constraint, position: &Linear, flat: &Flat) -> Option<Constraint> {
    let Constraint::Element { index, items, result } = element else { return None };
    let [(x, x_weight), (y, y_weight)] = position.terms[..] else { return None };
    let values = |var: Var| flat.domains[var.0].finite().map(|(lo, hi)| lo..=hi);
    let count = |var: Var| flat.extent(var).ok()?.1.checked_add(1);
    // A position with a range has no sum that overflows.
    position.range(&flat.domains).finite()?;
    if count(x)?.checked_mul(count(y)?)? > PAIRS_PER_ENTRY * items.len() as i128
        || items.iter().any(|item| !item.terms.is_empty())
    {
        return None;
    }
    let passes = |&(x_value, y_value): &(i128, i128)| {
        let place = position.constant + x_weight * x_value + y_weight * y_value;
        let entry = usize::try_from(place).ok().and_then(|place| items.get(place));
        flat.domains[index.0].contains(place)
            && entry.is_some_and(|entry| flat.domains[result.0].contains(entry.constant))
    };
    let rows = iproduct!(values(x)?, values(y)?).filter(passes).map(<[_; 2]>::from);
    Some(Constraint::Table { vars: vec![x, y], rows: rows.map(Vec::from).collect() })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::presolve::testing::{Maker, check_pass, linear};

    #[test]
    fn tabulating_keeps_every_solution() {
        let lookup = |maker: &mut Maker, x: Var, y: Var| {
            let ([lo, hi], shift) = (maker.pick(&[[0, 8], [2, 6]]), maker.pick(&[0, 0, -1, 2]));
            let (index, result) = (maker.var(lo, hi), maker.var(1, 2));
            let position = linear([(x, 3), (y, 1)], shift);
            maker.flat.require_equal(&[], index, &position).unwrap();
            let items = (0..9).map(|_| maker.int(0..=3).into()).collect();
            maker.flat.constraints.push(Constraint::Element { index, items, result });
        };
        check_pass("matrices", |maker| {
            let [x, y] = [(); 2].map(|()| maker.var(0, 2));
            lookup(maker, x, y);
            if maker.chance(30) {
                lookup(maker, y, x);
            }
            if maker.chance(30) {
                maker.row();
            }
            maker.objectives();
        });
    }
}
