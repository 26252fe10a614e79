//! Propagates bounds and substitutes in turn, removing the variables and rows that they settle.

use itertools::Itertools;

use super::propagate::{propagate, truth};
use super::substitute::substitute;
use crate::error::{Result, exact};
use crate::flat::{Constraint, Flat, Linear, Lit, Relation, Row, Var};
use crate::model::{Domain, Rational};

/// Each round of substitution at least halves a chain of equalities, so few are ever needed.
const MAX_ROUNDS: usize = 24;

/// What became of each variable.
pub struct Removed {
    fates: Vec<Fate>,
    /// In the order they were made; a later one may remove the variable that an earlier one uses.
    substitutions: Vec<(Var, Linear)>,
}

#[derive(Clone, Copy)]
enum Fate {
    Fixed(i128),
    Kept(Var),
}

impl Removed {
    /// Extends a solution of the smaller model to one of the original.
    pub fn restore(&self, values: &[Rational]) -> Vec<Rational> {
        let value = |fate: &Fate| match *fate {
            Fate::Fixed(value) => value.into(),
            Fate::Kept(var) => values[var.0].clone(),
        };
        let mut values: Vec<Rational> = self.fates.iter().map(value).collect();
        for (var, replacement) in self.substitutions.iter().rev() {
            values[var.0] = replacement.value(&values);
        }
        values
    }
}

/// Shrinks `flat` in place. Returns nothing if it has no solution.
pub fn presolve(flat: &mut Flat) -> Result<Option<Removed>> {
    let mut substitutions = Vec::new();
    for round in 1.. {
        if propagate(flat).is_err() || !remove_settled(flat)? {
            return Ok(None);
        }
        let made = if round < MAX_ROUNDS { substitute(flat)? } else { Vec::new() };
        if made.is_empty() {
            break;
        }
        substitutions.extend(made);
    }
    flat.rows.iter_mut().for_each(|row| make_clause(row, &flat.domains));
    drop_loose_real_bounds(flat);
    let constrained = constrained(flat);
    fix_unconstrained(flat, constrained.clone())?;
    Ok(Some(Removed { fates: renumber(flat, constrained), substitutions }))
}

/// Returns whether the rows can still hold.
fn remove_settled(flat: &mut Flat) -> Result<bool> {
    expand_products_with_a_fixed_factor(flat)?;
    let Flat { domains, rows, objectives, .. } = flat;
    rows.retain(|row| {
        !row.unless.iter().any(|&lit| truth(lit, domains) == Some(true))
            && row.decided(domains) != Some(true)
    });
    rows.iter_mut().try_for_each(|row| simplify(row, domains))?;
    objectives.iter_mut().try_for_each(|objective| fold_fixed(objective, domains))?;
    Ok(!rows.iter().any(|row| row.unless.is_empty() && row.constant() == Some(false)))
}

/// Of the rows that bound one real from one side, only the tightest matters.
fn drop_loose_real_bounds(flat: &mut Flat) {
    let Flat { domains, rows, .. } = flat;
    let bounds = rows.extract_if(.., |row| row.real_bound(domains).is_some()).filter_map(|row| {
        let (var, from_below, bound) = row.real_bound(domains)?;
        Some(((var, from_below), (if from_below { bound } else { -&bound }, row)))
    });
    let tightest = bounds.into_grouping_map().max_by(|_, a, b| a.0.cmp(&b.0));
    rows.extend(tightest.into_iter().sorted_by_key(|(side, _)| *side).map(|(_, (_, row))| row));
}

/// A variable in no constraint takes the end that suits the first objective that has it.
fn fix_unconstrained(flat: &mut Flat, constrained: Vec<bool>) -> Result<()> {
    let mut taken = constrained;
    let Flat { domains, objectives, .. } = flat;
    for &(var, weight) in objectives.iter().flat_map(|objective| &objective.terms) {
        let domain = &mut domains[var.0];
        let best = if weight > 0 { domain.lo } else { domain.hi };
        if !std::mem::replace(&mut taken[var.0], true) && best.is_some() {
            (domain.lo, domain.hi) = (best, best);
        }
    }
    objectives.iter_mut().try_for_each(|objective| fold_fixed(objective, domains))
}

/// For each variable, whether a row or a product has it.
fn constrained(flat: &Flat) -> Vec<bool> {
    let mut used = vec![false; flat.domains.len()];
    let in_rows = flat.rows.iter().flat_map(Row::vars);
    let in_products = flat.constraints.iter().flat_map(Constraint::vars);
    in_rows.chain(in_products).for_each(|var| used[var.0] = true);
    used
}

fn expand_products_with_a_fixed_factor(flat: &mut Flat) -> Result<()> {
    for product in std::mem::take(&mut flat.constraints) {
        let Constraint::Product { left, right, result } = product else {
            flat.constraints.push(product);
            continue;
        };
        let scaled = |fixed: Var, other| flat.domains[fixed.0].fixed().map(|value| (other, value));
        match scaled(left, right).or(scaled(right, left)) {
            Some(term) => flat.require_equal(&[], result, &Linear::new(vec![term], 0)?)?,
            None => flat.constraints.push(product),
        }
    }
    Ok(())
}

fn simplify(row: &mut Row, domains: &[Domain]) -> Result<()> {
    row.unless.retain(|&lit| truth(lit, domains).is_none());
    fold_fixed(&mut row.sum, domains)?;
    if row.decided(domains) == Some(false) {
        *row = Row::clause(std::mem::take(&mut row.unless));
    } else if !row.sum.is_real(domains) {
        *row = Row::new(&row.unless, std::mem::take(&mut row.sum), row.relation, domains)?;
        row.reduce();
    }
    Ok(())
}

/// An inequality over Booleans that only one assignment breaks is a clause.
fn make_clause(row: &mut Row, domains: &[Domain]) {
    let terms = &row.sum.terms;
    if row.relation == Relation::AtMost
        && terms.iter().all(|(var, _)| domains[var.0] == Domain::BOOLEAN)
        && let Some(excess @ 1..) = row.sum.range(domains).hi
        && terms.iter().all(|(_, weight)| weight.abs() >= excess)
    {
        let lits = terms.iter().map(|&(var, weight)| Lit { var, positive: weight < 0 });
        *row = Row::clause(row.unless.iter().copied().chain(lits).collect());
    }
}

fn fold_fixed(sum: &mut Linear, domains: &[Domain]) -> Result<()> {
    let mut constant = Some(sum.constant);
    sum.terms.retain(|&(var, weight)| {
        let fixed = domains[var.0].fixed();
        if let Some(value) = fixed {
            constant = constant.and_then(|total| total.checked_add(value.checked_mul(weight)?));
        }
        fixed.is_none()
    });
    sum.constant = exact(constant.filter(|&total| total != i128::MIN))?;
    Ok(())
}

/// Drops the variables that nothing mentions any more, each at its value nearest zero.
fn renumber(flat: &mut Flat, constrained: Vec<bool>) -> Vec<Fate> {
    let mut used = constrained;
    flat.objectives.iter().flat_map(|sum| &sum.terms).for_each(|(var, _)| used[var.0] = true);

    let mut kept = Vec::new();
    let fate = |(domain, used): (&Domain, bool)| match used {
        true => {
            kept.push(*domain);
            Fate::Kept(Var(kept.len() - 1))
        }
        false => {
            Fate::Fixed(0.clamp(domain.lo.unwrap_or(i128::MIN), domain.hi.unwrap_or(i128::MAX)))
        }
    };
    let fates: Vec<Fate> = flat.domains.iter().zip(used).map(fate).collect();
    flat.domains = kept;
    flat.names = None;

    flat.rename(|var| match fates[var.0] {
        Fate::Kept(kept) => kept,
        Fate::Fixed(_) => unreachable!("variables in use are kept"),
    });
    fates
}
