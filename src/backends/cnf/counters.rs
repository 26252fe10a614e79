//! The direct and decision-diagram encodings of `sum ≤ bound` (Abío and Stuckey, "Encoding linear
//! constraints into SAT", 2014). Both need 0 ≤ bound < the total.

use std::collections::HashMap;

use rustsat::types::Lit;

use super::clauses::Cnf;
use super::ladder::{Ladder, remaining};

/// Forbids each way of exceeding the bound with a clause of its own.
pub fn direct(ladders: &[Ladder], bound: i128, unless: &[Lit], cnf: &mut Cnf) {
    let remaining = remaining(ladders);
    let mut clause = unless.to_vec();
    let mut stack = vec![(0, bound, clause.len(), None)];
    while let Some((index, room, length, denial)) = stack.pop() {
        clause.truncate(length);
        clause.extend(denial);
        if room < 0 {
            cnf.add(clause.iter().copied());
            continue;
        }
        let tight = ladders[index].tight_heights(room, remaining[index + 1]);
        stack.extend(tight.map(|(denial, left)| (index + 1, left, clause.len(), denial)));
    }
}

/// A sequential counter with weights, built as a decision diagram. Its registers are kept, so a new
/// bound adds only new ones.
#[derive(Default)]
pub struct Sequential {
    /// `(i, room)` stands for "the ladders from i onwards add at most `room`".
    registers: HashMap<(usize, i128), Lit>,
}

impl Sequential {
    /// A literal that enforces the bound.
    pub fn at_most(&mut self, ladders: &[Ladder], bound: i128, cnf: &mut Cnf) -> Lit {
        let remaining = remaining(ladders);
        let mut undefined = Vec::new();
        let root = self.register((0, bound), &mut undefined, cnf);
        while let Some(((index, room), register)) = undefined.pop() {
            for (denial, left) in ladders[index].tight_heights(room, remaining[index + 1]) {
                let next =
                    (left >= 0).then(|| self.register((index + 1, left), &mut undefined, cnf));
                cnf.add([Some(!register), denial, next].into_iter().flatten());
            }
        }
        root
    }

    fn register(
        &mut self,
        key: (usize, i128),
        undefined: &mut Vec<((usize, i128), Lit)>,
        cnf: &mut Cnf,
    ) -> Lit {
        *self.registers.entry(key).or_insert_with(|| {
            let register = cnf.fresh();
            undefined.push((key, register));
            register
        })
    }
}
