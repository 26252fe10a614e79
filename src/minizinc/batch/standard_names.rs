//! The functions of MiniZinc's library that a batch must beware of.

use std::collections::BTreeSet;

use crate::minizinc::syntax::{Signature, Syntax, is_called_in};

/// The starts of the library's names whose effect or value depends on more than their arguments.
const IMPURE: &[&str] = &["trace", "debug", "outputJSON", "file_path", "mzn_", "logstream"];
const RANDOM: &[&str] = &[
    "bernoulli",
    "binomial",
    "cauchy",
    "chisquared",
    "discrete_distribution",
    "exponential",
    "fdistribution",
    "gamma",
    "lognormal",
    "normal",
    "poisson",
    "tdistribution",
    "uniform",
    "weibull",
];

/// They tell what the compiler knows of a variable so far.
pub const REFLECTION: &[&str] = &[
    "lb",
    "ub",
    "lb_array",
    "ub_array",
    "dom",
    "dom_array",
    "dom_array_occurring",
    "dom_bounds_array",
    "dom_size",
    "has_bounds",
    "has_ub_set",
    "is_fixed",
    "is_same",
];

pub fn is_impure(name: &str) -> bool {
    IMPURE.iter().any(|start| name.starts_with(start)) || RANDOM.contains(&name)
}

/// Some functions return new variables even for constant arguments. MiniZinc would give two cases the
/// same ones, and let one narrow them for the other.
pub enum Sharing {
    Never,
    /// Only if its first argument is an array of variables that all happen to be fixed.
    IfFixed,
    Possible,
}

/// With one argument more, most of these are predicates, which return no variable.
pub fn sharing(function: Signature) -> Sharing {
    match function {
        ("sort" | "arg_sort" | "arg_min" | "arg_max" | "inverse", 1) | ("arg_val", 2) => {
            Sharing::IfFixed
        }
        ("range" | "roots" | "distribute", 2) | ("piecewise_linear", 3 | 5) => Sharing::Possible,
        _ => Sharing::Never,
    }
}

/// The functions in the library's `files` that have the name of one of the model's `own`.
pub fn namesakes<'a>(files: &[String], own: &BTreeSet<Signature<'a>>) -> BTreeSet<Signature<'a>> {
    let mut namesakes = BTreeSet::new();
    for file in files {
        // This spares most files from being parsed.
        let called: Vec<_> = own.iter().filter(|(name, _)| is_called_in(file, name)).collect();
        if called.is_empty() {
            continue;
        }
        let syntax = Syntax::new(file);
        if !syntax.0.diagnostics().is_empty() {
            namesakes.extend(called.iter().copied());
        }
        for (declared, arity) in syntax.functions() {
            let same = called.iter().filter(|(name, _)| *name == declared);
            namesakes.extend(same.map(|&&(name, _)| (name, arity)));
        }
    }
    namesakes
}
