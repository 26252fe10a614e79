//! Functions of many numbers.

use itertools::Itertools;

use super::{Expr, Formula, Node, Operation, any};

/// The greatest of `items`. It has no value if there are none.
pub fn max<T: Into<Expr>>(items: impl IntoIterator<Item = T>) -> Expr {
    let items = numbers(items);
    match items.iter().map(Expr::as_constant).reduce(|a, b| Some(a?.max(b?))) {
        Some(Some(greatest)) => greatest.into(),
        _ => Expr::apply(Operation::Max, items),
    }
}

/// The least of `items`. It has no value if there are none.
pub fn min<T: Into<Expr>>(items: impl IntoIterator<Item = T>) -> Expr {
    -max(items.into_iter().map(|item| -item.into()))
}

/// `then` if `condition` holds, and `otherwise` if not. Only the chosen one needs a value.
#[track_caller]
pub fn if_then_else(
    condition: impl Into<Formula>,
    then: impl Into<Expr>,
    otherwise: impl Into<Expr>,
) -> Expr {
    element([otherwise.into(), then.into()], Expr::from(condition.into()))
}

/// `items[index]`, counting from 0.
///
/// It has no value if the index is out of range, so a comparison of it is then false.
pub fn element<T: Into<Expr>>(items: impl IntoIterator<Item = T>, index: impl Into<Expr>) -> Expr {
    let index = index.into();
    if index.is_real() {
        return Expr::fault("an index must be an integer, not a real");
    }
    let place = index.as_constant().and_then(|place| usize::try_from(place).ok());
    let mut operands = numbers([index].into_iter().chain(items.into_iter().map(Into::into)));
    match place.filter(|&place| place < operands.len() - 1) {
        Some(place) => operands.swap_remove(place + 1),
        None => Expr::apply(Operation::Element, operands),
    }
}

pub fn member<T: Into<Expr>>(number: Expr, values: impl IntoIterator<Item = T>) -> Formula {
    let (mut constants, mut others) = (Vec::new(), Vec::new());
    for value in values.into_iter().map(Into::into) {
        match value.as_constant() {
            Some(constant) => constants.push(constant),
            None => others.push(number.eq(value)),
        }
    }
    constants.sort_unstable();
    constants.dedup();
    let listed = Node::Apply(Operation::Member(constants), vec![number.into_combination()]);
    Formula::from(listed) | any(others)
}

pub(super) fn numbers<T: Into<Expr>>(items: impl IntoIterator<Item = T>) -> Vec<Expr> {
    items.into_iter().map_into().collect()
}
