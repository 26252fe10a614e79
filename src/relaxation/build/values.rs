//! A literal for each value of a small integer, in which much that is not linear becomes so.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Builder, plus_lits};
use crate::flat::{Flat, Linear, Lit, Relation, Row, Var};
use crate::model::Domain;
use crate::relaxation::program::Kind;

const MOST_VALUES: i128 = 2000;
/// An inequality over a wider variable would take a long row to say by values.
const FEW_VALUES: usize = 32;

/// Each value, in ascending order, and the literal that holds when the variable has it.
pub type Encoding = Rc<[(i128, Lit)]>;

pub struct Encodings {
    made: FxHashMap<Var, Encoding>,
    /// The literals of the model that already say whether a variable has a value.
    stated: FxHashMap<(Var, i128), Lit>,
}

impl Encodings {
    pub fn new(flat: &Flat) -> Self {
        let tests = |relation: Relation| {
            flat.rows.iter().filter(move |row| row.relation == relation).filter_map(|row| {
                let (&[lit], &[(var, weight @ (1 | -1))]) = (&row.unless[..], &row.sum.terms[..])
                else {
                    return None;
                };
                Some(((var, row.rhs() * weight), lit))
            })
        };
        let implying: FxHashSet<_> = tests(Relation::Equal).collect();
        let stated =
            tests(Relation::Differ).filter(|&(test, lit)| implying.contains(&(test, !lit)));
        Self { made: FxHashMap::default(), stated: stated.collect() }
    }
}

pub fn lit_of(encoding: &Encoding, value: i128) -> Option<Lit> {
    Some(encoding.get(usize::try_from(value.checked_sub(encoding.first()?.0)?).ok()?)?.1)
}

impl Builder {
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
        self.spend(4 * span as usize)?;
        let encoding: Encoding =
            (lo..=hi).map(|value| (value, self.indicator(var, value))).collect();
        self.choice(&encoding.iter().map(|entry| entry.1).collect::<Vec<_>>(), true)?;
        self.spell(var, encoding.iter().map(|&(value, lit)| (lit, value)))?;
        self.encodings.made.insert(var, encoding.clone());
        Some(encoding)
    }

    fn indicator(&mut self, var: Var, value: i128) -> Lit {
        self.encodings.stated.get(&(var, value)).copied().unwrap_or_else(|| {
            let lit = self.flag();
            self.legend.indicators.push((lit.var.0, var, value));
            lit
        })
    }

    /// `var` has the value that goes with the one literal that holds.
    pub(super) fn spell(
        &mut self,
        var: Var,
        cases: impl Iterator<Item = (Lit, i128)>,
    ) -> Option<()> {
        self.require(&plus_lits(&Linear::from(var).negated(), cases)?, true)?;
        if self.domains[var.0] != Domain::BOOLEAN {
            self.program.kinds[var.0] = self.program.kinds[var.0].max(Kind::Spelled);
        }
        Some(())
    }

    /// A row about one variable, as the values that it allows.
    pub(super) fn row_by_values(&mut self, row: &Row) -> Option<()> {
        let [(var, weight)] = row.sum.terms[..] else { return None };
        let encoding = match row.relation {
            Relation::Equal if row.unless.is_empty() => return None,
            Relation::Equal | Relation::Differ => {
                let encoding = self.encoding(var)?;
                let lit = lit_of(&encoding, row.rhs() / weight).filter(|_| row.rhs() % weight == 0);
                return match (lit, row.relation == Relation::Equal) {
                    (Some(lit), true) => self.clause(&[&row.unless[..], &[lit]].concat()),
                    (Some(lit), false) => self.clause(&[&row.unless[..], &[!lit]].concat()),
                    (None, true) => self.clause(&row.unless),
                    (None, false) => Some(()),
                };
            }
            _ => self.encodings.made.get(&var).filter(|known| known.len() <= FEW_VALUES)?.clone(),
        };
        let mut lits = row.unless.clone();
        for &(value, lit) in encoding.iter() {
            lits.extend(row.relation.holds(&value.checked_mul(weight)?, &row.rhs()).then_some(lit));
        }
        self.clause(&lits)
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
