//! What the built-ins mean.

use std::rc::Rc;

use itertools::Itertools;
use num::Integer;

use super::{Result, Term, Terms};
use crate::model::{Rational, Schedule, checked_product};

#[derive(Debug)]
pub struct Constraint {
    pub rule: Rule,
    pub control: Control,
    pub line: usize,
}

/// When a rule must hold.
#[derive(Debug)]
pub enum Control {
    Always,
    /// Exactly when the Boolean does, as in `_reif`.
    Iff(Term),
    /// At least when the Boolean does, as in `_imp`.
    If(Term),
}

#[derive(Debug)]
pub enum Rule {
    Linear(Linear, Comparison),
    Any(Vec<Literal>),
    All(Vec<Literal>),
    /// An odd number of them hold.
    Odd(Vec<Literal>),
    Member(Term, Set),
    /// The function has a value, and it is the term.
    Equals(Function, Term),
    AllDifferent(Terms),
    /// The terms, and the rows that they may equal.
    Table(Terms, Vec<Vec<i128>>),
    /// Each node's successor, and the number of the first node.
    Circuit(Terms, i128),
    /// The terms are in the order of [`Schedule::parts`].
    Schedule(Schedule, Terms),
}

#[derive(Debug)]
pub enum Function {
    Times(Term, Term),
    Div(Term, Term),
    Mod(Term, Term),
    Pow(Term, Term),
    Abs(Term),
    Max(Terms),
    Min(Terms),
    /// The index counts from 1.
    Element(Term, Terms),
}

impl Rule {
    /// The numbers that it constrains other than by a linear comparison.
    pub fn nonlinear_numbers(&self) -> Vec<&Term> {
        use Function::{Abs, Div, Element, Max, Min, Mod, Pow, Times};
        match self {
            Self::Linear(..) | Self::Any(_) | Self::All(_) | Self::Odd(_) => Vec::new(),
            Self::Member(term, _) => vec![term],
            Self::AllDifferent(terms)
            | Self::Table(terms, _)
            | Self::Circuit(terms, _)
            | Self::Schedule(_, terms) => terms.iter().collect(),
            Self::Equals(function, result) => match function {
                Times(a, b) | Div(a, b) | Mod(a, b) | Pow(a, b) => vec![a, b, result],
                Abs(term) => vec![term, result],
                Max(terms) | Min(terms) => terms.iter().chain([result]).collect(),
                Element(index, items) => items.iter().chain([index, result]).collect(),
            },
        }
    }
}

/// A Boolean, and the value at which the literal holds.
pub type Literal = (Term, bool);

/// How a sum compares with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Eq,
    Ne,
    Le,
    Lt,
}

#[derive(Clone, Debug)]
pub enum Set {
    Range(i128, i128),
    /// Sorted, and each once.
    Listed(Rc<[i128]>),
}

impl Set {
    pub fn listing(values: impl IntoIterator<Item = i128>) -> Self {
        let values = values.into_iter().sorted_unstable().dedup().collect_vec();
        match (values.first(), values.last()) {
            (Some(&lo), Some(&hi)) if hi.abs_diff(lo) >= values.len() as u128 => {
                Self::Listed(values.into())
            }
            (Some(&lo), Some(&hi)) => Self::Range(lo, hi),
            _ => Self::Range(1, 0),
        }
    }

    pub fn ends(&self) -> (i128, i128) {
        match self {
            Self::Range(lo, hi) => (*lo, *hi),
            Self::Listed(values) => (values[0], values[values.len() - 1]),
        }
    }

    pub fn contains(&self, value: i128) -> bool {
        match self {
            Self::Range(lo, hi) => (*lo..=*hi).contains(&value),
            Self::Listed(values) => values.binary_search(&value).is_ok(),
        }
    }
}

/// Variables with whole weights, and a constant.
#[derive(Debug)]
pub struct Linear {
    pub terms: Vec<(usize, i128)>,
    pub constant: i128,
}

impl Linear {
    /// The weighted sum, times whatever positive number clears its fractions.
    pub fn scaled(sum: impl IntoIterator<Item = (Rational, Term)>) -> Result<Self> {
        let (mut weights, mut constant) = (Vec::new(), Rational::ZERO);
        for (weight, term) in sum {
            match term {
                Term::Var(index) => weights.push((index, weight)),
                _ => constant = constant + weight * term.value(&[]),
            }
        }
        Self::cleared(&weights, &constant)
            .ok_or_else(|| "to be exact, this constraint needs numbers beyond 128 bits".into())
    }

    /// `left - right`.
    pub fn difference(left: Term, right: Term) -> Result<Self> {
        Self::scaled([(1.into(), left), ((-1).into(), right)])
    }

    fn cleared(weights: &[(usize, Rational)], constant: &Rational) -> Option<Self> {
        let mut scale = 1_i128;
        for number in weights.iter().map(|(_, weight)| weight).chain([constant]) {
            if number.to_integer().is_none() {
                let (_, bottom) = number.to_fraction()?;
                scale = checked_product(scale / scale.gcd(&bottom), bottom)?;
            }
        }
        let whole = |number: &Rational| (number * &scale.into()).to_integer();
        let terms = weights.iter().map(|(index, weight)| Some((*index, whole(weight)?)));
        Some(Self { terms: terms.collect::<Option<_>>()?, constant: whole(constant)? })
    }
}
