//! Replaces each constraint that a back end does not take by rows, and by ones that it does.

mod arithmetic;
mod choices;
mod permutations;
mod values;

use std::time::Instant;

use rustc_hash::FxHashMap;

use crate::flat::{Constraint, Flat, Linear, Lit, Relation, Row, ValueLiterals, Var};
use crate::model::Domain;
use crate::model::error::{Result, in_time};

/// What a back end takes besides the rows that say ≤, < and =.
#[derive(Clone, Copy, Debug, Default)]
pub struct Takes {
    pub differ: bool,
    pub products: bool,
    /// Of integers.
    pub all_different: bool,
    /// A `Member` that ties a literal to one value.
    pub value_literals: bool,
}

impl Takes {
    pub fn includes(self, constraint: &Constraint, domains: &[Domain]) -> bool {
        match constraint {
            Constraint::Product { .. } => self.products,
            Constraint::AllDifferent(sums) => {
                self.all_different && !sums.iter().any(|sum| sum.is_real(domains))
            }
            Constraint::Member { values, holds: Some(_), .. } => {
                self.value_literals && values.len() == 1
            }
            _ => false,
        }
    }
}

/// The variables keep their numbers, and helper variables follow them.
pub fn decompose(flat: &mut Flat, takes: Takes, deadline: Option<Instant>) -> Result<()> {
    flat.decompose_schedules(deadline)?;
    let literals = ValueLiterals::of(flat);
    let mut pending = std::mem::take(&mut flat.constraints);
    pending.reverse();
    let mut decomposer = Decomposer {
        flat,
        takes,
        deadline,
        pending,
        allowed: FxHashMap::default(),
        literals,
        spelt: FxHashMap::default(),
    };
    decomposer.learn_holes();
    while let Some(constraint) = decomposer.pending.pop() {
        decomposer.constraint(constraint)?;
    }
    if !takes.differ {
        let rows = decomposer.flat.rows.extract_if(.., |row| row.relation == Relation::Differ);
        for Row { unless, sum, .. } in rows.collect::<Vec<_>>() {
            decomposer.either(&unless, [sum.clone(), sum.negated()], Relation::Below)?;
        }
    }
    Ok(())
}

/// About how many literals [`decompose`] adds for the constraints that grow with their square.
pub fn growth(flat: &Flat, takes: Takes) -> u64 {
    let growth = |constraint: &Constraint| match constraint {
        _ if takes.includes(constraint, &flat.domains) => 0,
        Constraint::AllDifferent(sums) => permutations::literals(sums, &flat.domains),
        Constraint::Circuit(next) => (next.len() as u64).pow(2),
        _ => 0,
    };
    flat.constraints.iter().map(growth).sum::<u64>() + flat.schedule_growth()
}

struct Decomposer<'a> {
    flat: &'a mut Flat,
    takes: Takes,
    deadline: Option<Instant>,
    pending: Vec<Constraint>,
    /// The values of the variables whose domains have holes.
    allowed: FxHashMap<Var, Vec<i128>>,
    literals: ValueLiterals,
    /// The variables that have a literal for every value.
    spelt: FxHashMap<Var, Vec<(i128, Lit)>>,
}

impl Decomposer<'_> {
    fn constraint(&mut self, constraint: Constraint) -> Result<()> {
        in_time(self.deadline)?;
        if self.takes.includes(&constraint, &self.flat.domains) {
            self.flat.constraints.push(constraint);
            return Ok(());
        }
        match constraint {
            Constraint::Product { left, right, result } => self.product(left, right, result),
            Constraint::Max { of, result } => self.max(of, result),
            Constraint::Divide { dividend, divisor, quotient, remainder } => {
                self.divide(&dividend, &divisor, quotient, remainder)
            }
            Constraint::Element { index, items, result } => self.element(index, &items, result),
            Constraint::Member { var, values, holds } => self.member(var, &values, holds),
            Constraint::AllDifferent(sums) => self.all_different(&sums),
            Constraint::Table { vars, rows } => self.table(&vars, rows),
            Constraint::Circuit(next) => self.circuit(&next),
            Constraint::Schedule(..) => unreachable!("schedules are decomposed first"),
        }
    }

    fn flag(&mut self, role: &str) -> Lit {
        self.flat.fresh(role, Domain::BOOLEAN).into()
    }

    fn clause(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.flat.rows.push(Row::clause(lits.into_iter().collect()));
    }

    /// Requires `small ≤ large`, unless one of the literals holds.
    fn at_most(&mut self, unless: &[Lit], small: Linear, large: &Linear) -> Result<()> {
        self.flat.require(unless, small.minus(large)?, Relation::AtMost)
    }

    /// Requires one of two sums to stand in `relation` to zero, unless one of the literals holds.
    fn either(&mut self, unless: &[Lit], sums: [Linear; 2], relation: Relation) -> Result<()> {
        in_time(self.deadline)?;
        let above = self.flag("above");
        for (sum, guard) in sums.into_iter().zip([above, !above]) {
            self.flat.require(&[unless, &[guard]].concat(), sum, relation)?;
        }
        Ok(())
    }

    /// A variable that equals `sum`.
    fn variable_for(&mut self, role: &str, sum: &Linear) -> Result<Var> {
        if let Some(var) = sum.as_var() {
            return Ok(var);
        }
        let var = self.flat.fresh(role, sum.range(&self.flat.domains));
        self.flat.require_equal(&[], var, sum)?;
        Ok(var)
    }
}
