//! Scaling time by the greatest common divisor, which rests on the dominance of left-shifted
//! schedules (Sprecher, Kolisch and Drexl, "Semi-active, active, and non-delay schedules", 1995).
//!
//! Where every duration and gap between some times is a multiple of g, rounding all of them down to
//! a multiple of g keeps them apart. If nothing else minds their being earlier, they can be counted
//! in steps of g.

use itertools::Itertools;
use num::Integer;

use crate::flat::{Constraint, Flat, Linear, Locks, Partition, Relation, Row, Var};
use crate::model::{Domain, Schedule};
use crate::presolve::pass::{Outcome, Workspace};

/// Variables that are compared with one another share a clock.
struct Clocks<'a> {
    domains: &'a [Domain],
    /// For each variable, the first of its clock, whose least value is the clock's origin.
    leaders: Vec<usize>,
    /// For each leader, what divides every gap so far. A step of 1 leaves the clock as it is.
    steps: Vec<i128>,
}

pub fn run(space: &mut Workspace) -> Outcome {
    let flat = &mut space.flat;
    let grids = grids(flat);
    if grids.iter().all(Option::is_none) {
        return Ok(false);
    }
    let mut counts = vec![None; grids.len()];
    for (var, grid) in flat.vars().zip(&grids) {
        counts[var.0] = grid.map(|grid| grid.count(var, flat));
    }
    for constraint in &mut flat.constraints {
        let Some((stride, operands)) = tasks_mut(constraint) else { continue };
        let first = operands.chunks_exact(stride).find_map(|task| task[0].vars().next());
        let Some(Grid { origin, step }) = first.and_then(|var| grids[var.0]) else { continue };
        for task in operands.chunks_exact_mut(stride) {
            match &mut task[0].terms[..] {
                [(start, _)] => *start = counts[start.0].expect("the tasks share a clock"),
                _ => task[0].constant -= origin,
            }
            task[0].constant /= step;
            task[1].constant /= step;
        }
    }
    Ok(true)
}

#[derive(Clone, Copy)]
struct Grid {
    origin: i128,
    step: i128,
}

impl Grid {
    /// Adds the number of steps from the origin to `time`, for `substitute` to put in its place.
    fn count(self, time: Var, flat: &mut Flat) -> Var {
        let (lo, hi) = flat.domains[time.0].finite().expect("a time is bounded");
        let [lo, hi] = [lo, hi].map(|end| (end - self.origin).div_euclid(self.step));
        let count = flat.fresh("steps", Domain::integers(lo, hi));
        let sum = Linear { terms: vec![(time, -1), (count, self.step)], constant: self.origin };
        flat.rows.push(Row::equation(sum));
        count
    }
}

/// The grid of each variable that has one. Only clocks with an order still to choose get one.
fn grids(flat: &Flat) -> Vec<Option<Grid>> {
    let (mut linked, mut ordered) = (Partition::new(flat.domains.len()), Vec::new());
    for row in &flat.rows {
        if let Some(pair) = difference(row, &flat.domains) {
            linked.join(pair.iter().map(|var| var.0));
            ordered.extend((!row.unless.is_empty()).then_some(pair[0]));
        }
    }
    for (stride, operands) in flat.constraints.iter().filter_map(tasks) {
        let starts = || operands.chunks_exact(stride).flat_map(|task| task[0].vars());
        linked.join(starts().map(|var| var.0));
        ordered.extend(starts().next());
    }
    if ordered.is_empty() {
        return Vec::new();
    }
    let leaders = flat.vars().map(|var| linked.find(var.0)).collect_vec();
    let mut clocks = Clocks { domains: &flat.domains, steps: vec![1; leaders.len()], leaders };
    for var in ordered {
        clocks.steps[clocks.leaders[var.0]] = 0;
    }
    clocks.read(flat);
    let grid = |var: Var| {
        let (origin, step) = (clocks.origin(var), clocks.steps[clocks.leaders[var.0]]);
        (step > 1).then_some(Grid { origin, step })
    };
    flat.vars().map(grid).collect()
}

impl Clocks<'_> {
    fn read(&mut self, flat: &Flat) {
        for var in flat.vars() {
            match time_range(flat.domains[var.0]) {
                Some((lo, _)) => self.note_instant(var, lo),
                None => self.rule_out(var),
            }
        }
        for &(var, weight) in flat.objectives.iter().flat_map(|sum| &sum.terms) {
            if weight < 0 {
                self.rule_out(var);
            }
        }
        flat.rows.iter().for_each(|row| self.read_row(row));
        let locks = Locks::of(flat);
        flat.constraints.iter().for_each(|constraint| self.read_constraint(constraint, &locks));
    }

    fn read_row(&mut self, row: &Row) {
        if let Some([var, _]) = difference(row, self.domains) {
            return self.note_gap(var, row.sum.constant);
        }
        for &(var, weight) in &row.sum.terms {
            match (row.relation, weight, row.sum.terms.len()) {
                (Relation::AtMost, 1.., _) => {}
                (Relation::AtMost, -1, 1) => self.note_instant(var, row.sum.constant),
                _ => self.rule_out(var),
            }
        }
    }

    fn read_constraint(&mut self, constraint: &Constraint, locks: &Locks) {
        if let Some((stride, operands)) = tasks(constraint) {
            return self.read_tasks(stride, operands);
        }
        match constraint {
            // A gain that fades with time, down to a floor.
            Constraint::Max { of, result } if self.may_rise(of, *result, locks) => {
                let rising = of.iter().flat_map(|sum| &sum.terms).filter(|term| term.1 > 0);
                rising.map(|term| term.0).chain([*result]).for_each(|var| self.rule_out(var));
            }
            _ => constraint.vars().into_iter().for_each(|var| self.rule_out(var)),
        }
    }

    fn read_tasks(&mut self, stride: usize, operands: &[Linear]) {
        let clock = operands.chunks_exact(stride).find_map(|task| task[0].vars().next());
        for (place, operand) in operands.iter().enumerate() {
            let is_in_a_task = place / stride < operands.len() / stride;
            match (clock, place % stride, &operand.terms[..]) {
                (Some(clock), 0, []) if is_in_a_task => self.note_instant(clock, operand.constant),
                (Some(clock), 0, [(_, 1)]) if is_in_a_task => {
                    self.note_gap(clock, operand.constant)
                }
                (Some(clock), 1, []) => self.note_gap(clock, operand.constant),
                (Some(clock), 0 | 1, _) if is_in_a_task => {
                    operand.vars().chain([clock]).for_each(|var| self.rule_out(var));
                }
                // A height, or the capacity.
                _ => operand.vars().for_each(|var| self.rule_out(var)),
            }
        }
    }

    /// Whether a maximum can follow its sums wherever they rise to. Its one lock is its own.
    fn may_rise(&self, of: &[Linear], result: Var, locks: &Locks) -> bool {
        let room = self.domains[result.0].hi;
        let fits = |sum: &Linear| {
            let range = sum.range(self.domains);
            !range.real && room.is_none_or(|room| range.hi.is_some_and(|hi| hi <= room))
        };
        locks.on(result).up == 1 && of.iter().all(fits)
    }

    fn origin(&self, var: Var) -> i128 {
        time_range(self.domains[self.leaders[var.0]]).map_or(0, |(lo, _)| lo)
    }

    fn note_gap(&mut self, var: Var, gap: i128) {
        let step = &mut self.steps[self.leaders[var.0]];
        *step = if i64::try_from(gap).is_ok() { step.gcd(&gap) } else { 1 };
    }

    fn note_instant(&mut self, var: Var, instant: i128) {
        self.note_gap(var, instant.saturating_sub(self.origin(var)));
    }

    fn rule_out(&mut self, var: Var) {
        self.note_gap(var, 1);
    }
}

/// The ends of a domain that could be a time's. They fit in 64 bits, so that no sum here overflows.
fn time_range(domain: Domain) -> Option<(i128, i128)> {
    let (lo, hi) = domain.finite().filter(|_| !domain.real && domain != Domain::BOOLEAN)?;
    (i64::try_from(lo).is_ok() && i64::try_from(hi).is_ok()).then_some((lo, hi))
}

/// The times of a row `x + gap ≤ y` or `x + gap = y`.
fn difference(row: &Row, domains: &[Domain]) -> Option<[Var; 2]> {
    let [x, y] = row.sum.as_difference()?;
    let are_times = [x, y].iter().all(|var| time_range(domains[var.0]).is_some());
    (are_times && matches!(row.relation, Relation::AtMost | Relation::Equal)).then_some([x, y])
}

/// How many operands each task has, of which the first two are its start and its duration.
fn stride(kind: Schedule) -> Option<usize> {
    match kind {
        Schedule::Cumulative => Some(3),
        Schedule::NoOverlap { dimensions, .. } => (dimensions == 1).then_some(2),
    }
}

fn tasks(constraint: &Constraint) -> Option<(usize, &[Linear])> {
    let Constraint::Schedule(kind, operands) = constraint else { return None };
    Some((stride(*kind)?, operands))
}

fn tasks_mut(constraint: &mut Constraint) -> Option<(usize, &mut [Linear])> {
    let Constraint::Schedule(kind, operands) = constraint else { return None };
    Some((stride(*kind)?, operands))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flat::flatten;
    use crate::model::{Formula, Model, all, cumulative, disjunctive, max, sum};
    use crate::presolve::testing::{Maker, check_pass, linear};
    use crate::presolve::{Settings, presolve};

    /// Mostly even gaps and wishes to be early, with now and then something that spoils them.
    fn schedule(m: &mut Maker) {
        let origin = m.int(-1..=1);
        let gap = |m: &mut Maker| m.pick(&[0_i128, 2, 2, 2, 2, 4, 2, 2, 4, 2, -2, 2, 2, 2, 2, 3]);
        let starts = [0, 0, m.pick(&[0, 2, 2, 1])].map(|lo| m.var(origin + lo, origin + 6));
        let mut tasks = starts.map(|start| vec![start.into(), gap(m).abs().into()]).to_vec();
        if m.chance(20) {
            tasks[0][0] = m.pick(&[(origin + 2).into(), 2.into()]);
        }
        match m.int(0..=2) {
            0 => {
                let kind = Schedule::NoOverlap { dimensions: 1, strict: m.chance(50) };
                m.flat.constraints.push(Constraint::Schedule(kind, tasks.concat()));
            }
            1 => {
                tasks.iter_mut().for_each(|task| task.push(m.int(1..=2).into()));
                tasks.push(vec![m.pick(&[2.into(), 3.into(), 2.into(), starts[0].into()])]);
                m.flat.constraints.push(Constraint::Schedule(Schedule::Cumulative, tasks.concat()));
            }
            _ => {
                let first = crate::flat::Lit::from(m.var(0, 1));
                for (guard, x, y) in [(first, 0, 1), (!first, 1, 0), (first, 2, 1)] {
                    let ahead = linear([(starts[x], 1), (starts[y], -1)], gap(m));
                    m.require_unless(&[guard], ahead, Relation::AtMost);
                }
            }
        }
        let mut costs = starts.map(|start| (start, m.pick(&[1, 2, 3, 1, 2, 3, 0, -1]))).to_vec();
        if m.chance(50) {
            let fading = linear([(starts[1], m.pick(&[-1, -1, 1]))], 3);
            let most = m.pick(&[4, 4, 2]);
            let result = m.var(0, most);
            m.flat.constraints.push(Constraint::Max { of: vec![0.into(), fading], result });
            costs.push((result, m.pick(&[-2, -2, 5])));
        }
        if m.chance(30) {
            m.row();
        }
        m.flat.objectives.push(linear(costs, 0));
    }

    #[test]
    fn a_coarser_grid_keeps_the_optimum() {
        check_pass("time-grid", schedule);
    }

    #[test]
    fn minutes_become_quarter_hours_however_the_tasks_are_kept_apart() {
        type Task = (crate::model::Var, i128);
        let writings: [fn(&[Task]) -> Formula; 3] = [
            |tasks| disjunctive(tasks.iter().copied()),
            |tasks| cumulative(tasks.iter().map(|&(start, length)| (start, length, 2)), 5),
            |tasks| {
                let pairs = tasks.iter().array_combinations();
                all(pairs.map(|[&(a, m), &(b, n)]| (a + m).le(b) | (b + n).le(a)))
            },
        ];
        for apart in writings {
            let mut m = Model::new();
            let tasks = [30, 45, 15, 60, 90].map(|length| (m.int("start", 480..=1080), length));
            m.require(apart(&tasks));
            let ends = tasks.map(|(start, length)| start + length);
            m.minimize(max(&ends) + sum(&ends));
            let flat = presolve(flatten(&m).unwrap(), &Settings::default()).flat.unwrap();
            let spans = flat.vars().map(|var| flat.extent(var).unwrap().1);
            assert_eq!(spans.max(), Some(40));
        }
    }
}
