//! Cuts from reading one row as a knapsack.

use itertools::Itertools;

use super::Target;
use crate::tactics::mip::program::{Bounds, Inequality};

/// A column, measured from the end at which it takes least room.
#[derive(Clone, Copy)]
struct Item {
    column: usize,
    size: i128,
    /// 1 if that is its lower end, or else -1.
    sign: i128,
    end: i128,
    /// How much of it the point takes.
    taken: f64,
}

/// The row that says `Σ weight·item ≤ side`.
fn row_over(items: impl IntoIterator<Item = (Item, i128)>, mut side: i128) -> Option<Inequality> {
    let mut terms = Vec::new();
    for (item, weight) in items {
        side = side.checked_add(weight.checked_mul(item.sign * item.end)?)?;
        terms.push((item.column, weight * item.sign));
    }
    Inequality::new(terms, side, false)
}

impl Target<'_> {
    /// The row's columns that are not fixed, and the room for them.
    fn knapsack(&self, row: &Inequality, sign: i64) -> Option<(Vec<Item>, i128)> {
        let room = row.side * i128::from(sign) - row.least(sign, self.bounds)?;
        let item = |&(column, weight): &(usize, i64)| {
            let (Bounds { lo, hi }, sign) = (self.bounds[column], (sign * weight).signum());
            let end = if sign > 0 { lo } else { hi };
            let taken = (self.point[column] - end as f64).abs();
            let size = weight.abs().into();
            (lo < hi).then_some(Item { column, size, sign: sign.into(), end: end.into(), taken })
        };
        (room >= 0).then(|| (row.terms.iter().filter_map(item).collect(), room))
    }

    fn is_binary(&self, item: &Item) -> bool {
        self.bounds[item.column].span() == 1 && self.program.is_integer(item.column)
    }

    /// Of items that do not all fit, one must stay out. The others are lifted in by Letchford and
    /// Souli's rule.
    pub(super) fn cover(&self, row: &Inequality, sign: i64) -> Option<Inequality> {
        let (mut items, room) = self.knapsack(row, sign)?;
        items.retain(|item| self.is_binary(item));
        let loss = |item: &Item| (1.0 - item.taken) / item.size as f64;
        let mut cover = items.iter().copied().filter(|item| item.taken > 1e-6).collect_vec();
        cover.sort_by(|a, b| loss(a).total_cmp(&loss(b)));
        let mut excess = -room;
        let count = cover.iter().position(|item| {
            excess += item.size;
            excess > 0
        })?;
        cover.truncate(count + 1);
        cover.sort_by(|a, b| a.taken.total_cmp(&b.taken).then(a.size.cmp(&b.size)));
        cover.retain(|item| {
            let spare = item.size < excess;
            excess -= if spare { item.size } else { 0 };
            !spare
        });

        // Cut the largest items down to one size, `level / shared`, at which the cover just fits.
        cover.sort_by_cached_key(|item| -item.size);
        let (mut level, mut shared) = (-excess, 0);
        for item in &cover {
            if shared > 0 && item.size * shared <= level {
                break;
            }
            (level, shared) = (level + item.size, shared + 1);
        }
        let sizes = cover.iter().map(|item| (item.size * shared).min(level));
        let totals = sizes.scan(0, |total, size| {
            *total += size;
            Some(*total)
        });
        let totals = totals.collect_vec();
        let members = cover.iter().map(|item| item.column).sorted_unstable().collect_vec();
        let weight = |item: &Item| {
            let displaced = totals.partition_point(|&total| total < item.size * shared);
            displaced.max(members.binary_search(&item.column).is_ok().into()) as i128
        };
        row_over(items.iter().map(|item| (*item, weight(item))), cover.len() as i128 - 1)
    }

    /// Where one binary fills the whole row, each other item is zero unless that binary is.
    pub(super) fn implied_bounds(&self, row: &Inequality, sign: i64) -> Vec<Inequality> {
        let Some((items, room)) = self.knapsack(row, sign) else { return Vec::new() };
        let fills = |item: &&Item| self.is_binary(item) && item.size >= room && item.taken > 1e-6;
        let Some(&switch) = items.iter().find(fills) else { return Vec::new() };
        let cut = |&item: &Item| {
            let span = self.bounds[item.column].span().min(room / item.size + 1);
            let violated = item.taken > span as f64 * (1.0 - switch.taken) + 1e-6;
            (violated && item.column != switch.column)
                .then(|| row_over([(item, 1), (switch, span)], span))?
        };
        items.iter().filter_map(cut).collect()
    }
}
