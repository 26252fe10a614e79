//! The suite's own expressions, and their values. It shares no code with the library's evaluator.

use std::fmt;

use itertools::Itertools;

/// A number. A statement is 1 or 0, and any number but 0 is a true statement.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Constant(i128),
    Var(usize),
    Apply(Op, Vec<Term>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Sum,
    Times,
    Div,
    Rem,
    Abs,
    Min,
    Max,
    IfThenElse,
    /// The index, and then the items.
    Element,
    Eq,
    Ne,
    Le,
    Lt,
    Ge,
    Gt,
    In(Vec<i128>),
    AllDifferent,
    Table(Vec<Vec<i128>>),
    Circuit,
    /// A start, a duration and a height for each task, and then the capacity.
    Cumulative,
    /// A start and a size for each box in each dimension.
    NoOverlap {
        dimensions: usize,
        strict: bool,
    },
    Not,
    All,
    Any,
    Xor,
    Iff,
    Implies,
}

pub const COMPARISONS: [Op; 6] = [Op::Eq, Op::Ne, Op::Le, Op::Lt, Op::Ge, Op::Gt];

impl Op {
    pub fn of(self, operands: impl IntoIterator<Item = Term>) -> Term {
        Term::Apply(self, operands.into_iter().collect())
    }

    pub fn is_statement(&self) -> bool {
        use Op::*;
        !matches!(self, Sum | Times | Div | Rem | Abs | Min | Max | IfThenElse | Element)
    }
}

impl Term {
    pub fn times(self, weight: i128) -> Self {
        if weight == 1 { self } else { Op::Times.of([Self::Constant(weight), self]) }
    }

    pub fn plus(self, constant: i128) -> Self {
        if constant == 0 { self } else { Op::Sum.of([self, Self::Constant(constant)]) }
    }

    pub fn vars(&self) -> Vec<usize> {
        match self {
            Self::Constant(_) => Vec::new(),
            Self::Var(var) => vec![*var],
            Self::Apply(_, operands) => operands.iter().flat_map(Self::vars).collect(),
        }
    }

    pub fn holds(&self, point: &[i128]) -> bool {
        self.value(point).is_some_and(|value| value != 0)
    }

    /// Nothing if it divides by zero or indexes out of range, other than within a statement.
    pub fn value(&self, point: &[i128]) -> Option<i128> {
        match self {
            Self::Constant(value) => Some(*value),
            Self::Var(var) => Some(point[*var]),
            Self::Apply(op, operands) if op.is_statement() => {
                Some((truth(op, operands, point) == Some(true)).into())
            }
            Self::Apply(op, operands) => number(op, operands, point),
        }
    }
}

fn number(op: &Op, operands: &[Term], point: &[i128]) -> Option<i128> {
    let at = |place: usize| operands.get(place)?.value(point);
    let values = operands.iter().map(|operand| operand.value(point));
    match op {
        Op::Sum => values.sum(),
        Op::Times => values.product(),
        Op::Div => at(0)?.checked_div(at(1)?),
        Op::Rem => at(0)?.checked_rem(at(1)?),
        Op::Abs => Some(at(0)?.abs()),
        Op::Min => values.collect::<Option<Vec<_>>>()?.into_iter().min(),
        Op::Max => values.collect::<Option<Vec<_>>>()?.into_iter().max(),
        Op::IfThenElse => at(if operands[0].holds(point) { 1 } else { 2 }),
        _ => at(usize::try_from(at(0)?).ok()? + 1),
    }
}

fn truth(op: &Op, operands: &[Term], point: &[i128]) -> Option<bool> {
    let at = |place: usize| operands[place].value(point);
    let holds = |place: usize| operands[place].holds(point);
    let values = || operands.iter().map(|term| term.value(point)).collect::<Option<Vec<_>>>();
    Some(match op {
        Op::Eq => at(0)? == at(1)?,
        Op::Ne => at(0)? != at(1)?,
        Op::Le => at(0)? <= at(1)?,
        Op::Lt => at(0)? < at(1)?,
        Op::Ge => at(0)? >= at(1)?,
        Op::Gt => at(0)? > at(1)?,
        Op::In(set) => set.contains(&at(0)?),
        Op::AllDifferent => values()?.iter().all_unique(),
        Op::Table(rows) => rows.contains(&values()?),
        Op::Circuit => {
            let (next, mut place, mut seen) = (values()?, 0, Vec::new());
            for _ in &next {
                place = *next.get(usize::try_from(place).ok()?)?;
                seen.push(place);
            }
            place == 0 && seen.iter().all_unique()
        }
        Op::Cumulative => {
            let values = values()?;
            let (&capacity, tasks) = values.split_last()?;
            let tasks = || tasks.iter().copied().tuples();
            let load = |time| -> i128 {
                let running =
                    tasks().filter(|&(start, length, _)| (start..start + length).contains(&time));
                running.map(|task| task.2).sum()
            };
            capacity >= 0
                && tasks().all(|(start, length, height)| {
                    length.min(height) >= 0 && load(start) <= capacity
                })
        }
        &Op::NoOverlap { dimensions, strict } => {
            let spans: Vec<(i128, i128)> = values()?.into_iter().tuples().collect();
            let boxes =
                spans.chunks(dimensions).filter(|it| strict || it.iter().all(|it| it.1 > 0));
            let meet = |(a, b): (&(i128, i128), &(i128, i128))| a.0 < b.0 + b.1 && b.0 < a.0 + a.1;
            spans.iter().all(|span| span.1 >= 0)
                && !boxes.array_combinations().any(|[a, b]| a.iter().zip(b).all(meet))
        }
        Op::Not => !holds(0),
        Op::All => (0..operands.len()).all(holds),
        Op::Any => (0..operands.len()).any(holds),
        Op::Xor => holds(0) != holds(1),
        Op::Iff => holds(0) == holds(1),
        _ => !holds(0) || holds(1),
    })
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Constant(value) => write!(f, "{value}"),
            Self::Var(var) => write!(f, "x{var}"),
            Self::Apply(op, operands) => write!(f, "{op:?}({})", operands.iter().format(", ")),
        }
    }
}
