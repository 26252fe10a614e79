//! The results as one page that needs nothing else.

use itertools::Itertools;

use super::charts::{cactus, scatter};
use super::row::Row;
use super::table::{COLUMNS, cells, footnotes};
use crate::cli::input::Input;
use crate::options::Backend;

const STYLE: &str = "
body { font: 15px/1.5 system-ui, sans-serif; color: #222; background: #fff; max-width: 72rem; margin: 2rem auto; padding: 0 1rem }
svg { max-width: 100%; height: auto }
.scroll { overflow-x: auto }
table { border-collapse: collapse; font-size: 14px; white-space: nowrap }
th, td { padding: .2rem .6rem; text-align: left; border-bottom: 1px solid #e3e3e3 }
.number { text-align: right; font-variant-numeric: tabular-nums }
.partial { color: #6b6b6b }
.wrong { background: #fbe3d6 }
";

/// Twice the palette: solid lines, then dashed.
const MOST_CURVES: usize = 12;

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// `rows` are ranked, best first.
pub fn page(input: &Input, rows: &[Row]) -> anyhow::Result<String> {
    let title = escaped(&format!("{} on {}", input.entry.name, input.source.name));
    let winner = match rows.first().filter(|row| row.is_complete()) {
        Some(best) => format!(
            "<strong>{}</strong> wins, with all {} cases in {:.3} s.",
            escaped(&best.label()),
            best.cases,
            best.seconds
        ),
        None => "No row solved every case within the budget.".into(),
    };
    let leaders = rows
        .iter()
        .filter(|row| row.solved > 0)
        .unique_by(|row| (row.model, row.backend))
        .take(MOST_CURVES);
    let cactus = cactus(&leaders.collect_vec())?;
    let smt = rows.iter().find(|row| row.backend.is_z3());
    let sat = rows.iter().find(|row| row.backend == Backend::Cnf);
    let duel = match smt.zip(sat) {
        Some((smt, sat)) => format!(
            "<p>The best row of each. SAT is faster below the diagonal. Orange cases on an edge were not solved by one side.</p>\n{}",
            scatter(smt, sat)?
        ),
        None => "<p>This needs a row on Z3 and a row on <code>cnf</code>.</p>".into(),
    };
    let notes = footnotes(rows).iter().map(|note| format!("<p>{}</p>", escaped(note))).join("\n");
    Ok(format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>{STYLE}</style>
</head>
<body>
<h1>{title}</h1>
<p>{winner}</p>
<h2>Cactus plot</h2>
<p>The best row of each model and back end. Lower and further right is better.</p>
{cactus}
<h2>SMT against SAT, case by case</h2>
{duel}
<h2>All rows</h2>
<p>Times and sizes are sums over the cases that a row reached.</p>
<div class="scroll"><table>
{}
</table></div>
{notes}
</body>
</html>
"#,
        table(rows)
    ))
}

fn table(rows: &[Row]) -> String {
    let line = |class: &str, tag: &str, cells: [String; 13]| {
        let cell = |(cell, (_, numeric)): (&String, (&str, bool))| {
            format!(
                "<{tag}{}>{}</{tag}>",
                if numeric { r#" class="number""# } else { "" },
                escaped(cell)
            )
        };
        format!(r#"<tr class="{class}">{}</tr>"#, cells.iter().zip(COLUMNS).map(cell).join(""))
    };
    let class = |row: &Row| match row.wrong {
        0 if row.is_complete() => "complete",
        0 => "partial",
        _ => "wrong",
    };
    let head = line("head", "th", COLUMNS.map(|column| column.0.into()));
    [head].into_iter().chain(rows.iter().map(|row| line(class(row), "td", cells(row)))).join("\n")
}
