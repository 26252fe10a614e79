//! Rewrites `"a\(x)b"` as `("a" ++ show(x) ++ "b")`, which means the same.
//!
//! In the program that MiniZinc writes to print solutions, the first form has lost the type of `x`,
//! and prints a member of an enum as its number.

use zincite_syntax::{NodeKind, SyntaxElement, SyntaxNode, TokenKind};

use super::syntax::Syntax;

/// The model with every line in its place, if it has both an enum and something to rewrite.
pub fn spelt_out(syntax: &Syntax) -> Option<String> {
    if !syntax.has_enum() || !syntax.0.diagnostics().is_empty() {
        return None;
    }
    let mut text = String::new();
    write(syntax, syntax.0.tree(), false, &mut text);
    (text != syntax.0.source()).then_some(text)
}

/// A label, such as that of `constraint :: "row \(i)" …`, must stay a literal.
fn write(syntax: &Syntax, node: &SyntaxNode, is_label: bool, text: &mut String) {
    use NodeKind::{Annotation, Constraint, Include};
    for child in node.children() {
        match child {
            SyntaxElement::Node(part) => {
                write(syntax, part, matches!(node.kind(), Annotation | Constraint | Include), text);
            }
            SyntaxElement::Token(index) => {
                let token = &syntax.0.tokens()[*index];
                let word = syntax.spelling(token);
                let without_opening = word.strip_suffix("\\(").unwrap_or(word);
                *text += &match token.kind {
                    _ if is_label => word.into(),
                    TokenKind::StringHead => format!("({without_opening}\" ++ show("),
                    TokenKind::StringMiddle => {
                        format!(") ++ \"{}\" ++ show(", &without_opening[1..])
                    }
                    TokenKind::StringTail => format!(") ++ \"{})", &word[1..]),
                    _ => word.into(),
                };
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_strings_of_a_model_with_an_enum_change() {
        let items = r#"constraint :: "\(x)" true; % \(x)
            output ["a\\(\(x)\"\(f("\(y)"))"];"#;
        let expected = r#"enum E; constraint :: "\(x)" true; % \(x)
            output [("a\\(" ++ show(x) ++ "\"" ++ show(f(("" ++ show(y) ++ ""))) ++ "")];"#;
        assert_eq!(spelt_out(&Syntax::new(&format!("enum E; {items}"))).unwrap(), expected);
        assert_eq!(spelt_out(&Syntax::new(items)), None);
    }
}
