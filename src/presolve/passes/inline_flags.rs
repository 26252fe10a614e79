//! Variable elimination for a flag that is used once (Eén and Biere, "Effective preprocessing in SAT
//! through variable and clause elimination", 2005).
//!
//! MiniZinc gives each part of `if c then x = 1 /\ y = z endif` a flag, and the conjunction another. With
//! those gone, `c` guards the two equations itself, and the other passes and the tactics can see what it decides.

use itertools::Itertools;

use crate::flat::{Flat, Lists, Lit, Row, ValueLiterals, Var, grouped_by_key};
use crate::presolve::pass::{Outcome, Workspace, drop_marked};
use crate::presolve::postsolve::Step;

/// A flag in more rows is shared, or stands for a long conjunction.
const MOST_ROWS: usize = 16;
/// The clause's other literals are copied into each row. Two are enough for an `elseif`.
const LONGEST_CLAUSE: usize = 3;

/// The places of all the rows that have a literal's variable.
struct Definition {
    /// The one clause that asks for the literal.
    request: usize,
    /// What follows from the literal.
    meaning: Vec<usize>,
    /// The rows that make it hold when all that does.
    converse: Vec<usize>,
}

pub fn run(space: &mut Workspace) -> Outcome {
    let flat = &space.flat;
    if flat.rows.iter().all(|row| row.constant() != Some(false)) {
        return Ok(false);
    }
    let guards = flat.rows.iter().map(|row| row.unless.iter().map(|lit| lit.var));
    let guarded_rows = Lists::readers(flat.domains.len(), guards);
    let mentions = flat.mentions();
    let is_only_a_guard = |var: Var| guarded_rows.of(var.0).len() == mentions[var.0] as usize;
    let mut is_candidate = flat.vars().map(is_only_a_guard).collect_vec();
    direct_encodings(flat).for_each(|flag| is_candidate[flag.0] = false);
    let mut dropped = vec![false; flat.rows.len()];

    // A formula's flag mostly comes after those of its parts, and must go before them.
    for var in flat.vars().collect_vec().into_iter().rev() {
        if !is_candidate[var.0] || !(2..=MOST_ROWS).contains(&guarded_rows.of(var.0).len()) {
            continue;
        }
        let places =
            guarded_rows.of(var.0).iter().copied().filter(|&at| !dropped[at]).collect_vec();
        let defined = |lit: Lit| Some((lit, Definition::of(lit, &places, &space.flat)?));
        let Some((lit, definition)) = defined(var.into()).or_else(|| defined(!Lit::from(var)))
        else {
            continue;
        };
        // The guards that take its place are now in rows that the lists do not know of.
        for guard in &space.flat.rows[definition.request].unless {
            is_candidate[guard.var.0] = false;
        }
        definition.inline(lit, space, &mut dropped);
    }
    Ok(drop_marked(&mut space.flat.rows, &dropped))
}

impl Definition {
    fn of(lit: Lit, places: &[usize], flat: &Flat) -> Option<Self> {
        let (asking, meaning): (Vec<usize>, Vec<usize>) =
            places.iter().partition(|&&at| flat.rows[at].unless.contains(&lit));
        let is_converse = |at: &usize| {
            let clashes =
                |other: &usize| clash([&flat.rows[*at], &flat.rows[*other]], lit.var, flat);
            meaning.iter().all(clashes)
        };
        let (converse, requests): (Vec<usize>, Vec<usize>) =
            asking.into_iter().partition(is_converse);
        let [request] = requests[..] else { return None };
        let clause = &flat.rows[request];
        let is_short_clause =
            clause.constant() == Some(false) && clause.unless.len() <= LONGEST_CLAUSE;
        is_short_clause.then_some(Self { request, meaning, converse })
    }

    fn inline(self, lit: Lit, space: &mut Workspace, dropped: &mut [bool]) {
        let rows = &mut space.flat.rows;
        let others =
            rows[self.request].unless.iter().copied().filter(|&it| it != lit).collect_vec();
        for place in self.meaning {
            let guards = &mut rows[place].unless;
            guards.retain(|&guard| guard != !lit);
            guards.extend(&others);
            guards.sort_unstable();
            guards.dedup();
            dropped[place] = guards.iter().tuple_windows().any(|(one, next)| one.var == next.var);
        }
        for place in self.converse.into_iter().chain([self.request]) {
            space.steps.push(Step::Guard(lit, rows[place].clone()));
            dropped[place] = true;
        }
        space.steps.push(Step::Substitute(lit.var, i128::from(!lit.positive).into()));
        space.retire(lit.var);
    }
}

/// Whether one of the rows holds whatever the values are, without the help of `flag`.
fn clash([one, other]: [&Row; 2], flag: Var, flat: &Flat) -> bool {
    let is_opposed = |guard: &Lit| guard.var != flag && other.unless.contains(&!*guard);
    one.unless.iter().any(is_opposed) || one.is_opposite_of(other, &flat.domains)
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
    fn inlining_keeps_the_optimum() {
        check_pass("inline-flags", |m| {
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
        let rows = reduced_by("inline-flags", m.flat).rows;
        assert_eq!(rows.iter().map(Row::equation_guard).collect_vec(), [Some(!condition); 2]);
    }
}
