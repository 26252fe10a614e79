//! Finds the statements that a count of Booleans is odd or even, however they were written.

use itertools::Itertools;
use num::Integer;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::flat::{Flat, Linear, Row, Var};
use crate::model::Domain;
use crate::presolve::postsolve::Step;

pub struct Parity {
    pub vars: Vec<Var>,
    pub odd: bool,
    /// The rows that say this and no more. Empty if it only follows from a row.
    pub rows: Vec<usize>,
    /// The integers that only those rows read, and the steps that give them values afterwards.
    pub counters: Vec<(Var, Step)>,
}

/// Nothing, unless one has three variables or counts pairs.
pub fn parities(flat: &Flat) -> Vec<Parity> {
    let mut found = in_equations(flat);
    found.extend(in_clauses(flat, 3));
    if !found.is_empty() {
        found.extend(in_clauses(flat, 2));
    }
    found
}

/// Equations such as x + y + z = 2k + 1, or the same through a total t: x + y + z = t = 2k + 1.
fn in_equations(flat: &Flat) -> Vec<Parity> {
    let is_total =
        |term: &&(Var, i128)| term.1.abs() == 1 && flat.domains[term.0.0] != Domain::BOOLEAN;
    let suits = |(_, row): &(usize, &Row)| {
        row.is_integer_equation(&flat.domains)
            && row.sum.terms.iter().all(|term| term.1.abs() <= 2)
            && row.sum.terms.iter().filter(is_total).count() <= 1
    };
    let (halving, counting): (Vec<_>, Vec<_>) = (flat.rows.iter().enumerate().filter(suits))
        .partition(|(_, row)| row.sum.terms.iter().any(|term| term.1.abs() == 2));
    if halving.is_empty() {
        return Vec::new();
    }
    let mentions = flat.mentions();
    // For each total, the row that defines it and the sum that it equals.
    let mut totals = FxHashMap::default();
    for (index, row) in counting {
        if let Some(&(total, _)) = row.sum.terms.iter().find(is_total)
            && let Some(value) = row.sum.solved_for(total)
        {
            totals.insert(total, (index, value));
        }
    }
    let parity = |(index, row): (usize, &Row)| {
        let (mut sum, mut rows, mut counters) = (row.sum.clone(), vec![index], Vec::new());
        let mut is_exact = true;
        if let Some(&(total, _)) = row.sum.terms.iter().find(is_total) {
            let (definition, value) = totals.get(&total)?;
            sum = sum.replacing(total, value).ok()?;
            is_exact = mentions[total.0] == 2 && has_room(flat, total, value, 1);
            rows.push(*definition);
            counters.push((total, Step::Substitute(total, value.clone())));
        }
        let (ones, evens): (Vec<_>, Vec<_>) = sum.terms.iter().partition(|term| term.1 % 2 != 0);
        let count = Linear { terms: ones, constant: sum.constant };
        let (vars, odd) = (count.vars().collect(), count.constant % 2 != 0);
        if let [(pairs, weight @ (2 | -2))] = evens[..] {
            let twice = if weight > 0 { count.negated() } else { count };
            if is_exact && mentions[pairs.0] == 1 && has_room(flat, pairs, &twice, 2) {
                counters.push((pairs, Step::Quotient(pairs, twice, 2)));
                return Some(Parity { vars, odd, rows, counters });
            }
        }
        Some(Parity { vars, odd, rows: Vec::new(), counters: Vec::new() })
    };
    halving.into_iter().filter_map(parity).collect()
}

/// Whether `var` can take every whole value of `sum / divisor`.
fn has_room(flat: &Flat, var: Var, sum: &Linear, divisor: i128) -> bool {
    let Some((lo, hi)) = sum.range(&flat.domains).finite() else { return false };
    let ends = [Integer::div_ceil(&lo, &divisor), hi.div_euclid(divisor)];
    ends.into_iter().all(|end| flat.domains[var.0].contains(end))
}

/// Sets of clauses that forbid every odd choice of `length` Booleans, or every even one.
pub fn in_clauses(flat: &Flat, length: usize) -> Vec<Parity> {
    type Few<T> = SmallVec<[T; 4]>;
    // For some variables and a parity, each choice that is forbidden, and the row that forbids it.
    let mut groups: FxHashMap<_, Few<(u8, usize)>> = FxHashMap::default();
    let mut found = Vec::new();
    for (index, row) in flat.rows.iter().enumerate() {
        if row.unless.len() != length || row.constant() != Some(false) {
            continue;
        }
        let mut lits = Few::from_slice(&row.unless);
        lits.sort_unstable_by_key(|lit| lit.var);
        let vars: Few<Var> = lits.iter().map(|lit| lit.var).dedup().collect();
        let choice = lits.iter().fold(0_u8, |bits, lit| 2 * bits + u8::from(!lit.positive));
        let odd = choice.count_ones() % 2 == 0;
        let group = groups.entry((vars.clone(), odd)).or_default();
        if vars.len() == length && group.iter().all(|known| known.0 != choice) {
            group.push((choice, index));
            if group.len() == 1 << (length - 1) {
                let rows = group.iter().map(|member| member.1).collect();
                found.push(Parity { vars: vars.to_vec(), odd, rows, counters: Vec::new() });
            }
        }
    }
    found
}
