//! States a sample through the library's public interface.

use std::collections::HashMap;

use itertools::Itertools;

use super::sample::{Kind, Sample, Variable};
use super::term::{Op, Term};
use crate::model::{Schedule, schedule};
use crate::{
    Bool, Expr, Formula, Model, Var, all, all_different, any, circuit, cumulative, diffn,
    disjunctive, element, if_then_else, max, min, sum, table,
};

pub struct Built {
    pub model: Model,
    /// What stands for each variable of the sample.
    pub numbers: Vec<Expr>,
    /// The variables that tell one solution from another.
    pub distinct: Vec<Var>,
}

pub fn build(sample: &Sample) -> Built {
    let (mut model, mut builder) = (Model::new(), Builder::default());
    let distinct = sample.variables.iter().map(|v| builder.declare(&mut model, v)).collect();
    for constraint in &sample.constraints {
        model.require(builder.statement(constraint));
    }
    for (maximize, term) in &sample.objectives {
        let objective = builder.number(term, false);
        if *maximize { model.maximize(objective) } else { model.minimize(objective) }
    }
    Built { model, numbers: builder.numbers, distinct }
}

#[derive(Default)]
struct Builder<'a> {
    numbers: Vec<Expr>,
    /// The same, where only an integer will do.
    integers: Vec<Expr>,
    flags: Vec<Option<Bool>>,
    /// A term that comes again is shared the first time, and built anew the next.
    shared_numbers: HashMap<(&'a Term, bool), Expr>,
    shared_statements: HashMap<&'a Term, Formula>,
}

impl<'a> Builder<'a> {
    fn declare(&mut self, m: &mut Model, &Variable { kind, lo, hi, offset }: &Variable) -> Var {
        let flag = (kind == Kind::Bool).then(|| m.bool("b"));
        let real = matches!(kind, Kind::Thirds | Kind::Continuous)
            .then(|| m.real("r", lo.div_euclid(3)..=hi.div_euclid(3) + 1));
        let var = match (flag, kind) {
            (Some(flag), _) => flag.0,
            (_, Kind::Open) if offset == 0 => m.int("x", ..),
            (_, Kind::Open) => m.int("x", offset.min(!offset)..=offset.max(!offset)),
            (_, Kind::Int) => m.int("x", lo + offset..=hi + offset),
            _ => m.int("x", lo..=hi),
        };
        let integer = if kind == Kind::Int { var - offset } else { var.into() };
        let number = real.map_or(integer.clone(), |real| 3 * real);
        match kind {
            Kind::Open | Kind::Continuous => m.require(number.within(lo..=hi)),
            Kind::Thirds => m.require(number.eq(var)),
            Kind::Bool | Kind::Int => {}
        }
        self.numbers.push(number);
        self.integers.push(integer);
        self.flags.push(flag);
        var
    }

    fn numbers(&mut self, terms: &'a [Term], whole: bool) -> Vec<Expr> {
        terms.iter().map(|term| self.number(term, whole)).collect()
    }

    fn number(&mut self, term: &'a Term, whole: bool) -> Expr {
        let (op, operands) = match term {
            Term::Constant(value) => return value.into(),
            Term::Var(var) if whole => return self.integers[*var].clone(),
            Term::Var(var) => return self.numbers[*var].clone(),
            Term::Apply(op, _) if op.is_statement() => return self.statement(term).into(),
            Term::Apply(op, operands) => (op, operands),
        };
        if let Some(shared) = self.shared_numbers.remove(&(term, whole)) {
            return shared;
        }
        let mut at = |place: usize, whole| self.number(&operands[place], whole);
        let number = match op {
            Op::Times => at(0, true) * at(1, whole),
            Op::Div => at(0, true) / at(1, true),
            Op::Rem => at(0, true) % at(1, true),
            Op::Abs => at(0, whole).abs(),
            Op::IfThenElse => {
                let (then, otherwise) = (at(1, whole), at(2, whole));
                if_then_else(self.statement(&operands[0]), then, otherwise)
            }
            Op::Element => {
                let index = at(0, true);
                element(self.numbers(&operands[1..], whole), index)
            }
            Op::Min => min(self.numbers(operands, whole)),
            Op::Max => max(self.numbers(operands, whole)),
            _ => sum(self.numbers(operands, whole)),
        };
        self.shared_numbers.insert((term, whole), number.clone());
        number
    }

    fn statement(&mut self, term: &'a Term) -> Formula {
        let (op, operands) = match term {
            Term::Var(var) if let Some(flag) = self.flags[*var] => return flag.into(),
            Term::Apply(op, operands) if op.is_statement() => (op, operands),
            _ => return self.number(term, false).ne(0),
        };
        if let Some(shared) = self.shared_statements.remove(term) {
            return shared;
        }
        let statement = match op {
            Op::Not | Op::All | Op::Any | Op::Xor | Op::Iff | Op::Implies => {
                join(op, operands.iter().map(|part| self.statement(part)).collect())
            }
            _ => relate(
                op,
                &self.numbers(
                    operands,
                    matches!(op, Op::Circuit | Op::Cumulative | Op::NoOverlap { .. }),
                ),
            ),
        };
        self.shared_statements.insert(term, statement.clone());
        statement
    }
}

fn join(op: &Op, parts: Vec<Formula>) -> Formula {
    match (op, parts.iter().cloned().collect_tuple()) {
        (Op::All, Some((a, b))) => a & b,
        (Op::Any, Some((a, b))) => a | b,
        (Op::Xor, Some((a, b))) => a ^ b,
        (Op::Iff, Some((a, b))) => a.iff(b),
        (Op::Implies, Some((a, b))) => a.implies(b),
        (Op::All, _) => all(parts),
        (Op::Any, _) => any(parts),
        _ => !&parts[0],
    }
}

fn relate(op: &Op, items: &[Expr]) -> Formula {
    match op {
        Op::Eq => items[0].eq(&items[1]),
        Op::Ne => items[0].ne(&items[1]),
        Op::Le => items[0].le(&items[1]),
        Op::Lt => items[0].lt(&items[1]),
        Op::Ge => items[0].ge(&items[1]),
        Op::Gt => items[0].gt(&items[1]),
        Op::In(values) => items[0].is_in(values),
        Op::Table(rows) => table(items, rows),
        Op::Circuit => circuit(items),
        Op::Cumulative => cumulative(items.iter().tuples(), &items[items.len() - 1]),
        Op::NoOverlap { dimensions: 1, strict: false } => disjunctive(items.iter().tuples()),
        Op::NoOverlap { dimensions: 2, strict: true } => {
            diffn(items.iter().tuples().map(|(x, width, y, height)| (x, y, width, height)))
        }
        &Op::NoOverlap { dimensions, strict } => {
            schedule(Schedule::NoOverlap { dimensions, strict }, items.iter().cloned())
        }
        _ => all_different(items),
    }
}
