//! `stress`: hunt for a wrong answer on random inputs, and shrink it.

mod encodings;
mod program;
mod shell;
mod shrink;
mod suspect;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use itertools::Itertools;

use super::files::{Destination, Source};
use super::flags::{Effort, Named, Sample, seconds};
use super::input::Input;
use super::method::Methods;
use super::terminal::{indented, note, print, quoted};
use super::{Result, Status, Stop, generate};
use crate::cli::run::{Lane, Plan};
use crate::contest::problem::{Dice, Draw, Entry, Scope};
use crate::workers::Limits;
use suspect::{Failure, Hunt, Suspect};

const USUAL_TIMEOUT: Duration = Duration::from_secs(2);
const SHRINKING_TIME: Duration = Duration::from_secs(30);

#[derive(clap::Args)]
#[command(mut_arg("cases", |arg| arg.help("The number of cases [default: 50, or 1000 with --against]")))]
#[command(mut_arg("timeout", |arg| arg.help("Give up on one case after this long [default: 2]")))]
pub struct Args {
    #[command(flatten)]
    named: Named,
    /// Test this shell command, which reads an input and prints answers, instead of the encodings
    #[arg(long, value_name = "COMMAND")]
    against: Option<String>,
    #[command(flatten)]
    sample: Sample,
    /// The time that the encodings share
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = seconds)]
    budget: Duration,
    /// Save a failing input here [default: a new file named for the problem and the seed]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Test the encodings only without presolve, not both ways
    #[arg(long)]
    no_presolve: bool,
    #[command(flatten)]
    methods: Methods,
    #[command(flatten)]
    effort: Effort,
}

/// A generated case, with the choices that made it.
#[derive(Clone)]
struct Specimen {
    draws: Vec<Draw>,
    text: String,
}

/// What every trial needs.
struct Bench<'a> {
    entry: &'a Entry,
    scope: Scope,
    /// For one case.
    timeout: Duration,
    limits: Limits,
}

impl<'a> Bench<'a> {
    fn specimen(&self, mut dice: Dice) -> Result<Specimen> {
        let text = generate::case(self.entry, &mut dice)?;
        Ok(Specimen { draws: dice.into_draws(), text })
    }

    fn input(&self, specimens: &[Specimen]) -> Result<Input<'a>> {
        let text = format!(
            "{}\n{}",
            specimens.len(),
            specimens.iter().map(|specimen| &specimen.text).join("")
        );
        Input::parse(self.entry, Source::generated(text), &[])
    }

    fn solve(&self, input: &Input, plan: Plan, limits: Limits) -> Result<Lane> {
        let mut lane = Lane::new(plan, input.cases.len());
        lane.advance(self.entry, &input.cases, limits, &|| {})?;
        Ok(lane)
    }
}

pub fn run(args: &Args, catalogue: &[Entry]) -> Result<Status> {
    let (entry, timeout) =
        (args.named.entry(catalogue), args.effort.timeout.unwrap_or(USUAL_TIMEOUT));
    let limits = Limits { timeout: Some(timeout), ..args.effort.limits() };
    let bench = Bench { entry, scope: args.sample.scope(), timeout, limits };
    Destination::new(args.output.as_deref(), None)?;
    let count =
        args.sample.cases.unwrap_or(if args.against.is_some() { 1000 } else { 50 }) as usize;
    let specimens: Vec<Specimen> = (0..count)
        .map(|index| bench.specimen(Dice::seeded(bench.scope, args.sample.seed, index)))
        .try_collect()?;

    // A program is not judged by these plans, but a mistyped choice must not pass in silence.
    let (lineup, sample) = (args.methods.lineup()?, bench.input(&specimens[..1])?);
    let presolve: &[bool] = if args.no_presolve { &[false] } else { &[false, true] };
    let mut plans = lineup.portfolios(entry, sample.probe(), !args.no_presolve);
    plans.extend(lineup.plans(entry, sample.probe(), presolve)?);
    if !args.no_presolve {
        lineup.add_advised(&mut plans, entry, sample.probe());
    }
    let hunt = match &args.against {
        Some(command) => program::hunt(&bench, command, &specimens)?,
        None => encodings::hunt(&bench, &plans, lineup.names_a_solver(), args.budget, &specimens)?,
    };
    let (suspect, specimens, failure) = match hunt {
        Hunt::Ended(status) => return Ok(status),
        Hunt::Caught(suspect, specimens, failure) => (suspect, specimens, failure),
    };
    note("found a failure; shrinking it");
    let (smallest, failure) =
        shrink::shrink(&bench, specimens, failure, Instant::now() + SHRINKING_TIME, &*suspect)?;
    report(args, &bench.input(&smallest)?, &*suspect, &failure).map(|()| Status::Wrong)
}

fn report(args: &Args, input: &Input, suspect: &dyn Suspect, failure: &Failure) -> Result<()> {
    let path = (args.output.clone()).unwrap_or_else(|| {
        unused_name(&format!("stress-{}-{}", input.entry.name, args.sample.seed))
    });
    let saved = Destination::new(Some(&path), None)
        .and_then(|destination| destination.write(&input.source.text));
    let whole_run = std::env::args_os().map(|arg| quoted(&arg.to_string_lossy())).join(" ");
    let sections: [(&str, &str); 6] = [
        (
            &format!("The smallest failing input found, saved as {}", path.display()),
            &input.source.text,
        ),
        ("Expected", &failure.expected),
        ("Found", if failure.found.is_empty() { "(nothing)" } else { &failure.found }),
        ("The end of its standard error", &failure.complaint),
        ("To repeat it", &suspect.repetition(&quoted(&path.to_string_lossy()))),
        ("To repeat the whole run", &whole_run),
    ];
    let sections = sections.iter().filter(|(_, text)| !text.is_empty());
    let sections = sections.map(|(title, text)| format!("{title}:\n{}", indented(text))).join("");
    let printed = print(&format!("WRONG: {}\n{sections}", failure.fault));
    saved.and(if let Err(Stop::ClosedPipe) = printed { Ok(()) } else { printed })
}

fn unused_name(stem: &str) -> PathBuf {
    let copies = (2..).map(|copy| format!("{stem}-{copy}.in"));
    let mut paths = [format!("{stem}.in")].into_iter().chain(copies).map(PathBuf::from);
    paths.find(|path| !path.exists()).expect("the names never run out")
}
