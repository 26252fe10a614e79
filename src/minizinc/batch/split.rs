//! Cuts the FlatZinc of a batch into one for each copy.
//!
//! Each item's path annotation says which line, and so which copy, it came from. That is not
//! enough, because MiniZinc compiles a call only once for equal arguments, and two copies may have
//! equal constants. Then either both use its result, which ties their items into one connected
//! part, or the later copy lacks a constraint. Such a constraint is tied to no variable that a copy
//! declares, and does no harm as long as it can be satisfied.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};

use super::template::{copy_named, copy_on_line, unmarked};
use crate::flat::Partition;

pub struct Pieces {
    /// There is none for a copy that is tied to another.
    pub copies: Vec<Option<String>>,
    /// The constraints that any copy might lack, as a FlatZinc of their own.
    pub unanchored: Option<String>,
}

struct Item<'a> {
    /// Without its path.
    text: Cow<'a, str>,
    copy: Option<usize>,
    /// It is a variable that the model itself declares.
    is_anchor: bool,
    /// It is a constant, which any copy may use.
    is_constant: bool,
    /// The places of the items that it names.
    uses: Vec<usize>,
}

pub fn split(flatzinc: &str, count: usize) -> Pieces {
    let items = read(flatzinc);
    let mut partition = Partition::new(items.len());
    for (place, item) in items.iter().enumerate() {
        let variables = item.uses.iter().copied().filter(|&used| !items[used].is_constant);
        partition.join(variables.chain([place]));
    }
    let mut parts = vec![Vec::new(); items.len()];
    for place in (0..items.len()).filter(|&place| !items[place].is_constant) {
        parts[partition.find(place)].push(place);
    }

    let (mut copies, mut unanchored) = (vec![Some(Vec::new()); count], Vec::new());
    for part in parts {
        let owners: BTreeSet<_> = part.iter().filter_map(|&place| items[place].copy).collect();
        for &owner in &owners {
            match &mut copies[owner] {
                Some(places) if owners.len() == 1 => places.extend(&part),
                tied => *tied = None,
            }
        }
        let constrains = part.iter().any(|&place| items[place].text.starts_with("constraint "));
        let is_anchored = !owners.is_empty() && part.iter().any(|&place| items[place].is_anchor);
        if constrains && !is_anchored {
            unanchored.extend(part.iter().filter(|&&place| !items[place].is_goal()));
        }
    }
    let has_goal = |places: &Vec<usize>| places.iter().any(|&place| items[place].is_goal());
    Pieces {
        copies: copies.into_iter().map(|it| Some(write(&items, it.filter(has_goal)?))).collect(),
        unanchored: (!unanchored.is_empty())
            .then(|| write(&items, unanchored) + "solve satisfy;\n"),
    }
}

/// MiniZinc writes an item on each line.
fn read(flatzinc: &str) -> Vec<Item<'_>> {
    let (mut items, mut places) = (Vec::<Item>::new(), HashMap::new());
    for line in flatzinc.lines() {
        if ["predicate ", "solve ", "%"].iter().any(|start| line.starts_with(start)) {
            continue;
        }
        let (before, path, after) = around_path(line);
        let words = [before, after].into_iter().flat_map(words);
        let uses: Vec<usize> = words.filter_map(|word| places.get(word).copied()).collect();
        let mut item = Item {
            text: if after.is_empty() { before.into() } else { format!("{before}{after}").into() },
            copy: path
                .split_once("stdin|")
                .and_then(|(_, place)| copy_on_line(place.split('|').next()?.parse().ok()?)),
            is_anchor: false,
            is_constant: false,
            uses,
        };
        if let Some((copy, text)) = unmarked(&item.text) {
            (item.copy, item.text) = (Some(copy), text.into());
        } else if let Some(name) = declared_name(before) {
            places.insert(name, items.len());
            item.copy = copy_named(name).or(item.copy);
            if line.starts_with("var ") {
                item.is_anchor = is_declaration_in_model(path);
            } else {
                item.is_constant = item.uses.iter().all(|&used| items[used].is_constant)
                    && !item.text.contains("output_array");
            }
        }
        items.push(item);
    }
    items
}

/// The items at `places` and the constants that they use, in their order, but the goal last.
fn write(items: &[Item], mut places: Vec<usize>) -> String {
    let used = places.iter().flat_map(|&place| &items[place].uses);
    let constants: BTreeSet<usize> = used.copied().filter(|&it| items[it].is_constant).collect();
    places.extend(constants);
    places.sort_by_key(|&place| (items[place].is_goal(), place));
    places.iter().flat_map(|&place| [&items[place].text, "\n"]).collect()
}

impl Item<'_> {
    fn is_goal(&self) -> bool {
        self.text.starts_with("solve ")
    }
}

/// What comes before a line's path annotation, the path, and what comes after it.
fn around_path(line: &str) -> (&str, &str, &str) {
    let Some((before, rest)) = line.split_once(":: mzn_path(\"") else { return (line, "", "") };
    let mut is_escaped = false;
    let end = rest.bytes().position(|byte| {
        let closes = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        closes
    });
    let (path, after) = rest.split_at(end.unwrap_or(rest.len()));
    (before, path, after.trim_start_matches("\")"))
}

/// A path's steps are `file|line|column|line|column|kind|name;`, the innermost last.
fn is_declaration_in_model(path: &str) -> bool {
    let last = path.trim_end_matches(';').rsplit(';').next().unwrap_or_default();
    !path.contains(".mzn|") && matches!(last.split('|').nth(5), Some("vd" | "il"))
}

fn declared_name(line: &str) -> Option<&str> {
    if line.starts_with("constraint ") { None } else { words(line.split_once(':')?.1).next() }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let pieces = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    pieces.filter(|word| word.starts_with(|c: char| !c.is_ascii_digit()))
}
