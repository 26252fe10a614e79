//! Works out which floats are made from integers, as `0.05 * int2float(a)` and `1 / (a + 2)` are.

use itertools::Itertools;

use super::Translation;
use crate::minizinc::flatzinc::{Control, Function, Kind, Linear, Rule, Term};
use crate::model::{Expr, Rational, Relation, element, max, min, sum};

/// The number `unit · count / per`, where `count` and `per` are integers, and `per` is not zero.
#[derive(Clone)]
pub struct Fraction {
    pub unit: Rational,
    pub count: Expr,
    pub per: Option<Expr>,
}

impl Fraction {
    pub fn constant(unit: Rational) -> Self {
        Self { unit, count: 1.into(), per: None }
    }

    /// Whether it is a whole number of units.
    pub fn is_whole(&self) -> bool {
        self.per.is_none()
    }

    pub fn times(self, other: Self) -> Self {
        let per = self.per.into_iter().chain(other.per).reduce(|one, other| one * other);
        Self { unit: self.unit * other.unit, count: self.count * other.count, per }
    }

    fn reciprocal(self) -> Option<Self> {
        let unit = (self.unit != Rational::ZERO).then(|| Rational::from(1) / self.unit)?;
        Some(Self { unit, count: self.per.unwrap_or(1.into()), per: Some(self.count) })
    }
}

/// What is known of each variable of the program.
pub struct Fractions<'a> {
    translation: &'a Translation,
    pub known: Vec<Option<Fraction>>,
}

impl<'a> Fractions<'a> {
    pub fn new(translation: &'a Translation) -> Self {
        let mut known = Vec::new();
        for (variable, &image) in translation.program.variables.iter().zip(&translation.images) {
            known.push(match &variable.bounds {
                Some((lo, hi)) if lo == hi => Some(Fraction::constant(lo.clone())),
                _ if variable.kind == Kind::Float => None,
                _ => Some(Fraction { unit: 1.into(), count: image.into(), per: None }),
            });
        }
        Self { translation, known }
    }

    pub fn of(&self, term: &Term) -> Option<Fraction> {
        match term {
            Term::Var(index) => self.known[*index].clone(),
            _ => Some(Fraction::constant(term.value(&[]))),
        }
    }

    /// Follows the constraints that work one float out from those that are known.
    pub fn infer(&mut self) {
        let mut has_learnt = true;
        while std::mem::take(&mut has_learnt) {
            for constraint in &self.translation.program.constraints {
                let learnt = match (&constraint.rule, &constraint.control) {
                    (Rule::Linear(sum, Relation::Equal), Control::Always) => self.solved(sum),
                    (&Rule::Equals(ref function, Term::Var(index)), Control::Always)
                        if self.known[index].is_none() =>
                    {
                        self.applied(function).map(|fraction| (index, fraction))
                    }
                    _ => None,
                };
                if let Some((index, fraction)) = learnt {
                    self.known[index] = Some(fraction);
                    has_learnt = true;
                }
            }
        }
    }

    /// The one variable of `equation = 0` that is not known yet.
    fn solved(&self, equation: &Linear) -> Option<(usize, Fraction)> {
        let mut open = equation.terms.iter().filter(|term| self.known[term.0].is_none());
        let (&(index, own), None) = (open.next()?, open.next()) else { return None };
        if own == 0 || equation.higher.is_some() {
            return None;
        }
        let mut parts = vec![Fraction::constant(equation.constant.into())];
        for &(other, weight) in equation.terms.iter().filter(|term| term.0 != index) {
            let known = self.known[other].clone()?;
            parts.push(Fraction { unit: &known.unit * &weight.into(), ..known });
        }
        // With several divisors, a common one would soon be too large.
        let per = parts.iter().filter_map(|part| part.per.clone()).at_most_one().ok()?;
        for part in &mut parts {
            if let (None, Some(per)) = (part.per.take(), &per) {
                part.count = &part.count * per;
            }
        }
        let (unit, counts) = in_common_unit(parts)?;
        Some((index, Fraction { unit: -&unit / own, count: sum(counts), per }))
    }

    fn applied(&self, function: &Function) -> Option<Fraction> {
        let all = |terms: &[Term]| {
            in_common_unit(terms.iter().map(|term| self.of(term)).collect::<Option<_>>()?)
        };
        let (unit, count) = match function {
            Function::FloatTimes(left, right) => {
                let whole = |term| self.of(term).filter(Fraction::is_whole);
                return Some(whole(left)?.times(whole(right)?));
            }
            Function::FloatDiv(top, bottom) => {
                return Some(self.of(top)?.times(self.of(bottom)?.reciprocal()?));
            }
            Function::Abs(term) => {
                let Fraction { unit, count, per } = self.of(term)?;
                let per = per.map(|per| per.abs());
                return Some(Fraction { unit: unit.abs(), count: count.abs(), per });
            }
            Function::Max(terms) => all(terms).map(|(unit, counts)| (unit, max(counts)))?,
            Function::Min(terms) => all(terms).map(|(unit, counts)| (unit, min(counts)))?,
            Function::Element(index, items) => {
                let (unit, counts) = all(items)?;
                (unit, element(counts, self.translation.expr(index) - 1))
            }
            _ => return None,
        };
        Some(Fraction { unit, count, per: None })
    }
}

/// A positive unit, and how many of it each part is. Nothing if a part has a divisor, or takes over 128 bits.
fn in_common_unit(parts: Vec<Fraction>) -> Option<(Rational, Vec<Expr>)> {
    let scale = Rational::common_denominator(parts.iter().map(|part| &part.unit));
    let count = |part: Fraction| match part.per {
        None => Some(part.count * (part.unit * &scale).to_integer()?),
        Some(_) => None,
    };
    Some((Rational::from(1) / &scale, parts.into_iter().map(count).collect::<Option<_>>()?))
}
