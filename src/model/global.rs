//! The global constraints: how each is stated, and what it means.

use itertools::Itertools;

use super::error::overflow;
use super::functions::numbers;
use super::{Expr, Formula, Integer, Node, Operation, Rational, Schedule};

/// A condition on a list of numbers. It is false if one of them has no value.
#[derive(Clone, Debug)]
pub enum Global {
    AllDifferent,
    Table(Vec<Vec<i128>>),
    Circuit,
    Schedule(Schedule),
}

impl Global {
    pub(crate) fn of(self, operands: Vec<Expr>) -> Formula {
        Node::Apply(Operation::Global(self), Expr::combinations(operands)).into()
    }

    pub fn holds(&self, operands: &[Rational]) -> bool {
        let integers = || operands.iter().map(Rational::to_integer).collect::<Option<Vec<_>>>();
        match self {
            Self::AllDifferent => {
                operands.iter().sorted_unstable().tuple_windows().all(|(one, next)| one != next)
            }
            Self::Table(rows) => integers().is_some_and(|row| rows.contains(&row)),
            Self::Circuit => integers().is_some_and(|next| is_one_tour(&next)),
            Self::Schedule(kind) => kind.holds(operands),
        }
    }
}

/// Holds when no two of `items` are equal.
pub fn all_different<T: Into<Expr>>(items: impl IntoIterator<Item = T>) -> Formula {
    Global::AllDifferent.of(numbers(items))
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
        Ok(rows) => Global::Table(rows).of(items),
        Err(reason) => Node::Fault(reason).into(),
    }
}

/// Holds when going from each place `i` to `successors[i]` makes one tour of all the places,
/// which count from 0.
pub fn circuit<T: Into<Expr>>(successors: impl IntoIterator<Item = T>) -> Formula {
    let successors = numbers(successors);
    match successors.iter().any(Expr::is_real) {
        true => Node::Fault("the places of a circuit must be integers, not reals".into()).into(),
        false => Global::Circuit.of(successors),
    }
}

/// A walk that first returns to its start after a step for each place has seen them all.
fn is_one_tour(next: &[i128]) -> bool {
    let mut place = 0;
    (1..=next.len()).all(|step| {
        let Some(&following) = usize::try_from(place).ok().and_then(|at| next.get(at)) else {
            return false;
        };
        place = following;
        (place == 0) == (step == next.len())
    })
}
