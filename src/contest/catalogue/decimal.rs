//! Numbers as decimal digits, most significant first, for the problems about them.

use super::prelude::*;

/// Ten times the digits that the contest allows, and more.
pub const MAX_DIGITS: usize = 200;

/// The number that `digits` spell.
pub fn number<T: Into<Expr>>(digits: impl IntoIterator<Item = T>) -> Expr {
    digits.into_iter().fold(0.into(), |number, digit| 10 * number + digit)
}

/// The solved digits as text, leading zeros kept.
pub fn spelt(values: &Assignment, digits: &[Var]) -> String {
    digits.iter().map(|digit| values.int(digit)).join("")
}
