//! Mends the program that MiniZinc writes to print solutions, where it could not read that back.

use std::collections::HashSet;

pub fn mended(printer: &str) -> String {
    // A function that prints enums comes once for each shape of array. Each item has one line.
    let mut functions = HashSet::new();
    let is_new = |line: &&str| !line.starts_with("function ") || functions.insert(line.to_string());
    let printer: String = printer.split_inclusive('\n').filter(is_new).collect();
    if printer.contains("default(") { with_default_quoted(&printer) } else { printer }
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
