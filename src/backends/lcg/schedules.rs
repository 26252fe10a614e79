//! Schedules and packings. A resource is checked by its timetable (Schutt and others, "Explaining
//! the cumulative propagator", 2011). Boxes are kept apart by a literal for each order of each
//! pair, which is what the search learns about best, and huub's propagators only add what no pair
//! can see.

use std::collections::BTreeSet;
use std::time::Instant;

use huub::actions::IntInspectionActions;
use huub::constraints::cumulative::CumulativeTimeTable;
use huub::constraints::disjunctive::DisjunctivePropagator;
use itertools::Itertools;

use super::meter::Priority;
use super::{Int, Lcg};
use crate::flat::{Constraint, Flat, Linear, Relation};
use crate::model::error::Result;
use crate::model::{Domain, Parts, Schedule};

/// The timetable moves a task by its own length at a time, with a new literal for each move.
const MOST_MOVES: i128 = 20_000;
/// Among fewer boxes than this, the pairs say nearly everything.
const FEWEST_BOXES: usize = 4;
/// Nanoseconds for each task, in one run.
const TIMETABLE: u64 = 120;
const EDGE_FINDING: u64 = 700;

/// Replaces schedules by rows, except the resources that a timetable suits. Returns those, and the
/// ones that follow from the rest and are worth a propagator.
pub fn lower(flat: &mut Flat, deadline: Option<Instant>) -> Result<Vec<Constraint>> {
    let is_kept = |constraint: &mut Constraint| suits_a_timetable(constraint, &flat.domains);
    let mut kept = flat.constraints.extract_if(.., is_kept).collect_vec();
    for constraint in &kept {
        let Constraint::Schedule(kind, operands) = constraint else { continue };
        for amount in kind.amounts(operands) {
            flat.require(&[], amount.clone().negated(), Relation::AtMost)?;
        }
        // The timetable finds a task too high only once something is scheduled.
        let Parts::Cumulative { tasks, capacity } = kind.parts(operands) else { continue };
        for [_, duration, height] in tasks {
            if duration.range(&flat.domains).lo > Some(0) {
                flat.require(&[], height.clone().minus(capacity)?, Relation::AtMost)?;
            }
        }
    }
    for constraint in &flat.constraints {
        let Constraint::Schedule(kind, operands) = constraint else { continue };
        match kind.parts(operands) {
            Parts::NoOverlap { boxes, .. } if boxes.len() < FEWEST_BOXES => {}
            Parts::NoOverlap { boxes, .. } if boxes[0].len() == 1 => kept.push(constraint.clone()),
            Parts::NoOverlap { boxes, strict } if boxes[0].len() == 2 => {
                let stacks = [0, 1].map(|axis| stacks(&boxes, axis, strict, &flat.domains));
                kept.extend(stacks.into_iter().flatten());
                let resources = [0, 1].map(|axis| projection(&boxes, axis, &flat.domains));
                let resources = resources.into_iter().flatten();
                kept.extend(resources.filter(|it| suits_a_timetable(it, &flat.domains)));
            }
            _ => {}
        }
    }
    flat.decompose_schedules(deadline)?;
    Ok(kept)
}

fn suits_a_timetable(constraint: &Constraint, domains: &[Domain]) -> bool {
    let Constraint::Schedule(kind, operands) = constraint else { return false };
    let Parts::Cumulative { tasks, .. } = kind.parts(operands) else { return false };
    let moves = |[start, duration, _]: &[Linear; 3]| {
        let (first, last) = start.range(domains).finite()?;
        Some(last.checked_sub(first)? / duration.range(domains).lo?.max(1))
    };
    tasks.iter().all(|task| moves(task).is_some_and(|moves| moves <= MOST_MOVES))
}

/// Rectangles as tasks along one axis, which share the room that there is along the other.
fn projection(boxes: &[&[[Linear; 2]]], axis: usize, domains: &[Domain]) -> Option<Constraint> {
    let (mut operands, mut lowest, mut highest) = (Vec::new(), i128::MAX, i128::MIN);
    for spans in boxes {
        let ([start, duration], [bottom, height]) = (&spans[axis], &spans[1 - axis]);
        lowest = lowest.min(bottom.range(domains).lo?);
        highest = highest.max(bottom.clone().plus(height, 1).ok()?.range(domains).hi?);
        operands.extend([start, duration, height].map(Linear::clone));
    }
    operands.push(highest.checked_sub(lowest)?.max(0).into());
    Some(Constraint::Schedule(Schedule::Cumulative, operands))
}

/// Rectangles that must all cover one point of `axis` lie in a row along the other, like the tasks
/// of one machine. This gives each largest such set.
fn stacks(
    boxes: &[&[[Linear; 2]]],
    axis: usize,
    strict: bool,
    domains: &[Domain],
) -> Vec<Constraint> {
    // A rectangle surely covers the points from its latest start up to its earliest end.
    let mut events = Vec::new();
    for (index, spans) in boxes.iter().enumerate() {
        let [start, size] = &spans[axis];
        let earliest_end = start.clone().plus(size, 1).ok().and_then(|end| end.range(domains).lo);
        if let Some((from, to)) = start.range(domains).hi.zip(earliest_end)
            && from < to
        {
            events.extend([(from, Event::Enters, index), (to, Event::Leaves, index)]);
        }
    }
    events.sort_unstable();
    let (mut stacks, mut covering, mut has_grown) = (Vec::new(), BTreeSet::new(), false);
    for (_, event, index) in events {
        if event == Event::Enters {
            has_grown = covering.insert(index);
            continue;
        }
        if std::mem::take(&mut has_grown) && covering.len() >= FEWEST_BOXES {
            let operands = covering.iter().flat_map(|&index| boxes[index][1 - axis].clone());
            let kind = Schedule::NoOverlap { dimensions: 1, strict };
            stacks.push(Constraint::Schedule(kind, operands.collect()));
        }
        covering.remove(&index);
    }
    stacks
}

/// At one point, those that leave come first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    Leaves,
    Enters,
}

impl Lcg {
    pub(super) fn schedule(&mut self, kind: Schedule, operands: &[Linear]) {
        match kind.parts(operands) {
            Parts::Cumulative { tasks, capacity } => self.timetable(tasks, capacity),
            Parts::NoOverlap { boxes, .. } => {
                let (mut starts, mut durations) = (Vec::new(), Vec::new());
                for [start, duration] in boxes.into_iter().flatten() {
                    if let Some(least @ 1..) = duration.range(&self.domains).lo {
                        starts.push(self.view(start));
                        durations.push(least as i64);
                    }
                }
                if starts.len() >= FEWEST_BOXES {
                    let mirrored = starts.iter().zip(&durations).map(|(&at, &by)| -at + -by);
                    self.edge_finding(&mirrored.collect_vec(), &durations);
                    self.edge_finding(&starts, &durations);
                }
            }
        }
    }

    fn timetable(&mut self, tasks: &[[Linear; 3]], capacity: &Linear) {
        let [starts, durations, heights] =
            [0, 1, 2].map(|part| tasks.iter().map(|task| self.view(&task[part])).collect_vec());
        let (starts, capacity) = (self.counted_from_zero(&starts), self.view(capacity));
        self.shadow([&starts[..], &durations, &heights].concat(), Priority::Low, TIMETABLE / 3);
        CumulativeTimeTable::post(&mut self.solver, starts, durations, heights, capacity);
    }

    /// It raises the earliest starts only.
    fn edge_finding(&mut self, starts: &[Int], durations: &[i64]) {
        let (starts, durations) = (self.counted_from_zero(starts), durations.to_vec());
        self.shadow(starts.clone(), Priority::Low, EDGE_FINDING);
        DisjunctivePropagator::post(&mut self.solver, starts, durations, true, false, false);
    }

    /// huub rounds a negative time the wrong way when it explains an overload.
    fn counted_from_zero(&self, starts: &[Int]) -> Vec<Int> {
        let earliest = starts.iter().map(|start| start.min(&self.solver)).min().unwrap_or(0);
        starts.iter().map(|&start| start + -earliest).collect()
    }
}
