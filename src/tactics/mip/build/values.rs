//! A literal for each value of a small integer, in which much that is not linear becomes so.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Builder, plus_lits};
use crate::flat::{Constraint, Flat, Linear, Lit, Relation, Row, Var};
use crate::model::Domain;
use crate::tactics::mip::program::Kind;

const MOST_VALUES: i128 = 2000;
/// An inequality over a wider variable would take a long row to say by values.
const FEW_VALUES: usize = 32;

/// Each value, in ascending order, and the literal that holds when the variable has it.
pub type Encoding = Rc<[(i128, Lit)]>;

/// How many equations are followed to find the variable that another only restates.
const LONGEST_CHAIN: usize = 8;

#[derive(Default)]
pub struct Encodings {
    made: FxHashMap<Var, Encoding>,
    /// The variables that are an earlier one, times 1 or -1, plus a constant.
    views: FxHashMap<Var, (Var, i128, i128)>,
    /// The literals that say whether a variable that is no view has a value.
    indicators: FxHashMap<(Var, i128), Lit>,
    /// How many constraints and rows care which value a variable has, and not only how large.
    askers: FxHashMap<Var, usize>,
}

impl Encodings {
    pub fn new(flat: &Flat) -> Self {
        let mut encodings = Self::default();
        let mut asked: Vec<Var> = flat.constraints.iter().flat_map(Constraint::vars).collect();
        let (mut implying, mut implied) = (FxHashSet::default(), Vec::new());
        for row in flat
            .rows
            .iter()
            .filter(|row| matches!(row.relation, Relation::Equal | Relation::Differ))
        {
            match (&row.unless[..], &row.sum.terms[..], row.relation) {
                ([], &[(earlier, a @ (1 | -1)), (later, b @ (1 | -1))], Relation::Equal) => {
                    encodings.views.insert(later, (earlier, -a * b, row.rhs() * b));
                }
                (&[lit], &[(var, weight @ (1 | -1))], Relation::Equal) => {
                    implying.insert((var, row.rhs() * weight, !lit));
                }
                (&[lit], &[(var, weight @ (1 | -1))], _) => {
                    implied.push((var, row.rhs() * weight, lit))
                }
                _ => {}
            }
            asked.extend(row.sum.vars().filter(|_| row.sum.terms.len() <= 2));
        }
        for (var, value, lit) in implied.into_iter().filter(|test| implying.contains(test)) {
            encodings.indicators.insert(encodings.underlying(var, value), lit);
        }
        asked.into_iter().for_each(|var| *encodings.askers.entry(var).or_default() += 1);
        encodings
    }

    /// The same fact, that a variable has a value, about the earliest variable that shows it.
    fn underlying(&self, var: Var, value: i128) -> (Var, i128) {
        let earlier = |&(var, value): &(Var, i128)| {
            let &(earlier, sign, constant) = self.views.get(&var)?;
            Some((earlier, value.checked_sub(constant)?.checked_mul(sign)?))
        };
        std::iter::successors(Some((var, value)), earlier)
            .take(LONGEST_CHAIN)
            .last()
            .unwrap_or((var, value))
    }

    pub fn is_made(&self, var: Var) -> bool {
        self.made.contains_key(&var)
    }

    /// Whether an encoding would tie together things that ask about the variable.
    pub fn is_shared(&self, var: Var) -> bool {
        self.askers.get(&var).is_some_and(|&count| count > 1)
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
        let (var, value) = self.encodings.underlying(var, value);
        if let Some(&known) = self.encodings.indicators.get(&(var, value)) {
            return known;
        }
        let lit = self.flag();
        self.encodings.indicators.insert((var, value), lit);
        self.legend.indicators.push((lit.var.0, var, value));
        lit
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
