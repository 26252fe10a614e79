//! Parallel columns (Andersen and Andersen, "Presolving in linear programming", 1995).
//!
//! Integers that every row and the first objective weigh alike, or oppositely, count only through
//! their total. One variable for that total spares a search every way of making it up.

use itertools::Itertools;

use crate::flat::{Constraint, Flat, Linear, Lists, Row, Var, grouped_by_key};
use crate::model::Domain;
use crate::presolve::pass::{Outcome, Workspace};
use crate::presolve::postsolve::{Share, Step};

pub fn run(space: &mut Workspace) -> Outcome {
    let groups = parallel_columns(&space.flat);
    if groups.is_empty() {
        return Ok(false);
    }
    // What takes each variable's place, and with what sign. Of a group, only the first has an heir.
    let mut heirs = space.flat.vars().map(|var| Some((var, 1))).collect_vec();
    let mut definitions = Vec::new();
    for shares in groups {
        let lo = shares.iter().map(|share| share.lo).sum();
        let hi = shares.iter().map(|share| share.hi).sum();
        let total = space.flat.fresh("total", Domain::integers(lo, hi));
        for share in &shares {
            heirs[share.var.0] = (share.var == shares[0].var).then_some((total, share.sign));
        }
        let later_objectives = space.flat.objectives.iter().skip(1);
        if later_objectives.cartesian_product(&shares).any(|(sum, it)| sum.weight(it.var) != 0) {
            let terms = shares.iter().map(|share| (share.var, share.sign)).chain([(total, -1)]);
            let sum = Linear { terms: terms.collect(), constant: 0 };
            definitions.push(Row::equation(sum));
        } else {
            shares.iter().for_each(|share| space.retire(share.var));
            space.steps.push(Step::Split { total, shares });
        }
    }
    let flat = &mut space.flat;
    let inherited =
        |&(var, weight): &(Var, i128)| heirs[var.0].map(|(heir, sign)| (heir, sign * weight));
    for sum in flat.rows.iter_mut().map(|row| &mut row.sum).chain(flat.objectives.first_mut()) {
        sum.terms = sum.terms.iter().filter_map(inherited).collect();
        sum.terms.sort_unstable_by_key(|&(var, _)| var);
    }
    flat.rows.append(&mut definitions);
    Ok(true)
}

/// Booleans are left alone: they are what the SAT solver counts best.
fn ends_if_suitable(domain: &Domain) -> Option<(i128, i128)> {
    let (lo, hi) = domain.finite().filter(|_| !domain.real)?;
    (i64::try_from(lo).is_ok() && i64::try_from(hi).is_ok() && hi - lo > 1).then_some((lo, hi))
}

fn parallel_columns(flat: &Flat) -> Vec<Vec<Share>> {
    let mut ends = flat.domains.iter().map(ends_if_suitable).collect_vec();
    for var in flat.constraints.iter().flat_map(Constraint::vars) {
        ends[var.0] = None;
    }
    if ends.iter().flatten().count() < 2 {
        return Vec::new();
    }
    let mut entries = Vec::new();
    let sums = flat.rows.iter().map(|row| &row.sum).chain(flat.objectives.first());
    for (index, sum) in sums.enumerate() {
        let suitable = sum.terms.iter().filter(|(var, _)| ends[var.0].is_some());
        entries.extend(suitable.map(|&(var, weight)| (var.0, (index, weight))));
    }
    let columns = Lists::new(ends.len(), entries);

    let shape_and_share = |var: Var| {
        let ((lo, hi), column) = (ends[var.0]?, columns.of(var.0));
        let sign = column.first()?.1.signum();
        let shape = column.iter().map(|&(index, weight)| (index, sign * weight)).collect_vec();
        let (lo, hi) = if sign > 0 { (lo, hi) } else { (-hi, -lo) };
        Some((shape, Share { var, sign, lo, hi }))
    };
    let groups = grouped_by_key(flat.vars().filter_map(shape_and_share));
    groups.into_values().filter(|group| group.len() > 1).collect()
}

#[cfg(test)]
mod tests {
    use crate::presolve::testing::{Maker, check_pass, linear};

    #[test]
    fn a_total_is_shared_out_again() {
        check_pass("parallel-columns", |maker| {
            maker.variables(2);
            let twins = [(0, 2), (-1, 2)].map(|(lo, hi)| maker.var(lo, hi));
            let sign = maker.pick(&[1, -1]);
            let sum = |maker: &mut Maker| {
                let mut sum = maker.sum(3, 2);
                sum.terms.retain(|term| term.0 < twins[0]);
                let pair = linear([(twins[0], 1), (twins[1], sign)], 0);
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
