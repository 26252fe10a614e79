//! The global constraints: whole where they are required, and as logic where they are not.

use itertools::Itertools;

use super::arithmetic::Number;
use super::graph::{Graph, Lits};
use crate::flat::{Constraint, Linear, Lit, Relation};
use crate::model::error::Result;

impl Graph {
    pub fn whole_table(&mut self, items: Vec<Linear>, rows: &[Vec<i128>]) -> Constraint {
        let vars = items.into_iter().map(|item| self.variable(item)).collect();
        Constraint::Table { vars, rows: rows.to_vec() }
    }

    pub fn whole_circuit(&mut self, next: Vec<Linear>) -> Constraint {
        Constraint::Circuit(next.into_iter().map(|place| self.variable(place)).collect())
    }

    pub fn all_different(&mut self, items: &[Linear]) -> Result<Lit> {
        let mut differences = Lits::new();
        for (place, item) in items.iter().enumerate() {
            for earlier in &items[..place] {
                differences.push(self.compare(earlier.clone().plus(item, -1)?, Relation::Differ)?);
            }
        }
        Ok(self.all(differences))
    }

    pub fn table(&mut self, items: &[Linear], rows: &[Vec<i128>]) -> Result<Lit> {
        let mut matches = Lits::new();
        for row in rows {
            let cells = items.iter().zip(row).map(|(item, &cell)| self.equals(item, cell));
            let cells: Lits = cells.try_collect()?;
            matches.push(self.all(cells));
        }
        Ok(self.any(matches))
    }

    /// The walk from place 0 first comes back after a step for each place.
    pub fn circuit(&mut self, next: Vec<Linear>) -> Result<Lit> {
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
}
