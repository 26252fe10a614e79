//! What every stage may take for granted of a flat model, and so must leave true.

use super::{Constraint, Flat, Linear, Lit, Relation, Var};

/// The invariant that is broken.
type Checked = Result<(), &'static str>;

fn ensure(holds: bool, invariant: &'static str) -> Checked {
    if holds { Ok(()) } else { Err(invariant) }
}

impl Flat {
    /// In a debug build, panics if the model that `stage` has left breaks an invariant.
    #[track_caller]
    pub fn debug_assert_valid(&self, stage: &str) {
        debug_assert_eq!(self.check(), Ok(()), "after {stage}");
    }

    fn check(&self) -> Checked {
        let names = self.names.as_ref().map_or(self.domains.len(), Vec::len);
        ensure(names == self.domains.len(), "if there are names, each variable has one")?;
        for row in &self.rows {
            self.check_sum(&row.sum)?;
            row.unless.iter().try_for_each(|&lit| self.check_lit(lit))?;
            // Adding one to the constant makes it weak, unless that overflows.
            let may_be_strict = row.sum.is_real(&self.domains) || row.sum.constant == i128::MAX;
            ensure(row.relation != Relation::Below || may_be_strict, "only reals are strict")?;
        }
        self.constraints.iter().try_for_each(|constraint| self.check_constraint(constraint))?;
        self.objectives.iter().try_for_each(|sum| self.check_sum(sum))
    }

    fn check_var(&self, var: Var) -> Checked {
        ensure(var.0 < self.domains.len(), "each variable has a domain")
    }

    fn check_lit(&self, lit: Lit) -> Checked {
        self.check_var(lit.var)?;
        ensure(self.domains[lit.var.0].suits_literal(), "a literal's variable is 0 or 1")
    }

    fn check_sum(&self, sum: &Linear) -> Checked {
        ensure(sum.terms.is_sorted_by(|a, b| a.0 < b.0), "terms ascend, and no variable repeats")?;
        for &(var, weight) in &sum.terms {
            self.check_var(var)?;
            ensure(weight != 0 && weight != i128::MIN, "a weight is not zero, and can be negated")?;
        }
        ensure(sum.constant != i128::MIN, "a constant can be negated")
    }

    fn check_constraint(&self, constraint: &Constraint) -> Checked {
        constraint.sums().into_iter().try_for_each(|sum| self.check_sum(sum))?;
        constraint.bare_vars().into_iter().try_for_each(|var| self.check_var(var))?;
        let integers = match constraint {
            Constraint::Product { .. } | Constraint::AllDifferent(_) => Vec::new(),
            Constraint::Max { of, .. } => return ensure(!of.is_empty(), "a maximum has items"),
            Constraint::Element { index, .. } => vec![*index],
            Constraint::Member { var, values, holds } => {
                ensure(values.is_sorted_by(|a, b| a < b), "the values of a set ascend")?;
                holds.iter().try_for_each(|&lit| self.check_lit(lit))?;
                vec![*var]
            }
            Constraint::Table { vars, rows } => {
                ensure(rows.iter().all(|row| row.len() == vars.len()), "rows fit their table")?;
                vars.clone()
            }
            _ => constraint.vars(),
        };
        let has_real = integers.iter().any(|var| self.domains[var.0].real);
        ensure(!has_real, "no real stands where only an integer has a meaning")
    }
}

#[cfg(test)]
mod tests {
    use crate::flat::testing::Maker;
    use crate::flat::{Linear, Row};

    #[test]
    fn broken_invariants_are_named() {
        let mut maker = Maker::new(0);
        let (fixed, wide) = (maker.var(1, 1), maker.var(0, 2));
        maker.flat.rows.push(Row::clause(vec![fixed.into()]));
        assert_eq!(maker.flat.check(), Ok(()));
        maker.flat.objectives.push(Linear { terms: vec![(wide, 1), (fixed, 1)], constant: 0 });
        assert_eq!(maker.flat.check(), Err("terms ascend, and no variable repeats"));
        maker.flat.rows.push(Row::clause(vec![wide.into()]));
        assert_eq!(maker.flat.check(), Err("a literal's variable is 0 or 1"));
    }
}
