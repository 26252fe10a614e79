//! The choices that items make among groups: rows that pick one of several flags. An integer that is only
//! ever asked whether it has a value, as in `bin[i] = b`, is such a choice too.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::flat::{Flat, Implication, Linear, Relation, Row, ValueLiterals, Var};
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

/// The commonest kind of row that picks one of three or more Booleans, or at most one.
pub fn choice_rows(flat: &Flat) -> Option<Vec<&Row>> {
    let is_choice = |row: &&Row| {
        let Linear { terms, constant } = &row.sum;
        let unit = if row.relation == Relation::Equal { -constant } else { 1 };
        matches!((row.relation, constant), (Relation::Equal, 1 | -1) | (Relation::AtMost, -1))
            && terms.len() > 2
            && row.unless.is_empty()
            && terms.iter().all(|it| it.1 == unit && flat.domains[it.0.0] == Domain::BOOLEAN)
    };
    let kind = |row: &Row| (row.relation == Relation::Equal, row.sum.terms.len());
    let mut counts: FxHashMap<_, usize> = FxHashMap::default();
    flat.rows.iter().filter(is_choice).for_each(|row| *counts.entry(kind(row)).or_default() += 1);
    let (best, _) = counts.into_iter().max_by_key(|&(kind, count)| (kind.0, count, kind.1))?;
    let mut taken = vec![false; flat.domains.len()];
    let mut rows = Vec::new();
    for row in flat.rows.iter().filter(is_choice) {
        if kind(row) == best && row.sum.vars().all(|var| !taken[var.0]) {
            row.sum.vars().for_each(|var| taken[var.0] = true);
            rows.push(row);
        }
    }
    // Most models fail this cheap test.
    let (mentions, first) = (flat.mentions(), &rows[0].sum);
    let price = |var: Var| flat.objectives.first().map(|objective| objective.weight(var));
    (rows.len() > 1 && first.vars().map(|var| (mentions[var.0], price(var))).all_equal())
        .then_some(rows)
}
