//! Holds a pass to what brute force finds on small random models.

use itertools::Itertools;

use super::driver::{Presolved, Settings, presolve};
use super::pass::Level;
use super::passes::PASSES;
use crate::flat::Flat;
pub use crate::flat::testing::{Maker, linear};
use crate::flat::testing::{costs, optimum, seeds, solutions};

/// Presolves, and holds the result to what brute force finds.
fn check(flat: &Flat, settings: &Settings) -> Option<Flat> {
    let Presolved { flat: smaller, postsolve, .. } = presolve(flat.clone(), settings);
    let mut least = None;
    for (smaller, values) in smaller
        .iter()
        .flat_map(|flat| solutions(flat).into_iter().map(move |values| (flat, values)))
    {
        let (restored, promised) = (postsolve.restore(&values), costs(smaller, &values));
        assert!(
            flat.holds(&restored) && costs(flat, &restored) <= promised,
            "{flat:?}\n{smaller:?}"
        );
        least = least.into_iter().chain([promised]).min();
    }
    assert_eq!(least, optimum(flat), "{flat:?}\n{smaller:?}");
    smaller
}

/// Holds what is left to the very solutions of the model, each once.
fn check_equivalent(flat: &Flat, settings: &Settings) {
    let settings = Settings { level: Level::Equivalent, ..settings.clone() };
    let Presolved { flat: smaller, postsolve, .. } = presolve(flat.clone(), &settings);
    let left = smaller.iter().flat_map(solutions).map(|values| postsolve.restore(&values));
    assert_eq!(left.sorted().collect_vec(), solutions(flat), "{flat:?}\n{smaller:?}");
}

/// `simplify`, and this pass.
fn only(name: &str) -> Settings {
    let others = PASSES[1..].iter().map(|pass| pass.name).filter(|&other| other != name);
    Settings { without: others.collect(), ..Settings::default() }
}

/// Checks one pass, alone and among the others, on models that must often give it work.
pub fn check_pass(name: &str, build: impl Fn(&mut Maker)) {
    let pass = PASSES.iter().find(|pass| pass.name == name).unwrap();
    let mut worked = 0;
    for flat in seeds().map(|seed| Maker::make(seed, &build)) {
        let before = match name {
            "simplify" => Some(flat.clone()),
            _ => presolve(flat.clone(), &only("simplify")).flat,
        };
        worked += u64::from(format!("{:?}", check(&flat, &only(name))) != format!("{before:?}"));
        check(&flat, &Settings::default());
        if pass.levels.contains(&Level::Equivalent) {
            check_equivalent(&flat, &only(name));
            check_equivalent(&flat, &Settings::default());
        }
    }
    assert!(worked * 20 >= seeds().count() as u64, "{name} changed only {worked} models");
}

pub fn reduced_by(name: &str, flat: Flat) -> Flat {
    presolve(flat, &only(name)).flat.unwrap()
}
