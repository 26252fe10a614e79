//! Deals the cases out to batches, the smallest first, in rounds of one batch for each worker. How long
//! a round took sets the size of the next.

use std::io;
use std::rc::Rc;
use std::time::{Duration, Instant};

use itertools::Itertools;

use super::attempts::{Batch, Member};
use super::template::Template;
use crate::minizinc::compiler::Compiler;
use crate::minizinc::instance::{Instance, Share};
use crate::workers::{Limits, Pool};

/// Fewer cases than this gain nothing from a batch.
pub const FEWEST_CASES: usize = 3;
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
pub const LIMIT_IN_STARTS: u32 = 40;
/// A batch saves each case two starts, but holds back every answer until the last batch is done. Once
/// a case costs this much even in a batch, the larger ones that follow would gain too little for that.
const MOST_STARTS_PER_CASE: u32 = 3;
/// The cases of the first batch that `--timeout` cuts short are tried again, in this many parts.
const RETRY_PARTS: usize = 5;
/// The most FlatZinc that is held for cases yet to be solved.
const MOST_BYTES: usize = 1 << 28;

pub struct Rounds<'a> {
    pub instances: &'a [&'a Instance],
    pub compiler: &'a Compiler,
    pub template: &'a Template,
    pub start_time: Duration,
    pub limits: Limits,
}

/// How a round went.
struct Report<'a> {
    /// Of the FlatZinc that it made.
    bytes: usize,
    needed_screening: bool,
    /// Whether its cases were quick enough for more batches to be worthwhile.
    pays: bool,
    /// How many values the next round's batches may have.
    next_values: usize,
    /// The cases of the batches that did not finish.
    lost: Vec<Member<'a>>,
}

impl Rounds<'_> {
    /// Returns the size of all the FlatZinc that was made.
    pub fn run(&self, mut waiting: Vec<Member>) -> io::Result<usize> {
        waiting.sort_by_cached_key(values);
        let hurry = self.aim().div_duration_f64(self.start_time * AIM_IN_STARTS);
        let mut most_values = (FIRST_VALUES as f64 * hurry) as usize;
        let (mut bytes, mut screen_first, mut may_retry) = (0, false, true);
        while waiting.len() >= FEWEST_CASES && bytes < MOST_BYTES {
            let batches = next_round(&mut waiting, most_values, self.limits.workers);
            let longest = batches.iter().map(|cases| cases.len() as u32).max().unwrap_or(0);
            let limit = self.start_time * LIMIT_IN_STARTS.max(MOST_STARTS_PER_CASE * longest);
            let mut report = self.compile(&batches, screen_first, limit)?;
            bytes += report.bytes;
            screen_first |= report.needed_screening;

            let is_hurried = self.limits.timeout.is_some_and(|timeout| timeout < limit);
            let goes_on = report.lost.is_empty() || (is_hurried && std::mem::take(&mut may_retry));
            if !report.pays || !goes_on {
                break;
            }
            report.lost.sort_by_key(|member| (values(member), member.index));
            waiting.splice(..0, report.lost);
            most_values = report.next_values;
        }
        Ok(bytes)
    }

    /// How long a batch should take.
    fn aim(&self) -> Duration {
        let usual = self.start_time * AIM_IN_STARTS;
        self.limits.timeout.map_or(usual, |timeout| usual.min(timeout / 2))
    }

    fn compile<'m>(
        &self,
        batches: &[Vec<Member<'m>>],
        screen_first: bool,
        limit: Duration,
    ) -> io::Result<Report<'m>> {
        let Self { instances, compiler, template, start_time, limits } = *self;
        let pool = Pool::new(batches.len(), limits.within(limit), |job, _| {
            let start = Instant::now();
            let batch = Batch::compile(compiler, template, &batches[job], screen_first, start_time);
            (batch, start.elapsed())
        });
        let mut report = Report {
            bytes: 0,
            needed_screening: false,
            pays: true,
            next_values: usize::MAX,
            lost: Vec::new(),
        };
        for (job, result) in pool.finish()? {
            let taken: usize = batches[job].iter().map(values).sum();
            let Ok((batch, time)) = result else {
                report.lost.extend(&batches[job]);
                report.next_values = report.next_values.min(taken / RETRY_PARTS);
                continue;
            };
            report.needed_screening |= batch.needed_screening;
            let (cases, bytes) = share_out(batch, time, instances);
            report.bytes += bytes;
            report.pays &= time < start_time * MOST_STARTS_PER_CASE * cases as u32;
            let growth = self.aim().div_duration_f64(time).min(MOST_GROWTH);
            report.next_values = report.next_values.min((taken as f64 * growth) as usize);
        }
        Ok(report)
    }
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
        total += values(&waiting[count]);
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
fn values(member: &Member) -> usize {
    member.parameters.arrays.values().map(|array| array.cells.len()).sum::<usize>().max(1)
}
