//! Shortest augmenting paths (Jonker and Volgenant, "A shortest augmenting path algorithm for dense
//! and sparse linear assignment problems", 1987).
//!
//! Agents are placed one at a time. Dijkstra's search finds the cheapest chain of agents to move
//! along, and the places' potentials keep every edge's reduced cost from being negative.

/// A place that an agent may take, and what that costs.
pub type Edge = (u32, i64);

const UNREACHED: i128 = i128::MAX;

pub struct Matching {
    /// If only the dearest edge counts: the least that it can cost for the agents placed so far.
    bottleneck: Option<i128>,
    /// Each agent's edges, made cheaper so that none is negative. `base` is what that took off.
    edges: Vec<Vec<Edge>>,
    base: i128,
    /// The edge that each of the first agents has taken.
    taken: Vec<Edge>,
    holders: Vec<Option<usize>>,
    /// The duals: what each place charges on top of its edges. A free place charges nothing, and each agent
    /// holds a place that is cheapest for it with the potentials.
    potentials: Vec<i128>,
    distances: Vec<i128>,
    /// The agent and the cost of the last edge on the shortest path to each place.
    arrivals: Vec<(usize, i64)>,
    pub ticks: u64,
}

impl Matching {
    /// Nothing if two costs differ by more than 64 bits hold. A path's length, in 128, cannot overflow.
    pub fn new(mut edges: Vec<Vec<Edge>>, places: usize, is_bottleneck: bool) -> Option<Self> {
        let mut base = 0;
        let cheapest = |agent: &Vec<Edge>| agent.iter().map(|edge| edge.1).min().unwrap_or(0);
        let floor = edges.iter().map(cheapest).min().unwrap_or(0);
        for agent in &mut edges {
            let least = if is_bottleneck { floor } else { cheapest(agent) };
            base = i128::from(least) + if is_bottleneck { 0 } else { base };
            for (_, cost) in agent {
                *cost = cost.checked_sub(least)?;
            }
        }
        Some(Self {
            bottleneck: is_bottleneck.then_some(0),
            edges,
            base,
            taken: Vec::new(),
            holders: vec![None; places],
            potentials: vec![0; places],
            distances: vec![UNREACHED; places],
            arrivals: vec![(0, 0); places],
            ticks: 0,
        })
    }

    pub fn is_complete(&self) -> bool {
        self.taken.len() == self.edges.len()
    }

    pub fn places(&self) -> impl Iterator<Item = usize> {
        self.taken.iter().map(|edge| edge.0 as usize)
    }

    /// No assignment costs less, whatever the potentials are: let the agents share places but pay the
    /// potentials, and refund each potential once. It is the optimum when every agent has its place.
    pub fn bound(&self) -> i128 {
        if let Some(bottleneck) = self.bottleneck {
            return self.base + bottleneck;
        }
        let potential = |place: usize| self.potentials[place].max(0);
        let paid = |&(place, cost): &Edge| i128::from(cost) + potential(place as usize);
        let cheapest = self.edges.iter().filter_map(|agent| agent.iter().map(paid).min());
        self.base + cheapest.sum::<i128>() - (0..self.potentials.len()).map(potential).sum::<i128>()
    }

    /// Gives one more agent a place, and says whether there was room for it.
    pub fn place_next(&mut self) -> bool {
        let (mut open, mut scanned) = (Vec::new(), Vec::new());
        let (mut agent, mut offset) = (self.taken.len(), self.bottleneck.unwrap_or(0));
        let free = loop {
            self.relax_edges(agent, offset, &mut open);
            self.ticks += (10 + self.edges[agent].len() + open.len()) as u64;
            let Some(nearest) = self.nearest(&open) else { return false };
            let place = open.swap_remove(nearest);
            let Some(holder) = self.holders[place] else { break place };
            scanned.push(place);
            (agent, offset) = (holder, self.distances[place]);
            if self.bottleneck.is_none() {
                offset -= i128::from(self.taken[holder].1) + self.potentials[place];
            }
        };
        if self.bottleneck.is_some() {
            self.bottleneck = Some(self.distances[free]);
        } else {
            for &place in &scanned {
                self.potentials[place] += self.distances[free] - self.distances[place];
            }
        }
        for &place in open.iter().chain(&scanned).chain([&free]) {
            self.distances[place] = UNREACHED;
        }
        self.augment(free);
        true
    }

    /// Follows the edges of `agent`, whose costs count from `offset`.
    fn relax_edges(&mut self, agent: usize, offset: i128, open: &mut Vec<usize>) {
        for &(place, cost) in &self.edges[agent] {
            let place = place as usize;
            let distance = match self.bottleneck {
                Some(_) => offset.max(cost.into()),
                None => offset + i128::from(cost) + self.potentials[place],
            };
            if distance < self.distances[place] {
                if self.distances[place] == UNREACHED {
                    open.push(place);
                }
                (self.distances[place], self.arrivals[place]) = (distance, (agent, cost));
            }
        }
    }

    /// Its position in `open`. Of equally near places, a free one ends the search soonest.
    fn nearest(&self, open: &[usize]) -> Option<usize> {
        let (mut best, mut least) = (None, UNREACHED);
        for (position, &place) in open.iter().enumerate() {
            let distance = self.distances[place];
            if distance <= least && (distance < least || self.holders[place].is_none()) {
                (best, least) = (Some(position), distance);
            }
        }
        best
    }

    /// Moves each agent on the path one place along, which makes room for the new one.
    fn augment(&mut self, mut place: usize) {
        loop {
            let (agent, cost) = self.arrivals[place];
            self.holders[place] = Some(agent);
            let edge = (place as u32, cost);
            let Some(before) = self.taken.get_mut(agent) else { return self.taken.push(edge) };
            place = std::mem::replace(before, edge).0 as usize;
        }
    }
}
