//! The tactics that need no solver, in their order and with their shares.

use super::lineup::{LARGE_MODEL, shortest_relaxed_turn};
use super::shares;
use super::turns::{Pace, Subsolver, TurnPolicy};
use crate::backends::lcg;
use crate::flat::{Constraint, Flat, Linear, product_range};
use crate::model::Domain;
use crate::tactics::assignment::LinearAssignment;
use crate::tactics::decomposed::{Decomposition, lift};
use crate::tactics::dfs::{Exhaustive, RestartingDfs};
use crate::tactics::dp::{BucketElimination, DecisionDiagram};
use crate::tactics::local_search::LocalSearch;
use crate::tactics::mip::{Linearity, Mip};
use crate::tactics::sequencing::Sequencing;
use crate::tactics::{Context, Tactic};

pub fn own_subsolvers<'a>(
    whole: &'a Flat,
    decomposition: Option<&'a Decomposition>,
    linearity: Linearity,
    context: &Context,
) -> Vec<Subsolver<'a>> {
    let flat = decomposition.map_or(whole, |copy| &copy.flat);
    let without = context.options.without;
    let subsolver = |tactic: Box<dyn Tactic + 'a>, share| {
        Subsolver::new(lift(decomposition, tactic), Pace::Sliced, share)
    };
    let relaxation_share = match linearity {
        Linearity::Plain => shares::PLAIN_MIP,
        Linearity::Tight => shares::TIGHT_MIP,
        Linearity::Loose => shares::LOOSE_MIP,
    };
    let dfs = Box::new(RestartingDfs::new(flat, without));
    let dfs_share = if flat.has_objective() { shares::DFS } else { shares::SATISFYING_DFS };
    let dfs = match has_huge_products(flat) {
        true => subsolver(dfs, shares::LEADING),
        false => subsolver(dfs, dfs_share).with_policy(TurnPolicy::Sprinter),
    };
    let assignment = subsolver(Box::new(LinearAssignment::new(flat)), shares::SPECIALIST);
    // An assignment's optimum can take less time than one propagation of its costs. With no costs, the
    // first solution should be the one that the model's order of variables leads to.
    let [first, second] = if flat.has_objective() { [assignment, dfs] } else { [dfs, assignment] };
    let mut mip = subsolver(Box::<Mip>::default(), relaxation_share).trusted();
    if linearity == Linearity::Loose && flat.size() as u64 > LARGE_MODEL {
        mip = mip.with_shortest_turn(shortest_relaxed_turn(flat));
    }
    let buckets = subsolver(Box::<BucketElimination>::default(), shares::BUCKETS);
    let diagram = subsolver(Box::new(DecisionDiagram::new(flat)), shares::EVEN)
        .with_policy(TurnPolicy::Sprinter);
    // Each may take a long first turn. A relaxation says most of rows and clauses over Booleans.
    let is_binary_program = flat.constraints.is_empty()
        && linearity != Linearity::Loose
        && flat.domains.iter().all(Domain::suits_literal);
    let [likelier, other] = if is_binary_program { [mip, buckets] } else { [buckets, mip] };
    let mut subsolvers = vec![
        first,
        second,
        // It reads a schedule whole.
        Subsolver::new(Box::new(Sequencing::new(whole)), Pace::Sliced, shares::SPECIALIST),
        if is_binary_program { diagram } else { diagram.trusted() },
        subsolver(Box::new(Exhaustive::new(flat)), shares::EXHAUSTIVE),
        likelier,
        other,
        subsolver(Box::<LocalSearch>::default(), shares::LOCAL_SEARCH)
            .with_policy(TurnPolicy::Sprinter),
    ];
    subsolvers.retain(|subsolver| context.options.uses(&subsolver.tactic.name()));
    subsolvers
}

/// Such a model is beyond lcg, and the other solvers multiply digit by digit. Only the depth-first
/// search can narrow a product by its bounds.
fn has_huge_products(flat: &Flat) -> bool {
    let is_huge = |[left, right]: [Linear; 2]| {
        !lcg::fits(product_range(left.range(&flat.domains), right.range(&flat.domains)))
    };
    let mut products = flat.constraints.iter().filter_map(Constraint::factors);
    !flat.has_reals() && flat.is_finite() && products.any(is_huge)
}
