//! Jobs: the tasks as the search sees them, each with a window and a cost for every start in it.

use super::structure::Task;
use crate::flat::{Linear, Relation, Requirement};
use crate::propagation::agents::TICKS_PER_VALUE;
use crate::propagation::{Enumerator, Interval, SubModel};

/// The cost of skipping a job that must be done. It dwarfs any sum of costs of 64 bits.
pub const FORBIDDEN: i128 = 1 << 100;
/// The starts that may be looked at one by one: to price a job whose cost is neither linear nor one
/// step, and to compare jobs for dominance.
pub const MOST_STARTS: i128 = 2_000_000;
/// Pricing a job cannot pause, so it may take about a twentieth of a second.
const MOST_TICKS_PER_JOB: u64 = 10_000_000;

pub struct Job {
    pub earliest: i128,
    /// The last start that is better than skipping it.
    pub latest: i128,
    costs: Costs,
    pub skipping: i128,
    /// If it is skipped, it is still done: after all the others, where its cost has stopped rising.
    pub is_put_off: bool,
}

/// For each start from the earliest on. They never fall.
enum Costs {
    Listed(Vec<i64>),
    Affine {
        first: i128,
        slope: i128,
    },
    /// One cost up to the start that is `due`, and a greater one after it.
    Step {
        due: i128,
        on_time: i64,
        late: i64,
    },
}

/// Finds out what one task costs.
pub struct Pricer<'a, 'model> {
    pub task: &'a Task,
    pub part: &'a SubModel<'model>,
    pub price: &'a Linear,
    pub enumerator: &'a mut Enumerator<'model>,
}

impl Pricer<'_, '_> {
    /// Nothing if a cost is too hard to find, too large, or less for a later start.
    pub fn job(mut self, most_starts_listed: i128) -> Option<Job> {
        let present = Vec::from_iter(self.task.absent.map(|lit| i128::from(!lit.positive)));
        let mut job = match self.enumerator.assuming(self.part, &present) {
            None => Job::listed(0, Vec::new()),
            Some(store) => {
                let (window, costs) =
                    (store.range_of(&self.task.start), store.range_of(self.price));
                let is_start = |var| self.task.start.weight(var) != 0;
                let is_open = |var| !is_start(var) && store.value(var).is_none();
                let has_open_helper = self.part.hidden.iter().copied().any(is_open);
                let has_open_price = self.price.vars().any(is_open);
                if has_open_price && let Some(job) = self.stepped(window, &present) {
                    job
                } else if has_open_helper && window.span() <= most_starts_listed {
                    self.listed(window, &present)?
                } else if has_open_price {
                    return None;
                } else {
                    self.affine(window, costs)?
                }
            }
        };
        if let Some(absent) = self.task.absent
            && let Some(cost) = self.cost_of(&[absent.positive.into()])?
        {
            job.allow_skipping(cost.into());
        }
        Some(job)
    }

    /// For a task that is either on time or late. Its cost never falls, so bisection finds the step.
    fn stepped(&mut self, window: Interval, present: &[i128]) -> Option<Job> {
        let start = self.task.start.vars().next()?;
        let gains_nothing_by_waiting = |requirement: &Requirement| match requirement {
            Requirement::Row(row) if row.relation == Relation::AtMost => {
                row.sum.weight(start) >= 0 && row.unless.iter().all(|guard| guard.var != start)
            }
            other => other.vars().all(|var| var != start),
        };
        if self.price.weight(start) < 0
            || !self.part.requirements.iter().all(gains_nothing_by_waiting)
        {
            return None;
        }
        let (mut due, mut overdue) = (window.lo, window.hi);
        let (on_time, late) = (self.cost_at(due, present)??, self.cost_at(overdue, present)??);
        while due + 1 < overdue {
            let middle = due.midpoint(overdue);
            match self.cost_at(middle, present)?? {
                cost if cost == on_time => due = middle,
                cost if cost == late => overdue = middle,
                _ => return None,
            }
        }
        Some(Job::new(window, Costs::Step { due, on_time, late }))
    }

    /// For a task whose helpers have to be searched for each start.
    fn listed(&mut self, window: Interval, present: &[i128]) -> Option<Job> {
        let (mut earliest, mut costs) = (window.lo, Vec::new());
        let deadline = self.enumerator.ticks() + MOST_TICKS_PER_JOB;
        for start in window.lo..=window.hi {
            if self.enumerator.ticks() > deadline {
                return None;
            }
            match self.cost_at(start, present)? {
                None if costs.is_empty() => earliest = start + 1,
                None => {}
                Some(cost) if start - earliest == costs.len() as i128 => costs.push(cost),
                Some(_) => return None,
            }
        }
        costs.is_sorted().then(|| Job::listed(earliest, costs))
    }

    /// For a task whose price has no open variable but its start.
    fn affine(&self, window: Interval, costs: Interval) -> Option<Job> {
        let slope = self.task.start.vars().next().map_or(0, |start| self.price.weight(start));
        let fits = i64::try_from(costs.magnitude().max(slope)).is_ok();
        (fits && slope >= 0).then(|| Job::new(window, Costs::Affine { first: costs.lo, slope }))
    }

    fn cost_at(&mut self, start: i128, present: &[i128]) -> Option<Option<i64>> {
        self.cost_of(&[present, &[start - self.task.start.constant]].concat())
    }

    /// The inner nothing means that the task cannot have these values.
    fn cost_of(&mut self, values: &[i128]) -> Option<Option<i64>> {
        let cost = self.enumerator.cheapest(self.part, values, self.price, TICKS_PER_VALUE)?;
        cost.map(i64::try_from).transpose().ok()
    }
}

impl Job {
    fn new(window: Interval, costs: Costs) -> Self {
        let Interval { lo: earliest, hi: latest } = window;
        Self { earliest, latest, costs, skipping: FORBIDDEN, is_put_off: false }
    }

    fn listed(earliest: i128, costs: Vec<i64>) -> Self {
        Self::new(Interval::new(earliest, earliest + costs.len() as i128 - 1), Costs::Listed(costs))
    }

    /// Lets the search skip it, if its cost stops rising. There must be room for it after all others.
    pub fn allow_putting_off(&mut self) {
        if self.earliest < self.latest && self.cost(self.latest - 1) == self.cost(self.latest) {
            self.allow_skipping(self.cost(self.latest));
            self.is_put_off = true;
        }
    }

    fn allow_skipping(&mut self, cost: i128) {
        let cheaper_starts = match self.costs {
            Costs::Listed(ref costs) => costs.partition_point(|&it| i128::from(it) < cost) as i128,
            _ if self.cost(self.earliest) >= cost => 0,
            Costs::Step { due, late, .. } if i128::from(late) >= cost => due + 1 - self.earliest,
            Costs::Affine { slope: 0, .. } | Costs::Step { .. } => self.latest + 1 - self.earliest,
            Costs::Affine { first, slope } => (cost - first - 1) / slope + 1,
        };
        self.latest = self.latest.min(self.earliest + cheaper_starts - 1);
        self.skipping = cost;
    }

    pub fn is_mandatory(&self) -> bool {
        self.skipping == FORBIDDEN
    }

    pub fn is_affine(&self) -> bool {
        match self.costs {
            Costs::Listed(_) => false,
            Costs::Affine { .. } => true,
            Costs::Step { due, .. } => self.latest <= due,
        }
    }

    /// What it costs from `earliest` on, less the cost of skipping it. Too late, it is skipped.
    pub fn net_cost(&self, start: i128) -> i128 {
        if start <= self.latest { self.cost(start) - self.skipping } else { 0 }
    }

    fn cost(&self, start: i128) -> i128 {
        match &self.costs {
            Costs::Listed(costs) => costs[(start - self.earliest) as usize].into(),
            Costs::Affine { first, slope } => first + slope * (start - self.earliest),
            &Costs::Step { due, on_time, late } => if start <= due { on_time } else { late }.into(),
        }
    }
}
