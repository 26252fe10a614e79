//! Branch and bound on a model's inputs alone, with no restart: Land and Doig, "An automatic method of
//! solving discrete programming problems" (1960).
//!
//! Where a few choices decide thousands of other variables, the tree over those choices is small. A
//! search that also branches on the others, or that starts again, can take far longer than one pass
//! through it. A model with reals is searched through its [`rounding`], and each leaf that survives
//! gets its exact [`completion`].

mod completion;
mod rounding;

use std::borrow::Cow;

use itertools::Itertools;
use self_cell::self_cell;

use super::descent::{Descent, Ending};
use super::order::Style;
use crate::flat::{Flat, Linear};
use crate::model::error::Result;
use crate::propagation::{Conflict, Propagator, TICKS_PER_WORK};
use crate::tactics::{ObjectiveBounds, Outlook, Tactic};
use completion::best_completion;
use rounding::{rounded_down, steps_below};

/// Pruning seldom brings a tree with more leaves than this within reach.
const MOST_LEAVES: f64 = 1e16;
/// It is confident if it expects to need at most this many times the work that it has done.
const NEAR: f64 = 8.0;
/// It is doubtful if it expects to need this many times as much.
const FAR: f64 = 10_000.0;

pub struct Exhaustive<'a> {
    flat: &'a Flat,
    search: Option<Search<'a>>,
    cutoff: Option<i128>,
    forecast: Forecast,
}

self_cell! {
    /// A descent, and the model in integers that it reads.
    struct Search<'a> {
        owner: Cow<'a, Flat>,
        #[covariant]
        dependent: Descent,
    }
}

/// It is renewed whenever the work has doubled, from the progress since the last.
struct Forecast {
    ticks: u64,
    unexplored: f64,
    outlook: Outlook,
}

impl Forecast {
    fn renewed(&mut self, ticks: u64, unexplored: f64) -> Outlook {
        if ticks >= 2 * self.ticks {
            let pace = (self.unexplored - unexplored) * ticks as f64 / (ticks - self.ticks) as f64;
            let outlook = match unexplored {
                // The first stretch mostly refutes what is easy to refute.
                _ if self.ticks == 0 => Outlook::Promising,
                left if left <= NEAR * pace => Outlook::Confident,
                left if left <= FAR * pace => Outlook::Promising,
                _ => Outlook::Doubtful,
            };
            *self = Self { ticks, unexplored, outlook };
        }
        self.outlook
    }
}

impl<'a> Exhaustive<'a> {
    pub fn new(flat: &'a Flat) -> Self {
        let forecast = Forecast { ticks: 0, unexplored: 1.0, outlook: Outlook::Promising };
        Self { flat, search: None, cutoff: None, forecast }
    }
}

fn suits(flat: &Flat) -> bool {
    let inputs = flat.search.inputs.iter().flat_map(Linear::vars).unique();
    let values = |var| flat.extent(var).map_or(f64::INFINITY, |(_, span)| span as f64 + 1.0);
    let leaves: f64 = inputs.map(values).product();
    leaves > 1.0 && leaves <= MOST_LEAVES
}

/// Branches only on what are integers in `flat`, of which `integral` is the rounding or a copy.
fn start<'a>(flat: &Flat, integral: &'a Flat) -> std::result::Result<Descent<'a>, Conflict> {
    let mut descent =
        Descent::new(integral, Propagator::new(integral, integral.objectives.first())?);
    for var in integral.vars().filter(|var| flat.domains.get(var.0).is_none_or(|it| it.real)) {
        descent.order.pass_over(var);
    }
    descent.begin(Style::InputsFirst, None, u64::MAX);
    Ok(descent)
}

/// What the objective of the model in integers may be at most, in a better solution.
fn cutoff(bounds: &ObjectiveBounds) -> Option<i128> {
    if bounds.step().is_some() { bounds.cutoff() } else { steps_below(bounds.best_value()?) }
}

impl Tactic for Exhaustive<'_> {
    fn name(&self) -> String {
        "exhaustive".into()
    }

    fn advance(&mut self, bounds: &mut ObjectiveBounds, work: u64) -> Result<Outlook> {
        let (flat, has_reals) = (self.flat, self.flat.has_reals());
        let search = match &mut self.search {
            Some(search) => search,
            None if !suits(flat) => return Ok(Outlook::Spent),
            None => {
                let integral = match has_reals.then(|| rounded_down(flat)) {
                    None => Cow::Borrowed(flat),
                    Some(Ok(rounded)) => Cow::Owned(rounded),
                    Some(Err(_)) => return Ok(Outlook::Spent),
                };
                let Ok(search) = Search::try_new(integral, |integral| start(flat, integral)) else {
                    bounds.exhaust();
                    return Ok(Outlook::Spent);
                };
                self.search.insert(search)
            }
        };
        Ok(search.with_dependent_mut(|_, descent| {
            let deadline = descent.ticks().saturating_add(work.saturating_mul(TICKS_PER_WORK));
            while !bounds.is_closed() {
                if self.cutoff != cutoff(bounds) {
                    self.cutoff = cutoff(bounds);
                    descent.cap(self.cutoff);
                }
                let ending = match has_reals {
                    true => descent.go_completing(bounds, deadline, best_completion),
                    false => descent.go(bounds, deadline),
                };
                match ending {
                    Ending::Found => {}
                    Ending::Refuted => bounds.exhaust(),
                    Ending::GaveUp => return Outlook::Spent,
                    Ending::Paused => break,
                }
            }
            self.forecast.renewed(descent.ticks(), descent.unexplored())
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flat::flatten;
    use crate::flat::testing::{Maker, seeds};
    use crate::model::{Model, sum};
    use crate::tactics::testing::settles;

    #[test]
    fn any_choice_of_inputs_leads_to_the_optimum() {
        for seed in seeds() {
            let mut m = Maker::new(seed);
            m.anything();
            m.flat.objectives.truncate(1);
            m.flat.search.inputs = (0..2).map(|_| m.any_var().into()).collect();
            assert_eq!(settles(&m.flat, Exhaustive::new(&m.flat)), suits(&m.flat));
        }
    }

    #[test]
    fn it_expects_to_finish_a_small_tree_and_not_a_vast_one() {
        let last_outlook = |most: i128| {
            let mut m = Model::new();
            let divisor = m.int("divisor", 2..=most);
            let numbers = (1..=40).map(|at| most + at * at * 7919);
            m.maximize(sum(numbers.map(|number| (number % divisor).eq(0))));
            let flat = flatten(&m).unwrap();
            let (mut bounds, mut search) = (ObjectiveBounds::new(&flat), Exhaustive::new(&flat));
            let turns = (0..40).map(|_| search.advance(&mut bounds, 4000).unwrap());
            turns.last().unwrap()
        };
        assert_eq!([3000, 1 << 50].map(last_outlook), [Outlook::Confident, Outlook::Doubtful]);
    }
}
