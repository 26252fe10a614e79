//! The small part of SMT-LIB that the encodings use.

use crate::flat::Var;
use crate::model::Rational;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Bool,
    Int,
    Real,
    BitVec(u32),
}

#[derive(Clone, Debug)]
pub enum Term {
    Var(Var),
    Bool(bool),
    Int(i128),
    Real(Rational),
    BitVec { value: u128, width: u32 },
    App(Op, Vec<Term>),
}

#[derive(Clone, Copy, Debug)]
pub enum Op {
    Not,
    Or,
    Ite,
    Eq,
    Distinct,
    Le,
    Lt,
    Ge,
    Add,
    Mul,
    ToReal,
    BvAdd,
    BvMul,
    BvUle,
    ZeroExtend(u32),
}

impl Op {
    pub fn of<const N: usize>(self, arguments: [Term; N]) -> Term {
        Term::App(self, arguments.into())
    }

    /// Applies an associative operator, which SMT-LIB allows only on two or more arguments.
    pub fn over(self, mut arguments: Vec<Term>, neutral: Term) -> Term {
        match arguments.len() {
            0 => neutral,
            1 => arguments.remove(0),
            _ => Term::App(self, arguments),
        }
    }
}
