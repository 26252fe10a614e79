//! The direct encoding: a literal for each value of a small integer, in which much that is not
//! linear becomes so.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Builder, plus_lits};
use crate::flat::{Constraint, Flat, Linear, Lit, Relation, Row, ValueLiterals, Var};
use crate::model::Domain;
use crate::tactics::mip::program::Kind;

/// More values would make the rows that tie them too long for the simplex.
const MOST_VALUES: i128 = 2000;
/// Each value is in two rows, and has a column.
const TERMS_PER_VALUE: usize = 4;

/// Each value, in ascending order, and the literal that holds when the variable has it.
pub type Encoding = Rc<[(i128, Lit)]>;

pub struct Encodings {
    made: FxHashMap<Var, Encoding>,
    literals: ValueLiterals,
    /// How many constraints and rows care which value a variable has, and not only how large.
    askers: Vec<usize>,
}

impl Encodings {
    pub fn new(flat: &Flat) -> Self {
        let asks = |row: &&Row| {
            matches!(row.relation, Relation::Equal | Relation::Differ) && row.sum.terms.len() <= 2
        };
        let in_rows = flat.rows.iter().filter(asks).flat_map(|row| row.sum.vars());
        let mut askers = vec![0; flat.domains.len()];
        for var in in_rows.chain(flat.constraints.iter().flat_map(Constraint::vars)) {
            askers[var.0] += 1;
        }
        Self { made: FxHashMap::default(), literals: ValueLiterals::through_views(flat), askers }
    }

    /// Whether an encoding would tie together things that ask about the variable.
    pub fn is_shared(&self, var: Var) -> bool {
        self.askers[var.0] > 1
    }
}

pub fn lit_of(encoding: &Encoding, value: i128) -> Option<Lit> {
    Some(encoding.get(usize::try_from(value.checked_sub(encoding.first()?.0)?).ok()?)?.1)
}

impl Builder<'_> {
    /// Nothing if the variable has too many values.
    pub(super) fn encoding(&mut self, var: Var) -> Option<Encoding> {
        if let Some(known) = self.encodings.made.get(&var) {
            return Some(known.clone());
        }
        let domain = self.domains[var.0];
        if domain == Domain::BOOLEAN {
            return Some([(0, !Lit::from(var)), (1, var.into())].into());
        }
        let (lo, hi) = domain.finite().filter(|_| !domain.real)?;
        let span = hi.checked_sub(lo).filter(|span| (0..MOST_VALUES).contains(span))?;
        self.spend(TERMS_PER_VALUE * span as usize)?;
        let encoding: Encoding = (lo..=hi).map(|value| (value, self.literal(var, value))).collect();
        self.choice(&encoding.iter().map(|entry| entry.1).collect::<Vec<_>>(), true)?;
        self.define(var, encoding.iter().map(|&(value, lit)| (lit, value)))?;
        self.encodings.made.insert(var, encoding.clone());
        Some(encoding)
    }

    fn literal(&mut self, var: Var, value: i128) -> Lit {
        self.encodings.literals.get(var, value).unwrap_or_else(|| {
            let lit = self.flag();
            self.encodings.literals.insert(var, value, lit);
            self.legend.indicators.push((lit.var.0, var, value));
            lit
        })
    }

    /// `var` has the value that goes with the one literal that holds.
    pub(super) fn define(
        &mut self,
        var: Var,
        cases: impl Iterator<Item = (Lit, i128)>,
    ) -> Option<()> {
        self.require(&plus_lits(&Linear::from(var).negated(), cases)?, true)?;
        if self.domains[var.0] != Domain::BOOLEAN {
            self.program.kinds[var.0] = self.program.kinds[var.0].max(Kind::Implied);
        }
        Some(())
    }

    /// A row that says one variable has a value, or has not, as a clause.
    pub(super) fn row_by_values(&mut self, row: &Row) -> Option<()> {
        let [(var, weight)] = row.sum.terms[..] else { return None };
        let must_equal = match row.relation {
            Relation::Equal if !row.unless.is_empty() => true,
            Relation::Differ => false,
            _ => return None,
        };
        let encoding = self.encoding(var)?;
        match lit_of(&encoding, row.rhs() / weight).filter(|_| row.rhs() % weight == 0) {
            Some(lit) => {
                self.clause(&[&row.unless[..], &[if must_equal { lit } else { !lit }]].concat())
            }
            None if must_equal => self.clause(&row.unless),
            None => Some(()),
        }
    }

    /// If an index that has literals is `width·x + y`, then x has a value exactly when the index has one
    /// of that row, and likewise y. The equation alone would let a fractional index pick cheap entries
    /// from any rows whose mean is x.
    pub(super) fn coordinates(&mut self, equation: &Row) -> Option<()> {
        if equation.sum.terms.len() != 3 || !equation.is_integer_equation(&self.domains) {
            return None;
        }
        let encoded =
            equation.sum.vars().filter_map(|var| Some((var, self.encodings.made.get(&var)?)));
        let (index, cells) = encoded.max_by_key(|(_, encoding)| encoding.len())?;
        let (position, cells) = (equation.sum.solved_for(index)?, cells.clone());
        let [(x, x_weight), (y, y_weight)] = position.terms[..] else { return None };
        let reach = |var: Var, weight: i128| {
            let (lo, hi) = self.domains[var.0].finite()?;
            hi.checked_sub(lo)?.checked_mul(weight.abs()).filter(|&reach| reach < 2 * MOST_VALUES)
        };
        // Each cell has one pair of coordinates, if a step of one is more than all the other's steps.
        if reach(x, x_weight)? >= y_weight.abs() && reach(y, y_weight)? >= x_weight.abs() {
            return None;
        }
        // A position with a range has no sum that overflows.
        position.range(&self.domains).finite()?;
        self.spend(2 * cells.len())?;
        let (xs, ys) = (self.encoding(x)?, self.encoding(y)?);
        let cell =
            |x: i128, y: i128| lit_of(&cells, position.constant + x_weight * x + y_weight * y);
        for &(x, lit) in xs.iter() {
            self.one_of(lit, ys.iter().filter_map(|&(y, _)| cell(x, y)));
        }
        for &(y, lit) in ys.iter() {
            self.one_of(lit, xs.iter().filter_map(|&(x, _)| cell(x, y)));
        }
        Some(())
    }

    /// `lit` holds exactly when one of the `ways` does, and no two of those do.
    pub(super) fn one_of(&mut self, lit: Lit, ways: impl IntoIterator<Item = Lit>) -> Option<()> {
        self.require(&plus_lits(&lit.into(), ways.into_iter().map(|way| (way, -1)))?, true)
    }

    /// A sum of two variables is not zero: no pair of values makes it so.
    pub(super) fn differ_by_values(&mut self, unless: &[Lit], sum: &Linear) -> Option<()> {
        let [(left, left_weight), (right, right_weight)] = sum.terms[..] else { return None };
        let (left, right) = (self.encoding(left)?, self.encoding(right)?);
        self.spend(left.len() * (2 + unless.len()))?;
        for &(value, lit) in left.iter() {
            let rest = value.checked_mul(-left_weight)?.checked_sub(sum.constant)?;
            if rest.checked_rem(right_weight)? == 0
                && let Some(other) = lit_of(&right, rest / right_weight)
            {
                self.clause(&[unless, &[!lit, !other]].concat());
            }
        }
        Some(())
    }
}
