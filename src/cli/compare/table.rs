//! The rows as a table for people.

use std::collections::HashSet;

use itertools::Itertools;

use super::row::{Ending, Row};
use super::verdict::verdict;
use crate::cli::terminal::{counted, inert, printable};

pub struct Column {
    pub heading: &'static str,
    pub numeric: bool,
    pub cell: fn(&Row) -> String,
    /// Left out of the short table.
    detail: bool,
}

const fn words(heading: &'static str, cell: fn(&Row) -> String) -> Column {
    Column { heading, numeric: false, cell, detail: false }
}

const fn number(heading: &'static str, cell: fn(&Row) -> String) -> Column {
    Column { numeric: true, ..words(heading, cell) }
}

const fn detail(heading: &'static str, cell: fn(&Row) -> String) -> Column {
    Column { detail: true, ..number(heading, cell) }
}

pub const COLUMNS: [Column; 16] = [
    words("model", |row| row.model.clone()),
    words("backend", |row| row.backend.clone()),
    words("solver", |row| row.solver_name().into()),
    words("strategy", |row| row.strategy.clone()),
    words("options", Row::options),
    number("solved", |row| format!("{}/{}", row.solved, row.cases)),
    number("by solver", |row| row.by_solver.map_or("-".into(), |cases| cases.to_string())),
    detail("wrong", |row| row.wrong.to_string()),
    detail("variables", |row| row.variables.to_string()),
    detail("constraints", |row| row.constraints.to_string()),
    detail("encode s", |row| format!("{:.3}", row.encode_seconds)),
    detail("solve s", |row| format!("{:.3}", row.solve_seconds)),
    number("total s", |row| format!("{:.3}", row.seconds)),
    number("PAR-2", |row| row.par2.map_or("-".into(), |par2| format!("{par2:.3}"))),
    number("ratio", |row| row.ratio.map_or("-".into(), |ratio| format!("{ratio:.1}"))),
    words("status", |row| serde_json::json!(row.status).as_str().unwrap_or_default().into()),
];

/// The verdict, the table and its notes. Unless `all` are wanted, a row that is not the best of its
/// family shows only if it was wrong or failed.
pub fn text<'a>(rows: &'a [Row], all: bool) -> String {
    let mut families = HashSet::new();
    let is_shown = |row: &&'a Row| {
        let is_leader = families.insert(row.family());
        all || is_leader || matches!(row.status, Ending::Wrong | Ending::Failed)
    };
    let shown = rows.iter().filter(is_shown).collect_vec();
    let mut notes = footnotes(rows);
    if shown.len() < rows.len() {
        let more = counted(rows.len() - shown.len(), "more row");
        notes.push(format!("These are the best of each model and back end; --all shows {more}."));
    }
    let columns = COLUMNS.iter().filter(|column| all || !column.detail).collect_vec();
    let safe = |lines: Vec<String>| lines.iter().map(|line| inert(line) + "\n").join("");
    [safe(verdict(rows)), aligned(&columns, &shown), safe(notes)].join("\n")
}

fn aligned(columns: &[&Column], rows: &[&Row]) -> String {
    let mut lines = vec![String::new(); 1 + rows.len()];
    for column in columns {
        let cells = rows.iter().map(|row| printable(&(column.cell)(row)));
        let cells = [column.heading.into()].into_iter().chain(cells).collect_vec();
        let width = cells.iter().map(|cell| cell.chars().count()).max().unwrap_or(0);
        for (line, cell) in lines.iter_mut().zip(cells) {
            *line += &if column.numeric {
                format!("{cell:>width$}  ")
            } else {
                format!("{cell:<width$}  ")
            };
        }
    }
    lines.iter().map(|line| format!("{}\n", line.trim_end())).collect()
}

/// Why rows fell short, which never ran, and which solvers did.
pub fn footnotes(rows: &[Row]) -> Vec<String> {
    let mut notes = Vec::new();
    for row in rows.iter().unique_by(|row| &row.detail) {
        notes.extend(row.detail.iter().map(|detail| format!("{}: {detail}", row.label())));
    }

    let unrun = rows.iter().filter(|row| row.status == Ending::NotRun).collect_vec();
    for first in unrun.iter().unique_by(|row| row.family()) {
        let settings = unrun.iter().filter(|row| row.family() == first.family());
        let settings = settings.map(|row| format!("{} {}", row.strategy, row.options()));
        let settings = settings.map(|setting| setting.trim_end().to_string()).join(", ");
        let Row { model, backend, .. } = first;
        notes.push(format!("Never ran: {model} {backend} {}: {settings}", first.solver_name()));
    }

    let unfinished = rows.iter().find(|row| !row.is_complete() && row.par2.is_some());
    if let Some(limit) = unfinished.and_then(|row| row.case_limit) {
        notes.push(format!("PAR-2 counts each unsolved case as 2 × {limit:.3} s."));
    }
    let solvers = rows.iter().filter_map(|row| row.solver.as_ref()).flat_map(|all| all.split(", "));
    let solvers = solvers.unique().sorted_unstable().join(", ");
    notes.push(format!("Solvers: {solvers}"));
    notes
}
