//! An integer that is only ever asked whether it has a value, as in `bin[i] = b`, is just a choice of
//! one of those flags. Its values can trade places if the flags can.

use itertools::Itertools;

use crate::flat::{Flat, Implication, Linear, Row, ValueLiterals, Var};
use crate::model::Domain;

/// The model with a row that picks one flag in place of each such integer. Nothing if it has none.
pub fn as_choices(flat: &Flat) -> Option<Flat> {
    let literals = ValueLiterals::of(flat);
    let tied_by = |row: &Row| {
        let (Implication::ValueSetsLiteral(var, value, lit)
        | Implication::LiteralSetsValue(var, value, lit)) = Implication::of(row, &flat.domains)?;
        (literals.get(var, value) == Some(lit)).then_some(var)
    };
    let mut other_mentions = flat.mentions();
    for var in flat.rows.iter().filter_map(tied_by) {
        other_mentions[var.0] -= 1;
    }
    let choice = |var: Var| {
        let (lo, hi) = flat.domains[var.0].finite().filter(|_| other_mentions[var.0] == 0)?;
        let flags: Vec<_> =
            (lo..=hi).map(|value| literals.get(var, value)).collect::<Option<_>>()?;
        let sum = Linear::count(&flags).ok()?.minus(&1.into()).ok()?;
        Some((var, Row::equation(sum)))
    };
    let choices = flat.vars().filter_map(choice).collect_vec();
    if choices.is_empty() {
        return None;
    }
    let (mut copy, mut is_replaced) = (flat.clone(), vec![false; flat.domains.len()]);
    for &(var, _) in &choices {
        (copy.domains[var.0], is_replaced[var.0]) = (Domain::integers(0, 0), true);
    }
    copy.rows.retain(|row| !row.sum.vars().any(|var| is_replaced[var.0]));
    copy.rows.extend(choices.into_iter().map(|(_, row)| row));
    Some(copy)
}
