//! Finds the statements that a count of Booleans is odd or even, however they were written.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::flat::{Flat, Linear, Row, Var};
use crate::model::Domain;
use crate::passes::substitute::is_integer_equation;

pub struct Parity {
    pub vars: Vec<Var>,
    pub odd: bool,
    /// The rows that say this and no more. Empty if it only follows from a row.
    pub rows: Vec<usize>,
    /// The variable of such a row that counts the pairs, and twice its value.
    pub pairs: Option<(Var, Linear)>,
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

/// Equations such as x + y + z = 2k + 1.
fn in_equations(flat: &Flat) -> Vec<Parity> {
    let fits = |&(var, weight): &(Var, i128)| {
        weight.abs() == 2 || (weight.abs() == 1 && flat.domains[var.0] == Domain::BOOLEAN)
    };
    let suits = |(_, row): &(usize, &Row)| {
        is_integer_equation(row, &flat.domains)
            && row.sum.terms.iter().any(|term| term.1.abs() == 2)
            && row.sum.terms.iter().all(fits)
    };
    let equations = flat.rows.iter().enumerate().filter(suits).collect_vec();
    let mentions = if equations.is_empty() { Vec::new() } else { flat.mentions() };
    let parity = |(index, row): (usize, &Row)| {
        let (ones, twos): (Vec<_>, Vec<_>) = row.sum.terms.iter().partition(|it| it.1.abs() == 1);
        let count = Linear { terms: ones, constant: row.sum.constant };
        let (vars, odd) = (count.vars().collect(), count.constant % 2 != 0);
        let pairs = match twos[..] {
            [(var, 2)] => Some((var, count.negated())),
            [(var, _)] => Some((var, count)),
            _ => None,
        };
        let pairs = pairs.filter(|(var, twice)| {
            let has_room = |(lo, hi): (i128, i128)| {
                let halves = [lo.div_euclid(2) + lo.rem_euclid(2), hi.div_euclid(2)];
                halves.into_iter().all(|half| flat.domains[var.0].contains(half))
            };
            mentions[var.0] == 1 && twice.range(&flat.domains).finite().is_some_and(has_room)
        });
        Parity { vars, odd, rows: pairs.iter().map(|_| index).collect(), pairs }
    };
    equations.into_iter().map(parity).collect()
}

/// Sets of clauses that forbid every odd choice of `length` Booleans, or every even one.
fn in_clauses(flat: &Flat, length: usize) -> Vec<Parity> {
    type Few<T> = SmallVec<[T; 4]>;
    // For some variables and a parity, each choice that is forbidden, and the row that forbids it.
    let mut groups: FxHashMap<(Few<Var>, bool), Few<(u8, usize)>> = FxHashMap::default();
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
                found.push(Parity { vars: vars.to_vec(), odd, rows, pairs: None });
            }
        }
    }
    found
}
