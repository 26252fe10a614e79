//! Converts terms to Z3's, and Z3's values back.

use std::ffi::CStr;

use z3::ast::{Ast, BV, Bool, Dynamic, Int, Real};

use super::{Op, Sort, Term};
use crate::model::Rational;

const WELL_SORTED: &str = "the encodings build well-sorted terms";

pub fn constant(index: usize, sort: Sort) -> Dynamic {
    let name = format!("v{index}");
    match sort {
        Sort::Bool => Bool::new_const(name).into(),
        Sort::Int => Int::new_const(name).into(),
        Sort::Real => Real::new_const(name).into(),
        Sort::BitVec(width) => BV::new_const(name, width).into(),
    }
}

pub fn formula(term: &Term, vars: &[Dynamic]) -> Bool {
    convert(term, vars).as_bool().expect(WELL_SORTED)
}

pub fn convert(term: &Term, vars: &[Dynamic]) -> Dynamic {
    match term {
        Term::Var(var) => vars[var.0].clone(),
        Term::Bool(holds) => Bool::from_bool(*holds).into(),
        Term::Int(value) => {
            i64::try_from(*value).map_or_else(|_| Int::from_i128(*value), Int::from_i64).into()
        }
        // `Real::from_rational` does not link against Z3 4.8.12.
        Term::Real(value) => {
            let text = value.to_string();
            let (top, bottom) = text.split_once('/').unwrap_or((&text, "1"));
            Real::from_rational_str(top, bottom).expect(WELL_SORTED).into()
        }
        Term::BitVec { value, width } => {
            BV::from_str(*width, &value.to_string()).expect(WELL_SORTED).into()
        }
        Term::App(op, arguments) => {
            let arguments: Vec<Dynamic> =
                arguments.iter().map(|term| convert(term, vars)).collect();
            apply(*op, &arguments).expect(WELL_SORTED)
        }
    }
}

fn apply(op: Op, arguments: &[Dynamic]) -> Option<Dynamic> {
    fn each<T>(arguments: &[Dynamic], cast: fn(&Dynamic) -> Option<T>) -> Option<Vec<T>> {
        arguments.iter().map(cast).collect()
    }
    macro_rules! arithmetic {
        ($sort:ident, $numbers:expr) => {
            match op {
                Op::Le => $numbers[0].le(&$numbers[1]).into(),
                Op::Lt => $numbers[0].lt(&$numbers[1]).into(),
                Op::Ge => $numbers[0].ge(&$numbers[1]).into(),
                Op::Add => $sort::add(&$numbers).into(),
                _ => $sort::mul(&$numbers).into(),
            }
        };
    }
    let first = &arguments[0];
    Some(match op {
        Op::Not => first.as_bool()?.not().into(),
        Op::Or => Bool::or(&each(arguments, Dynamic::as_bool)?).into(),
        Op::Ite => first.as_bool()?.ite(&arguments[1], &arguments[2]),
        Op::Eq => first.eq(&arguments[1]).into(),
        Op::Distinct => Dynamic::distinct(arguments).into(),
        Op::ToReal => first.as_int()?.to_real().into(),
        Op::Le | Op::Lt | Op::Ge | Op::Add | Op::Mul => match each(arguments, Dynamic::as_int) {
            Some(ints) => arithmetic!(Int, ints),
            None => {
                let reals = each(arguments, Dynamic::as_real)?;
                arithmetic!(Real, reals)
            }
        },
        Op::BvAdd => each(arguments, Dynamic::as_bv)?.into_iter().reduce(|a, b| a.bvadd(b))?.into(),
        Op::BvMul => first.as_bv()?.bvmul(arguments[1].as_bv()?).into(),
        Op::BvUle => first.as_bv()?.bvule(arguments[1].as_bv()?).into(),
        Op::ZeroExtend(bits) => first.as_bv()?.zero_ext(bits).into(),
    })
}

/// A numeral or a truth value. The numeral's text is read, since the crate's getters stop at
/// 64 bits.
pub fn value(ast: &Dynamic) -> Option<Rational> {
    if let Some(truth) = ast.as_bool() {
        return Some(i128::from(truth.as_bool()?).into());
    }
    let (context, ast) = (ast.get_ctx().get_z3_context(), ast.get_z3_ast());
    // SAFETY: both handles are alive, and the text is copied before the next call to Z3.
    let text = unsafe {
        if !z3_sys::Z3_is_numeral_ast(context, ast) {
            return None;
        }
        CStr::from_ptr(z3_sys::Z3_get_numeral_string(context, ast)).to_str().ok()?
    };
    match text.parse::<i128>() {
        Ok(whole) => Some(whole.into()),
        Err(_) => text.parse().ok().map(Rational::from_big),
    }
}
