//! Rows that every integer solution satisfies, and the simplex's vertex does not.
//!
//! Floating point picks which to try. Each is then derived in integers, and is valid whatever was picked.

mod covers;
mod parity;
mod paths;
mod rounding;
mod tours;

pub use tours::short_tours;

use super::conflicts::{Conflicts, at_most_one, clique_of};
use super::lp::Lp;
use super::program::{Bounds, Inequality, Program};
use super::simplex::Place;

/// A cut must lie this far from the vertex.
const LEAST_DEPTH: f64 = 1e-4;
/// The cosine above which two cuts count as the same.
const PARALLEL: f64 = 0.9;
/// Longer cliques would fill the graph of conflicts.
const LONGEST_CLIQUE: usize = 40;

/// A point to cut off, among the bounds within which cuts must be valid.
pub struct Target<'a> {
    pub program: &'a Program,
    pub bounds: &'a [Bounds],
    pub point: &'a [f64],
}

/// How far `value` is from a whole number.
pub fn fractionality(value: f64) -> f64 {
    (value - value.round()).abs()
}

impl Target<'_> {
    fn is_fractional(&self, column: usize) -> bool {
        self.program.is_integer(column) && fractionality(self.point[column]) > 1e-3
    }

    fn depth(&self, cut: &Inequality) -> f64 {
        cut.excess(self.point) / cut.length().max(1.0)
    }

    fn deepest(&self, cuts: impl Iterator<Item = Inequality>) -> Option<Inequality> {
        cuts.max_by(|a, b| self.depth(a).total_cmp(&self.depth(b)))
    }

    /// Longer cuts from the tableau slow the simplex by more than they gain.
    fn longest_cut(&self) -> usize {
        200 + self.point.len() / 10
    }

    /// Cliques grown from each fractional literal, among the literals that the point uses.
    fn cliques(&self, rows: &[Inequality]) -> Vec<Inequality> {
        let value = |lit: usize| (self.point[lit / 2] - (lit % 2) as f64).abs();
        let known = rows.iter().filter_map(|row| clique_of(self.program, row));
        let used = known.map(|lits| lits.into_iter().filter(|&lit| value(lit) > 1e-3).collect());
        let used: Vec<Vec<usize>> =
            used.filter(|lits: &Vec<_>| lits.len() <= LONGEST_CLIQUE).collect();
        let conflicts = Conflicts::new(self.point.len(), used.iter());
        let mut allowance = 1_000_000;
        let grow = |lit: usize| {
            let mut clique = vec![lit];
            conflicts.extend(&mut clique, |lit| (-1e6 * value(lit)) as i64, &mut allowance);
            at_most_one(Some(&clique).filter(|clique| clique.len() > 2)?)
        };
        (0..2 * self.point.len())
            .filter(|lit| self.is_fractional(lit / 2))
            .filter_map(grow)
            .collect()
    }

    /// The deepest cuts that are unlike each other, of `allowance` terms in all.
    fn select(&self, cuts: Vec<Inequality>, mut allowance: usize) -> Vec<Inequality> {
        let rate = |cut: Inequality| (self.depth(&cut), cut);
        let mut rated: Vec<_> =
            cuts.into_iter().map(rate).filter(|cut| cut.0 > LEAST_DEPTH).collect();
        let worth =
            |(depth, cut): &(f64, Inequality)| depth / (10.0 + cut.terms.len() as f64).sqrt();
        rated.sort_by(|a, b| worth(b).total_cmp(&worth(a)));
        let mut chosen = Vec::new();
        let mut by_column: Vec<Vec<(usize, f64)>> = vec![Vec::new(); self.point.len()];
        for (_, cut) in rated {
            let (length, mut cosines) = (cut.length(), vec![0.0; chosen.len()]);
            for (column, weight) in cut.floats() {
                by_column[column]
                    .iter()
                    .for_each(|&(other, by)| cosines[other] += by * weight / length);
            }
            if cosines.iter().all(|cosine| *cosine < PARALLEL) {
                allowance = allowance.saturating_sub(cut.terms.len());
                cut.floats()
                    .for_each(|(at, weight)| by_column[at].push((chosen.len(), weight / length)));
                chosen.push(cut);
            }
            if allowance == 0 {
                break;
            }
        }
        chosen
    }
}

/// Cuts for the simplex's optimal vertex, valid within `bounds`.
pub fn separate(lp: &mut Lp, bounds: &[Bounds]) -> Vec<Inequality> {
    let mut basic: Vec<usize> = (0..bounds.len())
        .filter(|&at| lp.program.is_integer(at) && lp.simplex.place(at) == Place::Basic)
        .filter(|&at| fractionality(lp.point[at]) > 0.01)
        .collect();
    basic.sort_by(|&a, &b| fractionality(lp.point[b]).total_cmp(&fractionality(lp.point[a])));
    let deadline = lp.effort() + 300_000 + 100 * lp.size;
    let mut cuts = Vec::new();
    for column in basic {
        let multipliers = lp.simplex.isolating(column);
        let multipliers = lp.by_program_row(multipliers);
        let target = Target { program: &lp.program, bounds, point: &lp.point };
        let cut = target.gomory(&multipliers);
        let terms = multipliers.iter().map(|&(row, _)| lp.program.rows[row].terms.len());
        lp.own_effort += 10 * terms.sum::<usize>();
        cuts.extend(cut.filter(|cut| cut.terms.len() <= target.longest_cut()));
        if lp.effort() > deadline {
            break;
        }
    }

    let target = Target { program: &lp.program, bounds, point: &lp.point };
    let rows = &lp.program.rows[..lp.first_cut];
    for (index, row) in rows.iter().enumerate() {
        if row.terms.iter().any(|term| term.1.abs() > 1 && target.is_fractional(term.0)) {
            for &sign in row.signs() {
                cuts.extend(target.cover(row, sign));
                cuts.extend(target.rounded_sum(&[(index, sign.into())]));
                cuts.extend(target.implied_bounds(row, sign));
            }
            lp.own_effort += 200 * row.terms.len();
        }
    }
    cuts.extend(target.cliques(rows));
    cuts.extend(target.path_cuts(rows, &mut lp.own_effort));
    cuts.extend(target.zero_halves(&mut lp.own_effort));
    lp.own_effort += 30 * lp.size;
    target.select(cuts, 2000 + lp.size / 2)
}
