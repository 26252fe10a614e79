//! `compare`: which encoding wins.

mod charts;
mod html;
mod row;
mod table;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use itertools::Itertools;

use super::files::Destination;
use super::flags::{Effort, Methods, Named, seconds};
use super::input::Input;
use super::terminal::{Progress, note, print};
use super::{Result, Status, Stop};
use crate::problem::Entry;
use crate::run::{Lane, Plan, Verdict, expected_answers, race};
use crate::workers::Limits;
use row::Row;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    named: Named,
    /// The contest input; `-` is standard input
    input: PathBuf,
    /// Write one JSON object for each row
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// Write the rows as CSV
    #[arg(long)]
    csv: bool,
    /// Also write a self-contained page with the table and its plots
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// The time that all the rows share
    #[arg(long, value_name = "SECONDS", default_value = "100", value_parser = seconds)]
    budget: Duration,
    /// Add a presolved row beside each plain one
    #[arg(long, conflicts_with = "no_presolve")]
    presolve: bool,
    /// Run only the plain rows, as is the default
    #[arg(long)]
    no_presolve: bool,
    #[command(flatten)]
    methods: Methods,
    #[command(flatten)]
    effort: Effort,
}

pub fn run(args: &Args, catalogue: &[Entry]) -> Result<Status> {
    let input = Input::read(args.named.entry(catalogue), &args.input, catalogue)?;
    let presolve: &[bool] = if args.presolve { &[false, true] } else { &[false] };
    let plans = args.methods.choices().all(input.entry, input.probe(), presolve)?;
    let page = args
        .html
        .as_deref()
        .map(|path| Destination::new(Some(path), Some(&input.source)))
        .transpose()?;

    let mut heat = Heat::new(&input, &plans)?;
    let ran = heat.run(args.effort.limits(), args.budget);
    if let Err(Stop::Error(_)) = ran {
        return ran.map(|()| Status::Done);
    }
    let expected = heat.expected();
    if let Some(index) = expected.iter().position(|verdict| *verdict == Some(Verdict::BadInput)) {
        return Err(input.broken_guarantee(index, args.effort.timeout));
    }
    let mut rows = Vec::new();
    for lane in heat.lanes.iter().filter(|lane| ran.is_ok() || !lane.is_unfinished()) {
        let faults = input.cases.iter().zip(&expected).enumerate().filter_map(
            |(index, ((_, case), expected))| {
                Some(format!(
                    "case {}: {}: {}",
                    index + 1,
                    lane.plan.flags(input.entry),
                    lane.fault(index, &**case, expected.as_ref())?
                ))
            },
        );
        rows.push(Row::new(input.entry, lane, faults.inspect(|fault| note(fault)).count()));
    }
    row::rank(&mut rows);

    if let Some(page) = page.filter(|_| ran.is_ok()) {
        page.write(
            &html::page(&input, &rows)
                .map_err(|error| format!("cannot draw the plots: {error}"))?,
        )?;
    }
    let printed = print(&match (args.json, args.csv) {
        (true, _) => row::json_lines(&rows),
        (_, true) => row::csv(&rows).map_err(|error| error.to_string())?,
        _ => table::text(&rows),
    });
    ran?;
    if rows.iter().any(|row| row.wrong > 0) {
        Ok(Status::Wrong)
    } else {
        printed.map(|()| Status::Done)
    }
}

/// Plans racing on one input, with the reference beside them as the judge.
pub struct Heat<'a> {
    input: &'a Input<'a>,
    reference: Option<Lane>,
    pub lanes: Vec<Lane>,
}

impl<'a> Heat<'a> {
    pub fn new(input: &'a Input, plans: &[Plan]) -> Result<Self> {
        let lane = |plan| Lane::new(plan, input.cases.len());
        let lanes = plans.iter().copied().map(lane).collect_vec();
        if let Ok(missing) = lanes.iter().map(|lane| lane.solver.clone().err()).all_equal_value()
            && let Some(advice) = missing
        {
            return Err(advice.into());
        }
        Ok(Self {
            input,
            reference: input.entry.has_reference.then(|| lane(Plan::REFERENCE)),
            lanes,
        })
    }

    /// Stops early if the reference finds the input bad.
    pub fn run(&mut self, limits: Limits, budget: Duration) -> Result<()> {
        let Input { entry, cases, .. } = self.input;
        let progress = Progress::new(budget.as_secs(), "s of the budget");
        let tick = |plan: &Plan| progress.set(progress.elapsed().as_secs(), plan.flags(entry));
        if let Some(reference) = &mut self.reference {
            let deadline = Some(Instant::now() + budget.max(Duration::from_secs(10)));
            reference.advance(
                entry,
                cases,
                Limits { timeout: None, deadline, ..limits },
                &|| tick(&Plan::REFERENCE),
            )?;
            if (0..cases.len()).any(|index| reference.verdict(index) == Some(&Verdict::BadInput)) {
                return Ok(());
            }
        }
        Ok(race(entry, cases, &mut self.lanes, limits, budget, &tick)?)
    }

    pub fn expected(&self) -> Vec<Option<Verdict>> {
        expected_answers(&self.input.cases, self.reference.as_ref(), &self.lanes)
    }

    /// The reference's lane, then the others.
    pub fn all_lanes(&self) -> impl Iterator<Item = &Lane> {
        self.reference.iter().chain(&self.lanes)
    }
}
