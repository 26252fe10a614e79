//! Aggregation (Achterberg and others, "Presolve reductions in mixed integer programming", 2020).
//!
//! Where an equation of integers has x with weight ±1, the rest of it can take x's place, and x's
//! bounds become rows. That is done only where the model stays sparse: the equation is short, or no
//! other row reads x.
//!
//! For a named solver it goes one level deep: a variable that others are expressed by stays, with
//! its equations. Substituting back would solve the system, which is the solver's work.

use rustc_hash::FxHashMap;

use crate::flat::{Constraint, Flat, Linear, Var};
use crate::model::Domain;
use crate::presolve::pass::{Level, Outcome, Workspace, drop_marked};
use crate::presolve::postsolve::Step;
use crate::presolve::replacements::Replacements;

/// A Boolean is replaced from an equation of up to this many. With a wider integer among them it
/// stays, since a search learns more from a literal than from a difference.
const MOST_TERMS: usize = 4;
/// An equation of up to this many terms may cancel down to a short one.
const MOST_TERMS_READ: usize = 16;

/// How a variable is mentioned.
#[derive(Clone, Copy, Default)]
struct Use {
    /// In the sums of rows, of constraints and of objectives after the first.
    sums: u32,
    outside_equations: bool,
    /// Only another literal can replace it.
    literal: bool,
    /// Nothing can replace it.
    bare: bool,
    /// A longer replacement for it would lengthen another's.
    replaces: bool,
}

pub fn run(space: &mut Workspace) -> Outcome {
    let is_freed = drop_implied_sets(&mut space.flat);
    Ok(remove(space, |_| true)? || is_freed)
}

/// An integer that a Boolean decides has two values. A set with both says nothing, but would keep the
/// integer from being replaced.
fn drop_implied_sets(flat: &mut Flat) -> bool {
    let mut two_values = FxHashMap::default();
    for row in flat.rows.iter().filter(|row| row.is_integer_equation(&flat.domains)) {
        let [(one, _), (other, _)] = row.sum.terms[..] else { continue };
        for (var, flag) in [(one, other), (other, one)] {
            if flat.domains[flag.0] == Domain::BOOLEAN
                && let Some(ends) =
                    row.sum.solved_for(var).and_then(|it| it.range(&flat.domains).finite())
            {
                two_values.insert(var, <[i128; 2]>::from(ends));
            }
        }
    }
    let is_implied = |constraint: &Constraint| match constraint {
        Constraint::Member { var, values, holds: None } => two_values
            .get(var)
            .is_some_and(|two| two.iter().all(|it| values.binary_search(it).is_ok())),
        _ => false,
    };
    let implied: Vec<_> = flat.constraints.iter().map(is_implied).collect();
    drop_marked(&mut flat.constraints, &implied)
}

/// Only an objective that is a name for a sum, as FlatZinc's always is. Later passes then see which
/// way each term should go, where an equation would hide it.
pub fn objective(space: &mut Workspace) -> Outcome {
    let Some(&[(name, price)]) = space.flat.objectives.first().map(|sum| &sum.terms[..]) else {
        return Ok(false);
    };
    Ok(remove(space, |var| var == name)? || price_the_terms(&mut space.flat, name, price).is_some())
}

/// Where a long sum is `7k` and nothing else reads k, an objective of `7k` is that sum. Then k only says
/// that the sum has no remainder.
fn price_the_terms(flat: &mut Flat, name: Var, price: i128) -> Option<()> {
    let row = flat.rows.iter().find(|row| row.sum.weight(name).abs() > 1)?;
    let weight = row.sum.weight(name);
    let is_long = row.is_integer_equation(&flat.domains) && row.sum.terms.len() > MOST_TERMS;
    if !is_long || price % weight != 0 || flat.mentions()[name.0] != 2 {
        return None;
    }
    flat.objectives[0] = flat.objectives[0].clone().plus(&row.sum, -price / weight).ok()?;
    Some(())
}

/// Each equation is read with the replacements so far, so a chain of them folds in one pass.
fn remove(space: &mut Workspace, may_go: impl Fn(Var) -> bool) -> Outcome {
    let flat = &space.flat;
    if !flat.rows.iter().any(|row| row.is_integer_equation(&flat.domains)) {
        return Ok(false);
    }
    let mut uses = uses(flat);
    let is_shallow = space.level == Level::Reshape;
    for step in space.steps.iter().filter(|_| is_shallow) {
        if let Step::Substitute(_, sum) = step {
            sum.vars().for_each(|var| uses[var.0].replaces = true);
        }
    }
    let mut replacements = Replacements::new(uses.len());
    let mut solved = vec![false; flat.rows.len()];
    for (row, solved) in flat.rows.iter().zip(&mut solved) {
        if !row.is_integer_equation(&flat.domains) {
            continue;
        }
        let is_singleton = |&(var, weight): &(Var, i128)| {
            weight.abs() == 1 && is_read_once(uses[var.0]) && flat.domains[var.0] != Domain::BOOLEAN
        };
        if row.sum.terms.len() > MOST_TERMS_READ && !row.sum.terms.iter().any(is_singleton) {
            continue;
        }
        let Some(sum) = replacements.resolve(&row.sum) else { continue };
        let removable = |term @ &(var, weight): &(Var, i128)| {
            weight.abs() == 1
                && may_go(var)
                && !(is_shallow && uses[var.0].replaces)
                && !unbounds_objective(var, &sum, flat)
                && (is_singleton(term) || is_short_for(&sum, uses[var.0], flat))
        };
        if let Some(place) = sum.terms.iter().rposition(removable) {
            let gone = uses[sum.terms[place].0.0];
            for var in sum.vars() {
                let heir = &mut uses[var.0];
                heir.replaces = true;
                heir.literal |= gone.literal;
            }
            replacements.solve(sum, place);
            *solved = true;
        }
    }
    let room = space.budget(MOST_TERMS).0;
    Ok(replacements.enter(space, &solved, room).is_some())
}

/// Whether the objective would lose the bound that the variable's domain gives it. Without that, a first
/// solution cannot close the open ranges.
fn unbounds_objective(var: Var, equation: &Linear, flat: &Flat) -> bool {
    let price = flat.objectives.first().map_or(0, |objective| objective.weight(var));
    let has_best_end = |sum: Linear| sum.end(price < 0, &flat.domains).is_some();
    price != 0 && has_best_end(var.into()) && !equation.solved_for(var).is_some_and(has_best_end)
}

fn is_read_once(usage: Use) -> bool {
    usage.sums == 1 && !(usage.literal || usage.bare || usage.replaces)
}

/// Whether the equation is short enough to take the place of a variable everywhere.
fn is_short_for(equation: &Linear, usage: Use, flat: &Flat) -> bool {
    let is_boolean = |var: Var| flat.domains[var.0] == Domain::BOOLEAN;
    match equation.terms[..] {
        _ if usage.bare => false,
        [(x, a), (y, b)] if usage.literal => {
            let equal_or_opposite = [(1, -1, 0), (-1, 1, 0), (1, 1, -1), (-1, -1, 1)];
            is_boolean(x) && is_boolean(y) && equal_or_opposite.contains(&(a, b, equation.constant))
        }
        _ if usage.literal => false,
        [_] | [_, _] => true,
        _ => {
            equation.terms.len() <= MOST_TERMS
                && equation.vars().all(is_boolean)
                && !usage.replaces
                && !usage.outside_equations
        }
    }
}

fn uses(flat: &Flat) -> Vec<Use> {
    let mut uses = vec![Use::default(); flat.domains.len()];
    let in_rows = flat.rows.iter().map(|row| (&row.sum, row.is_integer_equation(&flat.domains)));
    let in_constraints = flat.constraints.iter().flat_map(Constraint::sums).map(|sum| (sum, false));
    for (sum, is_equation) in in_rows.chain(in_constraints) {
        for var in sum.vars() {
            uses[var.0].sums += 1;
            uses[var.0].outside_equations |= !is_equation;
        }
    }
    for var in flat.objectives.iter().skip(1).flat_map(Linear::vars) {
        uses[var.0].sums += 1;
    }
    for lit in flat.rows.iter().flat_map(|row| &row.unless) {
        uses[lit.var.0].literal = true;
    }
    for var in flat.constraints.iter().flat_map(Constraint::bare_vars) {
        uses[var.0].bare = true;
    }
    uses
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::flat::Relation;
    use crate::presolve::testing::{check_pass, linear, reduced_by};

    #[test]
    fn substitution_keeps_the_optimum() {
        check_pass("substitute", |maker| {
            maker.anything();
            for _ in 0..3 {
                let sum = maker.sum(3, 1);
                maker.require(sum, Relation::Equal);
            }
        });
    }

    #[test]
    fn a_multiple_in_the_objective_may_become_its_sum() {
        check_pass("objective", |m| {
            let terms = (0..4).map(|_| (m.var(0, 1), m.int(1..=5))).collect_vec();
            let (count, step) = (m.var(0, 3), m.pick(&[2, -3]));
            let sum = Linear::new([terms, vec![(count, step)]].concat(), m.int(-6..=0));
            m.require(sum.unwrap(), Relation::Equal);
            let price = m.pick(&[step, -2 * step, 1]);
            m.flat.objectives.push(linear([(count, price)], 1));
        });
    }

    #[test]
    fn a_set_goes_only_if_it_has_both_values_of_a_flag() {
        check_pass("substitute", |maker| {
            let (flag, amount) = (maker.var(0, 1), maker.var(-3, 4));
            let value = linear([(flag, maker.pick(&[3, -2]))], maker.int(0..=1));
            maker.flat.require_equal(&[], amount, &value).unwrap();
            let values = (-3..=4).filter(|_| maker.chance(70)).collect();
            maker.flat.constraints.push(Constraint::Member { var: amount, values, holds: None });
            maker.objectives();
        });
    }

    #[test]
    fn spelling_out_the_objective_keeps_the_optimum() {
        check_pass("objective", |maker| {
            maker.variables(4);
            maker.row();
            let (sum, name) = (maker.sum(3, 2), maker.var(-3, 4));
            maker.require(sum.minus(&name.into()).unwrap(), Relation::Equal);
            let weight = maker.pick(&[1, -1]);
            maker.flat.objectives.push(linear([(name, weight)], 0));
        });
    }

    #[test]
    fn a_boolean_does_not_give_way_to_a_difference_of_integers() {
        let domains = vec![Domain::integers(0, 20), Domain::integers(0, 20), Domain::BOOLEAN];
        let mut flat = Flat { domains, ..Flat::default() };
        let gain = linear([(Var(0), 1), (Var(1), -1), (Var(2), 1)], 0);
        flat.require(&[], gain, Relation::Equal).unwrap();
        flat.constraints.push(Constraint::Product { left: Var(0), right: Var(0), result: Var(1) });
        flat.objectives.push(Var(2).into());
        assert_eq!(reduced_by("substitute", flat).objectives, [Var(2).into()]);
    }

    #[test]
    fn the_objective_keeps_a_bound_that_the_domains_give_it() {
        let natural = Domain { hi: None, ..Domain::BOOLEAN };
        let mut flat = Flat { domains: vec![natural; 3], ..Flat::default() };
        let balance = linear([(Var(0), 1), (Var(1), -1), (Var(2), 1)], -7);
        flat.require(&[], balance, Relation::Equal).unwrap();
        flat.objectives.push(linear([(Var(0), 1), (Var(1), 1), (Var(2), 3)], 0));
        let flat = reduced_by("substitute", flat);
        assert!(flat.least(&flat.objectives[0]).is_some(), "{flat:?}");
    }

    #[test]
    fn a_chain_folds_in_one_run_whichever_way_it_is_written() {
        for backwards in [false, true] {
            let mut flat =
                Flat { domains: vec![Domain::integers(0, 5000); 3000], ..Flat::default() };
            for i in (1..3000).map(|i| if backwards { 3000 - i } else { i }) {
                let step = linear([(Var(i - 1), 1), (Var(i), -1)], 1);
                flat.require(&[], step, Relation::Equal).unwrap();
            }
            flat.objectives.push(Var(1500).into());
            assert_eq!(reduced_by("substitute", flat).domains.len(), 1);
        }
    }
}
