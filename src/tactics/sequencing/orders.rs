//! What it takes for one task to come before another: how far apart they start, and what it costs.

use itertools::Itertools;

use super::structure::{Pair, Structure};
use crate::flat::{Flat, Linear, Lit, Relation, Row};
use crate::propagation::Interval;

#[derive(Clone, Copy)]
pub struct Order {
    pub gap: i128,
    /// How much dearer the pair's flags are than they could be.
    pub penalty: i128,
}

/// `orders[first][second]`, unless the two cannot both be there in that order.
pub type Orders = Vec<Vec<Option<Order>>>;

/// Nothing if two tasks can start together. `prices` must have terms within 64 bits.
pub fn orders(flat: &Flat, structure: &Structure, prices: &Linear) -> Option<Orders> {
    let Structure { tasks, pairs, .. } = structure;
    let mut orders = vec![vec![None; tasks.len()]; tasks.len()];
    let no_rows = Pair::default();
    for [one, other] in (0..tasks.len()).array_combinations() {
        let pair = pairs.get(&[one, other]).unwrap_or(&no_rows);
        for [first, second] in [[one, other], [other, one]] {
            let distance = tasks[second].start.clone().minus(&tasks[first].start).ok()?;
            let within = Interval::at_least(tasks[first].duration);
            let within = within.meet(distance.range(&flat.domains).into());
            let order = least_over_flags(pair, &distance, within, prices);
            if order.is_some_and(|order| order.gap == 0) {
                return None;
            }
            orders[first][second] = order;
        }
    }
    Some(orders)
}

/// The least gap and the least penalty, which need not come from the same choice.
fn least_over_flags(
    pair: &Pair,
    distance: &Linear,
    within: Interval,
    prices: &Linear,
) -> Option<Order> {
    let mut least = None::<Order>;
    for choice in 0..1 << pair.flags.len() {
        let lits = pair.flags.iter().enumerate();
        let lits =
            lits.map(|(bit, &var)| Lit { var, positive: choice >> bit & 1 == 1 }).collect_vec();
        let active = pair.rows.iter().filter(|row| !row.unless.iter().any(|it| lits.contains(it)));
        let Some(gap) = least_distance(&active.copied().collect_vec(), distance, within) else {
            continue;
        };
        let penalty =
            |lit: &Lit| (prices.weight(lit.var) * if lit.positive { 1 } else { -1 }).max(0);
        let order = Order { gap, penalty: lits.iter().map(penalty).sum() };
        let known = least.unwrap_or(order);
        least = Some(Order { gap: gap.min(known.gap), penalty: order.penalty.min(known.penalty) });
    }
    least
}

fn least_distance(rows: &[&Row], distance: &Linear, mut within: Interval) -> Option<i128> {
    let mut holes = Vec::new();
    for row in rows {
        let Some(&(var, weight)) = row.sum.terms.first() else {
            within = if row.constant() == Some(true) { within } else { Interval::EMPTY };
            continue;
        };
        // The row compares `sign · distance` with `limit`.
        let sign = weight * distance.weight(var);
        let limit = row.rhs().saturating_add(sign * distance.constant);
        match row.relation {
            Relation::AtMost | Relation::Below => {
                within = within.meet(Interval::at_most(limit) * sign)
            }
            Relation::Equal => within = within.meet(Interval::point(limit) * sign),
            Relation::Differ => holes.push(limit.saturating_mul(sign)),
        }
    }
    (within.lo..=within.hi).find(|distance| !holes.contains(distance))
}
