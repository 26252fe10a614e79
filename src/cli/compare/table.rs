//! The rows as a table for people.

use itertools::Itertools;

use super::row::Row;

/// Each heading, and whether its column holds numbers.
pub const COLUMNS: [(&str, bool); 13] = [
    ("model", false),
    ("backend", false),
    ("strategy", false),
    ("options", false),
    ("solved", true),
    ("wrong", true),
    ("variables", true),
    ("constraints", true),
    ("encode s", true),
    ("solve s", true),
    ("total s", true),
    ("ratio", true),
    ("status", false),
];

pub fn cells(row: &Row) -> [String; 13] {
    [
        row.model.into(),
        row.backend.to_string(),
        row.strategy.clone(),
        row.options(),
        format!("{}/{}", row.solved, row.cases),
        row.wrong.to_string(),
        row.variables.to_string(),
        row.constraints.to_string(),
        format!("{:.3}", row.encode_seconds),
        format!("{:.3}", row.solve_seconds),
        format!("{:.3}", row.seconds),
        row.ratio.map_or("-".into(), |ratio| format!("{ratio:.1}")),
        row.status.into(),
    ]
}

/// Why rows fell short, and which solvers ran.
pub fn footnotes(rows: &[Row]) -> Vec<String> {
    let reasons = rows
        .iter()
        .filter_map(|row| Some((row.detail.as_ref()?, row)))
        .unique_by(|(detail, _)| *detail);
    let solvers = rows.iter().filter_map(|row| row.solver.as_ref()).unique().sorted().join(", ");
    reasons
        .map(|(detail, row)| format!("{}: {detail}", row.label()))
        .chain([format!("Solvers: {solvers}")])
        .collect()
}

pub fn text(rows: &[Row]) -> String {
    let lines = [COLUMNS.map(|column| column.0.to_string())]
        .into_iter()
        .chain(rows.iter().map(cells))
        .collect_vec();
    let widths: [usize; 13] = std::array::from_fn(|column| {
        lines.iter().map(|line| line[column].len()).max().unwrap_or(0)
    });
    let aligned = |line: &[String; 13]| {
        let cell = |((cell, width), (_, numeric)): ((&String, usize), (&str, bool))| {
            if numeric { format!("{cell:>width$}") } else { format!("{cell:<width$}") }
        };
        line.iter().zip(widths).zip(COLUMNS).map(cell).join("  ").trim_end().to_string()
    };
    format!("{}\n\n{}\n", lines.iter().map(aligned).join("\n"), footnotes(rows).join("\n"))
}
