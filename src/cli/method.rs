//! The flags that choose how to solve.

use clap::builder::{PossibleValue, PossibleValuesParser};
use itertools::Itertools;

use super::Result;
use super::flags::LimitFlags;
use super::solver_flag::{self, SolverList, Suggesting};
use super::terminal::quoted;
use crate::backends::{Backend, Card, IntEncoding, Solver, Strategy};
use crate::cli::run::{Choice, Lineup, Plan};
use crate::contest::problem::Entry;
use crate::tactics::{FORMER_NAMES, Options, Without, switches};

#[derive(clap::Args)]
#[command(next_help_heading = "Encoding")]
pub struct ModelFlag {
    /// The formulation; `list` names them [default: the first that fits]
    #[arg(long)]
    pub model: Option<String>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Encoding")]
pub struct EncodingFlags {
    /// The encoding, whose solver then does all the searching [default: as `list` says]
    #[arg(long)]
    pub backend: Option<Backend>,
    /// How to encode sums; it implies --backend cnf
    #[arg(long)]
    card: Option<Card>,
    /// How to encode integers; it implies --backend cnf
    #[arg(long)]
    int: Option<IntEncoding>,
}

impl EncodingFlags {
    pub fn options(&self) -> Result<Options> {
        let backend =
            backends(self.backend.as_slice(), self.card.is_some() || self.int.is_some())?.pop();
        let (card, int) = (self.card.unwrap_or_default(), self.int.unwrap_or_default());
        Ok(Options { backend, card, int, ..Options::default() })
    }
}

#[derive(clap::Args)]
struct WithoutFlag {
    /// Switch these passes and tactics off; a comma-separated list of the names in `solve --help`
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = switch_names())]
    without: Vec<String>,
}

impl WithoutFlag {
    fn switched_off(&self) -> Without {
        Without::named(self.without.iter().map(String::as_str))
    }
}

fn switch_names() -> PossibleValuesParser {
    let shown = switches().map(|switch| PossibleValue::new(switch.name).help(switch.summary));
    let hidden = FORMER_NAMES.iter().map(|&(name, _)| PossibleValue::new(name).hide(true));
    PossibleValuesParser::new(shown.chain(hidden))
}

/// One way to solve a model.
#[derive(clap::Args)]
#[command(next_help_heading = "Encoding")]
pub struct SolverFlags {
    #[command(flatten)]
    encoding: EncodingFlags,
    /// The solver, or any other as 'smt2:COMMAND' or 'dimacs:COMMAND' [default: the back end's own]
    #[arg(long, visible_alias = "engine", value_parser = Suggesting(solver_flag::one))]
    solver: Option<Solver>,
    /// How the objective is reached; any but auto runs on Z3, unless a back end or a solver is named [default: auto]
    #[arg(long)]
    strategy: Option<Strategy>,
    /// Give the solver the model as written, and leave all the work to it. With no --model, one with an insight is preferred
    #[arg(long)]
    no_presolve: bool,
    #[command(flatten)]
    passes: WithoutFlag,
}

impl SolverFlags {
    pub fn options(&self) -> Result<Options> {
        let (presolve, without) = (!self.no_presolve, self.passes.switched_off());
        let options =
            Options { solver: self.solver, presolve, without, ..self.encoding.options()? };
        Ok(options.strategy(self.strategy.unwrap_or(Strategy::Auto)))
    }
}

/// One way to solve an input.
#[derive(clap::Args)]
pub struct SolveFlags {
    #[command(flatten)]
    formulation: ModelFlag,
    #[command(flatten)]
    solving: SolverFlags,
    #[command(flatten)]
    pub running: LimitFlags,
    /// Report what settled the cases, what each pass did and where the time went, on standard error
    #[arg(long, help_heading = "Running")]
    pub stats: bool,
    /// Run MiniZinc for each case of a .mzn model, not for many at once
    #[arg(long, help_heading = "Running")]
    pub no_batch: bool,
}

impl SolveFlags {
    pub fn choice(&self) -> Result<Choice> {
        Ok(Choice { model: self.formulation.model.clone(), options: self.solving.options()? })
    }
}

/// Many ways to solve.
#[derive(clap::Args)]
#[command(next_help_heading = "Encodings (comma-separated lists; the default is all that fit)")]
pub struct RaceFlags {
    /// The formulations; `list` names them
    #[arg(long, value_delimiter = ',')]
    model: Vec<String>,
    /// The encodings
    #[arg(long, value_delimiter = ',')]
    backend: Vec<Backend>,
    /// The solvers, and any others as 'smt2:COMMAND' or 'dimacs:COMMAND' [default: each back end's own]
    #[arg(long, value_parser = Suggesting(solver_flag::list))]
    solver: Vec<SolverList>,
    /// How the objective is reached
    #[arg(long, value_delimiter = ',')]
    strategy: Vec<Strategy>,
    /// How to encode sums; it implies --backend cnf
    #[arg(long, value_delimiter = ',')]
    card: Vec<Card>,
    /// How to encode integers; it implies --backend cnf
    #[arg(long, value_delimiter = ',')]
    int: Vec<IntEncoding>,
    #[command(flatten)]
    passes: WithoutFlag,
}

impl RaceFlags {
    pub fn names_any(&self) -> bool {
        let Self { model, backend, solver, strategy, card, int, passes } = self;
        let lengths =
            [model.len(), backend.len(), solver.len(), strategy.len(), card.len(), int.len()];
        lengths.iter().sum::<usize>() + passes.without.len() > 0
    }

    pub fn lineup(&self) -> Result<Lineup> {
        Ok(Lineup {
            models: self.model.clone(),
            backends: backends(&self.backend, !self.card.is_empty() || !self.int.is_empty())?,
            solvers: self.solver.iter().flat_map(|list| list.0.clone()).collect(),
            strategies: self.strategy.clone(),
            cards: self.card.clone(),
            ints: self.int.clone(),
            common: Options { without: self.passes.switched_off(), ..Options::default() },
        })
    }
}

/// Naming a CNF encoding, and no back end, means `cnf`.
fn backends(named: &[Backend], names_cnf_encoding: bool) -> Result<Vec<Backend>> {
    match named {
        _ if !names_cnf_encoding || named.contains(&Backend::Cnf) => Ok(named.to_vec()),
        [] => Ok(vec![Backend::Cnf]),
        _ => Err("--card and --int apply only to --backend cnf".to_string().into()),
    }
}

impl Plan {
    /// The flags that ask for this plan, as a shell takes them.
    pub fn flags(&self, entry: &Entry) -> String {
        let Options { backend, solver, strategy, card, int, presolve, without, .. } = self.options;
        let passes = without.names().filter(|_| presolve).join(",");
        let flags = [
            self.model.map(|_| format!("--model {}", quoted(self.model_name(entry)))),
            backend.map(|backend| format!("--backend {backend}")),
            solver.map(|solver| format!("--solver {}", quoted(&solver.to_string()))),
            strategy.map(|strategy| format!("--strategy {strategy}")),
            (card != Card::Auto).then(|| format!("--card {card}")),
            (int != IntEncoding::Auto).then(|| format!("--int {int}")),
            (self.model.is_some() && !presolve).then(|| "--no-presolve".into()),
            (!passes.is_empty()).then(|| format!("--without {passes}")),
        ];
        flags.into_iter().flatten().join(" ")
    }
}
