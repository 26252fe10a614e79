//! Runs an SMT encoding on Z3.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::ffi::CStr;

use z3::ast::{Bool, Dynamic};
use z3::{Context, Optimize, Params, SatResult, Statistics, StatisticsValue};

use super::z3_terms::{constant, convert, formula, value};
use super::{Sort, Theory, theory};
use crate::backends::{Budget, Cap, Oracle, Reply, Setup, Size};
use crate::flat::{Flat, Linear, Lit, Row, Values, Var};
use crate::model::error::{Result, SolveError, in_time};

/// How many units of Z3's `rlimit` make one of ours.
const RESOURCES_PER_WORK: u64 = 4;
const WORK_PER_CALL: u64 = 150;
const BACKSTOP_MILLISECONDS: u128 = 1000;
/// On its SAT engine, the optimiser can take minutes over a wider cost of just two variables.
const WIDEST_COST_FOR_SAT: u32 = 32;

thread_local! {
    /// Making a solver costs more than solving a small case, so each is emptied and used again.
    static IDLE: RefCell<HashMap<&'static str, Started>> = RefCell::default();
}

pub fn version() -> String {
    let number = z3::full_version().trim_start_matches("Z3 ");
    format!("Z3 {}", number.split('.').take(3).collect::<Vec<_>>().join("."))
}

pub struct Z3 {
    theory: Box<dyn Theory>,
    seed: u32,
    /// The model's variables, and then the switches.
    vars: Vec<Dynamic>,
    model_vars: usize,
    assertions: Vec<Bool>,
    /// Each engine starts on first use, and counts the assertions that it has been given.
    solver: Option<(Started, usize)>,
    optimizer: Option<(Optimize, usize)>,
    interrupted: bool,
}

struct Started {
    solver: z3::Solver,
    /// Setting parameters is slow, so it is done only when they change.
    limits: Option<Limits>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Limits {
    /// Zero is no limit.
    resources: u32,
    milliseconds: u32,
    seed: u32,
}

impl Limits {
    fn of(budget: &Budget, seed: u32) -> Self {
        let narrow = |number: u128| u32::try_from(number).unwrap_or(u32::MAX);
        let resources =
            |work: u64| (u128::from(work) * u128::from(RESOURCES_PER_WORK)).next_power_of_two();
        // With huge numbers Z3 can take for ever over little counted work, so a clock backs the
        // count up. It is far too slow to end an ordinary turn.
        let backstop = budget.work.map(|work| BACKSTOP_MILLISECONDS + resources(work) / 100);
        let deadline = budget.time_left().map(|left| left.as_millis() + 1);
        Self {
            resources: budget.work.map_or(0, |work| narrow(resources(work))),
            milliseconds: backstop.into_iter().chain(deadline).min().map_or(u32::MAX, narrow),
            seed,
        }
    }

    fn params(self) -> Params {
        let mut params = Params::new();
        // Z3's own SIGINT handler is not safe across threads.
        params.set_bool("ctrl_c", false);
        params.set_u32("rlimit", self.resources);
        params.set_u32("timeout", self.milliseconds);
        params
    }
}

impl Z3 {
    pub fn open(flat: &Flat, setup: Setup) -> Result<Self> {
        let theory = theory(setup.backend, flat)?;
        let vars: Vec<Dynamic> = flat.vars().map(|var| constant(var.0, theory.sort(var))).collect();
        let mut z3 = Self {
            assertions: theory.definitions(flat)?.iter().map(|term| formula(term, &vars)).collect(),
            theory,
            seed: (setup.seed % u64::from(u32::MAX)) as u32,
            model_vars: vars.len(),
            vars,
            solver: None,
            optimizer: None,
            interrupted: false,
        };
        for row in &flat.rows {
            in_time(setup.deadline)?;
            z3.add(row)?;
        }
        Ok(z3)
    }

    fn solver(&mut self, budget: &Budget) -> Result<&z3::Solver> {
        let (Started { solver, limits }, given) = match &mut self.solver {
            Some(started) => started,
            unstarted => unstarted.insert((start_solver(self.theory.logic())?, 0)),
        };
        for assertion in &self.assertions[std::mem::replace(given, self.assertions.len())..] {
            in_time(budget.deadline)?;
            solver.assert(assertion);
            no_error()?;
        }
        let wanted = Limits::of(budget, self.seed);
        if limits.replace(wanted) != Some(wanted) {
            let mut params = wanted.params();
            params.set_u32("random_seed", wanted.seed);
            solver.set_params(&params);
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
        let values: Option<Values> =
            self.vars[..self.model_vars].iter().enumerate().map(read).collect();
        values.ok_or_else(|| failed("gave a value that is not a number"))
    }

    /// Giving up is never a "no", and is an error unless a limit explains it.
    fn gave_up(&mut self, reason: Option<String>, budget: &mut Budget) -> Result<Reply> {
        self.interrupted = true;
        // Stopped at the wrong moment, the bit-vector solver forgets assertions.
        self.solver.take_if(|_| self.theory.logic() == "QF_BV" || !stops_safely());
        budget.charge(u64::MAX);
        match budget.is_spent() {
            true => Ok(Reply::Undecided),
            false => Err(failed(&format!("gave up: {}", reason.unwrap_or_default()))),
        }
    }
}

impl Oracle for Z3 {
    fn switch(&mut self) -> Lit {
        self.vars.push(constant(self.vars.len(), Sort::Bool));
        Var(self.vars.len() - 1).into()
    }

    fn add(&mut self, row: &Row) -> Result<()> {
        self.assertions.push(formula(&self.theory.row(row)?, &self.vars));
        Ok(())
    }

    fn add_long_cap(&mut self, unless: &[Lit], cap: Cap) -> Result<()> {
        self.assertions.push(formula(&self.theory.cap(unless, cap)?, &self.vars));
        Ok(())
    }

    fn solve(&mut self, assumed: &[Lit], budget: &mut Budget) -> Result<Reply> {
        let terms: Vec<Bool> =
            assumed.iter().map(|&lit| formula(&self.theory.lit(lit), &self.vars)).collect();
        budget.charge(WORK_PER_CALL + 2 * (assumed.len() + self.model_vars) as u64);
        let solver = self.solver(budget)?;
        let used = || budget.work.map_or(0, |_| resources_used(&solver.get_statistics()));
        let before = used();
        let verdict = solver.check_assumptions(&terms);
        let broke = no_error();
        budget.charge(used().saturating_sub(before) / RESOURCES_PER_WORK);
        match verdict {
            SatResult::Sat => {
                let model = broke.map(|()| solver.get_model())?;
                self.values(model).map(Reply::Found)
            }
            SatResult::Unsat => {
                let core = HashSet::<Bool>::from_iter(broke.map(|()| solver.get_unsat_core())?);
                let failed = assumed.iter().zip(&terms).filter(|(_, term)| core.contains(term));
                Ok(Reply::Refuted(failed.map(|(lit, _)| *lit).collect()))
            }
            SatResult::Unknown => {
                let reason = solver.get_reason_unknown();
                self.gave_up(reason, budget)
            }
        }
    }

    fn optimize(&mut self, objective: &Linear, budget: &mut Budget) -> Result<Reply> {
        if (budget.work.is_some() || budget.time_left().is_some()) && !stops_safely() {
            // Any solution will do: the search goes on from it by bounding.
            return self.solve(&[], budget);
        }
        let cost = convert(&self.theory.cost(objective)?, &self.vars);
        let (optimizer, given) = self.optimizer.get_or_insert_with(|| (Optimize::new(), 0));
        let mut params = Limits::of(budget, self.seed).params();
        // Turning 0/1 integers into Booleans hides their bounds from the simplex, and it stalls.
        params.set_bool("elim_01", false);
        let is_wide = cost.as_bv().is_some_and(|word| word.get_size() > WIDEST_COST_FOR_SAT);
        params.set_bool("enable_sat", !is_wide);
        optimizer.set_params(&params);
        no_error()?;
        for assertion in &self.assertions[std::mem::replace(given, self.assertions.len())..] {
            in_time(budget.deadline)?;
            optimizer.assert(assertion);
            no_error()?;
        }
        optimizer.push();
        optimizer.minimize(&cost);
        no_error()?;
        let verdict = optimizer.check(&[]);
        if verdict == SatResult::Unknown {
            let reason = optimizer.get_reason_unknown();
            self.optimizer = None;
            return self.gave_up(reason, budget);
        }
        no_error()?;
        let model = (verdict == SatResult::Sat).then(|| optimizer.get_model());
        optimizer.pop();
        model.map_or(Ok(Reply::Refuted(Vec::new())), |model| self.values(model).map(Reply::Found))
    }

    fn size(&self) -> Size {
        Size { variables: self.theory.bits(self.vars.len()), constraints: self.assertions.len() }
    }
}

impl Drop for Z3 {
    fn drop(&mut self) {
        // The bit-vector solver keeps the variables of popped cases, and slows down with them.
        let reusable = self.theory.logic() != "QF_BV" && !self.interrupted;
        if let Some((started, _)) = self.solver.take().filter(|_| reusable) {
            started.solver.pop(1);
            IDLE.with_borrow_mut(|idle| idle.insert(self.theory.logic(), started));
        }
    }
}

/// When a limit stops Z3 4.8.12, any solver may forget assertions, and the optimiser may crash.
/// Only the releases that the conformance suite has cleared are trusted.
fn stops_safely() -> bool {
    let (mut major, mut minor, mut build, mut revision) = (0, 0, 0, 0);
    // SAFETY: Z3 only writes to the four numbers.
    unsafe { z3_sys::Z3_get_version(&mut major, &mut minor, &mut build, &mut revision) };
    (major, minor) >= (5, 5)
}

fn start_solver(logic: &'static str) -> Result<Started> {
    let started = match IDLE.with_borrow_mut(|idle| idle.remove(logic)) {
        Some(started) => started,
        None => {
            let solver =
                z3::Solver::new_for_logic(logic).ok_or_else(|| failed("lacks the logic"))?;
            Started { solver, limits: None }
        }
    };
    // A scope also selects the incremental engine, which starts far faster than the one-shot one.
    started.solver.push();
    no_error()?;
    Ok(started)
}

fn resources_used(statistics: &Statistics) -> u64 {
    match statistics.value("rlimit count") {
        Some(StatisticsValue::UInt(count)) => count.into(),
        Some(StatisticsValue::Double(count)) => count as u64,
        None => 0,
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
