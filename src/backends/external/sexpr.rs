//! Reads the values in an SMT-LIB solver's reply, exactly.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use crate::model::Rational;

/// No value needs more, and the parser's stack must not depend on the solver.
const DEEPEST: usize = 8;

enum Sexpr<'a> {
    Atom(&'a str),
    List(Vec<Sexpr<'a>>),
}

/// The reply to `get-value`, such as `((x 3) (y (- (/ 1 2))))`. True is 1.
pub fn values(reply: &str) -> Option<FxHashMap<String, Rational>> {
    let spaced = reply.replace('(', " ( ").replace(')', " ) ");
    let mut tokens = spaced.split_whitespace();
    let Sexpr::List(pairs) = parse(tokens.next()?, &mut tokens, DEEPEST)? else { return None };
    let named = |pair: &Sexpr| match pair {
        Sexpr::List(items) if let [Sexpr::Atom(name), value] = &items[..] => {
            Some((name.trim_matches('|').to_string(), number(value)?))
        }
        _ => None,
    };
    pairs.iter().map(named).collect()
}

fn parse<'a>(
    first: &'a str,
    rest: &mut impl Iterator<Item = &'a str>,
    depth: usize,
) -> Option<Sexpr<'a>> {
    if first != "(" {
        return Some(Sexpr::Atom(first));
    }
    let mut items = Vec::new();
    loop {
        match rest.next()? {
            ")" => return Some(Sexpr::List(items)),
            token => items.push(parse(token, rest, depth.checked_sub(1)?)?),
        }
    }
}

fn number(value: &Sexpr) -> Option<Rational> {
    use Sexpr::{Atom, List};
    let in_base = |digits, base| {
        IBig::from_str_radix(digits, base).ok().map(|whole| Rational::from_big(whole.into()))
    };
    match value {
        Atom("false") => Some(0.into()),
        Atom("true") => Some(1.into()),
        Atom(word) if let Some(digits) = word.strip_prefix("#b") => in_base(digits, 2),
        Atom(word) if let Some(digits) = word.strip_prefix("#x") => in_base(digits, 16),
        Atom(word) => Rational::parse_fraction(word),
        List(items) => match &items[..] {
            [Atom("_"), Atom(word), _width] => in_base(word.strip_prefix("bv")?, 10),
            [Atom("to_real"), whole] => number(whole),
            [Atom("-"), size] => Some(-&number(size)?),
            [Atom("/"), top, bottom] => {
                Some(number(top)? / number(bottom).filter(|bottom| *bottom != Rational::ZERO)?)
            }
            _ => None,
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(text: &str) -> Option<String> {
        Some(values(&format!("((a 1)\n (|b| {text}))"))?["b"].to_string())
    }

    #[test]
    fn every_spelling_of_a_number_is_read_exactly() {
        for (text, number) in [
            ("true", "1"),
            ("(- 7)", "-7"),
            ("2.5", "5/2"),
            ("(/ (- 1) 3)", "-1/3"),
            ("(- (/ 1.0 3.0))", "-1/3"),
            ("#b101", "5"),
            ("(_ bv9 4)", "9"),
            ("#xffffffffffffffffffffffffffffffff", "340282366920938463463374607431768211455"),
        ] {
            assert_eq!(value(text).as_deref(), Some(number));
        }
    }

    #[test]
    fn anything_else_is_no_value() {
        for text in ["(/ 1 0)", "(root-obj x 1)", "#b2", "(- 1", "", &"(".repeat(1_000_000)] {
            assert_eq!(value(text), None);
        }
    }
}
