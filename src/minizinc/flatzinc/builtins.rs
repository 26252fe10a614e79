//! From a predicate's name and arguments to its rule.

use std::convert::identity;

use itertools::{Itertools, iproduct};

use super::Kind::{self, Bool, Float, Int};
use super::arguments::Arguments;
use super::floats::without_cancellation_noise;
use super::{Control, Function, Linear, Literal, Result, Rule, Term};
use crate::contest::excerpt;
use crate::model::{Global, Rational, Relation, Schedule};

/// These take the Boolean that controls them with no `_reif` in their name.
const CONNECTIVES: [&str; 5] =
    ["bool_and", "bool_or", "bool_xor", "array_bool_and", "array_bool_or"];

pub fn meaning(name: &str, mut args: Arguments) -> Result<(Rule, Control)> {
    let (base, control) = match name.rsplit_once('_') {
        Some((base, "reif")) => (base, Some(Control::Iff as fn(Term) -> Control)),
        Some((base, "imp")) => (base, Some(Control::If as _)),
        _ => (name, None),
    };
    let mut read = || {
        let rule = match relation(base, &mut args)? {
            Some(rule) => Some(rule),
            None if control.is_none() => global(base, &mut args)?,
            None => None,
        };
        let Some(rule) = rule else { return Ok(None) };
        let control = match control {
            Some(control) => control(args.term(Bool)?),
            None if CONNECTIVES.contains(&base) && args.left() > 0 => {
                Control::Iff(args.term(Bool)?)
            }
            None => Control::Always,
        };
        match args.left() {
            0 => Ok(Some((rule, control))),
            _ => Err(format!("expected {} arguments, but found {}", args.taken, args.values.len())),
        }
    };
    read().map_err(|cause: String| format!("{name}: {cause}"))?.ok_or_else(|| unsupported(name))
}

fn unsupported(name: &str) -> String {
    let refusal = format!("the constraint `{}` is not supported", excerpt(name));
    match name.strip_prefix("float_") {
        Some(function @ ("sqrt" | "exp" | "ln" | "log2" | "log10" | "sin" | "cos" | "tan")) => {
            format!(
                "{refusal}. For an integer k, look the value up: [{function}(i) | i in 1..n][k]"
            )
        }
        _ => refusal,
    }
}

/// The rules that can be reified.
fn relation(name: &str, args: &mut Arguments) -> Result<Option<Rule>> {
    let mut pair = |first, second| -> Result<_> {
        Ok(vec![(args.term(Bool)?, first), (args.term(Bool)?, second)])
    };
    Ok(Some(match name {
        "bool_eq" => Rule::Odd(pair(true, false)?),
        "bool_ne" | "bool_not" | "bool_xor" => Rule::Odd(pair(true, true)?),
        "bool_le" => Rule::Any(pair(false, true)?),
        "bool_lt" => Rule::All(pair(false, true)?),
        "bool_and" => Rule::All(pair(true, true)?),
        "bool_or" => Rule::Any(pair(true, true)?),
        "array_bool_and" => Rule::All(literals(args, true)?),
        "array_bool_or" => Rule::Any(literals(args, true)?),
        "array_bool_xor" => Rule::Odd(literals(args, true)?),
        "bool_clause" | "jamsat_clause" => {
            Rule::Any([literals(args, true)?, literals(args, false)?].concat())
        }
        "set_in" => Rule::Member(args.term(Int)?, args.set()?),
        "jamsat_if_then_else" => branches(args)?,
        "fzn_cumulative" => {
            let mut terms = interleaved(args, &[0, 1, 2])?;
            terms.push(args.term(Int)?);
            Rule::Global(Global::Schedule(Schedule::Cumulative), terms.into(), 0)
        }
        _ => return comparison(name, args),
    }))
}

fn literals(args: &mut Arguments, positive: bool) -> Result<Vec<Literal>> {
    Ok(args.terms(Bool)?.iter().map(|term| (term.clone(), positive)).collect())
}

fn branches(args: &mut Arguments) -> Result<Rule> {
    let (conditions, values, result) = (args.terms(Bool)?, args.terms(Int)?, args.term(Int)?);
    if conditions.len() != values.len() {
        return Err(format!(
            "there are {} conditions for {} values",
            conditions.len(),
            values.len()
        ));
    }
    Ok(Rule::Branches(conditions.iter().cloned().zip(values.iter().cloned()).collect(), result))
}

/// `int_le`, `float_lin_eq` and their like.
fn comparison(name: &str, args: &mut Arguments) -> Result<Option<Rule>> {
    let (family, comparison) = match name.rsplit_once('_') {
        Some((family, "eq")) => (family, Relation::Equal),
        Some((family, "ne")) => (family, Relation::Differ),
        Some((family, "le")) => (family, Relation::AtMost),
        Some((family, "lt")) => (family, Relation::Below),
        _ => return Ok(None),
    };
    let sum = match family {
        "int" => Linear::difference(args.term(Int)?, args.term(Int)?),
        "float" => Linear::difference(args.term(Float)?, args.term(Float)?),
        "bool_lin" => weighted(args, Int, Bool, identity)?,
        "int_lin" => weighted(args, Int, Int, identity)?,
        // An equation may be a definition, whose bounds MiniZinc derived from the weights as they are.
        "float_lin" if comparison == Relation::Equal => weighted(args, Float, Float, identity)?,
        "float_lin" => weighted(args, Float, Float, without_cancellation_noise)?,
        _ => return Ok(None),
    };
    Ok(Some(Rule::Linear(sum, comparison)))
}

fn weighted(
    args: &mut Arguments,
    numbers: Kind,
    terms: Kind,
    meant: fn(Rational) -> Rational,
) -> Result<Linear> {
    let (weights, terms) = (args.constants(numbers)?, args.terms(terms)?);
    if weights.len() != terms.len() {
        return Err(format!("there are {} weights for {} terms", weights.len(), terms.len()));
    }
    let total = ((-1).into(), args.term(numbers)?);
    Ok(Linear::scaled(weights.into_iter().map(meant).zip(terms.iter().cloned()).chain([total])))
}

/// The rules that always hold.
fn global(name: &str, args: &mut Arguments) -> Result<Option<Rule>> {
    let zero = |sum| Rule::Linear(sum, Relation::Equal);
    let kind = match name {
        _ if name.contains("float") => Float,
        _ if name.contains("bool") => Bool,
        _ => Int,
    };
    Ok(Some(match name {
        "bool2int" => zero(Linear::difference(args.term(Bool)?, args.term(Int)?)),
        "int2float" => zero(Linear::difference(args.term(Int)?, args.term(Float)?)),
        "int_plus" | "float_plus" => {
            let terms = [args.term(kind)?, args.term(kind)?, args.term(kind)?];
            zero(Linear::scaled([1, 1, -1].map(Rational::from).into_iter().zip(terms)))
        }
        "float_times" => float_times(args.term(Float)?, args.term(Float)?, args.term(Float)?),
        "float_div" => match (args.term(Float)?, args.term(Float)?, args.term(Float)?) {
            (_, divisor, _) if divisor.constant() == Some(Rational::ZERO) => Rule::Any(Vec::new()),
            (top, divisor @ Term::Var(_), quotient) => {
                Rule::Equals(Function::FloatDiv(top, divisor), quotient)
            }
            (top, divisor, quotient) => float_times(divisor, quotient, top),
        },
        "array_int_maximum" | "array_float_maximum" => {
            let result = args.term(kind)?;
            Rule::Equals(Function::Max(args.terms(kind)?), result)
        }
        "array_int_minimum" | "array_float_minimum" => {
            let result = args.term(kind)?;
            Rule::Equals(Function::Min(args.terms(kind)?), result)
        }
        "fzn_all_different_int" => Rule::Global(Global::AllDifferent, args.terms(Int)?, 0),
        "jamsat_circuit" => Rule::Global(Global::Circuit, args.terms(Int)?, args.int()?),
        "fzn_disjunctive" | "fzn_disjunctive_strict" => {
            let kind = Schedule::NoOverlap { dimensions: 1, strict: name.ends_with("_strict") };
            Rule::Global(Global::Schedule(kind), interleaved(args, &[0, 1])?.into(), 0)
        }
        "jamsat_diffn" | "jamsat_diffn_nonstrict" => {
            let kind = Schedule::NoOverlap { dimensions: 2, strict: name == "jamsat_diffn" };
            Rule::Global(Global::Schedule(kind), interleaved(args, &[0, 2, 1, 3])?.into(), 0)
        }
        "jamsat_table" => table(args)?,
        _ => match function(name, kind, args)? {
            Some(function) => Rule::Equals(function, args.term(kind)?),
            None => return Ok(None),
        },
    }))
}

fn float_times(left: Term, right: Term, result: Term) -> Rule {
    let product = match (left.constant(), right.constant()) {
        (Some(factor), _) => (factor, right),
        (_, Some(factor)) => (factor, left),
        _ => return Rule::Equals(Function::FloatTimes(left, right), result),
    };
    Rule::Linear(Linear::scaled([product, ((-1).into(), result)]), Relation::Equal)
}

/// The functions whose last argument is their result.
fn function(name: &str, kind: Kind, args: &mut Arguments) -> Result<Option<Function>> {
    let mut next = || args.term(kind);
    Ok(Some(match name.strip_suffix("_nonshifted").unwrap_or(name) {
        "int_times" => Function::Times(next()?, next()?),
        "int_div" => Function::Div(next()?, next()?),
        "int_mod" => Function::Mod(next()?, next()?),
        "int_pow" | "int_pow_fixed" => Function::Pow(next()?, next()?),
        "int_abs" | "float_abs" => Function::Abs(next()?),
        "int_max" | "float_max" => Function::Max([next()?, next()?].into()),
        "int_min" | "float_min" => Function::Min([next()?, next()?].into()),
        "array_bool_element"
        | "array_int_element"
        | "array_float_element"
        | "array_var_bool_element"
        | "array_var_int_element"
        | "array_var_float_element" => Function::Element(args.term(Int)?, args.terms(kind)?),
        _ => return Ok(None),
    }))
}

/// Reads several arrays of one length, and lists the items at each place in this `order` of arrays.
fn interleaved(args: &mut Arguments, order: &[usize]) -> Result<Vec<Term>> {
    let arrays: Vec<_> = order.iter().map(|_| args.terms(Int)).try_collect()?;
    let lengths = || arrays.iter().map(|array| array.len());
    let Ok(length) = lengths().all_equal_value() else {
        return Err(format!("the arrays must be equally long, not {}", lengths().join(", ")));
    };
    Ok(iproduct!(0..length, order).map(|(place, &array)| arrays[array][place].clone()).collect())
}

/// The rows come one after another in a single array.
fn table(args: &mut Arguments) -> Result<Rule> {
    let terms = args.terms(Int)?;
    let cells = args.constants(Int)?.iter().filter_map(Rational::to_integer).collect_vec();
    match terms.len() {
        width if width > 0 && cells.len() % width == 0 => {
            let rows = cells.chunks(width).map(<[_]>::to_vec).collect();
            Ok(Rule::Global(Global::Table(rows), terms, 0))
        }
        width => Err(format!("{} numbers do not make rows of {width}", cells.len())),
    }
}
