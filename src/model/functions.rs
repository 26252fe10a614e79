//! Functions of many numbers, and the global constraints.

use itertools::Itertools;

use super::error::overflow;
use super::{Expr, Formula, Integer, Node, Operation, any};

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

/// Holds when no two of `items` are equal.
pub fn all_different<T: Into<Expr>>(items: impl IntoIterator<Item = T>) -> Formula {
    Node::Apply(Operation::AllDifferent, Expr::combinations(numbers(items))).into()
}

/// Holds when `items`, in order, equal one of the `rows`. Each row must be as long as `items`.
pub fn table<T: Into<Expr>, Row: IntoIterator<Item: Integer>>(
    items: impl IntoIterator<Item = T>,
    rows: impl IntoIterator<Item = Row>,
) -> Formula {
    let items = numbers(items);
    let checked = |(index, row): (usize, Row)| {
        let row: Option<Vec<_>> = row.into_iter().map(Integer::widen).collect();
        let row = row.ok_or_else(|| overflow().to_string())?;
        match (row.len(), items.len()) {
            (found, wanted) if found == wanted => Ok(row),
            (found, wanted) => {
                Err(format!("row {index} of a table has length {found}, not {wanted}"))
            }
        }
    };
    match rows.into_iter().enumerate().map(checked).collect() {
        Ok(rows) => Node::Apply(Operation::Table(rows), Expr::combinations(items)).into(),
        Err(reason) => Node::Fault(reason).into(),
    }
}

/// Holds when going from each place `i` to `successors[i]` makes one tour of all the places,
/// which count from 0.
pub fn circuit<T: Into<Expr>>(successors: impl IntoIterator<Item = T>) -> Formula {
    let successors = numbers(successors);
    match successors.iter().any(Expr::is_real) {
        true => Node::Fault("the places of a circuit must be integers, not reals".into()).into(),
        false => Node::Apply(Operation::Circuit, Expr::combinations(successors)).into(),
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

fn numbers<T: Into<Expr>>(items: impl IntoIterator<Item = T>) -> Vec<Expr> {
    items.into_iter().map_into().collect()
}
