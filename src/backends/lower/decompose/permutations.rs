//! All-different, as at most one taker for each value; and circuit, by each place's position on the
//! tour (Miller, Tucker and Zemlin, "Integer programming formulation of traveling salesman
//! problems", 1960).

use itertools::Itertools;

use super::Decomposer;
use crate::flat::{Constraint, Linear, Lit, Relation, Var, sorted_groups};
use crate::model::Domain;
use crate::model::error::{Result, SolveError, exact, in_time};

/// Sums with up to this many values each are told apart by value, however few the sums are.
const FEW_VALUES: usize = 512;
/// More sums than this would take gigabytes to tell apart pair by pair.
const MOST_IN_PAIRS: usize = 3000;

/// About how many literals it takes to tell the sums apart: one for each value, or else each pair.
pub fn literals(sums: &[Linear], domains: &[Domain]) -> u64 {
    let values = |sum: &Linear| {
        let (lo, hi) = sum.range(domains).finite()?;
        Some(hi.abs_diff(lo)).filter(|&span| span < most_values(sums) as u128)
    };
    let by_value: Option<u128> = sums.iter().map(values).sum();
    by_value.map_or((sums.len() as u64).pow(2) / 2, |count| count as u64)
}

/// Up to a few values for each sum, there are fewer value literals than there would be pairs.
fn most_values(sums: &[Linear]) -> usize {
    FEW_VALUES.max(4 * sums.len())
}

impl Decomposer<'_> {
    pub(super) fn all_different(&mut self, sums: &[Linear]) -> Result<()> {
        let most = most_values(sums);
        let has_few_values = |sum: &Linear| match (&sum.terms[..], sum.range(&self.flat.domains)) {
            (&[(var, _)], _) => self.value_count(var).is_some_and(|count| count <= most),
            (_, Domain { real: false, lo: Some(lo), hi: Some(hi) }) => {
                hi.abs_diff(lo) < most as u128
            }
            _ => false,
        };
        if sums.iter().all(has_few_values) {
            return self.each_value_at_most_once(sums);
        }
        if sums.len() > MOST_IN_PAIRS {
            return Err(SolveError::Refused(format!(
                "all_different over {} wide numbers needs too many pairs",
                sums.len()
            )));
        }
        for [one, other] in sums.iter().array_combinations() {
            in_time(self.deadline)?;
            self.flat.require(&[], one.clone().minus(other)?, Relation::Differ)?;
        }
        Ok(())
    }

    fn each_value_at_most_once(&mut self, sums: &[Linear]) -> Result<()> {
        let mut takers = Vec::new();
        for sum in sums {
            let (var, weight, shift) = match sum.terms[..] {
                [(var, weight)] => (var, weight, sum.constant),
                _ => (self.variable_for("item", sum)?, 1, 0),
            };
            for (value, lit) in self.spell(var)? {
                let value = value.checked_mul(weight).and_then(|value| value.checked_add(shift));
                takers.push((exact(value)?, lit));
            }
        }
        let takers = sorted_groups(takers);
        if takers.len() < sums.len() {
            self.clause([]);
        }
        let every_value_is_taken = takers.len() == sums.len();
        for lits in takers.into_values() {
            self.at_most(&[], Linear::count(&lits)?, &1.into())?;
            if every_value_is_taken {
                self.clause(lits);
            }
        }
        Ok(())
    }

    /// Every step but the one back to place 0 leads to a later position, so there is one tour.
    pub(super) fn circuit(&mut self, next: &[Var]) -> Result<()> {
        let count = next.len() as i128;
        let position = |place| match place {
            0 => Linear::from(0),
            _ => self.flat.fresh("position", Domain::integers(1, count - 1)).into(),
        };
        let positions = (0..count).map(position).collect_vec();
        let mut steps: Vec<Vec<(i128, Lit)>> = Vec::new();
        for (&var, from) in next.iter().zip(0..) {
            let targets = (0..count).filter(|&to| to != from || count == 1).collect_vec();
            steps.push(self.spell_as(var, &targets)?);
            for (to, step) in steps[from as usize].clone() {
                let arrival = if to == 0 { count.into() } else { positions[to as usize].clone() };
                let gained = arrival.minus(&positions[from as usize])?.minus(&1.into())?;
                self.flat.require(&[!step], gained, Relation::Equal)?;
                // Two places alone make no tour of more.
                if count > 2
                    && let Some(onward) = steps.get(to as usize)
                    && let Some(&(_, back)) = onward.iter().find(|&&(target, _)| target == from)
                {
                    self.clause([!step, !back]);
                }
            }
        }
        self.pending.push(Constraint::AllDifferent(next.iter().map(|&var| var.into()).collect()));
        Ok(())
    }
}
