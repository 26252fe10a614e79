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
mod split;
mod standard_names;
mod template;

use std::io;
use std::rc::Rc;
use std::time::{Duration, Instant};

use itertools::Itertools;

use super::compiler::Data;
use super::data::Parameters;
use super::instance::{Instance, Share};
use crate::model::error::SolveError;
use crate::workers::{Limits, Pool};
use attempts::{Batch, Member};
pub use printing::{Printed, Printing};
use template::Template;

/// Fewer cases than this gain nothing from a batch.
const FEWEST_CASES: usize = 3;
/// MiniZinc's time for a case grows with the size of its batch.
const MOST_CASES: usize = 200;
/// No batch is halved for the sake of an idle core if it would have fewer cases than this.
const CASES_WORTH_A_CORE: usize = 15;
/// How many values the cases of a first batch may have, before anything is known of the model.
const FIRST_VALUES: usize = 1000;
/// How much larger than the last a batch may be, since time can grow faster than the data.
const MOST_GROWTH: f64 = 4.0;
/// Times are counted in starts of MiniZinc, so that they suit any machine. A batch should take this
/// long, or half of `--timeout`. It is abandoned once it has passed the limit and can no longer pay.
const AIM_IN_STARTS: u32 = 12;
const LIMIT_IN_STARTS: u32 = 40;
/// A batch saves each case two starts, but holds back every answer until the last batch is done. Once
/// a case costs this much even in a batch, the larger ones that follow would gain too little for that.
const MOST_STARTS_PER_CASE: u32 = 3;
/// The cases of the first batch that `--timeout` cuts short are tried again, in this many parts.
const RETRY_PARTS: usize = 5;
/// The most FlatZinc that is held for cases yet to be solved.
const MOST_BYTES: usize = 1 << 28;

/// What a model has that a batch cannot take.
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
    let members = members.sorted_by_cached_key(|member| values(member.parameters)).collect_vec();
    if members.len() < FEWEST_CASES {
        return Ok(Ok(()));
    }

    let usual_aim = contest.start_time * AIM_IN_STARTS;
    let aim = limits.timeout.map_or(usual_aim, |timeout| usual_aim.min(timeout / 2));
    let mut most_values = (FIRST_VALUES as f64 * aim.div_duration_f64(usual_aim)) as usize;
    let (mut waiting, mut bytes) = (members, 0);
    let (mut screen, mut may_retry) = (false, true);
    while waiting.len() >= FEWEST_CASES && bytes < MOST_BYTES {
        let round = next_round(&mut waiting, most_values, limits.workers);
        let longest = round.iter().map(|cases| cases.len() as u32).max().unwrap_or(0);
        let limit = contest.start_time * LIMIT_IN_STARTS.max(MOST_STARTS_PER_CASE * longest);
        let is_hurried = limits.timeout.is_some_and(|timeout| timeout < limit);
        let limits = limits.within(limit);
        let screen_first = screen;
        let mut pool = Pool::new(round.len(), limits, |job, _| {
            let start = Instant::now();
            let batch =
                Batch::compile(compiler, &template, &round[job], screen_first, contest.start_time);
            (batch, start.elapsed())
        });
        let (mut pays, mut next_values, mut lost) = (true, usize::MAX, Vec::new());
        while let Some(finished) = pool.next()? {
            for (job, result) in finished {
                let taken: usize = round[job].iter().map(|it| values(it.parameters)).sum();
                let Ok((batch, time)) = result else {
                    lost.extend(&round[job]);
                    next_values = next_values.min(taken / RETRY_PARTS);
                    continue;
                };
                screen |= batch.needed_screening;
                let (cases, size) = share_out(batch, time, instances);
                bytes += size;
                pays &= time < contest.start_time * MOST_STARTS_PER_CASE * cases as u32;
                let growth = aim.div_duration_f64(time).min(MOST_GROWTH);
                next_values = next_values.min((taken as f64 * growth) as usize);
            }
        }
        let goes_on = lost.is_empty() || (is_hurried && std::mem::take(&mut may_retry));
        if !pays || !goes_on {
            break;
        }
        lost.sort_by_key(|member: &Member| (values(member.parameters), member.index));
        waiting.splice(..0, lost);
        most_values = next_values;
    }
    Ok(if bytes > 0 {
        Ok(())
    } else {
        Err("cases that are slow to compile, or that MiniZinc warns of or stops at".into())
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

/// Takes cases from the front of `waiting`, and deals them out to a batch for each worker, so that
/// all take about as long.
fn next_round<'a>(
    waiting: &mut Vec<Member<'a>>,
    most_values: usize,
    workers: usize,
) -> Vec<Vec<Member<'a>>> {
    let (mut count, mut total) = (0, 0);
    while count < waiting.len().min(MOST_CASES * workers)
        && (count < FEWEST_CASES * workers || total < most_values.saturating_mul(workers))
    {
        total += values(waiting[count].parameters);
        count += 1;
    }
    if waiting.len() - count < FEWEST_CASES {
        count = waiting.len();
    }
    let wanted = (count / CASES_WORTH_A_CORE).max(total.div_ceil(most_values.max(1)));
    let batches = wanted.min(count / FEWEST_CASES).clamp(1, workers);
    let taken = waiting.drain(..count).collect_vec();
    (0..batches).map(|first| taken[first..].iter().step_by(batches).copied().collect()).collect()
}

/// Hands each case its share. Returns how many got one, and the size of their FlatZinc.
fn share_out(batch: Batch, time: Duration, instances: &[&Instance]) -> (usize, usize) {
    let cases = batch.runs.iter().map(|run| run.cases.len()).sum();
    let (seconds, mut bytes) = (time.as_secs_f64() / cases as f64, 0);
    for run in batch.runs {
        let printer: Rc<str> = run.printer.into();
        for (index, copy, flatzinc) in run.cases {
            bytes += flatzinc.len();
            let share = Share { flatzinc, copy, printer: printer.clone(), seconds };
            instances[index].share.replace(Some(share));
        }
    }
    (cases, bytes)
}

/// How many values a case has: all that is known of its size before it is compiled.
fn values(parameters: &Parameters) -> usize {
    parameters.arrays.values().map(|array| array.cells.len()).sum::<usize>().max(1)
}

impl Instance {
    /// Its part of the time that its batch took to compile.
    pub fn batch_seconds(&self) -> f64 {
        self.share.borrow().as_ref().map_or(0.0, |share| share.seconds)
    }
}
