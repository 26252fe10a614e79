//! The arithmetic that gives an array's size.

pub enum Size {
    Number(i64),
    Name(String),
    Operation(Box<Size>, Operator, Box<Size>),
}

#[derive(Clone, Copy)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

impl Size {
    pub fn names(&self) -> Vec<&str> {
        match self {
            Self::Number(_) => Vec::new(),
            Self::Name(name) => vec![name],
            Self::Operation(left, _, right) => [left.names(), right.names()].concat(),
        }
    }

    /// Nothing if a name has no value, or on overflow or division by zero.
    pub fn value(&self, named: &impl Fn(&str) -> Option<i64>) -> Option<i64> {
        match self {
            Self::Number(value) => Some(*value),
            Self::Name(name) => named(name),
            Self::Operation(left, operator, right) => {
                let (left, right) = (left.value(named)?, right.value(named)?);
                match operator {
                    Operator::Add => left.checked_add(right),
                    Operator::Subtract => left.checked_sub(right),
                    Operator::Multiply => left.checked_mul(right),
                    Operator::Divide => left.checked_div(right),
                    Operator::Remainder => left.checked_rem(right),
                    Operator::Power => left.checked_pow(right.try_into().ok()?),
                }
            }
        }
    }
}
