//! Properties that every problem in the catalogue must have.

mod generators;
mod rules;

use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::catalogue;
use crate::contest::problem::{Dice, Entry, Scope, Size};
use crate::contest::{Answers, decode};

/// Reads `bytes` as an input and as an output of every problem, and runs the reference on what parses.
fn digest(bytes: &[u8]) {
    let text = decode(bytes);
    for entry in catalogue() {
        match entry.read(&text) {
            Ok(cases) => {
                for solved in cases.iter().filter_map(|(_, case)| case.reference()) {
                    assert!(solved.verified_answer().is_ok(), "{}: {text}", entry.name);
                }
            }
            Err(error) => assert!(error.to_string().starts_with("line ")),
        }
        let (_, case) = entry.example_case().unwrap();
        for answer in Answers::split(&text, 3).cases.into_iter().flatten().chain([&*text]) {
            _ = case.judge(answer, "1");
        }
    }
}

fn splinter() -> impl Strategy<Value = Vec<u8>> {
    let words = [
        "",
        "0",
        "9",
        "-1",
        "\n",
        " ",
        "1e400",
        "?",
        "é",
        "Case #1:",
        "170141183460469231731687303715884105727",
    ];
    prop_oneof![
        vec(any::<u8>(), 0..3),
        proptest::sample::select(words.to_vec()).prop_map(|word| word.into())
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_bytes_make_a_reader_panic(splinters in vec(splinter(), 0..24)) {
        digest(&splinters.concat());
    }

    #[test]
    fn no_damage_to_a_valid_input_makes_a_reader_panic(problem: usize, seed: u64, edits in vec((any::<usize>(), 0..3_usize, splinter()), 0..3)) {
        let entry = catalogue().swap_remove(problem % catalogue().len());
        let case = entry.generator.unwrap()(&mut Dice::seeded(Scope { size: Size::Small, scale: 1.0 }, seed, 0));
        let mut bytes = format!("1\n{case}\n").into_bytes();
        for (place, length, splinter) in edits {
            let start = place % (bytes.len() + 1);
            bytes.splice(start..bytes.len().min(start + length), splinter);
        }
        digest(&bytes);
    }
}

#[test]
fn broken_clock_takes_its_angles_in_any_order() {
    let entry = Entry::of::<super::broken_clock::BrokenClock>();
    for angles in ["0", "10800000000000", "0"].iter().permutations(3) {
        let cases = entry.read(&format!("1\n{}", angles.iter().join(" "))).unwrap();
        assert_eq!(cases[0].1.judge("3 0 0 0", "3 0 0 0"), Ok(()));
    }
}
