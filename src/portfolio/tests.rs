//! Cores, independent parts and turns, on flat models.

use std::cell::RefCell;

use itertools::{Itertools, iproduct};

use super::bisection::Bisection;
use super::boxes::Boxes;
use super::components::components;
use super::conditioning::Conditioning;
use super::verify::{checked, reaching};
use super::*;
use crate::backends::{Solver, Strategy};
use crate::flat::testing::{self, Maker, costs, linear, seeds};
use crate::flat::{Linear, Relation};
use crate::model::Rational;
use crate::presolve::presolve;
use crate::tactics::testing::{least, settles};
use crate::tactics::{ObjectiveBounds, Outlook, Tactic, Without, switches};

fn optimum(flat: &Flat, options: Options) -> Option<Vec<Rational>> {
    let stats = RefCell::default();
    let context = Context::new(options, &stats);
    let found = Engine::new(flat.clone(), context, &|_| {}).optimum(true);
    let values = found.unwrap_or_else(|error| panic!("{error}: {options:?} {flat:?}"))?;
    assert!(flat.holds(&values), "{options:?} {flat:?}");
    Some(costs(flat, &values))
}

/// Each model gets the next of the options.
fn agree_with_brute_force(options: &[Options], build: impl Fn(&mut Maker)) {
    for (seed, &options) in seeds().zip(options.iter().cycle()) {
        let flat = Maker::make(seed, &build);
        assert_eq!(optimum(&flat, options), testing::optimum(&flat), "{options:?} {flat:?}");
    }
}

fn unaided() -> Options {
    Options::default().presolve(false)
}

#[test]
fn cores_reach_the_optimum_on_each_solver() {
    let solvers = [Solver::Z3, Solver::Varisat, Solver::Cadical];
    let cores = solvers.map(|solver| unaided().solver(solver).strategy(Strategy::Cores));
    agree_with_brute_force(&cores, |maker| {
        maker.variables(5);
        let wide = maker.pick(&[1, 1, 1, 1, 1, 1, 70]);
        maker.var(-1, wide - 1);
        (0..4).for_each(|_| maker.row());
        let objective = maker.sum(12, 9);
        maker.flat.objectives.push(objective);
        maker.objectives();
    });
}

#[test]
fn the_optima_of_independent_parts_add() {
    let build = |maker: &mut Maker| {
        maker.variables(6);
        (0..2).for_each(|_| maker.row());
        maker.objectives();
    };
    assert!(components(Maker::make(0, build)).len() > 1);
    agree_with_brute_force(&[Options::default()], build);
}

/// Runs a tactic alone, until it has settled the model.
fn alone(mut tactic: impl Tactic, flat: &Flat) -> Option<Rational> {
    let mut bounds = ObjectiveBounds::new(flat);
    while !bounds.is_closed() {
        assert_ne!(tactic.advance(&mut bounds, 100), Ok(Outlook::Spent), "{flat:?}");
    }
    bounds.best_value().cloned()
}

fn by_bisection(flat: &Flat) -> Option<Rational> {
    alone(Bisection::new(Context::new(Options::default(), &RefCell::default())), flat)
}

#[test]
fn conditioning_reaches_the_optimum() {
    for seed in seeds() {
        let flat = Maker::make(seed, |m| {
            let others = [(); 5].map(|()| m.var(0, 3));
            let hub = m.var(-2, 2);
            for (one, next) in others.into_iter().circular_tuple_windows() {
                for partner in [one, next] {
                    let terms = vec![(partner, m.int(1..=3)), (hub, m.pick(&[-2, -1, 1]))];
                    let (sum, relation) = (
                        Linear::new(terms, m.int(-7..=0)),
                        m.pick(&[Relation::AtMost, Relation::Differ]),
                    );
                    m.require(sum.unwrap(), relation);
                }
            }
            let objective = m.sum(6, 5);
            m.flat.objectives.push(objective);
        });
        let stats = RefCell::default();
        let conditioning = Conditioning::new(Context::new(Options::default(), &stats));
        assert_eq!(alone(conditioning, &flat), least(&flat), "{flat:?}");
    }
}

#[test]
fn boxes_hold_the_optimum_or_prove_only_a_bound() {
    let mut settled = 0;
    for seed in seeds() {
        let flat = Maker::make(seed, |m| {
            let numbers = [m.var(0, 12), m.var(0, 12)];
            (0..2).for_each(|_| m.row());
            let mut floor = m.sum(2, 1).negated();
            floor.constant = m.int(0..=9);
            m.require(floor, Relation::AtMost);
            let prices = numbers.map(|number| (number, m.pick(&[2, 3, 4, -2])));
            m.flat.objectives.push(linear(prices, 7));
        });
        let stats = RefCell::default();
        settled +=
            usize::from(settles(&flat, Boxes::new(Context::new(Options::default(), &stats))));
    }
    assert!(settled * 2 > seeds().count(), "only {settled} were settled");
}

#[test]
fn bisection_reaches_the_optimum_from_either_side() {
    for seed in seeds() {
        let flat = Maker::make(seed, |m| {
            m.variables(2);
            m.var(-35, 35);
            m.row();
            let floors = [(); 3].map(|()| (m.guards(), m.sum(3, 6)));
            let (top, sign) = (m.var(-9, 9), m.pick(&[1, -1]));
            for (guards, sum) in floors {
                let excess = sum.plus(&top.into(), -sign).unwrap();
                m.require_unless(&guards, excess, Relation::AtMost);
            }
            m.flat.objectives.push(linear([(top, 3 * sign)], -7));
        });
        assert_eq!(by_bisection(&flat), least(&flat), "{flat:?}");
    }
}

#[test]
fn bisection_shares_a_huge_load_among_machines_that_take_time_to_start() {
    let machines = (1..=20).map(|number| (number * 7919 % 1000 * 1000, number * 31 % 17 + 1));
    let mut m = Model::new();
    let (end, mut loads) = (m.int("end", 0..=10_i128.pow(12)), Vec::new());
    for (start, rate) in machines.clone() {
        let load = m.int("load", 0..=10_i128.pow(6));
        m.require(load.eq(0) | (start + rate * load).le(end));
        loads.push(load);
    }
    m.require(crate::sum(loads).eq(10_i128.pow(6)));
    m.minimize(end);
    let end = by_bisection(&flatten(&m).unwrap()).unwrap().to_integer().unwrap();
    let done_by = |time: i128| machines.clone().map(move |it| (time - it.0).max(0) / it.1);
    let is_enough = |time| done_by(time).sum::<i128>() >= 10_i128.pow(6);
    assert!(is_enough(end) && !is_enough(end - 1));
}

#[test]
fn a_solver_that_stalls_gives_way_to_the_next() {
    // Pigeons, one too many, are easy to count and hard for arithmetic to place.
    let mut maker = Maker::new(0);
    let pigeons = (0..9).map(|_| maker.var(0, 7)).collect_vec();
    for (&one, &other) in iproduct!(&pigeons, &pigeons).filter(|(one, other)| one < other) {
        maker.require(linear([(one, 1), (other, -1)], 0), Relation::Differ);
    }
    let stats = RefCell::<Stats>::default();
    let context = Context::new(unaided(), &stats);
    assert_eq!(Engine::new(maker.flat, context, &|_| {}).optimum(false), Ok(None));
    let stats = stats.take();
    assert_eq!(stats.tactics.keys().collect_vec(), ["cnf on cadical", "lcg on huub", "lia on z3"]);
    assert!(!stats.settled_by.contains_key("lia on z3"));
}

#[test]
fn a_solution_short_of_the_proved_optimum_is_rejected() {
    let mut m = Model::new();
    let x = m.int("x", 0..=5);
    m.maximize(x);
    let passes = |value: i128, proved: i128| {
        let found = checked(&m, vec![value.into()]);
        found.and_then(|found| reaching(&m, found, &[proved.into()], false)).is_ok()
    };
    assert_eq!([passes(5, 5), passes(4, 5), passes(6, 6)], [true, false, false]);
}

#[test]
fn search_advice_follows_its_variables_through_presolve_and_into_components() {
    use crate::model::{Phase, ValueChoice, VariableChoice, all_different};

    let mut m = Model::new();
    let [fixed, shifted] = [m.int("fixed", 7..=7), m.int("shifted", 0..=99)];
    let (small, large) = (m.ints("small", 3, 0..=50), m.ints("large", 4, 0..=50));
    m.require(shifted.eq(2 * large[3] + 1) & all_different(&small) & all_different(&large));
    let (variable, value) = (VariableChoice::Smallest, ValueChoice::Split);
    m.search.phases.push(Phase { sums: vec![shifted, fixed, small[2], large[0]], variable, value });
    m.search.warm_start = vec![(fixed, 7), (shifted, 11)];

    let settings = crate::presolve::Settings {
        level: crate::presolve::Level::Equivalent,
        ..Default::default()
    };
    let parts = components(presolve(flatten(&m).unwrap(), &settings).flat.unwrap());
    let [small, large] = [0, 1].map(|part| &parts[part].flat.search);
    let var = |index| Linear::from(crate::flat::Var(index));
    let shifted = Linear { constant: 1, ..var(3).times(2).unwrap() };
    assert_eq!(small.phases, [Phase { sums: vec![var(2)], variable, value }]);
    assert_eq!(large.phases, [Phase { sums: vec![shifted.clone(), var(0)], variable, value }]);
    assert_eq!((&small.warm_start[..], &large.warm_start[..]), (&[][..], &[(shifted, 11)][..]));
}

#[test]
fn a_first_solution_closes_open_ranges() {
    let mut m = Model::new();
    let jobs =
        [(3, 4), (0, 5), (2, 1)].map(|(release, length)| (m.int("start", release..), length));
    for [(one, length), (other, other_length)] in jobs.into_iter().array_combinations() {
        m.require((one + length).le(other) | (other + other_length).le(one));
    }
    m.minimize(crate::max(jobs.map(|(start, length)| start + length)));
    // Only the solvers are left, and lcg takes no open range.
    let searches = switches().map(|it| it.name).filter(|&name| name != "bounds");
    let options = Options { without: Without::named(searches), ..Options::default() };
    let mut stats = Stats::default();
    let best = solve(&m, options, &mut stats, Listener::default()).unwrap().unwrap();
    assert_eq!(best.evaluate(&m.objectives[0].expr), 10.into());
    assert!(stats.tactics.keys().any(|name| name.starts_with("lcg")), "{:?}", stats.tactics);
}
