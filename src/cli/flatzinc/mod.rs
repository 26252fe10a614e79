//! `flatzinc`: jamsat as a solver for MiniZinc.

mod register;
mod transcript;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::files::Source;
use super::method::SolverFlags;
use super::terminal::note;
use super::{Result, Status, Stop};
use crate::backends::{Backend, Solver, Strategy};
use crate::minizinc::{self, Ending, Failure, News};
use crate::tactics::Options;
use crate::tactics::Stats;
use crate::workers::interrupt::{self, MAX_WORKERS};
use crate::workers::{Limits, Pool};
use transcript::Transcript;

// MiniZinc passes its own `--backend` on as `-b`.
#[derive(clap::Args)]
#[command(mut_arg("backend", |arg| arg.short('b').help("The encoding, whose solver then does all the searching [default: auto]")))]
pub struct Args {
    /// The FlatZinc file; `-` is standard input
    #[arg(required_unless_present = "register")]
    file: Option<PathBuf>,
    /// Install the configuration and library that `minizinc --solver jamsat` needs
    #[arg(long, exclusive = true)]
    register: bool,
    /// Print every solution; with an objective, every better one
    #[arg(short, long)]
    all_solutions: bool,
    /// Print up to N solutions of a problem with no objective; 0 is all
    #[arg(short, long, value_name = "N")]
    num_solutions: Option<usize>,
    /// Print every better solution
    #[arg(short, long)]
    intermediate: bool,
    /// Ignore the model's search annotations and warm starts
    #[arg(short, long)]
    free_search: bool,
    /// Print statistics, as comments
    #[arg(short, long)]
    statistics: bool,
    /// Race this many encodings, each on a core
    #[arg(short, long, value_name = "N", default_value = "1")]
    parallel: usize,
    /// Vary the solvers' choices
    #[arg(short, long, value_name = "SEED", default_value = "0", allow_negative_numbers = true)]
    random_seed: i128,
    /// Stop after this many milliseconds; 0 is no limit, and below 0 the time is up
    #[arg(short, long, value_name = "MS", allow_negative_numbers = true)]
    time_limit: Option<i128>,
    #[command(flatten)]
    solving: SolverFlags,
}

/// The options of each search. The first is as `asked`; the others vary what was left open.
fn racers(asked: Options, count: usize, seed: u64) -> Result<Vec<Options>> {
    asked.check_compatible().map_err(|error| error.to_string())?;
    let open_backend = (!asked.solver_decides()).then_some(Backend::Auto);
    let rivals = RIVALS.iter().map(|&(solver, strategy)| Options {
        backend: asked.backend.or(open_backend),
        solver: asked.solver.or(Some(solver)),
        strategy: asked.strategy.or(Some(strategy)),
        ..asked
    });
    let racers = [asked].into_iter().chain(rivals.filter(|rival| rival.check_compatible().is_ok()));
    let seeded = |(racer, offset): (Options, u64)| racer.seed(seed.wrapping_add(offset));
    Ok(racers.cycle().zip(0..).map(seeded).take(count).collect())
}

/// What each further core runs.
const RIVALS: [(Solver, Strategy); 5] = [
    (Solver::Cadical, Strategy::Linear),
    (Solver::Z3, Strategy::Binary),
    (Solver::Cadical, Strategy::Cores),
    (Solver::Cadical, Strategy::Binary),
    (Solver::Z3, Strategy::Optimize),
];

type Search = (std::result::Result<Ending, Failure>, Stats);

pub fn run(args: &Args) -> Result<Status> {
    let start = Instant::now();
    let Some(file) = &args.file else { return register::run() };
    let racers = racers(
        args.solving.options()?,
        args.parallel.clamp(1, MAX_WORKERS),
        args.random_seed as u64,
    )?;
    let source = Source::read(file)?;
    let most = match args.num_solutions {
        Some(most @ 1..) => most,
        None if !args.all_solutions => 1,
        _ => usize::MAX,
    };
    // MiniZinc sends what its own compiling has left of the limit, which may be less than nothing.
    let milliseconds = args.time_limit.filter(|&limit| limit != 0).map(|limit| limit.max(0));
    let limit = milliseconds.and_then(|limit| limit.try_into().ok()).map(Duration::from_millis);
    let deadline = limit.and_then(|limit| start.checked_add(limit));
    let limits = Limits { workers: racers.len(), deadline, ..Limits::one_job(None) };
    let pool = Pool::new(racers.len(), limits, |index, link| {
        let mut stats = Stats::default();
        let tell = |news: News| link.note(serde_json::json!(news).to_string());
        let options = racers[index];
        (minizinc::solve(&source.text, options, most, args.free_search, &mut stats, &tell), stats)
    });

    let every_improvement = args.all_solutions || args.intermediate;
    let mut transcript = Transcript::new(start, every_improvement, most, racers.len());
    let _best_is_printed = interrupt::defer();
    let (ending, stats) = match race(pool, &mut transcript) {
        Ok(Some((Ok(ending), stats))) => (ending, Some(stats)),
        Ok(Some((Err(Failure::Unreadable(fault)), _))) => {
            return Err(format!("{}: {fault}", source.name).into());
        }
        Ok(Some((Err(Failure::Unsolved(reason)), _))) => {
            note(format_args!("{}: {reason}", source.name));
            return transcript.close(Ending::Stopped).map(|()| Status::Unknown);
        }
        Ok(None) | Err(Stop::Interrupted) => (Ending::Stopped, None),
        Err(stop) => return Err(stop),
    };
    transcript.close(ending)?;
    if args.statistics {
        transcript.statistics(stats.as_ref())?;
    }
    // MiniZinc takes any other status for a crash, so a time limit ends in this one too.
    Ok(Status::Done)
}

/// The first search to succeed, or else the first one's failure. Nothing if they were cut short.
fn race(mut pool: Pool<Search>, transcript: &mut Transcript) -> Result<Option<Search>> {
    let (mut failure, mut timed_out) = (None, false);
    let mut notes = Vec::new();
    while let Some(finished) = pool.next_hearing(&mut |note| notes.push(note.to_string()))? {
        for note in notes.drain(..) {
            transcript.hear(serde_json::from_str(&note).expect("a worker wrote its news"))?;
        }
        transcript.catch_up()?;
        for (index, result) in finished {
            let search = match result.map_err(|lost| lost.crash) {
                Ok(search @ (Ok(_) | Err(Failure::Unreadable(_)), _)) => return Ok(Some(search)),
                Ok(search) => search,
                Err(Some(how)) => {
                    (Err(Failure::Unsolved(format!("the worker {how}"))), Stats::default())
                }
                Err(None) => {
                    timed_out = true;
                    continue;
                }
            };
            if index == 0 {
                failure = Some(search);
            }
        }
    }
    Ok(failure.filter(|_| !timed_out))
}
