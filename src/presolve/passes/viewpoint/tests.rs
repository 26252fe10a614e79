use itertools::Itertools;

use crate::flat::flatten;
use crate::flat::testing::{Random, seeds_for};
use crate::model::{Assignment, Expr, Model, Rational, all, all_different, element, max, sum};
use crate::presolve::{Settings, presolve};

/// A permutation with costs and rules between neighbours, and now and then something that spoils that.
fn route(random: &mut Random) -> (Model, usize) {
    let mut m = Model::new();
    let count = random.pick(&[5, 6]);
    let x = m.ints("x", count, 0..=count as i128 - 1);
    m.require(match random.chance(80) {
        true => all_different(&x),
        false => all(x.iter().array_combinations().map(|[one, other]| one.ne(other))),
    });
    let mut table = |size: usize| (0..size).map(|_| random.int(-3..=9)).collect_vec();
    let (matrix, heights) = (table(count * count), table(count));
    let height = x.iter().map(|&item| element(heights.clone(), item)).collect_vec();
    let kind = random.int(0..=4);
    let leg = |(from, to): (usize, usize)| -> Expr {
        match kind {
            0 => (&height[from] - &height[to]).abs(),
            1 => (x[from] + x[to]) % 3,
            2 => (x[from] / 2 - x[to] / 2).abs() + (x[from] % 2) * (x[to] % 2),
            _ => element(matrix.clone(), x[from] * count as i128 + x[to]),
        }
    };
    let pairs = (0..count).circular_tuple_windows().take(count - random.pick(&[0, 1, 1]));
    let mut legs = pairs.map(leg).collect_vec();
    if random.chance(30) {
        let most = random.int(1..=7);
        m.require(all(legs.iter().map(|leg| leg.le(most))));
    }
    let some_place = random.int(0..=count as i128 - 1) as usize;
    match random.int(0..=13) {
        0 | 1 => m.require(x[0].eq(random.int(0..=4))),
        2 => m.require(x[some_place].ne(2)),
        3 => legs.push(height[some_place].clone()),
        4 => legs[some_place / 2] = &legs[some_place / 2] * 2,
        5 => m.require(x[0].lt(x[some_place])),
        6 => m.require(sum(&legs).ge(random.int(0..=25))),
        7 => m.require(height[0].ge(3) | sum(&legs).le(9)),
        8 => m.require(max(&legs).ge(random.int(2..=9))),
        9 => m.require(x[0].lt(x[count - 1])),
        _ => {}
    }
    for _ in 0..random.pick(&[0, 1, 1, 1, 2]) {
        let cost = if random.chance(70) { sum(&legs) } else { max(&legs) };
        if random.chance(50) { m.minimize(cost) } else { m.maximize(cost) }
    }
    (m, count)
}

/// Five of six items, perhaps sorted, and now and then something that tells the places apart.
fn selection(random: &mut Random) -> (Model, usize) {
    let mut m = Model::new();
    let x = m.ints("x", 5, 0..=5);
    m.require(all_different(&x));
    let mut looked_up = || {
        let table = (0..6).map(|_| random.int(-3..=9)).collect_vec();
        x.iter().map(|&item| element(table.clone(), item)).collect_vec()
    };
    let (weights, mut profits) = (looked_up(), looked_up());
    let neighbours = || x.iter().tuple_windows();
    match random.int(0..=9) {
        0 => m.require(all(neighbours().map(|(one, next)| one.le(next)))),
        1 => m.require(all(neighbours().map(|(one, next)| one.gt(next)))),
        2 => m.require(all(neighbours().map(|(one, next)| (one + 1).lt(next)))),
        3 => m.require(x[random.pick(&[0, 2])].eq(3)),
        4 => m.require(all(weights.iter().map(|weight| weight.ge(-1)))),
        5 => profits[1] = &profits[1] * 2,
        _ => {}
    }
    m.require(if random.chance(70) { sum(&weights).le(15) } else { max(&weights).ge(7) });
    let profit = if random.chance(70) { sum(&profits) } else { max(&profits) };
    if random.chance(50) {
        m.minimize(profit)
    } else {
        m.maximize(profit)
    }
    (m, 6)
}

/// The objectives, each turned so that less is better.
fn costs(m: &Model, solution: &Assignment) -> Vec<Rational> {
    let sign = |maximize| if maximize { -1 } else { 1 };
    m.objectives.iter().map(|it| solution.evaluate(&it.expr) * sign(it.maximize)).collect()
}

/// Holds the models to the best of all arrangements of their items. Many must have been changed.
fn check(make: fn(&mut Random) -> (Model, usize)) {
    let (seeds, mut changed) = (seeds_for(100), 0);
    for seed in seeds.clone() {
        let (m, items) = make(&mut Random::new(seed));
        let orders = (0..items as i128).map(Rational::from).permutations(m.domains.len());
        let solutions = orders.map(|it| Assignment::new(&m, it)).filter(|it| it.check(&m).is_ok());
        let least = solutions.map(|solution| costs(&m, &solution)).min();
        let found = m.solve().map(|found| found.map(|solution| costs(&m, &solution)));
        assert_eq!(found, Ok(least), "seed {seed}");
        let effects = presolve(flatten(&m).unwrap(), &Settings::default()).effects;
        changed += effects.iter().filter(|(name, it)| *name == "viewpoint" && it.changed).count();
    }
    assert!(changed * 4 >= seeds.count(), "only {changed} models were changed");
}

#[test]
fn successors_keep_the_optimum() {
    check(route);
}

#[test]
fn subsets_keep_the_optimum() {
    check(selection);
}
