//! Literals that say an integer has one value, as in the direct encoding (Walsh, "SAT v CSP",
//! 2000).
//!
//! Whoever needs such a literal asks here first. Then all constraints share one for each value, and
//! it is the model's own if the model has one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Constraint, Flat, Lit, Relation, Row, Var};
use crate::model::Domain;

#[derive(Default)]
pub struct ValueLiterals {
    literals: FxHashMap<(Var, i128), Lit>,
    /// The variables that are `sign · another + offset`, where the other is no view itself.
    views: FxHashMap<Var, (Var, i128, i128)>,
}

/// One half of "the literal holds exactly when the integer has the value".
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Implication {
    ValueSetsLiteral(Var, i128, Lit),
    LiteralSetsValue(Var, i128, Lit),
}

impl ValueLiterals {
    /// Those that the model has.
    pub fn of(flat: &Flat) -> Self {
        Self::default().with_those_of(flat)
    }

    /// The same, but where an equation says `y = x + 1`, one literal serves for `x = 2` and `y = 3`.
    pub fn through_views(flat: &Flat) -> Self {
        let mut equations = Vec::new();
        for row in flat.rows.iter().filter(|row| row.unless.is_empty()) {
            if let [(earlier, a @ (1 | -1)), (later, b @ (1 | -1))] = row.sum.terms[..]
                && row.relation == Relation::Equal
            {
                equations.push((later, earlier, -a * b, row.rhs() * b));
            }
        }
        equations.sort_unstable();
        let mut views = FxHashMap::default();
        for (later, earlier, sign, offset) in equations {
            let (base, base_sign, base_offset) = *views.get(&earlier).unwrap_or(&(earlier, 1, 0));
            if let Some(offset) =
                i128::checked_mul(base_offset, sign).and_then(|it| it.checked_add(offset))
            {
                views.insert(later, (base, sign * base_sign, offset));
            }
        }
        Self { views, ..Self::default() }.with_those_of(flat)
    }

    fn with_those_of(mut self, flat: &Flat) -> Self {
        for (var, value, lit) in Self::stated_in(flat) {
            self.insert(var, value, lit);
        }
        self
    }

    /// Every literal that holds exactly when an integer has a value. A value may have several.
    pub fn stated_in(flat: &Flat) -> Vec<(Var, i128, Lit)> {
        let implications =
            || flat.rows.iter().filter_map(|row| Implication::of(row, &flat.domains));
        let all: FxHashSet<Implication> = implications().collect();
        let mut stated = Vec::new();
        for implication in implications() {
            if let Implication::ValueSetsLiteral(var, value, lit) = implication
                && all.contains(&Implication::LiteralSetsValue(var, value, lit))
            {
                stated.push((var, value, lit));
            }
        }
        for constraint in &flat.constraints {
            if let Constraint::Member { var, values, holds: Some(lit) } = constraint
                && let [value] = values[..]
            {
                stated.push((*var, value, *lit));
            }
        }
        stated
    }

    /// `var` as `sign · base + offset`, where the base is no view.
    pub fn view(&self, var: Var) -> (Var, i128, i128) {
        *self.views.get(&var).unwrap_or(&(var, 1, 0))
    }

    pub fn get(&self, var: Var, value: i128) -> Option<Lit> {
        self.literals.get(&self.key(var, value)).copied()
    }

    /// The caller must tie the literal to the value.
    pub fn insert(&mut self, var: Var, value: i128, lit: Lit) {
        self.literals.insert(self.key(var, value), lit);
    }

    fn key(&self, var: Var, value: i128) -> (Var, i128) {
        let of_base = |&(base, sign, offset): &(Var, i128, i128)| {
            Some((base, value.checked_sub(offset)?.checked_mul(sign)?))
        };
        self.views.get(&var).and_then(of_base).unwrap_or((var, value))
    }
}

impl Implication {
    /// What a row says, if it has one literal and compares one integer with one value. At an end of
    /// the integer's range, an inequality does that too.
    pub fn of(row: &Row, domains: &[Domain]) -> Option<Self> {
        let (&[lit], &[(var, sign @ (1 | -1))]) = (&row.unless[..], &row.sum.terms[..]) else {
            return None;
        };
        let (lo, hi) = domains[var.0].finite().filter(|_| !domains[var.0].real)?;
        let value = row.rhs() * sign;
        let (allowed_end, other_end) = if sign > 0 { (lo, hi) } else { (hi, lo) };
        match row.relation {
            Relation::Equal => Some(Self::LiteralSetsValue(var, value, !lit)),
            Relation::Differ => Some(Self::ValueSetsLiteral(var, value, lit)),
            // With only two values, it would be both.
            Relation::AtMost if hi.abs_diff(lo) < 2 => None,
            Relation::AtMost if value == allowed_end => {
                Some(Self::LiteralSetsValue(var, value, !lit))
            }
            Relation::AtMost if value == other_end - sign => {
                Some(Self::ValueSetsLiteral(var, other_end, lit))
            }
            _ => None,
        }
    }
}
