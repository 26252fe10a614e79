//! A program in the simplex. Where rows are many, it gets only those that turn out to matter.

use super::certificate::Certificate;
use super::perspective;
use super::program::{Bounds, Inequality, Kind, Program, Term};
use super::simplex::{self, Entry, Outcome, Simplex};

pub struct Lp {
    pub program: Program,
    pub simplex: Simplex,
    /// The program's rows that the simplex has, in its order, and those that it has not.
    pub active: Vec<usize>,
    waiting: Vec<usize>,
    /// The rows from here on are cuts.
    pub first_cut: usize,
    /// The latest optimal vertex.
    pub point: Vec<f64>,
    pub size: usize,
    pub own_effort: usize,
}

impl Lp {
    pub fn new(program: Program) -> Self {
        let bounds: Vec<_> = program.bounds.iter().map(|range| range.to_floats()).collect();
        let costs: Vec<f64> = program.costs().into_iter().map(|cost| cost as f64).collect();
        let (height, width, size) = (program.rows.len(), bounds.len(), program.size());
        let sample = program.rows.iter().step_by(1 + height / (100 + 20 * width));
        let units = simplex::units(&bounds, sample.map(|row| (row.floats(), row.side as f64)));
        let (active, waiting): (Vec<usize>, _) =
            (0..height).partition(|&row| height <= 20 + 2 * width || program.rows[row].equal);
        let mut lp = Self {
            simplex: Simplex::new(&costs, &bounds, units),
            program,
            active: Vec::new(),
            waiting,
            first_cut: height,
            point: vec![0.0; width],
            size,
            own_effort: 10 * size + 50 * width,
        };
        let mut mentioned = vec![false; width];
        for row in active {
            lp.activate(row);
            // A column that an equation defines is in every good basis. Being new keeps it triangular.
            let Inequality { terms, equal, .. } = &lp.program.rows[row];
            if *equal {
                let defined = defined_by(&lp.program, terms).filter(|&column| !mentioned[column]);
                defined.into_iter().for_each(|column| lp.simplex.start_with(column));
                terms.iter().for_each(|term| mentioned[term.0] = true);
            }
        }
        if lp.waiting.is_empty()
            && let Some(places) = perspective::basis(&lp.program, &mut lp.own_effort)
        {
            lp.simplex.start_from(places);
        }
        lp
    }

    pub fn effort(&self) -> usize {
        self.own_effort + self.simplex.effort()
    }

    fn activate(&mut self, index: usize) {
        let row = &self.program.rows[index];
        self.simplex.add_row(row.floats(), row.side as f64, row.equal);
        self.active.push(index);
    }

    pub fn add_cut(&mut self, cut: Inequality) {
        self.program.rows.push(cut);
        self.activate(self.program.rows.len() - 1);
    }

    /// Forgets the cuts that do not hold the vertex in place.
    pub fn drop_loose_cuts(&mut self) {
        let mut keep = vec![true; self.active.len()];
        let cuts = self.program.rows.split_off(self.first_cut);
        let mut cuts = cuts.into_iter();
        for (at, row) in
            self.active.iter_mut().enumerate().filter(|(_, row)| **row >= self.first_cut)
        {
            keep[at] = self.simplex.is_tight(at);
            *row = self.program.rows.len();
            self.program.rows.extend(cuts.next().filter(|_| keep[at]));
        }
        if keep.contains(&false) {
            simplex::retain(&mut self.active, &keep);
            self.simplex.retain_rows(&keep);
        }
    }

    pub fn tight_rows(&self) -> impl Iterator<Item = usize> {
        let tight = self.active.iter().enumerate().filter(|(at, _)| self.simplex.is_tight(*at));
        tight.map(|(_, &row)| row)
    }

    /// Like [`Simplex::solve`], for all the rows.
    pub fn solve(&mut self, cutoff: f64, effort: usize) -> Outcome {
        let deadline = self.effort().saturating_add(effort);
        loop {
            match self.simplex.solve(cutoff, deadline.saturating_sub(self.effort())) {
                Outcome::Optimal => {
                    let values = self.point.iter_mut().enumerate();
                    values.for_each(|(column, value)| *value = self.simplex.value(column));
                    self.own_effort += 2 * self.point.len();
                    if !self.activate_violated() {
                        return Outcome::Optimal;
                    }
                }
                Outcome::Unbounded if !self.waiting.is_empty() => {
                    std::mem::take(&mut self.waiting)
                        .into_iter()
                        .for_each(|row| self.activate(row));
                }
                outcome => return outcome,
            }
        }
    }

    fn activate_violated(&mut self) -> bool {
        let mut violated = Vec::new();
        for (at, row) in self.waiting.iter().map(|&row| &self.program.rows[row]).enumerate() {
            self.own_effort += 3 + row.terms.len();
            let excess = row.excess(&self.point);
            if excess > 1e-9 + 1e-14 * (row.side as f64).abs() {
                // Ties are scattered, since neighbouring rows tend to say much the same.
                let scatter = 1.0 + (at.wrapping_mul(0x9E37_79B9) % 1024) as f64 * 1e-6;
                violated.push((scatter * excess / row.length(), at));
            }
        }
        let batch = 20 + self.point.len();
        if violated.len() > batch {
            violated.select_nth_unstable_by(batch, |a, b| b.0.total_cmp(&a.0));
            violated.truncate(batch);
        }
        violated.sort_by_cached_key(|&(_, at)| std::cmp::Reverse(at));
        let rows: Vec<usize> =
            violated.iter().map(|&(_, at)| self.waiting.swap_remove(at)).collect();
        rows.iter().rev().for_each(|&row| self.activate(row));
        !rows.is_empty()
    }

    /// Renumbers multipliers from the simplex's rows to the program's, and charges for their use.
    pub fn by_program_row(&mut self, mut multipliers: Vec<Entry>) -> Vec<Entry> {
        multipliers.iter_mut().for_each(|(row, _)| *row = self.active[*row]);
        let terms = multipliers.iter().map(|&(row, _)| 5 + self.program.rows[row].terms.len());
        self.own_effort += 6 * self.point.len() + self.active.len() + terms.sum::<usize>();
        multipliers
    }

    pub fn certificate(&mut self, bounds: &[Bounds]) -> Option<Certificate> {
        let duals = self.by_program_row(self.simplex.duals());
        Certificate::from_duals(&self.program, bounds, &duals)
    }

    /// A proof that the simplex was right to find no solution.
    pub fn refutation(&mut self, bounds: &[Bounds]) -> Option<Certificate> {
        let ray = self.ray();
        Certificate::from_ray(&self.program, bounds, &ray)
    }

    /// The multipliers of the rows that the simplex found in conflict.
    pub fn ray(&mut self) -> Vec<Entry> {
        self.by_program_row(self.simplex.ray())
    }

    pub fn is_refuted(&mut self, bounds: &[Bounds]) -> bool {
        self.refutation(bounds).is_some() || self.exact_refutation(bounds)
    }

    /// Where the simplex may stop, since a certificate will then very likely pass `limit`.
    pub fn cutoff_above(limit: Option<i128>) -> f64 {
        limit.map_or(f64::INFINITY, |limit| limit as f64 + 1e-3 + 1e-11 * (limit as f64).abs())
    }
}

/// The column of an equation that is spelled by the rest, or is wider than all the rest together.
fn defined_by(program: &Program, terms: &[Term]) -> Option<usize> {
    let swing = |&(column, weight): &Term| program.bounds[column].span() * i128::from(weight.abs());
    let total: i128 = terms.iter().map(swing).sum();
    let wide =
        |term: &&Term| program.bounds[term.0].span() > 1 && swing(term) >= total - swing(term);
    let spelled = |term: &&Term| program.kinds[term.0] == Kind::Spelled;
    terms.iter().find(wide).or_else(|| terms.iter().find(spelled)).map(|term| term.0)
}
