//! Judges an answer to a case of a model file: by its words, or else by giving its values to the model.

use std::io;

use itertools::Itertools;

use super::batch;
use super::compiler::Data;
use super::instance::{Instance, Purpose};
use super::layout::Lines;
use super::model_file::in_worker;
use super::solving::Solution;
use crate::contest::{TOLERANCE, excerpt, mismatch, plain, read_answer};
use crate::contest::{same_words, within_tolerance};
use crate::model::Model;
use crate::workers::{Limits, Pool};

/// An answer to be judged.
pub struct Submission<'a> {
    pub case: &'a Instance,
    pub given: &'a str,
    pub expected: &'a str,
}

impl Submission<'_> {
    /// Says what is wrong with it, if anything.
    pub fn judge(&self) -> Result<(), String> {
        let Self { case, given, expected } = self;
        if self.matches_key() || case.confirmed.borrow().as_deref() == Some(*given) {
            return Ok(());
        }
        let Some(pinned) = self.pinned() else { return Err(mismatch(given, expected)) };
        pinned
            .and_then(|pinned| in_worker(case.file.timeout, || confirm(&pinned, case)))
            .map_err(|fault| format!("`{}` is wrong: {fault}", excerpt(given)))
    }

    fn matches_key(&self) -> bool {
        // An answer from a file has been made plain, and the model's own has not.
        let (case, given, expected) = (self.case, &plain(self.given), &plain(self.expected));
        let contest = case.file.contest().filter(|_| case.purpose == Purpose::Answer);
        let inexact = contest.is_some_and(|contest| contest.has_floats || expected.contains('.'));
        same_words(given, expected)
            || (inexact && within_tolerance(given, expected, TOLERANCE, TOLERANCE))
    }

    /// The case with the answer's values given to its variables, if the model lays out its answers.
    fn pinned(&self) -> Option<Result<Instance, String>> {
        let Self { case, given, expected } = self;
        let contest = case.file.contest().filter(|_| case.purpose == Purpose::Answer)?;
        let (Some(layout), Data::Read(parameters)) = (&contest.answer, &case.data) else {
            return None;
        };
        if [given, expected].iter().any(|answer| same_words(answer, &case.file.impossible)) {
            return None;
        }
        let read = read_answer(&plain(given), |input| {
            layout.read(input, parameters.clone(), Lines::default())
        });
        Some(read.map(|mut values| {
            values.ignores_symmetry_breaking = true;
            Instance::new(&case.file, Data::Read(values), Purpose::Answer)
        }))
    }
}

/// Confirms in batches the right answers that differ from the key, so that judging them starts MiniZinc
/// no more. A wrong one is left to be judged alone, which gives the message.
pub fn confirm_in_batches(submissions: &[Submission], limits: Limits) -> io::Result<()> {
    let mut doubtful = Vec::new();
    for submission in submissions.iter().filter(|submission| !submission.matches_key()) {
        if let Some(Ok(pinned)) = submission.pinned() {
            doubtful.push((submission, pinned));
        }
    }
    _ = batch::compile(&doubtful.iter().map(|(_, pinned)| pinned).collect_vec(), limits)?;
    doubtful.retain(|(_, pinned)| pinned.is_batched());

    // An optimum is judged by solving the case itself too.
    let has_objective =
        |case: &Instance| case.file.compiler().is_some_and(|it| it.syntax.has_objective());
    let cases = doubtful.iter().map(|(submission, _)| submission.case);
    let uncompiled = cases.filter(|case| !case.is_batched() && has_objective(case));
    _ = batch::compile(&uncompiled.collect_vec(), limits)?;

    let pool = Pool::new(doubtful.len(), limits, |job, _| {
        let (submission, pinned) = &doubtful[job];
        confirm(pinned, submission.case).is_ok()
    });
    for (job, result) in pool.finish()? {
        let (Submission { case, given, .. }, _) = doubtful[job];
        case.confirmed.replace(matches!(result, Ok(true)).then(|| given.to_string()));
    }
    Ok(())
}

/// Requires the pinned values to be a solution of `case`, and as good as any.
fn confirm(pinned: &Instance, case: &Instance) -> Result<(), String> {
    let reached = best_claim(pinned)?.ok_or("the model has no such solution")?;
    if reached == Solution::SATISFIED {
        return Ok(());
    }
    match best_claim(case)?.filter(|best| *best != reached) {
        Some(best) => Err(format!("it reaches {reached}, but the best is {best}")),
        None => Ok(()),
    }
}

/// The best solution's objective, or that there is a solution, or nothing.
fn best_claim(instance: &Instance) -> Result<Option<String>, String> {
    let mut model = Model::new();
    let solved = instance.state(&mut model).and_then(|translation| {
        model.solve()?.map(|values| translation.solution(&values)).transpose()
    });
    Ok(solved.map_err(|error| error.to_string())?.as_ref().map(Solution::claim))
}
