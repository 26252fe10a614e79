//! The parser's many kinds of variable declaration, as one.

use flatzinc::{Expr, IndexSet, VarDeclItem};

use super::floats::decimal;
use super::{Kind, Result, Set};
use crate::model::Rational;

/// A variable or an array of them, in one shape for all types.
pub struct Declaration {
    pub name: String,
    pub type_: Type,
    pub size: Option<IndexSet>,
    pub definition: Option<Expr>,
}

impl TryFrom<VarDeclItem> for Declaration {
    type Error = String;

    fn try_from(item: VarDeclItem) -> Result<Self> {
        use VarDeclItem as V;
        fn of(
            name: String,
            type_: Type,
            size: Option<IndexSet>,
            expr: Option<impl Into<Expr>>,
        ) -> Declaration {
            Declaration { name, type_, size, definition: expr.map(Into::into) }
        }
        let (any, range) = (Type::Any, |lo, hi| Type::Ints(Set::Range(lo, hi)));
        let listed = |values| Type::Ints(Set::listing(values));
        let floats = |lo, hi| -> Result<_> { Ok(Type::Floats(decimal(lo)?, decimal(hi)?)) };
        Ok(match item {
            V::Bool { id, expr, .. } => of(id, any(Kind::Bool), None, expr),
            V::Int { id, expr, .. } => of(id, any(Kind::Int), None, expr),
            V::Float { id, expr, .. } => of(id, any(Kind::Float), None, expr),
            V::IntInRange { id, lb, ub, expr, .. } => of(id, range(lb, ub), None, expr),
            V::IntInSet { id, set, expr, .. } => of(id, listed(set), None, expr),
            V::BoundedFloat { id, lb, ub, expr, .. } => of(id, floats(lb, ub)?, None, expr),
            V::ArrayOfBool { id, ix, array_expr, .. } => {
                of(id, any(Kind::Bool), Some(ix), array_expr)
            }
            V::ArrayOfInt { id, ix, array_expr, .. } => {
                of(id, any(Kind::Int), Some(ix), array_expr)
            }
            V::ArrayOfFloat { id, ix, array_expr, .. } => {
                of(id, any(Kind::Float), Some(ix), array_expr)
            }
            V::ArrayOfIntInRange { id, ix, lb, ub, array_expr, .. } => {
                of(id, range(lb, ub), Some(ix), array_expr)
            }
            V::ArrayOfIntInSet { id, ix, set, array_expr, .. } => {
                of(id, listed(set), Some(ix), array_expr)
            }
            V::ArrayOfBoundedFloat { id, ix, lb, ub, array_expr, .. } => {
                of(id, floats(lb, ub)?, Some(ix), array_expr)
            }
            _ => {
                return Err(
                    "`var set of int` is not supported; MiniZinc turns sets into Booleans \
                            when it compiles with `--solver jamsat`"
                        .into(),
                );
            }
        })
    }
}

/// The type of a variable, or of the items of an array.
pub enum Type {
    Any(Kind),
    Ints(Set),
    Floats(Rational, Rational),
}

impl Type {
    pub fn kind(&self) -> Kind {
        match self {
            Self::Any(kind) => *kind,
            Self::Ints(_) => Kind::Int,
            Self::Floats(..) => Kind::Float,
        }
    }

    pub fn bounds(&self) -> Option<(Rational, Rational)> {
        match self {
            Self::Any(Kind::Bool) => Some((0.into(), 1.into())),
            Self::Any(_) => None,
            Self::Ints(set) => Some((set.ends().0.into(), set.ends().1.into())),
            Self::Floats(lo, hi) => Some((lo.clone(), hi.clone())),
        }
    }
}
