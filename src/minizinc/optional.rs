//! Puts a declaration that reads every optional variable first in a model.
//!
//! MiniZinc 2.6 splits an optional integer into a flag and a value. If the flag is fixed before
//! anything has read the value, it makes a second value for the constraints, and prints the first.

use itertools::Itertools;

use super::syntax::Syntax;

/// The model with every line in its place, if it has an optional variable.
pub fn with_values_read_first(syntax: &Syntax) -> Option<String> {
    let names = syntax.items().filter_map(|item| syntax.new_optional_variable(item));
    let readings = names.map(|name| format!("{name} = {name}")).join(" /\\ ");
    if readings.is_empty() || !syntax.0.diagnostics().is_empty() {
        return None;
    }
    let first = syntax.items().next()?;
    let (before, items) = syntax.0.source().split_at(first.range().start);
    // A constraint would come too late, since MiniZinc compiles all definitions first.
    Some(format!("{before}var bool: optional_values_read_first = {readings}; {items}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_optional_variables_with_no_definition_are_read() {
        let others = "opt int: n; var 0..9: option; var opt int: y = x;";
        let items = format!("var opt 0..3: x; array[1..2] of var opt int: 'a b'; {others}");
        let mended = with_values_read_first(&Syntax::new(&format!("% one\n{items}")));
        let expected = format!(
            "% one\nvar bool: optional_values_read_first = x = x /\\ 'a b' = 'a b'; {items}"
        );
        assert_eq!(mended, Some(expected));
        assert_eq!(with_values_read_first(&Syntax::new(others)), None);
    }
}
