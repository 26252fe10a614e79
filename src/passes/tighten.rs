//! Rewrites a row of integers with the smallest weights that allow the same values.

use super::pass::{Outcome, Workspace};
use crate::flat::{Lit, Relation, Row};
use crate::model::{Domain, checked_product};

pub fn run(work: &mut Workspace) -> Outcome {
    let domains = &work.flat.domains;
    let mut changed = false;
    for row in work.flat.rows.iter_mut().filter(|row| !row.sum.terms.is_empty()) {
        if !row.sum.is_real(domains) {
            changed |= drop_a_side(row, domains);
            changed |= row.relation == Relation::AtMost && trim_weights(row, domains).is_some();
        }
    }
    Ok(changed)
}

/// Where zero is an end of the sum's range, = and ≠ are inequalities.
fn drop_a_side(row: &mut Row, domains: &[Domain]) -> bool {
    if !matches!(row.relation, Relation::Equal | Relation::Differ) {
        return false;
    }
    let (range, equal) = (row.sum.range(domains), row.relation == Relation::Equal);
    if (range.lo != Some(0) && range.hi != Some(0)) || row.sum.constant.abs() == i128::MAX {
        return false;
    }
    if (range.lo == Some(0)) != equal {
        row.sum = std::mem::take(&mut row.sum).negated();
    }
    row.sum.constant += i128::from(!equal);
    row.relation = Relation::AtMost;
    true
}

/// No weight need be more than the most by which the row can be broken, since one step of that
/// much mends it. If any step does, and all are Booleans, the row is a clause.
fn trim_weights(row: &mut Row, domains: &[Domain]) -> Option<()> {
    let excess = row.sum.range(domains).hi.filter(|&excess| excess > 0)?;
    let terms = &mut row.sum.terms;
    if terms
        .iter()
        .all(|&(var, weight)| weight.abs() >= excess && domains[var.0] == Domain::BOOLEAN)
    {
        let lits = terms.iter().map(|&(var, weight)| Lit { var, positive: weight < 0 });
        *row = Row::clause(row.unless.iter().copied().chain(lits).collect());
        return Some(());
    }
    let mut heavy = terms.iter().filter(|term| term.1.abs() > excess).peekable();
    heavy.peek()?;
    let constant = heavy.try_fold(row.sum.constant, |constant, &(var, weight)| {
        let worst = if weight > 0 { domains[var.0].hi } else { domains[var.0].lo };
        constant.checked_add(checked_product(weight - weight.signum() * excess, worst?)?)
    });
    row.sum.constant = constant.filter(|&constant| constant != i128::MIN)?;
    terms.iter_mut().for_each(|term| term.1 = term.1.clamp(-excess, excess));
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flat::{Flat, Linear, Var};
    use crate::passes::testing::{Maker, check_exact_pass, reduced_by};

    #[test]
    fn tightening_keeps_every_solution() {
        check_exact_pass("tighten", Maker::anything);
    }

    #[test]
    fn a_big_m_shrinks_to_the_range_it_switches() {
        let domains = vec![Domain::integers(0, 7), Domain::BOOLEAN];
        let mut flat = Flat { domains, ..Flat::default() };
        let switched = |m: i128| Linear::new(vec![(Var(0), 1), (Var(1), -m)], 0).unwrap();
        flat.require(&[], switched(1_000_000), Relation::AtMost).unwrap();
        assert_eq!(reduced_by("tighten", flat).rows[0].sum, switched(7));
    }
}
