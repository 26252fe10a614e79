//! The two classic reductions of a set cover, for any clauses: a row that a shorter clause excuses,
//! and a literal that a cheaper one can stand in for.

use super::lists::Lists;
use super::pass::{Budget, Outcome, Workspace, drop_marked};
use crate::flat::{Constraint, Flat, Lit, Row};

const WORK: usize = 20;

pub fn run(work: &mut Workspace) -> Outcome {
    let flat = &work.flat;
    if flat.rows.iter().all(|row| row.unless.is_empty()) {
        return Ok(false);
    }
    let entries = flat.rows.iter().enumerate();
    let entries =
        entries.flat_map(|(index, row)| row.unless.iter().map(move |&lit| (number(lit), index)));
    let excused = Lists::new(2 * flat.domains.len(), entries);
    let subsumed = subsumed(&flat.rows, &excused, work.budget(WORK));
    let needless = needless(flat, &excused, work.budget(WORK));
    let changed = drop_marked(&mut work.flat.rows, &subsumed) || !needless.is_empty();
    for Lit { var, positive } in needless {
        let domain = &mut work.flat.domains[var.0];
        (domain.lo, domain.hi) = (Some((!positive).into()), Some((!positive).into()));
    }
    Ok(changed)
}

fn number(lit: Lit) -> usize {
    2 * lit.var.0 + usize::from(lit.positive)
}

fn excuses(lit: Lit, row: &Row) -> bool {
    row.unless.binary_search(&lit).is_ok()
}

/// Marks the rows that have every literal of another clause among their excuses.
fn subsumed(rows: &[Row], excused: &Lists<usize>, mut budget: Budget) -> Vec<bool> {
    let mut marks = vec![false; rows.len()];
    let is_clause = |row: &Row| row.constant() == Some(false);
    // A clause that is as long as another can only be its copy.
    let weight = |row: &Row| row.unless.len() + usize::from(!is_clause(row));
    let heaviest = rows.iter().map(weight).max().unwrap_or(0);
    for clause in rows.iter().filter(|row| is_clause(row) && weight(row) < heaviest) {
        let lists = clause.unless.iter().map(|&lit| excused.of(number(lit)));
        let rarest = lists.min_by_key(|list| list.len()).unwrap_or_default();
        if !budget.spend(2 * rarest.len()) {
            break;
        }
        for &index in rarest {
            let row = &rows[index];
            marks[index] = marks[index]
                || (weight(row) > weight(clause)
                    && clause.unless.iter().all(|&lit| budget.spend(1) && excuses(lit, row)));
        }
    }
    marks
}

/// The literals that some optimum has false, all together.
fn needless(flat: &Flat, excused: &Lists<usize>, mut budget: Budget) -> Vec<Lit> {
    let [objective] = &flat.objectives[..] else { return Vec::new() };
    let mut costs = vec![Some(0); flat.domains.len()];
    objective.terms.iter().for_each(|&(var, weight)| costs[var.0] = Some(weight));
    let in_sums = flat.rows.iter().flat_map(|row| row.sum.vars());
    in_sums
        .chain(flat.constraints.iter().flat_map(Constraint::vars))
        .for_each(|var| costs[var.0] = None);
    // What it costs to make a literal hold, if only the objective can mind.
    let cost = |lit: Lit, costs: &[Option<i128>]| {
        let weight = costs[lit.var.0].filter(|_| excused.of(number(!lit)).is_empty())?;
        Some(if lit.positive { weight } else { -weight })
    };
    let mut needless = Vec::new();
    for lit in flat.vars().flat_map(|var| [Lit::from(var), !Lit::from(var)]) {
        let rows = excused.of(number(lit)).iter().map(|&index| &flat.rows[index]);
        let Some(own @ 0..) = cost(lit, &costs) else { continue };
        let Some(shortest) = rows.clone().min_by_key(|row| row.unless.len()) else { continue };
        if !budget.spend(shortest.unless.len()) {
            break;
        }
        let stands_in = |&other: &Lit| {
            other != lit
                && cost(other, &costs).is_some_and(|cost| cost <= own)
                && rows.clone().all(|row| budget.spend(2) && excuses(other, row))
        };
        if shortest.unless.iter().any(stands_in) {
            costs[lit.var.0] = None;
            needless.push(lit);
        }
    }
    needless
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::check_pass;

    #[test]
    fn a_cover_keeps_its_optimum() {
        check_pass("covers", |maker| {
            let sets = [(); 6]
                .map(|()| Lit { var: maker.var(0, 1), positive: maker.pick(&[true, false]) });
            for _ in 0..5 {
                let length = maker.pick(&[2, 2, 3, 4]);
                let mut lits: Vec<Lit> = (0..length).map(|_| maker.pick(&sets)).collect();
                lits[0].positive ^= maker.pick(&[false, false, false, true]);
                maker.flat.rows.push(Row::clause(lits));
            }
            maker.row();
            let cost = maker.sum(8, 2);
            maker.flat.objectives.push(cost);
        });
    }
}
