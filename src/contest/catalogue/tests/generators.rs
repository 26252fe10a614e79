//! What `gen` promises of every generator.

use itertools::{Itertools, iproduct};

use crate::contest::catalogue::catalogue;
use crate::contest::problem::{Dice, Draw, Entry, Scope, Size};

fn generated(entry: &Entry, scale: f64, case: usize) -> String {
    entry.generator.unwrap()(&mut Dice::seeded(Scope { size: Size::Large, scale }, 1, case))
}

#[test]
fn every_generator_writes_a_valid_case_at_the_least_and_the_greatest_scale() {
    for (entry, scale) in iproduct!(&catalogue(), [0.001, 100.0]) {
        // Counts are drawn first, so these make every list as long as it can be, and plain.
        let counts = |size| {
            let mut dice = Dice::replaying(Scope { size, scale: 1.0 }, Vec::new());
            entry.generator.unwrap()(&mut dice);
            dice.into_draws().into_iter().take(3)
        };
        let longest = counts(Size::Small)
            .map(|draw| Draw { value: if draw.is_count { u128::MAX } else { 0 }, ..draw });
        let mut dice = Dice::replaying(Scope { size: Size::Large, scale }, longest.collect());
        let case = entry.generator.unwrap()(&mut dice);
        let fault = entry.read(&format!("1\n{case}")).err().map(|error| error.cause);
        assert_eq!(fault, None, "{} at scale {scale}", entry.name);
    }
}

#[test]
fn large_cases_reach_the_contests_limits_and_no_further() {
    let word = |case: &str, place: usize| case.split_whitespace().nth(place).unwrap().to_string();
    let largest = |name: &str, measure: &dyn Fn(&str) -> i128| {
        let entry = catalogue().into_iter().find(|entry| entry.name == name).unwrap();
        let cases = if name == "tidy-numbers" { 100 } else { 24 };
        (0..cases).map(|case| measure(&generated(&entry, 1.0, case))).max().unwrap()
    };
    for (name, place, limit) in [
        ("triangle-areas", 0, 10_000),
        ("dancing", 0, 100),
        ("star-wars", 0, 1000),
        ("mine-layer", 1, 49),
        ("milkshakes", 0, 2000),
        ("milkshakes", 1, 2000),
        ("football-team", 0, 1000),
        ("freecell-statistics", 0, 10_i128.pow(15)),
        ("charging-chaos", 0, 150),
        ("kiddie-pool", 0, 100),
        ("tidy-numbers", 0, 10_i128.pow(18)),
        ("beaming-with-joy", 0, 50),
        ("world-cup", 0, 10),
        ("no-cheating", 0, 80),
        ("manage-your-energy", 2, 10_000),
        ("expogo", 0, 10_i128.pow(9)),
        ("bullseye", 1, 2 * 10_i128.pow(18)),
        ("stock-charts", 0, 100),
        ("good-news", 0, 1000),
    ] {
        assert_eq!(largest(name, &|case| word(case, place).parse().unwrap()), limit, "{name}");
    }
    for (name, limit) in [("close-match", 18), ("pancake-flipper", 1000)] {
        assert_eq!(largest(name, &|case| word(case, 0).len() as i128), limit, "{name}");
    }
    let pairs = |case: &str| case.lines().skip(2).map(|line| word(line, 0)).collect_vec();
    let total = |case: &str| pairs(case).iter().map(|count| count.parse::<i128>().unwrap()).sum();
    assert_eq!(largest("milkshakes", &total), 3000);
}
