//! What is known of one objective: the best solution, and the bound that none goes below.

use crate::flat::{Flat, Linear, Relation, Row, Values, Var, common_factor};
use crate::model::Rational;

/// The flat model's first objective is minimised. With none, the first solution settles it.
pub struct ObjectiveBounds<'a> {
    flat: &'a Flat,
    objective: Linear,
    /// The distance between neighbouring values of an objective with no reals.
    step: Option<i128>,
    best: Option<(Rational, Values)>,
    bound: Option<Rational>,
    /// No solution lies at the bound either; only a real objective needs to say so.
    bound_excluded: bool,
    is_raised: bool,
    exhausted: bool,
    /// The objective only steers the search.
    any_will_do: bool,
    changes: u64,
}

impl<'a> ObjectiveBounds<'a> {
    pub fn new(flat: &'a Flat) -> Self {
        let objective = flat.objectives.first().cloned().unwrap_or_default();
        let weights = objective.terms.iter().map(|term| term.1);
        Self {
            flat,
            step: (!objective.is_real(&flat.domains)).then(|| common_factor(weights)),
            best: None,
            bound: flat.least(&objective),
            objective,
            bound_excluded: false,
            is_raised: false,
            exhausted: false,
            any_will_do: false,
            changes: 0,
        }
    }

    /// They close at the first solution, whatever it costs.
    pub fn until_any_solution(flat: &'a Flat) -> Self {
        Self { any_will_do: true, ..Self::new(flat) }
    }

    pub fn flat(&self) -> &'a Flat {
        self.flat
    }

    pub fn objective(&self) -> &Linear {
        &self.objective
    }

    pub fn step(&self) -> Option<i128> {
        self.step
    }

    pub fn best(&self) -> Option<&Values> {
        self.best.as_ref().map(|best| &best.1)
    }

    pub fn best_value(&self) -> Option<&Rational> {
        self.best.as_ref().map(|best| &best.0)
    }

    /// The greatest value that would beat the best solution, if the objective has no reals.
    pub fn cutoff(&self) -> Option<i128> {
        self.best_value()?.to_integer()?.checked_sub(self.step?)
    }

    /// The [`cutoff`](Self::cutoff) for the objective's terms, without its constant.
    pub fn cutoff_of_terms(&self) -> Option<i128> {
        self.cutoff()?.checked_sub(self.objective().constant)
    }

    /// For bisection: the objective's value that lies halfway from the bound to the
    /// [`cutoff`](Self::cutoff), or just below.
    pub fn midpoint(&self) -> Option<i128> {
        let (bound, step) = (self.bound()?.to_integer()?, self.step?);
        let half = (self.cutoff()?.abs_diff(bound) / 2) as i128;
        bound.checked_add(half - half % step)
    }

    /// The objective's only variable, if it is an integer that never breaks anything by getting
    /// worse, like a deadline that is to be least.
    pub fn ceiling(&self) -> Option<Var> {
        let ([(var, price)], Some(_)) = (&self.objective.terms[..], self.step) else { return None };
        let eases = |row: &Row| {
            let weight = row.sum.weight(*var) * price.signum();
            let is_guard = row.unless.iter().any(|lit| lit.var == *var);
            !is_guard && (weight == 0 || (weight < 0 && row.relation == Relation::AtMost))
        };
        let is_read = || self.flat.constraints.iter().any(|it| it.vars().contains(var));
        (self.flat.rows.iter().all(eases) && !is_read()).then_some(*var)
    }

    pub fn bound(&self) -> Option<&Rational> {
        self.bound.as_ref()
    }

    pub fn is_bound_excluded(&self) -> bool {
        self.bound_excluded
    }

    /// How often it has narrowed.
    pub fn changes(&self) -> u64 {
        self.changes
    }

    pub fn is_closed(&self) -> bool {
        self.exhausted
            || (self.any_will_do && self.best.is_some())
            || self.bound().zip(self.best_value()).is_some_and(|(bound, best)| bound >= best)
    }

    pub fn into_best(self) -> Option<Values> {
        self.best.map(|best| best.1)
    }

    /// Keeps `values`, and says so, if they are a solution and beat the best. Any guess is safe.
    pub fn offer(&mut self, values: Values) -> bool {
        let value = self.objective.value(&values);
        let better = self.best_value().is_none_or(|best| value < *best) && self.flat.holds(&values);
        if better {
            self.best = Some((value, values));
            self.changes += 1;
        }
        better
    }

    /// Records a proof that no solution better than the best lies below `bound`.
    pub fn raise(&mut self, bound: Rational) {
        self.record(bound, false);
    }

    /// Records a proof that no solution better than the best lies at `bound` or below.
    pub fn raise_above(&mut self, bound: Rational) {
        self.record(bound, true);
    }

    /// Records a proof that nothing beats the best solution, or that there is none.
    pub fn exhaust(&mut self) {
        self.exhausted = true;
    }

    /// Records a proof that this is a best solution, or that there is none.
    pub fn settle(&mut self, optimum: Option<Values>) {
        let Some(values) = optimum else { return self.exhaust() };
        self.raise(self.objective.value(&values));
        self.offer(values);
    }

    /// Takes over what is known of another model with the same solutions and objective. `convert`
    /// turns a solution of that model into one of this.
    pub fn learn_from(&mut self, other: &ObjectiveBounds, convert: impl FnOnce(&mut Values)) {
        if let Some((value, values)) = &other.best
            && self.best_value().is_none_or(|best| value < best)
        {
            let mut values = values.clone();
            convert(&mut values);
            if !self.offer(values) {
                // Its proofs are only about what beats that solution.
                return;
            }
        }
        if let Some(bound) = other.bound() {
            self.record(bound.clone(), other.bound_excluded);
        }
        self.exhausted |= other.exhausted;
    }

    /// The least value from `value` up that the objective can take.
    pub fn round_up(&self, value: Rational) -> Rational {
        let Some(step) = self.step else { return value };
        let constant = self.objective.constant;
        let below = ((value.clone() - constant) / step).floor() * step + constant;
        if below == value { below } else { below + step }
    }

    /// Whether the best solution is known to be optimal only because the domains allow no less.
    pub fn rests_on_domains(&self) -> bool {
        !self.exhausted && !self.is_raised && !self.objective.terms.is_empty()
    }

    fn record(&mut self, mut bound: Rational, mut excluded: bool) {
        if let Some(step) = self.step {
            let rounded = self.round_up(bound.clone());
            bound = if rounded == bound && excluded { rounded + step } else { rounded };
            excluded = false;
        }
        if (Some(&bound), excluded) > (self.bound(), self.bound_excluded) {
            let most = self.objective.range(&self.flat.domains).hi;
            self.exhausted |= most.is_some_and(|most| (&bound, excluded) > (&most.into(), false));
            (self.bound, self.bound_excluded) = (Some(bound), excluded);
            self.is_raised = true;
            self.changes += 1;
        }
    }
}
