//! The values that expressions and names stand for, and a constraint's typed view of them.

use flatzinc::{Expr, FloatExpr, IntExpr, SetLiteralExpr};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::floats::float;
use super::{Kind, Result, Set, Term, Terms, Variable};
use crate::contest::excerpt;
use crate::model::Rational;

#[derive(Clone)]
pub enum Value {
    Term(Term),
    Terms(Terms),
    Set(Set),
    /// Sets of floats and arrays of sets, which only refused constraints take.
    Other,
}

#[derive(Default)]
pub struct Scope(FxHashMap<String, Value>);

impl Scope {
    pub fn define(&mut self, name: String, value: Value) -> Result<()> {
        match self.0.insert(name, value) {
            Some(_) => Err("this name is declared twice".into()),
            None => Ok(()),
        }
    }

    pub fn value(&self, expr: Expr) -> Result<Value> {
        Ok(match expr {
            Expr::VarParIdentifier(name) => match self.0.get(&name) {
                Some(value) => value.clone(),
                None => return Err(format!("`{}` is not declared", excerpt(&name))),
            },
            Expr::Bool(holds) => Value::Term(Term::Bool(holds)),
            Expr::Int(value) => Value::Term(Term::Int(value)),
            Expr::Float(value) => Value::Term(float(value)?),
            Expr::Set(SetLiteralExpr::IntInRange(lo, hi)) => {
                Value::Set(Set::Range(self.int(lo)?, self.int(hi)?))
            }
            Expr::Set(SetLiteralExpr::SetInts(values)) => {
                let values: Vec<_> =
                    values.into_iter().map(|value| self.int(value)).try_collect()?;
                Value::Set(Set::listing(values))
            }
            Expr::ArrayOfBool(items) => self.array(items)?,
            Expr::ArrayOfInt(items) => self.array(items)?,
            Expr::ArrayOfFloat(items) => self.array::<FloatExpr>(items)?,
            Expr::Set(_) | Expr::ArrayOfSet(_) => Value::Other,
        })
    }

    pub fn term(&self, expr: impl Into<Expr>) -> Result<Term> {
        match self.value(expr.into())? {
            Value::Term(term) => Ok(term),
            _ => Err("expected a Boolean or a number, but found an array or a set".into()),
        }
    }

    /// The term or the array of this name; nothing for any other word.
    pub fn named(&self, name: &str) -> &[Term] {
        match self.0.get(name) {
            Some(Value::Term(term)) => std::slice::from_ref(term),
            Some(Value::Terms(terms)) => terms,
            _ => &[],
        }
    }

    /// The variables that the words of `text` name, alone or in arrays.
    pub fn variables_in(&self, text: &str) -> Vec<usize> {
        let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').unique();
        words
            .flat_map(|word| self.named(word))
            .filter_map(|term| if let Term::Var(index) = term { Some(*index) } else { None })
            .collect()
    }

    fn int(&self, expr: IntExpr) -> Result<i128> {
        match self.term(expr)? {
            Term::Int(value) => Ok(value),
            _ => Err("a set may hold only integer constants".into()),
        }
    }

    fn array<T: Into<Expr>>(&self, items: Vec<T>) -> Result<Value> {
        items.into_iter().map(|item| self.term(item)).try_collect().map(Value::Terms)
    }
}

impl Kind {
    /// An integer will do for a float.
    pub(super) fn admits(self, other: Self) -> bool {
        self == other || (self, other) == (Self::Float, Self::Int)
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Bool => "bool",
            Self::Int => "int",
            Self::Float => "float",
        }
    }
}

/// Hands out a constraint's arguments from the first to the last.
pub struct Arguments<'a> {
    pub values: &'a [Value],
    pub variables: &'a [Variable],
    pub taken: usize,
}

impl Arguments<'_> {
    pub fn left(&self) -> usize {
        self.values.len() - self.taken
    }

    pub fn term(&mut self, kind: Kind) -> Result<Term> {
        let variables = self.variables;
        self.next(format_args!("of type {}", kind.name()), |value| match value {
            Value::Term(term) if kind.admits(term.kind(variables)) => Some(term.clone()),
            _ => None,
        })
    }

    pub fn terms(&mut self, kind: Kind) -> Result<Terms> {
        let variables = self.variables;
        let fits = |term: &Term| kind.admits(term.kind(variables));
        self.next(format_args!("an array of {}", kind.name()), |value| match value {
            Value::Terms(terms) if terms.iter().all(fits) => Some(terms.clone()),
            _ => None,
        })
    }

    pub fn constants(&mut self, kind: Kind) -> Result<Vec<Rational>> {
        let constants = self.terms(kind)?.iter().map(Term::constant).collect::<Option<_>>();
        constants.ok_or_else(|| format!("argument {} must hold only constants", self.taken))
    }

    pub fn int(&mut self) -> Result<i128> {
        self.next("an integer constant", |value| match value {
            Value::Term(Term::Int(value)) => Some(*value),
            _ => None,
        })
    }

    pub fn set(&mut self) -> Result<Set> {
        self.next("a constant set of int", |value| match value {
            Value::Set(set) => Some(set.clone()),
            _ => None,
        })
    }

    fn next<T>(
        &mut self,
        expected: impl std::fmt::Display,
        read: impl FnOnce(&Value) -> Option<T>,
    ) -> Result<T> {
        self.taken += 1;
        match self.values.get(self.taken - 1) {
            Some(value) => {
                read(value).ok_or_else(|| format!("argument {} must be {expected}", self.taken))
            }
            None => Err(format!("argument {} is missing; it must be {expected}", self.taken)),
        }
    }
}
