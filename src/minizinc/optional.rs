//! Follows the declaration of each optional variable with one that reads it.
//!
//! MiniZinc 2.6 splits an optional integer into a flag and a value. If the flag is fixed before
//! anything has read the value, it makes a second value for the constraints, and prints the first.

use super::syntax::Syntax;

/// The model with every line in its place, if it has an optional variable.
pub fn with_values_read_first(syntax: &Syntax) -> Option<String> {
    if !syntax.0.diagnostics().is_empty() {
        return None;
    }
    let mut text = syntax.0.source().to_string();
    let items: Vec<_> = syntax.items().enumerate().collect();
    for (number, item) in items.into_iter().rev() {
        let Some(name) = syntax.new_optional_variable(item) else { continue };
        let end = if syntax.text(item).ends_with(';') { "" } else { ";" };
        // A constraint would come too late, since MiniZinc compiles all definitions first.
        let reading = format!("{end} var bool: item_{number}_is_read = {name} = {name};");
        text.insert_str(item.range().end, &reading);
    }
    (text != syntax.0.source()).then_some(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_optional_variables_with_no_definition_are_read() {
        let mended = |text: &str| with_values_read_first(&Syntax::new(text));
        let model = "var opt 0..3: x; % one\narray[1..2] of var opt int: 'a b'";
        let expected = "var opt 0..3: x; var bool: item_0_is_read = x = x; % one\n\
            array[1..2] of var opt int: 'a b'; var bool: item_1_is_read = 'a b' = 'a b';";
        assert_eq!(mended(model).unwrap(), expected);
        let others = "opt int: n; var 0..9: option; var opt int: y = x; var opt set of 1..2: s;";
        assert_eq!(mended(others), None);
    }
}
