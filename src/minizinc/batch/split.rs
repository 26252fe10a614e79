//! Cuts the FlatZinc of a batch into one for each copy.
//!
//! Items that share a variable form a connected part. A part belongs to the copy that it names: by
//! a variable, by a marker, or through the program that prints the solutions.
//!
//! MiniZinc compiles a call only once for equal arguments, and two copies may have equal constants.
//! If both use its result, that ties them into one part. But one may instead lack the constraint, or only
//! narrow the result, for the other too. Neither does harm if what is said of constants alone can be
//! satisfied: the parts that belong to no copy, and the constraints that work a result out from constants.
//! The first are solved. The second may be many, and are only presolved, which works such results out.

use std::collections::BTreeSet;

use super::constant_calls::on_constants;
use super::items::{read, write};
use super::template::ALONE;
use crate::flat::Partition;

pub struct Pieces {
    /// There is none for a copy that is tied to another, or may be.
    pub copies: Vec<Option<String>>,
    /// The parts that belong to no copy, as a FlatZinc of their own.
    pub unowned: Option<String>,
    /// Likewise, whatever may have been worked out from constants.
    pub on_constants: Option<String>,
}

pub fn split(flatzinc: &str, printer: &str, count: usize) -> Pieces {
    let items = read(flatzinc, printer);
    let mut partition = Partition::new(items.len());
    for (place, item) in items.iter().enumerate() {
        let variables = item.uses.iter().copied().filter(|&used| !items[used].is_constant);
        partition.join(variables.chain([place]));
    }
    let mut parts = vec![Vec::new(); items.len()];
    for place in (0..items.len()).filter(|&place| !items[place].is_constant) {
        parts[partition.find(place)].push(place);
    }

    let (mut copies, mut unowned) = (vec![Some(Vec::new()); count], Vec::new());
    for part in parts {
        let owners: BTreeSet<_> = part.iter().filter_map(|&place| items[place].copy).collect();
        for &owner in &owners {
            match &mut copies[owner] {
                Some(places) if owners.len() == 1 => places.extend(&part),
                tied => *tied = None,
            }
        }
        let constrains = part.iter().any(|&place| items[place].is_constraint());
        if constrains && owners.is_empty() {
            unowned.extend(part);
        }
    }
    let is_complete = |places: &Vec<usize>| {
        places.iter().any(|&place| items[place].is_goal())
            && places.iter().all(|&place| items[place].text != ALONE)
    };
    let as_flatzinc = |places: Vec<usize>| {
        (!places.is_empty()).then(|| write(&items, places) + "solve satisfy;\n")
    };
    Pieces {
        copies: copies.into_iter().map(|it| Some(write(&items, it.filter(is_complete)?))).collect(),
        unowned: as_flatzinc(unowned),
        on_constants: as_flatzinc(on_constants(&items)),
    }
}
