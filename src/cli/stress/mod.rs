//! `stress`: hunt for a wrong answer on random inputs, and shrink it.

mod program;
mod shrink;
mod suspect;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use itertools::Itertools;

use super::compare::Heat;
use super::files::{Destination, Source};
use super::flags::{Effort, Methods, Named, Sample, seconds};
use super::input::Input;
use super::terminal::{Progress, counted, note, print, program, quoted};
use super::{Result, Status, Stop, generate};
use crate::problem::{Dice, Draw, Entry, Scope};
use crate::run::Verdict;
use crate::workers::Limits;
use suspect::{Failure, Suspect};

/// For a case on an encoding, or for one run of the user's program.
const USUAL_TIMEOUT: Duration = Duration::from_secs(2);
const SHRINKING_TIME: Duration = Duration::from_secs(30);

#[derive(clap::Args)]
#[command(mut_arg("cases", |arg| arg.help("The number of cases [default: 50, or 1000 with --against]")))]
#[command(mut_arg("timeout", |arg| arg.help("Give up on a case, or on one run of COMMAND, after this long [default: 2]")))]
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
}

enum Hunt<'a> {
    Ended(Status),
    Caught(Suspect<'a>, Vec<Specimen>, Failure),
}

pub fn run(args: &Args, catalogue: &[Entry]) -> Result<Status> {
    let limits =
        Limits { timeout: args.effort.timeout.or(Some(USUAL_TIMEOUT)), ..args.effort.limits() };
    let bench = Bench { entry: args.named.entry(catalogue), scope: args.sample.scope(), limits };
    Destination::new(args.output.as_deref(), None)?;
    let count =
        args.sample.cases.unwrap_or(if args.against.is_some() { 1000 } else { 50 }) as usize;
    let specimens: Vec<Specimen> = (0..count)
        .map(|index| bench.specimen(Dice::seeded(bench.scope, args.sample.seed, index)))
        .try_collect()?;
    let hunt = match &args.against {
        Some(command) => hunt_in_program(&bench, command, &specimens)?,
        None => hunt_in_encodings(args, &bench, &specimens)?,
    };
    let (suspect, specimens, failure) = match hunt {
        Hunt::Ended(status) => return Ok(status),
        Hunt::Caught(suspect, specimens, failure) => (suspect, specimens, failure),
    };
    note("found a failure; shrinking it");
    let trial = |specimens: &[Specimen]| suspect.trial(&bench, &bench.input(specimens)?);
    let (smallest, failure) =
        shrink::shrink(&bench, specimens, failure, Instant::now() + SHRINKING_TIME, &trial)?;
    report(args, &bench.input(&smallest)?, &suspect, &failure).map(|()| Status::Wrong)
}

/// Each input has at most as many cases as the contest's, which is all the program was written for.
fn hunt_in_program<'a>(
    bench: &Bench,
    command: &'a str,
    specimens: &[Specimen],
) -> Result<Hunt<'a>> {
    let suspect = Suspect::Program(command);
    let progress = Progress::new(specimens.len() as u64, "cases");
    let size = bench.entry.usual_cases.clamp(1, 100);
    for (round, batch) in specimens.chunks(size).enumerate() {
        progress.set((round * size) as u64, String::new());
        if let Some(failure) = suspect.trial(bench, &bench.input(batch)?)? {
            return Ok(Hunt::Caught(suspect, batch.to_vec(), failure));
        }
    }
    drop(progress);
    print(&format!("OK: the program answered {} rightly\n", counted(specimens.len(), "case")))
        .map(|()| Hunt::Ended(Status::Done))
}

fn hunt_in_encodings(args: &Args, bench: &Bench, specimens: &[Specimen]) -> Result<Hunt<'static>> {
    let input = bench.input(specimens)?;
    let presolve: &[bool] = if args.no_presolve { &[false] } else { &[false, true] };
    let plans = args.methods.choices().all(bench.entry, input.probe(), presolve)?;
    let mut heat = Heat::new(&input, &plans)?;
    heat.run(bench.limits, args.budget)?;
    let expected = heat.expected();
    for (index, lane) in itertools::iproduct!(0..specimens.len(), heat.all_lanes().collect_vec()) {
        if let Some(failure) = Failure::of_lane(&input, index, lane, expected[index].as_ref()) {
            let witness = heat
                .all_lanes()
                .find(|other| other.verdict(index) == expected[index].as_ref())
                .unwrap_or(lane);
            return Ok(Hunt::Caught(
                Suspect::Encoding { plan: lane.plan, witness: witness.plan },
                vec![specimens[index].clone()],
                failure,
            ));
        }
    }
    if let Some(index) = expected.iter().position(|verdict| *verdict == Some(Verdict::BadInput)) {
        return Err(input.broken_guarantee(index, bench.limits.timeout));
    }

    let (present, missing): (Vec<_>, Vec<_>) =
        heat.lanes.iter().partition(|lane| lane.solver.is_ok());
    missing
        .iter()
        .filter_map(|lane| lane.solver.as_ref().err())
        .unique()
        .for_each(|advice| note(format_args!("skipped: {advice}")));
    let answered = |index| {
        present
            .iter()
            .filter(|lane| lane.verdict(index).and_then(Verdict::answer).is_some())
            .count()
    };
    let answers: usize = (0..specimens.len()).map(answered).sum();
    let untested = (0..specimens.len()).filter(|&index| answered(index) == 0).count();
    let (status, verdict) = if untested == 0 {
        (Status::Done, "OK".into())
    } else {
        (Status::Unknown, format!("UNKNOWN: no encoding solved {}", counted(untested, "case")))
    };
    print(&format!(
        "{verdict}: {} agree, from {} on {}; {} more timed out or were refused\n",
        counted(answers, "answer"),
        counted(present.len(), "encoding"),
        counted(specimens.len(), "case"),
        present.len() * specimens.len() - answers,
    ))
    .map(|()| Hunt::Ended(status))
}

fn report(args: &Args, input: &Input, suspect: &Suspect, failure: &Failure) -> Result<()> {
    let stem = format!("stress-{}-{}", input.entry.name, args.sample.seed);
    let names = (1..).map(|copy| {
        PathBuf::from(if copy == 1 { format!("{stem}.in") } else { format!("{stem}-{copy}.in") })
    });
    let path = args
        .output
        .clone()
        .into_iter()
        .chain(names.filter(|path| !path.exists()))
        .next()
        .unwrap_or_default();
    let file = quoted(&path.to_string_lossy());
    let (jamsat, problem) = (quoted(&program()), quoted(input.entry.name));
    let repeat = match suspect {
        Suspect::Program(command) => {
            format!("sh -c {} < {file} | {jamsat} check {problem} {file} -", quoted(command))
        }
        Suspect::Encoding { plan, .. } => {
            format!("{jamsat} solve {problem} {file} {}", plan.flags(input.entry))
        }
    };
    let indented = |text: &str| text.lines().map(|line| format!("    {line}\n")).join("");
    let saved = Destination::new(Some(&path), None)
        .and_then(|destination| destination.write(&input.source.text));
    let printed = print(&format!(
        "WRONG: {}\nThe smallest failing input found, saved as {}:\n{}Expected:\n{}Found:\n{}To repeat it:\n    {repeat}\nTo repeat the whole run:\n    {}\n",
        failure.fault,
        path.display(),
        indented(&input.source.text),
        indented(&failure.expected),
        indented(if failure.found.is_empty() { "(nothing)" } else { &failure.found }),
        std::env::args_os().map(|arg| quoted(&arg.to_string_lossy())).join(" "),
    ));
    saved.and(if let Err(Stop::ClosedPipe) = printed { Ok(()) } else { printed })
}
