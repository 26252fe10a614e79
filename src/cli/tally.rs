//! `--stats`: what the cases came to, in all.

use itertools::Itertools;

use super::terminal::{counted, note};
use crate::cli::run::{Outcome, Plan, Verdict};
use crate::contest::problem::Entry;
use crate::minizinc::batch::Obstacle;
use crate::tactics::Stats;

#[derive(Default)]
pub struct Tally {
    cases: usize,
    stats: Stats,
    timed_out: usize,
    /// The time in steps that were cut short, which the statistics never heard of.
    unfinished_seconds: f64,
    /// How many cases MiniZinc compiled in batches, or what the model has that allows none.
    pub batched: usize,
    pub obstacle_to_batches: Option<Obstacle>,
}

impl Tally {
    pub fn add(&mut self, outcome: &Outcome) {
        self.cases += 1;
        self.stats.add(&outcome.stats);
        if let Verdict::TimedOut(_) = outcome.verdict {
            let known: f64 = phases(&outcome.stats).iter().map(|(_, seconds)| seconds).sum();
            self.timed_out += 1;
            self.unfinished_seconds += (outcome.seconds - known).max(0.0);
        }
    }

    /// Counts time that belongs to no one case.
    pub fn add_building(&mut self, seconds: f64) {
        self.stats.build += seconds;
    }

    /// Writes it to standard error.
    pub fn report(&self, entry: &Entry, plan: &Plan) {
        let solvers = match plan.solver_versions().unwrap_or_default() {
            versions if plan.options.solver_decides() => versions,
            _ if self.stats.solver_calls == 0 => "the portfolio, which called no solver".into(),
            versions => format!("the portfolio, with {versions}"),
        };
        let cases = counted(self.cases, "case");
        let lines = self.lines().into_iter().filter(|(_, text)| !text.is_empty());
        let lines = lines.map(|(heading, text)| format!("\n  {heading:<8} {text}")).join("");
        note(format_args!(
            "{} {} ({solvers}), summed over {cases}{lines}",
            entry.name,
            plan.flags(entry)
        ));
    }

    fn lines(&self) -> Vec<(&str, String)> {
        let Stats { model, encoded, solver_calls, settled_by, tactics, .. } = &self.stats;
        let settled =
            settled_by.iter().sorted_by_cached_key(|(_, cases)| std::cmp::Reverse(**cases));
        let settled = settled.map(|(name, cases)| format!("{cases} by {name}"));
        let unsettled = (self.timed_out > 0).then(|| format!("{} timed out", self.timed_out));
        let cut_short = (self.timed_out > 0).then_some(("cut short", self.unfinished_seconds));
        let turns = tactics.iter().map(|(name, seconds)| (name.as_str(), *seconds));
        let batched = match (&self.obstacle_to_batches, self.batched) {
            (Some(obstacle), _) => format!("no case, since the model has {obstacle}"),
            (None, 0) => String::new(),
            (None, cases) => counted(cases, "case"),
        };
        vec![
            ("batched", batched),
            ("settled", settled.chain(unsettled).join(", ")),
            ("model", format!("{} variables, {} constraints", model.variables, model.constraints)),
            (
                "encoded",
                format!(
                    "{} variables, {} constraints, {solver_calls} solver calls",
                    encoded.variables, encoded.constraints
                ),
            ),
            ("seconds", times(phases(&self.stats).into_iter().chain(cut_short))),
            ("turns", times(turns)),
            ("passes", self.passes().join("\n           ")),
        ]
    }

    /// A line for each pass that changed the model, and one for the others that ran.
    fn passes(&self) -> Vec<String> {
        let ran = self.stats.passes.iter().filter(|(_, effect)| effect.seconds > 0.0);
        let (useful, idle): (Vec<_>, Vec<_>) = ran.partition(|(_, effect)| effect.changed);
        let useful = useful.iter().map(|(name, effect)| {
            let (variables, constraints) = (-effect.variables, -effect.constraints);
            let seconds = effect.seconds;
            format!("{name:<16} {variables:>+8} variables, {constraints:>+8} constraints, {seconds:.4} s")
        });
        let idle = times(idle.iter().map(|(name, effect)| (*name, effect.seconds)));
        useful.chain((!idle.is_empty()).then(|| format!("no change from {idle}"))).collect()
    }
}

fn phases(stats: &Stats) -> [(&'static str, f64); 5] {
    let Stats { build, presolve, encode, solve, verify, .. } = *stats;
    [
        ("build", build),
        ("presolve", presolve),
        ("encode", encode),
        ("solve", solve),
        ("verify", verify),
    ]
}

fn times<'a>(parts: impl Iterator<Item = (&'a str, f64)>) -> String {
    parts.map(|(name, seconds)| format!("{name} {seconds:.4}")).join(", ")
}
