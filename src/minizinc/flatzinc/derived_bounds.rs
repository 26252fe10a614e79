//! MiniZinc works the bounds of its floats out in doubles. Taken exactly, such a bound can be a hair
//! too tight, and cut off the best solution. Yet a bound may also be the model's own, and must then hold.
//!
//! - One that its variable's definition gives says nothing new, and moves out to a whole number.
//! - One of many digits, on a helper or on a choice whose items MiniZinc may have ruled out, moves
//!   no farther than noise can reach.
//! - Any other stays.

use itertools::Itertools;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::floats::{is_short, past_noise};
use super::ranges::{End, range};
use super::{Aliases, Constraint, Kind, Rule, Term, Variable};
use crate::flat::Lists;
use crate::model::Rational;

/// One operation's noise is at most its size over this, with the digits that reading its literals drops.
const PRECISION: i128 = 30_000_000_000_000;
/// Noise builds up along a chain of definitions, so a bound moves by at least that size over this.
const MARGIN: i128 = 1_000_000;

/// What a file says of where its floats come from.
#[derive(Default)]
pub struct Origins {
    /// Those that MiniZinc has introduced or defined.
    pub helpers: Vec<usize>,
    /// Each is a float, and the place of a constraint that defines it.
    pub definitions: Vec<(usize, usize)>,
}

struct Definition<'a> {
    result: usize,
    constraint: &'a Constraint,
    /// The leaders of its other variables.
    inputs: Vec<usize>,
}

/// MiniZinc copies a bound to a float's aliases, so theirs move too.
pub fn loosen(origins: &Origins, constraints: &[Constraint], variables: &mut [Variable]) {
    if origins.helpers.is_empty() && origins.definitions.is_empty() {
        return;
    }
    let aliases = Aliases::new(variables, constraints);
    let definitions = (origins.definitions.iter())
        .filter(|&&(_, place)| constraints[place].alias().is_none())
        .map(|&(result, place)| Definition::new(result, &constraints[place], &aliases))
        .collect_vec();
    let floats = (0..variables.len()).filter(|&index| variables[index].kind == Kind::Float);
    let groups = Lists::new(variables.len(), floats.map(|index| (aliases.leaders[index], index)));

    let mut has_moved = vec![false; variables.len()];
    for Definition { result, constraint, inputs } in inputs_first(&definitions, &aliases) {
        let Some(ends) = range(*result, constraint, &aliases) else { continue };
        let (group, is_noisy) = (aliases.leaders[*result], inputs.iter().any(|&it| has_moved[it]));
        has_moved[group] |= move_bounds(groups.of(group), variables, |bound, outwards| {
            past_definition(bound, &ends[usize::from(outwards > 0)], outwards, is_noisy)
        });
    }

    // Of a sum, MiniZinc knows no more than its range.
    let (sums, choices): (Vec<_>, Vec<_>) = definitions.iter().partition(|it| it.is_sum());
    let mut is_doubtful = vec![false; variables.len()];
    for &index in origins.helpers.iter().chain(choices.iter().map(|it| &it.result)) {
        is_doubtful[aliases.leaders[index]] = true;
    }
    sums.iter().for_each(|sum| is_doubtful[aliases.leaders[sum.result]] = false);
    for group in is_doubtful.into_iter().positions(|is_doubtful| is_doubtful) {
        move_bounds(groups.of(group), variables, past_noise);
    }
}

/// Says whether any moved. `looser` gets each with its outward direction.
fn move_bounds(
    group: &[usize],
    variables: &mut [Variable],
    looser: impl Fn(&Rational, i128) -> Option<Rational>,
) -> bool {
    let mut has_moved = false;
    for &index in group {
        let Some((least, most)) = &mut variables[index].bounds else { continue };
        for (bound, outwards) in [(least, -1), (most, 1)] {
            if let Some(moved) = looser(bound, outwards) {
                (*bound, has_moved) = (moved, true);
            }
        }
    }
    has_moved
}

/// A whole number farther out than `bound`, if that is the `end` but for rounding. The definition
/// `is_noisy` if the bounds that it read were rounded.
fn past_definition(
    bound: &Rational,
    end: &End,
    outwards: i128,
    is_noisy: bool,
) -> Option<Rational> {
    let is_derived = match &end.exact {
        exact if exact == bound && exact.to_integer().is_some() => {
            is_noisy && end.size != Rational::ZERO
        }
        exact if exact == bound => true,
        // Rounding does not turn one short decimal into another.
        exact if is_short(exact) && is_short(bound) => false,
        exact => (exact - bound).abs() * PRECISION <= end.size,
    };
    let reach = bound.clone() * outwards + end.size.clone() / MARGIN;
    is_derived.then(|| (reach.floor() + 1) * outwards)
}

/// The definitions, each after those of its inputs. One that rests on its own result is left out: in
/// `x = max(x, y)`, the greatest `x` only seems to be derived.
fn inputs_first<'a>(definitions: &'a [Definition], aliases: &Aliases) -> Vec<&'a Definition<'a>> {
    let group = |definition: &Definition| aliases.leaders[definition.result];
    let needs =
        definitions.iter().flat_map(|it| it.inputs.iter().map(move |&input| (group(it), input)));
    let graph = DiGraph::<(), (), usize>::from_edges(needs);
    let mut rank = vec![0; aliases.leaders.len()];
    for (number, circle) in kosaraju_scc(&graph).into_iter().enumerate() {
        circle.into_iter().for_each(|member| rank[member.index()] = number);
    }
    let is_founded =
        |it: &&Definition| it.inputs.iter().all(|&input| rank[input] < rank[group(it)]);
    definitions.iter().filter(is_founded).sorted_by_key(|it| rank[group(it)]).collect()
}

impl<'a> Definition<'a> {
    fn new(result: usize, constraint: &'a Constraint, aliases: &Aliases) -> Self {
        let variable = |term: &Term| if let Term::Var(index) = *term { Some(index) } else { None };
        let mut read: Vec<_> = match &constraint.rule {
            Rule::Linear(sum, _) => sum.terms.iter().map(|term| term.0).collect(),
            rule => rule.nonlinear_numbers().into_iter().filter_map(variable).collect(),
        };
        if let Some(own) = read.iter().position(|&index| index == result) {
            read.swap_remove(own);
        }
        let inputs = read.into_iter().map(|index| aliases.leaders[index]).collect();
        Self { result, constraint, inputs }
    }

    fn is_sum(&self) -> bool {
        matches!(self.constraint.rule, Rule::Linear(..))
    }
}
