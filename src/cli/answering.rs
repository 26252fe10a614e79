//! Solves every case of an input in parallel, and hands the answers over in order.

use std::collections::BTreeMap;

use super::flags::Method;
use super::input::Input;
use super::terminal::{Progress, counted, note};
use super::{Result, Status, Stop};
use crate::backends::solver_version;
use crate::run::{Found, Outcome, Plan, Verdict, attempt};
use crate::search::Stats;
use crate::workers::{Limits, Pool};

/// Cases by index, each with its answer unless it is unknown.
pub type Ready = Vec<(usize, Option<String>)>;

/// Extra work on a solved case, done in its worker.
pub type Sequel<'a> = &'a dyn Fn(usize, Option<&Found>) -> crate::error::Result<()>;

/// After Ctrl-C, `deliver` also gets the cases that finished ahead of their turn.
pub fn answer_each(
    input: &Input,
    plan: &Plan,
    method: &Method,
    sequel: Sequel,
    mut deliver: impl FnMut(Ready) -> Result<()>,
) -> Result<Status> {
    let limits = Limits { repeatable: input.entry.several_right_answers, ..method.effort.limits() };
    let mut pool = Pool::new(input.cases.len(), limits, |index, notes| {
        let watcher = limits.timeout.map(|_| notes);
        attempt(input.entry, &*input.cases[index].1, plan, watcher, |found| sequel(index, found))
    });
    let progress = Progress::new(input.cases.len() as u64, "cases");
    let (mut early, mut next) = (BTreeMap::<usize, Verdict>::new(), 0);
    let (mut status, mut stats) = (Status::Done, Stats::default());
    loop {
        let finished = match pool.next().map_err(Stop::from) {
            Ok(Some(finished)) => finished,
            Ok(None) => break,
            Err(stop) => {
                drop((pool, progress));
                deliver(
                    early
                        .iter()
                        .filter_map(|(&index, verdict)| {
                            Some((index, Some(verdict.answer()?.into())))
                        })
                        .collect(),
                )?;
                return Err(stop);
            }
        };
        for (index, result) in finished {
            let outcome = result.unwrap_or_else(Outcome::from);
            stats.add(&outcome.stats);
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
        progress.set((next + early.len()) as u64, String::new());
    }
    drop(progress);
    if method.stats {
        report(input, plan, input.cases.len(), &stats);
    }
    Ok(status)
}

/// Our answer to each case, unless it is unknown.
pub fn answers(input: &Input, method: &Method) -> Result<Vec<Option<String>>> {
    let plan = input.plan(&method.choices(), !method.no_presolve)?;
    let mut answers = Vec::new();
    answer_each(input, &plan, method, &|_, _| Ok(()), |ready| {
        answers.extend(ready.into_iter().map(|(_, answer)| answer));
        Ok(())
    })?;
    Ok(answers)
}

/// Writes `--stats`.
pub fn report(input: &Input, plan: &Plan, cases: usize, stats: &Stats) {
    let Stats { model, encoded, solver_calls, build, presolve, encode, solve, verify, .. } = stats;
    note(format_args!(
        "{} {} ({}), summed over {}\n  \
           model    {} variables, {} constraints\n  \
           encoded  {} variables, {} constraints, {solver_calls} solver calls\n  \
           seconds  build {build:.4}, presolve {presolve:.4}, encode {encode:.4}, solve {solve:.4}, verify {verify:.4}",
        input.entry.name,
        plan.flags(input.entry),
        solver_version(plan.backend).unwrap_or_default(),
        counted(cases, "case"),
        model.variables,
        model.constraints,
        encoded.variables,
        encoded.constraints,
    ));
}
