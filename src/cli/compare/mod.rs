//! `compare`: which encoding wins. `report` presents its stored results in the same ways.

mod charts;
mod html;
mod records;
pub mod report;
mod row;
mod table;
mod verdict;
mod view;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::flags::{LimitFlags, seconds};
use super::input::Input;
use super::method::RaceFlags;
use super::named::NamedOrFile;
use super::race::{Lane, Race};
use super::run::{Presolving, Verdict};
use super::terminal::note;
use super::{Result, Status, Stop};
use crate::contest::problem::Entry;
use crate::workers::Limits;
use row::Row;
use view::View;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    named: NamedOrFile,
    /// The contest input, or a .dzn or .json file for each case [default: standard input]
    input: Vec<PathBuf>,
    #[command(flatten)]
    view: View,
    /// The time that all the rows share
    #[arg(long, value_name = "SECONDS", default_value = "100", value_parser = seconds)]
    budget: Duration,
    /// Presolve with every strategy and CNF encoding, not only with the usual one
    #[arg(long, conflicts_with = "no_presolve")]
    presolve: bool,
    /// Run the models only as they are written
    #[arg(long)]
    no_presolve: bool,
    #[command(flatten)]
    methods: RaceFlags,
    #[command(flatten)]
    running: LimitFlags,
    /// Run MiniZinc for each case of a .mzn model, not for many at once
    #[arg(long, help_heading = "Running")]
    no_batch: bool,
}

pub fn run(args: &Args, catalogue: &[Entry]) -> Result<Status> {
    let problem = args.named.open(catalogue, &args.input, args.running.timeout)?;
    let compiling =
        Limits { deadline: Instant::now().checked_add(args.budget), ..args.running.limits() };
    let input = problem.input_to_compare(&args.input, catalogue, !args.no_batch, compiling)?;
    let presolving = match (args.presolve, args.no_presolve) {
        (true, _) => Presolving::Everywhere,
        (_, true) => Presolving::Nowhere,
        _ => Presolving::AsSolveDoes,
    };
    let plans = args.methods.lineup()?.plans(input.entry, input.probe(), presolving)?;
    let page = args.view.page(&input.source)?;

    let mut race = Race::new(&input, &plans)?;
    let interrupted = match race.run(args.running.limits(), args.budget) {
        Err(Stop::Interrupted) => true,
        ran => ran.map(|()| false)?,
    };
    let expected = race.expected();
    race.reject_bad_input(&expected, args.running.timeout)?;
    let limit = row::case_limit(&race.lanes, args.running.timeout);
    let row = |lane| {
        let wrong = name_faults(&input, lane, &expected);
        Row::new(input.entry, lane, wrong, limit, interrupted)
    };
    let mut rows: Vec<Row> = race.lanes.iter().map(row).collect();
    row::rank(&mut rows);

    let shown = args.view.show(&rows, &input.source.name, page.filter(|_| !interrupted));
    if interrupted { Err(Stop::Interrupted) } else { shown }
}

/// Writes each wrong answer of a lane to standard error, and counts them.
fn name_faults(input: &Input, lane: &Lane, expected: &[Option<Verdict>]) -> usize {
    let mut count = 0;
    for (index, expected) in expected.iter().enumerate() {
        if let Some(fault) = lane.fault(input, index, expected.as_ref()) {
            note(format_args!("case {}: {}: {fault}", index + 1, lane.plan.flags(input.entry)));
            count += 1;
        }
    }
    count
}
