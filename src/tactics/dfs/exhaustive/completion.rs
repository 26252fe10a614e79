//! Works out a model's reals exactly once its integers have values, by forward substitution.
//!
//! An equation or a constraint gives its one unknown. Where only inequalities are left, a real goes
//! as far as they allow in a direction that harms neither the objective nor any other unknown.

use itertools::Itertools;

use crate::flat::{Constraint, Flat, Relation, Requirement, Row, Values, Var};
use crate::model::Rational;
use crate::propagation::Store;

/// What it costs to look a requirement over, and to work out a fraction from it.
const TICKS_PER_LOOK: usize = 10;
const TICKS_PER_FRACTION: usize = 150;

/// The store's integers, with the best values for the reals. If those break the model, so would any others.
/// Nothing if the reals have more freedom than this can judge.
pub fn best_completion(flat: &Flat, store: &Store) -> Option<Values> {
    let is_open = flat.domains.iter().map(|it| it.real && it.fixed().is_none()).collect_vec();
    let start = |var: Var| match flat.domains[var.0] {
        domain if domain.real => domain.fixed().unwrap_or(0),
        _ => store.range(var).lo,
    };
    let values = flat.vars().map(|var| start(var).into()).collect_vec();
    let is_active = |requirement: &Requirement| match requirement {
        Requirement::Row(row) => !row.unless.iter().any(|lit| lit.holds(&values)),
        Requirement::Constraint(_) => true,
    };
    let pending = flat.requirements().filter(is_active).collect();
    let mut completion = Completion { flat, values, is_open, pending };
    while completion.is_open.contains(&true) {
        store.charge(TICKS_PER_LOOK * completion.pending.len());
        let filled = match completion.substitute() {
            0 => completion.push_to_limits(),
            filled => filled,
        };
        if filled == 0 {
            return None;
        }
        store.charge(TICKS_PER_FRACTION * filled);
    }
    Some(completion.values)
}

struct Completion<'a> {
    flat: &'a Flat,
    /// An open real is at zero.
    values: Values,
    is_open: Vec<bool>,
    /// The requirements that are in force, and may have an open real.
    pending: Vec<Requirement<'a>>,
}

impl Completion<'_> {
    fn unknowns(&self, requirement: Requirement) -> Vec<Var> {
        let read = match requirement {
            Requirement::Constraint(Constraint::Element { index, items, result }) => {
                let chosen =
                    self.values[index.0].to_integer().and_then(|at| items.get(at as usize));
                chosen.into_iter().flat_map(|item| item.vars()).chain([*result]).collect()
            }
            _ => requirement.vars().collect_vec(),
        };
        read.into_iter().filter(|var| self.is_open[var.0]).collect()
    }

    fn fill(&mut self, var: Var, value: Rational) {
        (self.values[var.0], self.is_open[var.0]) = (value, false);
    }

    /// The value of the row's only unknown that makes its sum zero.
    fn root(&self, row: &Row, unknown: Var) -> Rational {
        -&row.sum.value(&self.values) / row.sum.weight(unknown)
    }

    /// Fills in the reals that can have but one value, and says how many.
    fn substitute(&mut self) -> usize {
        let mut filled = 0;
        for requirement in std::mem::take(&mut self.pending) {
            let forced = match self.unknowns(requirement)[..] {
                [] => continue,
                [var] => self.forced_value(requirement, var).map(|value| (var, value)),
                _ => None,
            };
            match forced {
                Some((var, value)) => {
                    self.fill(var, value);
                    filled += 1;
                }
                None => self.pending.push(requirement),
            }
        }
        filled
    }

    fn forced_value(&self, requirement: Requirement, unknown: Var) -> Option<Rational> {
        match requirement {
            Requirement::Row(row) => {
                (row.relation == Relation::Equal).then(|| self.root(row, unknown))
            }
            Requirement::Constraint(constraint) if constraint.result() == Some(unknown) => {
                constraint.outcome(unknown, &self.values)
            }
            // A quotient is held as a product whose result is known.
            Requirement::Constraint(&Constraint::Product { left, right, result }) => {
                let divisor = &self.values[if left == unknown { right.0 } else { left.0 }];
                (*divisor != Rational::ZERO && result != unknown)
                    .then(|| &self.values[result.0] / divisor)
            }
            Requirement::Constraint(_) => None,
        }
    }

    /// Fills in the reals that can do no better than at a limit, and says how many.
    fn push_to_limits(&mut self) -> usize {
        let mut readers = vec![Vec::new(); self.values.len()];
        for &requirement in &self.pending {
            self.unknowns(requirement).iter().for_each(|var| readers[var.0].push(requirement));
        }
        let mut filled = 0;
        for var in self.flat.vars() {
            if self.is_open[var.0]
                && let Some(value) = self.best_value(var, &readers[var.0])
            {
                self.fill(var, value);
                filled += 1;
            }
        }
        filled
    }

    fn best_value(&self, var: Var, readers: &[Requirement]) -> Option<Rational> {
        let cost = self.flat.objectives.first().map_or(0, |objective| objective.weight(var));
        let mut harmless = [-1, 1].into_iter().filter(|direction| cost * direction <= 0);
        let limit = harmless.find_map(|direction| self.limit(var, direction, readers));
        limit.or_else(|| (cost == 0 && readers.is_empty()).then_some(Rational::ZERO))
    }

    /// The farthest that `var` can go in the direction, if known values decide that.
    fn limit(&self, var: Var, direction: i128, readers: &[Requirement]) -> Option<Rational> {
        let domain = self.flat.domains[var.0];
        let end = if direction > 0 { domain.hi } else { domain.lo };
        // How far each obstacle is, and whether it can be touched.
        let mut obstacles =
            end.map(|end| (Rational::from(end) * direction, true)).into_iter().collect_vec();
        for &reader in readers {
            let Requirement::Row(row @ Row { relation: Relation::AtMost | Relation::Below, .. }) =
                reader
            else {
                return None;
            };
            if row.sum.weight(var) * direction > 0 {
                if self.unknowns(reader) != [var] {
                    return None;
                }
                obstacles.push((self.root(row, var) * direction, row.relation == Relation::AtMost));
            }
        }
        let (distance, is_reached) = obstacles.into_iter().min()?;
        is_reached.then(|| distance * direction)
    }
}
