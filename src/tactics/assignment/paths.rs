//! The cheapest way to give each row a place of its own, by shortest augmenting paths.

/// A place that a row may take, and what that costs.
pub type Edge = (u32, i64);

const UNREACHED: i64 = i64::MAX;

pub struct Assignment {
    /// If only the dearest edge counts: the least that it can cost for the rows placed so far.
    worst: Option<i64>,
    /// Each row's edges, made cheaper so that none is negative. `base` is what that took off.
    edges: Vec<Vec<Edge>>,
    base: i128,
    /// The edge that each of the first rows has taken.
    taken: Vec<Edge>,
    holders: Vec<Option<usize>>,
    /// What each place charges on top of its edges. A free place charges nothing, and each row
    /// holds a place that is cheapest for it with the tolls.
    tolls: Vec<i64>,
    distances: Vec<i64>,
    /// The row and the cost of the last edge on the shortest path to each place.
    arrivals: Vec<(usize, i64)>,
}

impl Assignment {
    /// Nothing if the length of a path could pass 64 bits.
    pub fn new(mut edges: Vec<Vec<Edge>>, places: usize, only_worst: bool) -> Option<Self> {
        let (mut base, most) = (0, i64::MAX / 4 / (edges.len() as i64 + 1));
        let cheapest = |row: &Vec<Edge>| row.iter().map(|edge| edge.1).min().unwrap_or(0);
        let floor = edges.iter().map(cheapest).min().unwrap_or(0);
        for row in &mut edges {
            let least = if only_worst { floor } else { cheapest(row) };
            base = i128::from(least) + if only_worst { 0 } else { base };
            for (_, cost) in row {
                *cost = cost.checked_sub(least).filter(|&cost| cost <= most)?;
            }
        }
        Some(Self {
            worst: only_worst.then_some(0),
            edges,
            base,
            taken: Vec::new(),
            holders: vec![None; places],
            tolls: vec![0; places],
            distances: vec![UNREACHED; places],
            arrivals: vec![(0, 0); places],
        })
    }

    pub fn is_complete(&self) -> bool {
        self.taken.len() == self.edges.len()
    }

    pub fn places(&self) -> impl Iterator<Item = usize> {
        self.taken.iter().map(|edge| edge.0 as usize)
    }

    /// No assignment costs less, whatever the tolls are: let the rows share places but pay the
    /// tolls, and refund each toll once. It is the optimum when every row has its place.
    pub fn bound(&self) -> i128 {
        if let Some(worst) = self.worst {
            return self.base + i128::from(worst);
        }
        let toll = |place: usize| i128::from(self.tolls[place].max(0));
        let paid = |&(place, cost): &Edge| i128::from(cost) + toll(place as usize);
        let cheapest = self.edges.iter().filter_map(|row| row.iter().map(paid).min());
        self.base + cheapest.sum::<i128>() - (0..self.tolls.len()).map(toll).sum::<i128>()
    }

    /// Gives one more row a place, and returns the ticks spent. Nothing if there is no room for it.
    pub fn place_next(&mut self) -> Option<u64> {
        let (mut open, mut passed) = (Vec::new(), Vec::new());
        let (mut row, mut offset, mut ticks) = (self.taken.len(), self.worst.unwrap_or(0), 0);
        let free = loop {
            self.leave(row, offset, &mut open);
            ticks += 10 + self.edges[row].len() + open.len();
            let place = open.swap_remove(self.nearest(&open)?);
            let Some(holder) = self.holders[place] else { break place };
            passed.push(place);
            let paid = self.taken[holder].1 + self.tolls[place];
            (row, offset) = (holder, self.distances[place] - self.worst.map_or(paid, |_| 0));
        };
        match &mut self.worst {
            Some(worst) => *worst = self.distances[free],
            None => (passed.iter())
                .for_each(|&at| self.tolls[at] += self.distances[free] - self.distances[at]),
        }
        open.iter().chain(&passed).chain([&free]).for_each(|&at| self.distances[at] = UNREACHED);
        self.shift_towards(free);
        Some(ticks as u64)
    }

    /// Follows the edges of `row`, whose costs count from `offset`.
    fn leave(&mut self, row: usize, offset: i64, open: &mut Vec<usize>) {
        for &(place, cost) in &self.edges[row] {
            let place = place as usize;
            let distance = match self.worst {
                Some(_) => offset.max(cost),
                None => offset + cost + self.tolls[place],
            };
            if distance < self.distances[place] {
                if self.distances[place] == UNREACHED {
                    open.push(place);
                }
                (self.distances[place], self.arrivals[place]) = (distance, (row, cost));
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

    /// Moves each row on the path one place along, which makes room for the new one.
    fn shift_towards(&mut self, mut place: usize) {
        loop {
            let (row, cost) = self.arrivals[place];
            self.holders[place] = Some(row);
            let edge = (place as u32, cost);
            let Some(before) = self.taken.get_mut(row) else { return self.taken.push(edge) };
            place = std::mem::replace(before, edge).0 as usize;
        }
    }
}
