//! What a race showed, in a few sentences.

use itertools::Itertools;

use super::row::{Ending, Row};
use crate::cli::terminal::counted;

/// One run cannot tell apart two times that are closer than this ratio.
const TIE: f64 = 1.1;

/// `rows` are ranked, best first.
pub fn verdict(rows: &[Row]) -> Vec<String> {
    [wrong(rows), interruption(rows), Some(winner(rows)), duel(rows, false), duel(rows, true)]
        .into_iter()
        .flatten()
        .collect()
}

fn wrong(rows: &[Row]) -> Option<String> {
    let count = rows.iter().filter(|row| row.wrong > 0).count();
    (count > 0).then(|| format!("WRONG: {} gave a wrong answer.", counted(count, "row")))
}

fn interruption(rows: &[Row]) -> Option<String> {
    let [cut, unrun] = [Ending::Interrupted, Ending::NotRun]
        .map(|ending| rows.iter().filter(|row| row.status == ending).count());
    (cut + unrun > 0).then(|| {
        let all = counted(rows.len(), "row");
        format!("Interrupted: of {all}, {unrun} never ran and {cut} did not get all their time.")
    })
}

fn winner(rows: &[Row]) -> String {
    let Some(best) = rows.iter().find(|row| is_placed(row)) else {
        return "No row solved any case rightly.".into();
    };
    let label = best.label();
    if !best.is_complete() {
        return format!("No row finished. The best is {label}, with {}.", result(best));
    }
    let rivals = rows.iter().filter(|row| row.ratio.is_some_and(|ratio| ratio < TIE));
    let ties = match rivals.unique_by(|row| row.family()).skip(1).map(Row::label).join(", ") {
        labels if labels.is_empty() => labels,
        labels => format!(" Too close to call: {labels}."),
    };
    format!("Fastest: {label}, with {}.{ties}", result(best))
}

/// The best SMT row against the best SAT row, on the best model that has both.
fn duel(rows: &[Row], presolve: bool) -> Option<String> {
    let (smt, sat) = duellists(rows, presolve)?;
    let outcome = match (smt.is_complete(), sat.is_complete(), sat.seconds / smt.seconds) {
        (true, true, ratio) if ratio >= TIE => format!("SMT is {ratio:.1} times as fast"),
        (true, true, ratio) if ratio <= 1.0 / TIE => {
            format!("SAT is {:.1} times as fast", 1.0 / ratio)
        }
        (true, true, _) => "a tie".into(),
        _ => format!("SMT solved {}, and SAT {}", result(smt), result(sat)),
    };
    let (model, form) = (&smt.model, form(presolve));
    Some(format!("SMT against SAT on {model} ({} and cnf), {form}: {outcome}.", smt.backend))
}

/// The form in which a row's solver got the model.
pub fn form(presolve: bool) -> &'static str {
    if presolve { "after the rewrites" } else { "as written" }
}

pub fn duellists(rows: &[Row], presolve: bool) -> Option<(&Row, &Row)> {
    let has_run = |row: &&Row| row.presolve == presolve && row.wrong == 0 && row.seconds > 0.0;
    let entrants = || rows.iter().filter(has_run);
    entrants().filter(|row| is_placed(row) && (row.is_smt() || row.is_sat())).find_map(|leader| {
        let peers = || entrants().filter(|row| row.model == leader.model);
        peers().find(|row| row.is_smt()).zip(peers().find(|row| row.is_sat()))
    })
}

fn is_placed(row: &Row) -> bool {
    row.solved > 0 && row.wrong == 0
}

fn result(row: &Row) -> String {
    match row.is_complete() {
        true => format!("{} in {:.3} s", counted(row.cases, "case"), row.seconds),
        false => format!("{} of {}", row.solved, counted(row.cases, "case")),
    }
}
