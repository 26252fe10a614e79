//! The order of the layers. It follows a chain as a simulation would: each choice, then whatever
//! that decides, then the next choice.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;

use crate::flat::{Constraint, Flat, Lists, Relation, Requirement, Row, Var};
use crate::tactics::dp::LONGEST_SHORT_ROW;

/// Ranks are about twice the values that a variable has left. One that a guarded equation decides comes
/// after the Booleans, so that the guards of its other branches are known first.
const DECIDED: u128 = 2;
const DECIDED_BY_GUARDS: u128 = 5;
/// An order with no worse rank than this is good enough.
const NARROW: u128 = 64;
/// A constraint's result waits for its inputs.
const LAST: u128 = u128::MAX;

/// A variable's rank, and then how far it is from completing a scope, if ties go by that.
type Place = (u128, usize);

struct Sweep<'a> {
    flat: &'a Flat,
    ties: Ties,
    /// The variables of each row and then each constraint, and the reverse.
    scopes: Vec<Vec<Var>>,
    mentions: Lists<usize>,
    /// For each scope, how many of its variables have no layer yet.
    unplaced: Vec<usize>,
    is_placed: Vec<bool>,
    /// For each constraint's result, that constraint's scope.
    definitions: Vec<Option<usize>>,
    /// The variables next to those that are placed: the least place first, and then the oldest.
    frontier: BinaryHeap<Reverse<(Place, usize, Var)>>,
    best_places: Vec<Option<Place>>,
    clock: usize,
}

/// The end of the model's variables at which a sweep starts.
#[derive(Clone, Copy)]
enum Start {
    First,
    Last,
}

/// Which of the variables with the same rank comes first.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ties {
    Oldest,
    /// The one that leads to the scope with the fewest variables left, as the next of many prefix sums has.
    Nearest,
    /// The oldest, but the result of an if-then-else waits for no Boolean. A chain of clauses on the
    /// conditions would otherwise run ahead of it.
    Branched,
}

/// Every domain must be finite.
pub fn sweep(flat: &Flat) -> Vec<Var> {
    let (forwards, worst) = Sweep::new(flat, Ties::Oldest).run(Start::First);
    if worst <= NARROW {
        return forwards;
    }
    // From the wrong end of a chain, a wide state comes before what decides it.
    let (backwards, other_worst) = Sweep::new(flat, Ties::Oldest).run(Start::Last);
    if other_worst < worst { backwards } else { forwards }
}

/// The orders to try if that of [`sweep`] turns out badly.
pub fn other_sweeps(flat: &Flat) -> [Vec<Var>; 3] {
    [(Ties::Nearest, Start::First), (Ties::Nearest, Start::Last), (Ties::Branched, Start::First)]
        .map(|(ties, start)| Sweep::new(flat, ties).run(start).0)
}

impl<'a> Sweep<'a> {
    fn new(flat: &'a Flat, ties: Ties) -> Self {
        let scopes = flat.scopes();
        let scopes = scopes
            .map(|vars| vars.into_iter().sorted_unstable().dedup().collect_vec())
            .collect_vec();
        let mut definitions = vec![None; flat.domains.len()];
        for (constraint, scope) in flat.constraints.iter().zip(flat.rows.len()..) {
            for result in constraint.bare_vars().into_iter().filter(|&var| constraint.defines(var))
            {
                definitions[result.0] = Some(scope);
            }
        }
        Self {
            flat,
            ties,
            mentions: Lists::readers(flat.domains.len(), scopes.iter().cloned()),
            unplaced: scopes.iter().map(Vec::len).collect(),
            scopes,
            is_placed: vec![false; flat.domains.len()],
            definitions,
            frontier: BinaryHeap::new(),
            best_places: vec![None; flat.domains.len()],
            clock: 0,
        }
    }

    /// Starts at a variable with the fewest values. Returns the order, and its worst rank.
    fn run(mut self, start: Start) -> (Vec<Var>, u128) {
        let (mut order, mut worst, mut vars) = (Vec::new(), 0, self.flat.vars().collect_vec());
        if let Start::Last = start {
            vars.reverse();
        }
        vars.sort_by_cached_key(|&var| self.rank_alone(var));
        for first in vars {
            self.frontier.push(Reverse(((self.rank_alone(first), 0), 0, first)));
            while let Some(Reverse(((rank, _), _, var))) = self.frontier.pop() {
                if !std::mem::replace(&mut self.is_placed[var.0], true) {
                    order.push(var);
                    worst = worst.max(rank);
                    self.reach_out_from(var);
                }
            }
        }
        (order, worst)
    }

    /// A long row or an all-different is one slot wherever it passes, so it makes no neighbours.
    fn reach_out_from(&mut self, var: Var) {
        let scopes = self.mentions.of(var.0).to_vec();
        scopes.iter().for_each(|&scope| self.unplaced[scope] -= 1);
        for scope in scopes {
            let is_one_slot = self.scopes[scope].len() > LONGEST_SHORT_ROW
                || matches!(
                    self.flat.requirement(scope),
                    Requirement::Constraint(Constraint::AllDifferent(_))
                );
            if !is_one_slot || self.unplaced[scope] == 1 {
                self.offer_all(scope);
            }
        }
    }

    fn offer_all(&mut self, scope: usize) {
        let distance = if self.ties == Ties::Nearest { self.unplaced[scope] } else { 0 };
        let mut waiting = vec![scope];
        while let Some(scope) = waiting.pop() {
            for &var in self.scopes[scope].iter().filter(|var| !self.is_placed[var.0]) {
                let (rank, best) = (self.rank(var, scope), self.best_places[var.0]);
                if best.is_some_and(|best| best <= (rank, distance)) {
                    continue;
                }
                if best.is_none_or(|(_, before)| distance < before) {
                    waiting.extend(self.definitions[var.0]);
                    if rank > NARROW {
                        waiting.extend(self.guarded_bounds(var));
                    }
                }
                self.best_places[var.0] = Some((rank, distance));
                self.clock += 1;
                self.frontier.push(Reverse(((rank, distance), self.clock, var)));
            }
        }
    }

    /// The rows that compare `var` alone with a constant. Their guards may leave it few values.
    fn guarded_bounds(&self, var: Var) -> impl Iterator<Item = usize> {
        let is_alone_in = move |row: &Row| row.sum.vars().eq([var]);
        let scopes = self.mentions.of(var.0).iter().copied();
        scopes.filter(move |&scope| self.flat.rows.get(scope).is_some_and(is_alone_in))
    }

    fn rank(&self, var: Var, scope: usize) -> u128 {
        let is_last_in = |scope: &usize| self.unplaced[*scope] == 1;
        if is_last_in(&scope) && self.mentions.of(var.0).iter().all(is_last_in) {
            return DECIDED;
        }
        let in_scope = match self.flat.requirement(scope) {
            Requirement::Row(row) if row.relation == Relation::Equal => {
                self.rank_by_equation(var, row)
            }
            Requirement::Row(row) if is_last_in(&scope) && self.is_quotient_by(var, row) => DECIDED,
            Requirement::Constraint(Constraint::Table { .. }) if is_last_in(&scope) => {
                DECIDED_BY_GUARDS
            }
            _ if self.definitions[var.0] == Some(scope) && self.has_its_inputs(scope) => DECIDED,
            _ => LAST,
        };
        in_scope.min(self.rank_alone(var))
    }

    /// Whether the row and another leave `var` one value at most, as `7q ≤ x ≤ 7q + 6` do.
    fn is_quotient_by(&self, var: Var, row: &Row) -> bool {
        let divisor = row.sum.weight(var).abs();
        let mut others = self.mentions.of(var.0).iter().filter_map(|&at| self.flat.rows.get(at));
        divisor > 1 && others.any(|other| row.width_with(other).is_some_and(|it| it < divisor))
    }

    fn has_its_inputs(&self, scope: usize) -> bool {
        let is_result = |var: &Var| self.definitions[var.0] == Some(scope);
        self.unplaced[scope] <= 2
            && self.scopes[scope].iter().all(|var| self.is_placed[var.0] || is_result(var))
    }

    fn rank_by_equation(&self, var: Var, row: &Row) -> u128 {
        let others = row.sum.terms.iter().filter(|term| term.0 != var && !self.is_placed[term.0.0]);
        let play: u128 =
            others.map(|&(other, weight)| self.span(other) * weight.unsigned_abs()).sum();
        let Some(more_values) = play.checked_div(row.sum.weight(var).unsigned_abs()) else {
            return LAST;
        };
        match more_values {
            0 if row.unless.is_empty() => DECIDED,
            0 if row.unless.iter().all(|guard| self.is_placed[guard.var.0]) => {
                let is_due = self.ties == Ties::Branched && self.has_other_branch(var, row);
                if is_due { DECIDED } else { DECIDED_BY_GUARDS }
            }
            _ if row.unless.is_empty() && self.definitions[var.0].is_none() => {
                2 * (more_values + 1)
            }
            _ => LAST,
        }
    }

    /// Whether an equation that waits only for `var` applies where the row does not.
    fn has_other_branch(&self, var: Var, row: &Row) -> bool {
        let ready = self.mentions.of(var.0).iter().filter(|&&scope| self.unplaced[scope] == 1);
        let mut rows = ready.filter_map(|&scope| self.flat.rows.get(scope));
        rows.any(|other| other.relation == Relation::Equal && other.excludes(row))
    }

    fn rank_alone(&self, var: Var) -> u128 {
        if self.definitions[var.0].is_some() { LAST } else { 2 * (self.span(var) + 1) }
    }

    fn span(&self, var: Var) -> u128 {
        self.flat.domains[var.0].finite().map_or(0, |(lo, hi)| hi.abs_diff(lo))
    }
}
