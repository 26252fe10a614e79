//! The items of a batch's FlatZinc, each with the copy that it names and the items that it uses.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap};

use itertools::Itertools;

use super::template::{copy_named, unmarked};
use crate::minizinc::syntax::words;

pub struct Item<'a> {
    /// It is empty if the item only says whose some variables are.
    pub text: Cow<'a, str>,
    /// The copy that it names.
    pub copy: Option<usize>,
    /// It is a constant or a fixed helper, which any copy may use.
    pub is_constant: bool,
    /// The places of the items that it names.
    pub uses: Vec<usize>,
}

/// MiniZinc writes an item on each line.
pub fn read<'a>(flatzinc: &'a str, printer: &str) -> Vec<Item<'a>> {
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
            item.is_constant = (!line.starts_with("var ") || is_fixed_helper(line))
                && !line.contains("output_array")
                && !line.contains("output_var")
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

/// The items at `places` and all that they use, in their order, but the goal last.
pub fn write(items: &[Item], mut waiting: Vec<usize>) -> String {
    let mut reached = BTreeSet::new();
    while let Some(place) = waiting.pop() {
        if reached.insert(place) {
            waiting.extend(&items[place].uses);
        }
    }
    let places = reached.into_iter().sorted_by_key(|&place| items[place].is_goal()).collect_vec();
    let texts = places.iter().map(|&place| &*items[place].text).filter(|text| !text.is_empty());
    texts.flat_map(|text| [text, "\n"]).collect()
}

impl Item<'_> {
    pub fn is_constraint(&self) -> bool {
        self.text.starts_with("constraint ")
    }

    pub fn defined_name(&self) -> Option<&str> {
        words(self.text.rsplit_once("defines_var(")?.1).next()
    }

    pub fn is_goal(&self) -> bool {
        self.text.starts_with("solve ")
    }
}

/// Whether the line declares a variable of MiniZinc's own.
pub fn is_helper(line: &str) -> bool {
    line.starts_with("var ") && line.contains("var_is_introduced")
}

/// A fraction does not count: it may be rounded, and then needs its definition.
pub fn is_fixed_helper(line: &str) -> bool {
    let domain = line.trim_start_matches("var ").split(':').next().unwrap_or_default();
    let is_whole = |number: &str| !number.trim_end_matches(".0").contains(['.', 'e']);
    let is_fixed = domain.split_once("..").is_some_and(|(lo, hi)| lo == hi && is_whole(lo))
        || [" = true;", " = false;"].iter().any(|value| line.ends_with(value));
    is_helper(line) && is_fixed
}

pub fn declared_name(line: &str) -> Option<&str> {
    if line.starts_with("constraint ") { None } else { words(line.split_once(':')?.1).next() }
}
