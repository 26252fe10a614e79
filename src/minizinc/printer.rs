//! The faults of the program that MiniZinc writes to print solutions.

use std::collections::HashSet;

use super::precedence::bracketed;
use super::syntax::words;

/// The library's functions that ask for their argument's type. In a printer, every enum has become `int`.
const NEED_TYPES: &[&str] = &["format(", "show2d(", "show3d("];

pub fn may_print_enums_as_numbers(printer: &str) -> bool {
    NEED_TYPES.iter().any(|call| printer.contains(call))
}

/// Mends what MiniZinc could not read back, or would refuse in a solution of the `flatzinc`.
pub fn mended(printer: &str, flatzinc: &str) -> String {
    // A function that prints enums comes once for each shape of array. Each item has one line.
    let mut functions = HashSet::new();
    let is_new = |line: &&str| !line.starts_with("function ") || functions.insert(line.to_string());
    let printer: String = printer.split_inclusive('\n').filter(is_new).map(bracketed).collect();
    let printer = missing_set_members(&printer, flatzinc) + &printer;
    if printer.contains("default(") { with_default_quoted(&printer) } else { printer }
}

/// MiniZinc 2.6 asks for the members of a set that a printed variable is defined by, and then does not know them.
fn missing_set_members(printer: &str, flatzinc: &str) -> String {
    let shown = flatzinc.lines().filter(|line| line.contains("output_var"));
    let names = shown.filter_map(|line| line.strip_prefix("var bool: ")?.split([' ', ':']).next());
    let mut members = names.filter(|name| name.starts_with("X_INTRODUCED_")).peekable();
    if members.peek().is_none() {
        return String::new();
    }
    let known: HashSet<_> = words(printer).collect();
    members.filter(|name| !known.contains(name)).flat_map(|name| ["bool: ", name, ";\n"]).collect()
}

/// MiniZinc 2.6 writes the operator `default` as a call, without the quotes that this needs.
fn with_default_quoted(printer: &str) -> String {
    let mut text = String::new();
    for token in zincite_syntax::lex(printer).tokens() {
        let word = &printer[token.range.clone()];
        let is_call = printer[token.range.end..].starts_with('(');
        text += if word == "default" && is_call { "'default'" } else { word };
    }
    text
}
