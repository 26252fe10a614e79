//! Posts the constraints that are not linear: on huub's propagators, or as clauses over values.

use std::time::Instant;

use huub::actions::{IntDecisionActions, IntInspectionActions, PostingActions};
use huub::constraints::int_array_element::IntArrayElementBounds;
use huub::constraints::int_array_minimum::IntArrayMinimumBounds;
use huub::constraints::int_mul::IntMulBounds;
use huub::constraints::int_unique::{IntUniqueBounds, IntUniqueDomain, IntUniqueValue};
use huub::solver::IntLitMeaning;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::domains::{VALUES_PER_ITEM, check_fit};
use super::meter::{Account, Priority, Shadow};
use super::subtours::NoSubtours;
use super::{Bool, Int, Lcg, schedules};
use crate::backends::Backend;
use crate::backends::lower::decompose;
use crate::flat::{Constraint, Flat, Linear, Var, sorted_groups};
use crate::model::error::{Result, in_time};

/// Nanoseconds for each variable, in one run of a propagator that scans, sorts or matches them.
const SCANNING: u64 = 25;
const SORTING: u64 = 100;
const MATCHING: u64 = 200;

/// Decomposes what [`Lcg`] does not take whole, and refuses numbers that are too large for it.
pub fn lower(flat: &mut Flat, deadline: Option<Instant>) -> Result<()> {
    let is_whole = |constraint: &mut Constraint| {
        !matches!(constraint, Constraint::Divide { .. } | Constraint::Member { holds: Some(_), .. })
    };
    let schedules = schedules::lower(flat, deadline)?;
    let whole = flat.constraints.extract_if(.., is_whole).collect_vec();
    decompose(flat, Backend::Lcg.language().takes, deadline)?;
    // Propagators take views, so a longer sum gets a variable.
    let mut totals = FxHashMap::default();
    for mut constraint in whole.into_iter().chain(schedules) {
        in_time(deadline)?;
        for sum in constraint.parts_mut().0.into_iter().filter(|sum| sum.terms.len() > 1) {
            let terms = Linear { terms: std::mem::take(&mut sum.terms), constant: 0 };
            if !totals.contains_key(&terms) {
                let total = flat.fresh("total", terms.range(&flat.domains));
                flat.require_equal(&[], total, &terms)?;
                totals.insert(terms.clone(), total);
            }
            sum.terms.push((totals[&terms], 1));
        }
        flat.constraints.push(constraint);
    }
    check_fit(flat)
}

impl Lcg {
    pub(super) fn constraint(&mut self, constraint: &Constraint) {
        match constraint {
            Constraint::Product { left, right, result } => {
                let [left, right, result] = [left, right, result].map(|var| self.views[var.0]);
                IntMulBounds::post(&mut self.solver, left, right, result);
                self.shadow(vec![left, right, result], Priority::Highest, SORTING);
            }
            Constraint::Max { of, result } => {
                let mut negated = of.iter().map(|sum| -self.view(sum)).collect_vec();
                let least = -self.views[result.0];
                IntArrayMinimumBounds::post(&mut self.solver, negated.clone(), least);
                negated.push(least);
                self.shadow(negated, Priority::Low, 2 * SCANNING);
            }
            Constraint::Element { index, items, result } => self.element(*index, items, *result),
            // The variable was made with only those values.
            Constraint::Member { holds: None, .. } => {}
            // Lowering leaves only those of one value.
            Constraint::Member { var, values, holds: Some(holds) } => {
                let (holds, equals) = (self.lit(*holds), self.equals(*var, values[0]));
                self.clause([!holds, equals]);
                self.clause([holds, !equals]);
            }
            Constraint::AllDifferent(sums) => self.all_different(sums),
            Constraint::Table { vars, rows } => self.table(vars, rows),
            Constraint::Circuit(next) => {
                self.all_different(&next.iter().map(|&var| var.into()).collect_vec());
                let next = next.iter().map(|var| self.views[var.0]).collect_vec();
                let account = Account::new(&self.meter, next.len());
                self.solver.add_propagator(Box::new(NoSubtours { next, account }));
            }
            Constraint::Schedule(kind, operands) => self.schedule(*kind, operands),
            Constraint::Divide { .. } => unreachable!("a division is decomposed"),
        }
    }

    /// Has the meter charged whenever one of huub's propagators on `views` runs.
    pub(super) fn shadow(&mut self, views: Vec<Int>, priority: Priority, nanos_each: u64) {
        self.constraints += 1;
        let nanos = nanos_each * (2 + views.len() as u64);
        let account = Account::new(&self.meter, views.len());
        self.solver.add_propagator(Box::new(Shadow { views, priority, nanos, account }));
    }

    fn element(&mut self, index: Var, items: &[Linear], result: Var) {
        let chosen = (0..items.len()).map(|place| self.equals(index, place as i128)).collect_vec();
        if items.iter().all(|item| item.terms.is_empty()) {
            return self.tie(result, items.iter().map(|item| item.constant).zip(chosen));
        }
        let mut views = items.iter().map(|item| self.view(item)).collect_vec();
        let (index, result) = (self.views[index.0], self.views[result.0]);
        self.refuted |=
            IntArrayElementBounds::post(&mut self.solver, views.clone(), index, result).is_err();
        views.extend([index, result]);
        self.shadow(views, Priority::Low, SCANNING);
    }

    fn table(&mut self, vars: &[Var], rows: &[Vec<i128>]) {
        if let &[first, second] = vars {
            for (var, own, partner, other) in [(first, 0, second, 1), (second, 1, first, 0)] {
                let ways = rows.iter().map(|row| (row[own], self.equals(partner, row[other])));
                let ways = ways.collect_vec();
                self.support(var, ways);
            }
            return;
        }
        // A column that tells the rows apart already has a literal for each.
        let key = (0..vars.len()).find(|&column| rows.iter().map(|row| row[column]).all_unique());
        let chooser = |row: &Vec<i128>| match key {
            Some(column) => self.equals(vars[column], row[column]),
            None => self.boolean(),
        };
        let chosen = rows.iter().map(chooser).collect_vec();
        for (column, &var) in vars.iter().enumerate().filter(|&(column, _)| Some(column) != key) {
            self.tie(var, rows.iter().map(|row| row[column]).zip(chosen.iter().copied()));
        }
    }

    /// Each literal gives `var` its value, and `var` has no value without one of them.
    fn tie(&mut self, var: Var, ways: impl Iterator<Item = (i128, Bool)> + Clone) {
        for (value, way) in ways.clone().filter(|&(_, way)| way != false.into()) {
            let equals = self.equals(var, value);
            self.clause([!way, equals]);
        }
        self.support(var, ways);
    }

    /// `var` has a value only if one of the literals for that value holds.
    fn support(&mut self, var: Var, ways: impl IntoIterator<Item = (i128, Bool)>) {
        for (value, mut ways) in sorted_groups(ways) {
            ways.push(!self.equals(var, value));
            self.clause(ways);
        }
    }

    fn all_different(&mut self, sums: &[Linear]) {
        let views = sums.iter().map(|sum| self.view(sum)).collect_vec();
        if views.len() < 2 {
            return;
        }
        let bounds = views.iter().map(|view| view.bounds(&self.solver));
        let (lo, hi) = bounds.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).expect("there are two");
        // In a permutation each value is taken.
        for value in (lo..=hi).take_while(|_| hi - lo < views.len() as i64) {
            let takers =
                views.iter().map(|view| view.lit(&mut self.solver, IntLitMeaning::Eq(value)));
            let takers = takers.collect_vec();
            self.clause(takers);
        }
        self.observe(&views);
        // huub ends a search by fixing each lazy integer at its least value, and then overlooks that a
        // propagator has removed this value. So those are kept apart by their bounds alone.
        let eager = sums.iter().filter(|sum| !sum.vars().any(|var| self.is_lazy[var.0]));
        let eager = eager.map(|sum| self.view(sum)).collect_vec();
        let all_are_eager = eager.len() == views.len();
        if eager.len() > 1 {
            IntUniqueValue::post(&mut self.solver, eager);
        }
        if self.by_domain && all_are_eager && hi - lo < VALUES_PER_ITEM * views.len() as i64 {
            IntUniqueDomain::post(&mut self.solver, views.clone());
            self.shadow(views, Priority::Low, MATCHING);
        } else {
            IntUniqueBounds::post(&mut self.solver, views.clone());
            self.shadow(views, Priority::Low, SORTING);
        }
    }
}
