//! Where a few helpers only work out what one integer costs, as a quotient or a comparison with a
//! looked-up number does, lists that cost for each value. A list has a tight relaxation.

use itertools::Itertools;

use super::lists::{Lists, Partition};
use super::pass::{Outcome, Workspace, drop_marked};
use super::postsolve::Step;
use crate::flat::{Constraint, Flat, Linear, Relation, Row, Values, Var};
use crate::model::{Domain, Rational};
use crate::propagation::{Interval, Propagator};

/// A row or a constraint with more variables than this ties groups together, and is left alone.
const MOST_MENTIONS: usize = 4;
const MOST_HELPERS: usize = 6;
const MOST_VALUES: i128 = 2000;
const TICKS_PER_NUMBER: usize = 200;
const SPARE_TICKS: u64 = 3_000_000;

/// An integer that others read, and helpers that only the objective reads.
struct Group {
    driver: Var,
    helpers: Vec<Var>,
    rows: Vec<usize>,
    constraints: Vec<usize>,
}

/// The least cost for one value of a driver, and the helpers' values that give it.
type Best = Option<(i128, Vec<i128>)>;

pub fn run(work: &mut Workspace) -> Outcome {
    let flat = &work.flat;
    let possible = flat.objectives.len() == 1 && flat.domains.iter().any(|&it| can_drive(it));
    let groups = if possible { groups(flat) } else { Vec::new() };
    if groups.is_empty() {
        return Ok(false);
    }
    let rows = groups.iter().flat_map(|group| &group.rows).map(|&index| &flat.rows[index]);
    let wholes =
        groups.iter().flat_map(|group| &group.constraints).map(|&at| &flat.constraints[at]);
    let propagator = Propagator::over(&flat.domains, rows, wholes, None)?;
    let deadline = propagator.store.ticks + SPARE_TICKS + work.budget(TICKS_PER_NUMBER).0 as u64;
    let mut prices = vec![0; flat.domains.len()];
    flat.objectives[0].terms.iter().for_each(|&(var, price)| prices[var.0] = price);
    let point = vec![Rational::ZERO; prices.len()];
    let mut survey = Survey { flat, propagator, deadline, prices, point };
    let tables = groups.into_iter().map_while(|group| Some((survey.table(&group)?, group)));
    let tables = tables.filter(|(table, _)| is_irregular(table)).collect_vec();

    let flat = &mut work.flat;
    let mut gone = [flat.rows.len(), flat.constraints.len(), flat.domains.len()]
        .map(|count| vec![false; count]);
    for (_, Group { rows, constraints, helpers, .. }) in &tables {
        rows.iter().for_each(|&index| gone[0][index] = true);
        constraints.iter().for_each(|&index| gone[1][index] = true);
        helpers.iter().for_each(|var| gone[2][var.0] = true);
    }
    drop_marked(&mut flat.rows, &gone[0]);
    drop_marked(&mut flat.constraints, &gone[1]);
    flat.objectives[0].terms.retain(|term| !gone[2][term.0.0]);
    tables.iter().for_each(|(table, group)| replace(work, group, table));
    Ok(!tables.is_empty())
}

fn can_drive(domain: Domain) -> bool {
    !domain.real && (2..MOST_VALUES).contains(&Interval::from(domain).span())
}

fn groups(flat: &Flat) -> Vec<Group> {
    let count = flat.domains.len();
    let (mut parts, mut is_read) = (Partition::new(count), vec![false; count]);
    let mut place = |vars: &[Var], is_global: bool| {
        if is_global || vars.len() > MOST_MENTIONS {
            vars.iter().for_each(|var| is_read[var.0] = true);
            return None;
        }
        parts.join(vars.iter().map(|var| var.0));
        vars.first().map(|var| var.0)
    };
    let short = |row: &Row| row.vars().collect::<smallvec::SmallVec<[Var; 8]>>();
    let rows = flat.rows.iter().map(|row| place(&short(row), false)).collect_vec();
    let is_global =
        |whole: &_| matches!(whole, Constraint::AllDifferent(_) | Constraint::Circuit(_));
    let wholes = flat.constraints.iter().map(|it| place(&it.vars(), is_global(it))).collect_vec();
    let mut by_part = |firsts: Vec<Option<usize>>| {
        let entries = firsts.into_iter().zip(0..);
        Lists::new(count, entries.filter_map(|(first, index)| Some((parts.find(first?), index))))
    };
    let (rows, wholes, vars) =
        (by_part(rows), by_part(wholes), by_part((0..count).map(Some).collect()));
    let group = |part: usize| {
        let vars =
            Some(vars.of(part)).filter(|vars| (2..=MOST_HELPERS + 1).contains(&vars.len()))?;
        let (read, helpers): (Vec<_>, Vec<_>) =
            vars.iter().map(|&at| Var(at)).partition(|var| is_read[var.0]);
        let [driver] = read[..] else { return None };
        let span = |var: &Var| Interval::from(flat.domains[var.0]).span();
        let (rows, constraints) = (rows.of(part).to_vec(), wholes.of(part).to_vec());
        let is_listed =
            |&index: &usize| matches!(flat.constraints[index], Constraint::Element { .. });
        let is_plain_list = helpers.len() == 1 && constraints.iter().any(is_listed);
        let suits = can_drive(flat.domains[driver.0])
            && vars.iter().all(|&at| flat.domains[at].finite().is_some() && !flat.domains[at].real)
            && helpers.iter().any(|var| span(var) > 1);
        (suits && !is_plain_list).then_some(Group { driver, helpers, rows, constraints })
    };
    (0..count).filter_map(group).collect()
}

struct Survey<'a> {
    flat: &'a Flat,
    propagator: Propagator<'a>,
    deadline: u64,
    prices: Vec<i128>,
    /// The group's latest values, among those of the whole model.
    point: Values,
}

impl Survey<'_> {
    /// Nothing once the budget is spent.
    fn table(&mut self, group: &Group) -> Option<Vec<Best>> {
        let (lo, hi) = self.flat.domains[group.driver.0].finite()?;
        let best_for = |value| {
            let mut best = None;
            self.explore(group, group.driver, Interval::point(value), &mut best).map(|()| best)
        };
        (lo..=hi).map(best_for).collect()
    }

    fn explore(
        &mut self,
        group: &Group,
        var: Var,
        within: Interval,
        best: &mut Best,
    ) -> Option<()> {
        let mark = self.propagator.store.mark();
        self.propagator.store.ticks += 10;
        (self.propagator.store.ticks < self.deadline).then_some(())?;
        let narrowed = self.propagator.store.narrow(var, within);
        if narrowed.and_then(|()| self.propagator.propagate()).is_ok() {
            let store = &self.propagator.store;
            match group.helpers.iter().find(|&&helper| store.value(helper).is_none()) {
                None => self.record(group, best)?,
                Some(&open) => {
                    let range = store.range(open);
                    let middle = range.lo + range.span() / 2;
                    self.explore(group, open, Interval::at_most(middle), best)?;
                    self.explore(group, open, Interval::at_least(middle + 1), best)?;
                }
            }
        }
        self.propagator.undo(mark);
        Some(())
    }

    fn record(&mut self, group: &Group, best: &mut Best) -> Option<()> {
        let Self { flat, propagator, prices, point, .. } = self;
        let value = |var: &Var| propagator.store.range(*var).lo;
        group
            .helpers
            .iter()
            .chain([&group.driver])
            .for_each(|var| point[var.0] = value(var).into());
        let cost = group
            .helpers
            .iter()
            .try_fold(0_i128, |cost, var| cost.checked_add(prices[var.0].checked_mul(value(var))?));
        // Differences of such costs cannot overflow.
        let cost = cost.filter(|cost| cost.unsigned_abs() < 1 << 100)?;
        if best.as_ref().is_none_or(|best| cost < best.0)
            && group.rows.iter().all(|&index| flat.rows[index].holds(point))
            && group.constraints.iter().all(|&index| flat.constraints[index].holds(point))
        {
            *best = Some((cost, group.helpers.iter().map(value).collect()));
        }
        Some(())
    }
}

/// A convex cost is better left to the few inequalities that say it.
fn is_irregular(table: &[Best]) -> bool {
    let costs = table.iter().flatten().map(|best| best.0);
    costs.tuple_windows().any(|(before, cost, after)| after - cost < cost - before)
}

fn replace(work: &mut Workspace, group: &Group, table: &[Best]) {
    let (flat, driver) = (&mut work.flat, group.driver);
    let (lo, last) = (Interval::from(flat.domains[driver.0]).lo, table.len() as i128 - 1);
    let index = if lo == 0 { driver } else { flat.fresh("place", Domain::integers(0, last)) };
    if index != driver {
        let sum = Linear { terms: vec![(driver, 1), (index, -1)], constant: -lo };
        flat.rows.push(Row { unless: Vec::new(), sum, relation: Relation::Equal });
    }
    if table.contains(&None) {
        let values = table.iter().positions(Option::is_some).map(|place| place as i128).collect();
        flat.constraints.push(Constraint::Member { var: index, values, holds: None });
    }
    let any = table.iter().flatten().next().expect("an irregular table has entries");
    let entries = || table.iter().map(|best| best.as_ref().unwrap_or(any));
    let (least, most) = entries().fold((any.0, any.0), |(lo, hi), it| (lo.min(it.0), hi.max(it.0)));
    let result = flat.fresh("cost", Domain::integers(least, most));
    let items = entries().map(|best| best.0.into()).collect();
    flat.constraints.push(Constraint::Element { index, items, result });
    flat.objectives[0].terms.push((result, 1));
    for (place, &result) in group.helpers.iter().enumerate() {
        let items = entries().map(|best| best.1[place].into()).collect();
        work.retire(result);
        work.steps.push(Step::Define(Constraint::Element { index, items, result }));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::presolve::testing::check_pass;

    #[test]
    fn listed_costs_keep_the_optimum() {
        check_pass("tabulate", |maker| {
            let (mut drivers, mut costs) = (Vec::new(), Vec::new());
            for _ in 0..2 {
                let lo = maker.pick(&[0, -1]);
                let (driver, helper) = (maker.var(lo, lo + 4), maker.var(-1, 2));
                for (sign, slack) in [(1, 0), (-1, maker.pick(&[0, -1, -1, -2]))] {
                    let sum = Linear::new(vec![(driver, -sign), (helper, 2 * sign)], slack);
                    maker.require(sum.unwrap(), Relation::AtMost);
                }
                drivers.push(driver.into());
                costs.extend([(driver, maker.pick(&[0, 1, -1])), (helper, maker.pick(&[3, -2]))]);
            }
            maker
                .flat
                .constraints
                .push(Constraint::AllDifferent([drivers, vec![2.into()]].concat()));
            maker.flat.objectives.push(Linear::new(costs, 0).unwrap());
            (0..maker.pick(&[0, 0, 1])).for_each(|_| maker.row());
        });
    }
}
