//! The types that a layout reads.

use std::fmt::{self, Display};

use itertools::Itertools;

use crate::minizinc::data::Datum;
use crate::model::Rational;

#[derive(Clone, PartialEq, Eq)]
pub enum Type {
    Bool,
    Int,
    Float,
    Text,
    Enum(Vec<String>),
}

impl Type {
    /// The value at a place in an alphabet. That at place 0 also pads short rows.
    pub fn nth(&self, place: usize) -> Datum {
        match self {
            Self::Bool => Datum::Bool(place == 1),
            Self::Int => Datum::Int(place as i64),
            Self::Float => Datum::Float(place as f64),
            Self::Text => Datum::Text(String::new()),
            Self::Enum(members) => Datum::Member(members[place].clone()),
        }
    }

    pub fn parse(&self, word: &str) -> Option<Datum> {
        match self {
            Self::Int => word.parse().ok().filter(|&value| value > i64::MIN).map(Datum::Int),
            Self::Float => {
                let value = Rational::parse_decimal(word)?.to_f64();
                value.is_finite().then_some(Datum::Float(value))
            }
            Self::Bool => {
                let words = ["0", "1", "false", "true"];
                Some(self.nth(words.iter().position(|it| word.eq_ignore_ascii_case(it))? % 2))
            }
            Self::Text => (!word.contains(char::is_control)).then(|| Datum::Text(word.into())),
            Self::Enum(members) => {
                let exact = members.iter().find(|member| *member == word);
                let alike = members.iter().filter(|member| member.eq_ignore_ascii_case(word));
                exact.or(alike.exactly_one().ok()).cloned().map(Datum::Member)
            }
        }
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int => write!(f, "a whole number that fits 64 bits with either sign"),
            Self::Float => write!(f, "a number"),
            Self::Bool => write!(f, "one of 0, 1, false and true"),
            Self::Text => write!(f, "a word"),
            Self::Enum(members) => write!(f, "one of {}", members.join(", ")),
        }
    }
}
