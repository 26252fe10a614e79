//! The linear rows that follow from each constraint that is not linear.

use std::collections::BTreeMap;

use itertools::{Itertools, iproduct};

use super::values::lit_of;
use super::{Builder, plus_lits};
use crate::flat::{Constraint, Linear, Lit, Var};
use crate::model::Domain;
use crate::propagation::Interval;

fn minus(sum: &Linear, var: Var) -> Option<Linear> {
    sum.clone().minus(&var.into()).ok()
}

impl Builder<'_> {
    pub(super) fn constraint(&mut self, constraint: &Constraint) -> Option<()> {
        match constraint {
            &Constraint::Product { left, right, result } => self.product(left, right, result),
            Constraint::Max { of, result } => self.max(of, *result),
            Constraint::Divide { dividend, divisor, quotient, remainder } => {
                self.divide(dividend, divisor, *quotient, *remainder)
            }
            Constraint::Element { index, items, result } => self.element(*index, items, *result),
            Constraint::Member { var, values, holds } => self.member(*var, values, *holds),
            Constraint::AllDifferent(sums) => self.all_different(sums),
            Constraint::Table { vars, rows } => self.table(vars, rows),
            Constraint::Circuit(next) => self.circuit(next),
            // Leaving a constraint out only relaxes the model further.
            _ => None,
        }
    }

    /// McCormick's envelope: at each corner `(a, b)`, the sign of `(left - a)·(right - b)` is known.
    fn product(&mut self, left: Var, right: Var, result: Var) -> Option<()> {
        for (flag, factor) in [(left, right), (right, left)] {
            self.product_by_probing(flag, factor, result);
        }
        let ends = |var: Var| [(self.domains[var.0].lo, 1), (self.domains[var.0].hi, -1)];
        for ((a, a_sign), (b, b_sign)) in iproduct!(ends(left), ends(right)) {
            if let Some((a, b)) = a.zip(b) {
                let terms = vec![(result, -1), (left, b), (right, a)];
                let plane = Linear::new(terms, a.checked_mul(b)?.checked_neg()?).ok()?;
                self.require(&plane.times(a_sign * b_sign).ok()?, false);
            }
        }
        Some(())
    }

    /// A product with a flag equals the other factor unless the flag is off, and that may narrow the factor.
    fn product_by_probing(&mut self, flag: Var, factor: Var, result: Var) -> Option<()> {
        if self.domains[flag.0] != Domain::BOOLEAN {
            return None;
        }
        let (is_off, usual) = (!Lit::from(flag), Interval::from(self.domains[factor.0]));
        let range = self
            .prober
            .probe(is_off, |store| Some(store.range(factor)).filter(|&it| it != usual))?;
        self.require_within(is_off, &minus(&factor.into(), result)?, range, true)
    }

    /// No argument exceeds the result. A thorough program also has a flag for the one that equals it.
    fn max(&mut self, of: &[Linear], result: Var) -> Option<()> {
        let shortfalls: Vec<Linear> =
            of.iter().map(|sum| minus(sum, result)).collect::<Option<_>>()?;
        for shortfall in &shortfalls {
            self.require(shortfall, of.len() == 1);
        }
        if self.max_of_flags(of, result).is_some() {
            return Some(());
        }
        self.if_thorough()?;
        let taken = of.iter().map(|_| self.flag()).collect_vec();
        for (shortfall, &taken) in shortfalls.into_iter().zip(&taken) {
            self.require_unless(&[!taken], &shortfall.negated(), false);
        }
        self.choice(&taken, true)
    }

    /// If each argument depends on one flag at most, the result passes a level only by what the raised flags
    /// add above it (Nemhauser and Wolsey, "Maximizing submodular set functions", 1981). That is exact.
    fn max_of_flags(&mut self, of: &[Linear], result: Var) -> Option<()> {
        let (mut floor, mut peaks) = (i128::MIN, Vec::new());
        for sum in of {
            let (lo, hi) = sum.range(&self.domains).finite()?;
            floor = floor.max(lo);
            match sum.terms[..] {
                [] => {}
                [(var, weight)] if self.domains[var.0] == Domain::BOOLEAN => {
                    peaks.push((Lit { var, positive: weight > 0 }, hi));
                }
                _ => return None,
            }
        }
        let levels = peaks.iter().map(|&(_, peak)| peak.max(floor)).chain([floor]);
        let levels = levels.sorted_unstable().dedup().collect_vec();
        self.spend(levels.len() * peaks.len() / 2)?;
        for level in levels {
            let above = peaks.iter().filter(|&&(_, peak)| peak > level);
            let rises: Vec<_> = above
                .map(|&(lit, peak)| Some((lit, level.checked_sub(peak)?)))
                .collect::<Option<_>>()?;
            self.require(&plus_lits(&Linear::new(vec![(result, 1)], -level).ok()?, rises)?, false)?;
        }
        Some(())
    }

    /// Only by a constant: `dividend = divisor·quotient + rest`, where the rest is smaller.
    fn divide(
        &mut self,
        dividend: &Linear,
        divisor: &Linear,
        quotient: Var,
        rest: Var,
    ) -> Option<()> {
        let by = divisor.terms.is_empty().then_some(divisor.constant)?;
        for sign in [1, -1] {
            let reaches =
                dividend.times(sign).ok()?.range(&self.domains).hi.is_none_or(|hi| hi > 0);
            let most = if reaches { by.abs() - 1 } else { 0 };
            self.require(&Linear::new(vec![(rest, sign)], -most).ok()?, false);
        }
        self.require(&minus(dividend, rest)?.plus(&quotient.into(), -by).ok()?, true)
    }

    fn element(&mut self, index: Var, items: &[Linear], result: Var) -> Option<()> {
        let mut cases = Vec::new();
        for &(place, lit) in self.encoding(index)?.iter() {
            match usize::try_from(place).ok().and_then(|place| items.get(place)) {
                Some(item) => cases.push((lit, item)),
                None => self.clause(&[!lit])?,
            }
        }
        if cases.iter().all(|(_, item)| item.terms.is_empty()) {
            return self.define(result, cases.iter().map(|&(lit, item)| (lit, item.constant)));
        }
        for &(lit, item) in &cases {
            self.require_unless(&[!lit], &minus(item, result)?, true);
        }
        // The result also lies between the weighted means of the items' ends.
        for sign in [1, -1] {
            let least = |&(lit, item): &(Lit, &Linear)| {
                Some((lit, item.times(sign).ok()?.range(&self.domains).lo?))
            };
            let least: Vec<_> = cases.iter().map(least).collect::<Option<_>>()?;
            self.require(&plus_lits(&Linear::from(result).times(-sign).ok()?, least)?, false);
        }
        Some(())
    }

    /// A variable that is too wide for literals is only held between the first and the last value.
    fn member(&mut self, var: Var, values: &[i128], holds: Option<Lit>) -> Option<()> {
        let Some(encoding) = self.encoding(var) else {
            let unless = holds.map(|lit| !lit);
            let (first, last) = (Linear::from(*values.first()?), Linear::from(*values.last()?));
            self.require_unless(unless.as_slice(), &minus(&first, var)?, false);
            return self.require_unless(unless.as_slice(), &minus(&last, var)?.negated(), false);
        };
        let inside = values.iter().filter_map(|&value| Some((lit_of(&encoding, value)?, -1)));
        self.require(&plus_lits(&holds.map_or(1.into(), Linear::from), inside)?, true)
    }

    /// Each value is taken at most once; exactly once, if there are no more values than sums.
    fn all_different(&mut self, sums: &[Linear]) -> Option<()> {
        let (mut takers, mut encoded) = (BTreeMap::<i128, Vec<Lit>>::new(), 0);
        for sum in sums {
            if let [(var, weight)] = sum.terms[..]
                && let Some(encoding) = self.encoding(var)
            {
                encoded += 1;
                for &(value, lit) in encoding.iter() {
                    let value = value.checked_mul(weight)?.checked_add(sum.constant)?;
                    takers.entry(value).or_default().push(lit);
                }
            }
        }
        for sum in sums.iter().filter(|sum| sum.terms.is_empty()) {
            for lit in takers.remove(&sum.constant).unwrap_or_default() {
                self.clause(&[!lit]);
            }
        }
        takers.values().try_for_each(|lits| self.choice(lits, takers.len() == encoded))
    }

    /// A flag for each row. A variable that nothing else asks about needs no literals of its own.
    fn table(&mut self, vars: &[Var], rows: &[Vec<i128>]) -> Option<()> {
        self.spend((3 + vars.len()) * rows.len())?;
        let taken = rows.iter().map(|_| self.flag()).collect_vec();
        self.choice(&taken, true)?;
        for (place, &var) in vars.iter().enumerate() {
            let cases = rows.iter().zip(&taken).map(|(row, &taken)| (taken, row[place]));
            let encoding = if self.encodings.is_shared(var) { self.encoding(var) } else { None };
            let Some(encoding) = encoding else {
                self.define(var, cases);
                continue;
            };
            // A value is taken exactly when one of its rows is. Rows with any other are thereby
            // ruled out, since the values and the rows each add up to one.
            let mut supports = cases.map(|(taken, value)| (value, taken)).into_group_map();
            for &(value, lit) in encoding.iter() {
                self.one_of(lit, supports.remove(&value).unwrap_or_default());
            }
        }
        Some(())
    }

    /// Each place is left once and entered once. Subtours are cut off as they turn up.
    fn circuit(&mut self, next: &[Var]) -> Option<()> {
        let mut arcs = Vec::new();
        for (from, &var) in next.iter().enumerate() {
            let mut leaving = vec![None; next.len()];
            for &(to, lit) in self.encoding(var)?.iter() {
                let to = usize::try_from(to).ok().filter(|&to| to != from || next.len() == 1);
                match to.and_then(|to| leaving.get_mut(to)) {
                    Some(arc) => *arc = Some(lit),
                    None => self.clause(&[!lit])?,
                }
            }
            arcs.push(leaving);
        }
        for to in 0..next.len() {
            self.choice(&arcs.iter().filter_map(|leaving| leaving[to]).collect_vec(), true)?;
        }
        self.legend.circuits.push(arcs);
        Some(())
    }
}
