//! Finds what MiniZinc made of calls whose arguments were all constants, which any two copies may share.

use std::collections::HashMap;

use itertools::Itertools;

use super::items::{Item, declared_name, is_fixed_helper, is_helper};

/// The constraints that may come from calls with constant arguments. Each reads only helpers that are fixed or
/// come from such a constraint, and those that it brings in itself: one, or any number if it reads an earlier one.
pub fn on_constants(items: &[Item]) -> Vec<usize> {
    let constraints = items.iter().positions(|item| item.is_constraint() && item.copy.is_none());
    let mut waiting = constraints.map(|place| (place, variables(items, place))).collect_vec();
    let sources = sources(items, &waiting);
    let mut is_known = items.iter().map(|item| is_fixed_helper(&item.text)).collect_vec();
    let mut found = Vec::new();
    loop {
        let before = found.len();
        waiting.retain(|(place, variables)| {
            let new = variables.iter().copied().filter(|&it| !is_known[it]).collect_vec();
            let is_found = new.iter().all(|it| sources.get(it) == Some(place))
                && (new.len() <= 1 || new.len() < variables.len());
            if is_found {
                new.into_iter().for_each(|it| is_known[it] = true);
                found.push(*place);
            }
            !is_found
        });
        if found.len() == before {
            return found;
        }
    }
}

/// For each helper, the constraint that brings it in: the one that defines it, which can come late, or else the first.
fn sources(items: &[Item], constraints: &[(usize, Vec<usize>)]) -> HashMap<usize, usize> {
    let mut sources = HashMap::new();
    for (place, variables) in constraints {
        for &variable in variables.iter().filter(|&&it| is_helper(&items[it].text)) {
            let source = sources.entry(variable).or_insert(*place);
            if items[*place].defined_name() == declared_name(&items[variable].text) {
                *source = *place;
            }
        }
    }
    sources
}

/// The variables that the item at `place` reads, itself or through an array or another name.
fn variables(items: &[Item], place: usize) -> Vec<usize> {
    let behind = |&used: &usize| match &items[used] {
        Item { uses, text, .. } if uses.is_empty() && text.starts_with("var ") => vec![used],
        _ => variables(items, used),
    };
    items[place].uses.iter().flat_map(behind).sorted().dedup().collect()
}
