//! Rows as JSON and CSV, for other programs and for keeping.

use serde_json::{Deserializer, Value};

use super::row::{FORMAT, Row};

/// Spreadsheets are read by position, so these are the columns for good.
const CSV_KEYS: [&str; 21] = [
    "format",
    "problem",
    "model",
    "backend",
    "strategy",
    "card",
    "int",
    "presolve",
    "status",
    "cases",
    "solved",
    "wrong",
    "variables",
    "constraints",
    "encode_seconds",
    "solve_seconds",
    "seconds",
    "ratio",
    "solver",
    "jamsat",
    "detail",
];

pub fn json_lines(rows: &[Row]) -> String {
    rows.iter().map(|row| serde_json::to_string(row).expect("a row is plain data") + "\n").collect()
}

pub fn csv(rows: &[Row]) -> anyhow::Result<String> {
    let field = |value: &Value| match value {
        Value::Null => String::new(),
        // A spreadsheet would run it as a formula.
        Value::String(text) if text.starts_with(['=', '+', '-', '@', '\t', '\r']) => {
            format!("'{text}")
        }
        Value::String(text) => text.clone(),
        other => other.to_string(),
    };
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(CSV_KEYS)?;
    for row in rows {
        let row = serde_json::to_value(row)?;
        writer.write_record(CSV_KEYS.map(|key| field(&row[key])))?;
    }
    Ok(String::from_utf8(writer.into_inner()?)?)
}

/// The rows that [`json_lines`] wrote, in this release or an earlier one. There is at least one.
pub fn read(text: &str) -> Result<Vec<Row>, String> {
    let mut rows: Vec<Row> = Vec::new();
    for (row, number) in Deserializer::from_str(text).into_iter::<Row>().zip(1..) {
        let row = row.map_err(|error| format!("expected what `compare --json` writes: {error}"))?;
        let first = rows.first().unwrap_or(&row);
        let fault = if row.format != FORMAT {
            format!("has format {}, and this jamsat reads format {FORMAT}", row.format)
        } else if (&row.problem, row.cases) != (&first.problem, first.cases) {
            "is from another run than the first row".into()
        } else if !row.has_sound_times() {
            "does not have a time, or null, for each of its cases".into()
        } else {
            rows.push(row);
            continue;
        };
        return Err(format!("row {number} {fault}"));
    }
    if rows.is_empty() { Err("there are no rows".into()) } else { Ok(rows) }
}
