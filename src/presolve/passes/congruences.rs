//! The Chinese remainder theorem (Knuth, "The art of computer programming", volume 2, 1997).
//!
//! An equation `a·x + b·y = c` of integers fixes the remainder of x modulo b. Several such remainders
//! make one, modulo their least common multiple, and x can then be counted in steps of that size.
//! Propagation would creep from one equation's next solution to the other's.

use std::collections::BTreeMap;

use num::Integer;

use crate::flat::{Flat, Linear, Row, Var};
use crate::model::Domain;
use crate::presolve::pass::{Outcome, Workspace};
use crate::propagation::Conflict;

/// The integers that leave `remainder`, which lies below the positive `modulus`.
#[derive(Clone, Copy)]
struct Congruence {
    remainder: i128,
    modulus: i128,
}

pub fn run(space: &mut Workspace) -> Outcome {
    let mut changed = false;
    for (var, congruences) in congruences(&space.flat) {
        let mut merged = Congruence { remainder: 0, modulus: 1 };
        for &next in &congruences {
            merged = merged.and(next)?.unwrap_or(merged);
        }
        if congruences.iter().all(|known| known.modulus < merged.modulus) {
            changed |= count_in_steps(var, merged, &mut space.flat)?;
        }
    }
    Ok(changed)
}

fn congruences(flat: &Flat) -> BTreeMap<Var, Vec<Congruence>> {
    let mut found = BTreeMap::<Var, Vec<Congruence>>::new();
    for row in flat.rows.iter().filter(|row| row.is_integer_equation(&flat.domains)) {
        let [one, other] = row.sum.terms[..] else { continue };
        for ((var, weight), (_, modulus)) in [(one, other), (other, one)] {
            if modulus.abs() > 1
                && let Some(congruence) = Congruence::solving(weight, row.rhs(), modulus.abs())
            {
                found.entry(var).or_default().push(congruence);
            }
        }
    }
    found
}

/// Adds the equation `var = first + modulus · steps`, for `substitute` to use, unless it overflows.
fn count_in_steps(
    var: Var,
    Congruence { remainder, modulus }: Congruence,
    flat: &mut Flat,
) -> Outcome {
    let Ok((lo, span)) = flat.extent(var) else { return Ok(false) };
    let skipped = (remainder - lo.rem_euclid(modulus)).rem_euclid(modulus);
    if skipped > span {
        return Err(Conflict);
    }
    let Ok(mut sum) = Linear::new(vec![(var, -1)], lo + skipped) else { return Ok(false) };
    let steps = flat.fresh("steps", Domain::integers(0, (span - skipped) / modulus));
    sum.terms.push((steps, modulus));
    flat.rows.push(Row::equation(sum));
    Ok(true)
}

impl Congruence {
    /// The x for which `factor · x` and `product` have the same remainder. Nothing on overflow, or if
    /// the factor and the modulus have a common divisor.
    fn solving(factor: i128, product: i128, modulus: i128) -> Option<Self> {
        let euclid = factor.rem_euclid(modulus).extended_gcd(&modulus);
        let solution = euclid.x.checked_mul(product.rem_euclid(modulus))?;
        (euclid.gcd == 1).then(|| Self { remainder: solution.rem_euclid(modulus), modulus })
    }

    /// The integers that satisfy both. Nothing on overflow.
    fn and(self, other: Self) -> Result<Option<Self>, Conflict> {
        let (common, gap) = (self.modulus.gcd(&other.modulus), other.remainder - self.remainder);
        if gap % common != 0 {
            return Err(Conflict);
        }
        let steps = Self::solving(self.modulus / common, gap / common, other.modulus / common);
        Ok(steps.and_then(|steps| {
            let modulus = self.modulus.checked_mul(steps.modulus)?;
            Some(Self { remainder: self.remainder + self.modulus * steps.remainder, modulus })
        }))
    }
}

#[cfg(test)]
mod tests {
    use crate::flat::Relation;
    use crate::flat::flatten;
    use crate::model::Model;
    use crate::presolve::testing::{Maker, check_pass, linear, reduced_by};
    use crate::presolve::{Settings, presolve};

    #[test]
    fn merging_remainders_keeps_every_solution() {
        check_pass("congruences", |m| {
            let lo = m.int(-6..=1);
            let x = m.var(lo, lo + 13);
            for modulus in [m.pick(&[2, -3, 4]), m.pick(&[3, 6, -4])] {
                let terms = vec![(x, m.pick(&[1, 1, -1, 2])), (m.var(-3, 3), modulus)];
                let sum = linear(terms, m.int(-2..=2));
                m.require(sum, Relation::Equal);
            }
            m.objectives();
        });
    }

    #[test]
    fn the_first_value_may_be_the_least_of_all_integers() {
        let mut m = Maker::new(0);
        let x = m.var(i128::MIN, -1);
        for (modulus, remainder) in [(3, 1), (5, 2)] {
            let multiple = m.var(i128::MIN / 2, 0);
            m.require(linear([(x, -1), (multiple, modulus)], remainder), Relation::Equal);
        }
        assert_eq!(reduced_by("congruences", m.flat).rows.len(), 2);
    }

    #[test]
    fn presolve_alone_finds_when_long_periods_meet() {
        let meeting = 987_654_321_012_345_i128;
        let mut m = Model::new();
        let time = m.int("time", 0..=10_i128.pow(15));
        for period in [1009, 1013, 2018, 1019, 1021, 1031] {
            m.require((time % period).eq(meeting % period));
        }
        let presolved = presolve(flatten(&m).unwrap(), &Settings::default());
        assert!(presolved.flat.unwrap().domains.is_empty());
        assert_eq!(presolved.postsolve.restore(&[])[0], meeting.into());
    }
}
