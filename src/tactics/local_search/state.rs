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
    /// The value that excuses the row.
    excuse: Option<bool>,
}

#[derive(Clone, Copy)]
struct Tally {
    total: i64,
    excuses: i32,
    relation: Relation,
    /// One over a typical weight, which makes the rows' excesses comparable.
    unit: f32,
    importance: f32,
    /// Its position among the broken rows.
    position: usize,
}

pub struct State {
    ranges: Vec<(i64, i64)>,
    values: Vec<i64>,
    columns: Vec<Vec<Link>>,
    /// The last is the objective's.
    rows: Vec<Vec<Link>>,
    tallies: Vec<Tally>,
    broken: Vec<usize>,
    /// What the objective may be at most. Until there is a limit, its row is excused.
    cutoff: Option<i64>,
    pub size: u64,
    pub ticks: u64,
}

impl State {
    /// Nothing unless the model is all rows, over integers of a moderate size.
    pub fn new(flat: &Flat, objective: &Linear) -> Option<Self> {
        (flat.constraints.is_empty() && !flat.has_reals()).then_some(())?;
        let range =
            |var: usize| flat.domains[var].finite().and_then(|(lo, hi)| small(lo).zip(small(hi)));
        let ranges: Vec<_> = (0..flat.domains.len()).map(range).collect::<Option<_>>()?;
        let size = flat.size() as u64;
        let mut state = Self {
            values: ranges.iter().map(|&(lo, hi)| 0.clamp(lo, hi)).collect(),
            columns: vec![Vec::new(); ranges.len()],
            ranges,
            rows: Vec::new(),
            tallies: Vec::new(),
            broken: Vec::new(),
            cutoff: None,
            size,
            ticks: 10 * size,
        };
        flat.rows.iter().try_for_each(|row| state.add(row, 0))?;
        state.add(
            &Row { unless: Vec::new(), sum: objective.clone(), relation: Relation::AtMost },
            1,
        )?;
        Some(state)
    }

    fn add(&mut self, Row { unless, sum, relation }: &Row, mut excuses: i32) -> Option<()> {
        let (mut links, mut total) = (Vec::new(), small(sum.constant)?);
        let mut reach = sum.constant.abs();
        for &(var, weight) in &sum.terms {
            let (weight, (lo, hi)) = (small(weight)?, self.ranges[var.0]);
            reach = small(reach + i128::from(weight.abs()) * i128::from(hi.max(-lo)))?.into();
            total += weight * self.values[var.0];
            links.push(Link { other: var.0, weight, excuse: None });
        }
        let weights: f32 = links.iter().map(|link| link.weight.abs() as f32).sum();
        let unit =
            (links.len() as f32 / weights.max(1.0)).max(if links.is_empty() { 1.0 } else { 0.0 });
        for lit in unless {
            excuses += i32::from(self.values[lit.var.0] == i64::from(lit.positive));
            let excuse = Some(lit.positive);
            match sum.terms.binary_search_by_key(&lit.var, |term| term.0) {
                Ok(place) => links[place].excuse.replace(lit.positive).is_none().then_some(())?,
                Err(_) => links.push(Link { other: lit.var.0, weight: 0, excuse }),
            }
        }
        let (row, relation) = (self.rows.len(), *relation);
        links.iter().for_each(|link| self.columns[link.other].push(Link { other: row, ..*link }));
        self.rows.push(links);
        self.tallies.push(Tally {
            total,
            excuses,
            relation,
            unit,
            importance: 1.0,
            position: NOT_BROKEN,
        });
        self.file(row);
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
        (before != Some(cutoff)).then_some(())?;
        let tally = &mut self.tallies[row];
        (tally.total, tally.excuses) = (tally.total + before.unwrap_or(0) - cutoff, 0);
        self.file(row);
        for (var, value) in best.iter().enumerate() {
            self.set(var, value.to_integer()?.try_into().ok()?);
        }
        Some(())
    }

    /// The least change to the variable at `place` that mends the row, or else comes nearest.
    pub fn mending(&mut self, row: usize, place: usize, upwards: bool) -> Option<(usize, i64)> {
        self.ticks += 1;
        let (Link { other: var, weight, excuse }, tally) =
            (self.rows[row][place], &self.tallies[row]);
        let (now, (lo, hi)) = (self.values[var], self.ranges[var]);
        let value = match (excuse, tally.relation) {
            (Some(excuse), _) => excuse.into(),
            (_, Relation::Differ) if (upwards && now < hi) || now == lo => now + 1,
            (_, Relation::Differ) => now - 1,
            _ if hi - lo == 1 => now - tally.total.signum() * weight.signum(),
            _ => {
                let distance = tally.total.unsigned_abs().div_ceil(weight.unsigned_abs()) as i64;
                now - tally.total.signum() * weight.signum() * distance
            }
        };
        Some((var, value.clamp(lo, hi))).filter(|change| change.1 != now)
    }

    /// How much worse the rows would be with this value.
    pub fn harm(&mut self, var: usize, value: i64) -> f32 {
        self.ticks += 2 + self.columns[var].len() as u64;
        let change = |link: &Link| {
            let before = self.tallies[link.other];
            before.importance
                * (before.after(link, self.values[var], value).excess() - before.excess())
        };
        self.columns[var].iter().map(change).sum()
    }

    pub fn set(&mut self, var: usize, value: i64) {
        let before = std::mem::replace(&mut self.values[var], value);
        self.ticks += 1;
        for place in 0..if before == value { 0 } else { self.columns[var].len() } {
            let link = self.columns[var][place];
            self.tallies[link.other] = self.tallies[link.other].after(&link, before, value);
            self.file(link.other);
            self.ticks += 2;
        }
    }

    pub fn stress(&mut self, row: usize) {
        self.tallies[row].importance += 1.0;
    }

    /// Puts a row among the broken ones, or takes it out.
    fn file(&mut self, row: usize) {
        match (self.tallies[row].is_broken(), self.tallies[row].position) {
            (true, NOT_BROKEN) => {
                self.tallies[row].position = self.broken.len();
                self.broken.push(row);
            }
            (false, NOT_BROKEN) | (true, _) => {}
            (false, position) => {
                self.broken.swap_remove(position);
                self.broken
                    .get(position)
                    .inspect(|&&moved| self.tallies[moved].position = position);
                self.tallies[row].position = NOT_BROKEN;
            }
        }
    }
}

impl Tally {
    fn after(mut self, link: &Link, before: i64, value: i64) -> Self {
        self.total += link.weight * (value - before);
        if let Some(excuse) = link.excuse {
            self.excuses += if value == i64::from(excuse) { 1 } else { -1 };
        }
        self
    }

    fn is_broken(&self) -> bool {
        self.excuses == 0 && !self.relation.holds(&self.total, &0)
    }

    fn excess(&self) -> f32 {
        match self.is_broken() {
            true => 1.0 + self.total.abs() as f32 * self.unit,
            false => 0.0,
        }
    }
}

fn small(number: i128) -> Option<i64> {
    (number.unsigned_abs() < LARGEST.unsigned_abs()).then_some(number as i64)
}
