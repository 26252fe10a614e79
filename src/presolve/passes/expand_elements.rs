//! Element expansion, as in the presolve of CP-SAT (`cp_model_expand.cc` in OR-Tools): a short row
//! that reads arrays of variables at one index is stated once for each value of that index.
//!
//! `a[i + 1] = a[i] + d` becomes `i = 0 → a[1] = a[0] + d`, and so on. The variables that stood for
//! the items go, so a solver learns about the array itself, and not anew for each reader of it.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::flat::{Constraint, Flat, Linear, Lit, Row, ValueLiterals, Var};
use crate::model::Domain;
use crate::model::error::Result;
use crate::presolve::pass::{Outcome, Workspace, drop_marked, narrow};
use crate::presolve::postsolve::Step;
use crate::propagation::Interval;

/// These keep the new rows within a small multiple of the elements' size.
const MOST_VALUES: i128 = 64;
const MOST_READERS: u32 = 4;
/// A longer row gains more from the bounds of an item that is yet to be chosen.
const MOST_TERMS: usize = 4;

/// An element whose result only rows read.
struct Lookup<'a> {
    /// Its place among the constraints.
    place: usize,
    items: &'a [Linear],
    /// The index is `sign · base + offset`.
    base: Var,
    sign: i128,
    offset: i128,
}

impl Lookup<'_> {
    fn item_at(&self, base_value: i128) -> Option<&Linear> {
        let index = base_value.checked_mul(self.sign)?.checked_add(self.offset)?;
        self.items.get(usize::try_from(index).ok()?)
    }
}

/// By their results.
type Lookups<'a> = BTreeMap<Var, Lookup<'a>>;

pub fn run(space: &mut Workspace) -> Outcome {
    let flat = &space.flat;
    if !flat.constraints.iter().any(looks_up_variables) {
        return Ok(false);
    }
    let literals = ValueLiterals::through_views(flat);
    let lookups = lookups(flat, &literals);
    if lookups.is_empty() {
        return Ok(false);
    }
    let Ok(added) = expand(flat, &lookups, literals) else { return Ok(false) };

    let expanded = lookups.iter().map(|(&result, lookup)| (result, lookup.place)).collect_vec();
    let is_read = |row: &Row| row.sum.vars().any(|var| lookups.contains_key(&var));
    let replaced_rows = flat.rows.iter().map(is_read).collect_vec();
    let mut replaced = vec![false; flat.constraints.len()];
    space.flat.domains = added.domains;
    for (result, place) in expanded {
        replaced[place] = true;
        let element = space.flat.constraints[place].clone();
        if let Constraint::Element { index, items, .. } = &element {
            narrow(&mut space.flat.domains[index.0], Interval::new(0, items.len() as i128 - 1))?;
        }
        space.steps.push(Step::Outcome(result, element));
        space.retire(result);
    }
    drop_marked(&mut space.flat.rows, &replaced_rows);
    drop_marked(&mut space.flat.constraints, &replaced);
    space.flat.rows.extend(added.rows);
    space.flat.constraints.extend(added.constraints);
    Ok(true)
}

fn looks_up_variables(constraint: &Constraint) -> bool {
    matches!(constraint, Constraint::Element { items, .. }
        if items.iter().any(|item| !item.terms.is_empty()))
}

fn lookups<'a>(flat: &'a Flat, literals: &ValueLiterals) -> Lookups<'a> {
    let (mentions, mut readers) = (flat.mentions(), vec![0; flat.domains.len()]);
    flat.rows.iter().flat_map(|row| row.sum.vars()).for_each(|var| readers[var.0] += 1);
    let mut lookups = Lookups::new();
    for (place, constraint) in flat.constraints.iter().enumerate() {
        let Constraint::Element { index, items, result } = constraint else { continue };
        let (base, sign, offset) = literals.view(*index);
        // A fixed result is as good as an equation on it, as in `a[b[i]] = i`.
        let is_read = readers[result.0] > 0 || flat.domains[result.0].fixed().is_some();
        if looks_up_variables(constraint)
            && is_read
            && readers[result.0] <= MOST_READERS
            && mentions[result.0] == readers[result.0] + 1
            && flat.extent(base).is_ok_and(|(_, span)| span < MOST_VALUES)
            && constraint.vars().iter().chain([&base]).all(|var| !flat.domains[var.0].real)
        {
            lookups.insert(*result, Lookup { place, items, base, sign, offset });
        }
    }
    let mut unsuited = lookups.values().map(|lookup| lookup.base).collect_vec();
    for Row { sum, .. } in &flat.rows {
        let bases = sum.vars().filter_map(|var| Some(lookups.get(&var)?.base));
        if sum.terms.len() > MOST_TERMS || !bases.into_iter().all_equal() {
            unsuited.extend(sum.vars());
        }
    }
    unsuited.iter().for_each(|var| _ = lookups.remove(var));
    lookups
}

/// A model of all the variables, with only the new rows and the constraints of the new literals.
fn expand(flat: &Flat, lookups: &Lookups, mut literals: ValueLiterals) -> Result<Flat> {
    let mut added = Flat { domains: flat.domains.clone(), ..Flat::default() };
    for row in flat.rows.iter().chain(&ranges_of_results(flat, lookups)?) {
        let Some(base) = row.sum.vars().find_map(|var| Some(lookups.get(&var)?.base)) else {
            continue;
        };
        let (lo, span) = flat.extent(base)?;
        for value in lo..=lo + span {
            let has_value = value_literal(base, value, &mut literals, &mut added);
            let unless = [&row.unless[..], &[!has_value]].concat();
            match with_items(&row.sum, lookups, value)? {
                Some(sum) => added.require(&unless, sum, row.relation)?,
                None => added.rows.push(Row::clause(vec![!has_value])),
            }
        }
    }
    Ok(added)
}

/// The chosen item must keep to the range that its result had.
fn ranges_of_results(flat: &Flat, lookups: &Lookups) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for &result in lookups.keys() {
        if let Some(value) = flat.domains[result.0].fixed() {
            let sum = Linear::from(result).minus(&value.into())?;
            rows.push(Row::equation(sum));
            continue;
        }
        let Domain { lo, hi, .. } = flat.domains[result.0];
        for (sign, end) in [(-1, lo), (1, hi)] {
            let Some(end) = end else { continue };
            let sum = Linear::from(result).minus(&end.into())?.times(sign)?;
            rows.push(Row::at_most_zero(sum));
        }
    }
    Ok(rows)
}

/// The sum with each result replaced by its item. Nothing if an index would be out of range.
fn with_items(sum: &Linear, lookups: &Lookups, base_value: i128) -> Result<Option<Linear>> {
    let mut replaced = Linear::from(sum.constant);
    for &(var, weight) in &sum.terms {
        replaced = match lookups.get(&var).map(|lookup| lookup.item_at(base_value)) {
            None => replaced.plus(&var.into(), weight)?,
            Some(Some(item)) => replaced.plus(item, weight)?,
            Some(None) => return Ok(None),
        };
    }
    Ok(Some(replaced))
}

fn value_literal(var: Var, value: i128, literals: &mut ValueLiterals, added: &mut Flat) -> Lit {
    literals.get(var, value).unwrap_or_else(|| {
        let lit = added.fresh("is", Domain::BOOLEAN).into();
        added.constraints.push(Constraint::Member { var, values: vec![value], holds: Some(lit) });
        literals.insert(var, value, lit);
        lit
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flat::Relation;
    use crate::presolve::testing::{Maker, check_pass, linear, reduced_by};

    /// Looks an array up at `i` and at `sign · j + offset`, and returns the two results.
    fn two_lookups(m: &mut Maker, [i, j]: [Var; 2], sign: i128, offset: i128) -> [Var; 2] {
        let items = [m.var(0, 1).into(), m.var(0, 1).into(), m.pick(&[0, 2]).into()];
        let shifted = m.var(0, 2);
        let image = linear([(j, sign)], offset);
        m.flat.require_equal(&[], shifted, &image).unwrap();
        [i, shifted].map(|index| {
            let (lo, hi) = m.pick(&[(0, 2), (0, 2), (1, 2), (1, 1)]);
            let result = m.var(lo, hi);
            m.flat.constraints.push(Constraint::Element { index, items: items.to_vec(), result });
            result
        })
    }

    #[test]
    fn expanding_keeps_the_optimum() {
        check_pass("expand-elements", |m| {
            let i = m.var(-1, 2);
            let j = if m.chance(75) { i } else { m.var(0, 1) };
            let (sign, offset) = m.pick(&[(1, 0), (1, 1), (-1, 2)]);
            let [here, next] = two_lookups(m, [i, j], sign, offset);
            let step = linear([(here, -1), (next, 1)], m.pick(&[-1, 0, 1]));
            let relation = m.pick(&[Relation::Equal, Relation::AtMost, Relation::Differ]);
            m.require(step, relation);
            if m.chance(50) {
                m.row();
            }
            if m.chance(50) {
                m.objectives();
            }
        });
    }

    /// `base = result = index - 1`, so the index is a shift of the base only by way of its own item.
    #[test]
    fn an_index_that_follows_from_its_item_stays_in_range() {
        check_pass("expand-elements", |m| {
            let [base, result, index] = [(); 3].map(|()| m.var(0, 2));
            let items = vec![m.var(0, 2).into(), m.var(0, 2).into(), m.var(0, 2).into()];
            m.flat.constraints.push(Constraint::Element { index, items, result });
            for (later, earlier, shift) in [(result, base, 0), (index, result, 1)] {
                let image = linear([(earlier, 1)], shift);
                m.flat.require_equal(&[], later, &image).unwrap();
            }
            m.objectives();
        });
    }

    #[test]
    fn only_lookups_at_one_index_are_expanded() {
        for (is_one_index, elements_left) in [(true, 0), (false, 2)] {
            let mut m = Maker::new(0);
            let [i, other] = [(); 2].map(|()| m.var(0, 1));
            let j = if is_one_index { i } else { other };
            let [here, next] = two_lookups(&mut m, [i, j], 1, 1);
            m.require(linear([(here, 1), (next, -1)], 0), Relation::Differ);
            let flat = reduced_by("expand-elements", m.flat);
            assert_eq!(
                flat.constraints.into_iter().filter(looks_up_variables).count(),
                elements_left
            );
        }
    }
}
