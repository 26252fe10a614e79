//! Lists the solutions of a block, and keeps those that no other is as good as.

use super::layout::{Class, Layout};
use crate::flat::{Flat, Relation, Values};
use crate::model::{Rational, checked_product};
use crate::presolve::pass::Workspace;
use crate::propagation::{Conflict, Interval, Propagator};

const WORK: usize = 200;
const TICKS_PER_BLOCK: u64 = 20_000;
const MOST_OPTIONS: usize = 16;

pub struct Choice {
    /// What it adds to each objective, and then to each linking row.
    pub gives: Vec<i128>,
    pub values: Vec<i128>,
}

struct Enumeration<'a> {
    flat: &'a Flat,
    layout: &'a Layout,
    propagator: Propagator<'a>,
    deadline: u64,
    /// The block's latest values, among those of the whole model.
    point: Values,
}

/// The options of each class, best for the objectives first; nothing for one that has too many.
pub fn enumerate(
    work: &Workspace,
    layout: &Layout,
    classes: &[Class],
) -> Result<Vec<Option<Vec<Choice>>>, Conflict> {
    if classes.is_empty() {
        return Ok(Vec::new());
    }
    let flat = &work.flat;
    let rows = classes.iter().flat_map(|class| layout.rows.of(class[0]));
    let constraints = classes.iter().flat_map(|class| layout.constraints.of(class[0]));
    let propagator = Propagator::over(
        &flat.domains,
        rows.map(|&index| &flat.rows[index]),
        constraints.map(|&index| &flat.constraints[index]),
        None,
    )?;
    let (root, end) =
        (propagator.store.mark(), propagator.store.ticks + work.budget(WORK).0 as u64);
    let point = vec![Rational::ZERO; flat.domains.len()];
    let mut enumeration = Enumeration { flat, layout, propagator, deadline: 0, point };
    let options = |class: &Class| {
        enumeration.deadline = end.min(enumeration.propagator.store.ticks + TICKS_PER_BLOCK);
        let mut options = Vec::new();
        let finished = enumeration.explore(class[0], &mut options);
        enumeration.propagator.undo(root);
        options.sort_by(|a, b| a.gives.cmp(&b.gives));
        if finished.is_some() && options.is_empty() {
            Err(Conflict)
        } else {
            Ok(finished.map(|()| options))
        }
    };
    classes.iter().map(options).collect()
}

impl Enumeration<'_> {
    /// Nothing if it gave up.
    fn explore(&mut self, block: usize, options: &mut Vec<Choice>) -> Option<()> {
        let store = &mut self.propagator.store;
        store.ticks += 10;
        (store.ticks < self.deadline).then_some(())?;
        let Some(&var) = self.layout.vars.of(block).iter().find(|&&var| store.value(var).is_none())
        else {
            return self.record(block, options);
        };
        let (range, mark) = (store.range(var), store.mark());
        let middle = range.least()? + (range.most()? - range.lo) / 2;
        for half in [Interval::at_most(middle), Interval::at_least(middle + 1)] {
            if self
                .propagator
                .store
                .narrow(var, half)
                .and_then(|()| self.propagator.propagate())
                .is_ok()
            {
                self.explore(block, options)?;
            }
            self.propagator.undo(mark);
        }
        Some(())
    }

    fn record(&mut self, block: usize, options: &mut Vec<Choice>) -> Option<()> {
        let Self { flat, layout, propagator, point, .. } = self;
        let vars = layout.vars.of(block);
        let values: Vec<i128> = vars.iter().map(|&var| propagator.store.range(var).lo).collect();
        let mut gives = vec![0_i128; flat.objectives.len() + layout.links.len()];
        for (var, &value) in vars.iter().zip(&values) {
            point[var.0] = value.into();
            for &(link, weight) in layout.weights.of(var.0) {
                gives[link] = gives[link].checked_add(checked_product(value, weight)?)?;
            }
        }
        propagator.store.ticks += 40;
        let holds = layout.rows.of(block).iter().all(|&index| flat.rows[index].holds(point))
            && layout
                .constraints
                .of(block)
                .iter()
                .all(|&index| flat.constraints[index].holds(point));
        if holds && !options.iter().any(|old| self.is_as_good(&old.gives, &gives)) {
            options.retain(|old| !self.is_as_good(&gives, &old.gives));
            options.push(Choice { gives, values });
        }
        (options.len() <= MOST_OPTIONS).then_some(())
    }

    fn is_as_good(&self, one: &[i128], other: &[i128]) -> bool {
        let objectives = self.flat.objectives.len();
        let mut links = self.layout.links.iter().zip(&one[objectives..]).zip(&other[objectives..]);
        one[..objectives] <= other[..objectives]
            && links.all(|((&index, one), other)| match self.flat.rows[index].relation {
                Relation::Equal | Relation::Differ => one == other,
                Relation::AtMost | Relation::Below => one <= other,
            })
    }
}
