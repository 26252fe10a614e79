//! Definitions that can be read as inequalities, so that their states can dominate each other.
//!
//! In `t' = t + d` with `t' ≤ 9`, nothing gains from a greater `t'`. So `t' ≥ t + d` will do, if the
//! layer of `t'` takes its least value. Then nothing gains from a greater `t`, and so on up the chain.
//! The same goes for a quotient by a constant. A function that rises with its inputs, such as a maximum,
//! passes the preference on to them.

use std::borrow::Cow;

use itertools::Itertools;

use crate::flat::{
    Constraint, Flat, Linear, Lists, Lock, Locks, Relation, Requirement, Row, Var, product_range,
};
use crate::model::Domain;
use crate::tactics::dp::span::End;

/// The model as the layers read it.
pub struct OneSided<'a> {
    pub rows: Vec<Cow<'a, Row>>,
    /// For each variable, the end that it must keep to for its definition to hold.
    pub ends: Vec<Option<End>>,
    /// For each variable, the end that is best for all the constraints that read it.
    pub preferences: Vec<Option<End>>,
}

/// The inequalities that stand in for the rows at some places.
struct Relaxation {
    end: End,
    places: Vec<usize>,
    inequalities: Vec<Row>,
}

/// A constraint whose result is best at one end, and the inputs that it rises or falls with.
struct Monotone {
    end: End,
    /// One for each mention, with the sign of its effect.
    inputs: Vec<(Var, i128)>,
}

pub fn relax<'a>(flat: &'a Flat, order: &[Var], depths: &[usize]) -> OneSided<'a> {
    let last_var = |requirement: Requirement| requirement.vars().max_by_key(|var| depths[var.0]);
    let ending = flat.requirements().enumerate().filter_map(|(at, it)| Some((last_var(it)?.0, at)));
    let ending = Lists::new(order.len(), ending);
    let (mut locks, mut reads) = (Locks::of(flat), Locks::of_constraints(flat));
    let mut rows = flat.rows.iter().map(|row| Some(Cow::Borrowed(row))).collect_vec();
    let mut ends = vec![None; order.len()];
    for &var in order.iter().rev() {
        let last = Last { var, places: ending.of(var.0), locks: &locks, flat };
        if let Some(Relaxation { end, places, inequalities }) =
            last.equations().or_else(|| last.quotient())
        {
            inequalities.iter().for_each(|row| locks.add_row(row, 1));
            let mut inequalities = inequalities.into_iter();
            for place in places {
                locks.add_row(&flat.rows[place], -1);
                rows[place] = inequalities.next().map(Cow::Owned);
            }
            ends[var.0] = Some(end);
        } else if let Some(Monotone { end, inputs }) = last.function() {
            reads.add_both([var], -1);
            for (input, sign) in inputs {
                let may_rise = (sign > 0) == (end == End::Greatest);
                locks.add(input, may_rise, -1);
                reads.add(input, may_rise, -1);
            }
        }
    }
    let preferences = flat.vars().map(|var| free_end(reads.on(var), 0)).collect();
    OneSided { rows: rows.into_iter().flatten().collect(), ends, preferences }
}

/// The end from which nothing keeps a variable, if `own` of its locks on each side do not count.
fn free_end(lock: Lock, own: i32) -> Option<End> {
    if lock.down == own { Some(End::Least) } else { (lock.up == own).then_some(End::Greatest) }
}

/// A variable, and the places of the requirements in which it comes last.
struct Last<'a> {
    var: Var,
    places: &'a [usize],
    locks: &'a Locks,
    flat: &'a Flat,
}

impl Last<'_> {
    fn rows(&self, relation: Relation) -> impl Iterator<Item = (usize, &Row)> {
        let rows = self.places.iter().filter_map(|&at| Some((at, self.flat.rows.get(at)?)));
        rows.filter(move |(_, row)| row.relation == relation)
    }

    /// Equations of which at most one applies, if nothing else keeps the variable from an end.
    fn equations(&self) -> Option<Relaxation> {
        let (places, equations): (Vec<_>, Vec<_>) = self.rows(Relation::Equal).unzip();
        if !equations.iter().array_combinations().all(|[one, other]| one.excludes(other)) {
            return None;
        }
        if equations.iter().flat_map(|row| &row.unless).any(|guard| guard.var == self.var) {
            return None;
        }
        let given: Option<Vec<_>> =
            equations.iter().map(|row| row.sum.solved_for(self.var)).collect();
        let given = Linear::hull(&given?, &self.flat.domains)?;
        let end = self.harmless_end(equations.len() as i32, given)?;
        let inequality = |Row { unless, sum, .. }: &Row| {
            let is_floor = sum.weight(self.var) < 0;
            let sum =
                if is_floor == (end == End::Least) { sum.clone() } else { sum.clone().negated() };
            Row { unless: unless.clone(), sum, relation: Relation::AtMost }
        };
        Some(Relaxation {
            end,
            places,
            inequalities: equations.into_iter().map(inequality).collect(),
        })
    }

    fn function(&self) -> Option<Monotone> {
        let definition = self.places.iter().find_map(|&at| match self.flat.requirement(at) {
            Requirement::Constraint(constraint) if constraint.defines(self.var) => Some(constraint),
            _ => None,
        })?;
        let domains = &self.flat.domains;
        let terms = |items: &[Linear]| items.iter().flat_map(|item| item.terms.clone()).collect();
        let (given, inputs) = match definition {
            Constraint::Max { of, .. } => {
                let lo = of.iter().map(|item| item.range(domains).lo).max()?;
                (Domain { lo, ..Linear::hull(of, domains)? }, terms(of))
            }
            Constraint::Element { items, .. } => (Linear::hull(items, domains)?, terms(items)),
            &Constraint::Product { left, right, .. } => {
                let is_natural = |var: Var| domains[var.0].lo >= Some(0);
                let factors = [(left, right), (right, left)].into_iter();
                let rising = factors.filter(|&(_, other)| is_natural(other));
                let range = product_range(domains[left.0], domains[right.0]);
                (range, rising.map(|(factor, _)| (factor, 1)).collect())
            }
            _ => return None,
        };
        Some(Monotone { end: self.harmless_end(1, given)?, inputs })
    }

    /// The end from which nothing but the definition's `own` locks keeps the variable. On that side, its
    /// domain must hold the whole range that the definition has `given`.
    fn harmless_end(&self, own: i32, given: Domain) -> Option<End> {
        let (lock, domain) = (self.locks.on(self.var), self.flat.domains[self.var.0]);
        let (lo, hi) = given.finite()?;
        if lock.down == own && Some(lo) >= domain.lo {
            return Some(End::Least);
        }
        (lock.up == own && Some(hi) <= domain.hi).then_some(End::Greatest)
    }

    /// `7q ≤ x ≤ 7q + 6` holds q from both sides. If only one side stops it, the other is needless.
    fn quotient(&self) -> Option<Relaxation> {
        let sides = self.rows(Relation::AtMost).filter(|(_, row)| row.unless.is_empty());
        let sides = sides.filter(|(_, row)| row.sum.weight(self.var).abs() > 1);
        let by_weight = sides.sorted_by_key(|(_, row)| row.sum.weight(self.var));
        let [(floor_place, floor), (ceiling_place, ceiling)] = by_weight.collect_array()?;
        if floor.width_with(ceiling)? < ceiling.sum.weight(self.var) - 1 {
            return None;
        }
        let end = free_end(self.locks.on(self.var), 1)?;
        let (lo, hi) = self.flat.domains[self.var.0].finite()?;
        let (last_value, place, needless) = match end {
            End::Least => (lo, ceiling_place, ceiling),
            End::Greatest => (hi, floor_place, floor),
        };
        // Where the domain's end is what stops it, the needless side must hold too.
        let at_the_end = needless.sum.clone().replacing(self.var, &last_value.into()).ok()?;
        let relaxation = Relaxation { end, places: vec![place], inequalities: Vec::new() };
        (at_the_end.end(true, &self.flat.domains)? <= 0).then_some(relaxation)
    }
}
