//! Arithmetic circuits on binary words, least significant digit first. Sums are adder networks, as
//! in Eén and Sörensson, "Translating pseudo-Boolean constraints into SAT" (2006).

use std::collections::VecDeque;

use itertools::{Itertools, iproduct};
use rustsat::types::Lit;

use super::clauses::Cnf;
use crate::flat::bits_for;

/// A missing digit is zero.
pub type Word = Vec<Option<Lit>>;

pub fn multiply(left: &[Lit], right: &[Lit], cnf: &mut Cnf) -> Word {
    let mut columns = vec![VecDeque::new(); left.len() + right.len()];
    for ((i, &a), (j, &b)) in iproduct!(left.iter().enumerate(), right.iter().enumerate()) {
        columns[i + j].push_back(at_least(2, &[a, b], cnf));
    }
    let mut word = add_columns(columns, cnf);
    // A product has no more digits than its factors together, so later carries are zero.
    word.truncate(left.len() + right.len());
    word
}

pub fn weighted_sum(terms: impl Iterator<Item = (Lit, i128)>, cnf: &mut Cnf) -> Word {
    let mut columns = vec![VecDeque::new(); i128::BITS as usize];
    for (lit, weight) in terms {
        for place in (0..bits_for(weight)).filter(|place| weight >> place & 1 == 1) {
            columns[place as usize].push_back(lit);
        }
    }
    add_columns(columns, cnf)
}

/// Bounds `word` from above, or from below, by a number that is not negative.
pub fn compare(word: &Word, bound: i128, above: bool, unless: &[Lit], cnf: &mut Cnf) {
    // The word crosses the bound at the first digit where they differ the wrong way.
    let mut escapes = unless.to_vec();
    for place in (0..i128::BITS as usize - 1).rev() {
        let safe = word[place].map(|digit| if above { !digit } else { digit });
        match (bound >> place & 1 == 1, safe) {
            (one, Some(safe)) if one == above => escapes.push(safe),
            (_, Some(safe)) => cnf.add_unless(&escapes, [safe]),
            (false, None) => {}
            (true, None) if above => return,
            (true, None) => return cnf.add(escapes),
        }
    }
}

/// Reduces each column to one digit with full and half adders.
fn add_columns(columns: Vec<VecDeque<Lit>>, cnf: &mut Cnf) -> Word {
    let mut carries = VecDeque::new();
    let reduce = |mut column: VecDeque<Lit>| {
        column.append(&mut carries);
        while column.len() > 1 {
            let inputs: Vec<Lit> = column.drain(..column.len().min(3)).collect();
            column.push_back(parity(&inputs, cnf));
            carries.push_back(at_least(2, &inputs, cnf));
        }
        column.pop_front()
    };
    columns.into_iter().map(reduce).collect()
}

fn parity(inputs: &[Lit], cnf: &mut Cnf) -> Lit {
    let odd = cnf.fresh();
    for pattern in 0..1_u32 << inputs.len() {
        let differs = inputs
            .iter()
            .enumerate()
            .map(|(i, &lit)| if pattern >> i & 1 == 1 { !lit } else { lit });
        cnf.add(differs.chain([if pattern.count_ones() % 2 == 1 { odd } else { !odd }]));
    }
    odd
}

fn at_least(count: usize, inputs: &[Lit], cnf: &mut Cnf) -> Lit {
    let enough = cnf.fresh();
    for chosen in inputs.iter().combinations(count) {
        cnf.add(chosen.into_iter().map(|&lit| !lit).chain([enough]));
    }
    for chosen in inputs.iter().combinations(inputs.len() + 1 - count) {
        cnf.add(chosen.into_iter().copied().chain([!enough]));
    }
    enough
}
