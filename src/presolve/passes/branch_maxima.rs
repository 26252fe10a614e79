//! Recovers the maximum behind an if-then-else, as a compiler's idiom recognition does (Pinter and Pinter,
//! "Program optimization and parallelization using idioms", 1994).
//!
//! `if x < d then d - x else 0` always takes the greater of its branches. As a maximum it is convex, so it
//! needs no flag, and a relaxation misses nothing of it. A branch that is always the lesser makes a minimum.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use crate::flat::{Constraint, Flat, Linear, Lit, Relation, Row, Var};
use crate::model::{Domain, Rational};
use crate::presolve::pass::{Outcome, Workspace, drop_marked};

/// So many names of sums are spelt out, to see whether a condition compares the branches.
const MOST_NAMES: usize = 6;

/// `result` is `then` if the condition holds, and else `otherwise`.
struct Choice {
    condition: Lit,
    result: Var,
    then: Linear,
    otherwise: Linear,
    source: Source,
}

/// What says so, by its place in the model.
enum Source {
    Rows([usize; 2]),
    Constraint(usize),
}

/// What the rows say of literals and of variables.
struct Facts<'a> {
    /// The latest sum that each literal holds at zero or below.
    implied: FxHashMap<Lit, &'a Linear>,
    /// The first equation in which each variable is the newest.
    equations: FxHashMap<Var, &'a Linear>,
}

pub fn run(space: &mut Workspace) -> Outcome {
    let choices = choices(&space.flat);
    if choices.is_empty() {
        return Ok(false);
    }
    let facts = Facts::of(&space.flat);
    let taken =
        choices.into_iter().filter_map(|choice| Some((facts.taken_branch(&choice)?, choice)));
    let taken: Vec<_> = taken.collect();

    let flat = &mut space.flat;
    let (mut rows, mut constraints) =
        (vec![false; flat.rows.len()], vec![false; flat.constraints.len()]);
    for (branch, Choice { result, then, otherwise, source, .. }) in taken {
        match source {
            Source::Rows(places) => places.into_iter().for_each(|place| rows[place] = true),
            Source::Constraint(place) => constraints[place] = true,
        }
        let maximum = match branch {
            Ordering::Less => Constraint::Max {
                of: vec![then.negated(), otherwise.negated()],
                result: negation(flat, result),
            },
            _ => Constraint::Max { of: vec![then, otherwise], result },
        };
        flat.constraints.push(maximum);
    }
    Ok(drop_marked(&mut flat.rows, &rows) | drop_marked(&mut flat.constraints, &constraints))
}

fn negation(flat: &mut Flat, var: Var) -> Var {
    let negated = flat.fresh("negated", Linear::from(var).negated().range(&flat.domains));
    let sum = Linear { terms: vec![(var, 1), (negated, 1)], constant: 0 };
    flat.rows.push(Row::equation(sum));
    negated
}

/// Pairs of equations under opposite guards, products with a flag, and look-ups by a flag.
fn choices(flat: &Flat) -> Vec<Choice> {
    let mut choices = Vec::new();
    let mut waiting = FxHashMap::<(Lit, Var), usize>::default();
    let mut is_paired = vec![false; flat.rows.len()];
    for (place, row) in flat.rows.iter().enumerate() {
        let Some(guard) = row.equation_guard() else { continue };
        let pair = row.sum.terms.iter().rev().find_map(|&(result, _)| {
            let other = *waiting.get(&(!guard, result)).filter(|&&other| !is_paired[other])?;
            let (then, otherwise) =
                (flat.rows[other].sum.solved_for(result)?, row.sum.solved_for(result)?);
            Some((
                other,
                Choice {
                    condition: guard,
                    result,
                    then,
                    otherwise,
                    source: Source::Rows([place, other]),
                },
            ))
        });
        match pair {
            Some((other, choice)) => {
                is_paired[other] = true;
                choices.push(choice);
            }
            None => waiting.extend(row.sum.vars().map(|var| ((guard, var), place))),
        }
    }
    let is_flag = |var: Var| flat.domains[var.0] == Domain::BOOLEAN;
    for (place, constraint) in flat.constraints.iter().enumerate() {
        let (flag, result, then, otherwise) = match *constraint {
            Constraint::Product { left, right, result } if is_flag(left) => {
                (left, result, right.into(), 0.into())
            }
            Constraint::Product { left, right, result } if is_flag(right) => {
                (right, result, left.into(), 0.into())
            }
            Constraint::Element { index, ref items, result }
                if is_flag(index) && items.len() == 2 =>
            {
                (index, result, items[1].clone(), items[0].clone())
            }
            _ => continue,
        };
        choices.push(Choice {
            condition: flag.into(),
            result,
            then,
            otherwise,
            source: Source::Constraint(place),
        });
    }
    // An integer cannot be the maximum of reals.
    choices.retain(|it| {
        flat.domains[it.result.0].real
            || !(it.then.is_real(&flat.domains) || it.otherwise.is_real(&flat.domains))
    });
    choices
}

impl<'a> Facts<'a> {
    fn of(flat: &'a Flat) -> Self {
        let (mut implied, mut equations) = (FxHashMap::default(), FxHashMap::default());
        for row in &flat.rows {
            let Some(&(newest, _)) = row.sum.terms.last() else { continue };
            match (&row.unless[..], row.relation) {
                ([], Relation::Equal) => _ = equations.entry(newest).or_insert(&row.sum),
                (&[guard], Relation::AtMost | Relation::Below) => {
                    _ = implied.insert(!guard, &row.sum)
                }
                _ => {}
            }
        }
        Self { implied, equations }
    }

    /// Whether the branch that is taken is always the greater or always the lesser.
    fn taken_branch(&self, choice: &Choice) -> Option<Ordering> {
        let (if_so, if_not) =
            (self.implied.get(&choice.condition)?, self.implied.get(&!choice.condition)?);
        let lead = choice.then.clone().minus(&choice.otherwise).ok()?;
        let lag = lead.clone().negated();
        if self.follows(&lag, if_so) && self.follows(&lead, if_not) {
            Some(Ordering::Greater)
        } else {
            (self.follows(&lead, if_so) && self.follows(&lag, if_not)).then_some(Ordering::Less)
        }
    }

    /// Whether `sum ≤ 0` follows from `given ≤ 0`, once enough names are spelt out in both.
    fn follows(&self, sum: &Linear, given: &Linear) -> bool {
        let (mut sum, mut given) = (sum.clone(), given.clone());
        for _ in 0..=MOST_NAMES {
            if is_weaker_multiple(&sum, &given) {
                return true;
            }
            let spelt_out = || {
                let name = sum.vars().chain(given.vars()).max()?;
                let value = self.equations.get(&name)?.solved_for(name)?;
                let spell = |it: &Linear| it.clone().replacing(name, &value).ok();
                spell(&sum).zip(spell(&given))
            };
            let Some(both) = spelt_out() else { break };
            (sum, given) = both;
        }
        false
    }
}

/// Whether `sum` is a positive multiple of `given`, or that less a constant.
fn is_weaker_multiple(sum: &Linear, given: &Linear) -> bool {
    let Some((&(_, top), &(_, bottom))) = sum.terms.first().zip(given.terms.first()) else {
        return false;
    };
    let factor = Rational::from(top) / bottom;
    let times = |number: i128| factor.clone() * number;
    factor > Rational::ZERO
        && sum.vars().eq(given.vars())
        && sum.terms.iter().zip(&given.terms).all(|(one, other)| times(other.1) == one.1.into())
        && times(given.constant) >= sum.constant.into()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flat::flatten;
    use crate::model::{Model, if_then_else};
    use crate::presolve::testing::{check_pass, linear, reduced_by};

    #[test]
    fn maxima_keep_every_solution() {
        check_pass("branch-maxima", |m| {
            let [x, y, gap, result] =
                [(0, 2), (0, 1), (-2, 3), (-2, 3)].map(|(lo, hi)| m.var(lo, hi));
            let excess = linear([(x, 1), (y, 1)], m.int(-2..=0));
            let condition = Lit { var: m.var(0, 1), positive: m.chance(70) };
            m.require_unless(&[!condition], excess.clone(), Relation::AtMost);
            m.require_unless(&[condition], excess.clone().negated(), Relation::Below);
            let value = Linear::from(m.int(-1..=1)).plus(&excess, m.pick(&[1, -1, -1, 2])).unwrap();
            m.flat.require_equal(&[], gap, &value).unwrap();
            let other =
                m.pick(&[0.into(), 0.into(), 1.into(), Linear::from(gap).negated(), x.into()]);
            match m.int(0..=2) {
                0 => m.flat.constraints.push(Constraint::Product {
                    left: condition.var,
                    right: gap,
                    result,
                }),
                1 => m.flat.constraints.push(Constraint::Element {
                    index: condition.var,
                    items: vec![other, gap.into()],
                    result,
                }),
                _ => {
                    m.flat.require_equal(&[!condition], result, &gap.into()).unwrap();
                    m.flat.require_equal(&[condition], result, &other).unwrap();
                }
            }
            m.objectives();
        });
    }

    #[test]
    fn a_shortfall_of_reals_is_a_maximum() {
        let mut m = Model::new();
        let amount = m.real("amount", 0..=99);
        m.minimize(if_then_else(amount.lt(70), 140 - amount * 2, amount - 70));
        let flat = reduced_by("branch-maxima", flatten(&m).unwrap());
        assert!(matches!(flat.constraints[..], [Constraint::Max { .. }]), "{flat:?}");
    }
}
