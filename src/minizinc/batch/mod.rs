//! Compiles many cases in one run of MiniZinc, which takes far longer to start than to compile a
//! small case.
//!
//! A batch is one model with a renamed copy of the user's for each case ([`template`]), and its
//! FlatZinc is cut into one for each case ([`split`]). Solutions are printed together too
//! ([`printing`]). A case that anything unusual happens to is left out, and so compiled alone: a
//! batch never gives an error or a warning of its own.

mod attempts;
mod constant_calls;
mod items;
mod printing;
mod renaming;
mod rounds;
mod split;
mod standard_names;
mod template;

use std::io;

use itertools::Itertools;

use super::compiler::Data;
use super::instance::Instance;
use crate::model::error::SolveError;
use crate::workers::Limits;
use attempts::Member;
pub use printing::{Printed, Printing};
use rounds::{FEWEST_CASES, Rounds};
use template::Template;

/// Why no case was batched: what the model or its cases have that a batch cannot take.
pub type Obstacle = String;

/// Compiles in batches as many cases as is worthwhile, the smallest first, and stores each one's
/// FlatZinc in its instance. If the model allows no batch, the inner error says what is in the way.
pub fn compile(instances: &[&Instance], limits: Limits) -> io::Result<Result<(), Obstacle>> {
    let Some((first, _)) = instances.split_first() else { return Ok(Ok(())) };
    let (Some(compiler), Some(contest)) = (first.file.compiler(), first.file.contest()) else {
        return Ok(Ok(()));
    };
    if instances.len() < FEWEST_CASES {
        return Ok(Ok(()));
    }
    let template = match Template::new(compiler) {
        Ok(template) => template,
        Err(obstacle) => return Ok(Err(obstacle)),
    };
    // Renaming hides shadowed names, so the first case is compiled alone to get MiniZinc's warning.
    let members = instances.iter().enumerate().skip(template.has_shadowing.into());
    let members = members.filter_map(|(index, instance)| match &instance.data {
        Data::Read(parameters) => Some(Member { index, parameters }),
        Data::Files(_) => None,
    });
    let members = members.collect_vec();
    if members.len() < FEWEST_CASES {
        return Ok(Ok(()));
    }

    let start_time = contest.start_time;
    let rounds = Rounds { instances, compiler, template: &template, start_time, limits };
    Ok(match rounds.run(members)? {
        0 => Err("cases that are slow to compile, or that MiniZinc warns of or stops at".into()),
        _ => Ok(()),
    })
}

/// Gives each case a FlatZinc of its own, from a batch or not, whose solutions will not be printed.
/// Returns the places of those that failed, each with the reason.
pub fn compile_to_compare(
    instances: &[&Instance],
    in_batches: bool,
    limits: Limits,
) -> io::Result<Vec<(usize, SolveError)>> {
    // The first must not wait for the batches, which may take all the time that there is.
    let (first, others) = instances.split_at(instances.len().min(1));
    Instance::compile_each(first, limits)?;
    if in_batches {
        _ = compile(others, limits)?;
    }
    Instance::compile_each(others, limits)?;
    let faults = instances.iter().map(|instance| instance.fault()).enumerate();
    Ok(faults.filter_map(|(index, fault)| Some((index, fault?))).collect())
}

impl Instance {
    /// Its part of the time that its batch took to compile.
    pub fn batch_seconds(&self) -> f64 {
        self.share.borrow().as_ref().map_or(0.0, |share| share.seconds)
    }
}
