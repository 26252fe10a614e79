//! Indexed arrays and tables, in the support encoding (Bacchus, "GAC via unit propagation", 2007):
//! one of several ways is chosen, and each value needs a way that has it.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::Decomposer;
use crate::flat::{Linear, Lit, Var, sorted_groups};
use crate::model::error::Result;

impl Decomposer<'_> {
    pub(super) fn element(&mut self, index: Var, items: &[Linear], result: Var) -> Result<()> {
        let places = self.spell_as(index, &(0..items.len() as i128).collect_vec())?;
        let chosen = places.into_iter().map(|(place, lit)| (&items[place as usize], lit));
        if items.iter().all(|item| item.terms.is_empty()) && !self.flat.domains[result.0].real {
            return self.tie(result, chosen.map(|(item, lit)| (item.constant, lit)).collect());
        }
        for (item, lit) in chosen {
            self.flat.require_equal(&[!lit], result, item)?;
        }
        Ok(())
    }

    pub(super) fn table(&mut self, vars: &[Var], mut rows: Vec<Vec<i128>>) -> Result<()> {
        rows.retain(|row| vars.iter().zip(row).all(|(&var, &value)| self.can_be(var, value)));
        if let &[first, second] = vars {
            self.supports(first, second, rows.iter().map(|row| (row[0], row[1])).collect())?;
            return self.supports(second, first, rows.iter().map(|row| (row[1], row[0])).collect());
        }
        let chosen = rows.iter().map(|_| self.flag("row")).collect_vec();
        for (column, &var) in vars.iter().enumerate() {
            let ways = rows.iter().zip(&chosen).map(|(row, &lit)| (row[column], lit));
            self.tie(var, ways.collect())?;
        }
        self.clause(chosen);
        Ok(())
    }

    /// Each literal gives `var` its value, and one of them does.
    fn tie(&mut self, var: Var, ways: Vec<(i128, Lit)>) -> Result<()> {
        let ways = sorted_groups(ways);
        let spelling =
            BTreeMap::from_iter(self.spell_as(var, &ways.keys().copied().collect_vec())?);
        for (value, ways) in ways {
            let has_value = spelling.get(&value).copied();
            for &way in &ways {
                self.clause([!way].into_iter().chain(has_value));
            }
            if let Some(has_value) = has_value {
                self.clause(ways.into_iter().chain([!has_value]));
            }
        }
        Ok(())
    }

    /// Each value of `first` needs one of the values of `second` that it is paired with.
    fn supports(&mut self, first: Var, second: Var, pairs: Vec<(i128, i128)>) -> Result<()> {
        let seconds = pairs.iter().map(|pair| pair.1).sorted_unstable().dedup().collect_vec();
        let seconds = BTreeMap::from_iter(self.spell_as(second, &seconds)?);
        let partners = sorted_groups(pairs);
        for (value, lit) in self.spell_as(first, &partners.keys().copied().collect_vec())? {
            let supports = partners[&value].iter().filter_map(|partner| seconds.get(partner));
            self.clause(supports.copied().chain([!lit]));
        }
        Ok(())
    }
}
