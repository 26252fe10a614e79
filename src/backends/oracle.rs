//! The questions that every solver answers.

use std::any::Any;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use crate::flat::{Linear, Lit, Row, Values};
use crate::model::Rational;
use crate::model::error::{Result, SolveError, overflow};

/// One encoded model on one solver.
pub trait Oracle {
    /// A new Boolean, numbered after the last variable. It may guard rows, but be in no sum.
    fn switch(&mut self) -> Lit;

    /// Adds a row, which is no `Differ`, for good.
    fn add(&mut self, row: &Row) -> Result<()>;

    /// Adds a cap on a real sum whose fraction is too long for a row, unless a literal holds.
    fn add_long_cap(&mut self, _unless: &[Lit], _cap: Cap) -> Result<()> {
        Err(overflow())
    }

    /// Looks for a solution in which all of `assumed` hold.
    fn solve(&mut self, assumed: &[Lit], budget: &mut Budget) -> Result<Reply>;

    /// What the solver's own optimiser takes for the best solution.
    fn optimize(&mut self, _objective: &Linear, _budget: &mut Budget) -> Result<Reply> {
        Err(SolveError::Refused("this solver has no optimiser of its own".into()))
    }

    /// The solver itself, if it can be steered in more ways than these.
    fn as_any(&mut self) -> Option<&mut dyn Any> {
        None
    }

    fn size(&self) -> Size;
}

/// `sum` is at `value` or below it; only below, if `strict`.
#[derive(Clone, Copy)]
pub struct Cap<'a> {
    pub sum: &'a Linear,
    pub value: &'a Rational,
    pub strict: bool,
}

pub enum Reply {
    /// A value for each variable of the model; switches may be left out.
    Found(Values),
    /// There is no solution with these of the assumptions. A solver without cores names them all.
    Refuted(Vec<Lit>),
    /// The budget ran out.
    Undecided,
}

/// Work is counted, in units of about a microsecond, so that a run repeats.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// No limit, if absent.
    pub work: Option<u64>,
    pub deadline: Option<Instant>,
}

impl Budget {
    pub const UNLIMITED: Self = Self { work: None, deadline: None };

    pub fn charge(&mut self, work: u64) {
        self.work = self.work.map(|left| left.saturating_sub(work));
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    pub fn is_spent(&self) -> bool {
        self.work == Some(0) || self.time_left() == Some(Duration::ZERO)
    }
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Size {
    pub variables: usize,
    pub constraints: usize,
}

impl std::ops::AddAssign for Size {
    fn add_assign(&mut self, other: Self) {
        self.variables += other.variables;
        self.constraints += other.constraints;
    }
}
