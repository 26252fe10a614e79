//! The simplex's basis solved again in exact numbers, for when rounding its own is not enough
//! (Applegate, Cook, Dash and Espinoza, "Exact solutions to linear programming problems", 2007).
//!
//! The vertex solves the tight rows as equations, and the duals solve their transpose.

use dashu_int::IBig;
use dashu_ratio::Relaxed;
use itertools::{Itertools, izip};
use num::{Signed, ToPrimitive};

use super::certificate::Certificate;
use super::equations::{self, Equation, Solution};
use super::lp::{Job, Lp};
use super::program::{Term, times};
use super::simplex::{Outcome, Residual, Status};
use crate::model::Rational;

/// Each round gains many digits, so a basis that needs more is not getting any better.
pub const MOST_REFINEMENTS: usize = 6;
/// For each number in the program, the most effort for one refinement, and for one exact solve.
const EFFORT_TO_REFINE: usize = 10_000;
const EFFORT_TO_SOLVE: usize = 1000;
/// A second more, since even a small dense basis has huge minors.
const SPARE_EFFORT_TO_SOLVE: usize = 300_000_000;

/// Rows with their multipliers, which are numerators over the second part.
type Multipliers = (Vec<(usize, IBig)>, IBig);

impl Lp {
    /// The value of every column at the vertex. Nothing has checked that it is feasible.
    pub fn exact_point(&mut self) -> Option<Vec<Rational>> {
        let nonbasic_value = |column: usize| match self.simplex.status(column) {
            Status::Basic => None,
            Status::Free => Some(0),
            Status::Upper => Some(self.bounds()[column].hi),
            Status::Lower | Status::Fixed => Some(self.bounds()[column].lo),
        };
        let known = (0..self.program.width()).map(nonbasic_value).collect_vec();
        let mut equations = Vec::new();
        for row in self.tight_rows() {
            let (mut equation, row) = (Equation::default(), &self.program.rows[row]);
            let mut rhs = row.rhs;
            for &(column, weight) in &row.terms {
                match known[column] {
                    Some(value) => rhs -= times(weight, value),
                    None => _ = equation.terms.insert(column, weight.into()),
                }
            }
            equations.push(Equation { rhs: rhs.into(), ..equation });
        }
        let Solution { numerators, denominator } = self.solve_exactly(equations, known.len())?;
        let value = |(known, top): (Option<i64>, IBig)| match known {
            Some(value) => i128::from(value).into(),
            None => match top.to_i128().zip(denominator.to_i128()) {
                Some((top, bottom)) => Rational::from(top) / bottom,
                None => Rational::fraction(top, denominator.clone()),
            },
        };
        Some(known.into_iter().zip(numerators).map(value).collect())
    }

    /// The bound that the basis's exact duals prove.
    pub fn exact_certificate(&mut self) -> Option<Certificate<IBig>> {
        let (duals, scale) = self.exact_duals()?;
        Certificate::new(&self.program, self.bounds(), duals, scale)
    }

    /// A proof that there is no solution, from the basis at which the simplex found none.
    pub fn exact_refutation(&mut self) -> Option<Certificate<IBig>> {
        let (variable, is_above) = self.simplex.infeasible_variable();
        let sign = if is_above { -1 } else { 1 };
        // The variable is a column, or else a row's slack.
        let row = variable.checked_sub(self.program.width());
        let target = match row {
            Some(row) => self.program.rows[row].terms.iter().map(|t| (t.0, sign * t.1)).collect(),
            None => vec![(variable, -sign)],
        };
        let (mut ray, scale) = self.cancelling(&target)?;
        ray.extend(row.map(|row| (row, scale * sign)));
        Certificate::new(&self.program, self.bounds(), ray, IBig::ZERO)
            .filter(|certificate| certificate.bound.is_positive())
    }

    /// Moves towards an exactly optimal basis. Nothing, if this is one or it cannot be told.
    pub fn refine(&mut self) -> Option<Outcome> {
        let residuals = self.residuals()?;
        self.simplex.refine(&residuals, EFFORT_TO_REFINE * self.size)
    }

    /// For each column and then each row's slack: how far it is from its bounds, and from optimal.
    fn residuals(&mut self) -> Option<Vec<Residual>> {
        let point = self.exact_point()?;
        let (multipliers, scale) = self.exact_duals()?;
        let mut reduced = self.program.costs().into_iter().map(|cost| &scale * cost).collect_vec();
        let mut duals = vec![IBig::ZERO; self.program.rows.len()];
        for (row, dual) in multipliers {
            for &(column, weight) in &self.program.rows[row].terms {
                reduced[column] += &dual * weight;
            }
            duals[row] = dual;
        }

        let unscaled = |top: IBig| Relaxed::from_parts_signed(top, scale.clone()).to_f64().value();
        let mut residuals = Vec::new();
        for (range, value, reduced) in izip!(self.bounds(), &point, reduced) {
            let to = |end: i64| -(value.clone() - i128::from(end)).to_f64();
            let below = range.least().map_or(f64::NEG_INFINITY, to);
            let above = range.most().map_or(f64::INFINITY, to);
            residuals.push(Residual { room: (below, above), reduced_cost: unscaled(reduced) });
        }
        for (row, dual) in self.program.rows.iter().zip(duals) {
            let terms = row.terms.iter().map(|&(column, weight)| (&point[column], weight.into()));
            let violation = Rational::weighted_sum(-row.rhs, terms).to_f64();
            let room = (violation, if row.equal { violation } else { f64::INFINITY });
            residuals.push(Residual { room, reduced_cost: unscaled(dual) });
        }
        Some(residuals)
    }

    fn exact_duals(&mut self) -> Option<Multipliers> {
        self.cancelling(&self.program.objective.terms.clone())
    }

    /// Multiples of the tight rows that, added to `target`, leave no basic column in it.
    fn cancelling(&mut self, target: &[Term]) -> Option<Multipliers> {
        let is_basic = |column| self.simplex.status(column) == Status::Basic;
        let equation = |column| is_basic(column).then(Equation::default);
        let mut equations = (0..self.program.width()).map(equation).collect_vec();
        for &(column, weight) in target {
            if let Some(equation) = &mut equations[column] {
                equation.rhs = (-weight).into();
            }
        }
        let tight = self.tight_rows().collect_vec();
        for (unknown, &row) in tight.iter().enumerate() {
            for &(column, weight) in &self.program.rows[row].terms {
                if let Some(equation) = &mut equations[column] {
                    equation.terms.insert(unknown, weight.into());
                }
            }
        }
        let equations = equations.into_iter().flatten().collect();
        let Solution { numerators, denominator } = self.solve_exactly(equations, tight.len())?;
        Some((tight.into_iter().zip(numerators).collect(), denominator))
    }

    fn tight_rows(&self) -> impl Iterator<Item = usize> {
        (0..self.program.rows.len()).filter(|&row| self.simplex.is_tight(row))
    }

    fn solve_exactly(&mut self, equations: Vec<Equation>, unknowns: usize) -> Option<Solution> {
        let (mut effort, most) = (0, SPARE_EFFORT_TO_SOLVE + EFFORT_TO_SOLVE * self.size);
        let solution = equations::solve(equations, unknowns, &mut effort, most);
        self.charge(Job::SolveExactly(effort));
        solution
    }
}
