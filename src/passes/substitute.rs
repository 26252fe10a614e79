//! Removes x wherever an equality of two integers says x = a·y + b.

use std::collections::HashMap;

use crate::error::{Result, exact};
use crate::flat::{Flat, Linear};
use crate::model::{Relation, Var};

/// Each variable that was removed, with what replaces it. No replacement uses one of them.
pub fn substitute(flat: &mut Flat) -> Result<Vec<(Var, Linear)>> {
    let made = choose(flat)?;
    if made.is_empty() {
        return Ok(made);
    }
    let replacements: HashMap<Var, &Linear> =
        made.iter().map(|(var, replacement)| (*var, replacement)).collect();
    for sum in flat.rows.iter_mut().map(|row| &mut row.sum).chain(&mut flat.objectives) {
        let Linear { mut terms, mut constant } = std::mem::take(sum);
        for (var, weight) in &mut terms {
            if let Some(replacement) = replacements.get(var) {
                let scaled = replacement.times(*weight)?;
                constant = exact(constant.checked_add(scaled.constant))?;
                (*var, *weight) = scaled.terms[0];
            }
        }
        *sum = Linear::new(terms, constant)?;
    }
    // The bounds of x live on as rows about y.
    for (var, replacement) in &made {
        let domain = flat.domains[var.0];
        for (end, sign) in [(domain.hi, 1), (domain.lo, -1)] {
            if let Some(end) = end {
                flat.require(
                    &[],
                    replacement.times(sign)?.plus(&end.into(), -sign)?,
                    Relation::AtMost,
                )?;
            }
        }
    }
    Ok(made)
}

fn choose(flat: &Flat) -> Result<Vec<(Var, Linear)>> {
    // A literal or a factor must stay a variable; so must, this round, what replaces another.
    let mut stays = vec![false; flat.domains.len()];
    let literals = flat.rows.iter().flat_map(|row| &row.unless).map(|lit| lit.var);
    let multiplied =
        flat.products.iter().flat_map(|product| [product.left, product.right, product.result]);
    literals.chain(multiplied).for_each(|var| stays[var.0] = true);
    let (mut gone, mut made) = (vec![false; stays.len()], Vec::new());
    for row in
        flat.rows.iter().filter(|row| row.unless.is_empty() && row.relation == Relation::Equal)
    {
        let [first, second] = row.sum.terms[..] else { continue };
        if gone[first.0.0] || gone[second.0.0] || row.sum.is_real(&flat.domains) {
            continue;
        }
        let removable = |&((x, weight), _): &((Var, i128), _)| weight.abs() == 1 && !stays[x.0];
        if let Some(((x, sign), other)) =
            [(second, first), (first, second)].into_iter().find(removable)
        {
            made.push((x, Linear::new(vec![other], row.sum.constant)?.times(-sign)?));
            (gone[x.0], stays[other.0.0]) = (true, true);
        }
    }
    Ok(made)
}
