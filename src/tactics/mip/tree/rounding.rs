//! Solutions from a vertex without the simplex: fix one column after another and propagate, then
//! move single columns while that gains.

use super::Search;
use super::branching::split;
use crate::tactics::ObjectiveBounds;
use crate::tactics::mip::cuts::fractionality;
use crate::tactics::mip::program::{Bounds, Kind, Program, times};

impl Search {
    pub(super) fn round(&mut self, primal_dual: &mut ObjectiveBounds) {
        if self.lp.program.kinds.contains(&Kind::Real) {
            return;
        }
        let costs = self.lp.program.costs();
        // Giving each column what the objective wants suits packing and covering; the nearest
        // value suits equations.
        for greedy in [true, false] {
            let wish = |(column, &value): (usize, &f64)| {
                let leaning = if greedy { -costs[column].signum() as f64 } else { 0.0 };
                let range = self.domains.bounds()[column];
                let wanted = range.nearest(value + leaning * (0.5 - 1e-6));
                let settled = fractionality(value) < 1e-6;
                let first = if settled {
                    -f64::from(wanted != range.lo)
                } else {
                    (wanted as f64 - value).abs()
                };
                (self.lp.program.kinds[column], first, column, wanted)
            };
            let mut wishes: Vec<_> = self.lp.point.iter().enumerate().map(wish).collect();
            wishes.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
            self.lp.own_effort += 50 * wishes.len();
            let mark = self.domains.mark();
            self.domains.limit_objective(i128::MAX);
            let complete =
                wishes.into_iter().all(|(.., column, wanted)| self.fix_near(column, wanted));
            let mut point: Vec<i64> = self.domains.bounds().iter().map(|range| range.lo).collect();
            self.domains.undo(mark);
            self.domains.limit_objective(self.limit.unwrap_or(i128::MAX));
            if complete {
                improve(&self.lp.program, self.lp.first_cut, &mut point);
                self.lp.own_effort += 15 * self.lp.size;
                self.offer_integers(&point, primal_dual);
            }
        }
    }

    /// Fixes a column at the value wanted, or failing that, at the next on either side.
    fn fix_near(&mut self, column: usize, wanted: i64) -> bool {
        let (range, program) = (self.domains.bounds()[column], &self.lp.program);
        let wanted = wanted.clamp(range.lo, range.hi);
        range.is_fixed()
            || self.domains.attempt(program, column, Bounds::exactly(wanted))
            || [(split(wanted - 1)[0], false), (split(wanted)[1], true)].into_iter().any(
                |(side, up)| {
                    self.domains.attempt(program, column, side) && {
                        let Bounds { lo, hi } = self.domains.bounds()[column];
                        self.domains.attempt(
                            program,
                            column,
                            Bounds::exactly(if up { lo } else { hi }),
                        )
                    }
                },
            )
    }
}

/// Moves each column, dearest first, as far the cheap way as the first `rows` allow.
fn improve(program: &Program, rows: usize, point: &mut [i64]) {
    let mut entries = vec![Vec::new(); point.len()];
    let mut slacks = Vec::new();
    for row in &program.rows[..rows] {
        let sum: i128 = row.terms.iter().map(|&(at, weight)| times(weight, point[at])).sum();
        for &sign in row.signs() {
            row.terms
                .iter()
                .for_each(|&(at, weight)| entries[at].push((slacks.len(), sign * weight)));
            slacks.push((row.side - sum) * i128::from(sign));
        }
    }
    let mut costs = program.objective.terms.clone();
    costs.sort_by_cached_key(|&(_, cost)| -cost.abs());
    for (column, cost) in costs {
        let Some(end) = program.bounds[column].end(cost > 0) else { continue };
        let direction = -cost.signum();
        let blocking = entries[column].iter().filter(|entry| entry.1 * direction > 0);
        let room = blocking.map(|&(row, weight)| slacks[row] / i128::from(weight.abs()));
        let steps = room.fold(i128::from(end.abs_diff(point[column])), i128::min);
        if let Ok(steps @ 1..) = i64::try_from(steps) {
            point[column] += direction * steps;
            entries[column]
                .iter()
                .for_each(|&(row, by)| slacks[row] -= times(by, direction * steps));
        }
    }
}
