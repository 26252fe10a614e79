//! The parts of a model that are run one at a time, and the changes that wake each.

use super::interval::saturating_product;
use super::linear::Excuse;
use super::store::Narrowed;
use super::{Conflict, Store};
use crate::flat::{Constraint, Linear, Lit, Relation, Row, Var};
use crate::model::Domain;

/// A longer equation has its divisibility checked only once, since each check reads all of it.
const LONGEST_WATCHED_EQUATION: usize = 256;

#[derive(Clone, Copy)]
pub enum Rule<'a> {
    /// `sign · terms ≤ most`.
    Side {
        unless: &'a [Lit],
        terms: &'a [(Var, i128)],
        sign: i128,
        most: i128,
    },
    /// What an equation says beyond its two sides.
    Equation(&'a Row),
    Differ(&'a Row),
    /// One of several sums that all differ.
    Distinct(&'a [Linear], usize),
    Whole(&'a Constraint),
}

#[derive(Clone, Copy)]
pub enum Event {
    Raised,
    Lowered,
    Fixed,
    Changed,
}

impl Event {
    pub const COUNT: usize = 4;
}

impl<'a> Rule<'a> {
    pub fn of_row(row: &'a Row, domains: &[Domain], rules: &mut Vec<Self>) {
        let Row { unless, sum, relation } = row;
        let side = |sign| Self::Side { unless, terms: &sum.terms, sign, most: sign * row.rhs() };
        match relation {
            _ if sum.is_real(domains) => {}
            Relation::AtMost => rules.push(side(1)),
            Relation::Below => {
                rules.push(Self::Side { unless, terms: &sum.terms, sign: 1, most: row.rhs() - 1 });
            }
            Relation::Differ => rules.push(Self::Differ(row)),
            Relation::Equal => {
                rules.extend([side(1), side(-1)]);
                if sum.terms.len() == 1 || sum.terms.iter().any(|term| term.1.abs() > 1) {
                    rules.push(Self::Equation(row));
                }
            }
        }
    }

    pub fn of_constraint(constraint: &'a Constraint, domains: &[Domain], rules: &mut Vec<Self>) {
        if constraint.vars().iter().all(|var| !domains[var.0].real) {
            rules.push(Self::Whole(constraint));
            if let Constraint::AllDifferent(sums) = constraint {
                rules.extend((0..sums.len()).map(|place| Self::Distinct(sums, place)));
            }
        }
    }

    /// Reports each change that may let the rule learn more, and the slack that a unit of it takes.
    pub fn watches(&self, mut watch: impl FnMut(Var, Event, i128)) {
        let unless = match self {
            Self::Side { unless, .. } => unless,
            Self::Equation(row) | Self::Differ(row) => &row.unless[..],
            _ => &[],
        };
        for lit in unless {
            watch(lit.var, if lit.positive { Event::Lowered } else { Event::Raised }, 0);
        }
        match *self {
            Self::Side { terms, sign, .. } => terms.iter().for_each(|&(var, weight)| {
                let rises = (weight > 0) == (sign > 0);
                watch(var, if rises { Event::Raised } else { Event::Lowered }, weight.abs());
            }),
            Self::Equation(row) if row.sum.terms.len() > LONGEST_WATCHED_EQUATION => {}
            Self::Equation(row) | Self::Differ(row) => {
                let equation = matches!(self, Self::Equation(_));
                let short = row.sum.terms.len() <= if equation { 2 } else { 1 };
                let event = if short { Event::Changed } else { Event::Fixed };
                row.sum.vars().for_each(|var| watch(var, event, 0));
            }
            Self::Distinct(sums, place) => {
                sums[place].vars().for_each(|var| watch(var, Event::Fixed, 0));
            }
            Self::Whole(constraint) => {
                let on_values = matches!(constraint, Constraint::Circuit(_));
                let event = if on_values { Event::Fixed } else { Event::Changed };
                constraint.vars().into_iter().for_each(|var| watch(var, event, 0));
            }
        }
    }

    /// The most slack that one variable can take: with more than that, the rule learns nothing.
    pub fn widest_term(&self, store: &Store) -> i128 {
        let Self::Side { terms, .. } = self else { return 0 };
        let reach = |&(var, weight): &(Var, i128)| {
            saturating_product(store.range(var).span(), weight.abs())
        };
        terms.iter().map(reach).max().unwrap_or(0)
    }

    /// Narrows the store, and returns the slack of a side that has any.
    pub fn run(&self, store: &mut Store) -> Result<Option<i128>, Conflict> {
        store.ticks += 4;
        match *self {
            Self::Side { unless, terms, sign, most } => match store.excuse(unless) {
                Excuse::Enough => {}
                Excuse::None => return store.cap(terms, sign, most),
                Excuse::Last(lit) => match store.slack(terms, sign, most) {
                    (..0, None) => store.assign(lit)?,
                    (slack, bottomless) => return Ok(bottomless.is_none().then_some(slack)),
                },
            },
            Self::Equation(row) => match store.excuse(&row.unless) {
                Excuse::None => store.vanish(&row.sum)?,
                Excuse::Last(lit) if !store.may_vanish(&row.sum) => store.assign(lit)?,
                _ => {}
            },
            Self::Differ(row) => match store.excuse(&row.unless) {
                Excuse::None => store.avoid(&row.sum, 0)?,
                Excuse::Last(lit) if store.range_of(&row.sum).fixed() == Some(0) => {
                    store.assign(lit)?
                }
                _ => {}
            },
            Self::Distinct(sums, place) => store.distinct(sums, place)?,
            Self::Whole(constraint) => run_whole(constraint, store)?,
        }
        Ok(None)
    }
}

fn run_whole(constraint: &Constraint, store: &mut Store) -> Narrowed {
    match constraint {
        &Constraint::Product { left, right, result } => store.product(left, right, result),
        Constraint::Max { of, result } => store.max(of, *result),
        Constraint::Divide { dividend, divisor, quotient, remainder } => {
            store.divide(dividend, divisor, *quotient, *remainder)
        }
        Constraint::Element { index, items, result } => store.element(*index, items, *result),
        Constraint::Member { var, values, holds } => store.member(*var, values, *holds),
        Constraint::AllDifferent(sums) => store.room_for(sums),
        Constraint::Table { vars, rows } => store.table(vars, rows),
        Constraint::Circuit(next) => store.circuit(next),
        Constraint::Schedule(kind, sums) => store.schedule(*kind, sums),
    }
}
