//! Removes x wherever a short equality of integers says what x is.

use crate::error::{Result, exact};
use crate::flat::{Constraint, Flat, Linear, Relation, Var};
use crate::model::Domain;

/// A Boolean is replaced from an equality of up to this many terms, and any other integer only from
/// one of two. Longer replacements would fill the other rows in.
const MOST_TERMS: usize = 4;

/// For each variable, the sum that replaces it, if any. No such sum uses a replaced variable.
struct Replacements(Vec<Option<Linear>>);

/// Each variable that was removed, with what replaces it.
pub fn substitute(flat: &mut Flat) -> Result<Vec<(Var, Linear)>> {
    let Some(replacements) = choose(flat)? else { return Ok(Vec::new()) };
    for sum in flat.rows.iter_mut().map(|row| &mut row.sum).chain(&mut flat.objectives) {
        if sum.terms.iter().any(|(var, _)| replacements.0[var.0].is_some()) {
            *sum = replacements.applied_to(sum)?;
        }
    }
    let made: Vec<(Var, Linear)> =
        flat.vars().zip(replacements.0).filter_map(|(var, sum)| Some((var, sum?))).collect();
    // The bounds of x live on as rows about its replacement.
    for (var, replacement) in &made {
        let Domain { lo, hi, .. } = flat.domains[var.0];
        for (end, sign) in [(hi, 1), (lo, -1)] {
            if let Some(end) = end {
                let excess = replacement.times(sign)?.plus(&end.into(), -sign)?;
                flat.require(&[], excess, Relation::AtMost)?;
            }
        }
    }
    Ok(made)
}

/// Each row is read with the replacements so far, so a chain of equalities folds in one pass.
fn choose(flat: &Flat) -> Result<Option<Replacements>> {
    let mut equalities = flat.rows.iter().filter(|row| {
        let short = row.sum.terms.len() <= MOST_TERMS && !row.sum.is_real(&flat.domains);
        row.unless.is_empty() && row.relation == Relation::Equal && short
    });
    let Some(first) = equalities.next() else { return Ok(None) };

    // A literal or a factor must stay a variable; so must, this round, what replaces another.
    let mut stays = vec![false; flat.domains.len()];
    let literals = flat.rows.iter().flat_map(|row| &row.unless).map(|lit| lit.var);
    let multiplied = flat.constraints.iter().flat_map(Constraint::vars);
    literals.chain(multiplied).for_each(|var| stays[var.0] = true);

    let mut replacements = Replacements(vec![None; stays.len()]);
    for row in [first].into_iter().chain(equalities) {
        let mut sum = replacements.applied_to(&row.sum)?;
        let removable = |&(x, weight): &(Var, i128)| {
            let most = if flat.domains[x.0] == Domain::BOOLEAN { MOST_TERMS } else { 2 };
            weight.abs() == 1 && !stays[x.0] && sum.terms.len() <= most
        };
        if let Some(place) = sum.terms.iter().rposition(removable) {
            let (x, sign) = sum.terms.remove(place);
            sum.terms.iter().for_each(|(var, _)| stays[var.0] = true);
            replacements.0[x.0] = Some(if sign == 1 { sum.negated() } else { sum });
        }
    }
    Ok(Some(replacements))
}

impl Replacements {
    fn applied_to(&self, sum: &Linear) -> Result<Linear> {
        let (mut terms, mut constant) = (Vec::with_capacity(sum.terms.len()), sum.constant);
        for &(var, weight) in &sum.terms {
            match &self.0[var.0] {
                None => terms.push((var, weight)),
                Some(replacement) => {
                    let scaled = replacement.times(weight)?;
                    constant = exact(constant.checked_add(scaled.constant))?;
                    terms.extend(scaled.terms);
                }
            }
        }
        Linear::new(terms, constant)
    }
}
