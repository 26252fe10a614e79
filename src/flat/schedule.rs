//! Schedules and packings as rows, for whatever cannot take them whole.
//!
//! Two boxes get a literal for each way to be apart. A resource is checked either at each time or
//! at each task's start, where alone its load can rise: the time and task decompositions of
//! Schutt, Feydy, Stuckey and Wallace, "Why cumulative decomposition is not as bad as it sounds"
//! (2009). Either way the size is bounded by the square of the tasks, whatever the horizon.

use std::time::Instant;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Constraint, Flat, Linear, Lit, Relation, Row, Values, Var};
use crate::model::error::{Result, in_time};
use crate::model::{Domain, Parts, Rational, Schedule};

/// Checking each time propagates more, and its literals are mere bounds on one variable. So it is
/// chosen until there are this many times for each task.
const MOST_TIMES_PER_TASK: u128 = 8;

/// What the helper variables of a decomposition stand for.
#[derive(Default)]
pub struct Helpers(Vec<Helper>);

/// It is zero if any of the conditions holds, and `otherwise` if none does.
struct Helper {
    zero_if: Vec<Condition>,
    otherwise: Linear,
}

impl Helpers {
    /// Extends a solution of the model as it was to one of the decomposed model.
    pub fn extend(&self, values: &mut Values) {
        for Helper { zero_if, otherwise } in &self.0 {
            let is_zero = zero_if.iter().any(|condition| condition.holds(values));
            values.push(if is_zero { Rational::ZERO } else { otherwise.value(values) });
        }
    }
}

/// That a sum of integers is at most zero.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Condition(Linear);

impl Condition {
    fn at_most(small: &Linear, large: &Linear) -> Result<Self> {
        small.clone().minus(large).map(Self)
    }

    fn opposite(&self) -> Result<Self> {
        Self::at_most(&1.into(), &self.0)
    }

    fn holds(&self, values: &[Rational]) -> bool {
        self.0.value(values) <= Rational::ZERO
    }
}

impl Flat {
    /// Replaces each schedule by rows. The helper variables follow the others.
    pub fn decompose_schedules(&mut self, deadline: Option<Instant>) -> Result<Helpers> {
        let is_schedule = |it: &mut Constraint| matches!(it, Constraint::Schedule(..));
        let schedules = self.constraints.extract_if(.., is_schedule).collect_vec();
        if schedules.is_empty() {
            return Ok(Helpers::default());
        }
        let mut decomposer = Decomposer {
            differences: self.differences(),
            flat: self,
            deadline,
            helpers: Helpers::default(),
            flags: FxHashMap::default(),
            enforced: FxHashSet::default(),
        };
        for constraint in &schedules {
            if let Constraint::Schedule(kind, operands) = constraint {
                decomposer.schedule(*kind, operands)?;
            }
        }
        Ok(decomposer.helpers)
    }

    /// About how many literals [`decompose_schedules`](Self::decompose_schedules) adds, at most.
    pub fn schedule_growth(&self) -> u64 {
        let growth = |constraint: &Constraint| match constraint {
            Constraint::Schedule(_, operands) => (operands.len() as u64).pow(2).div_ceil(4),
            _ => 0,
        };
        self.constraints.iter().map(growth).sum()
    }
}

struct Decomposer<'a> {
    flat: &'a mut Flat,
    differences: FxHashMap<Var, Vec<Linear>>,
    deadline: Option<Instant>,
    helpers: Helpers,
    /// A condition and its opposite share a Boolean, across all the schedules.
    flags: FxHashMap<Condition, Lit>,
    /// The literals that a row already ties to their conditions.
    enforced: FxHashSet<Lit>,
}

impl Decomposer<'_> {
    fn schedule(&mut self, kind: Schedule, operands: &[Linear]) -> Result<()> {
        for amount in kind.amounts(operands) {
            self.require_any(vec![Condition::at_most(&0.into(), amount)?])?;
        }
        match kind.parts(operands) {
            Parts::Cumulative { tasks, capacity } => {
                for time in self.times_to_check(tasks) {
                    self.limit_load(tasks, &time, capacity)?;
                }
            }
            Parts::NoOverlap { boxes, strict } => {
                for [one, other] in boxes.into_iter().array_combinations() {
                    self.keep_apart(one, other, strict)?;
                }
            }
        }
        Ok(())
    }

    fn keep_apart(
        &mut self,
        one: &[[Linear; 2]],
        other: &[[Linear; 2]],
        strict: bool,
    ) -> Result<()> {
        let mut ways = Vec::new();
        for (one, other) in one.iter().zip(other) {
            for ([start, size], [later_start, _]) in [(one, other), (other, one)] {
                ways.push(Condition::at_most(&self.end(start, size)?, later_start)?);
                if !strict {
                    ways.push(Condition(size.clone()));
                }
            }
        }
        self.require_any(ways)
    }

    /// The model's own variable for the end, if it has one. That knows of whatever delays the task,
    /// where the bounds of a start and a duration do not.
    fn end(&self, start: &Linear, duration: &Linear) -> Result<Linear> {
        if let [(var, 1)] = duration.terms[..] {
            for difference in self.differences.get(&var).into_iter().flatten() {
                let end = start.clone().plus(difference, 1)?;
                if end.terms.len() == 1 {
                    return end.plus(&duration.constant.into(), 1);
                }
            }
        }
        start.clone().plus(duration, 1)
    }

    fn times_to_check(&self, tasks: &[[Linear; 3]]) -> Vec<Linear> {
        let hull = Linear::hull(tasks.iter().map(|[start, ..]| start), &self.flat.domains);
        match hull.and_then(|hull| hull.finite()) {
            Some((first, last))
                if last.abs_diff(first) < MOST_TIMES_PER_TASK * tasks.len() as u128 =>
            {
                (first..=last).map(Linear::from).collect()
            }
            _ => tasks.iter().map(|[start, ..]| start.clone()).collect(),
        }
    }

    fn limit_load(
        &mut self,
        tasks: &[[Linear; 3]],
        time: &Linear,
        capacity: &Linear,
    ) -> Result<()> {
        let mut loads = Vec::new();
        for [start, duration, height] in tasks {
            let not_begun = Condition::at_most(start, time)?.opposite()?;
            let over = Condition::at_most(&self.end(start, duration)?, time)?;
            if let Some(idle) = self.undecided(vec![not_begun, over, Condition(height.clone())]) {
                loads.push(self.load(idle, height)?);
            }
        }
        let excess = Linear::total(loads)?.minus(capacity)?;
        self.require_any(vec![Condition(excess)])
    }

    /// A sum that is at least `height` unless the task is `idle`, and is never negative.
    fn load(&mut self, mut idle: Vec<Condition>, height: &Linear) -> Result<Linear> {
        idle.retain(|condition| condition.0 != *height);
        if idle.is_empty() {
            return Ok(height.clone());
        }
        let guards: Vec<Lit> = idle.iter().map(|it| self.literal(it)).try_collect()?;
        let range = height.range(&self.flat.domains);
        match (range.fixed(), &guards[..]) {
            (Some(height), &[guard]) => Linear::from(!guard).times(height),
            (Some(height), _) => {
                let running = self.helper("running", Domain::BOOLEAN, idle, 1.into());
                self.flat.rows.push(Row::clause([guards, vec![running.into()]].concat()));
                Linear::from(running).times(height)
            }
            (None, _) => {
                let load =
                    self.helper("load", Domain { lo: Some(0), ..range }, idle, height.clone());
                let shortfall = height.clone().minus(&load.into())?;
                self.flat.require(&guards, shortfall, Relation::AtMost)?;
                Ok(load.into())
            }
        }
    }

    fn require_any(&mut self, conditions: Vec<Condition>) -> Result<()> {
        let Some(mut open) = self.undecided(conditions) else { return Ok(()) };
        // Of two ways, one literal says which is taken.
        let last = if open.len() <= 2 { open.pop() } else { None };
        let others: Vec<Lit> = open.iter().map(|it| self.literal(it)).try_collect()?;
        match last {
            Some(Condition(sum)) => self.flat.require(&others, sum, Relation::AtMost)?,
            None => self.flat.rows.push(Row::clause(others)),
        }
        Ok(())
    }

    /// The conditions that may hold; nothing if one of them always does.
    fn undecided(&self, conditions: Vec<Condition>) -> Option<Vec<Condition>> {
        let mut open = Vec::new();
        for condition in conditions {
            match condition.0.range(&self.flat.domains) {
                Domain { hi: Some(..=0), .. } => return None,
                Domain { lo: Some(1..), .. } => {}
                _ => open.push(condition),
            }
        }
        Some(open)
    }

    /// A literal that can hold only if the condition does.
    fn literal(&mut self, condition: &Condition) -> Result<Lit> {
        in_time(self.deadline)?;
        let opposite = condition.opposite()?;
        let lit = match (self.flags.get(condition), self.flags.get(&opposite)) {
            (Some(&known), _) => known,
            (_, Some(&known)) => !known,
            _ => {
                let new = self.helper("before", Domain::BOOLEAN, vec![opposite], 1.into()).into();
                self.flags.insert(condition.clone(), new);
                new
            }
        };
        if self.enforced.insert(lit) {
            self.flat.require(&[!lit], condition.0.clone(), Relation::AtMost)?;
        }
        Ok(lit)
    }

    fn helper(
        &mut self,
        role: &str,
        domain: Domain,
        zero_if: Vec<Condition>,
        otherwise: Linear,
    ) -> Var {
        self.helpers.0.push(Helper { zero_if, otherwise });
        self.flat.fresh(role, domain)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flat::testing::{Maker, linear, seeds_for, solutions};

    #[test]
    fn tasks_are_ordered_by_the_ends_that_the_model_names() {
        for seed in seeds_for(12) {
            let mut m = Maker::new(seed);
            let (mut operands, mut durations) = (Vec::new(), Vec::new());
            for _ in 0..2 {
                let [start, duration, end] = [(0, 2), (1, 2), (1, 4)].map(|(lo, hi)| m.var(lo, hi));
                let sum = linear([(start, 1), (duration, 1)], m.int(-1..=0));
                m.flat.require_equal(&[], end, &sum).unwrap();
                operands.push(start.into());
                operands.push(linear([(duration, 1)], m.int(0..=1)));
                durations.push(duration);
            }
            let kind = Schedule::NoOverlap { dimensions: 1, strict: true };
            m.flat.constraints.push(Constraint::Schedule(kind, operands));

            let mut rows = m.flat.clone();
            rows.decompose_schedules(None).unwrap();
            let mut ordering = rows.rows[m.flat.rows.len()..].iter().flat_map(Row::vars);
            assert!(!ordering.any(|var| durations.contains(&var)), "{rows:?}");
            let without_helpers = |values: Values| values[..m.flat.domains.len()].to_vec();
            let left = solutions(&rows).into_iter().map(without_helpers).dedup().collect_vec();
            assert_eq!(left, solutions(&m.flat), "{rows:?}");
        }
    }
}
