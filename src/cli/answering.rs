//! Solves every case of an input in parallel, and hands the answers over in order.

use std::collections::BTreeMap;
use std::time::Duration;

use super::input::Input;
use super::method::Method;
use super::tally::Tally;
use super::terminal::{Progress, note};
use super::{Result, Status, Stop};
use crate::cli::run::{Found, Outcome, Plan, Verdict, attempt};
use crate::workers::{Limits, Pool, Running};
use itertools::Itertools;

/// A case that has run this long is worth naming.
const STALLED: Duration = Duration::from_millis(500);

/// Cases by index, each with its answer unless it is unknown.
pub type Ready = Vec<(usize, Option<String>)>;

/// Extra work on a solved case, done in its worker.
pub type Sequel<'a> = &'a dyn Fn(usize, &Plan, Option<&Found>) -> crate::model::error::Result<()>;

/// After Ctrl-C, `deliver` also gets the cases that finished ahead of their turn.
pub fn answer_each(
    input: &Input,
    plan: &Plan,
    method: &Method,
    sequel: Sequel,
    mut deliver: impl FnMut(Ready) -> Result<()>,
) -> Result<Status> {
    let limits = Limits { repeatable: input.entry.several_right_answers, ..method.effort.limits() };
    let mut pool = Pool::new(input.cases.len(), limits, |index, link| {
        let (case, so_far) = (&*input.cases[index].1, |known| link.so_far(known));
        attempt(input.entry, case, plan, &so_far, |plan, found| sequel(index, plan, found))
    });
    let progress = Progress::new(input.cases.len() as u64, "cases");
    let (mut early, mut next) = (BTreeMap::<usize, Verdict>::new(), 0);
    let (mut status, mut tally) = (Status::Done, Tally::default());
    loop {
        let finished = match pool.next().map_err(Stop::from) {
            Ok(Some(finished)) => finished,
            Ok(None) => break,
            Err(stop) => {
                let stalled = stalled_cases(&pool);
                drop((pool, progress));
                stalled.iter().for_each(|case| note(format_args!("interrupted: {case}")));
                let answered = |(&index, verdict): (&usize, &Verdict)| {
                    Some((index, Some(verdict.answer()?.into())))
                };
                deliver(early.iter().filter_map(answered).collect())?;
                return Err(stop);
            }
        };
        for (index, result) in finished {
            let outcome = result.unwrap_or_else(Outcome::from);
            tally.add(&outcome);
            early.insert(index, outcome.verdict);
        }
        let mut ready = Ready::new();
        while let Some(verdict) = early.remove(&next) {
            ready.push(match verdict {
                Verdict::Answer(answer) => (next, Some(answer)),
                Verdict::BadInput => {
                    drop((pool, progress));
                    deliver(ready)?;
                    return Err(input.broken_guarantee(next, limits.timeout));
                }
                Verdict::Invalid(fault) => {
                    drop((pool, progress));
                    deliver(ready)?;
                    return Err(input.malformed(next, &fault));
                }
                unknown => {
                    progress
                        .beside(|| note(format_args!("case {}: {}", next + 1, unknown.describe())));
                    status = Status::Unknown;
                    (next, None)
                }
            });
            next += 1;
        }
        if !ready.is_empty() {
            progress.beside(|| deliver(ready))?;
        }
        progress.set((next + early.len()) as u64, &stalled_cases(&pool));
    }
    drop(progress);
    if method.stats {
        tally.report(input.entry, plan);
    }
    Ok(status)
}

/// Our answer to each case, unless it is unknown.
pub fn answers(input: &Input, method: &Method) -> Result<Vec<Option<String>>> {
    let plan = input.plan(&method.choice()?)?;
    let mut answers = Vec::new();
    answer_each(input, &plan, method, &|_, _, _| Ok(()), |ready| {
        answers.extend(ready.into_iter().map(|(_, answer)| answer));
        Ok(())
    })?;
    Ok(answers)
}

/// What is known of each case that is taking long, the first one first.
fn stalled_cases(pool: &Pool<Outcome>) -> Vec<String> {
    let stalled =
        pool.running().filter(|case| case.time >= STALLED).sorted_by_cached_key(|case| case.job);
    let line = |case: Running<Outcome>| {
        let bounds = match case.so_far.map(|known| &known.verdict) {
            Some(Verdict::TimedOut(Some(bounds))) => format!(": {bounds}"),
            _ => String::new(),
        };
        format!("case {}, after {:.1} s{bounds}", case.job + 1, case.time.as_secs_f64())
    };
    stalled.map(line).collect()
}
