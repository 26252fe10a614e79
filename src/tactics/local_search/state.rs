//! A value for each variable, and how far each row is from holding, kept up to date.

use crate::flat::{Flat, Linear, Relation, Row, Values};

/// Totals and their changes stay this far inside 64 bits.
const LARGEST: i128 = 1 << 60;
const NOT_BROKEN: usize = usize::MAX;

/// What one variable does to one row.
#[derive(Clone, Copy)]
struct Link {
    /// The row in a variable's list, and the variable in a row's.
    other: usize,
    weight: i64,
    /// The value that makes one of the row's `unless` literals hold.
    guard: Option<bool>,
}

#[derive(Clone, Copy)]
struct RowState {
    total: i64,
    true_guards: i32,
    relation: Relation,
    /// One over a typical weight, which makes the rows' violations comparable.
    unit: f32,
    penalty: f32,
    /// Its position among the broken rows.
    position: usize,
}

pub struct State {
    ranges: Vec<(i64, i64)>,
    values: Vec<i64>,
    columns: Vec<Vec<Link>>,
    /// The last is the objective's.
    rows: Vec<Vec<Link>>,
    row_states: Vec<RowState>,
    broken: Vec<usize>,
    /// What the objective may be at most. Until there is a limit, its row counts as guarded.
    cutoff: Option<i64>,
    pub size: u64,
    pub ticks: u64,
}

impl State {
    /// Nothing unless the model is all rows, over integers of a moderate size.
    pub fn new(flat: &Flat, objective: &Linear) -> Option<Self> {
        if !flat.constraints.is_empty() || flat.has_reals() {
            return None;
        }
        let range =
            |var: usize| flat.domains[var].finite().and_then(|(lo, hi)| small(lo).zip(small(hi)));
        let ranges: Vec<_> = (0..flat.domains.len()).map(range).collect::<Option<_>>()?;
        let size = flat.size() as u64;
        let mut state = Self {
            values: ranges.iter().map(|&(lo, hi)| 0.clamp(lo, hi)).collect(),
            columns: vec![Vec::new(); ranges.len()],
            ranges,
            rows: Vec::new(),
            row_states: Vec::new(),
            broken: Vec::new(),
            cutoff: None,
            size,
            ticks: 10 * size,
        };
        flat.rows.iter().try_for_each(|row| state.add(row, 0))?;
        state.add(&Row::at_most_zero(objective.clone()), 1)?;
        Some(state)
    }

    fn add(&mut self, Row { unless, sum, relation }: &Row, mut true_guards: i32) -> Option<()> {
        let (mut links, mut total) = (Vec::new(), small(sum.constant)?);
        let mut reach = sum.constant.abs();
        for &(var, weight) in &sum.terms {
            let (weight, (lo, hi)) = (small(weight)?, self.ranges[var.0]);
            reach = small(reach + i128::from(weight.abs()) * i128::from(hi.max(-lo)))?.into();
            total += weight * self.values[var.0];
            links.push(Link { other: var.0, weight, guard: None });
        }
        let weights: f32 = links.iter().map(|link| link.weight.abs() as f32).sum();
        let unit = if links.is_empty() { 1.0 } else { links.len() as f32 / weights };
        for lit in unless {
            true_guards += i32::from(self.values[lit.var.0] == i64::from(lit.positive));
            let guard = Some(lit.positive);
            match sum.terms.binary_search_by_key(&lit.var, |term| term.0) {
                Ok(place) => links[place].guard.replace(lit.positive).is_none().then_some(())?,
                Err(_) => links.push(Link { other: lit.var.0, weight: 0, guard }),
            }
        }
        let (row, relation) = (self.rows.len(), *relation);
        links.iter().for_each(|link| self.columns[link.other].push(Link { other: row, ..*link }));
        self.rows.push(links);
        self.row_states.push(RowState {
            total,
            true_guards,
            relation,
            unit,
            penalty: 1.0,
            position: NOT_BROKEN,
        });
        self.update_broken(row);
        Some(())
    }

    pub fn broken(&self) -> &[usize] {
        &self.broken
    }

    pub fn length(&self, row: usize) -> usize {
        self.rows[row].len()
    }

    pub fn values(&self) -> Values {
        self.values.iter().map(|&value| i128::from(value).into()).collect()
    }

    /// Takes the values of `best` and asks for an objective within `cutoff`, unless it already does.
    pub fn aim_below(&mut self, best: &Values, cutoff: i128) -> Option<()> {
        let (cutoff, row) = (cutoff.try_into().ok()?, self.rows.len() - 1);
        let before = self.cutoff.replace(cutoff);
        if before == Some(cutoff) {
            return None;
        }
        let state = &mut self.row_states[row];
        (state.total, state.true_guards) = (state.total + before.unwrap_or(0) - cutoff, 0);
        self.update_broken(row);
        for (var, value) in best.iter().enumerate() {
            self.set(var, value.to_integer()?.try_into().ok()?);
        }
        Some(())
    }

    /// The least change to the variable at `place` that mends the row, or else comes nearest.
    pub fn repairing_move(
        &mut self,
        row: usize,
        place: usize,
        upwards: bool,
    ) -> Option<(usize, i64)> {
        self.ticks += 1;
        let (Link { other: var, weight, guard }, state) =
            (self.rows[row][place], &self.row_states[row]);
        let (now, (lo, hi)) = (self.values[var], self.ranges[var]);
        let value = match (guard, state.relation) {
            (Some(guard), _) => guard.into(),
            (_, Relation::Differ) if (upwards && now < hi) || now == lo => now + 1,
            (_, Relation::Differ) => now - 1,
            _ if hi - lo == 1 => now - state.total.signum() * weight.signum(),
            _ => {
                let distance = state.total.unsigned_abs().div_ceil(weight.unsigned_abs()) as i64;
                now - state.total.signum() * weight.signum() * distance
            }
        };
        Some((var, value.clamp(lo, hi))).filter(|change| change.1 != now)
    }

    /// What this value would add to the violations, each times its penalty.
    pub fn cost_of_move(&mut self, var: usize, value: i64) -> f32 {
        self.ticks += 2 + self.columns[var].len() as u64;
        let change = |link: &Link| {
            let before = self.row_states[link.other];
            before.penalty
                * (before.after(link, self.values[var], value).violation() - before.violation())
        };
        self.columns[var].iter().map(change).sum()
    }

    pub fn set(&mut self, var: usize, value: i64) {
        let before = std::mem::replace(&mut self.values[var], value);
        self.ticks += 1;
        if before == value {
            return;
        }
        for place in 0..self.columns[var].len() {
            let link = self.columns[var][place];
            self.row_states[link.other] = self.row_states[link.other].after(&link, before, value);
            self.update_broken(link.other);
            self.ticks += 2;
        }
    }

    pub fn raise_penalty(&mut self, row: usize) {
        self.row_states[row].penalty += 1.0;
    }

    /// Puts a row among the broken ones, or takes it out.
    fn update_broken(&mut self, row: usize) {
        match (self.row_states[row].is_broken(), self.row_states[row].position) {
            (true, NOT_BROKEN) => {
                self.row_states[row].position = self.broken.len();
                self.broken.push(row);
            }
            (false, NOT_BROKEN) | (true, _) => {}
            (false, position) => {
                self.broken.swap_remove(position);
                if let Some(&moved) = self.broken.get(position) {
                    self.row_states[moved].position = position;
                }
                self.row_states[row].position = NOT_BROKEN;
            }
        }
    }
}

impl RowState {
    fn after(mut self, link: &Link, before: i64, value: i64) -> Self {
        self.total += link.weight * (value - before);
        if let Some(guard) = link.guard {
            self.true_guards += if value == i64::from(guard) { 1 } else { -1 };
        }
        self
    }

    fn is_broken(&self) -> bool {
        self.true_guards == 0 && !self.relation.holds(&self.total, &0)
    }

    fn violation(&self) -> f32 {
        match self.is_broken() {
            true => 1.0 + self.total.abs() as f32 * self.unit,
            false => 0.0,
        }
    }
}

fn small(number: i128) -> Option<i64> {
    (number.unsigned_abs() < LARGEST.unsigned_abs()).then_some(number as i64)
}
