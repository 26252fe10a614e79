//! Integers that every row and the first objective weigh alike, or oppositely, count only through
//! their total. One variable for that total spares a search every way of making it up.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::lists::Lists;
use super::pass::{Outcome, Workspace};
use super::postsolve::{Share, Step};
use crate::flat::{Constraint, Flat, Linear, Relation, Row, Var};
use crate::model::Domain;

pub fn run(work: &mut Workspace) -> Outcome {
    let groups = parallel_columns(&work.flat);
    if groups.is_empty() {
        return Ok(false);
    }
    let flat = &mut work.flat;
    // Only the first of a group hands its terms to the total.
    let mut heirs: Vec<Option<(Var, i128)>> = flat.vars().map(|var| Some((var, 1))).collect();
    let mut read_later = vec![false; heirs.len()];
    flat.objectives.iter().skip(1).flat_map(Linear::vars).for_each(|var| read_later[var.0] = true);
    let mut totals = Vec::new();
    for group in &groups {
        let (lo, hi) = group.iter().fold((0, 0), |(lo, hi), share| (lo + share.lo, hi + share.hi));
        let total = flat.fresh("total", Domain::integers(lo, hi));
        group.iter().for_each(|share| heirs[share.var.0] = None);
        heirs[group[0].var.0] = Some((total, group[0].sign));
        totals.push(total);
    }
    for sum in flat.rows.iter_mut().map(|row| &mut row.sum).chain(flat.objectives.first_mut()) {
        sum.terms.retain_mut(|term| {
            heirs[term.0.0].map(|(heir, sign)| *term = (heir, sign * term.1)).is_some()
        });
        sum.terms.sort_unstable_by_key(|term| term.0);
    }
    for (shares, total) in groups.into_iter().zip(totals) {
        if shares.iter().any(|share| read_later[share.var.0]) {
            let terms = shares.iter().map(|share| (share.var, share.sign)).chain([(total, -1)]);
            let sum = Linear { terms: terms.collect(), constant: 0 };
            work.flat.rows.push(Row { unless: Vec::new(), sum, relation: Relation::Equal });
        } else {
            shares.iter().for_each(|share| work.retire(share.var));
            work.steps.push(Step::Split { total, shares });
        }
    }
    Ok(true)
}

/// Booleans are left alone: they are what the SAT solver counts best.
fn parallel_columns(flat: &Flat) -> Vec<Vec<Share>> {
    let ends = |domain: &Domain| {
        let (lo, hi) = domain.finite().filter(|_| !domain.real)?;
        (i64::try_from(lo).is_ok() && i64::try_from(hi).is_ok() && hi - lo > 1).then_some((lo, hi))
    };
    let mut ends = flat.domains.iter().map(ends).collect_vec();
    flat.constraints.iter().flat_map(Constraint::vars).for_each(|var| ends[var.0] = None);
    if ends.iter().flatten().nth(1).is_none() {
        return Vec::new();
    }
    let sums = flat.rows.iter().map(|row| &row.sum).chain(flat.objectives.first()).enumerate();
    let entries = sums.flat_map(|(index, sum)| {
        sum.terms.iter().map(move |&(var, weight)| (var.0, (index, weight)))
    });
    let columns = Lists::new(ends.len(), entries.filter(|entry| ends[entry.0].is_some()));

    let (mut groups, mut places) = (Vec::<Vec<Share>>::new(), FxHashMap::default());
    for var in flat.vars() {
        let (Some((lo, hi)), column @ [(_, first), ..]) = (ends[var.0], columns.of(var.0)) else {
            continue;
        };
        let sign = first.signum();
        let shape = column.iter().map(|&(index, weight)| (index, sign * weight)).collect_vec();
        let place = *places.entry(shape).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        let (lo, hi) = if sign > 0 { (lo, hi) } else { (-hi, -lo) };
        groups[place].push(Share { var, sign, lo, hi });
    }
    groups.retain(|group| group.len() > 1);
    groups
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::presolve::testing::{Maker, check_pass};

    #[test]
    fn a_total_is_shared_out_again() {
        check_pass("parallel-columns", |maker| {
            maker.variables(2);
            let twins = [(0, 2), (-1, 2)].map(|(lo, hi)| maker.var(lo, hi));
            let sign = maker.pick(&[1, -1]);
            let sum = |maker: &mut Maker| {
                let mut sum = maker.sum(3, 2);
                sum.terms.retain(|term| term.0 < twins[0]);
                let pair = Linear::new(vec![(twins[0], 1), (twins[1], sign)], 0).unwrap();
                sum.plus(&pair, maker.pick(&[-2, 1, 3])).unwrap()
            };
            for _ in 0..2 {
                let (sum, relation) = (sum(maker), maker.relation());
                maker.require(sum, relation);
            }
            let first = sum(maker);
            maker.flat.objectives.push(first);
            maker.objectives();
        });
    }
}
