use itertools::Itertools;

use super::*;
use crate::flat::testing::{Maker, linear, seeds, seeds_for};
use crate::flat::{Constraint, Lit, Relation, Var, flatten};
use crate::model::{Model, Schedule, all_different, disjunctive, max, sum};
use crate::presolve::{Settings, presolve};
use crate::tactics::testing::{run_alone, settles};

/// `first + gap ≤ second`, unless a guard holds.
fn precede(m: &mut Maker, guards: &[Lit], [first, second]: [Var; 2], gap: i128) {
    let excess = linear([(first, 1), (second, -1)], gap);
    m.require_unless(guards, excess, Relation::AtMost);
}

/// Starts with windows, and a price for each.
fn starts(m: &mut Maker, count: usize, horizon: i128) -> Vec<(Var, i128)> {
    let start = |_| {
        let (lo, hi) = (m.pick(&[0, 0, 0, 1, 2]), horizon - m.pick(&[0, 0, 0, 1]));
        (m.var(lo, hi), m.int(0..=3))
    };
    (0..count).map(start).collect()
}

/// Four tasks on a machine. Up to two of them gain less with time, and then nothing.
fn one_machine(m: &mut Maker) {
    let mut terms = starts(m, 4, 5);
    let tasks = terms.iter().flat_map(|&(start, _)| [start.into(), m.int(1..=2).into()]);
    let operands = tasks.collect();
    let kind = Schedule::NoOverlap { dimensions: 1, strict: false };
    m.flat.constraints.push(Constraint::Schedule(kind, operands));
    if m.chance(30) {
        precede(m, &[], [terms[1].0, terms[2].0], 1);
    }
    for task in 0..m.pick(&[0, 1, 2]) {
        let of = vec![linear([(terms[task].0, -1)], 2), 0.into()];
        let result = m.var(0, 2);
        m.flat.constraints.push(Constraint::Max { of, result });
        terms[task].1 = 0;
        terms.push((result, -m.int(1..=5)));
    }
    m.flat.objectives.push(linear(terms, 3));
}

/// Three tasks on a machine, each with a fine if it is late, or now and then if it is early.
fn deadlines(m: &mut Maker) {
    let horizon = m.pick(&[4, 6]);
    let starts = starts(m, 3, horizon).into_iter().map(|(start, _)| start).collect_vec();
    let operands = starts.iter().flat_map(|&start| [start.into(), m.int(1..=2).into()]).collect();
    let kind = Schedule::NoOverlap { dimensions: 1, strict: false };
    m.flat.constraints.push(Constraint::Schedule(kind, operands));
    let mut fines = Vec::new();
    for (place, &start) in starts.iter().chain(&starts[..1]).enumerate() {
        let (is_fined, sign) = (m.var(0, 1), if place == 0 && m.chance(5) { -1 } else { 1 });
        let excess = linear([(start, sign)], -sign * m.int(0..=3));
        m.require_unless(&[is_fined.into()], excess, Relation::AtMost);
        fines.push((is_fined, m.int(1..=4)));
    }
    m.flat.objectives.push(linear(fines, 0));
}

/// Three optional visits, with a time to travel between each two.
fn visits(m: &mut Maker) {
    let mut terms = starts(m, 3, 4);
    let made = [(); 3].map(|()| m.var(0, 1));
    let has_durations = m.chance(50).then(|| [(); 3].map(|()| m.int(1..=3)));
    for [one, other] in (0..3).array_combinations() {
        let flag = Lit::from(m.var(0, 1));
        for (first, second, guard) in [(one, other, flag), (other, one, !flag)] {
            let gap = has_durations.map_or(m.int(1..=3), |durations| durations[first]);
            let guards = [!Lit::from(made[one]), !Lit::from(made[other]), guard];
            precede(m, &guards, [terms[first].0, terms[second].0], gap);
        }
    }
    terms.extend(made.map(|var| (var, -m.int(1..=9))));
    m.flat.objectives.push(linear(terms, 0));
}

/// Four places in a row, with a price on the order of most pairs.
fn ranking(m: &mut Maker) {
    let mut terms = starts(m, 4, 3);
    m.flat.constraints.push(Constraint::AllDifferent(terms.iter().map(|it| it.0.into()).collect()));
    for pair in terms.iter().map(|term| term.0).array_combinations().skip(2).collect_vec() {
        let flag = m.var(0, 1);
        precede(m, &[flag.into()], pair, 0);
        terms.push((flag, m.pick(&[1, 1, 1, 4])));
    }
    m.flat.objectives.push(linear(terms, 0));
}

#[test]
fn small_sequences_are_solved() {
    let builds: [fn(&mut Maker); 4] = [one_machine, deadlines, visits, ranking];
    for (kind, build) in builds.into_iter().enumerate() {
        let models = seeds_for(100).map(|seed| Maker::make(seed, build)).collect_vec();
        let settled = models.iter().filter(|flat| settles(flat, Sequencing::new(flat))).count();
        assert!(10 * settled >= 9 * models.len(), "kind {kind}: only {settled}");
    }
}

#[test]
fn whatever_else_ties_the_tasks_the_bound_is_right() {
    for seed in seeds() {
        let flat = Maker::make(seed, |m| {
            m.pick(&[one_machine, deadlines, visits, ranking])(m);
            m.row();
            if m.chance(30) {
                m.flat.objectives = vec![m.sum(6, 3)];
            }
        });
        settles(&flat, Sequencing::new(&flat));
    }
}

#[test]
fn forty_long_jobs_are_put_in_the_order_of_their_ratios() {
    let jobs = (1..=40).map(|at| (at * 7_919_113 % 1_000_003, at * 11 % 7 + 1)).collect_vec();
    let mut m = Model::new();
    let starts = m.ints("start", jobs.len(), 0..=jobs.iter().map(|job| job.0).sum::<i128>());
    m.require(disjunctive(starts.iter().zip(&jobs).map(|(&start, job)| (start, job.0))));
    m.minimize(sum(starts.iter().zip(&jobs).map(|(&start, &(_, weight))| weight * start)));

    let waits = jobs.iter().array_combinations().map(|[a, b]| (a.0 * b.1).min(b.0 * a.1));
    assert_eq!(optimum(&m), waits.sum());
}

#[test]
fn of_sixty_long_jobs_the_most_are_on_time() {
    let job = |at: i128| (at * 7_919_113 % 1_000_003 + 1, at * at * 104_729 % 15_000_017);
    let jobs = (1..=60).map(job).collect_vec();
    let mut m = Model::new();
    let starts = m.ints("start", jobs.len(), 0..=jobs.iter().map(|job| job.0).sum::<i128>());
    m.require(disjunctive(starts.iter().zip(&jobs).map(|(&start, job)| (start, job.0))));
    m.maximize(sum(starts.iter().zip(&jobs).map(|(&start, &(time, due))| (start + time).le(due))));

    // Moore and Hodgson's rule: take the jobs as they are due, and drop the longest if one is late.
    let mut kept = std::collections::BinaryHeap::new();
    for &(time, due) in jobs.iter().sorted_by_key(|job| job.1) {
        kept.push(time);
        if kept.iter().sum::<i128>() > due {
            kept.pop();
        }
    }
    // Presolve drops the rows that force a flag to hold, which make a later start seem useful.
    let flat = presolve(flatten(&m).unwrap(), &Settings::default()).flat.unwrap();
    assert_eq!(-flat_optimum(&flat), kept.len() as i128);
}

#[test]
fn a_task_that_is_slow_to_price_is_given_up() {
    let flat = Maker::make(0, |m| {
        let mut terms = starts(m, 2, 900_000);
        let operands = terms.iter().flat_map(|&(start, _)| [start.into(), 9.into()]).collect();
        let kind = Schedule::NoOverlap { dimensions: 1, strict: false };
        m.flat.constraints.push(Constraint::Schedule(kind, operands));
        let lateness = m.var(0, 900_000);
        precede(m, &[], [terms[0].0, lateness], -5);
        terms.push((lateness, 1));
        m.flat.objectives.push(linear(terms, 0));
    });
    let mut bounds = ObjectiveBounds::new(&flat);
    assert_eq!(Sequencing::new(&flat).advance(&mut bounds, 1), Ok(Outlook::Spent));
}

fn optimum(m: &Model) -> i128 {
    flat_optimum(&flatten(m).unwrap())
}

fn flat_optimum(flat: &Flat) -> i128 {
    let bounds = run_alone(flat, Sequencing::new(flat));
    assert!(bounds.is_closed());
    bounds.best_value().unwrap().to_integer().unwrap()
}

#[test]
fn thirty_jobs_with_fading_gains_take_one_round() {
    let jobs = (1..=30).map(|at| (at * 7 % 5 + 1, at * 37 % 200 + 20, at * 11 % 7)).collect_vec();
    let mut m = Model::new();
    let starts = m.ints("start", jobs.len(), 0..=jobs.iter().map(|job| job.0).sum::<i128>());
    m.require(disjunctive(starts.iter().zip(&jobs).map(|(&start, job)| (start, job.0))));
    let gain = |(&start, &(_, gain, loss))| max([gain - loss * start, 0.into()]);
    m.maximize(sum(starts.iter().zip(&jobs).map(gain)));

    // In Smith's order, it is a knapsack over time.
    let mut best = vec![0; 200];
    for &(time, gain, loss) in jobs.iter().sorted_by(|a, b| (a.0 * b.2).cmp(&(b.0 * a.2))) {
        for start in (0..200 - time).rev() {
            let reached = best[start as usize] + (gain - loss * start).max(0);
            best[(start + time) as usize] = reached.max(best[(start + time) as usize]);
        }
    }
    assert_eq!(-optimum(&m), best.into_iter().max().unwrap());
}

#[test]
fn the_fewest_inversions_under_least_places_are_found() {
    let least_places = (0..24).map(|row| row * 7 % 24 * 3 / 4).collect_vec();
    let mut m = Model::new();
    let places = least_places.iter().map(|&least| m.int("place", least..=23)).collect_vec();
    m.require(all_different(&places));
    m.minimize(sum(places.iter().array_combinations().map(|[one, other]| one.gt(other))));

    // Each place in turn takes the nearest row that fits.
    let (mut left, mut swaps) = (least_places, 0);
    for place in 0..24 {
        let nearest = left.iter().position(|&least| least <= place).unwrap();
        left.remove(nearest);
        swaps += nearest as i128;
    }
    assert_eq!(optimum(&m), swaps);
}
