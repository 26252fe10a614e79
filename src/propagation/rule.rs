//! The parts of a model that are run one at a time, and the changes that wake each.

use std::borrow::Cow;

use super::cases::Cases;
use super::interval::saturating_product;
use super::linear::{Inequality, Term, Unbounded};
use super::store::Narrowed;
use super::{Conflict, Store};
use crate::flat::{Constraint, Guards, Linear, Lit, Relation, Row, Var};
use crate::model::Domain;

/// A longer equation has its divisibility checked only once, since each check reads all of it.
const LONGEST_WATCHED_EQUATION: usize = 256;

/// What running a rule costs beyond its looks at variables: a row, and any other constraint.
const TICKS_PER_ROW: usize = 4;
const TICKS_PER_CONSTRAINT: usize = 16;

pub enum Rule<'a> {
    /// An inequality, or one side of an equation.
    Inequality {
        unless: &'a [Lit],
        inequality: Inequality<'a>,
    },
    /// What an equation says beyond its two sides.
    Equation(&'a Row),
    Differ(&'a Row),
    /// What two equations say together, if one of them must hold.
    Cases(Cases<'a>),
    /// One of several sums that all differ.
    Distinct(&'a [Linear], usize),
    Constraint(&'a Constraint),
}

#[derive(Clone, Copy)]
pub enum Event {
    Raised,
    Lowered,
    Fixed,
    Changed,
    /// Changed by more than a sliver.
    Shrunk,
}

impl Event {
    pub const ALL: [Self; 5] =
        [Self::Raised, Self::Lowered, Self::Fixed, Self::Changed, Self::Shrunk];
}

impl<'a> Rule<'a> {
    pub fn at_most(terms: Cow<'a, [Term]>, most: i128) -> Self {
        Self::Inequality { unless: &[], inequality: Inequality { terms, sign: 1, most } }
    }

    pub fn of_row(row: &'a Row, domains: &[Domain], rules: &mut Vec<Self>) {
        let Row { unless, sum, relation } = row;
        let side = |sign, most| {
            let inequality = Inequality { terms: Cow::Borrowed(&sum.terms), sign, most };
            Self::Inequality { unless, inequality }
        };
        match relation {
            _ if sum.is_real(domains) => {}
            Relation::AtMost => rules.push(side(1, row.rhs())),
            Relation::Below => rules.push(side(1, row.rhs() - 1)),
            Relation::Differ => rules.push(Self::Differ(row)),
            Relation::Equal => {
                rules.extend([side(1, row.rhs()), side(-1, -row.rhs())]);
                if sum.terms.len() == 1 || sum.terms.iter().any(|term| term.1.abs() > 1) {
                    rules.push(Self::Equation(row));
                }
            }
        }
    }

    pub fn of_constraint(constraint: &'a Constraint, domains: &[Domain], rules: &mut Vec<Self>) {
        if constraint.vars().iter().all(|var| !domains[var.0].real) {
            rules.push(Self::Constraint(constraint));
            if let Constraint::AllDifferent(sums) = constraint {
                rules.extend((0..sums.len()).map(|place| Self::Distinct(sums, place)));
            }
        }
    }

    /// Reports each change that may let the rule learn more, and the slack that a unit of it takes.
    pub fn watches(&self, mut watch: impl FnMut(Var, Event, i128)) {
        let unless = match self {
            Self::Inequality { unless, .. } => unless,
            Self::Equation(row) | Self::Differ(row) => &row.unless[..],
            _ => &[],
        };
        for lit in unless {
            watch(lit.var, if lit.positive { Event::Lowered } else { Event::Raised }, 0);
        }
        match *self {
            Self::Inequality { ref inequality, .. } => {
                for (var, weight) in inequality.signed_terms() {
                    watch(
                        var,
                        if weight > 0 { Event::Raised } else { Event::Lowered },
                        weight.abs(),
                    );
                }
            }
            Self::Equation(row) if row.sum.terms.len() > LONGEST_WATCHED_EQUATION => {}
            Self::Equation(row) | Self::Differ(row) => {
                let equation = matches!(self, Self::Equation(_));
                let short = row.sum.terms.len() <= if equation { 2 } else { 1 };
                let event = if short { Event::Changed } else { Event::Fixed };
                row.sum.vars().for_each(|var| watch(var, event, 0));
            }
            Self::Cases(Cases { result, sums }) => {
                let others = sums.iter().flat_map(|sum| sum.vars()).filter(|&var| var != result);
                others.for_each(|var| watch(var, Event::Changed, 0));
            }
            Self::Distinct(sums, place) => {
                sums[place].vars().for_each(|var| watch(var, Event::Fixed, 0));
            }
            Self::Constraint(constraint) => {
                let event = match constraint {
                    Constraint::Circuit(_) => Event::Fixed,
                    // Two factors can take turns to lose a value each, where a split would do more.
                    Constraint::Product { .. } | Constraint::Divide { .. } => Event::Shrunk,
                    _ => Event::Changed,
                };
                constraint.vars().into_iter().for_each(|var| watch(var, event, 0));
            }
        }
    }

    /// The most slack that one variable can take: with more than that, the rule learns nothing.
    pub fn widest_term(&self, store: &Store) -> i128 {
        let Self::Inequality { inequality, .. } = self else { return 0 };
        let reach = |&(var, weight): &(Var, i128)| {
            saturating_product(store.range(var).span(), weight.abs())
        };
        inequality.terms.iter().map(reach).max().unwrap_or(0)
    }

    /// Narrows the store, and returns the slack of an inequality that has any.
    pub fn run(&self, store: &mut Store) -> Result<Option<i128>, Conflict> {
        let is_constraint = matches!(self, Self::Constraint(_));
        store.charge(if is_constraint { TICKS_PER_CONSTRAINT } else { TICKS_PER_ROW });
        match *self {
            Self::Inequality { unless, ref inequality } => match store.guards(unless) {
                Guards::Inactive => {}
                Guards::Active => return store.enforce(inequality),
                Guards::Unit(last) => match store.slack(inequality) {
                    (..0, Unbounded::None) => store.assign(unless[last])?,
                    (slack, Unbounded::None) => return Ok(Some(slack)),
                    _ => {}
                },
            },
            Self::Equation(row) => match store.guards(&row.unless) {
                Guards::Active => store.make_zero(&row.sum)?,
                Guards::Unit(last) if !store.may_be_zero(&row.sum) => {
                    store.assign(row.unless[last])?
                }
                _ => {}
            },
            Self::Differ(row) => match store.guards(&row.unless) {
                Guards::Active => store.avoid(&row.sum, 0)?,
                Guards::Unit(last) if store.range_of(&row.sum).fixed() == Some(0) => {
                    store.assign(row.unless[last])?
                }
                _ => {}
            },
            Self::Cases(ref cases) => store.either(cases)?,
            Self::Distinct(sums, place) => store.distinct(sums, place)?,
            Self::Constraint(constraint) => run_constraint(constraint, store)?,
        }
        Ok(None)
    }
}

fn run_constraint(constraint: &Constraint, store: &mut Store) -> Narrowed {
    match constraint {
        &Constraint::Product { left, right, result } => store.product(left, right, result),
        Constraint::Max { of, result } => store.max(of, *result),
        Constraint::Divide { dividend, divisor, quotient, remainder } => {
            store.divide(dividend, divisor, *quotient, *remainder)
        }
        Constraint::Element { index, items, result } => store.element(*index, items, *result),
        Constraint::Member { var, values, holds } => store.member(*var, values, *holds),
        Constraint::AllDifferent(sums) => store.pigeonhole(sums),
        Constraint::Table { vars, rows } => store.table(vars, rows),
        Constraint::Circuit(next) => store.circuit(next),
        Constraint::Schedule(kind, sums) => store.schedule(*kind, sums),
    }
}
