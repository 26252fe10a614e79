//! Bounded variable elimination (Eén and Biere, "Effective preprocessing in SAT through variable and
//! clause elimination", 2005). A flag that is only a guard goes, and its rows are resolved with each
//! other, if that leaves fewer.
//!
//! MiniZinc gives each part of `if c then x = 1 /\ y = z endif` a flag, and the conjunction another. With
//! those gone, `c` guards the two equations itself, and the other passes and the tactics can see what it decides.
//! It relies on `simplify` to have removed the guards that are fixed or repeated.

use itertools::{Itertools, iproduct};

use crate::flat::{Flat, Linear, Lit, Row, ValueLiterals, Var, grouped_by_key};
use crate::model::Domain;
use crate::presolve::pass::{Outcome, Workspace, drop_marked};
use crate::presolve::postsolve::Step;

/// A flag in more rows seldom has fewer resolvents.
const MOST_ROWS: usize = 16;
/// Long clauses propagate late.
const LONGEST_CLAUSE: usize = 8;
/// Each guard on a comparison weakens its big-M row. Two are enough for an `elseif`.
const MOST_GUARDS: usize = 2;

/// Which rows each variable guards. A row keeps its place until the pass ends.
#[derive(Default)]
struct Occurrences {
    places: Vec<Vec<usize>>,
    is_dropped: Vec<bool>,
}

pub fn run(space: &mut Workspace) -> Outcome {
    if !space.flat.rows.iter().any(is_clause) {
        return Ok(false);
    }
    let places = vec![Vec::new(); space.flat.domains.len()];
    let mut occurrences = Occurrences { places, ..Occurrences::default() };
    space.flat.rows.iter().for_each(|row| occurrences.add(row));

    // A formula's flag mostly comes after those of its parts, and must go before them.
    for flag in candidates(&space.flat, &occurrences).into_iter().rev() {
        let places = occurrences.of(flag);
        let rows = places.iter().map(|&place| &space.flat.rows[place]).collect_vec();
        let Some(resolvents) = resolvents(flag, &rows, &space.flat.domains) else { continue };

        // The flag is false, unless that would break a row.
        let needing_it = rows.into_iter().filter(|row| row.unless.contains(&flag.into()));
        space.steps.extend(needing_it.map(|row| Step::Guard(flag.into(), row.clone())));
        space.steps.push(Step::Substitute(flag, 0.into()));
        space.retire(flag);

        places.into_iter().for_each(|place| occurrences.is_dropped[place] = true);
        resolvents.iter().for_each(|row| occurrences.add(row));
        space.flat.rows.extend(resolvents);
    }
    Ok(drop_marked(&mut space.flat.rows, &occurrences.is_dropped))
}

impl Occurrences {
    /// Takes in the row at the next place.
    fn add(&mut self, row: &Row) {
        row.unless.iter().for_each(|guard| self.places[guard.var.0].push(self.is_dropped.len()));
        self.is_dropped.push(false);
    }

    fn of(&self, var: Var) -> Vec<usize> {
        self.places[var.0].iter().copied().filter(|&place| !self.is_dropped[place]).collect()
    }
}

/// The variables that are only guards, and that neither a search annotation nor an encoding needs.
fn candidates(flat: &Flat, occurrences: &Occurrences) -> Vec<Var> {
    let mut other_uses = flat.mentions();
    for (uses, places) in other_uses.iter_mut().zip(&occurrences.places) {
        *uses -= places.len() as u32;
    }
    let decisions = flat.search.phases.iter().flat_map(|phase| &phase.sums).flat_map(Linear::vars);
    decisions.chain(direct_encodings(flat)).for_each(|var| other_uses[var.0] += 1);
    flat.vars()
        .filter(|var| other_uses[var.0] == 0 && occurrences.places[var.0].len() > 1)
        .collect()
}

/// What the flag's `rows` say without it, if that is simpler.
fn resolvents(flag: Var, rows: &[&Row], domains: &[Domain]) -> Option<Vec<Row>> {
    if rows.len() > MOST_ROWS {
        return None;
    }
    let (positive, negative): (Vec<&Row>, Vec<&Row>) =
        rows.iter().partition(|row| row.unless.contains(&flag.into()));
    let mut resolvents = Vec::new();
    for (one, other) in iproduct!(&positive, &negative) {
        let guards = one.unless.iter().chain(&other.unless).filter(|guard| guard.var != flag);
        let unless: Vec<Lit> = guards.copied().sorted_unstable().dedup().collect();
        let has_opposite_guards = unless.iter().tuple_windows().any(|(a, b)| a.var == b.var);
        if has_opposite_guards || one.is_opposite_of(other, domains) {
            continue;
        }
        // A row has room for only one comparison.
        let (comparison, most_guards) = match (is_clause(one), is_clause(other)) {
            (true, true) => (one, LONGEST_CLAUSE),
            (true, false) => (other, MOST_GUARDS),
            (false, true) => (one, MOST_GUARDS),
            (false, false) => return None,
        };
        if unless.len() > most_guards {
            return None;
        }
        resolvents.push(Row { unless, sum: comparison.sum.clone(), relation: comparison.relation });
    }
    // A flag that its clauses define has resolvents that always hold, and one that guards a comparison
    // only names it. Any other is one of the model's choices, which are left to the search.
    let is_helper = resolvents.len() < positive.len() * negative.len()
        || !rows.iter().all(|row| is_clause(row));
    // A comparison that is copied would be encoded twice.
    let mut comparisons = resolvents.iter().filter(|row| !is_clause(row)).map(|row| &row.sum);
    (is_helper && resolvents.len() < rows.len() && comparisons.all_unique()).then_some(resolvents)
}

fn is_clause(row: &Row) -> bool {
    row.constant() == Some(false)
}

/// The flags for the values of integers that have one for most values. The encodings and the other passes
/// share those.
fn direct_encodings(flat: &Flat) -> impl Iterator<Item = Var> {
    let literals = ValueLiterals::stated_in(flat).into_iter().map(|(var, _, lit)| (var, lit.var));
    let is_encoded = |(var, flags): &(Var, Vec<Var>)| {
        flat.extent(*var).is_ok_and(|(_, span)| 2 * flags.len() as i128 > span)
    };
    grouped_by_key(literals).into_iter().filter(is_encoded).flat_map(|(_, flags)| flags)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flat::{Relation, opposite};
    use crate::presolve::testing::{Maker, check_pass, linear, reduced_by};

    fn flag(m: &mut Maker) -> Lit {
        Lit { var: m.var(0, 1), positive: m.chance(70) }
    }

    /// A flag for a comparison of the two integers, which mostly holds whenever that does.
    fn comparison(m: &mut Maker, [one, other]: [Var; 2]) -> Lit {
        let (holds, relation) = (flag(m), m.relation());
        let sum = linear([(one, 1), (other, m.pick(&[1, -1]))], m.int(-2..=0));
        m.require_unless(&[!holds], sum.clone(), relation);
        if m.chance(80) {
            let (sum, denial) = opposite(sum, relation);
            let shift = m.pick(&[0, 0, 0, 1]);
            m.require_unless(&[holds], sum.minus(&shift.into()).unwrap(), denial);
        }
        holds
    }

    fn conjunction(m: &mut Maker, [one, other]: [Lit; 2]) -> Lit {
        let both = flag(m);
        let clauses = [vec![!both, one], vec![!both, other], vec![both, !one, !other]];
        m.flat.rows.extend(clauses.map(Row::clause));
        both
    }

    #[test]
    fn resolution_keeps_the_optimum() {
        check_pass("resolution", |m| {
            let integers = [m.var(0, 2), m.var(0, 2)];
            let mut lits = vec![flag(m), comparison(m, integers), comparison(m, integers)];
            for _ in 0..m.pick(&[1, 2]) {
                let parts = [lits[lits.len() - 1], m.pick(&lits[..lits.len() - 1])];
                let both = conjunction(m, parts);
                lits.push(m.pick(&[both, both, !both]));
            }
            let (condition, extra) = (m.pick(&[lits[0], lits[0], !lits[1]]), flag(m));
            let request = [lits[lits.len() - 1], condition, extra];
            let length = m.pick(&[2, 2, 3]);
            m.flat.rows.push(Row::clause(request[..length].to_vec()));
            if m.chance(30) {
                m.row();
            }
            let prices = [integers[0], integers[1], lits[0].var].map(|var| (var, m.int(-2..=2)));
            m.flat.objectives.push(linear(prices, 0));
        });
    }

    #[test]
    fn a_condition_comes_to_guard_both_parts_of_its_branch() {
        let mut m = Maker::new(0);
        let (condition, pairs) =
            (Lit::from(m.var(0, 1)), [(); 2].map(|()| [m.var(0, 9), m.var(0, 9)]));
        let parts = pairs.map(|[one, other]| {
            let (are_equal, gap) = (flag(&mut m), linear([(one, 1), (other, -1)], 0));
            m.require_unless(&[!are_equal], gap.clone(), Relation::Equal);
            m.require_unless(&[are_equal], gap, Relation::Differ);
            are_equal
        });
        let both = conjunction(&mut m, parts);
        m.flat.rows.push(Row::clause(vec![!condition, both]));
        m.flat.objectives.push(condition.into());
        let rows = reduced_by("resolution", m.flat).rows;
        assert_eq!(rows.iter().map(Row::equation_guard).collect_vec(), [Some(!condition); 2]);
    }
}
