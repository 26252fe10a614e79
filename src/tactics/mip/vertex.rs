//! The simplex's basis worked out exactly, for when rounding its numbers is not enough.

use itertools::izip;
use num::{BigInt, BigRational, Signed, ToPrimitive};

use super::certificate::Certificate;
use super::equations::{self, Equation, Solution};
use super::lp::Lp;
use super::program::{Bounds, Term, times};
use super::simplex::{Place, Residual};
use crate::model::Rational;

/// Each refinement gains about as many digits as floating point has.
pub const MOST_REFINEMENTS: usize = 6;

impl Lp {
    /// The value of every column at the vertex. Nothing has checked that it is feasible.
    pub fn exact_point(&mut self, bounds: &[Bounds]) -> Option<Vec<Rational>> {
        let resting = |column: usize| match self.simplex.place(column) {
            Place::Basic => None,
            Place::Free => Some(0),
            Place::Upper => Some(bounds[column].hi),
            Place::Lower | Place::Fixed => Some(bounds[column].lo),
        };
        let resting: Vec<Option<i64>> = (0..bounds.len()).map(resting).collect();
        let equation = |row: usize| {
            let row = &self.program.rows[row];
            let known = row.terms.iter().filter_map(|&(at, by)| Some(times(by, resting[at]?)));
            let unknown = row.terms.iter().filter(|term| resting[term.0].is_none());
            Equation {
                terms: unknown.map(|&(column, weight)| (column, weight.into())).collect(),
                side: (row.side - known.sum::<i128>()).into(),
            }
        };
        let equations = self.tight_rows().map(equation).collect();
        let Solution { numerators, denominator } = self.solve_exactly(equations, bounds.len())?;
        let value = |(resting, top): (Option<i64>, BigInt)| match resting {
            Some(value) => i128::from(value).into(),
            None => match top.to_i128().zip(denominator.to_i128()) {
                Some((top, 1)) => top.into(),
                Some((top, bottom)) => Rational::from(top) / bottom,
                None => Rational::from_big(BigRational::new(top, denominator.clone())),
            },
        };
        Some(resting.into_iter().zip(numerators).map(value).collect())
    }

    /// The bound on the objective's terms that the basis proves.
    pub fn exact_bound(&mut self, bounds: &[Bounds]) -> Option<Rational> {
        Some(self.exact_certificate(bounds)?.value())
    }

    pub fn exact_certificate(&mut self, bounds: &[Bounds]) -> Option<Certificate<BigInt>> {
        let (multipliers, scale) = self.cancelling(&self.program.objective.terms.clone())?;
        Certificate::new(&self.program, bounds, multipliers, scale)
    }

    /// Moves towards an exactly optimal basis, unless this is one or the simplex cannot.
    pub fn refine(&mut self, bounds: &[Bounds]) -> bool {
        let residuals = self.residuals(bounds);
        residuals.is_some_and(|residuals| self.simplex.refine(&residuals, 10_000 * self.size))
    }

    fn residuals(&mut self, bounds: &[Bounds]) -> Option<Vec<Residual>> {
        let point = self.exact_point(bounds)?;
        let (multipliers, scale) = self.cancelling(&self.program.objective.terms.clone())?;
        let mut reduced: Vec<BigInt> =
            self.program.costs().into_iter().map(|cost| &scale * cost).collect();
        let mut duals = vec![BigInt::ZERO; self.program.rows.len()];
        for (row, by) in multipliers {
            let terms = self.program.rows[row].terms.iter();
            terms.for_each(|&(column, weight)| reduced[column] += &by * weight);
            duals[row] = by;
        }
        self.own_effort += 200 * self.size;
        let cost = |top: &BigInt| BigRational::new_raw(top.clone(), scale.clone()).to_f64();
        let columns = izip!(bounds, &point, &reduced).map(|(range, value, reduced)| {
            let room = |lower: bool, endless: f64| {
                range.end(lower).map_or(endless, |end| -(value.clone() - i128::from(end)).to_f64())
            };
            let room = (room(true, f64::NEG_INFINITY), room(false, f64::INFINITY));
            Some(Residual { room, reduced_cost: cost(reduced)? })
        });
        let rows = self.active.iter().map(|&index| {
            let row = &self.program.rows[index];
            let mut excess = Rational::from(-row.side);
            row.terms.iter().for_each(|&(at, weight)| excess.add_scaled(&point[at], weight.into()));
            let room = (excess.to_f64(), if row.equal { excess.to_f64() } else { f64::INFINITY });
            Some(Residual { room, reduced_cost: cost(&duals[index])? })
        });
        columns.chain(rows).collect()
    }

    /// Whether the basis at which the simplex found no solution proves that.
    pub fn exact_refutation(&mut self, bounds: &[Bounds]) -> bool {
        let (variable, above) = self.simplex.stranded();
        let sign = if above { -1 } else { 1 };
        let row = variable.checked_sub(bounds.len()).map(|row| self.active[row]);
        let target = row.map_or(vec![(variable, -sign)], |row| {
            self.program.rows[row].terms.iter().map(|&(at, weight)| (at, sign * weight)).collect()
        });
        self.cancelling(&target).is_some_and(|(mut multipliers, scale)| {
            multipliers.extend(row.map(|row| (row, scale * sign)));
            let proof = Certificate::new(&self.program, bounds, multipliers, BigInt::ZERO);
            proof.is_some_and(|proof| proof.bound.is_positive())
        })
    }

    /// Multipliers of the tight rows that cancel `target` on the basis, and their denominator.
    fn cancelling(&mut self, target: &[Term]) -> Option<(Vec<(usize, BigInt)>, BigInt)> {
        let basic = |column| (self.simplex.place(column) == Place::Basic).then(Equation::default);
        let mut equations: Vec<_> = (0..self.program.bounds.len()).map(basic).collect();
        for &(column, weight) in target {
            equations[column].iter_mut().for_each(|equation| equation.side = (-weight).into());
        }
        let tight: Vec<usize> = self.tight_rows().collect();
        for (unknown, &row) in tight.iter().enumerate() {
            for &(column, weight) in &self.program.rows[row].terms {
                if let Some(equation) = &mut equations[column] {
                    equation.terms.insert(unknown, weight.into());
                }
            }
        }
        let solution =
            self.solve_exactly(equations.into_iter().flatten().collect(), tight.len())?;
        Some((tight.into_iter().zip(solution.numerators).collect(), solution.denominator))
    }

    fn solve_exactly(&mut self, equations: Vec<Equation>, width: usize) -> Option<Solution> {
        self.own_effort += 20 * self.size;
        let deadline = self.own_effort + 100_000_000 + 1000 * self.size;
        equations::solve(equations, width, &mut self.own_effort, deadline)
    }
}
