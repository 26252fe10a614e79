//! The solver that learns, with the linear relaxation as one of its propagators.
//!
//! Floating point only proposes multipliers. The lemma is their exact sum of rows, so the clauses
//! that explain a bound or a narrowing are right whatever the simplex did.

use std::fmt;

use crate::backends::Setup;
use crate::backends::lcg::{Lemma, Prover, Watched};
use crate::flat::{Flat, Var};
use crate::model::error::Result;
use crate::tactics::mip::Certificate;
use crate::tactics::mip::relaxation::{Column, Relaxation, Verdict};
use crate::tactics::strategies::{Bounding, Session};
use crate::tactics::{Context, ObjectiveBounds, Outlook, Tactic};

/// The search goes on without a lemma after this much work at one node.
const WORK_PER_NODE: u64 = 20_000;
const ROUNDS_OF_CUTS: u32 = 10;
/// A point this near to the bounds is taken to lie within them.
const TOLERANCE: f64 = 1e-6;

pub struct RelaxedLearning<'a> {
    session: Session,
    context: Context<'a>,
    consults: bool,
}

impl<'a> RelaxedLearning<'a> {
    pub fn new(setup: Setup, context: Context<'a>) -> Self {
        Self { session: Session::new(setup), context, consults: false }
    }
}

impl Tactic for RelaxedLearning<'_> {
    fn name(&self) -> String {
        format!("lp in {}", self.session.name())
    }

    fn advance(&mut self, bounds: &mut ObjectiveBounds, work: u64) -> Result<Outlook> {
        let (context, flat) = (self.context, bounds.flat());
        let budget = &mut context.budget(work);
        let Some(dialogue) = self.session.ready(flat, budget, &context)? else {
            return Ok(Outlook::Promising);
        };
        if !std::mem::replace(&mut self.consults, true) {
            let Some((prover, watched)) = LpProver::new(flat) else { return Ok(Outlook::Spent) };
            let lcg = dialogue.lcg().expect("the session is on lcg");
            lcg.consult(prover, &watched, bounds.objective())?;
        }
        // The session ends with this objective, so its limits may be required for good.
        Bounding::new(&mut self.session, None, true, context)
            .advance(bounds, budget.work.unwrap_or(work))
    }
}

struct LpProver {
    relaxation: Relaxation,
    /// The column of each watched number.
    columns: Vec<Var>,
    /// The cutoff at the last solve, if that reached an optimum.
    optimal_for: Option<i64>,
    rounds_of_cuts: u32,
}

impl LpProver {
    fn new(flat: &Flat) -> Option<(Self, Vec<Watched>)> {
        let relaxation = Relaxation::new(flat)?;
        let (mut columns, mut watched) = (Vec::new(), Vec::new());
        for (place, column) in relaxation.columns().iter().enumerate() {
            watched.push(match *column {
                Column::Variable => Watched::Variable(Var(place)),
                Column::Equals(var, value) => Watched::Equals(var, value),
                Column::Helper => continue,
            });
            columns.push(Var(place));
        }
        Some((Self { relaxation, columns, optimal_for: None, rounds_of_cuts: 0 }, watched))
    }

    /// Whether the last optimum is still there, so that solving again could refute nothing.
    fn still_allows_its_point(&self, bounds: &[(i64, i64)]) -> bool {
        self.columns.iter().zip(bounds).all(|(column, &(lo, hi))| {
            (lo as f64 - TOLERANCE..=hi as f64 + TOLERANCE)
                .contains(&self.relaxation.point()[column.0])
        })
    }

    fn certificate(&mut self, cutoff: i64) -> Option<Certificate> {
        self.optimal_for = None;
        match self.relaxation.solve(Some(cutoff.into()), WORK_PER_NODE) {
            Verdict::Optimal(certificate) => {
                self.rounds_of_cuts += 1;
                if self.rounds_of_cuts <= ROUNDS_OF_CUTS && self.relaxation.add_cuts() {
                    return self.certificate(cutoff).or(Some(certificate));
                }
                (self.optimal_for, self.rounds_of_cuts) = (Some(cutoff), ROUNDS_OF_CUTS);
                Some(certificate)
            }
            Verdict::CutOff(certificate) | Verdict::Infeasible(certificate) => Some(certificate),
            Verdict::Paused | Verdict::Unknown => None,
        }
    }

    /// `constant + Σ reduced·column ≤ scale·objective`, with each helper column at its better end.
    fn lemma(&self, certificate: &Certificate) -> Option<Lemma> {
        let mut limit = certificate.constant.checked_neg()?;
        for (column, &cost) in self.relaxation.columns().iter().zip(&certificate.reduced) {
            if *column == Column::Helper {
                limit = limit.checked_sub(cost.min(0))?;
            }
        }
        let weights = self.columns.iter().map(|column| certificate.reduced[column.0]);
        let terms = weights.chain([-certificate.scale]).enumerate().filter(|term| term.1 != 0);
        Some(Lemma { terms: terms.collect(), limit })
    }
}

impl Prover for LpProver {
    fn prove(&mut self, bounds: &[(i64, i64)]) -> (Option<Lemma>, u64) {
        let cutoff = bounds[self.columns.len()].1;
        if self.optimal_for == Some(cutoff) && self.still_allows_its_point(bounds) {
            return (None, 0);
        }
        let before = self.relaxation.work();
        for (&column, &(lo, hi)) in self.columns.iter().zip(bounds) {
            self.relaxation.set_bounds(column, Some(lo.into()), Some(hi.into()));
        }
        let lemma = self.certificate(cutoff).and_then(|certificate| self.lemma(&certificate));
        (lemma, self.relaxation.work() - before)
    }
}

impl fmt::Debug for LpProver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LpProver").finish_non_exhaustive()
    }
}
