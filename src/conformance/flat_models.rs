//! Every back end and tactic on flat models, in which any place of any constraint may hold a
//! variable that is fixed or repeated.

use std::cell::RefCell;
use std::time::Instant;

use itertools::Itertools;

use super::{lone_tactics, pairings, watch};
use crate::backends::lower::{Takes, big_m, decompose};
use crate::backends::{adapt, open};
use crate::flat::testing::{Maker, costs, optimum, seeds_for, solutions};
use crate::flat::{Flat, Linear, Values, flatten, flatten_until};
use crate::model::error::{Result, SolveError};
use crate::portfolio::{Engine, List, complete};
use crate::presolve::{Settings, presolve};
use crate::tactics::{Context, Stats};
use crate::{Backend, Card, IntEncoding, Options};

/// The best solution, by the search alone.
pub fn search(flat: Flat, options: Options) -> Result<(Option<Values>, Stats)> {
    let stats = RefCell::default();
    let found = Engine::new(flat, Context::new(options, &stats), &|_| {}).optimum(true)?;
    Ok((found, stats.take()))
}

/// Each model as it was drawn, and then as presolve leaves it.
fn models(count: u64) -> impl Iterator<Item = Flat> {
    seeds_for(count).flat_map(|seed| {
        let flat = Maker::make(seed, Maker::awkward);
        let presolved = presolve(flat.clone(), &Settings::default()).flat;
        [flat].into_iter().chain(presolved.filter(|flat| !flat.domains.is_empty()))
    })
}

/// `lowered` must have the very solutions of `flat`, apart from its helpers.
fn assert_same_solutions(flat: &Flat, lowered: &Flat, options: Options) {
    let _watch = watch(format!("{flat:?} with {options:?}"));
    let shown = flat.vars().map(Linear::from).collect_vec();
    let (stats, mut found) = (RefCell::default(), Vec::new());
    let lowered = Flat { objectives: Vec::new(), ..lowered.clone() };
    let ending = complete(&lowered, List::new(&shown), Context::new(options, &stats), &mut |all| {
        found.push(all[..shown.len()].to_vec());
        Ok(true)
    });
    found.sort();
    assert_eq!((ending, found), (Ok(true), solutions(flat)), "{flat:?} with {options:?}");
}

fn assert_optimum(flat: &Flat, options: Options) {
    let _watch = watch(format!("{flat:?} with {options:?}"));
    let found = search(flat.clone(), options).map(|(found, _)| found);
    let judged = found.map(|found| found.map(|it| (flat.holds(&it), costs(flat, &it))));
    assert_eq!(judged, Ok(optimum(flat).map(|least| (true, least))), "{flat:?} with {options:?}");
}

fn back_ends_conform(choices: &[Options], count: u64) {
    for &options in choices {
        for flat in models(count) {
            assert_same_solutions(&flat, &flat, options);
            assert_optimum(&flat, options.presolve(false));
        }
    }
}

#[test]
fn each_back_end_finds_every_solution_and_the_best() {
    back_ends_conform(&pairings(false), 40);
}

#[test]
#[ignore = "needs clingo and cvc5"]
fn clingo_and_cvc5_find_every_solution_and_the_best() {
    back_ends_conform(&pairings(true), 8);
}

#[test]
fn each_cnf_encoding_finds_every_solution_and_the_best() {
    let cnf = Options::default().backend(Backend::Cnf);
    let binary = cnf.int(IntEncoding::Binary);
    back_ends_conform(&[cnf, binary.card(Card::Totalizer), binary.card(Card::Adder)], 150);
}

#[test]
fn the_rows_of_the_lp_format_have_the_same_solutions() {
    for flat in models(150) {
        let mut rows = flat.clone();
        decompose(&mut rows, Takes::default(), None).unwrap();
        big_m(&mut rows).unwrap();
        assert!(rows.constraints.is_empty() && rows.rows.iter().all(|row| row.unless.is_empty()));
        assert_same_solutions(&flat, &rows, Options::default());
    }
}

#[test]
fn no_stage_of_encoding_goes_on_past_the_deadline() {
    let mut model = crate::Model::new();
    let vars = model.ints("x", 3, 0..=5);
    model.require(crate::max(&vars).eq(4));
    let deadline = Some(Instant::now());
    let is_cut_short = |error| matches!(error, Some(SolveError::TimedOut { .. }));
    assert!(is_cut_short(flatten_until(&model, deadline).err()));
    for options in pairings(false) {
        let (backend, solver) = (options.backend.unwrap(), options.solver.unwrap());
        let (stats, mut flat) = (RefCell::default(), flatten(&model).unwrap());
        let setup = Context { deadline, ..Context::new(options, &stats) }.setup(backend, solver);
        let adapted = adapt(&mut flat.clone(), backend, None, deadline);
        assert!(is_cut_short(adapted.err()), "{backend}");
        adapt(&mut flat, backend, None, None).unwrap();
        assert!(is_cut_short(open(&flat, setup).err()), "{backend} on {solver}");
    }
}

#[test]
fn backtracking_finds_every_solution() {
    models(200).for_each(|flat| assert_same_solutions(&flat, &flat, Options::default()));
}

#[test]
fn each_tactic_finds_the_best() {
    for (_, options) in lone_tactics() {
        models(100).for_each(|flat| assert_optimum(&flat, options));
    }
}
