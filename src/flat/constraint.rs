//! The constraints that are not linear. Each is total, and always holds.

use itertools::Itertools;

use super::{Linear, Lit, Var};
use crate::model::{Domain, Global, Rational, Schedule};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constraint {
    /// `result = left · right`.
    Product { left: Var, right: Var, result: Var },
    /// `result` is the greatest of one or more sums.
    Max { of: Vec<Linear>, result: Var },
    /// Division of integers towards zero. The divisor is not zero.
    Divide { dividend: Linear, divisor: Linear, quotient: Var, remainder: Var },
    /// `result = items[index]`. The index counts from 0, and is in range.
    Element { index: Var, items: Vec<Linear>, result: Var },
    /// The integer `var` is among the ascending `values`: always, or exactly when `holds` does.
    Member { var: Var, values: Vec<i128>, holds: Option<Lit> },
    /// No two of the sums are equal.
    AllDifferent(Vec<Linear>),
    /// The integers `vars` spell one of the rows.
    Table { vars: Vec<Var>, rows: Vec<Vec<i128>> },
    /// Each variable is the place, from 0, that follows its own on one tour of all places.
    Circuit(Vec<Var>),
    /// A schedule or a packing of integers, which [`Schedule::parts`] tells apart.
    Schedule(Schedule, Vec<Linear>),
}

impl Constraint {
    /// The sums in it, which a pass may rewrite like those of a row.
    pub fn sums(&self) -> Vec<&Linear> {
        match self {
            Self::Max { of: sums, .. }
            | Self::Element { items: sums, .. }
            | Self::AllDifferent(sums)
            | Self::Schedule(_, sums) => sums.iter().collect(),
            Self::Divide { dividend, divisor, .. } => vec![dividend, divisor],
            Self::Product { .. } | Self::Member { .. } | Self::Table { .. } | Self::Circuit(_) => {
                Vec::new()
            }
        }
    }

    /// The variables outside its sums, which only another variable can replace.
    pub fn bare_vars(&self) -> Vec<Var> {
        match self {
            &Self::Product { left, right, result } => vec![left, right, result],
            &Self::Max { result, .. } => vec![result],
            &Self::Divide { quotient, remainder, .. } => vec![quotient, remainder],
            &Self::Element { index, result, .. } => vec![index, result],
            &Self::Member { var, holds, .. } => {
                holds.iter().map(|lit| lit.var).chain([var]).collect()
            }
            Self::AllDifferent(_) | Self::Schedule(..) => Vec::new(),
            Self::Table { vars, .. } | Self::Circuit(vars) => vars.clone(),
        }
    }

    /// [`sums`](Self::sums) and [`bare_vars`](Self::bare_vars), to be rewritten.
    pub fn parts_mut(&mut self) -> (Vec<&mut Linear>, Vec<&mut Var>) {
        match self {
            Self::Product { left, right, result } => (Vec::new(), vec![left, right, result]),
            Self::Max { of, result } => (of.iter_mut().collect(), vec![result]),
            Self::Divide { dividend, divisor, quotient, remainder } => {
                (vec![dividend, divisor], vec![quotient, remainder])
            }
            Self::Element { index, items, result } => {
                (items.iter_mut().collect(), vec![index, result])
            }
            Self::Member { var, holds, .. } => {
                (Vec::new(), holds.iter_mut().map(|lit| &mut lit.var).chain([var]).collect())
            }
            Self::AllDifferent(sums) | Self::Schedule(_, sums) => {
                (sums.iter_mut().collect(), Vec::new())
            }
            Self::Table { vars, .. } | Self::Circuit(vars) => {
                (Vec::new(), vars.iter_mut().collect())
            }
        }
    }

    /// Gives every mention of a variable its new number. No two may get the same.
    pub fn rename(&mut self, new: impl Fn(Var) -> Var) {
        let (sums, vars) = self.parts_mut();
        sums.into_iter().for_each(|sum| sum.rename(&new));
        vars.into_iter().for_each(|var| *var = new(*var));
    }

    /// Every variable that it mentions, as often as it does.
    pub fn vars(&self) -> Vec<Var> {
        let mut vars = self.bare_vars();
        vars.extend(self.sums().into_iter().flat_map(Linear::vars));
        vars
    }

    /// How many numbers it takes to write down.
    pub fn size(&self) -> usize {
        self.vars().len()
            + match self {
                Self::Element { items, .. } => items.len(),
                Self::Member { values, .. } => values.len(),
                Self::Table { vars, rows } => vars.len() * rows.len(),
                _ => 0,
            }
    }

    /// The two unknowns that it multiplies. A division multiplies its divisor by its quotient.
    pub fn factors(&self) -> Option<[Linear; 2]> {
        match self {
            &Self::Product { left, right, .. } => Some([left.into(), right.into()]),
            Self::Divide { divisor, quotient, .. } if !divisor.terms.is_empty() => {
                Some([divisor.clone(), (*quotient).into()])
            }
            _ => None,
        }
    }

    /// The sum and the result, if it is the greater of a sum and its negation.
    pub fn absolute_value(&self) -> Option<(&Linear, Var)> {
        let Self::Max { of, result } = self else { return None };
        let [one, other] = &of[..] else { return None };
        (*one == other.clone().negated()).then_some((one, *result))
    }

    /// The first of the variables that it [defines](Self::defines).
    pub fn result(&self) -> Option<Var> {
        self.bare_vars().into_iter().find(|&var| self.defines(var))
    }

    /// Whether `var` is a result, which the other variables decide.
    pub fn defines(&self, var: Var) -> bool {
        let is_result = match *self {
            Self::Product { result, .. }
            | Self::Max { result, .. }
            | Self::Element { result, .. } => var == result,
            Self::Divide { quotient, remainder, .. } => var == quotient || var == remainder,
            _ => false,
        };
        is_result && self.vars().into_iter().filter(|&other| other == var).count() == 1
    }

    /// The value that the inputs give to the result `of`; nothing if they give it none.
    pub fn outcome(&self, of: Var, values: &[Rational]) -> Option<Rational> {
        match self {
            Self::Product { left, right, .. } => Some(&values[left.0] * &values[right.0]),
            Self::Max { of, .. } => of.iter().map(|sum| sum.value(values)).max(),
            Self::Divide { dividend, divisor, quotient, .. } => {
                let dividend = dividend.value(values);
                let divisor =
                    Some(divisor.value(values)).filter(|divisor| *divisor != Rational::ZERO)?;
                let exact = &dividend / &divisor;
                let whole =
                    if exact < Rational::ZERO { -&exact.abs().floor() } else { exact.floor() };
                Some(if of == *quotient { whole } else { dividend - whole * divisor })
            }
            Self::Element { index, items, .. } => {
                let place = usize::try_from(values[index.0].to_integer()?).ok()?;
                Some(items.get(place)?.value(values))
            }
            _ => None,
        }
    }

    pub fn holds(&self, values: &[Rational]) -> bool {
        let whole = |var: &Var| values[var.0].to_integer();
        let values_of = |sums: &[Linear]| sums.iter().map(|sum| sum.value(values)).collect_vec();
        let is_outcome = |var: &Var| self.outcome(*var, values).as_ref() == Some(&values[var.0]);
        match self {
            Self::Product { result, .. }
            | Self::Max { result, .. }
            | Self::Element { result, .. } => is_outcome(result),
            Self::Divide { dividend, divisor, quotient, remainder } => {
                is_outcome(quotient)
                    && divisor.value(values) * &values[quotient.0] + &values[remainder.0]
                        == dividend.value(values)
            }
            Self::Member { var, values: set, holds } => {
                let inside = whole(var).is_some_and(|value| set.binary_search(&value).is_ok());
                inside == holds.is_none_or(|lit| lit.holds(values))
            }
            Self::AllDifferent(sums) => Global::AllDifferent.holds(&values_of(sums)),
            Self::Table { vars, rows } => {
                vars.iter().map(whole).collect::<Option<_>>().is_some_and(|row| rows.contains(&row))
            }
            Self::Schedule(kind, sums) => kind.holds(&values_of(sums)),
            Self::Circuit(next) => {
                Global::Circuit.holds(&next.iter().map(|var| values[var.0].clone()).collect_vec())
            }
        }
    }
}

/// The values a product can take; open-ended if a factor is, or on overflow.
pub fn product_range(left: Domain, right: Domain) -> Domain {
    let corners = left.finite().zip(right.finite()).and_then(|((a, b), (c, d))| {
        Some([a.checked_mul(c)?, a.checked_mul(d)?, b.checked_mul(c)?, b.checked_mul(d)?])
    });
    let (lo, hi) = (corners.into_iter().flatten().min(), corners.into_iter().flatten().max());
    Domain { real: left.real || right.real, lo, hi }
}
