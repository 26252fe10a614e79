//! Enumeration by backtracking with propagation, smallest domain first (Haralick and Elliott,
//! "Increasing tree search efficiency for constraint satisfaction problems", 1980).
//!
//! It halves the domains of the shown variables until they are fixed, and then looks for just one
//! way to complete them. Unlike a solver, it does not slow down as the list grows.

use super::{Conflict, Interval, Mark, Propagator, Store};
use crate::flat::{Flat, Linear, Requirement, Row, Values, Var};
use crate::model::{Domain, Rational};

/// Bounded integers, with requirements that read no other variable.
pub struct SubModel<'a> {
    /// Solutions differ only if these do.
    pub shown: Vec<Var>,
    pub hidden: Vec<Var>,
    pub requirements: Vec<Requirement<'a>>,
}

impl<'a> SubModel<'a> {
    /// With every variable shown.
    pub fn entire(flat: &'a Flat) -> Self {
        let requirements = flat.requirements().collect();
        Self { shown: flat.vars().collect(), hidden: Vec::new(), requirements }
    }

    pub fn rows(&self) -> impl Iterator<Item = &'a Row> {
        self.requirements.iter().filter_map(|requirement| match *requirement {
            Requirement::Row(row) => Some(row),
            Requirement::Constraint(_) => None,
        })
    }
}

pub enum Next<'a> {
    /// Values for the whole model, of which only the sub-model's mean anything.
    Solution(&'a Values),
    Paused,
    Done,
}

/// One propagator serves several sub-models, since making one takes a pass over every variable.
pub struct Enumerator<'a> {
    propagator: Propagator<'a>,
    root: Mark,
    /// The halves that are still to be searched, the next one last.
    pending: Vec<Branch>,
    point: Values,
}

struct Branch {
    /// The state that it starts from.
    mark: Mark,
    half: Option<(Var, Interval)>,
    is_shown: bool,
}

impl<'a> Enumerator<'a> {
    /// The `parts` share no variable.
    pub fn new(domains: &[Domain], parts: &[SubModel<'a>]) -> Result<Self, Conflict> {
        let requirements = parts.iter().flat_map(|part| &part.requirements).copied();
        let propagator = Propagator::over(domains, requirements, None)?;
        let (root, point) = (propagator.store.mark(), vec![Rational::ZERO; domains.len()]);
        Ok(Self { propagator, root, pending: Vec::new(), point })
    }

    pub fn ticks(&self) -> u64 {
        self.propagator.store.ticks()
    }

    /// Whether `var` has two ends, perhaps only through propagation.
    pub fn is_bounded(&self, var: Var) -> bool {
        let range = self.propagator.store.range(var);
        range.least().is_some() && range.most().is_some()
    }

    /// Begins on a sub-model, and forgets the last one.
    pub fn start(&mut self) {
        self.pending.clear();
        self.pending.push(Branch { mark: self.root, half: None, is_shown: true });
    }

    /// Goes on to the next solution, or until the ticks reach `deadline`.
    pub fn next(&mut self, part: &SubModel, deadline: u64) -> Next<'_> {
        while self.ticks() < deadline {
            let Some(Branch { mark, half, .. }) = self.pending.pop() else { return Next::Done };
            self.propagator.undo(mark);
            let possible = half.is_none_or(|(var, half)| self.propagator.assume(var, half).is_ok());
            if !possible || self.split(&part.shown, true) || self.split(&part.hidden, false) {
                continue;
            }
            if self.is_at_a_solution(part) {
                while self.pending.pop_if(|branch| !branch.is_shown).is_some() {}
                return Next::Solution(&self.point);
            }
        }
        Next::Paused
    }

    /// What propagation leaves with the first shown variables at `values`, unless it fails.
    pub fn assuming(&mut self, part: &SubModel, values: &[i128]) -> Option<&Store> {
        self.propagator.undo(self.root);
        for (&var, &value) in part.shown.iter().zip(values) {
            self.propagator.assume(var, Interval::point(value)).ok()?;
        }
        Some(&self.propagator.store)
    }

    /// The least that `cost` can be with the first shown variables at `values`, if they can be. The
    /// hidden ones that reach it are left in [`point`](Self::point), unchecked. Any other variable of
    /// `cost` counts at its better end. Nothing if this takes more than `ticks`, or has no end.
    pub fn cheapest(
        &mut self,
        part: &SubModel,
        values: &[i128],
        cost: &Linear,
        ticks: u64,
    ) -> Option<Option<i128>> {
        let (mut best, deadline) = (None, self.ticks() + ticks);
        if self.assuming(part, values).is_some() {
            self.branch_and_bound(part, cost, deadline, &mut best)?;
        }
        Some(best)
    }

    pub fn point(&self) -> &Values {
        &self.point
    }

    /// Tries a variable at its better end, and then in each half of the rest.
    fn branch_and_bound(
        &mut self,
        part: &SubModel,
        cost: &Linear,
        deadline: u64,
        best: &mut Option<i128>,
    ) -> Option<()> {
        let store = &self.propagator.store;
        let least = store.range_of(cost).least().filter(|_| store.ticks() < deadline)?;
        let Some(&var) = part.hidden.iter().find(|&&var| store.value(var).is_none()) else {
            if best.is_none_or(|best| least < best) {
                *best = Some(least);
                for &var in part.shown.iter().chain(&part.hidden) {
                    self.point[var.0] = store.range(var).lo.into();
                }
            }
            return Some(());
        };
        let (is_upward, mark) = (cost.weight(var) < 0, store.mark());
        let range = if is_upward { -store.range(var) } else { store.range(var) };
        let (lo, middle) = (range.least()?, range.lo.midpoint(range.most()?).min(range.hi - 1));
        for (from, to) in [(lo, lo), (lo + 1, middle), (middle + 1, range.hi)] {
            let piece = if is_upward { Interval::new(-to, -from) } else { Interval::new(from, to) };
            if best.is_none_or(|best| least < best) && self.propagator.assume(var, piece).is_ok() {
                self.branch_and_bound(part, cost, deadline, best)?;
            }
            self.propagator.undo(mark);
        }
        Some(())
    }

    /// Says whether any of `vars` was open.
    fn split(&mut self, vars: &[Var], is_shown: bool) -> bool {
        let store = &self.propagator.store;
        let open = vars.iter().copied().filter(|&var| store.value(var).is_none());
        let Some(var) = open.min_by_key(|&var| store.spare_values(var)) else { return false };
        let Interval { lo, hi } = store.range(var);
        let middle = lo.midpoint(hi).min(hi - 1);
        for half in [Interval::at_least(middle + 1), Interval::at_most(middle)] {
            self.pending.push(Branch { mark: store.mark(), half: Some((var, half)), is_shown });
        }
        true
    }

    /// Propagation may have been cut short, so the point is checked exactly.
    fn is_at_a_solution(&mut self, part: &SubModel) -> bool {
        let store = &self.propagator.store;
        for &var in part.shown.iter().chain(&part.hidden) {
            self.point[var.0] = store.range(var).lo.into();
        }
        store.charge(part.rows().map(|row| 1 + row.sum.terms.len()).sum());
        part.requirements.iter().all(|requirement| requirement.holds(&self.point))
    }
}
