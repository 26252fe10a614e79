//! Which integers need no literals.

use std::cmp::Reverse;

use itertools::Itertools;

use crate::backends::lcg::variables::MOST_EAGER_VALUES;
use crate::flat::{Constraint, Flat, Linear, Relation, Row, Var};

/// An integer with fewer values has a literal for each from the start, and the search learns much from those.
/// The tests hide narrow ones, so that brute force can check them.
const FEWEST_VALUES: i128 = if cfg!(test) { 3 } else { MOST_EAGER_VALUES as i128 + 1 };

/// Wide integers of which no inequality pushes two upwards, as `x + d ≤ y` pushes only `y`. Such Horn
/// inequalities, once all else in them is fixed, hold at the lower bounds that propagation leaves. So
/// the search never has to decide on these integers.
#[derive(Clone, Default)]
pub struct Hidden {
    roles: Vec<Role>,
    /// The same holds downwards instead, and at the upper bounds.
    pub is_mirrored: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Shown,
    Hidden,
    /// It is in one equation and nothing else, such as `duration = end - start`, which gives it its value.
    Duration,
}

pub fn is_wide(var: Var, flat: &Flat) -> bool {
    flat.extent(var).is_ok_and(|(_, span)| span >= FEWEST_VALUES - 1)
}

impl Hidden {
    pub fn of(flat: &Flat) -> Self {
        let role = |var| if is_wide(var, flat) { Role::Hidden } else { Role::Shown };
        let mut roles = flat.vars().map(role).collect_vec();
        let differences = flat.rows.iter().filter(|row| row.relation == Relation::Differ);
        let in_differences = differences.flat_map(|row| row.sum.vars());
        for var in flat.constraints.iter().flat_map(Constraint::vars).chain(in_differences) {
            roles[var.0] = Role::Shown;
        }
        let mentions = flat.mentions();
        for row in flat.rows.iter().filter(|row| row.is_integer_equation(&flat.domains)) {
            let is_duration = |&&(var, weight): &&(Var, i128)| {
                roles[var.0] == Role::Hidden && mentions[var.0] == 1 && weight.abs() == 1
            };
            if let Some((var, _)) = row.sum.terms.iter().find(is_duration) {
                roles[var.0] = Role::Duration;
            }
        }
        let [upwards, downwards] = [false, true].map(|is_mirrored| {
            let mut hidden = Self { roles: roles.clone(), is_mirrored };
            hidden.show_rivals(flat, &mentions);
            hidden
        });
        if downwards.orders(flat).count() > upwards.orders(flat).count() {
            downwards
        } else {
            upwards
        }
    }

    /// Durations count too.
    pub fn contains(&self, var: Var) -> bool {
        self.roles.get(var.0).is_some_and(|&role| role != Role::Shown)
    }

    pub fn are_in(&self, sum: &Linear) -> bool {
        sum.vars().any(|var| self.contains(var))
    }

    pub fn duration_in(&self, sum: &Linear) -> Option<(Var, i128)> {
        sum.terms.iter().copied().find(|(var, _)| self.roles.get(var.0) == Some(&Role::Duration))
    }

    /// The rows by which literals put hidden integers in order.
    pub fn orders<'a>(&self, flat: &'a Flat) -> impl Iterator<Item = &'a Row> {
        let ties_two = |row: &&Row| row.sum.vars().filter(|&var| self.contains(var)).count() > 1;
        flat.rows.iter().filter(|row| !row.unless.is_empty()).filter(ties_two)
    }

    /// The hidden integers that `sign · sum ≤ 0` pushes.
    fn pushed_by(&self, sum: &Linear, sign: i128) -> Vec<Var> {
        let is_pushed = |&&(var, weight): &&(Var, i128)| {
            self.roles[var.0] == Role::Hidden && (sign * weight.signum() < 0) != self.is_mirrored
        };
        sum.terms.iter().filter(is_pushed).map(|&(var, _)| var).collect()
    }

    /// Of the integers that one inequality pushes, only the most mentioned stays hidden.
    fn show_rivals(&mut self, flat: &Flat, mentions: &[u32]) {
        let equations = flat.rows.iter().filter(|row| row.relation == Relation::Equal);
        let at_most = flat.rows.iter().map(|row| &row.sum).chain(&flat.objectives);
        for (sum, sign) in at_most.map(|sum| (sum, 1)).chain(equations.map(|row| (&row.sum, -1))) {
            let mut pushed = self.pushed_by(sum, sign);
            pushed.sort_by_key(|var| Reverse(mentions[var.0]));
            for var in pushed.into_iter().skip(1) {
                self.roles[var.0] = Role::Shown;
            }
        }
    }
}
