//! The pieces that only help a tactic or a solver along, and so settle nothing under their names.
//! Each must change some search, and no optimum.

use itertools::Itertools;

use super::flat_models::search;
use super::{is_usual, watch};
use crate::flat::testing::{Maker, costs, seeds_for};
use crate::flat::{Constraint, Flat, Linear, Relation};
use crate::model::Schedule;
use crate::tactics::Without;
use crate::{Backend, Options};

pub struct Helper {
    pub name: &'static str,
    /// The back end that it helps, some models on which it does, and how many of those to try.
    backend: Backend,
    build: fn(&mut Maker),
    count: u64,
}

pub const HELPERS: &[Helper] = &[
    Helper { name: "components", backend: Backend::Auto, build: separate_parts, count: 5 },
    Helper { name: "budget", backend: Backend::Auto, build: limited_cost, count: 20 },
    Helper { name: "earliest-first", backend: Backend::Auto, build: precedences, count: 30 },
    Helper { name: "undercover", backend: Backend::Auto, build: wide_product, count: 30 },
    Helper { name: "lp-propagation", backend: Backend::Lcg, build: long_search, count: 5 },
    Helper { name: "precedences", backend: Backend::Lcg, build: one_machine, count: 5 },
    Helper { name: "lns", backend: Backend::Lcg, build: long_search, count: 5 },
    Helper { name: "pin-factors", backend: Backend::Lia, build: wide_product, count: 10 },
    Helper { name: "lp-advice", backend: Backend::Lia, build: Maker::awkward, count: 20 },
];

fn separate_parts(m: &mut Maker) {
    (0..4).for_each(|_| m.knapsack(8, 1, 1));
    let total = m.flat.objectives.drain(..).reduce(|total, part| total.plus(&part, 1).unwrap());
    m.flat.objectives.extend(total);
}

fn limited_cost(m: &mut Maker) {
    m.knapsack(12, 1, 1);
    let loss = m.flat.objectives.pop().unwrap();
    let limit = loss.end(false, &m.flat.domains).unwrap() / m.pick(&[2, 3]);
    m.require(loss.minus(&limit.into()).unwrap(), Relation::AtMost);
}

fn precedences(m: &mut Maker) {
    let starts = (0..5).map(|_| m.var(0, 6)).collect_vec();
    for [&first, &second] in m.shuffled(&starts).into_iter().array_combinations() {
        if m.chance(30) {
            let gap = Linear::new(vec![(first, 1), (second, -1)], m.int(1..=2)).unwrap();
            m.require(gap, Relation::AtMost);
        }
    }
    m.flat.constraints.push(Constraint::AllDifferent(starts.into_iter().map_into().collect()));
}

fn one_machine(m: &mut Maker) {
    let starts = (0..4).map(|_| m.var(0, 30)).collect_vec();
    let tasks = starts.iter().flat_map(|&start| [start.into(), m.int(1..=9).into()]).collect();
    let kind = Schedule::NoOverlap { dimensions: 1, strict: true };
    m.flat.constraints.push(Constraint::Schedule(kind, tasks));
    m.flat.objectives.push(Linear::total(starts.into_iter().map_into()).unwrap());
}

fn long_search(m: &mut Maker) {
    m.knapsack(16, 1, 5);
}

fn wide_product(m: &mut Maker) {
    let [left, right, result] = [20, 30, 600].map(|most| m.var(0, most));
    m.flat.constraints.push(Constraint::Product { left, right, result });
    (0..2).for_each(|_| m.row());
}

#[test]
fn each_helper_changes_some_search_and_no_optimum() {
    for &Helper { name, backend, build, count } in HELPERS {
        let with = Options::default().backend(backend);
        let without = Options { without: Without::named([name]), ..with };
        let run = |flat: &Flat, options| {
            let _watch = watch(format!("{flat:?} with {options:?}"));
            let (found, stats) = search(flat.clone(), options).unwrap();
            let optimum = found.as_ref().map(|values| costs(flat, values));
            // That the helper had time of its own is no change.
            let others = stats.tactics.into_keys().filter(|tactic| tactic != name).collect_vec();
            (optimum, (found, stats.solver_calls, others))
        };
        let mut changes = 0;
        for seed in seeds_for(count) {
            let flat = Maker::make(seed, build);
            let (helped, alone) = (run(&flat, with), run(&flat, without));
            assert_eq!(helped.0, alone.0, "{name} on {flat:?}");
            changes += usize::from(helped.1 != alone.1);
        }
        assert!(changes > 0 || !is_usual(), "{name} changes no search");
    }
}
