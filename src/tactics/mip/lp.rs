//! A program loaded into the simplex, with its cuts, and the count of the effort spent on it.

use super::certificate::Certificate;
use super::program::{Bounds, Inequality, Kind, Program, Term};
use super::simplex::{self, Entry, Outcome, Simplex};

/// The simplex runs this far past a limit, so that the rounded certificate passes it too.
const ABSOLUTE_MARGIN: f64 = 1e-3;
const RELATIVE_MARGIN: f64 = 1e-11;
/// Scaling reads no more than about so many rows for each column.
const SAMPLED_ROWS_PER_COLUMN: usize = 20;

pub struct Lp {
    pub program: Program,
    /// It has the program's rows, in their order.
    pub simplex: Simplex,
    /// The rows from here on are cuts.
    pub first_cut: usize,
    /// The latest optimal vertex.
    pub point: Vec<f64>,
    /// How many numbers the program has, without its cuts.
    pub size: usize,
    /// The bounds that the simplex has.
    bounds: Vec<Bounds>,
    effort: usize,
}

/// What is done around the simplex, which counts its own effort. [`Lp::charge`] has the prices.
pub enum Job {
    /// Copying, scaling and loading a program.
    Load,
    /// A solve's passes over the columns: for bounds, values, fractions and reduced costs.
    Solve,
    /// Adding up rows with so many terms in all.
    Certify(usize),
    /// Both passes of the rounding heuristic, without their propagation.
    Round,
    /// Testing a solution against a model of this size.
    Check(usize),
    /// Setting up exact equations, and solving them with this effort.
    SolveExactly(usize),
    /// A round of cuts, whose sums and roundings took this effort.
    Separate(usize),
    /// Looking for subtours among so many places.
    FindSubtours(usize),
    FindSecants,
}

impl Lp {
    pub fn new(program: Program) -> Self {
        let (height, width) = (program.rows.len(), program.width());
        let bounds: Vec<_> = program.bounds.iter().map(|range| range.to_floats()).collect();
        let costs: Vec<f64> = program.costs().into_iter().map(|cost| cost as f64).collect();
        let stride = 1 + height / (SAMPLED_ROWS_PER_COLUMN * (width + 1));
        let sample = program.rows.iter().step_by(stride).map(|row| (row.floats(), row.rhs as f64));
        let mut simplex = Simplex::new(&costs, &bounds, simplex::units(&bounds, sample));

        // A crash basis: a column that an equation defines is in every good basis. Taking only
        // those that no earlier equation has keeps it triangular.
        let mut is_in_an_equation = vec![false; width];
        for row in &program.rows {
            simplex.add_row(row.floats(), row.rhs as f64, row.equal);
            if row.equal {
                if let Some(column) = defined_by(&program, &row.terms)
                    && !is_in_an_equation[column]
                {
                    simplex.start_with(column);
                }
                for &(column, _) in &row.terms {
                    is_in_an_equation[column] = true;
                }
            }
        }
        let (size, bounds, point) = (program.size(), program.bounds.clone(), vec![0.0; width]);
        let mut lp = Self { program, simplex, first_cut: height, point, size, bounds, effort: 0 };
        lp.charge(Job::Load);
        lp
    }

    pub fn effort(&self) -> usize {
        self.effort + self.simplex.effort()
    }

    /// The prices are roughly the numbers that each job touches.
    pub fn charge(&mut self, job: Job) {
        let (width, size) = (self.program.width(), self.size);
        self.effort += match job {
            Job::Load => 50 * width + 20 * size,
            Job::Solve => 300 + 8 * width,
            Job::Certify(terms) => 6 * width + self.program.rows.len() + terms,
            Job::Round => 100 * width,
            Job::Check(model_size) => 15 * model_size,
            Job::SolveExactly(effort) => 60 * size + effort,
            Job::Separate(effort) => 30 * size + effort,
            Job::FindSubtours(places) => 20 * places * places,
            Job::FindSecants => 20 * width + 10 * self.program.rows.len(),
        };
    }

    pub fn bounds(&self) -> &[Bounds] {
        &self.bounds
    }

    /// The vertex by the columns' original numbers, with those that have been fixed and dropped.
    pub fn original_point(&self) -> Vec<f64> {
        let mut values: Vec<_> = self.program.fixed_values.iter().map(|&it| it as f64).collect();
        for (&origin, &value) in self.program.origins.iter().zip(&self.point) {
            values[origin] = value;
        }
        values
    }

    pub fn set_bounds(&mut self, column: usize, range: Bounds) {
        if self.bounds[column] != range {
            self.bounds[column] = range;
            self.simplex.set_bounds(column, range.to_floats());
        }
    }

    pub fn add_cuts(&mut self, cuts: Vec<Inequality>) {
        for cut in cuts {
            self.simplex.add_row(cut.floats(), cut.rhs as f64, cut.equal);
            self.program.rows.push(cut);
        }
    }

    /// Forgets the cuts that do not hold the vertex in place.
    pub fn drop_slack_cuts(&mut self) {
        let is_kept = |row| row < self.first_cut || self.simplex.is_tight(row);
        let keep: Vec<bool> = (0..self.program.rows.len()).map(is_kept).collect();
        if keep.contains(&false) {
            simplex::retain(&mut self.program.rows, &keep);
            self.simplex.retain_rows(&keep);
        }
    }

    /// Solves from the last basis. It may stop once the objective's terms must exceed `limit`.
    pub fn solve(&mut self, limit: Option<i128>, effort: usize) -> Outcome {
        self.charge(Job::Solve);
        let outcome = self.simplex.solve(cutoff_above(limit), effort);
        if outcome == Outcome::Optimal {
            for (column, value) in self.point.iter_mut().enumerate() {
                *value = self.simplex.value(column);
            }
        }
        outcome
    }

    /// The bound that the simplex's duals prove, once they are rounded.
    pub fn certificate(&mut self) -> Option<Certificate> {
        let duals = self.simplex.duals();
        self.charge(self.adding_up(&duals));
        Certificate::from_duals(&self.program, &self.bounds, &duals)
    }

    /// A proof that the simplex was right to find no solution, from its rounded ray.
    pub fn refutation(&mut self) -> Option<Certificate> {
        let ray = self.simplex.ray();
        self.charge(self.adding_up(&ray));
        Certificate::from_ray(&self.program, &self.bounds, &ray)
    }

    fn adding_up(&self, multipliers: &[Entry]) -> Job {
        Job::Certify(multipliers.iter().map(|&(row, _)| self.program.rows[row].terms.len()).sum())
    }
}

/// Where the simplex may stop, since a certificate will then very likely pass `limit`.
pub fn cutoff_above(limit: Option<i128>) -> f64 {
    let Some(limit) = limit.map(|limit| limit as f64) else { return f64::INFINITY };
    limit + ABSOLUTE_MARGIN + RELATIVE_MARGIN * limit.abs()
}

/// The column of an equation that is wider than all the rest together, or else is implied.
fn defined_by(program: &Program, terms: &[Term]) -> Option<usize> {
    let span = |column: usize| program.bounds[column].span();
    let swing = |&(column, weight): &Term| span(column) * i128::from(weight.abs());
    let total: i128 = terms.iter().map(swing).sum();
    let widest = terms.iter().find(|term| span(term.0) > 1 && swing(term) >= total - swing(term));
    let implied = || terms.iter().find(|term| program.kinds[term.0] == Kind::Implied);
    widest.or_else(implied).map(|term| term.0)
}
