//! One of the integers that differ, and the variables that follow from its value.

use crate::flat::{Constraint, Flat, Linear, Relation, Row, Values, Var};
use crate::model::Rational;

pub struct Chooser<'a> {
    /// What differs from the others. It reads one variable or none.
    pub sum: Linear,
    pub steps: Vec<Step<'a>>,
}

pub enum Step<'a> {
    Check(Rule<'a>),
    Decide(Var, Rule<'a>),
    /// A bounded integer takes the greatest or the least value that these inequalities allow.
    Push {
        var: Var,
        upwards: bool,
        rows: Vec<&'a Row>,
    },
    /// A few small integers take the first of these settings that their rules allow.
    Try {
        vars: Vec<Var>,
        settings: Vec<Vec<i128>>,
        rules: Vec<Rule<'a>>,
    },
}

#[derive(Clone, Copy)]
pub enum Rule<'a> {
    Row(&'a Row),
    Whole(&'a Constraint),
}

impl<'a> Chooser<'a> {
    /// The values to try for its variable; nothing if they are endless.
    pub fn options(&self, flat: &Flat) -> Option<Box<dyn Iterator<Item = i128> + 'a>> {
        let Some(own) = self.sum.vars().next() else { return Some(Box::new(0..=0)) };
        let listed = self.steps.iter().find_map(|step| match step {
            Step::Check(Rule::Whole(Constraint::Member { var, values, holds: None })) => {
                Some(values).filter(|_| *var == own)
            }
            _ => None,
        });
        Some(match listed {
            Some(values) => Box::new(values.iter().copied()),
            None => Box::new(flat.domains[own.0].finite().map(|(lo, hi)| lo..=hi)?),
        })
    }

    /// Its variable, and those that follow.
    pub fn vars(&self) -> impl Iterator<Item = Var> {
        let following = self.steps.iter().flat_map(|step| match step {
            Step::Check(_) => &[],
            Step::Decide(var, _) | Step::Push { var, .. } => std::slice::from_ref(var),
            Step::Try { vars, .. } => vars,
        });
        self.sum.vars().chain(following.copied())
    }

    /// About how many things `take` works out.
    pub fn effort(&self) -> u64 {
        let effort = |step: &Step| match step {
            Step::Try { settings, .. } => settings.len() as u64,
            _ => 1,
        };
        1 + self.steps.iter().map(effort).sum::<u64>()
    }

    /// Writes `value` and what follows from it into `point`, and says whether its rules hold.
    pub fn take(&self, value: i128, flat: &Flat, point: &mut Values) -> bool {
        let set = |var: Var, value: Rational, point: &mut Values| {
            point[var.0] = value;
            flat.domains[var.0].admits(&point[var.0])
        };
        self.sum.vars().all(|var| set(var, value.into(), point))
            && self.steps.iter().all(|step| match *step {
                Step::Check(rule) => rule.holds(point),
                Step::Try { ref vars, ref settings, ref rules } => settings.iter().any(|setting| {
                    vars.iter().zip(setting).all(|(&var, &value)| set(var, value.into(), point))
                        && rules.iter().all(|rule| rule.holds(point))
                }),
                Step::Decide(var, Rule::Row(row)) => set(var, root(row, var, point).0, point),
                Step::Decide(var, Rule::Whole(whole)) => {
                    whole.outcome(var, point).is_some_and(|value| set(var, value, point))
                }
                Step::Push { var, upwards, ref rows } => {
                    let ends = flat.domains[var.0].finite().expect("it is bounded");
                    let (mut lo, mut hi) = (Rational::from(ends.0), Rational::from(ends.1));
                    for row in rows {
                        match root(row, var, point) {
                            (most, true) => hi = hi.min(most.floor()),
                            (least, false) => lo = lo.max(-&(-&least).floor()),
                        }
                    }
                    lo <= hi && set(var, if upwards { hi } else { lo }, point)
                }
            })
    }
}

/// The value of `var` at which the row's sum is zero, and whether its weight is positive.
fn root(Row { sum, .. }: &Row, var: Var, point: &Values) -> (Rational, bool) {
    let weight = sum.weight(var);
    let sign = -weight.signum();
    let others = sum.terms.iter().filter(|term| term.0 != var);
    let others = others.map(|&(other, weight)| (&point[other.0], sign * weight));
    (Rational::weighted_sum(sign * sum.constant, others) / weight.abs(), weight > 0)
}

impl Rule<'_> {
    pub fn vars(self) -> Vec<Var> {
        match self {
            Self::Row(row) => row.vars().collect(),
            Self::Whole(whole) => whole.vars(),
        }
    }

    fn holds(self, point: &Values) -> bool {
        match self {
            Self::Row(row) => row.holds(point),
            Self::Whole(whole) => whole.holds(point),
        }
    }

    /// Whether it holds for just one value of `var` at most, once its other variables have theirs.
    pub fn decides(self, var: Var) -> bool {
        match self {
            Self::Row(row) => row.unless.is_empty() && row.relation == Relation::Equal,
            Self::Whole(Constraint::Divide { .. }) => false,
            Self::Whole(whole) => whole.defines(var),
        }
    }
}
