//! Runs many plans on the same cases within one budget, and finds where they disagree.

mod lane;
mod slices;

pub use lane::Lane;

use std::io;
use std::time::{Duration, Instant};

use itertools::Itertools;

use super::{Plan, Verdict};
use crate::contest::problem::{Entry, Numbered};
use crate::workers::Limits;

/// Each lane gets an equal share of half the budget. The rest goes first to the lanes that look
/// able to finish with it. `tick` hears which lane is running.
pub fn race(
    entry: &Entry,
    cases: &[Numbered],
    lanes: &mut [Lane],
    limits: Limits,
    budget: Duration,
    tick: &dyn Fn(&Plan),
) -> io::Result<()> {
    let end = Instant::now() + budget;
    let left = || end.saturating_duration_since(Instant::now());
    let turn = |lane: &mut Lane, share: Duration| {
        let (plan, deadline) = (lane.plan, Some(end.min(Instant::now() + share)));
        lane.advance(entry, cases, Limits { deadline, ..limits }, &|| tick(&plan))
    };
    let mut running = lanes.iter_mut().filter(|lane| lane.is_unfinished()).collect_vec();
    let share = if running.len() > 1 { budget / 2 / running.len() as u32 } else { budget };
    running.iter_mut().try_for_each(|lane| turn(lane, share))?;

    let unfinished = running.into_iter().filter(|lane| lane.is_unfinished());
    let mut running = unfinished.map(|lane| (lane.projected_need(), lane)).collect_vec();
    running.sort_by(|a, b| b.0.total_cmp(&a.0));
    while let Some((need, lane)) = running.pop() {
        let promising = need < left().as_secs_f64() / 2.0;
        let sharers = running.len() as u32 + 1;
        turn(lane, left() / if promising { sharers.min(2) } else { sharers })?;
    }
    Ok(())
}

/// For each case, the reference's verdict; failing that, the one that most lanes agree on.
pub fn expected_answers(
    cases: &[Numbered],
    reference: Option<&Lane>,
    lanes: &[Lane],
) -> Vec<Option<Verdict>> {
    let decided = |verdict: &&Verdict| verdict.is_decided();
    let expected = |(index, (_, case)): (usize, &Numbered)| {
        let objections = |verdict: &&Verdict| {
            lanes.iter().filter_map(|lane| lane.fault(index, &**case, Some(verdict))).count()
        };
        let majority = || {
            lanes
                .iter()
                .filter_map(|lane| lane.verdict(index))
                .filter(decided)
                .dedup()
                .min_by_key(objections)
        };
        reference.and_then(|lane| lane.verdict(index)).filter(decided).or_else(majority).cloned()
    };
    cases.iter().enumerate().map(expected).collect()
}
