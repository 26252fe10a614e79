//! The results as one page that needs nothing else.

use itertools::Itertools;

use super::charts::{cactus, scatter};
use super::row::Row;
use super::table::{COLUMNS, Column, footnotes};
use super::verdict::{duellists, form, verdict};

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

fn paragraphs(lines: &[String]) -> String {
    lines.iter().map(|line| format!("<p>{}</p>", escaped(line))).join("\n")
}

/// `rows` are ranked, best first, and come from the file named `source`.
pub fn page(source: &str, rows: &[Row]) -> anyhow::Result<String> {
    let title = escaped(&format!("{}: {source}", rows[0].problem));
    let leaders =
        rows.iter().filter(|row| row.solved > 0).unique_by(|row| row.family()).take(MOST_CURVES);
    let cactus = cactus(&leaders.collect_vec())?;
    let mut duel = String::new();
    for presolve in [false, true] {
        if let Some((smt, sat)) = duellists(rows, presolve) {
            duel += &format!(
                "<p>The best row of each, on one model {}. SAT is faster below the diagonal. Orange cases on an edge were not solved by one side.</p>\n{}",
                form(presolve),
                scatter(smt, sat)?
            );
        }
    }
    if duel.is_empty() {
        duel += "<p>This needs an SMT row and a <code>cnf</code> row of one model.</p>";
    }
    let (verdict, notes) = (paragraphs(&verdict(rows)), paragraphs(&footnotes(rows)));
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
{verdict}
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
    let line = |class: &str, tag: &str, text: &dyn Fn(&Column) -> String| {
        let cell = |column: &Column| {
            let style = if column.numeric { r#" class="number""# } else { "" };
            format!("<{tag}{style}>{}</{tag}>", escaped(&text(column)))
        };
        format!(r#"<tr class="{class}">{}</tr>"#, COLUMNS.iter().map(cell).join(""))
    };
    let class = |row: &Row| match row.wrong {
        0 if row.is_complete() => "complete",
        0 => "partial",
        _ => "wrong",
    };
    let head = line("head", "th", &|column| column.heading.into());
    let body = rows.iter().map(|row| line(class(row), "td", &|column| (column.cell)(row)));
    [head].into_iter().chain(body).join("\n")
}
