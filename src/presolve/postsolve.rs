//! Postsolve (Andersen and Andersen, "Presolving in linear programming", 1995): the way back from a
//! solution of the smaller model to one of the original.
//!
//! Each pass that removes something pushes a step, and the steps are undone last first.

use crate::flat::{Constraint, FixedPoint, Flat, Linear, Lit, Row, Values, Var};
use crate::model::{Domain, Rational};
use crate::propagation::{Enumerator, Next, SubModel};

/// What a pass leaves behind when it takes a variable out of the model.
pub enum Step {
    /// The variable is this sum.
    Substitute(Var, Linear),
    /// The variable is this sum, divided by that number.
    Quotient(Var, Linear, i128),
    /// The Boolean says whether this sum is odd.
    Parity(Var, Linear),
    /// The variable is the result that this constraint gives it.
    Outcome(Var, Constraint),
    /// The literal holds if the row, which it guards, would otherwise be broken.
    Guard(Lit, Row),
    /// The shares add up to the total.
    Split { total: Var, shares: Vec<Share> },
    /// Blocks that were merged. Each count says how many take that option; the rest take the first.
    Counts { counts: Vec<Var>, classes: Vec<Copies> },
    /// The `places` take the `items` of a circuit's nodes, in their order after its last node.
    Walk { next: Vec<Var>, items: Vec<i128>, places: Vec<Var> },
    /// The `places` take the items whose flags hold, in order.
    Chosen { flags: Vec<(Var, i128)>, places: Vec<Var> },
    /// The `vars` are those of a small model, in which the `given` ones decide the rest.
    Complete { vars: Vec<Var>, part: Flat, given: Vec<Var> },
    /// The reals are counted in steps of a grid.
    Grid(FixedPoint),
}

/// `sign · var`, which lies from `lo` to `hi`.
pub struct Share {
    pub var: Var,
    pub sign: i128,
    pub lo: i128,
    pub hi: i128,
}

/// Identical blocks.
pub struct Copies {
    /// The variables of one block after another.
    pub vars: Vec<Var>,
    /// For each option, values for one block.
    pub options: Vec<Vec<i128>>,
}

#[derive(Clone, Copy)]
enum Fate {
    Fixed(i128),
    Kept(Var),
}

#[derive(Default)]
pub struct Postsolve {
    /// How many the original model had.
    variables: usize,
    fates: Vec<Fate>,
    steps: Vec<Step>,
}

impl Postsolve {
    /// Renumbers the model without the variables that nothing mentions, each of which takes its
    /// value nearest zero. With `keep_free`, those that have a choice stay.
    pub(super) fn compact(
        mut flat: Flat,
        steps: Vec<Step>,
        variables: usize,
        keep_free: bool,
    ) -> (Flat, Self) {
        let (mut kept, mut fates) = (Vec::new(), Vec::new());
        for (&domain, mentions) in flat.domains.iter().zip(flat.mentions()) {
            if mentions > 0 || (keep_free && domain.fixed().is_none()) {
                fates.push(Fate::Kept(Var(kept.len())));
                kept.push(domain);
            } else {
                let (lo, hi) = (domain.lo.unwrap_or(i128::MIN), domain.hi.unwrap_or(i128::MAX));
                fates.push(Fate::Fixed(0.clamp(lo, hi)));
            }
        }
        flat.domains = kept;
        flat.rename(|var| match fates[var.0] {
            Fate::Kept(kept) => kept,
            Fate::Fixed(_) => unreachable!("variables in use are kept"),
        });
        let postsolve = Self { variables, fates, steps };
        if !flat.search.is_empty() || !flat.search.inputs.is_empty() {
            let images = postsolve.images();
            let is_open = |sum: &Linear| !sum.terms.is_empty() && !sum.is_real(&flat.domains);
            flat.search = flat.search.translated(|sum| image(sum, &images).filter(is_open));
        }
        (flat, postsolve)
    }

    /// Each variable as a sum in the smaller model. One that was removed other than by substitution
    /// passes for a constant, which is good enough for advice.
    fn images(&self) -> Vec<Option<Linear>> {
        let own = |fate: &Fate| match *fate {
            Fate::Fixed(value) => Some(value.into()),
            Fate::Kept(var) => Some(var.into()),
        };
        let mut images: Vec<_> = self.fates.iter().map(own).collect();
        for step in self.steps.iter().rev() {
            if let Step::Substitute(var, sum) = step {
                images[var.0] = image(sum, &images);
            }
        }
        images
    }

    /// How many times larger an objective is in the smaller model.
    pub fn objective_scale(&self, objective: usize) -> i128 {
        let scale = |step: &Step| match step {
            Step::Grid(grid) => grid.objective_scale(objective),
            _ => 1,
        };
        self.steps.iter().map(scale).product()
    }

    /// Turns a solution of the smaller model into one of the original. Its objectives, taken in order
    /// and [to scale](Self::objective_scale), are at least as good, and so are the same for an optimum.
    pub fn restore(&self, values: &[Rational]) -> Values {
        let value = |fate: &Fate| match *fate {
            Fate::Fixed(value) => value.into(),
            Fate::Kept(var) => values[var.0].clone(),
        };
        let mut values: Values = self.fates.iter().map(value).collect();
        self.steps.iter().rev().for_each(|step| step.undo(&mut values));
        values.truncate(self.variables);
        values
    }
}

/// A chain of substitutions could otherwise make sums that grow with the square of its length.
const LONGEST_IMAGE: usize = 64;

fn image(sum: &Linear, images: &[Option<Linear>]) -> Option<Linear> {
    let mut parts = vec![sum.constant.into()];
    for &(var, weight) in &sum.terms {
        parts.push(images[var.0].as_ref()?.times(weight).ok()?);
    }
    Linear::total(parts).ok().filter(|image| image.terms.len() <= LONGEST_IMAGE)
}

impl Step {
    fn undo(&self, values: &mut [Rational]) {
        match self {
            Self::Substitute(var, sum) => values[var.0] = sum.value(values),
            Self::Quotient(var, sum, divisor) => values[var.0] = sum.value(values) / *divisor,
            Self::Parity(var, sum) => {
                let value = sum.value(values);
                values[var.0] = value.clone() - (value / 2).floor() * 2;
            }
            Self::Outcome(var, constraint) => {
                values[var.0] = constraint.outcome(*var, values).expect("its inputs are in range");
            }
            Self::Guard(lit, row) => {
                if !row.holds(values) {
                    values[lit.var.0] = i128::from(lit.positive).into();
                }
            }
            Self::Split { total, shares } => {
                let least: i128 = shares.iter().map(|share| share.lo).sum();
                let mut left = values[total.0].to_integer().unwrap_or(least) - least;
                for Share { var, sign, lo, hi } in shares {
                    let extra = left.min(hi - lo);
                    left -= extra;
                    values[var.0] = (sign * (lo + extra)).into();
                }
            }
            Self::Counts { counts, classes } => {
                let mut choices = Vec::new();
                for (var, option) in counts.iter().zip(1..) {
                    let takers = values[var.0].to_integer().unwrap_or(0);
                    choices.extend((0..takers).map(|_| option));
                }
                let mut choices = choices.into_iter();
                for Copies { vars, options } in classes {
                    for block in vars.chunks(options[0].len()) {
                        let option = &options[choices.next().unwrap_or(0)];
                        for (var, &value) in block.iter().zip(option) {
                            values[var.0] = value.into();
                        }
                    }
                }
            }
            Self::Grid(grid) => grid.restore(values),
            Self::Walk { next, items, places } => {
                let mut node = next.len() - 1;
                for place in places {
                    node = values[next[node].0].to_integer().expect("it is a node") as usize;
                    values[place.0] = items[node].into();
                }
            }
            Self::Chosen { flags, places } => {
                let chosen = flags.iter().filter(|(flag, _)| Lit::from(*flag).holds(values));
                let items: Vec<_> = chosen.map(|&(_, item)| item).collect();
                places.iter().zip(items).for_each(|(place, item)| values[place.0] = item.into());
            }
            Self::Complete { vars, part, given } => {
                let known = given.iter().map(|&var| (var, &values[vars[var.0].0]));
                let completed = completion(part, known).expect("the given values are allowed");
                vars.iter().zip(completed).for_each(|(var, value)| values[var.0] = value);
            }
        }
    }
}

/// A solution of `part` with the `known` integers.
fn completion<'a>(part: &Flat, known: impl Iterator<Item = (Var, &'a Rational)>) -> Option<Values> {
    let mut domains = part.domains.clone();
    for (var, value) in known {
        let value = value.to_integer()?;
        domains[var.0] = Domain::integers(value, value);
    }
    let whole = [SubModel::entire(part)];
    let mut enumerator = Enumerator::new(&domains, &whole).ok()?;
    enumerator.start();
    match enumerator.next(&whole[0], u64::MAX) {
        Next::Solution(values) => Some(values.clone()),
        Next::Paused | Next::Done => None,
    }
}
