//! The bounds of a program's columns at a node: the shared [`Propagator`] on the program's rows,
//! with a copy of its bounds in the 64 bits that certificates and cuts work in.

use super::program::{Bounds, Inequality, Program};
use crate::flat::Var;
use crate::model::Domain;
use crate::propagation::{Conflict, Mark, Propagator, Store};

/// A look at a variable takes about as long as touching this many of the simplex's numbers.
const EFFORT_PER_TICK: usize = 2;
/// A range has collapsed when it is this many times narrower than it was.
const COLLAPSE: i128 = 16;

pub struct Domains {
    propagator: Propagator<'static>,
    bounds: Vec<Bounds>,
}

impl Domains {
    pub fn new(program: &Program) -> Result<Self, Conflict> {
        let domain = |column: usize| program.bounds[column].to_domain(!program.is_integer(column));
        let domains: Vec<Domain> = (0..program.width()).map(domain).collect();
        let terms = |row: &Inequality, sign: i64| {
            row.terms.iter().map(|&(column, by)| (Var(column), i128::from(sign * by))).collect()
        };
        let mut inequalities = Vec::new();
        for row in &program.rows {
            if row.terms.iter().any(|term| program.is_integer(term.0)) {
                for &sign in row.signs() {
                    inequalities.push((terms(row, sign), row.rhs * i128::from(sign)));
                }
            }
        }
        let (store, objective) = (Store::coarse(&domains), terms(&program.objective, 1));
        let propagator = Propagator::of_inequalities(store, inequalities, objective)?;
        let mut domains = Self { propagator, bounds: program.bounds.clone() };
        domains.copy_changes(Mark::default());
        Ok(domains)
    }

    pub fn bounds(&self) -> &[Bounds] {
        &self.bounds
    }

    pub fn fixed_share(&self) -> f64 {
        let fixed = self.bounds.iter().filter(|range| range.is_fixed()).count();
        fixed as f64 / self.bounds.len().max(1) as f64
    }

    /// The share of the columns that are fixed, or have kept so little of their ranges `at_first` that a
    /// big-M row could be far tighter.
    pub fn collapsed_share(&self, at_first: &[Bounds]) -> f64 {
        let ranges = self.bounds.iter().zip(at_first);
        let collapsed = ranges.filter(|(now, first)| now.span() * COLLAPSE <= first.span());
        collapsed.count() as f64 / self.bounds.len().max(1) as f64
    }

    pub fn effort(&self) -> usize {
        EFFORT_PER_TICK * self.propagator.store.ticks() as usize
    }

    /// Holds the objective's terms at or below `limit` from the next propagation on.
    pub fn limit_objective(&mut self, limit: Option<i128>) {
        self.propagator.cap_objective(limit);
    }

    pub fn mark(&self) -> Mark {
        self.propagator.store.mark()
    }

    pub fn undo(&mut self, mark: Mark) {
        let changed: Vec<Var> = self.propagator.store.changed_since(mark).collect();
        self.propagator.undo(mark);
        for var in changed {
            self.bounds[var.0] = self.propagator.store.range(var).into();
        }
    }

    /// Narrows a column to within `range`, unless that leaves it no value, and says if it did.
    pub fn narrow(&mut self, column: usize, range: Bounds) -> bool {
        let store = &mut self.propagator.store;
        let is_possible = store.narrow(Var(column), range.to_domain(false).into()).is_ok();
        self.bounds[column] = store.range(Var(column)).into();
        is_possible
    }

    /// Draws what follows from the latest changes. False proves that there is no solution.
    pub fn propagate(&mut self) -> bool {
        let mark = self.mark();
        let is_possible = self.propagator.propagate().is_ok();
        self.copy_changes(mark);
        is_possible
    }

    /// Narrows a column and propagates. If that shows there is no solution, nothing is changed.
    pub fn attempt(&mut self, column: usize, range: Bounds) -> bool {
        let mark = self.mark();
        let is_possible = self.narrow(column, range) && self.propagate();
        if !is_possible {
            self.undo(mark);
        }
        is_possible
    }

    fn copy_changes(&mut self, since: Mark) {
        for var in self.propagator.store.changed_since(since) {
            self.bounds[var.0] = self.propagator.store.range(var).into();
        }
    }
}
