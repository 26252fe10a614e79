//! Seeded random models must get the answers that exhaustive search gets, however they are solved.
//!
//! A *sample* is a model in the suite's own terms, which it states through the public interface and
//! judges with an evaluator of its own. [`flat_models`] start below flattening, where they can put
//! any variable in any place. `crate::flat::testing` says how to try other and more models.

mod build;
mod draft;
mod families;
mod flat_models;
mod helpers;
mod judge;
mod nested;
mod overflow;
mod reals;
mod sample;
mod shrink;
mod term;

use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::Duration;

use anyhow::{Result, anyhow};
use clap::ValueEnum;
use itertools::{Itertools, iproduct};

use crate::flat::testing::{Random, seeds_for};
use crate::presolve::PASSES;
use crate::tactics::{Stats, Without, switches};
use crate::{Backend, Card, IntEncoding, Options, Solver};
use draft::Draft;
use families::{Family, INTEGERS, REALS};
use helpers::HELPERS;
use judge::Judge;
use sample::Sample;

type Check = fn(&Judge, Options) -> Result<Option<Stats>>;

const SOLVE: Check = |judge, options| judge.solve(options, false);
/// As the command line does when it has a `--timeout`, or shows its progress.
const LISTEN: Check = |judge, options| judge.solve(options, true);

/// `count` samples of each family, each with its seed.
fn samples(families: &[Family], count: u64) -> impl Iterator<Item = (u64, Sample)> {
    seeds_for(count * families.len() as u64).zip(families.iter().cycle()).map(|(seed, family)| {
        let mut draft = Draft::new(seed);
        family(&mut draft);
        (seed, draft.sample)
    })
}

/// Checks each sample with one of the `choices`, with presolve and without.
fn conform(
    samples: impl Iterator<Item = (u64, Sample)>,
    choices: &[Options],
    check: Check,
) -> Stats {
    let pairs = choices.iter().map(|&choice| vec![choice, choice.presolve(false)]);
    conform_as(samples, &pairs.collect_vec(), check)
}

/// Checks each sample with all the options of one of the `choices`, and adds up the statistics.
fn conform_as(
    samples: impl Iterator<Item = (u64, Sample)>,
    choices: &[Vec<Options>],
    check: Check,
) -> Stats {
    let (mut total, mut answered, mut asked) = (Stats::default(), 0, 0);
    for (seed, sample) in samples {
        let (judge, choice) = (Judge::new(&sample), Random::new(!seed).pick(choices));
        for options in choice {
            let _watch = watch(format!("{sample}with {options:?}, sample {seed}"));
            let verdict = |judge: &Judge| {
                let attempt = AssertUnwindSafe(|| check(judge, options));
                catch_unwind(attempt).unwrap_or_else(|_| Err(anyhow!("a panic")))
            };
            let stats = verdict(&judge).unwrap_or_else(|fault| {
                let small = shrink::shrink(sample.clone(), |s| verdict(&Judge::new(s)).is_err());
                let fault = verdict(&Judge::new(&small)).err().unwrap_or(fault);
                panic!("{fault}\n{small}with {options:?}, shrunk from sample {seed}")
            });
            if let Some(stats) = stats {
                total.add(&stats);
                answered += 1;
            }
            asked += 1;
        }
    }
    assert!(2 * answered > asked, "only {answered} of {asked} were answered");
    total
}

/// Ends the tests, and says what stalled, unless the result is dropped in good time.
fn watch(what: String) -> Sender<()> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        if receiver.recv_timeout(Duration::from_secs(90)) == Err(RecvTimeoutError::Timeout) {
            // The test harness would swallow `eprintln!`.
            _ = writeln!(std::io::stderr(), "no answer to\n{what}");
            std::process::exit(1);
        }
    });
    sender
}

/// Each of its strategies, and its default.
fn on(backend: Backend) -> Vec<Options> {
    let options = Options::default().backend(backend);
    backend.strategies().iter().map(|&s| options.strategy(s)).chain([options]).collect()
}

/// Every back end on each of its solvers: those that are programs, or those that are linked.
fn pairings(programs: bool) -> Vec<Options> {
    let mut pairings = Vec::new();
    for &backend in Backend::value_variants() {
        for &solver in backend.solvers() {
            if matches!(solver, Solver::Clingo | Solver::Cvc5) == programs {
                pairings.push(Options::default().backend(backend).solver(solver));
            }
        }
    }
    pairings
}

/// Each of jamsat's own tactics by name, with the options that leave it alone beside the solvers.
fn lone_tactics() -> Vec<(&'static str, Options)> {
    let others = HELPERS.iter().map(|it| it.name).chain(PASSES.iter().map(|it| it.name));
    let is_tactic = |name: &&str| others.clone().all(|other| other != *name);
    let tactics = switches().map(|switch| switch.name).filter(is_tactic).collect_vec();
    let alone = |&tactic: &&'static str| {
        let others = tactics.iter().copied().filter(|&other| other != tactic);
        (tactic, Options { without: Without::named(others), ..Options::default() })
    };
    tactics.iter().map(alone).collect()
}

/// Whether the samples are the usual ones. Others need not reach everything.
fn is_usual() -> bool {
    seeds_for(1).start == 0
}

fn assert_settled_some(stats: &Stats, name: &str) {
    let settled = stats.settled_by.keys().any(|settler| settler.starts_with(name));
    assert!(settled || !is_usual(), "{name} settles no sample: {:?}", stats.settled_by);
}

fn seeded() -> Vec<Options> {
    (0..3).map(|seed| Options::default().seed(seed)).collect()
}

#[test]
fn default() {
    let every = [INTEGERS, REALS, &[families::open, families::matrix, families::route]].concat();
    let mut total = conform(samples(&every, 30), &seeded(), SOLVE);
    // Few samples have two tables on the same variables.
    total.add(&conform(samples(&[families::globals], 100), &seeded(), SOLVE));
    // Some passes are only for a named solver.
    total.add(&conform(samples(&[families::windows], 30), &on(Backend::Cnf), SOLVE));
    let mut idle = total.passes.iter().filter(|(_, effect)| !effect.changed).map(|(name, _)| name);
    assert!(!is_usual() || idle.next().is_none(), "no sample reaches a pass: {:?}", total.passes);
}

/// In the portfolio the first tactic settles nearly every sample, so each also runs alone.
#[test]
fn each_tactic_settles_samples_rightly() {
    for (tactic, options) in lone_tactics() {
        assert_settled_some(&conform_as(samples(INTEGERS, 6), &[vec![options]], SOLVE), tactic);
    }
}

/// Presolve settles most samples, and leaves more of one when some passes are off.
fn takes_what_presolve_leaves(pairings: Vec<Options>) {
    let passes = PASSES[1..].iter().map(|pass| pass.name);
    let withouts = (0..8).map(|seed| Random::new(seed).shuffled(passes.clone()));
    let withouts = withouts.map(|names| Without::named(names.into_iter().step_by(2)));
    let withouts = withouts.flat_map(|some| [some, Without::default()]).collect_vec();
    for pairing in pairings {
        let (backend, solver) = (pairing.backend.unwrap(), pairing.solver.unwrap());
        let choices =
            withouts.iter().map(|&without| vec![Options { without, ..pairing }]).collect_vec();
        let families = if backend == Backend::Lra { REALS } else { INTEGERS };
        let samples = samples(families, 3).chain(samples(&[families::awkward], 100));
        let total = conform_as(samples, &choices, |judge, options| judge.search_presolved(options));
        assert_settled_some(&total, &format!("{backend} on {solver}"));
    }
}

#[test]
fn each_back_end_takes_what_presolve_leaves() {
    takes_what_presolve_leaves(pairings(false));
}

#[test]
#[ignore = "needs clingo and cvc5"]
fn clingo_and_cvc5_take_what_presolve_leaves() {
    takes_what_presolve_leaves(pairings(true));
}

/// A pass that is left out exposes the later ones to what it would have removed.
#[test]
fn without_a_pass_or_two() {
    let passes = switches().map(|switch| switch.name).collect_vec();
    let choices = iproduct!(&passes, &passes).map(|(&one, &other)| Options {
        without: Without::named([one, other]),
        ..Options::default()
    });
    conform(samples(&[INTEGERS, REALS].concat(), 30), &choices.collect_vec(), SOLVE);
}

#[test]
fn lia() {
    conform(samples(&[INTEGERS, &[families::open]].concat(), 25), &on(Backend::Lia), SOLVE);
}

#[test]
fn lra() {
    conform(samples(REALS, 80), &on(Backend::Lra), SOLVE);
}

#[test]
fn bv() {
    conform(samples(INTEGERS, 10), &on(Backend::Bv), SOLVE);
}

#[test]
fn cnf() {
    let choices = iproduct!(on(Backend::Cnf), [Solver::Varisat, Solver::Cadical]);
    let choices = choices.map(|(options, solver)| options.solver(solver)).collect_vec();
    conform(samples(INTEGERS, 30), &choices, SOLVE);
}

#[test]
fn cnf_encodings() {
    let choices = |cards: &[Card], ints: &[IntEncoding]| {
        let all = iproduct!(on(Backend::Cnf), cards, ints);
        all.map(|(options, &card, &int)| options.card(card).int(int)).collect_vec()
    };
    let cards = [Card::Auto, Card::Sequential, Card::Totalizer];
    let mut for_any = choices(&cards, IntEncoding::value_variants());
    for_any.extend(choices(&[Card::Adder], &[IntEncoding::Binary]));
    conform(samples(INTEGERS, 12), &for_any, SOLVE);
    // On wide integers, direct clauses take too long to write, and an adder of rungs to solve.
    let small = samples(&[families::awkward, families::windows], 40);
    conform(small, &choices(&[Card::Direct, Card::Adder], &[IntEncoding::Order]), SOLVE);
}

#[test]
fn lcg() {
    let choices = iproduct!(on(Backend::Lcg), 0..2).map(|(options, seed)| options.seed(seed));
    let total = conform(samples(INTEGERS, 50), &choices.collect_vec(), SOLVE);
    assert_settled_some(&total, "cores of lcg");
}

#[test]
#[ignore = "needs clingo"]
fn asp() {
    conform(samples(INTEGERS, 10), &on(Backend::Asp), SOLVE);
}

#[test]
fn solutions_on_the_way_are_right() {
    let choices = [seeded(), on(Backend::Lia), on(Backend::Cnf)].concat();
    conform(samples(INTEGERS, 15), &choices, LISTEN);
    conform(samples(REALS, 20), &[seeded(), on(Backend::Lra)].concat(), LISTEN);
}

#[test]
fn a_time_limit_leaves_a_solution_and_a_bound_that_are_right() {
    let limits = [0, 300, 1_000, 3_000, 10_000, 60_000_000].map(Duration::from_micros);
    let choices = iproduct!([seeded(), on(Backend::Lia), on(Backend::Cnf)].concat(), limits);
    let choices = choices.map(|(options, limit)| options.time_limit(limit)).collect_vec();
    conform(samples(INTEGERS, 15), &choices, SOLVE);
}

#[test]
fn every_solution_is_listed() {
    let plain = samples(&[families::tangle, families::awkward, families::open], 100)
        .map(|(seed, sample)| (seed, Sample { objectives: Vec::new(), ..sample }));
    let named = pairings(false).into_iter().filter(|named| named.backend != Some(Backend::Lra));
    let choices = named.flat_map(|named| [named, Options::default()]).collect_vec();
    conform(plain, &choices, |judge, options| judge.list(options));
}
