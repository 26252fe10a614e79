//! A quick estimate of a model's treewidth, by the minimum degree heuristic (Bodlaender and Koster,
//! "Treewidth computations I. Upper bounds", 2010). It spares most models the cost of a plan.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::axes::MOST_AXES;
use crate::flat::Flat;
use crate::tactics::dp::LONGEST_SHORT_ROW;

/// Removes the node with the fewest neighbours and joins those, again and again. A model is thin if
/// no node then has more neighbours than a table can have axes.
pub fn is_thin(flat: &Flat) -> bool {
    let mut graph = incidence_graph(flat);
    let degrees = graph.iter().enumerate().map(|(node, others)| Reverse((others.len(), node)));
    let mut queue: BinaryHeap<_> = degrees.collect();
    while let Some(Reverse((degree, node))) = queue.pop() {
        // The queue keeps entries that are out of date.
        if degree != graph[node].len() {
            continue;
        }
        if degree > MOST_AXES {
            return false;
        }
        let neighbours = std::mem::take(&mut graph[node]).into_iter().collect_vec();
        for &neighbour in &neighbours {
            let others = &mut graph[neighbour];
            let before = others.len();
            others.remove(&node);
            others.extend(neighbours.iter().filter(|&&other| other != neighbour));
            if others.len() != before {
                queue.push(Reverse((others.len(), neighbour)));
            }
        }
    }
    true
}

/// The neighbours of each variable, and then of each short row and constraint. A row is a node, and
/// not a clique of its variables, because its sum needs only one axis.
fn incidence_graph(flat: &Flat) -> Vec<FxHashSet<usize>> {
    let mut graph = vec![FxHashSet::default(); flat.domains.len()];
    for scope in flat.scopes().filter(|scope| scope.len() <= LONGEST_SHORT_ROW) {
        let node = graph.len();
        for var in &scope {
            graph[var.0].insert(node);
        }
        graph.push(scope.iter().map(|var| var.0).collect());
    }
    graph
}
