//! Reals are beyond brute force, so Z3 on the model as written is the judge of what presolve does to them.

use crate::flat::testing::{Random, seeds_for};
use crate::{Backend, Expr, Model, Options, max, min};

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
        let as_written = Options::default().backend(Backend::Lra).presolve(false);
        assert_eq!(least(Options::default()), least(as_written), "seed {seed}");
    }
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
