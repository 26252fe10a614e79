//! Reads the assignment problem out of a model: who chooses, and what each choice costs.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::paths::Edge;
use crate::flat::{Constraint, Flat, Linear, Relation, Row, Values, Var};
use crate::model::{Rational, checked_product};

/// About 70 MB.
const MOST_EDGES: i128 = 4_000_000;

/// The sums of one `AllDifferent`, each of which reads one variable or none.
pub struct Choosers<'a> {
    flat: &'a Flat,
    choosers: Vec<Chooser<'a>>,
    /// Whether no other rule ties them.
    pub are_the_whole_model: bool,
    /// The objective's weight of each variable, and its terms that no chooser decides.
    prices: Vec<i128>,
    rest: Linear,
    /// The values of the sums, numbered as they turn up.
    places: FxHashMap<i128, u32>,
    spots: Vec<i128>,
    point: Values,
}

struct Chooser<'a> {
    sum: &'a Linear,
    /// The rules on its variable and on what follows from that, each with the variable it decides.
    rules: Vec<(Rule<'a>, Option<Var>)>,
}

#[derive(Clone, Copy)]
enum Rule<'a> {
    Row(&'a Row),
    Whole(&'a Constraint),
}

impl<'a> Choosers<'a> {
    /// Those of the longest `AllDifferent`, if they bear on the objective or are all there is.
    pub fn find(flat: &'a Flat, objective: &Linear) -> Option<Self> {
        let suits = |sum: &Linear| sum.terms.len() <= 1 && !sum.is_real(&flat.domains);
        let lists = flat.constraints.iter().enumerate().filter_map(|(at, whole)| match whole {
            Constraint::AllDifferent(sums) if sums.iter().all(suits) => Some((at, sums)),
            _ => None,
        });
        let (own, sums) =
            lists.max_by_key(|list| list.1.len()).filter(|list| !list.1.is_empty())?;
        let mut owners = vec![None; flat.domains.len()];
        for (index, sum) in sums.iter().enumerate() {
            sum.vars().all(|var| owners[var.0].replace(index).is_none()).then_some(())?;
        }
        let mut choosers = sums.iter().map(|sum| Chooser { sum, rules: Vec::new() }).collect_vec();
        let wholes = flat.constraints.iter().enumerate().filter(|whole| whole.0 != own);
        let rules = wholes.map(|whole| Rule::Whole(whole.1)).chain(flat.rows.iter().map(Rule::Row));
        let are_the_whole_model = adopt(rules.collect(), &mut owners, &mut choosers);

        let (mut prices, mut rest) = (vec![0; owners.len()], objective.clone());
        objective.terms.iter().for_each(|&(var, price)| prices[var.0] = price);
        rest.terms.retain(|term| owners[term.0.0].is_none());
        let edges = choosers.iter().try_fold(0_i128, |total, chooser| {
            total.checked_add(chooser.options(flat)?.size_hint().1?.try_into().ok()?)
        });
        let is_of_use = are_the_whole_model || rest.terms.len() < objective.terms.len();
        let best_end = |(var, &price): (Var, &i128)| {
            let domain = flat.domains[var.0];
            let ends = if price < 0 { [domain.hi, domain.lo] } else { [domain.lo, domain.hi] };
            Rational::from(ends[0].or(ends[1]).unwrap_or(0))
        };
        (is_of_use && edges? <= MOST_EDGES).then(|| Self {
            point: flat.vars().zip(&prices).map(best_end).collect(),
            places: FxHashMap::default(),
            spots: Vec::new(),
            flat,
            choosers,
            are_the_whole_model,
            prices,
            rest,
        })
    }

    pub fn count(&self) -> usize {
        self.choosers.len()
    }

    /// How many have turned up.
    pub fn places(&self) -> usize {
        self.spots.len()
    }

    pub fn least_of_the_rest(&self) -> Option<i128> {
        self.rest.end(false, &self.flat.domains)
    }

    /// A chooser's edges, and how many things were worked out. Nothing if a number is too large.
    pub fn price(&mut self, index: usize) -> Option<(Vec<Edge>, u64)> {
        let Self { flat, choosers, prices, places, spots, point, .. } = self;
        let (chooser, mut edges, mut evaluations) = (&choosers[index], Vec::new(), 0);
        for value in chooser.options(flat)? {
            evaluations += 1 + chooser.rules.len() as u64;
            if !chooser.take(value, flat, point) {
                continue;
            }
            let decided = chooser.sum.vars().chain(chooser.rules.iter().filter_map(|rule| rule.1));
            let cost = Rational::weighted_sum(0, decided.map(|var| (&point[var.0], prices[var.0])));
            let spot = chooser.sum.value(point).to_integer()?;
            let place = *places.entry(spot).or_insert_with(|| {
                spots.push(spot);
                spots.len() as u32 - 1
            });
            edges.push((place, cost.to_integer()?.try_into().ok()?));
        }
        Some((edges, evaluations))
    }

    /// The choosers take these places, and every other variable the end that the objective likes.
    pub fn values(&self, places: impl Iterator<Item = usize>) -> Values {
        let mut point = self.point.clone();
        for (chooser, place) in self.choosers.iter().zip(places) {
            if let [(_, weight)] = chooser.sum.terms[..]
                && let Some(offset) = self.spots[place].checked_sub(chooser.sum.constant)
                && let Some(value) = offset.checked_div(weight)
            {
                chooser.take(value, self.flat, &mut point);
            }
        }
        point
    }
}

/// Gives each chooser the rules that need no other, and says whether that was all the rules.
fn adopt<'a>(rules: Vec<Rule<'a>>, owners: &mut [Option<usize>], all: &mut [Chooser<'a>]) -> bool {
    let scopes = rules.iter().map(|rule| rule.vars()).collect_vec();
    let mut readers = vec![Vec::new(); owners.len()];
    let mut unowned = vec![0; rules.len()];
    for (index, scope) in scopes.iter().enumerate() {
        for var in scope.iter().filter(|var| owners[var.0].is_none()) {
            readers[var.0].push(index);
            unowned[index] += 1;
        }
    }
    let mut ready = (0..rules.len()).filter(|&index| unowned[index] <= 1).collect_vec();
    let mut adopted = vec![false; rules.len()];
    while let Some(index) = ready.pop() {
        let Ok(owner) = scopes[index].iter().filter_map(|var| owners[var.0]).all_equal_value()
        else {
            continue;
        };
        let result = scopes[index].iter().copied().find(|var| owners[var.0].is_none());
        if adopted[index] || result.is_some_and(|var| !rules[index].decides(var)) {
            continue;
        }
        adopted[index] = true;
        all[owner].rules.push((rules[index], result));
        if let Some(var) = result {
            owners[var.0] = Some(owner);
            readers[var.0].iter().for_each(|&reader| unowned[reader] -= 1);
            ready.extend(readers[var.0].iter().filter(|&&reader| unowned[reader] <= 1));
        }
    }
    !adopted.contains(&false)
}

impl<'a> Chooser<'a> {
    /// The values to try for its variable; nothing if they are endless.
    fn options(&self, flat: &Flat) -> Option<Box<dyn Iterator<Item = i128> + 'a>> {
        let Some(own) = self.sum.vars().next() else { return Some(Box::new(0..=0)) };
        let listed = self.rules.iter().find_map(|rule| match rule.0 {
            Rule::Whole(Constraint::Member { var, values, holds: None }) if *var == own => {
                Some(values)
            }
            _ => None,
        });
        Some(match listed {
            Some(values) => Box::new(values.iter().copied()),
            None => Box::new(flat.domains[own.0].finite().map(|(lo, hi)| lo..=hi)?),
        })
    }

    /// Writes `value` and what follows from it into `point`, and says whether its rules hold.
    fn take(&self, value: i128, flat: &Flat, point: &mut Values) -> bool {
        let set = |var: Var, value: Rational, point: &mut Values| {
            point[var.0] = value;
            flat.domains[var.0].admits(&point[var.0])
        };
        self.sum.vars().all(|var| set(var, value.into(), point))
            && self.rules.iter().all(|&(rule, result)| match (rule, result) {
                (Rule::Row(row), None) => row.holds(point),
                (Rule::Whole(whole), None) => whole.holds(point),
                (_, Some(var)) => rule.outcome(var, point).is_some_and(|it| set(var, it, point)),
            })
    }
}

impl Rule<'_> {
    fn vars(self) -> Vec<Var> {
        match self {
            Self::Row(row) => row.vars().collect(),
            Self::Whole(whole) => whole.vars(),
        }
    }

    /// Whether it holds for just one value of `var` at most, once its other variables have theirs.
    fn decides(self, var: Var) -> bool {
        match self {
            Self::Row(row) => row.unless.is_empty() && row.relation == Relation::Equal,
            Self::Whole(Constraint::Divide { .. }) => false,
            Self::Whole(whole) => whole.defines(var),
        }
    }

    fn outcome(self, var: Var, point: &Values) -> Option<Rational> {
        match self {
            Self::Whole(whole) => whole.outcome(var, point),
            Self::Row(Row { sum, .. }) => {
                let weight = sum.terms.iter().find(|term| term.0 == var)?.1;
                let others = sum.terms.iter().filter(|term| term.0 != var);
                let sign = -weight.signum();
                let others = others.map(|&(other, weight)| (&point[other.0], sign * weight));
                let total = Rational::weighted_sum(checked_product(sum.constant, sign)?, others);
                Some(total / weight.abs())
            }
        }
    }
}
