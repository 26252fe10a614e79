//! `report`: stored results, presented again without another race.

use std::path::PathBuf;

use super::records;
use super::view::View;
use crate::cli::files::Source;
use crate::cli::{Result, Status};

#[derive(clap::Args)]
pub struct Args {
    /// What one run of `compare --json` wrote; `-` is standard input
    results: PathBuf,
    #[command(flatten)]
    view: View,
}

pub fn run(args: &Args) -> Result<Status> {
    let source = Source::read(&args.results)?;
    let rows = records::read(&source.text).map_err(|fault| format!("{}: {fault}", source.name))?;
    args.view.show(&rows, &source.name, args.view.page(&source)?)
}
