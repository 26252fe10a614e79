//! Puts back the brackets that MiniZinc leaves out of a printer, and needs to read it.
//!
//! It writes as if `intersect` bound tighter than `union`, and a minus sign tighter than `^`. But 2.6 does
//! not read the first that way, nor 2.10 the second, and so `(-x)^2` would print as `-9`.

use std::borrow::Cow;

use zincite_syntax::{NodeKind, SyntaxNode, TokenKind};

use super::syntax::Syntax;

pub fn bracketed(item: &str) -> Cow<'_, str> {
    if !item.contains('^') && !item.contains(" intersect ") {
        return item.into();
    }
    let (syntax, mut brackets) = (Syntax::new(item), Vec::new());
    if syntax.0.diagnostics().is_empty() {
        find_brackets(&syntax, syntax.0.tree(), &mut brackets);
    }
    brackets.sort_unstable();
    let mut text = item.to_string();
    for (place, bracket) in brackets.into_iter().rev() {
        text.insert(place, bracket);
    }
    text.into()
}

fn find_brackets(syntax: &Syntax, node: &SyntaxNode, brackets: &mut Vec<(usize, char)>) {
    let has = |operator| syntax.own_tokens(node).any(|token| token.kind == operator);
    let last = match node.kind() {
        NodeKind::BinaryExpression if has(TokenKind::Intersect) => Some(node),
        NodeKind::UnaryExpression if has(TokenKind::Minus) => {
            node.child_nodes().next().map(first_operand)
        }
        _ => None,
    };
    if let Some(last) = last {
        brackets.extend([(node.range().start, '('), (last.range().end, ')')]);
    }
    node.child_nodes().for_each(|part| find_brackets(syntax, part, brackets));
}

fn first_operand(node: &SyntaxNode) -> &SyntaxNode {
    let first = node.child_nodes().next().filter(|_| node.kind() == NodeKind::BinaryExpression);
    first.map_or(node, first_operand)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_minus_sign_and_an_intersection_keep_their_operands() {
        for (written, meant) in [
            ("1--x^2-y", "1-(-x)^2-y"),
            ("-(x^2)+2^-y^3", "(-(x^2))+2^(-y)^3"),
            ("-f(-a[i]^2)^3", "(-f((-a[i])^2))^3"),
            ("A diff B intersect C union D", "A diff (B intersect C) union D"),
            ("\"-x^2\"", "\"-x^2\""),
        ] {
            let without_spaces = |text: &str| text.replace(' ', "");
            let mended = bracketed(&format!("any: z = {written};\n")).into_owned();
            assert_eq!(without_spaces(&mended), without_spaces(&format!("any: z = {meant};\n")));
        }
    }
}
