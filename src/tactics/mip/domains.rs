//! The bounds of a program's columns as a search narrows them, with what the rows then imply.

use std::collections::VecDeque;
use std::ops::Range;

use super::program::{Bounds, Inequality, OPEN, Program, Term, times};

/// One direction of a row. The first is the objective's.
struct Half {
    /// Where its terms lie among all the terms.
    terms: Range<usize>,
    /// The side less the least sum, in which an open end counts as the number that marks it.
    slack: i128,
    open_ends: u32,
    /// With this much slack, it narrows nothing.
    swing: i128,
    queued: bool,
}

pub struct Domains {
    bounds: Vec<Bounds>,
    halves: Vec<Half>,
    /// Each with the most that it can add to its least. Those that can add most come first in a half.
    terms: Vec<(i128, Term)>,
    /// For each column, the halves that its lower end bears on, and its upper, with the weights.
    watchers: Vec<[Vec<(usize, i64)>; 2]>,
    queue: VecDeque<usize>,
    trail: Vec<(usize, Bounds)>,
    limit: i128,
    /// What one propagation may spend, since bounds can creep for ever.
    allowance: usize,
    /// The columns whose bounds have moved since they were last taken.
    moved: Vec<usize>,
    has_moved: Vec<bool>,
    pub effort: usize,
}

/// The objective's limit while it has none.
const NO_LIMIT: i128 = 1 << 126;

impl Domains {
    pub fn new(program: &Program) -> Self {
        let width = program.bounds.len();
        let mut domains = Self {
            bounds: program.bounds.clone(),
            halves: Vec::new(),
            terms: Vec::new(),
            watchers: vec![Default::default(); width],
            queue: VecDeque::new(),
            trail: Vec::new(),
            limit: NO_LIMIT,
            allowance: 1000 + 20 * program.size(),
            moved: Vec::new(),
            has_moved: vec![false; width],
            effort: 10 * program.size(),
        };
        domains.watch(&program.objective, 1, NO_LIMIT);
        for row in &program.rows {
            if row.terms.iter().any(|term| program.is_integer(term.0)) {
                for &sign in row.signs() {
                    domains.watch(row, sign, row.side * i128::from(sign));
                }
            }
        }
        domains
    }

    fn watch(&mut self, inequality: &Inequality, sign: i64, side: i128) {
        let terms = self.terms.len()..self.terms.len() + inequality.terms.len();
        let mut half = Half { terms, slack: side, open_ends: 0, swing: 0, queued: true };
        for &(column, weight) in &inequality.terms {
            let (range, weight) = (self.bounds[column], sign * weight);
            let end = if weight > 0 { range.lo } else { range.hi };
            half.slack -= times(weight, end);
            half.open_ends += u32::from(end.abs() == OPEN);
            self.terms.push((range.span() * i128::from(weight.abs()), (column, weight)));
            self.watchers[column][usize::from(weight < 0)].push((self.halves.len(), weight));
        }
        self.terms[half.terms.clone()].sort_by_key(|term| -term.0);
        half.swing = self.terms.get(half.terms.start).map_or(0, |term| term.0);
        self.queue.push_back(self.halves.len());
        self.halves.push(half);
    }

    pub fn bounds(&self) -> &[Bounds] {
        &self.bounds
    }

    /// Holds the objective's terms at or below `limit` from now on.
    pub fn limit_objective(&mut self, limit: i128) {
        let limit = limit.clamp(-NO_LIMIT / 2, NO_LIMIT);
        self.halves[0].slack += limit - std::mem::replace(&mut self.limit, limit);
    }

    pub fn take_moved(&mut self) -> Vec<usize> {
        self.moved.iter().for_each(|&column| self.has_moved[column] = false);
        std::mem::take(&mut self.moved)
    }

    /// A state that [`undo`](Self::undo) can return to.
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        self.queue.drain(..).for_each(|half| self.halves[half].queued = false);
        while self.trail.len() > mark
            && let Some((column, range)) = self.trail.pop()
        {
            self.set(column, range, false);
        }
    }

    /// Narrows a column to within `range`, unless that leaves it no value.
    pub fn narrow(&mut self, column: usize, range: Bounds) -> bool {
        let (old, new) = (self.bounds[column], self.bounds[column].meet(range));
        if new != old && new.lo <= new.hi {
            self.trail.push((column, old));
            self.set(column, new, true);
        }
        new.lo <= new.hi
    }

    /// Narrows a column and propagates. If that shows there is no solution, nothing is changed.
    pub fn attempt(&mut self, program: &Program, column: usize, range: Bounds) -> bool {
        let mark = self.mark();
        let possible = self.narrow(column, range) && self.propagate(program);
        if !possible {
            self.undo(mark);
        }
        possible
    }

    fn set(&mut self, column: usize, new: Bounds, wake: bool) {
        let old = std::mem::replace(&mut self.bounds[column], new);
        if !std::mem::replace(&mut self.has_moved[column], true) {
            self.moved.push(column);
        }
        let ends = [(old.lo, new.lo), (old.hi, new.hi)];
        for (watchers, (old, new)) in self.watchers[column].iter().zip(ends) {
            if old == new {
                continue;
            }
            self.effort += 5 + 2 * watchers.len();
            for &(index, weight) in watchers {
                let half = &mut self.halves[index];
                half.slack += times(weight, old) - times(weight, new);
                half.open_ends += u32::from(new.abs() == OPEN);
                half.open_ends -= u32::from(old.abs() == OPEN);
                if wake && half.slack < half.swing && !std::mem::replace(&mut half.queued, true) {
                    self.queue.push_back(index);
                }
            }
        }
    }

    /// Draws what follows from the latest changes. False proves that there is no solution.
    pub fn propagate(&mut self, program: &Program) -> bool {
        let deadline = self.effort + self.allowance;
        while let Some(index) = self.queue.pop_front() {
            self.halves[index].queued = false;
            if self.effort < deadline && !self.revise(program, index) {
                return false;
            }
        }
        self.halves[0].slack >= 0 || self.halves[0].open_ends > 0
    }

    fn revise(&mut self, program: &Program, index: usize) -> bool {
        let Half { slack, open_ends, .. } = self.halves[index];
        if open_ends == 0 && slack < 0 {
            return false;
        }
        if open_ends > 1 || (index == 0 && self.limit == NO_LIMIT) {
            return true;
        }
        for at in self.halves[index].terms.clone() {
            let (swing, (column, weight)) = self.terms[at];
            if swing <= slack {
                break;
            }
            self.effort += 2;
            let (range, rising) = (self.bounds[column], weight > 0);
            let size = i128::from(weight.abs());
            if range.is_fixed()
                || range.span().wrapping_mul(size) <= slack
                || (open_ends == 1 && range.end(rising).is_some())
            {
                continue;
            }
            // A real's bound is rounded outwards, and is only worth having in place of none.
            let real = !program.is_integer(column);
            let reach = if slack == 0 { 0 } else { slack.div_euclid(size) + i128::from(real) };
            let modest = real || (reach > 100 && reach > range.span() - range.span() / 16);
            let narrower = match rising {
                true => Bounds::new(None, Some(i128::from(range.lo) + reach)),
                false => Bounds::new(Some(i128::from(range.hi) - reach), None),
            };
            if (!modest || range.end(!rising).is_none()) && !self.narrow(column, narrower) {
                return false;
            }
        }
        true
    }
}
