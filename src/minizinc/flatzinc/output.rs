//! A solution as the specification prints it.

use flatzinc::expressions::expr;
use flatzinc::{Expr, IntExpr, SetExpr, SetLiteralExpr};
use itertools::Itertools;

use super::arguments::Value;
use super::{Kind, Program, Result, Term, Terms};
use crate::model::Rational;

#[derive(Debug)]
pub struct Output {
    name: String,
    terms: Terms,
    /// Each dimension's index set; there are none unless it is an array.
    dimensions: Vec<(i128, i128)>,
}

impl Output {
    /// `annotation` is the argument of `output_array`, and empty for `output_var`.
    pub fn new(name: &str, value: &Value, annotation: &str) -> Result<Self> {
        let (terms, dimensions) = match (value, index_sets(annotation)) {
            (Value::Term(term), _) if annotation.is_empty() => ([term.clone()].into(), Vec::new()),
            (Value::Terms(terms), Some(sets)) if cells(&sets) == Some(terms.len() as i128) => {
                (terms.clone(), sets)
            }
            _ => return Err("the output annotation does not fit the variable's shape".into()),
        };
        Ok(Self { name: name.into(), terms, dimensions })
    }
}

fn index_sets(mut text: &str) -> Option<Vec<(i128, i128)>> {
    let Ok(Expr::ArrayOfSet(sets)) = expr::<()>(&mut text) else { return None };
    let ends = |set| match set {
        SetExpr::Set(SetLiteralExpr::IntInRange(IntExpr::Int(lo), IntExpr::Int(hi))) => {
            Some((lo, hi))
        }
        SetExpr::Set(SetLiteralExpr::SetInts(values)) if values.is_empty() => Some((1, 0)),
        _ => None,
    };
    sets.into_iter().map(ends).collect()
}

fn cells(index_sets: &[(i128, i128)]) -> Option<i128> {
    index_sets.iter().try_fold(1_i128, |cells, &(lo, hi)| {
        cells.checked_mul(hi.checked_sub(lo)?.checked_add(1)?.max(0))
    })
}

impl Program {
    /// The variables that are printed. Two solutions that agree on them count as one.
    pub fn shown(&self) -> impl Iterator<Item = usize> {
        let terms = self.outputs.iter().flat_map(|output| output.terms.iter());
        terms.filter_map(|term| if let Term::Var(index) = term { Some(*index) } else { None })
    }

    /// A line for each output variable.
    pub fn print(&self, values: &[Rational]) -> String {
        let line = |Output { name, terms, dimensions }: &Output| {
            let items = terms.iter().map(|term| self.literal(term, values)).join(", ");
            let sets = dimensions.iter().map(|(lo, hi)| format!("{lo}..{hi}")).join(", ");
            match dimensions.len() {
                0 => format!("{name} = {items};\n"),
                count => format!("{name} = array{count}d({sets}, [{items}]);\n"),
            }
        };
        self.outputs.iter().map(line).collect()
    }

    /// A float is printed as the nearest that FlatZinc can name.
    pub fn literal(&self, term: &Term, values: &[Rational]) -> String {
        let value = term.value(values);
        match term.kind(&self.variables) {
            Kind::Bool => (value != Rational::ZERO).to_string(),
            Kind::Int => value.to_string(),
            Kind::Float => format!("{:?}", value.to_f64()),
        }
    }
}
