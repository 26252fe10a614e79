//! Locks (Achterberg, "Constraint integer programming", 2007). A row or an objective locks a variable
//! in the direction in which moving it could do harm.

use super::{Flat, Relation, Row, Var};

/// How many things lock a variable from falling, and from rising.
#[derive(Clone, Copy, Default)]
pub struct Lock {
    pub down: i32,
    pub up: i32,
}

pub struct Locks(Vec<Lock>);

impl Locks {
    pub fn of(flat: &Flat) -> Self {
        let mut locks = Self(vec![Lock::default(); flat.domains.len()]);
        // Only the first objective that has a variable counts.
        for &(var, weight) in flat.objectives.iter().rev().flat_map(|sum| &sum.terms) {
            locks.0[var.0] = Lock { down: (weight < 0).into(), up: (weight > 0).into() };
        }
        flat.rows.iter().for_each(|row| locks.add_row(row, 1));
        flat.constraints.iter().for_each(|constraint| locks.add_both(constraint.vars(), 1));
        locks
    }

    pub fn of_constraints(flat: &Flat) -> Self {
        let mut locks = Self(vec![Lock::default(); flat.domains.len()]);
        flat.constraints.iter().for_each(|constraint| locks.add_both(constraint.vars(), 1));
        locks
    }

    pub fn on(&self, var: Var) -> Lock {
        self.0[var.0]
    }

    /// A `count` of -1 takes the row's locks away.
    pub fn add_row(&mut self, row: &Row, count: i32) {
        row.unless.iter().for_each(|lit| self.add(lit.var, !lit.positive, count));
        if matches!(row.relation, Relation::Equal | Relation::Differ) {
            return self.add_both(row.sum.vars(), count);
        }
        row.sum.terms.iter().for_each(|&(var, weight)| self.add(var, weight > 0, count));
    }

    pub fn add_both(&mut self, vars: impl IntoIterator<Item = Var>, count: i32) {
        for var in vars {
            self.add(var, false, count);
            self.add(var, true, count);
        }
    }

    pub fn add(&mut self, var: Var, upwards: bool, count: i32) {
        let Lock { down, up } = &mut self.0[var.0];
        *if upwards { up } else { down } += count;
    }
}
