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
use super::flags::{LimitFlags, Named, Sample, seconds};
use super::input::Input;
use super::method::RaceFlags;
use super::race::Lane;
use super::run::{Plan, Presolving};
use super::terminal::{indented, note, print, quoted};
use super::{Result, Status, Stop, generate};
use crate::contest::problem::{Dice, Draw, Entry, Scope};
use crate::workers::Limits;
use suspect::{Failure, Hunt, Suspect};

const USUAL_TIMEOUT: Duration = Duration::from_secs(2);
const SHRINKING_TIME: Duration = Duration::from_secs(30);
/// A program is quick, and each case is solved only once. The encodings are many.
const CASES_FOR_A_PROGRAM: u32 = 1000;
const CASES_FOR_THE_ENCODINGS: u32 = 50;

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
    methods: RaceFlags,
    #[command(flatten)]
    running: LimitFlags,
}

/// A generated case, with the choices that made it.
#[derive(Clone)]
struct GeneratedCase {
    draws: Vec<Draw>,
    text: String,
}

/// What every trial needs.
struct Harness<'a> {
    entry: &'a Entry,
    scope: Scope,
    /// For one case.
    timeout: Duration,
    limits: Limits,
}

impl<'a> Harness<'a> {
    fn case(&self, mut dice: Dice) -> Result<GeneratedCase> {
        let text = generate::case(self.entry, &mut dice)?;
        Ok(GeneratedCase { draws: dice.into_draws(), text })
    }

    fn input(&self, cases: &[GeneratedCase]) -> Result<Input<'a>> {
        let text = format!("{}\n{}", cases.len(), cases.iter().map(|case| &case.text).join(""));
        Input::parse(self.entry, Source::generated(text), &[])
    }

    fn solve(&self, input: &Input, plan: Plan, limits: Limits) -> Result<Lane> {
        let mut lane = Lane::new(plan, input.cases.len());
        lane.advance(input, limits, &|| {})?;
        Ok(lane)
    }
}

pub fn run(args: &Args, catalogue: &[Entry]) -> Result<Status> {
    let (entry, timeout) =
        (args.named.entry(catalogue), args.running.timeout.unwrap_or(USUAL_TIMEOUT));
    let limits = Limits { timeout: Some(timeout), ..args.running.limits() };
    let harness = Harness { entry, scope: args.sample.scope(), timeout, limits };
    Destination::new(args.output.as_deref(), None)?;
    let usual = if args.against.is_some() { CASES_FOR_A_PROGRAM } else { CASES_FOR_THE_ENCODINGS };
    let count = args.sample.cases.unwrap_or(usual) as usize;
    let cases: Vec<GeneratedCase> = (0..count)
        .map(|index| harness.case(Dice::seeded(harness.scope, args.sample.seed, index)))
        .try_collect()?;

    // A program is not judged by these plans, but a mistyped choice must not pass in silence.
    let (lineup, sample) = (args.methods.lineup()?, harness.input(&cases[..1])?);
    if args.against.is_some() && (args.no_presolve || args.methods.names_any()) {
        note("warning: the flags that choose encodings have no effect with --against");
    }
    let presolving = if args.no_presolve { Presolving::Nowhere } else { Presolving::Everywhere };
    let plans = lineup.plans(entry, sample.probe(), presolving)?;
    let hunt = match &args.against {
        Some(command) => program::hunt(&harness, command, &cases)?,
        None => encodings::hunt(&harness, &plans, lineup.names_a_solver(), args.budget, &cases)?,
    };
    let (suspect, cases, failure) = match hunt {
        Hunt::Ended(status) => return Ok(status),
        Hunt::Caught(suspect, cases, failure) => (suspect, cases, failure),
    };
    note("found a failure; shrinking it");
    let (smallest, failure) =
        shrink::shrink(&harness, cases, failure, Instant::now() + SHRINKING_TIME, &*suspect)?;
    report(args, &harness.input(&smallest)?, &*suspect, &failure).map(|()| Status::Wrong)
}

fn report(args: &Args, input: &Input, suspect: &dyn Suspect, failure: &Failure) -> Result<()> {
    let stem = format!("stress-{}-{}", input.entry.name, args.sample.seed);
    let mut path = args.output.clone().unwrap_or_else(|| unused_name(&stem));
    let saved = Destination::new(Some(&path), None).and_then(|destination| {
        // The report shows the input, so standard output needs no second copy.
        destination.is_file().then(|| destination.write(&input.source.text)).transpose()
    });
    let saving = if let Ok(Some(())) = saved {
        "saved as"
    } else {
        path = unused_name(&stem);
        "for you to save as"
    };
    let whole_run = std::env::args_os().map(|arg| quoted(&arg.to_string_lossy())).join(" ");
    let mut text = format!("WRONG: {}\n", failure.fault);
    let mut section = |title: &str, body: &str| {
        if !body.is_empty() {
            text += &format!("{title}:\n{}", indented(body));
        }
    };
    let title = format!("The smallest failing input found, {saving} {}", path.display());
    section(&title, &input.source.text);
    section("Expected", &failure.expected);
    section("Found", if failure.found.is_empty() { "(nothing)" } else { &failure.found });
    section("The end of its standard error", &failure.errors);
    section("To repeat it", &suspect.repetition(&quoted(&path.to_string_lossy())));
    section("To repeat the whole run", &whole_run);
    let printed = print(&text);
    saved.and(if let Err(Stop::ClosedPipe) = printed { Ok(()) } else { printed })
}

fn unused_name(stem: &str) -> PathBuf {
    let copies = (2..).map(|copy| format!("{stem}-{copy}.in"));
    let mut paths = [format!("{stem}.in")].into_iter().chain(copies).map(PathBuf::from);
    paths.find(|path| !path.exists()).expect("the names never run out")
}
