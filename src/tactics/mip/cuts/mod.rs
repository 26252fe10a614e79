//! Cutting planes: rows that every integer solution satisfies, and the simplex's vertex does not.
//!
//! Floating point picks which rows to add up and how to round them. The cut is then derived in
//! integers, and is valid whatever was picked.

mod implied_bounds;
mod mir;
mod paths;
mod secants;
mod subtours;
mod zero_half;

use std::cell::Cell;

use itertools::Itertools;

use super::build::Legend;
use super::lp::{Job, Lp};
use super::program::{Bounds, Inequality, Program};
use super::simplex::Simplex;

/// A column that is nearer than this to a whole number is not worth a cut.
const FRACTIONAL: f64 = 1e-3;
/// The point lies on a bound or a row that is nearer than this.
const TOUCHING: f64 = 1e-6;
/// A cut must lie this far from the vertex.
const LEAST_EFFICACY: f64 = 1e-4;
/// The cosine above which two cuts count as the same.
const PARALLEL: f64 = 0.9;
/// A cut slows the simplex as if it had this many more terms than it has.
const ROW_OVERHEAD: f64 = 10.0;
/// A round adds this many terms, and half as many more as the program has.
const TERMS_PER_ROUND: usize = 2000;

/// Finds the cuts of one kind.
type Finder = fn(&Separator, &mut Simplex) -> Vec<Inequality>;

/// The kinds of cut for any program. A test demands that each be of use.
pub const KINDS: &[(&str, Finder)] = &[
    ("Gomory", |separator, simplex| separator.gomory_cuts(simplex)),
    ("mixed-integer rounding", |separator, _| separator.mir_cuts()),
    ("implied bound", |separator, _| separator.implied_bound_cuts()),
    ("flow path", |separator, _| separator.path_cuts()),
    ("zero-half", |separator, _| separator.zero_half_cuts()),
];

/// A point to cut off, and the bounds within which cuts must be valid.
pub struct Separator<'a> {
    program: &'a Program,
    /// The rows that are no cuts.
    model_rows: &'a [Inequality],
    bounds: &'a [Bounds],
    point: &'a [f64],
    effort: Cell<usize>,
}

/// The rows that the vertex breaks, among those of the model that are too many to state beforehand.
pub fn lazy_rows(lp: &mut Lp, legend: &Legend) -> Vec<Inequality> {
    let mut rows = subtours::subtours(lp, &legend.circuits);
    rows.extend(secants::secants(lp, &legend.parabolas));
    rows
}

/// The best cuts for the simplex's optimal vertex, valid within `bounds`.
pub fn separate(lp: &mut Lp, bounds: &[Bounds]) -> Vec<Inequality> {
    separate_by_kind(lp, bounds).into_iter().map(|(_, cut)| cut).collect()
}

/// The same, each with the name of its kind.
pub fn separate_by_kind(lp: &mut Lp, bounds: &[Bounds]) -> Vec<(&'static str, Inequality)> {
    let Lp { program, simplex, point, first_cut, size, .. } = lp;
    let model_rows = &program.rows[..*first_cut];
    let separator = Separator { program, model_rows, bounds, point, effort: Cell::new(0) };
    let mut cuts = Vec::new();
    for &(kind, find) in KINDS {
        cuts.extend(find(&separator, simplex).into_iter().map(|cut| (kind, cut)));
    }
    let chosen = separator.select(cuts, TERMS_PER_ROUND + *size / 2);
    let effort = separator.effort.get();
    lp.charge(Job::Separate(effort));
    chosen
}

/// How far `value` is from a whole number.
pub fn fractionality(value: f64) -> f64 {
    (value - value.round()).abs()
}

impl Separator<'_> {
    fn charge(&self, effort: usize) {
        self.effort.set(self.effort.get() + effort);
    }

    fn is_fractional(&self, column: usize) -> bool {
        self.program.is_integer(column) && fractionality(self.point[column]) > FRACTIONAL
    }

    /// The rows with a heavy weight on a fractional column, each with a sign that makes it `≤`.
    fn knapsack_rows(&self) -> impl Iterator<Item = (usize, i64)> {
        let is_knapsack = |row: &Inequality| {
            row.terms.iter().any(|&(column, by)| by.abs() > 1 && self.is_fractional(column))
        };
        let rows = self.model_rows.iter().positions(is_knapsack);
        rows.flat_map(|row| self.model_rows[row].signs().iter().map(move |&sign| (row, sign)))
    }

    /// How far the point lies on the wrong side of a cut.
    fn efficacy(&self, cut: &Inequality) -> f64 {
        cut.violation(self.point) / cut.norm().max(1.0)
    }

    fn most_efficacious(&self, cuts: impl Iterator<Item = Inequality>) -> Option<Inequality> {
        cuts.max_by(|a, b| self.efficacy(a).total_cmp(&self.efficacy(b)))
    }

    /// Takes deep and short cuts first, and none that is parallel to one taken, up to about
    /// `most_terms` in all.
    fn select<K>(&self, cuts: Vec<(K, Inequality)>, most_terms: usize) -> Vec<(K, Inequality)> {
        let mut rated = Vec::new();
        for (kind, cut) in cuts {
            let efficacy = self.efficacy(&cut);
            if efficacy > LEAST_EFFICACY {
                rated.push((efficacy / (ROW_OVERHEAD + cut.terms.len() as f64).sqrt(), kind, cut));
            }
        }
        rated.sort_by(|a, b| b.0.total_cmp(&a.0));

        let (mut chosen, mut terms) = (Vec::new(), 0);
        // The chosen cuts, scaled to a length of one, column by column.
        let mut normals: Vec<Vec<(usize, f64)>> = vec![Vec::new(); self.point.len()];
        for (_, kind, cut) in rated {
            let (norm, mut cosines) = (cut.norm(), vec![0.0; chosen.len()]);
            for (column, weight) in cut.floats() {
                for &(other, other_weight) in &normals[column] {
                    cosines[other] += other_weight * weight / norm;
                }
            }
            if cosines.iter().all(|&cosine| cosine < PARALLEL) {
                for (column, weight) in cut.floats() {
                    normals[column].push((chosen.len(), weight / norm));
                }
                terms += cut.terms.len();
                chosen.push((kind, cut));
            }
            if terms >= most_terms {
                break;
            }
        }
        chosen
    }
}
