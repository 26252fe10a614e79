//! The sums and maxima that read every place or every pair of neighbours, but not their order.

use itertools::Itertools;

use crate::flat::{Constraint, Flat, Linear, Requirement, Var};

/// Each needs a number for every arc.
const MOST_AGGREGATES: usize = 16;

/// Each has its place in the flat model.
#[derive(Clone, Copy)]
pub enum Aggregate {
    Objective(usize),
    Row(usize),
    /// Some item is never below `least`.
    Max {
        place: usize,
        least: i128,
    },
}

/// An aggregate has at least `long` terms or items.
pub fn is_aggregate(requirement: Requirement, long: usize) -> bool {
    match requirement {
        Requirement::Row(row) => row.sum.terms.len() >= long,
        Requirement::Constraint(Constraint::Max { of, .. }) => of.len() >= long,
        Requirement::Constraint(_) => false,
    }
}

pub fn aggregates(flat: &Flat, long: usize) -> Option<Vec<Aggregate>> {
    let mut aggregates = (0..flat.objectives.len()).map(Aggregate::Objective).collect_vec();
    let rows = flat.rows.iter().positions(|row| is_aggregate(Requirement::Row(row), long));
    aggregates.extend(rows.map(Aggregate::Row));
    for (place, constraint) in flat.constraints.iter().enumerate() {
        if is_aggregate(Requirement::Constraint(constraint), long) {
            let least =
                constraint.sums().iter().filter_map(|item| item.end(false, &flat.domains)).max()?;
            aggregates.push(Aggregate::Max { place, least: i64::try_from(least).ok()?.into() });
        }
    }
    (aggregates.len() <= MOST_AGGREGATES).then_some(aggregates)
}

impl Aggregate {
    /// A contribution that changes nothing.
    pub fn neutral(self) -> i128 {
        if let Self::Max { least, .. } = self { least } else { 0 }
    }

    pub fn vars(self, flat: &Flat) -> Vec<Var> {
        match self {
            Self::Objective(place) => flat.objectives[place].vars().collect(),
            Self::Row(place) => flat.rows[place].vars().collect(),
            Self::Max { place, .. } => flat.constraints[place].vars(),
        }
    }

    /// What it reads of a piece, in the piece's `own` numbers for its variables.
    pub fn shares(self, flat: &Flat, own: impl Fn(Var) -> Option<Var>) -> Vec<Linear> {
        let own_terms = |sum: &Linear| {
            sum.terms.iter().filter_map(|&(var, weight)| Some((own(var)?, weight))).collect_vec()
        };
        let part_of = |sum| vec![Linear { terms: own_terms(sum), constant: 0 }];
        let whole_item = |item: &Linear| {
            let terms = own_terms(item);
            (terms.len() == item.terms.len()).then_some(Linear { terms, constant: item.constant })
        };
        let mut shares = match self {
            Self::Objective(place) => part_of(&flat.objectives[place]),
            Self::Row(place) => part_of(&flat.rows[place].sum),
            Self::Max { place, .. } => {
                flat.constraints[place].sums().into_iter().filter_map(whole_item).collect()
            }
        };
        shares.retain(|sum| !sum.terms.is_empty());
        shares
    }

    /// Has it read the `contributions` in place of the variables that are replaced. Each contribution is in one variable of
    /// its own, newer than the last, and a sum's contributions have no constant.
    pub fn replace(
        self,
        flat: &mut Flat,
        is_replaced: impl Fn(Var) -> bool,
        contributions: Vec<Linear>,
    ) {
        let sum = match self {
            Self::Objective(place) => &mut flat.objectives[place],
            Self::Row(place) => &mut flat.rows[place].sum,
            Self::Max { place, .. } => {
                if let Constraint::Max { of, .. } = &mut flat.constraints[place] {
                    of.retain(|item| !item.vars().any(&is_replaced));
                    of.extend(contributions);
                }
                return;
            }
        };
        sum.terms.retain(|&(var, _)| !is_replaced(var));
        sum.terms.extend(contributions.into_iter().flat_map(|contribution| contribution.terms));
    }
}
