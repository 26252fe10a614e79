//! A first basis for a program that minimises a ceiling over many of its columns.
//!
//! The simplex would take a dense step for each column that reaches the ceiling. Measured in units
//! of the ceiling, as Charnes and Cooper did, those rows are mere bounds, which flip all at once.
//! Only the basis is carried back, so nothing rests on this being right.

use super::program::{Inequality, Program};
use super::simplex::{self, Entry, Outcome, Place, Simplex};

/// With fewer rows under the ceiling, the steps cost too little to matter.
const FEWEST_CAPS: usize = 16;
const EFFORT_PER_NUMBER: usize = 500;

/// The place of each column and then of each row's slack, if the program has this shape.
pub fn basis(program: &Program, effort: &mut usize) -> Option<Vec<Place>> {
    let [(ceiling, 1..)] = program.objective.terms[..] else { return None };
    // Other ends would become rows. The simplex restores them afterwards.
    let at_zero = |end: f64, open: f64| if end == 0.0 { 0.0 } else { open };
    let mut bounds: Vec<(f64, f64)> = (program.bounds.iter().map(|range| range.to_floats()))
        .map(|(lo, hi)| (at_zero(lo, f64::NEG_INFINITY), at_zero(hi, f64::INFINITY)))
        .collect();
    // The ceiling's column stands for its reciprocal.
    bounds[ceiling] = (0.0, f64::INFINITY);

    let (mut caps, mut others) = (vec![None; bounds.len()], Vec::new());
    for (index, row) in program.rows.iter().enumerate() {
        match cap(row, ceiling).filter(|&(at, top)| top > 0.0 && bounds[at].1 == f64::INFINITY) {
            Some((column, top)) => (caps[column], bounds[column].1) = (Some(index), top),
            None => others.push(index),
        }
    }
    if program.rows.len() - others.len() < FEWEST_CAPS.max(4 * others.len()) {
        return None;
    }

    let rows: Vec<_> = others.iter().map(|&row| divided(&program.rows[row], ceiling)).collect();
    let units = simplex::units(&bounds, rows.iter().map(|row| (row.0.iter().copied(), row.1)));
    let mut costs = vec![0.0; bounds.len()];
    costs[ceiling] = -1.0;
    let mut small = Simplex::new(&costs, &bounds, units);
    for ((terms, side), &row) in rows.into_iter().zip(&others) {
        small.add_row(terms.into_iter(), side, program.rows[row].equal);
    }
    let outcome = small.solve(f64::INFINITY, EFFORT_PER_NUMBER * program.size());
    *effort += small.effort();
    if outcome != Outcome::Optimal || small.place(ceiling) != Place::Basic {
        return None;
    }

    let mut places: Vec<Place> = (0..bounds.len()).map(|column| small.place(column)).collect();
    let mut slacks = vec![Place::Basic; program.rows.len()];
    for (place, cap) in places.iter_mut().zip(caps) {
        if let (Place::Upper, Some(row)) = (*place, cap) {
            (*place, slacks[row]) = (Place::Basic, Place::Lower);
        }
    }
    for (at, &row) in others.iter().enumerate() {
        slacks[row] = small.place(bounds.len() + at);
    }
    Some([places, slacks].concat())
}

/// The column and the factor, if the row says `column ≤ factor · ceiling`.
fn cap(row: &Inequality, ceiling: usize) -> Option<Entry> {
    let [one, other] = row.terms[..] else { return None };
    let ((column, weight), top) = if one.0 == ceiling { (other, one) } else { (one, other) };
    let fits = top.0 == ceiling && weight > 0 && row.side == 0 && !row.equal;
    fits.then(|| (column, -top.1 as f64 / weight as f64))
}

/// The terms and the side of a row divided by the ceiling, whose weight changes places with the side.
fn divided(row: &Inequality, ceiling: usize) -> (Vec<Entry>, f64) {
    let (own, mut terms): (Vec<Entry>, Vec<Entry>) =
        row.floats().partition(|term| term.0 == ceiling);
    terms.extend((row.side != 0).then_some((ceiling, -row.side as f64)));
    (terms, own.first().map_or(0.0, |term| -term.1))
}
