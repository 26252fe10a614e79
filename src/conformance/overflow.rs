//! With numbers at the ends of 64 and 128 bits, a model is answered rightly or refused.
//!
//! A crate that depends on jamsat builds it without overflow checks, where a sum that would panic
//! here wraps instead. So an overflow that these samples reach must be checked for in the code.

use std::time::Duration;

use itertools::Itertools;

use super::draft::Draft;
use super::families::{self, Family, INTEGERS};
use super::sample::{Kind, Sample, summands};
use super::term::{Op, Term};
use super::{Check, conform, lone_tactics, pairings, samples};
use crate::flat::testing::Random;

/// A helper whose range overflows is left unbounded, and a search may wander in it for ever.
const PATIENCE: Duration = Duration::from_millis(300);

const RIGHT_OR_REFUSED: Check =
    |judge, options| match judge.solve(options.time_limit(PATIENCE), false) {
        Err(fault) if fault.to_string().starts_with("Refused") => Ok(None),
        verdict => verdict,
    };

fn check(samples: impl Iterator<Item = (u64, Sample)>) {
    // Each tactic counts thrice, since the back ends refuse sooner.
    let tactics = lone_tactics().into_iter().flat_map(|(_, options)| [options; 3]);
    conform(samples, &tactics.chain(pairings(false)).collect_vec(), RIGHT_OR_REFUSED);
}

fn near_a_power_of_two(random: &mut Random, bits: &[u32]) -> i128 {
    (random.pick(&[-1, 1]) << random.pick(bits)) + random.int(-2..=1)
}

/// The usual families, but for the one whose own numbers are large.
fn modest_samples(count: u64) -> impl Iterator<Item = (u64, Sample)> {
    let is_modest = |family: &Family| !std::ptr::fn_addr_eq(*family, families::huge as Family);
    let modest = INTEGERS.iter().copied().filter(is_modest).chain([families::open as Family]);
    samples(&modest.collect_vec(), count).collect_vec().into_iter()
}

#[test]
fn variables_far_from_zero() {
    check(modest_samples(12).map(|(seed, mut sample)| {
        let random = &mut Random::new(seed);
        let bits = random.pick(&[[62, 63, 64], [100, 120, 122], [124, 125, 126]]);
        for variable in &mut sample.variables {
            variable.offset = match random.int(0..=19) {
                0 => i128::MAX - variable.hi.max(0),
                // The judge subtracts the offset, so that must have a negation.
                1 => i128::MIN - variable.lo.min(-1),
                2..=7 => near_a_power_of_two(random, &bits),
                _ => 0,
            };
        }
        (seed, sample)
    }));
}

#[test]
fn heavy_objectives() {
    check(modest_samples(8).map(|(seed, mut sample)| {
        let random = &mut Random::new(seed);
        let bits = random.pick(&[[1, 55, 62], [1, 63, 64], [1, 90, 105]]);
        for (_, objective) in &mut sample.objectives {
            let heavier = |term: &Term| term.clone().times(near_a_power_of_two(random, &bits));
            *objective = Op::Sum.of(summands(objective).iter().map(heavier));
        }
        (seed, sample)
    }));
}

#[test]
fn heavy_rows() {
    check(samples(&[rows_that_just_fit], 150));
}

/// No sum leaves 128 bits, but a product of two weights does, as may the sum of two rows.
fn rows_that_just_fit(d: &mut Draft) {
    d.some(2..=5, |d| {
        let hi = d.int(1..=3);
        d.declare(Kind::Int, 0..=hi)
    });
    let bits = d.pick(&[[1, 62, 63], [1, 64, 100], [1, 122, 123], [123; 3]]);
    let sum = |d: &mut Draft| {
        let vars = d.vars(1..=5);
        Op::Sum.of(vars.into_iter().map(|var| var.times(near_a_power_of_two(d, &bits))))
    };
    for number in d.some(1..=4, sum) {
        d.restrict(number, 2);
    }
    for number in d.some(0..=2, sum) {
        d.optimize(number);
    }
}
