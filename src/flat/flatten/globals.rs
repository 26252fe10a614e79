//! The global constraints: whole where they are required, and as logic where they are not.

use itertools::Itertools;

use super::arithmetic::Number;
use super::demands::Demand;
use super::graph::{Graph, Lits};
use crate::flat::{Constraint, Linear, Lit, Relation, Var};
use crate::model::error::Result;
use crate::model::{Global, Parts, Schedule};

impl Graph {
    /// A required constraint stays whole if the flat model has a form for it.
    pub fn require_global(
        &mut self,
        global: &Global,
        items: Vec<Linear>,
        has_reals: bool,
    ) -> Result<Demand> {
        let is_list = !has_reals && items.len() > 1;
        let whole = match global {
            Global::AllDifferent if is_list => Constraint::AllDifferent(items),
            Global::Table(rows) if !has_reals && !items.is_empty() && !rows.is_empty() => {
                Constraint::Table { vars: self.variables_for(items), rows: rows.clone() }
            }
            Global::Circuit if is_list => Constraint::Circuit(self.variables_for(items)),
            Global::Schedule(kind) if is_list => Constraint::Schedule(*kind, items),
            _ => return self.global(global, items).map(Demand::Holds),
        };
        Ok(Demand::Constraint(whole.into()))
    }

    /// A literal that holds exactly when the constraint does.
    pub fn global(&mut self, global: &Global, items: Vec<Linear>) -> Result<Lit> {
        match global {
            Global::AllDifferent => self.all_different(&items),
            Global::Table(rows) => self.table(&items, rows),
            Global::Circuit => self.circuit(items),
            Global::Schedule(kind) => self.schedule(*kind, &items),
        }
    }

    fn variables_for(&mut self, items: Vec<Linear>) -> Vec<Var> {
        items.into_iter().map(|item| self.variable(item)).collect()
    }

    fn all_different(&mut self, items: &[Linear]) -> Result<Lit> {
        let mut differences = Lits::new();
        for (place, item) in items.iter().enumerate() {
            for earlier in &items[..place] {
                differences.push(self.compare(earlier.clone().minus(item)?, Relation::Differ)?);
            }
        }
        Ok(self.all(differences))
    }

    fn table(&mut self, items: &[Linear], rows: &[Vec<i128>]) -> Result<Lit> {
        let mut matches = Lits::new();
        for row in rows {
            let cells = items.iter().zip(row).map(|(item, &cell)| self.equals(item, cell));
            let cells: Lits = cells.try_collect()?;
            matches.push(self.all(cells));
        }
        Ok(self.any(matches))
    }

    /// The walk from place 0 first comes back after a step for each place.
    fn circuit(&mut self, next: Vec<Linear>) -> Result<Lit> {
        let next = next.into_iter().map(|sum| Number { sum, defined: self.truth }).collect_vec();
        let (mut place, mut conditions) = (Linear::default(), Lits::new());
        for step in 1..=next.len() {
            let Number { sum, defined } = self.element(&place, next.clone())?;
            let home = self.equals(&sum, 0)?;
            conditions.extend([defined, if step == next.len() { home } else { !home }]);
            place = sum;
        }
        Ok(self.all(conditions))
    }

    fn schedule(&mut self, kind: Schedule, operands: &[Linear]) -> Result<Lit> {
        let mut conditions = Lits::new();
        for amount in kind.amounts(operands) {
            conditions.push(self.at_most(&0.into(), amount)?);
        }
        match kind.parts(operands) {
            // The load rises only where a task starts.
            Parts::Cumulative { tasks, capacity } => {
                for [time, ..] in tasks {
                    let loads: Vec<_> = tasks.iter().map(|it| self.load(it, time)).try_collect()?;
                    conditions.push(self.at_most(&Linear::total(loads)?, capacity)?);
                }
            }
            Parts::NoOverlap { boxes, strict } => {
                for [one, other] in boxes.into_iter().array_combinations() {
                    let mut ways = Lits::new();
                    for (span, [time, _]) in one.iter().zip(other).chain(other.iter().zip(one)) {
                        ways.push(self.is_over(span, time)?);
                        if !strict {
                            ways.push(self.at_most(&span[1], &0.into())?);
                        }
                    }
                    conditions.push(self.any(ways));
                }
            }
        }
        Ok(self.all(conditions))
    }

    fn load(&mut self, [span @ .., height]: &[Linear; 3], time: &Linear) -> Result<Linear> {
        let conditions = [self.at_most(&span[0], time)?, !self.is_over(span, time)?];
        let running = self.all(conditions);
        self.product(self.indicator(running), height.clone())
    }

    fn is_over(&mut self, [start, size]: &[Linear; 2], time: &Linear) -> Result<Lit> {
        self.at_most(&start.clone().plus(size, 1)?, time)
    }

    fn at_most(&mut self, small: &Linear, large: &Linear) -> Result<Lit> {
        self.compare(small.clone().minus(large)?, Relation::AtMost)
    }
}
