//! The one kind of linear constraint.

use super::{Linear, Lit, Var, common_factor};
use crate::model::error::{Result, exact};
use crate::model::{Domain, Rational, Relation};

/// Either a literal of `unless` holds, or `sum` stands in `relation` to zero.
///
/// A clause is a row whose comparison is false. Only rows with a real in them are strict.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Row {
    pub unless: Vec<Lit>,
    pub sum: Linear,
    pub relation: Relation,
}

/// What is known of a row's guards.
#[derive(Clone, Copy)]
pub enum Guards {
    /// One holds, or several still may: the row says nothing yet.
    Inactive,
    /// Only the one at this place is open. It must hold if the comparison cannot.
    Unit(usize),
    /// All are false, so the comparison must hold.
    Active,
}

impl Guards {
    #[inline]
    pub fn of(truths: impl Iterator<Item = Option<bool>>) -> Self {
        let mut guards = Self::Active;
        for (place, truth) in truths.enumerate() {
            match (truth, guards) {
                (Some(false), _) => {}
                (None, Self::Active) => guards = Self::Unit(place),
                _ => return Self::Inactive,
            }
        }
        guards
    }
}

impl Row {
    #[inline]
    pub fn new(
        unless: &[Lit],
        mut sum: Linear,
        mut relation: Relation,
        domains: &[Domain],
    ) -> Result<Self> {
        if relation == Relation::Below && !sum.is_real(domains) {
            sum.constant = exact(sum.constant.checked_add(1))?;
            relation = Relation::AtMost;
        }
        Ok(Self { unless: unless.to_vec(), sum, relation })
    }

    /// `sum = 0`, with no guard.
    pub fn equation(sum: Linear) -> Self {
        Self { unless: Vec::new(), sum, relation: Relation::Equal }
    }

    /// `sum ≤ 0`, with no guard.
    pub fn at_most_zero(sum: Linear) -> Self {
        Self { unless: Vec::new(), sum, relation: Relation::AtMost }
    }

    pub fn clause(lits: Vec<Lit>) -> Self {
        Self { unless: lits, sum: 1.into(), relation: Relation::AtMost }
    }

    /// Divides a row over integers by the common factor of its weights.
    pub fn reduce(&mut self) {
        let factor = common_factor(self.sum.terms.iter().map(|term| term.1));
        if factor == 1 {
            return;
        }
        if matches!(self.relation, Relation::Equal | Relation::Differ) && self.rhs() % factor != 0 {
            // The sum is never zero, and nor is 1.
            self.sum = 1.into();
            if self.relation == Relation::Equal {
                self.relation = Relation::AtMost;
            }
        } else {
            self.sum.terms.iter_mut().for_each(|term| term.1 /= factor);
            self.sum.constant = -self.rhs().div_euclid(factor);
        }
    }

    /// The truth of the comparison, if it has no variables.
    pub fn constant(&self) -> Option<bool> {
        self.sum.terms.is_empty().then(|| self.relation.holds(&self.sum.constant, &0))
    }

    /// What the terms are compared with.
    pub fn rhs(&self) -> i128 {
        -self.sum.constant
    }

    pub fn vars(&self) -> impl Iterator<Item = Var> {
        self.unless.iter().map(|lit| lit.var).chain(self.sum.vars())
    }

    /// Gives each variable its new number. No two may get the same.
    pub fn rename(&mut self, new: impl Fn(Var) -> Var) {
        self.unless.iter_mut().for_each(|lit| lit.var = new(lit.var));
        self.sum.rename(new);
    }

    /// Whether it is an equation with no guard and no real.
    pub fn is_integer_equation(&self, domains: &[Domain]) -> bool {
        self.relation == Relation::Equal && self.unless.is_empty() && !self.sum.is_real(domains)
    }

    /// Its guard, if it is an equation with just one.
    pub fn equation_guard(&self) -> Option<Lit> {
        let (&[guard], Relation::Equal) = (&self.unless[..], self.relation) else { return None };
        Some(guard)
    }

    /// Whether its comparison holds exactly when the other's does not.
    pub fn is_opposite_of(&self, other: &Self, domains: &[Domain]) -> bool {
        let (sum, relation) = opposite(self.sum.clone(), self.relation);
        Self::new(&[], sum, relation, domains).is_ok_and(|negation| {
            (&negation.sum, negation.relation) == (&other.sum, other.relation)
        })
    }

    /// Whether their guards never let both apply.
    pub fn excludes(&self, other: &Self) -> bool {
        self.unless.iter().any(|&guard| other.unless.contains(&!guard))
    }

    /// If the two always hold the same terms from opposite sides: how far apart those sides are.
    pub fn width_with(&self, other: &Self) -> Option<i128> {
        let is_side = |row: &Self| row.unless.is_empty() && row.relation == Relation::AtMost;
        let negated = other.sum.terms.iter().map(|&(var, weight)| (var, -weight));
        (is_side(self) && is_side(other) && self.sum.terms.iter().copied().eq(negated))
            .then(|| self.rhs().checked_add(other.rhs()))?
    }

    /// If the row only bounds one real: the variable, whether from below, and the bound.
    pub fn real_bound(&self, domains: &[Domain]) -> Option<(Var, bool, Rational)> {
        let [(var, weight)] = self.sum.terms[..] else { return None };
        let plain = self.unless.is_empty() && self.relation == Relation::AtMost;
        (plain && domains[var.0].real).then(|| {
            (var, weight < 0, Rational::from(-self.sum.constant * weight.signum()) / weight.abs())
        })
    }

    /// Whether the domains alone settle the comparison, and how.
    pub fn decided(&self, domains: &[Domain]) -> Option<bool> {
        let (lo, hi) = (self.sum.end(false, domains), self.sum.end(true, domains));
        let holds = |end: i128| self.relation.holds(&end, &0);
        match self.relation {
            Relation::Equal | Relation::Differ if lo == Some(0) && hi == Some(0) => Some(holds(0)),
            Relation::Equal | Relation::Differ => {
                (lo.is_some_and(|lo| lo > 0) || hi.is_some_and(|hi| hi < 0)).then(|| holds(1))
            }
            _ if hi.is_some_and(holds) => Some(true),
            _ => lo.is_some_and(|lo| !holds(lo)).then_some(false),
        }
    }

    pub fn holds(&self, values: &[Rational]) -> bool {
        self.unless.iter().any(|lit| lit.holds(values))
            || self.relation.holds(&self.sum.value(values), &Rational::ZERO)
    }
}

/// The comparison that holds exactly when this one does not.
pub fn opposite(sum: Linear, relation: Relation) -> (Linear, Relation) {
    match relation {
        Relation::AtMost => (sum.negated(), Relation::Below),
        Relation::Below => (sum.negated(), Relation::AtMost),
        Relation::Equal => (sum, Relation::Differ),
        Relation::Differ => (sum, Relation::Equal),
    }
}
