//! Cuts the FlatZinc of a batch into one for each copy.
//!
//! Items that share a variable form a connected part. A part belongs to the copy that it names: by
//! a variable, by a marker, or through the program that prints the solutions.
//!
//! MiniZinc compiles a call only once for equal arguments, and two copies may have equal constants.
//! Then either both use its result, which ties them into one part, or the later copy lacks a
//! constraint. That constraint's part belongs to no copy, and does no harm if it can be satisfied.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::template::{ALONE, copy_named, unmarked};
use crate::flat::Partition;
use crate::minizinc::syntax::words;

pub struct Pieces {
    /// There is none for a copy that is tied to another, or may be.
    pub copies: Vec<Option<String>>,
    /// The constraints that any copy might lack, as a FlatZinc of their own.
    pub unowned: Option<String>,
}

struct Item<'a> {
    /// It is empty if the item only says whose some variables are.
    text: Cow<'a, str>,
    /// The copy that it names.
    copy: Option<usize>,
    /// It is a constant, which any copy may use.
    is_constant: bool,
    /// The places of the items that it names.
    uses: Vec<usize>,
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
        let constrains = part.iter().any(|&place| items[place].text.starts_with("constraint "));
        if constrains && owners.is_empty() {
            unowned.extend(part);
        }
    }
    let is_whole = |places: &Vec<usize>| {
        places.iter().any(|&place| items[place].is_goal())
            && places.iter().all(|&place| items[place].text != ALONE)
    };
    Pieces {
        copies: copies.into_iter().map(|it| Some(write(&items, it.filter(is_whole)?))).collect(),
        unowned: (!unowned.is_empty()).then(|| write(&items, unowned) + "solve satisfy;\n"),
    }
}

/// MiniZinc writes an item on each line.
fn read<'a>(flatzinc: &'a str, printer: &str) -> Vec<Item<'a>> {
    let (mut items, mut places) = (Vec::<Item>::new(), HashMap::new());
    for line in flatzinc.lines() {
        if ["predicate ", "solve ", "%"].iter().any(|start| line.starts_with(start)) {
            continue;
        }
        let uses = words(line).filter_map(|word| places.get(word).copied()).collect();
        let mut item = Item { text: line.into(), copy: None, is_constant: false, uses };
        if let Some((copy, text)) = unmarked(line) {
            (item.copy, item.text) = (Some(copy), text.into());
        } else if let Some(name) = declared_name(line) {
            places.insert(name, items.len());
            item.copy = copy_named(name);
            item.is_constant = !line.starts_with("var ")
                && !line.contains("output_array")
                && item.uses.iter().all(|&used| items[used].is_constant);
        }
        items.push(item);
    }
    for (copy, name) in printed_helpers(printer) {
        let uses = places.get(name).copied().into_iter().collect();
        items.push(Item { text: "".into(), copy: Some(copy), is_constant: false, uses });
    }
    items
}

/// The variables that the printer reads for a copy, other than its own: the nameless parts of its sets
/// and optional values, and any that MiniZinc has found to equal one of another copy.
fn printed_helpers(printer: &str) -> Vec<(usize, &str)> {
    let declarations = printer.lines().filter_map(|line| Some((declared_name(line)?, line)));
    let declarations: BTreeMap<_, _> = declarations.collect();
    let named = declarations.keys().filter_map(|&name| Some((copy_named(name)?, name)));
    let (mut waiting, mut helpers) = (Vec::from_iter(named), BTreeSet::new());
    while let Some((copy, name)) = waiting.pop() {
        let used = words(declarations.get(name).unwrap_or(&""));
        let is_foreign = |word: &&str| match copy_named(word) {
            Some(owner) => owner != copy,
            None => word.starts_with("X_INTRODUCED_"),
        };
        let used = used.filter(is_foreign).map(|word| (copy, word));
        waiting.extend(used.filter(|&helper| helpers.insert(helper)));
    }
    helpers.into_iter().collect()
}

/// The items at `places` and the constants that they use, in their order, but the goal last.
fn write(items: &[Item], mut places: Vec<usize>) -> String {
    let used = places.iter().flat_map(|&place| &items[place].uses);
    let constants: BTreeSet<usize> = used.copied().filter(|&it| items[it].is_constant).collect();
    places.extend(constants);
    places.sort_by_key(|&place| (items[place].is_goal(), place));
    let texts = places.iter().map(|&place| &*items[place].text).filter(|text| !text.is_empty());
    texts.flat_map(|text| [text, "\n"]).collect()
}

impl Item<'_> {
    fn is_goal(&self) -> bool {
        self.text.starts_with("solve ")
    }
}

fn declared_name(line: &str) -> Option<&str> {
    if line.starts_with("constraint ") { None } else { words(line.split_once(':')?.1).next() }
}
