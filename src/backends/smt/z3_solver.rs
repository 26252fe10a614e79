//! Runs an SMT encoding on Z3.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ffi::CStr;

use z3::ast::{Bool, Dynamic};
use z3::{Context, Optimize, Params, SatResult};

use super::z3_terms::{constant, convert, formula, value};
use super::{Sort, Theory};
use crate::backends::{Size, Solver, Values};
use crate::error::{Result, SolveError};
use crate::flat::{Flat, Limit, Lit, Row, Var};

thread_local! {
    /// Making a solver costs more than solving a small case, so each is emptied and used again.
    static IDLE: RefCell<HashMap<&'static str, z3::Solver>> = RefCell::default();
}

pub fn version() -> String {
    let number = z3::full_version().trim_start_matches("Z3 ");
    format!("Z3 {}", number.split('.').take(3).collect::<Vec<_>>().join("."))
}

pub struct Z3<'a, T: Theory> {
    flat: &'a Flat,
    theory: T,
    vars: Vec<Dynamic>,
    assertions: Vec<Bool>,
    /// Each engine starts on first use, and counts the assertions that it has been given.
    solver: Option<(z3::Solver, usize)>,
    optimizer: Option<(Optimize, usize)>,
}

impl<'a, T: Theory> Z3<'a, T> {
    pub fn open(flat: &'a Flat, theory: T) -> Result<Self> {
        let vars: Vec<Dynamic> = flat.vars().map(|var| constant(var.0, theory.sort(var))).collect();
        let assertions = theory.definitions()?.iter().map(|term| formula(term, &vars)).collect();
        let mut z3 = Self { flat, theory, vars, assertions, solver: None, optimizer: None };
        flat.rows.iter().try_for_each(|row| z3.add(row))?;
        Ok(z3)
    }

    fn solver(&mut self) -> Result<&z3::Solver> {
        let (solver, given) = match &mut self.solver {
            Some(started) => started,
            unstarted => unstarted.insert((start_solver(self.theory.logic())?, 0)),
        };
        for assertion in &self.assertions[std::mem::replace(given, self.assertions.len())..] {
            solver.assert(assertion);
            no_error()?;
        }
        Ok(solver)
    }

    fn values(&self, model: Option<z3::Model>) -> Result<Values> {
        let model = model.ok_or_else(|| failed("gave no model"))?;
        let read = |(index, var): (usize, &Dynamic)| {
            let raw = model.eval(var, true).as_ref().and_then(value);
            Some(raw? + self.theory.offset(Var(index)))
        };
        let values: Option<Values> = self.vars.iter().enumerate().map(read).collect();
        values.ok_or_else(|| failed("gave a value that is not a number"))
    }
}

impl<T: Theory> Solver for Z3<'_, T> {
    fn add(&mut self, row: &Row) -> Result<()> {
        self.assertions.push(formula(&self.theory.row(row)?, &self.vars));
        Ok(())
    }

    fn solve(&mut self, limit: Option<&Limit>) -> Result<Option<Values>> {
        let limit = limit.map(|limit| self.theory.row(&self.flat.limit_row(limit)?)).transpose()?;
        let limit = limit.map(|term| formula(&term, &self.vars));
        let solver = self.solver()?;
        let verdict = solver.check_assumptions(limit.as_slice());
        let model = found(verdict, || solver.get_reason_unknown())?.then(|| solver.get_model());
        model.map(|model| self.values(model)).transpose()
    }

    fn optimize(&mut self, objective: usize) -> Result<Option<Values>> {
        let cost = convert(&self.theory.cost(&self.flat.objectives[objective])?, &self.vars);
        let (optimizer, given) = match &mut self.optimizer {
            Some(started) => started,
            unstarted => unstarted.insert((start_optimizer()?, 0)),
        };
        for assertion in &self.assertions[std::mem::replace(given, self.assertions.len())..] {
            optimizer.assert(assertion);
            no_error()?;
        }
        optimizer.push();
        optimizer.minimize(&cost);
        no_error()?;
        let model = found(optimizer.check(&[]), || optimizer.get_reason_unknown())?
            .then(|| optimizer.get_model());
        optimizer.pop();
        model.map(|model| self.values(model)).transpose()
    }

    fn conflict(&mut self, assumed: &[Lit]) -> Result<Option<Vec<Lit>>> {
        let terms: Vec<Bool> =
            assumed.iter().map(|&lit| formula(&self.theory.lit(lit), &self.vars)).collect();
        let solver = self.solver()?;
        if found(solver.check_assumptions(&terms), || solver.get_reason_unknown())? {
            return Ok(None);
        }
        let core = solver.get_unsat_core();
        Ok(Some(
            assumed
                .iter()
                .zip(&terms)
                .filter(|(_, term)| core.contains(term))
                .map(|(lit, _)| *lit)
                .collect(),
        ))
    }

    fn size(&self) -> Size {
        let weight =
            |var| if let Sort::BitVec(width) = self.theory.sort(var) { width as usize } else { 1 };
        Size { variables: self.flat.vars().map(weight).sum(), constraints: self.assertions.len() }
    }
}

impl<T: Theory> Drop for Z3<'_, T> {
    fn drop(&mut self) {
        // The bit-vector solver keeps the variables of popped cases, and slows down with them.
        if let Some((solver, _)) = self.solver.take().filter(|_| self.theory.logic() != "QF_BV") {
            solver.pop(1);
            IDLE.with_borrow_mut(|idle| idle.insert(self.theory.logic(), solver));
        }
    }
}

fn start_solver(logic: &'static str) -> Result<z3::Solver> {
    let solver = match IDLE.with_borrow_mut(|idle| idle.remove(logic)) {
        Some(solver) => solver,
        None => {
            let solver =
                z3::Solver::new_for_logic(logic).ok_or_else(|| failed("lacks the logic"))?;
            let mut params = Params::new();
            // Z3's own SIGINT handler is not safe across threads.
            params.set_bool("ctrl_c", false);
            solver.set_params(&params);
            no_error()?;
            solver
        }
    };
    // A scope also selects the incremental engine, which starts far faster than the one-shot one.
    solver.push();
    no_error()?;
    Ok(solver)
}

fn start_optimizer() -> Result<Optimize> {
    let optimizer = Optimize::new();
    let mut params = Params::new();
    // Turning 0/1 integers into Booleans hides their bounds from the simplex, and it stalls.
    params.set_bool("elim_01", false);
    optimizer.set_params(&params);
    no_error()?;
    Ok(optimizer)
}

/// Whether a check found a solution. Giving up is an error, never a "no".
fn found(verdict: SatResult, reason: impl FnOnce() -> Option<String>) -> Result<bool> {
    no_error()?;
    match verdict {
        SatResult::Sat => Ok(true),
        SatResult::Unsat => Ok(false),
        SatResult::Unknown => Err(failed(&format!("gave up: {}", reason().unwrap_or_default()))),
    }
}

/// The crate drops Z3's errors, and a dropped assertion would change the answer.
fn no_error() -> Result<()> {
    let context = Context::thread_local();
    let raw = context.get_z3_context();
    // SAFETY: the context is alive, and the message is copied before the next call to Z3.
    unsafe {
        match z3_sys::Z3_get_error_code(raw) {
            z3_sys::ErrorCode::Ok => Ok(()),
            code => {
                let message = CStr::from_ptr(z3_sys::Z3_get_error_msg(raw, code)).to_string_lossy();
                Err(failed(&format!(
                    "reported an error: {}",
                    message.lines().next().unwrap_or_default()
                )))
            }
        }
    }
}

fn failed(what: &str) -> SolveError {
    SolveError::Failed(format!("Z3 {what}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_silent_error_is_noticed() {
        let optimizer = Optimize::new();
        let mut params = Params::new();
        params.set_bool("no_such_parameter", true);
        optimizer.set_params(&params);
        assert!(no_error().unwrap_err().to_string().contains("no_such_parameter"));
    }
}
