//! The sweep down, for helpers: ties each one that is used to its definition.

use itertools::Itertools;

use super::graph::Definition;
use super::output::{Helper, Output, Sides};
use crate::flat::{Constraint, Linear, Lit, Relation, Var};
use crate::model::Domain;
use crate::model::error::{Result, in_time};

impl<'a> Output<'a> {
    /// The latest helper comes first, so that all the uses of each one are known in its turn.
    pub fn write_definitions(&mut self) -> Result<()> {
        let graph = self.graph;
        for var in (graph.truth.var.0..graph.domains.len()).rev().map(Var) {
            in_time(graph.deadline)?;
            if let Some(&mut Helper { place: Some(place), sides, settled }) = self.helper(var) {
                match settled.iter().position(|&settled| settled) {
                    // Its definition was written when it was demanded.
                    Some(value)
                        if !matches!(graph.definition(var), Some(Definition::Member(..))) =>
                    {
                        self.clause(&[if value == 1 { place } else { !place }], &[]);
                    }
                    _ => self.write_definition(var, place, sides)?,
                }
            }
        }
        Ok(())
    }

    fn write_definition(&mut self, var: Var, place: Lit, sides: Sides) -> Result<()> {
        let constraint = match self.graph.definition(var).expect("it is a helper") {
            Definition::All(_) | Definition::Xor(..) | Definition::Compare(..) => {
                if sides.at_most {
                    self.write_statement(var.into(), !place)?;
                }
                if sides.at_least {
                    self.write_statement(!Lit::from(var), place)?;
                }
                return Ok(());
            }
            Definition::Copy(sum) | Definition::Shorthand(sum) => {
                return self.row(&[], Linear::from(var).minus(sum)?, Relation::Equal);
            }
            Definition::Remainder(quotient) => {
                self.place(*quotient, Sides::BOTH);
                return Ok(());
            }
            Definition::Max(items) if !sides.at_most => {
                for item in self.maximum_items(items) {
                    self.row(&[], item.clone().minus(&var.into())?, Relation::AtMost)?;
                }
                return Ok(());
            }
            Definition::Max(items) => {
                let of = self.maximum_items(items).into_iter().map(|item| self.exact_sum(item));
                Constraint::Max { of: of.try_collect()?, result: place.var }
            }
            Definition::Member(member, values) => Constraint::Member {
                var: self.exact_var(*member)?,
                values: values.clone(),
                holds: Some(place),
            },
            Definition::Product(left, right) => Constraint::Product {
                left: self.exact_var(*left)?,
                right: self.exact_var(*right)?,
                result: place.var,
            },
            Definition::Quotient { dividend, divisor, nonzero } => Constraint::Divide {
                dividend: self.exact_sum(dividend)?,
                divisor: self.safe_divisor(divisor, *nonzero)?,
                quotient: place.var,
                remainder: self.exact_var(Var(var.0 + 1))?,
            },
            Definition::Element { index, items, in_range, reach } => Constraint::Element {
                index: self.safe_index(index, *in_range, *reach)?,
                items: items.iter().map(|item| self.exact_sum(item)).try_collect()?,
                result: place.var,
            },
        };
        self.flat.constraints.push(constraint);
        Ok(())
    }

    fn safe_divisor(&mut self, divisor: &Linear, nonzero: Lit) -> Result<Linear> {
        let divisor = self.exact_sum(divisor)?;
        match self.is_settled(nonzero) {
            true => Ok(divisor),
            false if nonzero == !self.graph.truth => Ok(1.into()),
            false => divisor.plus(&self.exact_lit(!nonzero).into(), 1),
        }
    }

    fn safe_index(&mut self, index: &Linear, in_range: Lit, reach: Domain) -> Result<Var> {
        let (index, safe) = (self.exact_sum(index)?, self.is_settled(in_range));
        if let Some(var) = index.as_var().or(self.indices.get(&index).copied()).filter(|_| safe) {
            return Ok(var);
        }
        let var = self.flat.fresh("index", reach);
        if safe {
            self.flat.require_equal(&[], var, &index)?;
            self.indices.insert(index, var);
        } else if in_range != !self.graph.truth {
            let in_range = self.exact_lit(in_range);
            self.flat.require_equal(&[!in_range], var, &index)?;
            self.flat.require_equal(&[in_range], var, &reach.lo.unwrap_or_default().into())?;
        }
        Ok(var)
    }

    /// The items, with a maximum that only this one uses replaced by its own items.
    fn maximum_items(&self, items: &'a [Linear]) -> Vec<&'a Linear> {
        let (mut pending, mut all) = (items.iter().rev().collect_vec(), Vec::new());
        while let Some(item) = pending.pop() {
            let own = item.as_var().filter(|&var| !self.graph.is_shared(var));
            match own.and_then(|var| self.unplaced(var)) {
                Some(Definition::Max(inner)) => pending.extend(inner.iter().rev()),
                _ => all.push(item),
            }
        }
        all
    }
}
