//! Bounds propagation: narrows each integer's domain to what the rows leave possible.

use std::collections::VecDeque;

use crate::flat::{Constraint, Flat, Lit, Relation, Row, Var, product_range};
use crate::model::{Domain, checked_product};

/// The model has no solution.
pub struct Conflict;

/// Bounds can creep one unit a visit (x < y, y < x), so visits are rationed. Stopping early is
/// sound: the rows stay, and the solver finishes the job.
const VISITS_PER_ROW: usize = 16;
const SPARE_VISITS: usize = 1000;

pub fn propagate(flat: &mut Flat) -> Result<(), Conflict> {
    let Flat { domains, rows, constraints: products, .. } = flat;
    let count = rows.len() + products.len();
    let mut users = Users::new(domains.len());
    // A real's bounds are seldom whole numbers, so its rows are left to the solver.
    let mut queue: VecDeque<usize> = (0..count)
        .filter(|&index| rows.get(index).is_none_or(|row| !row.sum.is_real(domains)))
        .collect();
    for &index in &queue {
        match rows.get(index) {
            Some(row) => row.vars().for_each(|var| users.add(var, index)),
            None => {
                products[index - rows.len()]
                    .vars()
                    .into_iter()
                    .for_each(|var| users.add(var, index));
            }
        }
    }
    let mut queued = vec![true; count];
    let mut bounds = Bounds { domains, changed: Vec::new() };
    for _ in 0..SPARE_VISITS + VISITS_PER_ROW * count {
        let Some(index) = queue.pop_front() else { break };
        queued[index] = false;
        match rows.get(index) {
            Some(row) => bounds.row(row)?,
            None => bounds.product(&products[index - rows.len()])?,
        }
        for user in bounds.changed.drain(..).flat_map(|var| users.of(var)) {
            if !std::mem::replace(&mut queued[user], true) {
                queue.push_back(user);
            }
        }
    }
    Ok(())
}

/// The constraints that mention each variable, as linked lists in one allocation.
struct Users {
    last: Vec<Option<usize>>,
    links: Vec<(usize, Option<usize>)>,
}

impl Users {
    fn new(variables: usize) -> Self {
        Self { last: vec![None; variables], links: Vec::new() }
    }

    fn add(&mut self, var: Var, user: usize) {
        let earlier = self.last[var.0].replace(self.links.len());
        self.links.push((user, earlier));
    }

    fn of(&self, var: Var) -> impl Iterator<Item = usize> {
        std::iter::successors(self.last[var.0], |&link| self.links[link].1)
            .map(|link| self.links[link].0)
    }
}

/// The truth of a literal, if its variable is fixed.
pub fn truth(lit: Lit, domains: &[Domain]) -> Option<bool> {
    domains[lit.var.0].fixed().map(|value| (value == 1) == lit.positive)
}

struct Bounds<'a> {
    domains: &'a mut [Domain],
    changed: Vec<Var>,
}

impl Bounds<'_> {
    fn row(&mut self, row: &Row) -> Result<(), Conflict> {
        let mut open = None;
        for &lit in &row.unless {
            match truth(lit, self.domains) {
                Some(false) => {}
                None if open.is_none() => open = Some(lit),
                _ => return Ok(()),
            }
        }
        match open {
            Some(lit) if row.decided(self.domains) == Some(false) => {
                let value = Some(lit.positive.into());
                self.narrow(lit.var, value, value)
            }
            Some(_) => Ok(()),
            None if row.relation == Relation::Differ => Ok(()),
            None if row.relation == Relation::Equal => {
                self.at_most_zero::<1>(row).and_then(|()| self.at_most_zero::<-1>(row))
            }
            None => self.at_most_zero::<1>(row),
        }
    }

    /// Propagates `SIGN · sum ≤ 0`. A bound that overflows is simply not learnt.
    fn at_most_zero<const SIGN: i128>(&mut self, row: &Row) -> Result<(), Conflict> {
        let terms = row.sum.terms.iter().map(|&(var, weight)| (var, SIGN * weight));
        let least = |domain: &Domain, weight: i128| {
            checked_product(if weight > 0 { domain.lo } else { domain.hi }?, weight)
        };
        let mut slack = SIGN * row.rhs();
        let mut bottomless = None;
        for (var, weight) in terms.clone() {
            match least(&self.domains[var.0], weight).and_then(|least| slack.checked_sub(least)) {
                Some(rest) => slack = rest,
                None if bottomless.is_none() => bottomless = Some((var, weight)),
                None => return Ok(()),
            }
        }
        if let Some((var, weight)) = bottomless {
            return self.cap(var, weight, slack);
        }
        if slack < 0 {
            return Err(Conflict);
        }
        for (var, weight) in terms {
            let domain = &self.domains[var.0];
            if domain.fixed().is_none()
                && let Some(most) = least(domain, weight).and_then(|least| least.checked_add(slack))
            {
                self.cap(var, weight, most)?;
            }
        }
        Ok(())
    }

    /// Learns `weight · var ≤ most`.
    fn cap(&mut self, var: Var, weight: i128, most: i128) -> Result<(), Conflict> {
        let quotient = if weight.abs() == 1 { most } else { most.div_euclid(weight.abs()) };
        match weight > 0 {
            true => self.narrow(var, None, Some(quotient)),
            false => self.narrow(var, quotient.checked_neg(), None),
        }
    }

    fn product(&mut self, product: &Constraint) -> Result<(), Conflict> {
        let &Constraint::Product { left, right, result } = product else { return Ok(()) };
        let range = product_range(self.domains[left.0], self.domains[right.0]);
        self.narrow(result, range.lo, range.hi)
    }

    fn narrow(&mut self, var: Var, lo: Option<i128>, hi: Option<i128>) -> Result<(), Conflict> {
        let domain = &mut self.domains[var.0];
        let raises = lo > domain.lo;
        let lowers = hi.is_some_and(|hi| domain.hi.is_none_or(|old| hi < old));
        if raises {
            domain.lo = lo;
        }
        if lowers {
            domain.hi = hi;
        }
        if raises || lowers {
            self.changed.push(var);
        }
        if domain.is_empty() { Err(Conflict) } else { Ok(()) }
    }
}
