//! A FlatZinc file, read: its many built-ins are reduced to a few rules. Knows no solver.

mod aliases;
mod annotations;
mod arguments;
mod builtins;
mod check;
mod declaration;
mod derived_bounds;
mod floats;
mod items;
mod output;
mod ranges;
mod reading;
mod rule;

use std::fmt;
use std::rc::Rc;

pub use aliases::Aliases;
pub use check::power;
pub use rule::{Constraint, Control, Function, Linear, Literal, Rule, Set};

use crate::contest::excerpt;
use crate::model::{Rational, Search};

#[derive(Debug)]
pub struct Program {
    pub variables: Vec<Variable>,
    pub constraints: Vec<Constraint>,
    pub objective: Option<Objective>,
    /// What a program with no objective optimises, in order.
    pub goals: Vec<Objective>,
    pub search: Search<usize>,
    outputs: Vec<output::Output>,
}

/// Holes in its domain are among the constraints.
#[derive(Debug)]
pub struct Variable {
    pub name: String,
    pub kind: Kind,
    pub bounds: Option<(Rational, Rational)>,
}

impl Variable {
    /// Whether it has no least value, and whether it has no greatest.
    pub fn open_ends(&self) -> [bool; 2] {
        let Some((lo, hi)) = &self.bounds else { return [true; 2] };
        let infinity = match self.kind {
            Kind::Float => floats::decimal(f64::MAX).ok(),
            _ => Some(Set::INFINITY.into()),
        };
        [lo.clone() * -1, hi.clone()].map(|end| Some(end) == infinity)
    }
}

/// From the narrowest to the widest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Bool,
    Int,
    Float,
}

/// A variable, by its place in the program, or a constant.
#[derive(Clone, Debug)]
pub enum Term {
    Var(usize),
    Bool(bool),
    Int(i128),
    Float(Rc<Rational>),
}

/// Many constraints can name one array, so they share it.
pub type Terms = Rc<[Term]>;

#[derive(Debug)]
pub struct Objective {
    pub term: Term,
    pub maximize: bool,
}

/// Why a file was not read, with the line of the item at fault.
#[derive(Debug)]
pub struct Fault {
    line: usize,
    cause: String,
    item: String,
}

/// What is wrong with an item, before its place is added.
type Result<T> = std::result::Result<T, String>;

impl Program {
    pub fn parse(text: &str) -> std::result::Result<Self, Fault> {
        let mut reading = reading::Reading::default();
        let mut items = items::Items::new(text);
        while let Some(item) = items.next()? {
            reading.read(&item).map_err(|cause| item.fault(cause))?;
        }
        reading.finish().ok_or_else(|| items.fault("the file ends without a solve item"))
    }
}

impl Term {
    /// Its value, given one for each variable. A Boolean is 0 or 1.
    pub fn value(&self, values: &[Rational]) -> Rational {
        match self {
            Self::Var(index) => values[*index].clone(),
            Self::Bool(holds) => i128::from(*holds).into(),
            Self::Int(value) => (*value).into(),
            Self::Float(value) => (**value).clone(),
        }
    }

    fn constant(&self) -> Option<Rational> {
        (!matches!(self, Self::Var(_))).then(|| self.value(&[]))
    }

    pub fn kind(&self, variables: &[Variable]) -> Kind {
        match self {
            Self::Var(index) => variables[*index].kind,
            Self::Bool(_) => Kind::Bool,
            Self::Int(_) => Kind::Int,
            Self::Float(_) => Kind::Float,
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.cause)?;
        match excerpt(&self.item).as_str() {
            "" => Ok(()),
            item => write!(f, "\n{:>5} | {item}", self.line),
        }
    }
}
