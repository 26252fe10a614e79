//! The constraints that choose among listed things.

use std::cmp::Ordering;

use super::store::Narrowed;
use super::{Conflict, Interval, Store};
use crate::flat::{Linear, Lit, Var};
use crate::model::{Rational, Schedule};

impl Store {
    pub(super) fn element(&mut self, index: Var, items: &[Linear], result: Var) -> Narrowed {
        self.narrow(index, Interval::new(0, items.len() as i128 - 1))?;
        let (mut hull, places) = (Interval::EMPTY, self.range(index));
        for place in places.lo..=places.hi {
            if !self.contains(index, place) {
                continue;
            }
            let shared = self.range_of(&items[place as usize]).meet(self.range(result));
            if shared.is_empty() || shared.fixed().is_some_and(|at| !self.contains(result, at)) {
                self.remove(index, place)?;
            } else {
                hull = hull.hull(shared);
            }
        }
        self.narrow(result, hull)?;
        match self.value(index) {
            Some(place) => self.confine(&items[place as usize], self.range(result)),
            None => Ok(()),
        }
    }

    pub(super) fn member(&mut self, var: Var, values: &[i128], holds: Option<Lit>) -> Narrowed {
        let range = self.range(var);
        let near = &values[values.partition_point(|&value| value < range.lo.saturating_sub(1))..];
        let near = &near[..near.partition_point(|&value| value <= range.hi)];
        match holds.map(|lit| (lit, self.truth(lit))) {
            None | Some((_, Some(true))) => self.restrict(var, near.iter().copied()),
            // Each removal at an end may bare the next value, so go inwards from both.
            Some((_, Some(false))) => {
                near.iter().chain(near.iter().rev()).try_for_each(|&value| self.remove(var, value))
            }
            Some((lit, None)) => {
                let inside = near.iter().filter(|&&value| self.contains(var, value));
                match inside.count() as i128 {
                    0 => self.assign(!lit),
                    count if count > self.spare_values(var) => self.assign(lit),
                    _ => Ok(()),
                }
            }
        }
    }

    /// Once the sum at `place` is fixed, the others lose its value.
    pub(super) fn distinct(&mut self, sums: &[Linear], place: usize) -> Narrowed {
        let Some(value) = self.range_of(&sums[place]).fixed() else { return Ok(()) };
        let mut others = sums[..place].iter().chain(&sums[place + 1..]);
        others.try_for_each(|sum| self.avoid(sum, value))
    }

    /// Distinct sums need as many values as there are sums. With no more than that, each is taken.
    pub(super) fn pigeonhole(&mut self, sums: &[Linear]) -> Narrowed {
        let hull = sums.iter().fold(Interval::EMPTY, |hull, sum| hull.hull(self.range_of(sum)));
        if sums.len() < 2 {
            return Ok(());
        }
        if hull.span() >= u128::BITS.into() {
            return if hull.span() < sums.len() as i128 - 1 { Err(Conflict) } else { Ok(()) };
        }
        // The values that at least one sum may have, and that at least two may.
        let (mut once, mut twice) = (0, 0);
        for sum in sums {
            let values = self.bits_from(hull.lo, sum);
            twice |= once & values;
            once |= values;
        }
        match (once.count_ones() as usize).cmp(&sums.len()) {
            Ordering::Less => Err(Conflict),
            Ordering::Greater => Ok(()),
            Ordering::Equal => sums.iter().try_for_each(|sum| {
                let values = self.bits_from(hull.lo, sum);
                match values & !twice {
                    own if own == 0 || values.is_power_of_two() => Ok(()),
                    own => self.confine(sum, Interval::point(hull.lo + i128::from(own.ilog2()))),
                }
            }),
        }
    }

    /// A bit for each value that `sum` may have, all of which are among the 128 from `first`.
    fn bits_from(&self, first: i128, sum: &Linear) -> u128 {
        let range = self.range_of(sum);
        let bits = match sum.terms[..] {
            [(var, 1)] => self.bits(var),
            _ => u128::MAX >> (127 - range.span()),
        };
        bits << (range.lo - first)
    }

    pub(super) fn table(&mut self, vars: &[Var], rows: &[Vec<i128>]) -> Narrowed {
        let fits = |row: &&Vec<i128>| {
            vars.iter().zip(*row).all(|(&var, &value)| self.contains(var, value))
        };
        let left: Vec<&Vec<i128>> = rows.iter().filter(fits).collect();
        if left.is_empty() {
            return Err(Conflict);
        }
        for (column, &var) in vars.iter().enumerate() {
            if self.value(var).is_none() {
                self.restrict(var, left.iter().map(|row| row[column]))?;
            }
        }
        Ok(())
    }

    /// Little more than a check: the searches that rely on this propagator get its decomposition.
    pub(super) fn schedule(&mut self, kind: Schedule, sums: &[Linear]) -> Narrowed {
        for amount in kind.amounts(sums) {
            self.confine(amount, Interval::at_least(0))?;
        }
        let values: Option<Vec<_>> =
            sums.iter().map(|sum| self.range_of(sum).fixed().map(Rational::from)).collect();
        if values.is_none_or(|values| kind.holds(&values)) { Ok(()) } else { Err(Conflict) }
    }

    /// No place follows two others, and no path closes before it has been everywhere.
    pub(super) fn circuit(&mut self, next: &[Var]) -> Narrowed {
        let count = next.len();
        let (mut successor, mut entered) = (vec![None; count], vec![false; count]);
        for (place, &var) in next.iter().enumerate() {
            self.narrow(var, Interval::new(0, count as i128 - 1))?;
            successor[place] = self.value(var).map(|value| value as usize);
            if successor[place].is_some_and(|to| std::mem::replace(&mut entered[to], true)) {
                return Err(Conflict);
            }
        }
        let path = |start: usize| std::iter::successors(Some(start), |&at| successor[at]);
        let starts: Vec<usize> = (0..count).filter(|&place| !entered[place]).collect();
        let mut on_paths = 0;
        for &start in &starts {
            let (steps, end) = path(start).enumerate().last().unwrap_or((0, start));
            on_paths += steps + 1;
            let open = starts.iter().filter(|&&to| to != start || steps + 1 == count);
            self.restrict(next[end], open.map(|&to| to as i128))?;
        }
        // Whatever is on no path is on a cycle.
        let toured = || path(0).skip(1).take_while(|&at| at != 0).count() + 1 == count;
        if on_paths == count || (starts.is_empty() && toured()) { Ok(()) } else { Err(Conflict) }
    }
}
