//! Solves the cases of an input in parallel, and hands the answers over in order.

use std::collections::BTreeMap;
use std::ops::Range;
use std::time::{Duration, Instant};

use itertools::Itertools;

use super::input::Input;
use super::method::SolveFlags;
use super::remarks::Remarks;
use super::tally::Tally;
use super::terminal::{Progress, note};
use super::{Result, Status};
use crate::cli::run::{Found, Outcome, Plan, Verdict, attempt};
use crate::minizinc::batch::{self, Printed, Printing};
use crate::workers::{Limits, Lost, Pool, Running, interrupt};

/// A case that has run this long is worth naming.
const STALLED: Duration = Duration::from_millis(500);

/// Cases by index, each with its answer unless it is unknown.
pub type Ready = Vec<(usize, Option<String>)>;

/// Extra work on a solved case, done in its worker.
pub type OnSolved<'a> = &'a dyn Fn(usize, &Plan, Option<&Found>) -> crate::model::error::Result<()>;

/// Which cases to answer, and how.
pub struct Task<'a> {
    pub input: &'a Input<'a>,
    pub cases: Range<usize>,
    pub plan: &'a Plan,
    pub method: &'a SolveFlags,
}

/// After Ctrl-C, `deliver` also gets the cases that finished ahead of their turn.
pub fn answer_each(
    task: &Task,
    on_solved: Option<OnSolved>,
    mut deliver: impl FnMut(Ready) -> Result<()>,
) -> Result<Status> {
    let Task { input, cases, plan, method } = task;
    let limits =
        Limits { repeatable: input.entry.several_right_answers, ..method.running.limits() };
    let _stats_are_printed = interrupt::defer();
    let mut tally = Tally::default();
    // `on_solved` may write the model down, and must not find a batch's names in it.
    if on_solved.is_none() && !method.no_batch {
        let instances = cases.clone().filter_map(|index| task.input.instance(index)).collect_vec();
        let start = Instant::now();
        let compiled = batch::compile(&instances, limits);
        // The shares add up over the cores, but leave out the batches that did not finish.
        let shares: f64 = instances.iter().map(|instance| instance.batch_seconds()).sum();
        tally.add_building(shares.max(start.elapsed().as_secs_f64()));
        if compiled.is_err() && method.stats {
            note("interrupted: MiniZinc was still compiling the cases");
            tally.report(input.entry, plan);
        }
        tally.obstacle_to_batches = compiled?.err();
    }
    let pool = Pool::new(cases.len(), limits, |job, link| {
        let index = cases.start + job;
        attempt(
            input.entry,
            &*input.cases[index].1,
            plan,
            &|known| link.so_far(known),
            |plan, found| on_solved.map_or(Ok(()), |on_solved| on_solved(index, plan, found)),
        )
    });
    let mut work = Work { task, pool, printing: Printing::new(limits), unprinted: BTreeMap::new() };
    let progress = Progress::new(cases.len() as u64, "cases");
    let (mut early, mut next) = (BTreeMap::<usize, Outcome>::new(), cases.start);
    let (mut status, mut remarks) = (Status::Done, Remarks::default());
    let stop = loop {
        match work.next(&mut tally) {
            Ok(Some(finished)) => early.extend(finished),
            Ok(None) => break None,
            Err(stop) => break Some(stop),
        }
        let mut ready = Ready::new();
        while let Some(outcome) = early.get(&next).filter(|it| !task.is_fatal(&it.verdict)) {
            progress.beside(|| task.explain(next, outcome, &mut remarks));
            let answer = outcome.verdict.answer().map(String::from);
            if answer.is_none() {
                status = Status::Unknown;
            }
            ready.push((next, answer));
            early.remove(&next);
            next += 1;
        }
        if !ready.is_empty() {
            progress.beside(|| deliver(ready))?;
        }
        if let Some(fatal) = early.get(&next) {
            drop((work, progress));
            remarks.tell(next, &fatal.remarks);
            return Err(match &fatal.verdict {
                Verdict::Invalid(fault) => input.malformed(next, fault),
                _ => input.broken_guarantee(next, limits.timeout),
            });
        }
        progress.set((next - cases.start + early.len()) as u64, &work.stalled_cases());
    };
    let stalled = work.stalled_cases();
    work.count_unfinished(&mut tally);
    drop(progress);
    early.extend(work.finish_printing());
    if stop.is_some() {
        stalled.iter().for_each(|case| note(format_args!("interrupted: {case}")));
        early.iter().for_each(|(&index, outcome)| task.explain(index, outcome, &mut remarks));
        let answered =
            |(&index, it): (&usize, &Outcome)| Some((index, Some(it.verdict.answer()?.into())));
        deliver(early.iter().filter_map(answered).collect())?;
    }
    if method.stats {
        tally.report(input.entry, plan);
    }
    stop.map_or(Ok(status), Err)
}

/// Our answer to each case, unless it is unknown.
pub fn answers(input: &Input, method: &SolveFlags) -> Result<Vec<Option<String>>> {
    let plan = input.plan(&method.choice()?)?;
    let mut answers = Vec::new();
    let task = Task { input, cases: 0..input.cases.len(), plan: &plan, method };
    answer_each(&task, None, |ready| {
        answers.extend(ready.into_iter().map(|(_, answer)| answer));
        Ok(())
    })?;
    Ok(answers)
}

impl Task<'_> {
    /// An error in a contest's case ends only that case. One in data files ends the run.
    fn is_fatal(&self, verdict: &Verdict) -> bool {
        match verdict {
            Verdict::BadInput => true,
            Verdict::Invalid(_) => !self.input.entry.is_file || self.input.is_from_data_files(),
            _ => false,
        }
    }

    /// Tells MiniZinc's remarks on a case, and why it has no answer if it has none.
    fn explain(&self, index: usize, outcome: &Outcome, remarks: &mut Remarks) {
        remarks.tell(index, &outcome.remarks);
        match &outcome.verdict {
            Verdict::Answer(_) => {}
            Verdict::Invalid(fault) => remarks.tell_error(index, self.input.cases[index].0, fault),
            unknown => note(format_args!("case {}: {}", index + 1, unknown.describe())),
        }
    }
}

/// The cases on their way: being solved, and then, if they come from a batch, being printed.
struct Work<'a> {
    task: &'a Task<'a>,
    pool: Pool<'a, Outcome>,
    printing: Printing,
    unprinted: BTreeMap<usize, Outcome>,
}

impl Work<'_> {
    /// The cases that ended since the last call, perhaps none; `None` when all have.
    fn next(&mut self, tally: &mut Tally) -> Result<Option<Vec<(usize, Outcome)>>> {
        let solved = self.pool.next()?;
        let printed = self.printing.next(solved.is_some())?;
        if solved.is_none() && printed.is_none() {
            return Ok(None);
        }
        let mut finished = Vec::new();
        for (job, result) in solved.into_iter().flatten() {
            let (index, outcome) =
                (self.task.cases.start + job, result.unwrap_or_else(Outcome::from));
            let batched = self.task.input.instance(index).filter(|instance| instance.is_batched());
            match (batched, &outcome.verdict) {
                (Some(case), Verdict::Answer(text))
                    if self.printing.try_queue(index, case, text) =>
                {
                    self.unprinted.insert(index, outcome);
                }
                (Some(_), Verdict::Invalid(_) | Verdict::Refused(_) | Verdict::Failed(_)) => {
                    self.repeat_alone(index);
                }
                _ => finished.push((index, outcome)),
            }
        }
        for (index, answer) in printed.into_iter().flatten() {
            let outcome = self.unprinted.remove(&index).expect("it was given to be printed");
            match answer {
                Some(text) => {
                    finished.push((index, Outcome { verdict: Verdict::Answer(text), ..outcome }))
                }
                None => self.repeat_alone(index),
            }
        }
        for (index, outcome) in &finished {
            tally.add(outcome);
            let instance = self.task.input.instance(*index);
            tally.batched += usize::from(instance.is_some_and(|instance| instance.is_batched()));
        }
        Ok(Some(finished))
    }

    /// Whatever goes wrong with a batched case is told as it would be without the batch.
    fn repeat_alone(&mut self, index: usize) {
        self.task.input.instance(index).inspect(|instance| instance.leave_batch());
        self.pool.repeat(index - self.task.cases.start);
    }

    /// Counts the cases that are cut short by an interrupt, as far as they got.
    fn count_unfinished(&self, tally: &mut Tally) {
        self.unprinted.values().for_each(|outcome| tally.add(outcome));
        for Running { time, so_far, .. } in self.pool.running() {
            let (so_far, seconds) = (so_far.cloned(), time.as_secs_f64());
            tally.add(&Lost { crash: None, last_note: None, so_far, seconds }.into());
        }
    }

    /// Stops solving, and gives the solved cases that can still be printed.
    fn finish_printing(self) -> Vec<(usize, Outcome)> {
        let Self { pool, printing, mut unprinted, .. } = self;
        drop(pool);
        let answered = |(index, text): Printed| {
            Some((index, Outcome { verdict: Verdict::Answer(text?), ..unprinted.remove(&index)? }))
        };
        printing.finish().into_iter().filter_map(answered).collect()
    }

    /// What is known of each case that is taking long, the first one first.
    fn stalled_cases(&self) -> Vec<String> {
        let stalled = self.pool.running().filter(|case| case.time >= STALLED);
        let line = |case: Running<Outcome>| {
            let bounds = match case.so_far.map(|known| &known.verdict) {
                Some(Verdict::TimedOut(Some(bounds))) => format!(": {bounds}"),
                _ => String::new(),
            };
            let number = self.task.cases.start + case.job + 1;
            format!("case {number}, after {:.1} s{bounds}", case.time.as_secs_f64())
        };
        stalled.sorted_by_cached_key(|case| case.job).map(line).collect()
    }
}
