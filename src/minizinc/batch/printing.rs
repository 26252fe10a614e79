//! Prints the solutions of batched cases, many in one run, while other cases are being solved.

use std::io;
use std::rc::Rc;
use std::time::{Duration, Instant};

use itertools::Itertools;

use super::rounds::LIMIT_IN_STARTS;
use super::template::solution_heading;
use crate::minizinc::compiler::print;
use crate::minizinc::instance::Instance;
use crate::workers::{Finished, Limits, Pool};

/// How long a solution waits for others to be printed with. Each batch has a printer of its own, so it
/// waits several times as long as those take to start, within these limits.
const WAIT_IN_STARTS: u32 = 5;
const SHORTEST_WAIT: Duration = Duration::from_millis(500);
const LONGEST_WAIT: Duration = Duration::from_secs(2);
/// After Ctrl-C the process must be gone in well under a second.
const LAST_WAIT: Duration = Duration::from_millis(400);

/// No word of an input has a control character.
const SEPARATOR: &str = "\u{1}jamsat\u{1}";

/// A case's index, and its answer unless it must be printed alone.
pub type Printed = (usize, Option<String>);

pub struct Printing {
    limits: Limits,
    waiting: Vec<Unprinted>,
    since: Instant,
    /// What it takes to start the printers of all that are waiting.
    starting_time: Duration,
    in_hand: Option<Jobs>,
}

/// A job for each batch, and the indices of its cases.
struct Jobs {
    pool: Pool<'static, Vec<String>>,
    indices: Vec<Vec<usize>>,
}

struct Unprinted {
    index: usize,
    printer: Rc<str>,
    solution: String,
}

impl Printing {
    pub fn new(limits: Limits) -> Self {
        let (waiting, starting_time, in_hand) = Default::default();
        Self { limits, waiting, since: Instant::now(), starting_time, in_hand }
    }

    /// Queues the case's answer to be printed, if it is a solution from a batch.
    pub fn try_queue(&mut self, index: usize, instance: &Instance, answer: &str) -> bool {
        let (Some(share), Some(contest)) = (&*instance.share.borrow(), instance.file.contest())
        else {
            return false;
        };
        if answer == instance.file.impossible {
            return false;
        }
        if self.waiting.is_empty() {
            (self.since, self.starting_time) = (Instant::now(), Duration::ZERO);
        }
        if !self.waiting.iter().any(|other| Rc::ptr_eq(&other.printer, &share.printer)) {
            self.starting_time += contest.start_time;
        }
        self.limits = self.limits.within(contest.start_time * LIMIT_IN_STARTS);
        let solution = solution_heading(share.copy) + answer;
        self.waiting.push(Unprinted { index, printer: share.printer.clone(), solution });
        true
    }

    /// What has been printed since the last call; `None` if nothing is left to print. While other
    /// cases are `solving`, it uses one core and does not wait.
    pub fn next(&mut self, solving: bool) -> io::Result<Option<Vec<Printed>>> {
        let Some(Jobs { pool, indices }) = &mut self.in_hand else {
            if self.waiting.is_empty() {
                return Ok(None);
            }
            let wait = (self.starting_time * WAIT_IN_STARTS).clamp(SHORTEST_WAIT, LONGEST_WAIT);
            if !solving || self.since.elapsed() >= wait {
                self.start(if solving { 1 } else { self.limits.workers });
            }
            return Ok(Some(Vec::new()));
        };
        let Some(finished) = (if solving { pool.next_at_once() } else { pool.next() })? else {
            self.in_hand = None;
            return Ok(Some(Vec::new()));
        };
        Ok(Some(by_case(finished, indices)))
    }

    /// Whatever can still be printed in a moment, after Ctrl-C.
    pub fn finish(mut self) -> Vec<Printed> {
        let (deadline, earlier) = (Instant::now() + LAST_WAIT, self.in_hand.take());
        self.start(self.limits.workers);
        let jobs = earlier.into_iter().chain(self.in_hand);
        jobs.flat_map(|Jobs { pool, indices }| by_case(pool.finish_by(deadline), &indices))
            .collect()
    }

    fn start(&mut self, workers: usize) {
        let by_batch = self.waiting.drain(..).into_group_map_by(|it| Rc::as_ptr(&it.printer));
        let jobs = by_batch.into_values().sorted_by_key(|cases| cases[0].index).collect_vec();
        let indices = jobs.iter().map(|cases| cases.iter().map(|it| it.index).collect()).collect();
        let limits = Limits { workers, ..self.limits };
        let pool = Pool::new(jobs.len(), limits, move |job, _| print_together(&jobs[job]));
        self.in_hand = Some(Jobs { pool, indices });
    }
}

fn by_case(finished: Finished<Vec<String>>, indices: &[Vec<usize>]) -> Vec<Printed> {
    let mut printed = Vec::new();
    for (job, result) in finished {
        let mut answers = result.unwrap_or_default().into_iter();
        printed.extend(indices[job].iter().map(|&index| (index, answers.next())));
    }
    printed
}

/// An answer for each, or none at all if MiniZinc had anything else to say.
fn print_together(cases: &[Unprinted]) -> Vec<String> {
    let solutions = cases.iter().map(|case| case.solution.as_str()).collect_vec();
    let reply = print(&cases[0].printer, &solutions, SEPARATOR);
    let text = reply.result.unwrap_or_default();
    let ending = format!("{SEPARATOR}\n");
    let answers = text.split_terminator(&ending).map(|it| it.trim_end().to_string()).collect_vec();
    if answers.len() == cases.len() && reply.remarks.is_empty() { answers } else { Vec::new() }
}
