//! Literals for single values of an integer, and the rows that are best said with them.

use rustsat::types::Lit;

use super::encoder::Encoder;
use super::integer::Integer;
use crate::flat::{Relation, Row, Var};

impl Encoder {
    /// Makes `lit` hold exactly when `var` is `value`.
    pub(super) fn tie_to_value(&mut self, lit: Lit, var: Var, value: i128) {
        let spelling = match *self.value_lits.entry((var, value)).or_insert(lit) {
            known if known != lit => Some(vec![known]),
            _ => self.integers[var.0].spelling(value),
        };
        let Some(spelling) = spelling else { return self.cnf.add([!lit]) };
        spelling.iter().for_each(|&part| self.cnf.add([!lit, part]));
        self.cnf.add(spelling.into_iter().map(|part| !part).chain([lit]));
    }

    pub(super) fn row_by_value(&mut self, row: &Row, unless: &[Lit]) {
        match row.sum.terms[..] {
            [term] => match (self.term_is(term, row.rhs()), row.relation) {
                (lit, Relation::Equal) => self.cnf.add_unless(unless, lit),
                (Some(lit), _) => self.cnf.add_unless(unless, [!lit]),
                (None, _) => {}
            },
            [x, y] => {
                let span = |term: (Var, i128)| self.integers[term.0.0].span;
                let (x, y) = if span(x) <= span(y) { (x, y) } else { (y, x) };
                let Integer { lo, span, .. } = self.integers[x.0.0];
                for value in lo..=lo + span {
                    let rest = value.checked_mul(x.1).and_then(|part| row.rhs().checked_sub(part));
                    let Some(partner) = rest.and_then(|rest| self.term_is(y, rest)) else {
                        continue;
                    };
                    let own = self.term_is((x.0, 1), value).expect("the value is in range");
                    self.cnf.add_unless(unless, [!own, !partner]);
                }
            }
            _ => unreachable!("only short rows are said by value"),
        }
    }

    /// The literal for `weight · var = total`; nothing if that cannot be.
    fn term_is(&mut self, (var, weight): (Var, i128), total: i128) -> Option<Lit> {
        let value = (total.checked_rem(weight)? == 0).then(|| total / weight)?;
        if let Some(&known) = self.value_lits.get(&(var, value)) {
            return Some(known);
        }
        if let [only] = self.integers[var.0].spelling(value)?[..] {
            return Some(only);
        }
        let lit = self.cnf.fresh();
        self.tie_to_value(lit, var, value);
        Some(lit)
    }
}
