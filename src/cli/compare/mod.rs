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

use itertools::izip;

use super::flags::{Effort, seconds};
use super::heat::Heat;
use super::input::Input;
use super::method::Methods;
use super::named::NamedOrFile;
use super::terminal::note;
use super::{Result, Status, Stop};
use crate::cli::run::{Lane, Verdict};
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
    methods: Methods,
    #[command(flatten)]
    effort: Effort,
}

pub fn run(args: &Args, catalogue: &[Entry]) -> Result<Status> {
    let problem = args.named.open(catalogue, &args.input, args.effort.timeout)?;
    let compiling =
        Limits { deadline: Instant::now().checked_add(args.budget), ..args.effort.limits() };
    let input = problem.input_to_compare(&args.input, catalogue, compiling)?;
    let presolve: &[bool] = if args.presolve { &[false, true] } else { &[false] };
    let lineup = args.methods.lineup()?;
    let mut plans = lineup.portfolios(input.entry, input.probe(), !args.no_presolve);
    plans.extend(lineup.plans(input.entry, input.probe(), presolve)?);
    if !args.no_presolve {
        lineup.add_advised(&mut plans, input.entry, input.probe());
    }
    let page = args.view.page(&input.source)?;

    let mut heat = Heat::new(&input, &plans)?;
    let interrupted = match heat.run(args.effort.limits(), args.budget) {
        Err(Stop::Interrupted) => true,
        ran => ran.map(|()| false)?,
    };
    let expected = heat.expected();
    heat.reject_bad_input(&expected, args.effort.timeout)?;
    let limit = row::case_limit(&heat.lanes, args.effort.timeout);
    let row = |lane| {
        let wrong = name_faults(&input, lane, &expected);
        Row::new(input.entry, lane, wrong, limit, interrupted)
    };
    let mut rows: Vec<Row> = heat.lanes.iter().map(row).collect();
    row::rank(&mut rows);

    let shown = args.view.show(&rows, &input.source.name, page.filter(|_| !interrupted));
    if interrupted { Err(Stop::Interrupted) } else { shown }
}

/// Writes each wrong answer of a lane to standard error, and counts them.
fn name_faults(input: &Input, lane: &Lane, expected: &[Option<Verdict>]) -> usize {
    let faults = izip!(0.., &input.cases, expected).filter_map(|(index, (_, case), expected)| {
        let fault = lane.fault(index, &**case, expected.as_ref())?;
        Some(format!("case {}: {}: {fault}", index + 1, lane.plan.flags(input.entry)))
    });
    faults.inspect(|fault| note(fault)).count()
}
