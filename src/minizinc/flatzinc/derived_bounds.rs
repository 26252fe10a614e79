//! MiniZinc works the bounds of its floats out in doubles. Taken exactly, such a bound can be a hair
//! too tight, and cut off the best solution. So it is moved outwards: far if a definition shows that it
//! says nothing new, and otherwise no farther than noise can reach, since it may be the model's own.

use itertools::{Itertools, iproduct};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::floats::past_noise;
use super::{Aliases, Constraint, Control, Function, Kind, Linear, Rule, Term, Variable};
use crate::model::{Rational, Relation};

/// The noise in the bound of a long sum is at most the size of its terms over this.
const SUM_PRECISION: i128 = 1_000_000_000_000;
/// Noise builds up along a chain of definitions, so a bound moves by at least that size over this.
const MARGIN: i128 = 1_000_000;

/// What a file says of the floats that MiniZinc has made or defined.
#[derive(Default)]
pub struct Origins {
    pub derived: Vec<usize>,
    /// Each is a float, and the place of a constraint that defines it.
    pub definitions: Vec<(usize, usize)>,
}

type Definition<'a> = (usize, &'a Constraint);

/// MiniZinc copies a bound to a float's aliases, so theirs move too.
pub fn loosen(origins: &Origins, constraints: &[Constraint], variables: &mut [Variable]) {
    if origins.derived.is_empty() && origins.definitions.is_empty() {
        return;
    }
    let aliases = Aliases::new(variables, constraints);
    let definitions = (origins.definitions.iter())
        .map(|&(result, place)| (result, &constraints[place]))
        .filter(|(_, definition)| definition.alias().is_none())
        .collect_vec();
    let mut ranges: Vec<_> = variables.iter().map(|_| Vec::new()).collect();
    let mut is_suspect = vec![false; variables.len()];
    for &index in origins.derived.iter().chain(definitions.iter().map(|(result, _)| result)) {
        is_suspect[aliases.leaders[index]] = true;
    }
    for (&(result, definition), is_circular) in
        definitions.iter().zip(circular(&definitions, &aliases))
    {
        let Some(range) = derived(result, definition, &aliases).filter(|_| !is_circular) else {
            continue;
        };
        ranges[aliases.leaders[result]].push(range);
        // Of a sum, MiniZinc knows no more than its range. Of a choice, it may rule items out.
        is_suspect[aliases.leaders[result]] &= !matches!(definition.rule, Rule::Linear(..));
    }
    for (variable, &group) in variables.iter_mut().zip(&aliases.leaders) {
        let (Kind::Float, Some((least, most))) = (variable.kind, &mut variable.bounds) else {
            continue;
        };
        for (bound, outwards) in [(least, -1), (most, 1)] {
            let far = ranges[group].iter().find_map(|range| range.beyond(bound, outwards));
            let near = || is_suspect[group].then(|| past_noise(bound, outwards))?;
            if let Some(looser) = far.or_else(near) {
                *bound = looser;
            }
        }
    }
}

/// For each definition, whether it rests on its own result. In `x = max(x, y)`, the greatest `x` only
/// seems to be derived.
fn circular(definitions: &[Definition], aliases: &Aliases) -> Vec<bool> {
    let edges = |&(result, definition): &Definition| {
        let mut read = variables_in(&definition.rule);
        if let Some(own) = read.iter().position(|&index| index == result) {
            read.swap_remove(own);
        }
        read.into_iter().map(move |input| (aliases.leaders[input], aliases.leaders[result]))
    };
    let graph = DiGraph::<(), (), usize>::from_edges(definitions.iter().flat_map(edges));
    let mut component = vec![0; graph.node_count()];
    for (number, members) in kosaraju_scc(&graph).into_iter().enumerate() {
        members.into_iter().for_each(|member| component[member.index()] = number);
    }
    let is_in_circle = |(from, to): (usize, usize)| component[from] == component[to];
    definitions.iter().map(|definition| edges(definition).any(is_in_circle)).collect()
}

fn variables_in(rule: &Rule) -> Vec<usize> {
    let variable = |term: &Term| if let Term::Var(index) = *term { Some(index) } else { None };
    match rule {
        Rule::Linear(sum, _) => sum.terms.iter().map(|term| term.0).collect(),
        _ => rule.nonlinear_numbers().into_iter().filter_map(variable).collect(),
    }
}

/// The bounds that follow from those of a definition's other variables.
struct Derived {
    lo: Rational,
    hi: Rational,
    /// Of the numbers that they were worked out from.
    size: Rational,
}

impl Derived {
    /// A whole number farther out than `bound`, if that is the end of this range but for rounding.
    fn beyond(&self, bound: &Rational, outwards: i128) -> Option<Rational> {
        let exact = if outwards < 0 { &self.lo } else { &self.hi };
        let is_plain = bound == exact && exact.to_integer().is_some();
        (!is_plain && (exact - bound).abs() * SUM_PRECISION <= self.size).then(|| {
            let reach = bound.clone() * outwards + self.size.clone() / MARGIN;
            (reach.floor() + 1) * outwards
        })
    }
}

fn derived(result: usize, definition: &Constraint, aliases: &Aliases) -> Option<Derived> {
    let ends = |term: &Term| match term {
        Term::Var(index) => aliases.bounds[aliases.leaders[*index]].clone().map(<[_; 2]>::from),
        _ => Some([term.value(&[]), term.value(&[])]),
    };
    let function = match (&definition.rule, &definition.control) {
        (Rule::Linear(sum, Relation::Equal), Control::Always) => {
            return derived_from_sum(result, sum, aliases);
        }
        (Rule::Equals(function, Term::Var(index)), Control::Always) if *index == result => function,
        _ => return None,
    };
    let all = |terms: &[Term]| terms.iter().map(ends).collect::<Option<Vec<_>>>();
    let extremes: Vec<Rational> = match function {
        Function::FloatTimes(left, right) => {
            iproduct!(ends(left)?, ends(right)?).map(|(left, right)| left * right).collect()
        }
        Function::FloatDiv(top, bottom) => {
            let bottom = ends(bottom).filter(|[lo, hi]| (lo * hi).sign().is_gt())?;
            iproduct!(ends(top)?, bottom).map(|(top, bottom)| top / bottom).collect()
        }
        Function::Abs(term) => {
            let [lo, hi] = ends(term)?;
            vec![lo.abs().max(hi.abs()), lo.max(-&hi).max(Rational::ZERO)]
        }
        Function::Max(terms) => all(terms)?.into_iter().reduce(|a, b| each(a, b, Ord::max))?.into(),
        Function::Min(terms) => all(terms)?.into_iter().reduce(|a, b| each(a, b, Ord::min))?.into(),
        Function::Element(_, items) => all(items)?.into_iter().flatten().collect(),
        _ => return None,
    };
    let (lo, hi) = extremes.into_iter().minmax().into_option()?;
    Some(Derived { size: lo.abs().max(hi.abs()), lo, hi })
}

/// Combines the lower ends, and the upper ends.
fn each<T>([lo, hi]: [T; 2], [other_lo, other_hi]: [T; 2], combine: fn(T, T) -> T) -> [T; 2] {
    [combine(lo, other_lo), combine(hi, other_hi)]
}

fn derived_from_sum(result: usize, sum: &Linear, aliases: &Aliases) -> Option<Derived> {
    let (weights, constant) = sum.numbers();
    let own = &weights.iter().find(|term| term.0 == result && term.1 != Rational::ZERO)?.1;
    let mut lo = -&constant / own;
    let (mut hi, mut size) = (lo.clone(), lo.abs());
    for (index, weight) in weights.iter().filter(|term| term.0 != result) {
        let (least, most) = aliases.bounds[aliases.leaders[*index]].as_ref()?;
        let [one, other] = [least, most].map(|end| -&(weight * end) / own);
        size = size + one.abs().max(other.abs());
        (lo, hi) = (lo + (&one).min(&other), hi + (&one).max(&other));
    }
    Some(Derived { lo, hi, size })
}
