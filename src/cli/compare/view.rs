//! The forms in which ranked rows are presented.

use std::path::PathBuf;

use super::row::Row;
use super::{html, records, table};
use crate::cli::files::{Destination, Source};
use crate::cli::terminal::print;
use crate::cli::{Result, Status};

#[derive(clap::Args)]
pub struct View {
    /// Show every row, not only the best of each model and back end
    #[arg(long)]
    all: bool,
    /// Write one JSON object for every row
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// Write every row as CSV
    #[arg(long)]
    csv: bool,
    /// Also write a self-contained page with the table and its plots
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
}

impl View {
    /// Where the page goes, if one is wanted.
    pub fn page(&self, input: &Source) -> Result<Option<Destination>> {
        self.html.as_deref().map(|path| Destination::new(Some(path), Some(input))).transpose()
    }

    /// `source` names the file that the rows come from.
    pub fn show(&self, rows: &[Row], source: &str, page: Option<Destination>) -> Result<Status> {
        let printed = print(&match (self.json, self.csv) {
            (true, _) => records::json_lines(rows),
            (_, true) => records::csv(rows).map_err(|error| error.to_string())?,
            _ => table::text(rows, self.all),
        });
        if let Some(page) = page {
            let text = html::page(source, rows);
            page.write(&text.map_err(|error| format!("cannot draw the plots: {error}"))?)?;
        }
        match rows.iter().any(|row| row.wrong > 0) {
            true => Ok(Status::Wrong),
            false => printed.map(|()| Status::Done),
        }
    }
}
