//! The encodings and their solvers. Nothing outside this module talks to a solver.

mod abilities;
pub mod asp;
mod choices;
pub mod cnf;
pub mod external;
pub mod lcg;
pub mod lower;
pub mod lp;
mod oracle;
pub(crate) mod program;
pub mod smt;
mod version;

pub use choices::{Backend, Card, ENCODINGS, IntEncoding, Solver, Strategy};
pub use oracle::{Budget, Cap, Oracle, Reply, Size};

use std::time::Instant;

use crate::flat::{FixedPoint, Flat, fixed_point};
use crate::model::error::{Result, SolveError};
use lower::{decompose, growth};

/// An encoding, with its settings, on a solver that takes it.
#[derive(Clone, Copy, Debug)]
pub struct Setup {
    pub backend: Backend,
    pub solver: Solver,
    pub encoding: cnf::Encoding,
    pub seed: u64,
    /// lcg gives no literals to the integers that can [do without](lcg::Hidden).
    pub hides_times: bool,
    /// For a solver that must be told at the start.
    pub deadline: Option<Instant>,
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
pub fn adapt(
    flat: &mut Flat,
    backend: Backend,
    grid: Option<i128>,
    deadline: Option<Instant>,
) -> Result<Option<FixedPoint>> {
    let refuse = |reason: &str| Err(SolveError::Refused(format!("{backend} {reason}")));
    let language = backend.language();
    let needs_grid = !language.reals && flat.has_reals();
    if needs_grid && grid.is_none() {
        return refuse("has no real numbers, and the model needs them exact");
    }
    if !language.unbounded && !flat.is_finite() {
        return refuse("needs bounds on every variable, and the model has an unbounded one");
    }
    if backend == Backend::Lcg && !needs_grid {
        lcg::lower(flat, deadline)?;
    } else {
        decompose(flat, language.takes, deadline)?;
    }
    flat.debug_assert_valid("decomposing");
    grid.filter(|_| needs_grid).map(|steps| fixed_point(flat, steps)).transpose()
}

/// About how much work [`adapt`] will be.
pub fn adapting_work(flat: &Flat, backend: Backend) -> u64 {
    2 * flat.size() as u64 + 4 * growth(flat, backend.language().takes)
}

/// About how much work [`open`] will be; `with_cap`, a first cap on the objective too, which as
/// clauses can be far larger than the model.
pub fn opening_work(flat: &Flat, setup: Setup, with_cap: bool) -> Result<u64> {
    Ok(match setup.backend {
        Backend::Cnf => 200 + cnf::clause_estimate(flat, setup.encoding, with_cap)? as u64 / 2,
        // It keeps schedules whole, but makes a literal for each value of integers that differ.
        Backend::Lcg => {
            let literals = growth(flat, lower::Takes::default()) - flat.schedule_growth();
            300 + flat.size() as u64 + 4 * literals
        }
        _ => 1000 + 8 * flat.size() as u64,
    })
}

/// Encodes a model that [`adapt`] has prepared for the same back end.
pub fn open(flat: &Flat, setup: Setup) -> Result<Box<dyn Oracle>> {
    let Setup { backend, solver, encoding, seed, hides_times, deadline } = setup;
    let language = backend.language();
    debug_assert!(language.reals || !flat.has_reals(), "{backend} was given a real");
    debug_assert!(language.unbounded || flat.is_finite(), "{backend} was given an open range");
    // `lcg::lower` decides for itself what stays whole.
    let is_taken = |it| backend == Backend::Lcg || language.takes.includes(it, &flat.domains);
    debug_assert!(flat.constraints.iter().all(is_taken), "{backend} was given what it cannot take");
    Ok(match solver {
        Solver::Z3 => Box::new(smt::Z3::open(flat, setup)?),
        Solver::Varisat => Box::new(cnf::Sat::open(flat, encoding, cnf::Varisat::new(deadline))?),
        Solver::Cadical => Box::new(cnf::Sat::open(flat, encoding, cnf::Cadical::new(seed))?),
        Solver::Huub => {
            let hidden = if hides_times { lcg::Hidden::of(flat) } else { lcg::Hidden::default() };
            Box::new(lcg::Lcg::open(flat, hidden, seed, deadline)?)
        }
        Solver::Clingo => Box::new(asp::Clingo::open(flat)?),
        Solver::Cvc5 => program::CVC5.open(flat, setup)?,
        Solver::Command(program) => program.open(flat, setup)?,
    })
}

impl Solver {
    /// Its name and version, or how to install it.
    pub(crate) fn version(self) -> std::result::Result<String, String> {
        match self {
            Self::Z3 => Ok(smt::version()),
            Self::Varisat => Ok(cnf::Varisat::VERSION.into()),
            Self::Cadical => Ok(cnf::Cadical::version()),
            Self::Huub => Ok(lcg::VERSION.into()),
            Self::Clingo => asp::version(),
            Self::Cvc5 => external::cvc5_version(),
            Self::Command(program) => program.version(),
        }
    }
}
