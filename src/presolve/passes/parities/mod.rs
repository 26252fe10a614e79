//! Gaussian elimination modulo 2 (Soos, Nohl and Castelluccia, "Extending SAT solvers to
//! cryptographic problems", 2009).
//!
//! Neither propagation nor resolution can add two exclusive-ors. Here they are solved as linear
//! equations over bits: the Booleans that only they read go, and the reduced system takes their
//! place if it is shorter, or leaves few Booleans to choose.

pub mod equivalences;
mod find;
pub mod sparse;

use itertools::Itertools;
use num::BigUint;

use crate::flat::{Flat, Linear, Lit, Row, Var};
use crate::model::Domain;
use crate::presolve::pass::{Budget, Outcome, Workspace, drop_marked};
use crate::presolve::postsolve::Step;
use crate::propagation::Conflict;
use find::Parity;

/// Machine words that may be combined, and stored, for each variable in a parity.
const WORDS_COMBINED: usize = 8192;
const WORDS_STORED: usize = 64;
/// With so few Booleans left to choose, longer rows that follow from them directly are better.
const FEW_FREE: usize = 32;

/// Bit 0 says that the count is odd, and bit i + 1 that it includes column i.
type Bits = BigUint;

pub fn run(space: &mut Workspace) -> Outcome {
    let parities = find::parities(&space.flat);
    let size: usize = parities.iter().map(|parity| parity.vars.len()).sum();
    // Rows that merely imply a parity are only worth reading beside many that state one.
    if 2 * parities.iter().filter(|parity| !parity.rows.is_empty()).count() <= parities.len() {
        return Ok(false);
    }
    let (columns, shared) = columns(&space.flat, &parities);
    if parities.len() * (columns.len() / 64) > WORDS_STORED * size {
        return Ok(false);
    }
    let mut system = System::new(columns, Budget(WORDS_COMBINED * size));
    if !system.take(&parities, space.flat.domains.len())? || !system.reduce(shared) {
        return Ok(false);
    }
    let (kept, defining) = system.by_pivot.split_at(shared);
    let kept = kept.iter().flatten().collect_vec();
    let new_size: u64 = kept.iter().map(|bits| length(bits)).sum();
    let is_nearly_solved = shared - kept.len() <= FEW_FREE && new_size != size as u64;
    if new_size >= size as u64 && !is_nearly_solved {
        let units = kept.into_iter().filter(|bits| length(bits) == 1).collect_vec();
        units.iter().for_each(|bits| require(&mut space.flat, system.read(bits)));
        return Ok(!units.is_empty());
    }
    remove(space, parities);
    for (mut vars, odd) in defining.iter().flatten().rev().map(|bits| system.read(bits)) {
        let pivot = vars.pop().expect("a row has its pivot");
        space.retire(pivot);
        space.steps.push(Step::Parity(pivot, count(&vars, odd.into())));
    }
    kept.into_iter().for_each(|bits| require(&mut space.flat, system.read(bits)));
    Ok(true)
}

/// Takes out the rows that state the parities, and the integers that only those read.
fn remove(space: &mut Workspace, parities: Vec<Parity>) {
    let mut replaced = vec![false; space.flat.rows.len()];
    for Parity { rows, counters, .. } in parities {
        rows.into_iter().for_each(|row| replaced[row] = true);
        for (var, step) in counters {
            space.retire(var);
            space.steps.push(step);
        }
    }
    drop_marked(&mut space.flat.rows, &replaced);
}

/// The Booleans in the parities, and how many of them, the first, are also read elsewhere.
fn columns(flat: &Flat, parities: &[Parity]) -> (Vec<Var>, usize) {
    let mut mentions = flat.mentions();
    let rows = parities.iter().flat_map(|parity| &parity.rows);
    rows.flat_map(|&row| flat.rows[row].vars()).for_each(|var| mentions[var.0] -= 1);
    let mut is_column = vec![false; mentions.len()];
    parities.iter().flat_map(|parity| &parity.vars).for_each(|var| is_column[var.0] = true);
    let (shared, private): (Vec<_>, Vec<_>) =
        flat.vars().filter(|var| is_column[var.0]).partition(|var| mentions[var.0] > 0);
    let count = shared.len();
    ([shared, private].concat(), count)
}

/// Parities in echelon form. A row's pivot is its last column.
struct System {
    columns: Vec<Var>,
    by_pivot: Vec<Option<Bits>>,
    budget: Budget,
}

impl System {
    fn new(columns: Vec<Var>, budget: Budget) -> Self {
        Self { by_pivot: vec![None; columns.len()], columns, budget }
    }

    /// Whether the budget lasted.
    fn take(&mut self, parities: &[Parity], variables: usize) -> Outcome {
        let mut places = vec![0; variables];
        self.columns.iter().zip(1..).for_each(|(var, place)| places[var.0] = place);
        for Parity { vars, odd, .. } in parities {
            let mut bits = Bits::from(*odd);
            vars.iter().rev().for_each(|var| bits.set_bit(places[var.0], true));
            while let Some(pivot) = (bits.bits() as usize).checked_sub(2) {
                match &mut self.by_pivot[pivot] {
                    Some(_) if !self.budget.spend(1 + pivot / 64) => return Ok(false),
                    Some(row) => bits ^= &*row,
                    place => *place = Some(std::mem::take(&mut bits)),
                }
            }
            if bits != Bits::ZERO {
                return Err(Conflict);
            }
        }
        Ok(true)
    }

    /// Leaves each of the first `count` pivots in one row only. Says whether the budget lasted.
    fn reduce(&mut self, count: usize) -> bool {
        for pivot in 0..count {
            let (earlier, [Some(bits), ..]) = self.by_pivot.split_at_mut(pivot) else { continue };
            for row in places(bits).into_iter().filter_map(|place| earlier.get(place)?.as_ref()) {
                if !self.budget.spend(1 + pivot / 64) {
                    return false;
                }
                *bits ^= row;
            }
        }
        true
    }

    fn read(&self, bits: &Bits) -> (Vec<Var>, bool) {
        (places(bits).into_iter().map(|place| self.columns[place]).collect(), bits.bit(0))
    }
}

/// The columns of a row, in order.
fn places(bits: &Bits) -> Vec<usize> {
    let mut places = Vec::new();
    for (index, mut word) in bits.iter_u64_digits().enumerate() {
        while word != 0 {
            let bit = 64 * index + word.trailing_zeros() as usize;
            places.extend(bit.checked_sub(1));
            word &= word - 1;
        }
    }
    places
}

fn length(bits: &Bits) -> u64 {
    bits.count_ones() - u64::from(bits.bit(0))
}

fn count(vars: &[Var], constant: i128) -> Linear {
    Linear { terms: vars.iter().sorted_unstable().map(|&var| (var, 1)).collect(), constant }
}

/// States a parity: as an equation up to two Booleans, as clauses for three, and else by counting pairs.
fn require(flat: &mut Flat, (vars, odd): (Vec<Var>, bool)) {
    let mut sum = count(&vars, -i128::from(odd));
    match vars.len() {
        1 => {}
        2 if odd => {}
        2 => sum.terms[1].1 = -1,
        3 => {
            for choice in (0..8_u8).filter(|choice| (choice.count_ones() % 2 == 1) != odd) {
                let lit =
                    |place: usize| Lit { var: vars[place], positive: choice >> place & 1 == 0 };
                flat.rows.push(Row::clause((0..3).map(lit).collect()));
            }
            return;
        }
        length => {
            let pairs = Domain::integers(0, (length as i128 + sum.constant) / 2);
            sum.terms.push((flat.fresh("pairs", pairs), -2));
        }
    }
    flat.rows.push(Row::equation(sum));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flat::Relation;
    use crate::presolve::testing::{Maker, check_pass, reduced_by};

    #[test]
    fn elimination_keeps_the_optimum() {
        check_pass("parities", |maker| {
            let bits = [(); 6].map(|()| maker.var(0, 1));
            maker.objectives();
            for _ in 0..maker.pick(&[2, 3, 4]) {
                let vars = bits.into_iter().filter(|_| maker.pick(&[true, false])).collect_vec();
                let odd = maker.pick(&[true, false]);
                if !vars.is_empty() {
                    require(&mut maker.flat, (vars, odd));
                }
            }
            // A count of pairs that is too tight, or read elsewhere, says more than a parity.
            let (pairs, sign) = (maker.pick(&[(0, 2), (1, 2), (-2, 0)]), maker.pick(&[2, -2]));
            let mut sum = count(&bits[1..5], maker.pick(&[0, -1]));
            if maker.pick(&[true, false]) {
                let total = maker.var(-1, 3);
                maker.flat.require_equal(&[], total, &sum).unwrap();
                sum = Linear::from(total)
                    .plus(&bits[maker.pick(&[0, 1])].into(), maker.pick(&[0, 1, -1]))
                    .unwrap();
            }
            sum.terms.push((maker.var(pairs.0, pairs.1), sign));
            maker.require(sum, Relation::Equal);
            (0..maker.pick(&[0, 1])).for_each(|_| maker.row());
        });
    }

    #[test]
    fn a_grid_of_switches_with_one_solution_needs_no_search() {
        let side = 20_usize;
        let flat = Maker::make(0, |maker| {
            let cells = (0..side * side).map(|_| maker.var(0, 1)).collect_vec();
            maker.flat.objectives.push(count(&cells, 0));
            for at in 0..cells.len() {
                let distance = |var: &Var| {
                    (var.0 / side).abs_diff(at / side) + (var.0 % side).abs_diff(at % side)
                };
                let near = cells.iter().copied().filter(|var| distance(var) <= 1).collect();
                require(&mut maker.flat, (near, true));
            }
        });
        let reduced = reduced_by("parities", flat);
        assert_eq!((reduced.domains.len(), reduced.objectives[0].constant), (0, 224));
    }
}
