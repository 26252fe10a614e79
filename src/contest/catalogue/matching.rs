//! Maximum bipartite matching, for the reference algorithms that come down to it.

use std::collections::VecDeque;

use super::prelude::*;

pub struct Matching {
    /// Each left vertex's partner on the right.
    pub partners: Vec<Option<usize>>,
    /// The right vertices that an alternating path reaches from an unmatched left vertex.
    pub reached: Vec<bool>,
}

/// `neighbours` lists the right vertices of each left one. Both sides have as many vertices.
pub fn maximum_matching(neighbours: &[Vec<usize>]) -> Matching {
    let count = neighbours.len();
    let (mut partners, mut owners) = (vec![None; count], vec![None; count]);
    // Each round grows a tree from every unmatched left vertex, until that tree finds a free end.
    loop {
        let (mut reached_from, mut grew) = (vec![None; count], false);
        let mut queue: VecDeque<_> =
            partners.iter().positions(Option::is_none).map(|root| (root, root)).collect();
        while let Some((root, left)) = queue.pop_front() {
            for &right in &neighbours[left] {
                if partners[root].is_some() || reached_from[right].is_some() {
                    continue;
                }
                reached_from[right] = Some(left);
                if let Some(owner) = owners[right] {
                    queue.push_back((root, owner));
                    continue;
                }
                let mut free = Some(right);
                while let Some(right) = free {
                    owners[right] = reached_from[right];
                    free = owners[right].and_then(|left: usize| partners[left].replace(right));
                }
                grew = true;
            }
        }
        if !grew {
            let reached = reached_from.iter().map(Option::is_some).collect();
            return Matching { partners, reached };
        }
    }
}
