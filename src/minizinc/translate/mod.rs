//! States a FlatZinc program as a [`Model`], and reads solutions back.

mod fractions;
mod functions;
mod power;
mod products;
mod sums;
#[cfg(test)]
mod tests;
mod variables;

use itertools::Itertools;

use super::flatzinc::{Constraint, Control, Linear, Literal, Program, Rule, Set, Term};
use crate::model::error::{Result, SolveError};
use crate::model::{Assignment, Bool, Expr, Formula, Model, Rational, Relation, Var, all, any};
use variables::Image;

pub struct Translation {
    pub program: Program,
    images: Vec<Image>,
}

impl Translation {
    /// States the file in `model`, or says what in it is damaged or not supported.
    pub fn read(text: &str, model: &mut Model) -> std::result::Result<Self, String> {
        let program = Program::parse(text).map_err(|fault| fault.to_string())?;
        Self::new(program, model).map_err(|error| error.to_string())
    }

    fn new(program: Program, model: &mut Model) -> Result<Self> {
        let translation = Self { images: variables::declare(&program, model), program };
        let program = &translation.program;
        for constraint in program.constraints.iter().filter(|it| it.alias().is_none()) {
            translation.state(constraint, model).map_err(|error| {
                SolveError::Refused(format!("line {}: {error}", constraint.line))
            })?;
        }
        translation.state_float_products(model)?;
        for objective in program.objective.iter().chain(&program.goals) {
            let number = translation.expr(&objective.term);
            if objective.maximize { model.maximize(number) } else { model.minimize(number) }
        }
        model.search = program.search.translated(|&index| translation.open(index));
        Ok(translation)
    }

    /// The value of each FlatZinc variable, if together they satisfy the file.
    pub fn checked(&self, assignment: &Assignment) -> Result<Vec<Rational>> {
        let values = self.images.iter().map(|&image| assignment.real(image)).collect_vec();
        match self.program.check(&values) {
            Ok(()) => Ok(values),
            Err(fault) => Err(SolveError::Failed(format!("a solution was rejected: {fault}"))),
        }
    }

    /// The model's variables that tell printed solutions apart.
    pub fn shown(&self) -> Vec<Var> {
        self.program.shown().filter_map(|index| self.open(index)).unique().collect()
    }

    /// The model's variable for one of the program's, unless that is fixed.
    fn open(&self, index: usize) -> Option<Var> {
        match self.images[index] {
            Image::Var(var) => Some(var),
            Image::Fixed(_) => None,
        }
    }

    fn state(&self, constraint: &Constraint, model: &mut Model) -> Result<()> {
        let holds = self.formula(&constraint.rule, model)?;
        model.require(match &constraint.control {
            Control::Always => holds,
            Control::Iff(flag) => self.flag(flag).iff(holds),
            Control::If(flag) => self.flag(flag).implies(holds),
        });
        Ok(())
    }

    fn formula(&self, rule: &Rule, model: &mut Model) -> Result<Formula> {
        let literal = |(term, positive): &Literal| self.flag(term).iff(*positive);
        Ok(match rule {
            Rule::Linear(sum, relation) => self.compare(sum, *relation, model),
            Rule::Any(literals) => any(literals.iter().map(literal)),
            Rule::All(literals) => all(literals.iter().map(literal)),
            Rule::Odd(literals) => {
                literals.iter().map(literal).tree_reduce(|a, b| a ^ b).unwrap_or(false.into())
            }
            Rule::Member(term, Set::Range(lo, hi)) => {
                self.expr(term).within(variables::range(*lo, *hi))
            }
            Rule::Member(term, Set::Listed(values)) => self.expr(term).is_in(values.iter()),
            Rule::Branches(branches, result) => {
                let (mut earlier, mut cases) = (Vec::new(), Vec::new());
                for (condition, value) in branches {
                    let is_taken = self.flag(condition) & !any(earlier.clone());
                    cases.push(is_taken.implies(self.expr(result).eq(self.expr(value))));
                    earlier.push(self.flag(condition));
                }
                all(cases)
            }
            Rule::Equals(function, result) => self.equals(function, result, model)?,
            Rule::Global(global, terms, first) => {
                global.clone().of(self.exprs(terms).map(|number| number - *first).collect())
            }
        })
    }

    fn compare(&self, linear: &Linear, relation: Relation, model: &mut Model) -> Formula {
        let total = sums::total(linear, &|index| self.images[index].into(), model);
        sums::compare_with_zero(&total, relation)
    }

    fn image(&self, term: &Term) -> Image {
        match term {
            Term::Var(index) => self.images[*index],
            Term::Bool(holds) => Image::Fixed((*holds).into()),
            Term::Int(value) => Image::Fixed(*value),
            // Elsewhere, a float constant is scaled into a linear rule or becomes a real. Only an
            // objective gets here, and every solution is as good for one constant as another.
            Term::Float(_) => Image::Fixed(0),
        }
    }

    fn expr(&self, term: &Term) -> Expr {
        self.image(term).into()
    }

    fn exprs(&self, terms: &[Term]) -> impl Iterator<Item = Expr> {
        terms.iter().map(|term| self.expr(term))
    }

    fn flag(&self, term: &Term) -> Formula {
        match self.image(term) {
            Image::Fixed(value) => (value != 0).into(),
            Image::Var(var) => Bool(var).into(),
        }
    }
}
