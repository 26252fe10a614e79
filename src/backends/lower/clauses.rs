//! Writes short rows over Booleans as clauses, which an SMT solver propagates with no arithmetic.

use crate::flat::{Flat, Lit, Relation, Row};
use crate::model::Domain;

/// An inequality of this many terms needs at most six clauses.
const MOST_TERMS: usize = 4;

/// Rows of any length that say no more than one clause are rewritten too.
pub fn short_rows_as_clauses(flat: &mut Flat) {
    for row in std::mem::take(&mut flat.rows) {
        match clauses(&row, &flat.domains) {
            Some(clauses) => {
                let guarded = |clause: Vec<Lit>| Row::clause([&row.unless[..], &clause].concat());
                flat.rows.extend(clauses.into_iter().map(guarded));
            }
            None => flat.rows.push(row),
        }
    }
}

fn clauses(row: &Row, domains: &[Domain]) -> Option<Vec<Vec<Lit>>> {
    if row.sum.terms.is_empty() || row.sum.vars().any(|var| domains[var.0] != Domain::BOOLEAN) {
        return None;
    }
    let signs: &[i128] = match row.relation {
        Relation::AtMost => &[1],
        Relation::Equal => &[1, -1],
        Relation::Below | Relation::Differ => return None,
    };
    let (least, most) = row.sum.range(domains).finite()?;
    let span = most.checked_sub(least)?;
    let mut clauses = Vec::new();
    for &sign in signs {
        // Each literal that holds takes its weight out of the room.
        let room = if sign > 0 { least.checked_neg()? } else { most };
        let weighted = row
            .sum
            .terms
            .iter()
            .map(|&(var, weight)| (Lit { var, positive: sign * weight > 0 }, weight.abs()));
        clauses.extend(minimal_covers(&weighted.collect::<Vec<_>>(), span, room)?);
    }
    Some(clauses)
}

/// A clause against each set of literals that outweighs `room`, and would not with any one fewer.
fn minimal_covers(items: &[(Lit, i128)], total: i128, room: i128) -> Option<Vec<Vec<Lit>>> {
    if items.len() > MOST_TERMS {
        let only_all_is_too_much = total > room && items.iter().all(|item| total - item.1 <= room);
        return only_all_is_too_much.then(|| vec![items.iter().map(|item| !item.0).collect()]);
    }
    let mut clauses = Vec::new();
    for set in 0..1_usize << items.len() {
        let members = || items.iter().enumerate().filter(move |(at, _)| set >> at & 1 == 1);
        let weight: i128 = members().map(|(_, item)| item.1).sum();
        if weight > room && members().all(|(_, item)| weight - item.1 <= room) {
            clauses.push(members().map(|(_, item)| !item.0).collect());
        }
    }
    Some(clauses)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flat::testing::{Maker, seeds, solutions};

    #[test]
    fn the_clauses_have_the_same_solutions() {
        let mut rewritten = 0;
        for seed in seeds() {
            let flat = Maker::make(seed, |maker| {
                (0..6).for_each(|_| _ = maker.var(0, 1));
                let (sum, relation) = (maker.sum(6, 2), maker.relation());
                maker.require(sum, relation);
            });
            let mut as_clauses = flat.clone();
            short_rows_as_clauses(&mut as_clauses);
            assert_eq!(solutions(&as_clauses), solutions(&flat), "{flat:?}");
            rewritten += usize::from(as_clauses.rows.len() > flat.rows.len());
        }
        assert!(rewritten > 0);
    }
}
