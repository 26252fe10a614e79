//! Seeded random models must get the answers that exhaustive search gets, however they are solved.
//!
//! `JAMSAT_TEST_SEED` tries other models than the usual ones, and `JAMSAT_TEST_SCALE` that many
//! times more of them.

mod build;
mod draft;
mod families;
mod judge;
mod nested;
mod sample;
mod shrink;
mod term;

use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::Duration;

use anyhow::{Result, anyhow};
use itertools::{Itertools, iproduct};

use crate::tactics::Stats;
use crate::tactics::{Without, switches};
use crate::{Backend, Card, IntEncoding, Options, Solver};
use draft::Draft;
use families::{Family, INTEGERS, REALS};
use judge::Judge;
use sample::Sample;

type Check = fn(&Judge, Options) -> Result<Option<Stats>>;

const SOLVE: Check = |judge, options| judge.solve(options, false);
/// As the command line does when it has a `--timeout`, or shows its progress.
const LISTEN: Check = |judge, options| judge.solve(options, true);

fn setting(name: &str) -> u64 {
    std::env::var(name).map_or(1, |value| value.parse().expect("a number"))
}

/// `count` samples of each family, each with its seed.
fn samples(families: &[Family], count: u64) -> impl Iterator<Item = (u64, Sample)> {
    let first = setting("JAMSAT_TEST_SEED") << 32;
    let seeds = first..first + count * setting("JAMSAT_TEST_SCALE") * families.len() as u64;
    seeds.zip(families.iter().cycle()).map(|(seed, family)| {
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
) -> Vec<Stats> {
    let (mut answered, mut asked) = (Vec::new(), 0);
    for (seed, sample) in samples {
        let (judge, choice) = (Judge::new(&sample), Draft::new(!seed).pick(choices));
        for options in [choice, choice.presolve(false)] {
            let _watch = watch(format!("{sample}with {options:?}, sample {seed}"));
            let verdict = |judge: &Judge| {
                let attempt = AssertUnwindSafe(|| check(judge, options));
                catch_unwind(attempt).unwrap_or_else(|_| Err(anyhow!("a panic")))
            };
            answered.extend(verdict(&judge).unwrap_or_else(|fault| {
                let small = shrink::shrink(sample.clone(), |s| verdict(&Judge::new(s)).is_err());
                let fault = verdict(&Judge::new(&small)).err().unwrap_or(fault);
                panic!("{fault}\n{small}with {options:?}, shrunk from sample {seed}")
            }));
            asked += 1;
        }
    }
    assert!(2 * answered.len() > asked, "only {} of {asked} were answered", answered.len());
    answered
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

fn seeded() -> Vec<Options> {
    (0..3).map(|seed| Options::default().seed(seed)).collect()
}

#[test]
fn default() {
    let every = [INTEGERS, REALS, &[families::open]].concat();
    let mut total = Stats::default();
    conform(samples(&every, 40), &seeded(), SOLVE).iter().for_each(|stats| total.add(stats));
    // Other samples need not reach everything.
    if std::env::var_os("JAMSAT_TEST_SEED").is_some() {
        return;
    }
    let passes = total.passes.iter();
    let idle = passes.filter(|(_, effect)| !effect.changed);
    assert_eq!(idle.map(|(name, _)| name).join(" "), "", "no sample reaches these passes");
    for tactic in ["presolve", "restarting-dfs", "mip"] {
        assert!(total.settled_by.contains_key(tactic), "{:?}", total.settled_by);
    }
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
    conform(samples(INTEGERS, 50), &choices, SOLVE);
}

#[test]
fn cnf_encodings() {
    let cards = [Card::Auto, Card::Direct, Card::Sequential, Card::Totalizer, Card::Adder];
    let ints = [IntEncoding::Auto, IntEncoding::Order, IntEncoding::Binary];
    let choices = iproduct!(on(Backend::Cnf), cards, ints);
    // A clause for each way to break a sum of binary digits takes too long to write.
    let choices = choices.filter(|&(_, card, int)| card != Card::Direct || int == ints[1]);
    let choices = choices.map(|(options, card, int)| options.card(card).int(int)).collect_vec();
    conform(samples(INTEGERS, 30), &choices, SOLVE);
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
    let plain = samples(&[families::tangle], 300)
        .map(|(seed, sample)| (seed, Sample { objectives: Vec::new(), ..sample }));
    conform(plain, &[Options::default()], |judge, options| judge.list(options));
}
