//! The certified linear relaxation of a flat model, for tactics that do their own searching.
//!
//! Its columns are numbered as [`Var`]s. The model's variables come first, and keep their numbers.
//! [`Relaxation::columns`] says what the rest stand for. Every solution of the model satisfies every
//! row, once each extra column has the value that it stands for.

use dashu_int::IBig;

use super::build::{Legend, relax};
use super::exact_basis::MOST_REFINEMENTS;
use super::lp::Lp;
use super::program::Bounds;
use super::simplex::Outcome;
use super::{Certificate, EFFORT_PER_WORK, cuts, effort_for};
use crate::flat::{Flat, Linear, Relation, Row, Var};

/// What a column stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Column {
    /// The model's variable of the same number.
    Variable,
    /// 1 if the variable has the value, and else 0.
    Equals(Var, i128),
    /// A 0/1 choice of the relaxation's own, such as a table's row. Leave its bounds alone.
    Helper,
}

/// What a solve has shown, within the present bounds.
pub enum Verdict {
    /// The objective is bounded by the certificate, and [`Relaxation::point`] is the optimum.
    Optimal(Certificate),
    /// The simplex passed the cutoff. The certificate very likely proves as much: check it.
    CutOff(Certificate),
    /// There is no solution: the certificate's scale is zero, and its bound is positive.
    Infeasible(Certificate),
    /// The work is spent. The next solve goes on from here, whether or not bounds have moved.
    Paused,
    /// Nothing is proved: there is no bound, or floating point is out of its depth.
    Unknown,
}

pub struct Relaxation {
    lp: Lp,
    legend: Legend,
    columns: Vec<Column>,
    seems_infeasible: bool,
}

impl Relaxation {
    /// Minimises the model's first objective, if it has one. Nothing, if that is past 64 bits.
    pub fn new(flat: &Flat) -> Option<Self> {
        let (program, legend) = relax(flat, false)?;
        let mut columns = vec![Column::Variable; flat.domains.len()];
        columns.resize(program.bounds.len(), Column::Helper);
        for &(column, var, value) in &legend.indicators {
            columns[column] = Column::Equals(var, value);
        }
        Some(Self { lp: Lp::new(program), legend, columns, seems_infeasible: false })
    }

    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The work done so far, in the units of [`Tactic::advance`](crate::tactics::Tactic::advance).
    pub fn work(&self) -> u64 {
        (self.lp.effort() / EFFORT_PER_WORK) as u64
    }

    /// Replaces a column's bounds, by wider or narrower ones. They must leave it a value.
    pub fn set_bounds(&mut self, column: Var, lo: Option<i128>, hi: Option<i128>) {
        let bounds = Bounds::new(lo, hi);
        debug_assert!(bounds.lo <= bounds.hi);
        self.lp.set_bounds(column.0, bounds);
    }

    /// Solves from the last basis. It may stop once the objective's terms, without its constant,
    /// must exceed `cutoff`.
    pub fn solve(&mut self, cutoff: Option<i128>, work: u64) -> Verdict {
        let outcome = self.lp.solve(cutoff, effort_for(work));
        self.seems_infeasible = outcome == Outcome::Infeasible;
        let verdict = match outcome {
            Outcome::Optimal => self.lp.certificate().map(Verdict::Optimal),
            Outcome::CutOff => self.lp.certificate().map(Verdict::CutOff),
            Outcome::Infeasible => self.lp.refutation().map(Verdict::Infeasible),
            Outcome::Paused => Some(Verdict::Paused),
            Outcome::Unbounded | Outcome::Failed => None,
        };
        verdict.unwrap_or(Verdict::Unknown)
    }

    /// After a solve that was not paused, the certificate of the basis in exact arithmetic. Rounded
    /// multipliers fall just short of the optimum, which only an integer objective makes up for.
    pub fn exact_certificate(&mut self) -> Option<Certificate<IBig>> {
        for _ in 0..MOST_REFINEMENTS {
            match self.lp.refine() {
                Some(Outcome::Optimal) => {}
                Some(Outcome::Infeasible) => self.seems_infeasible = true,
                _ => break,
            }
            if self.seems_infeasible {
                return None;
            }
        }
        self.lp.exact_certificate()
    }

    /// If the last solve found no solution, the rows that it blames. This is not proved.
    pub fn conflict_rows(&self) -> Option<Vec<Row>> {
        let ray = self.seems_infeasible.then(|| self.lp.simplex.ray())?;
        Some(ray.into_iter().map(|(number, _)| self.row(number)).collect())
    }

    /// Each column's value at the latest optimum.
    pub fn point(&self) -> &[f64] {
        &self.lp.point
    }

    /// Adds one round of cuts against the optimum just found, and says whether there were any. They
    /// hold for every solution, whatever bounds are set. Slack cuts go, so the cuts are renumbered.
    pub fn add_cuts(&mut self) -> bool {
        let bounds = self.lp.program.bounds.clone();
        let mut cuts = cuts::separate(&mut self.lp, &bounds);
        cuts.extend(cuts::lazy_rows(&mut self.lp, &self.legend));
        if cuts.is_empty() {
            return false;
        }
        self.lp.drop_slack_cuts();
        self.lp.add_cuts(cuts);
        true
    }

    /// The row with this number in a certificate, over columns. Its slack is minus its sum.
    pub fn row(&self, number: usize) -> Row {
        let row = &self.lp.program.rows[number];
        let mut terms: Vec<_> = row.terms.iter().map(|&(at, by)| (Var(at), by.into())).collect();
        terms.sort_unstable();
        let relation = if row.equal { Relation::Equal } else { Relation::AtMost };
        Row { unless: Vec::new(), sum: Linear { terms, constant: -row.rhs }, relation }
    }

    /// Whether a row reads only the model's variables, and so could be one of its rows.
    pub fn is_flat(&self, row: &Row) -> bool {
        row.vars().all(|var| self.columns[var.0] == Column::Variable)
    }

    /// The present cuts, over columns.
    #[cfg(test)]
    pub fn cuts(&self) -> impl Iterator<Item = Row> {
        (self.lp.first_cut..self.lp.program.rows.len()).map(|number| self.row(number))
    }
}
