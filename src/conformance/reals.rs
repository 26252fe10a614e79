//! Reals are beyond brute force, so Z3 on the model as written is the judge of what presolve and the
//! search do to them.

use crate::flat::flatten;
use crate::flat::testing::{Random, seeds_for};
use crate::presolve::{Settings, presolve};
use crate::tactics::dfs::Exhaustive;
use crate::tactics::testing::run_alone;
use crate::{Backend, Expr, Model, Options, element, if_then_else, max, min};

fn as_written() -> Options {
    Options::default().backend(Backend::Lra).presolve(false)
}

/// Each real is a maximum, a minimum or a scaled sum of earlier ones. Its bounds may cut.
fn nested_maxima(random: &mut Random) -> (Model, Expr) {
    let mut m = Model::new();
    let mut numbers: Vec<Expr> = vec![m.real("x", -3..=4).into(), m.int("n", 0..=3).into()];
    for _ in 0..5 {
        let latest = numbers[numbers.len() - 1].clone();
        let other = random.pick(&numbers) * random.pick(&[0, 1, -1]) + random.int(-2..=2);
        let next = m.real("y", random.pick(&[-99, -99, 0, 1])..=random.pick(&[99, 99, 2]));
        m.require(match random.int(0..=4) {
            0 => next.eq(max([latest, other])),
            1 => next.eq(min([latest, other])),
            2 => next.eq((latest - other).abs()),
            _ => (next * random.pick(&[2, 3, -2])).eq(latest + other),
        });
        numbers.push(next.into());
    }
    let cost =
        numbers[6].clone() * random.pick(&[1, -1]) + random.pick(&numbers) * random.int(0..=1);
    m.minimize(&cost);
    (m, cost)
}

#[test]
fn relaxed_definitions_keep_the_optimum() {
    for seed in seeds_for(300) {
        let (model, cost) = nested_maxima(&mut Random::new(seed));
        let least = |options| model.solve_with(options).unwrap().map(|found| found.real(&cost));
        assert_eq!(least(Options::default()), least(as_written()), "seed {seed}");
    }
}

/// Each real is worked out from integers and earlier reals, but for one now and then that is free.
fn worked_out_reals(random: &mut Random) -> (Model, Expr) {
    let mut m = Model::new();
    let (choice, amount) = (m.int("choice", 0..=2), m.int("amount", -3..=4));
    let mut numbers: Vec<Expr> = vec![choice.into(), amount.into()];
    for _ in 0..4 {
        let latest = numbers[numbers.len() - 1].clone();
        let other = random.pick(&numbers) * random.pick(&[1, -2, 6]) + random.int(-2..=2);
        let next = m.real("y", random.pick(&[-99, -99, -1])..=random.pick(&[99, 99, 3]));
        m.require(match random.int(0..=19) {
            0 => (next * 7).le(latest),
            1..=4 => next.eq(max([latest, other])),
            5..=8 => next.eq(element([latest, other, 1.into()], choice)),
            _ => (next * random.pick(&[2, 3, -4, 10])).eq(latest + other),
        });
        numbers.push(next.into());
    }
    let gap = random.pick(&numbers) * 5 - random.pick(&numbers) - 1;
    m.require(random.pick(&[gap.ne(0), gap.le(0), gap.ge(0)]));
    let cost = numbers[5].clone() * random.pick(&[3, -1]) + amount * random.int(-1..=1) + 1;
    m.maximize(&cost);
    (m, cost)
}

#[test]
fn counting_reals_in_steps_keeps_the_optimum() {
    let (seeds, mut counted) = (seeds_for(200), 0);
    for seed in seeds.clone() {
        let (model, cost) = worked_out_reals(&mut Random::new(seed));
        let best = |options| model.solve_with(options).map(|it| it.map(|found| found.real(&cost)));
        assert_eq!(best(Options::default()), best(as_written()), "seed {seed}");
        let presolved = presolve(flatten(&model).unwrap(), &Settings::default());
        counted += usize::from(presolved.postsolve.objective_scale(0) > 1);
    }
    assert!(counted * 4 >= seeds.count(), "only {counted} models were put on a grid");
}

/// A few choices steer a real from step to step. Some steps only limit it, or leave it free.
fn steered_reals(random: &mut Random) -> (Model, Expr) {
    let mut m = Model::new();
    let mut numbers = vec![Expr::from(random.int(-3..=9))];
    for _ in 0..4 {
        let choice = m.int("choice", random.pick(&[0, 0, -1])..=random.pick(&[1, 2]));
        let latest = numbers[numbers.len() - 1].clone();
        let other = random.pick(&numbers) * random.pick(&[1, -2, 5]) + choice * random.int(-4..=4);
        let next = m.real("y", random.pick(&[-9999, -9999, -1])..=random.pick(&[9999, 9999, 3]));
        let scaled = next * random.pick(&[3, -7, 10]);
        m.require(match random.int(0..=11) {
            0 => scaled.le(latest) & next.le(other),
            1 => scaled.lt(other),
            2 => choice.eq(1).implies(scaled.eq(other)),
            3 => next.eq(max([latest, other])),
            4 => next.eq(element([latest, other], choice)),
            5 | 6 => scaled.eq(latest * choice + other),
            7 => (next * (choice + 3)).eq(other),
            8 => scaled.eq(if_then_else((latest.clone() * 3).gt(1), latest, other)),
            _ => scaled.eq(if_then_else(choice.eq(0), latest, other)),
        });
        numbers.push(next.into());
    }
    let gap = random.pick(&numbers) * 3 - random.pick(&numbers) - 1;
    m.require(random.pick(&[gap.ne(0), gap.le(0), gap.ge(0), gap.le(99)]));
    let cost = numbers[4].clone() * random.pick(&[3, -1]) + random.pick(&numbers);
    m.minimize(&cost);
    (m, cost)
}

#[test]
fn exhaustive_search_finds_the_optimum_of_reals_that_choices_steer() {
    let (seeds, mut settled) = (seeds_for(300), 0);
    for seed in seeds.clone() {
        let (model, cost) = steered_reals(&mut Random::new(seed));
        let flat = flatten(&model).unwrap();
        let bounds = run_alone(&flat, Exhaustive::new(&flat));
        if bounds.is_closed() {
            let least = model.solve_with(as_written()).unwrap().map(|found| found.real(&cost));
            assert_eq!(bounds.best_value(), least.as_ref(), "seed {seed}");
            settled += usize::from(least.is_some());
        }
    }
    assert!(settled * 8 >= seeds.count(), "it found only {settled} optima");
}

#[test]
fn a_solution_may_beat_the_best_on_a_grid() {
    let mut m = Model::new();
    let (place, time) = (m.real("place", 0..=2), m.real("time", 0..=10));
    m.require((time * 3).eq(max([place.into(), 2 - place])));
    m.minimize(time);
    m.allow_fixed_point(1);
    let found = m.solve_with(Options::default().backend(Backend::Cnf)).unwrap().unwrap();
    assert!(found.real(time) * 10 <= 4.into());
}
