use std::cell::RefCell;

use itertools::{Itertools, iproduct};

use super::*;
use crate::backends::{Backend, Setup, Solver};
use crate::flat::testing::{Maker, linear, seeds_for};
use crate::flat::{Constraint, Flat, Linear, Lit, Relation, Values, Var, flatten};
use crate::model::error::SolveError;
use crate::model::{Model, Phase, Rational, Schedule, ValueChoice, VariableChoice, min, sum};
use crate::presolve::{Settings, presolve};
use crate::tactics::Options;
use crate::tactics::testing::least;

#[derive(Clone, Copy, PartialEq)]
enum Way {
    Plain,
    WithLp,
    HidingTimes,
    OnZ3,
}

/// What is known after so many turns, each longer than the last by `work`.
fn play(flat: &Flat, way: Way, turns: u64, work: u64) -> Result<ObjectiveBounds<'_>> {
    let stats = RefCell::default();
    let context = Context::new(Options::default(), &stats);
    let setup = match way {
        Way::OnZ3 => context.setup(Backend::Lia, Solver::Z3),
        Way::HidingTimes => {
            Setup { hides_times: true, ..context.setup(Backend::Lcg, Solver::Huub) }
        }
        _ => context.setup(Backend::Lcg, Solver::Huub),
    };
    let (mut session, mut bounds) = (Session::new(setup), ObjectiveBounds::new(flat));
    let mut tactic: Box<dyn Tactic> = match way {
        Way::Plain | Way::HidingTimes => Box::new(Learning::new(&mut session, true, context)),
        Way::WithLp => Box::new(RelaxedLearning::new(setup, context)),
        Way::OnZ3 => Box::new(Bounding::new(&mut session, None, true, context)),
    };
    for turn in 1..=turns {
        if !bounds.is_closed() {
            tactic.advance(&mut bounds, turn * work)?;
        }
    }
    Ok(bounds)
}

/// Found in short turns, so that the search is often paused.
fn optimum(flat: &Flat, way: Way) -> Option<Rational> {
    let bounds = play(flat, way, 1000, if way == Way::OnZ3 { 1 << 40 } else { 60 }).unwrap();
    assert!(bounds.is_closed(), "{flat:?}");
    bounds.best_value().cloned()
}

#[test]
fn lemmas_of_the_lp_lose_no_optimum() {
    let builders: [fn(&mut Maker); 2] = [Maker::anything, |m| m.knapsack(5, 2, 2)];
    for (seed, build) in iproduct!(seeds_for(100), builders) {
        let mut flat = Maker::make(seed, build);
        flat.objectives.truncate(1);
        assert_eq!(optimum(&flat, Way::WithLp), least(&flat), "{flat:?}");
    }
}

/// Such ranges get their literals lazily, and are beyond brute force.
#[test]
fn wide_ranges_get_the_optimum_that_z3_gets() {
    for seed in seeds_for(40) {
        let flat = Maker::make(seed, |m| {
            m.variables(2);
            for (lo, hi) in [(0, 300), (-200, 200), (-1, 400)] {
                m.var(lo, hi);
            }
            (0..2).for_each(|_| m.constraint());
            (0..3).for_each(|_| m.row());
            let objective = m.sum(5, 9);
            m.flat.objectives.push(objective);
        });
        let expected = optimum(&flat, Way::OnZ3);
        for way in [Way::Plain, Way::WithLp, Way::HidingTimes] {
            assert_eq!(optimum(&flat, way), expected, "{flat:?}");
        }
    }
}

/// The search leaves both at their lower bound, where neither has a literal for that value.
#[test]
fn wide_integers_differ_even_if_no_decision_fixes_them() {
    let mut m = Maker::new(0);
    let vars = [(); 2].map(|()| m.var(0, 1000));
    for var in vars {
        m.require(linear([(var, -1)], 5), Relation::AtMost);
    }
    m.flat.constraints.push(Constraint::AllDifferent(vars.map(Linear::from).to_vec()));
    m.flat.objectives.push(linear(vars.map(|var| (var, 1)).to_vec(), 0));
    assert_eq!(optimum(&m.flat, Way::Plain), Some(11.into()));
}

#[test]
fn the_lp_proves_a_knapsack_that_clauses_alone_do_not() {
    let flat = Maker::make(0, |m| m.knapsack(60, 1, 1));
    assert!(play(&flat, Way::WithLp, 4, 20_000).unwrap().is_closed());
    assert!(!play(&flat, Way::Plain, 4, 20_000).unwrap().is_closed());
}

#[test]
fn neighbourhoods_improve_a_solution() {
    let flat = Maker::make(0, |m| m.knapsack(60, 3, 3));
    let stats = RefCell::default();
    let context = Context::new(Options::default(), &stats);
    let mut session = Session::new(context.setup(Backend::Lcg, Solver::Huub));
    let mut bounds = ObjectiveBounds::new(&flat);
    bounds.offer(vec![Rational::ZERO; 60]);
    let mut learning = Learning::new(&mut session, true, context);
    assert!(learning.search_neighbourhoods(&mut bounds, 100_000).unwrap());
    assert!(bounds.changes() > 10);
}

#[test]
fn annotations_and_warm_starts_decide_the_first_solution() {
    use {ValueChoice::*, VariableChoice::*};

    let mut m = Maker::new(0);
    let sums = [(0, 9), (3, 5), (2, 9)].map(|(lo, hi)| Linear::from(m.var(lo, hi))).to_vec();
    m.flat.constraints.push(Constraint::AllDifferent(sums.clone()));
    let first = |flat: &Flat| play(flat, Way::Plain, 1, 100_000).unwrap().into_best().unwrap();
    let values = |values: [i128; 3]| Values::from(values.map(Rational::from));
    for (variable, value, expected) in [
        (InputOrder, Min, [0, 3, 2]),
        (InputOrder, Max, [9, 5, 8]),
        (InputOrder, Median, [4, 3, 6]),
        (InputOrder, ReverseSplit, [9, 5, 8]),
        (InputOrder, ExcludeMax, [0, 3, 2]),
        (FirstFail, Max, [8, 5, 9]),
        (FirstFail, Median, [3, 4, 6]),
    ] {
        m.flat.search.phases = vec![Phase { sums: sums.clone(), variable, value }];
        assert_eq!(first(&m.flat), values(expected), "{variable:?} {value:?}");
    }
    m.flat.search.warm_start = sums.into_iter().zip([7, 4, 99]).collect();
    assert_eq!(first(&m.flat), values([7, 4, 5]));
}

#[test]
fn domain_consistency_loses_no_optimum() {
    for seed in seeds_for(200) {
        let mut flat = Maker::make(seed, |m| {
            m.variables(5);
            let sums = (0..4).map(|_| m.sum(1, 2)).collect();
            m.flat.constraints.push(Constraint::AllDifferent(sums));
            m.constraint();
            m.objectives();
        });
        flat.objectives.truncate(1);
        flat.search.by_domain = true;
        assert_eq!(optimum(&flat, Way::Plain), least(&flat), "{flat:?}");
    }
}

/// Thirty pigeons and twenty-nine holes, which are scattered so that no range is too full.
#[test]
fn domain_consistency_counts_the_values_between_holes() {
    let mut m = Maker::new(0);
    let pigeons = (0..30).map(|_| Linear::from(m.var(0, 28)).times(2).unwrap()).collect();
    m.flat.constraints.push(Constraint::AllDifferent(pigeons));
    for by_domain in [false, true] {
        m.flat.search.by_domain = by_domain;
        assert_eq!(play(&m.flat, Way::Plain, 1, 30_000).unwrap().is_closed(), by_domain);
    }
}

/// Twelve rectangles all cover the point 5 of one axis, and so need 78 units of the other.
#[test]
fn rectangles_over_one_point_are_stacked() {
    for (room, axis) in iproduct!([77, 78], [0, 1]) {
        let mut m = Maker::new(0);
        let mut operands = Vec::new();
        for size in 1..=12 {
            let first = if size % 2 == 0 { -size } else { 4 };
            let covering = [m.var(first, first + 1).into(), (6 + size).into()];
            let mut spans = [covering, [m.var(0, room - size).into(), size.into()]];
            spans.rotate_left(axis);
            operands.extend(spans.concat());
        }
        let kind = Schedule::NoOverlap { dimensions: 2, strict: true };
        m.flat.constraints.push(Constraint::Schedule(kind, operands));
        let bounds = play(&m.flat, Way::Plain, 1, 1_000_000).unwrap();
        assert!(bounds.is_closed());
        assert_eq!(bounds.best().is_some(), room == 78);
    }
}

#[test]
fn stacking_loses_no_packing() {
    for seed in seeds_for(60) {
        let flat = Maker::make(seed, |m| {
            let (mut operands, mut heights) = (Vec::new(), Vec::new());
            for _ in 0..5 {
                let (left, height) = (m.pick(&[0, 1, 1, 2]), m.var(0, 9));
                let (width, size) = (m.pick(&[1, 2, 3, 3]), m.pick(&[0, 1, 2, 2, 3]));
                let leeway = m.pick(&[0, 0, 1]);
                let left = m.var(left, left + leeway);
                operands.extend([left.into(), width.into(), height.into(), size.into()]);
                heights.push((height, 1));
            }
            let kind = Schedule::NoOverlap { dimensions: 2, strict: m.pick(&[false, true]) };
            m.flat.constraints.push(Constraint::Schedule(kind, operands));
            m.flat.objectives.push(linear(heights, 0));
        });
        assert_eq!(optimum(&flat, Way::Plain), optimum(&flat, Way::OnZ3), "{flat:?}");
    }
}

/// Its first guess leads to a ring such as x < y < x.
fn cycle(length: usize, most: i128) -> Flat {
    let mut m = Maker::new(0);
    let ring = (0..length).map(|_| m.var(0, most)).collect_vec();
    let way_out = m.var(0, 1).into();
    for (&small, &large) in ring.iter().circular_tuple_windows() {
        let gap = linear([(small, 1), (large, -1)], 0);
        m.require_unless(&[way_out], gap, Relation::Below);
    }
    m.flat.search.warm_start = vec![(way_out.into(), 0)];
    m.flat
}

#[test]
fn a_cycle_over_wide_ranges_is_given_up_and_not_called_impossible() {
    for (flat, work) in [(cycle(2, 1 << 50), 100_000), (cycle(100, 1_000_000), 100_000_000)] {
        let outcome = play(&flat, Way::Plain, 1, work).map(|bounds| bounds.is_closed());
        assert!(
            matches!(outcome, Err(SolveError::Refused(reason)) if reason.contains("one value"))
        );
    }
}

#[test]
fn a_cycle_of_hidden_times_is_refuted_at_once() {
    let mut flat = cycle(100, 1 << 50);
    flat.objectives.push(flat.rows[0].unless[0].into());
    assert_eq!(optimum(&flat, Way::HidingTimes), Some(1.into()));
}

#[test]
fn a_cycle_of_shown_times_with_hidden_gaps_is_given_up() {
    let mut m = Maker::new(0);
    let [x, y] = [(); 2].map(|()| m.var(0, 1 << 40));
    m.require(linear([(x, 1), (y, -1)], 0), Relation::Differ);
    for (earlier, later) in [(x, y), (y, x)] {
        let gap = m.var(1, 1000);
        m.require(linear([(earlier, 1), (gap, 1), (later, -1)], 0), Relation::AtMost);
    }
    let outcome = play(&m.flat, Way::HidingTimes, 1, 100_000_000).map(|bounds| bounds.is_closed());
    assert!(matches!(outcome, Err(SolveError::Refused(reason)) if reason.contains("one value")));
}

#[test]
fn a_cycle_that_overruns_a_short_turn_waits_for_a_long_one() {
    let flat = cycle(2, 6000);
    let is_solved_in = |turns| play(&flat, Way::Plain, turns, 2000).unwrap().best().is_some();
    assert_eq!([2, 40].map(is_solved_in), [false, true]);
}

#[test]
fn a_search_that_rejects_one_value_after_another_still_pauses() {
    let homes = [810_760_359, 551_375_831, 988_480_947, 914_407_904];
    let mut m = Model::new();
    let [one, other] = [(); 2].map(|()| m.int("shop", 0..=988_480_947));
    m.minimize(sum(homes.map(|home| min([(one - home).abs(), (other - home).abs()]))));
    let flat = presolve(flatten(&m).unwrap(), &Settings::default()).flat.unwrap();
    assert!(play(&flat, Way::Plain, 6, 2000).unwrap().best().is_some());
}

/// Times up to `horizon` with guarded gaps between them, some with a further term or as equations.
fn precedences(m: &mut Maker, count: usize, horizon: i128) {
    m.variables(4);
    let times = (0..count).map(|_| m.var(0, horizon)).collect_vec();
    let sign = m.pick(&[1, -1]);
    for _ in 0..3 * count {
        let (earlier, later) = (m.pick(&times), m.pick(&times));
        let mut terms = vec![(earlier, m.pick(&[1, 1, 1, 2])), (later, m.pick(&[-1, -1, -1, -2]))];
        if m.chance(30) {
            terms.push((m.any_var(), m.pick(&[1, -1, 2])));
        }
        let gap = linear(terms, m.int(-1..=horizon / 4)).times(sign).unwrap();
        let guard = m.any_var();
        let guard = if m.flat.domains[guard.0].suits_literal() { guard } else { m.var(0, 1) };
        let positive = m.chance(50);
        let relation = if m.chance(10) { Relation::Equal } else { Relation::AtMost };
        m.require_unless(&[Lit { var: guard, positive }], gap, relation);
    }
    if m.chance(50) {
        let duration = m.var(1, horizon / 2);
        let end = linear([(times[0], 1), (duration, 1)], 0);
        m.flat.require_equal(&[], times[1], &end).unwrap();
        let (guards, longest) = (m.guards(), linear([(duration, 1)], -1));
        m.require_unless(&guards, longest, Relation::AtMost);
    }
    let vars = m.flat.vars();
    let price = |var: Var| match m.flat.domains[var.0].suits_literal() {
        true => (var, m.int(-horizon..=horizon)),
        false => (var, sign * m.int(0..=2)),
    };
    let prices = vars.map(price).collect::<Vec<_>>();
    m.flat.objectives.push(linear(prices, 0));
}

#[test]
fn hiding_times_loses_no_optimum() {
    for seed in seeds_for(150) {
        let mut flat = Maker::make(seed, Maker::anything);
        flat.objectives.truncate(1);
        assert_eq!(optimum(&flat, Way::HidingTimes), least(&flat), "{flat:?}");
        for horizon in [6, 40] {
            let flat = Maker::make(seed, |m| precedences(m, 5, horizon));
            assert_eq!(optimum(&flat, Way::HidingTimes), optimum(&flat, Way::OnZ3), "{flat:?}");
        }
    }
}

/// Four jobs each visit three machines, for one to nine times `unit`. The sum of their ends is minimised.
fn job_shop(seed: u64, unit: i128) -> Flat {
    let mut m = Maker::new(seed);
    let (mut machines, mut ends) = (vec![Vec::new(); 3], Vec::new());
    for _ in 0..4 {
        let mut end = Linear::from(0);
        for machine in m.shuffled(0..3) {
            let (start, duration) = (m.var(0, 120 * unit), m.int(unit..=9 * unit));
            m.require(end.minus(&start.into()).unwrap(), Relation::AtMost);
            machines[machine].extend([start.into(), duration.into()]);
            end = linear([(start, 1)], duration);
        }
        ends.push(end);
    }
    let kind = Schedule::NoOverlap { dimensions: 1, strict: true };
    m.flat.constraints.extend(machines.into_iter().map(|tasks| Constraint::Schedule(kind, tasks)));
    m.flat.objectives.push(Linear::total(ends).unwrap());
    m.flat.decompose_schedules(None).unwrap();
    m.flat
}

#[test]
fn hidden_times_take_little_work_on_any_scale() {
    for (seed, unit) in iproduct!(seeds_for(10), [1, 1_000_000_000]) {
        let flat = job_shop(seed, unit);
        let bounds = play(&flat, Way::HidingTimes, 4, 20_000).unwrap();
        assert!(bounds.is_closed());
        assert_eq!(bounds.best_value().cloned(), optimum(&flat, Way::OnZ3));
    }
}
