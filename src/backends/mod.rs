//! The encodings and their solvers. Nothing outside this module names Z3, varisat or clingo.

pub mod asp;
pub mod cnf;
pub mod lp;
pub mod smt;

use serde::{Deserialize, Serialize};

use crate::error::{Result, SolveError};
use crate::flat::{Flat, Limit, Lit, Row};
use crate::lower::{FixedPoint, Takes, decompose, fixed_point};
use crate::options::Backend;

pub use crate::flat::Values;

/// One encoded model on one solver. `None` is always a proof that there is no solution.
pub trait Solver {
    /// Adds a row for good.
    fn add(&mut self, row: &Row) -> Result<()>;

    /// Any solution within `limit`, which applies to this call only.
    fn solve(&mut self, limit: Option<&Limit>) -> Result<Option<Values>>;

    /// What the solver's own optimiser takes for the best solution.
    fn optimize(&mut self, _objective: usize) -> Result<Option<Values>> {
        Err(SolveError::Refused("this solver has no optimiser of its own".into()))
    }

    /// Some of `assumed` that cannot hold together; `None` here means that all of them can.
    fn conflict(&mut self, _assumed: &[Lit]) -> Result<Option<Vec<Lit>>> {
        Err(SolveError::Refused("this solver gives no unsatisfiable cores".into()))
    }

    fn size(&self) -> Size;
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Size {
    pub variables: usize,
    pub constraints: usize,
}

/// The most clauses, or gates that become clauses, in one encoding: about 2 GB in a solver.
const MAX_CLAUSES: f64 = 2e7;

fn refuse_if_huge(estimate: f64, unit: &str) -> Result<()> {
    if estimate <= MAX_CLAUSES {
        return Ok(());
    }
    let estimate = estimate.min(f64::MAX);
    Err(SolveError::Refused(format!(
        "the encoding is too large for memory: about {estimate:.1e} {unit}, and the limit is {MAX_CLAUSES:.0e}"
    )))
}

/// Rewrites `flat` into what `backend` takes, or says why that cannot be done.
pub fn adapt(flat: &mut Flat, backend: Backend, grid: Option<i128>) -> Result<Option<FixedPoint>> {
    let refuse = |reason: &str| Err(SolveError::Refused(format!("{backend} {reason}")));
    let products = matches!(backend, Backend::Bv | Backend::Cnf);
    decompose(flat, Takes { products, ..Takes::default() })?;
    let mut scaled = None;
    if backend != Backend::Lra && flat.domains.iter().any(|domain| domain.real) {
        let Some(steps) = grid else {
            return refuse("has no real numbers, and the model needs them exact");
        };
        scaled = Some(fixed_point(flat, steps)?);
    }
    let needs_bounds = matches!(backend, Backend::Bv | Backend::Cnf | Backend::Asp);
    if needs_bounds && !flat.is_finite() {
        return refuse("needs bounds on every variable, and the model has an unbounded one");
    }
    Ok(scaled)
}

/// Encodes a model that [`adapt`] has prepared for the same back end.
pub fn open<'a>(
    flat: &'a Flat,
    backend: Backend,
    encoding: cnf::Encoding,
) -> Result<Box<dyn Solver + 'a>> {
    Ok(match backend {
        Backend::Lia | Backend::Lra => Box::new(smt::Z3::open(flat, smt::Arithmetic::new(flat))?),
        Backend::Bv => Box::new(smt::Z3::open(flat, smt::BitVectors::new(flat)?)?),
        Backend::Cnf => Box::new(cnf::Varisat::open(flat, encoding)?),
        Backend::Asp => Box::new(asp::Clingo::open(flat)?),
        Backend::Reference => unreachable!("it runs no strategy, so no search reaches here"),
    })
}

/// The solver behind a back end with its version, or how to install it.
pub fn solver_version(backend: Backend) -> std::result::Result<String, String> {
    match backend {
        Backend::Lia | Backend::Lra | Backend::Bv => Ok(smt::version()),
        Backend::Cnf => Ok(cnf::VERSION.into()),
        Backend::Asp => asp::version(),
        Backend::Reference => Ok("none".into()),
    }
}
