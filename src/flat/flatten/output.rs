//! The flat model as it is written, and what it so far relies on each helper for.

use rustc_hash::FxHashMap;

use super::graph::{Definition, Graph};
use super::logic::signed;
use crate::flat::{Constraint, Flat, Linear, Lit, Relation, Row, Var};
use crate::model::Model;
use crate::model::error::Result;

/// More inputs than this are too many to enumerate, and not worth following through presolve.
const MOST_INPUTS: usize = 64;

/// Which sides of "a variable equals its definition" are relied on. For a statement, `at_most`
/// means that the variable implies it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Sides {
    pub at_most: bool,
    pub at_least: bool,
}

impl Sides {
    pub const BOTH: Self = Self { at_most: true, at_least: true };

    /// The side that keeps a variable honest, when a constraint gains by its being `large` or not.
    fn against(large: bool) -> Self {
        Self { at_most: large, at_least: !large }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Helper {
    /// Its variable in the flat model. Only a statement's may be negated.
    pub place: Option<Lit>,
    pub sides: Sides,
    /// Whether the flat model demands outright that it is false, and that it is true.
    pub settled: [bool; 2],
}

/// Its methods take variables of the graph, and write those of the flat model.
pub struct Output<'a> {
    pub graph: &'a Graph,
    pub flat: Flat,
    helpers: Vec<Helper>,
    /// The variable for each index that is in range. Arrays share it, and so share its values.
    pub indices: FxHashMap<Linear, Var>,
}

impl<'a> Output<'a> {
    pub fn new(model: &Model, graph: &'a Graph, rows: Vec<Row>) -> Self {
        let mut search = model.search.translated(|var| Some(Var(var.index()).into()));
        if search.inputs.is_empty() {
            let integers = (0..model.domains.len()).filter(|&var| !model.domains[var].real);
            search.inputs = integers.take(MOST_INPUTS + 1).map(|var| Var(var).into()).collect();
        }
        search.inputs.retain(|input: &Linear| !input.is_real(&model.domains));
        if search.inputs.len() > MOST_INPUTS {
            search.inputs = Vec::new();
        }
        let flat = Flat {
            domains: model.domains.clone(),
            rows,
            search,
            names: model.labels.as_ref().map(|labels| labels.variables.clone()),
            ..Flat::default()
        };
        let helpers = vec![Helper::default(); graph.domains.len() - model.domains.len()];
        Self { graph, flat, helpers, indices: FxHashMap::default() }
    }

    pub fn helper(&mut self, var: Var) -> Option<&mut Helper> {
        Some(&mut self.helpers[var.0.checked_sub(self.graph.truth.var.0)?])
    }

    /// The definition of a helper that has no variable in the flat model yet.
    pub fn unplaced(&self, var: Var) -> Option<&'a Definition> {
        let definition = self.graph.definition(var)?;
        self.helpers[var.0 - self.graph.truth.var.0].place.is_none().then_some(definition)
    }

    /// Whether the flat model demands `lit` outright.
    pub fn is_settled(&mut self, lit: Lit) -> bool {
        lit == self.graph.truth
            || self.helper(lit.var).is_some_and(|helper| helper.settled[usize::from(lit.positive)])
    }

    pub fn place(&mut self, var: Var, sides: Sides) -> Lit {
        let Some(definition) = self.graph.definition(var) else { return var.into() };
        let helper = &mut self.helpers[var.0 - self.graph.truth.var.0];
        helper.sides.at_most |= sides.at_most;
        helper.sides.at_least |= sides.at_least;
        let fresh = || self.flat.fresh(role(definition), self.graph.domains[var.0]).into();
        *helper.place.get_or_insert_with(fresh)
    }

    /// A literal that can hold only if `lit` does.
    pub fn trigger(&mut self, lit: Lit) -> Lit {
        if !lit.positive && self.unplaced(lit.var).is_some_and(Definition::is_statement) {
            // A new trigger is a plain variable, so that it binds nothing when it is 0.
            let place = self.place(lit.var, Sides::default());
            self.helper(lit.var).expect("it has a definition").place = Some(!place);
        }
        signed(self.place(lit.var, Sides::against(lit.positive)), lit.positive)
    }

    pub fn exact_lit(&mut self, lit: Lit) -> Lit {
        signed(self.place(lit.var, Sides::BOTH), lit.positive)
    }

    pub fn exact_var(&mut self, var: Var) -> Result<Var> {
        let place = self.place(var, Sides::BOTH);
        if place.positive {
            return Ok(place.var);
        }
        let copy = self.flat.fresh("value", self.graph.domains[var.0]);
        self.flat.require_equal(&[], copy, &place.into())?;
        Ok(copy)
    }

    pub fn exact_sum(&mut self, sum: &Linear) -> Result<Linear> {
        self.sum(sum.clone(), Relation::Equal)
    }

    /// A sum that stands in `relation` to zero only if `sum` does.
    fn sum(&mut self, mut sum: Linear, relation: Relation) -> Result<Linear> {
        if sum.terms.last().is_none_or(|term| term.0 < self.graph.truth.var) {
            return Ok(sum);
        }
        let one_sided = matches!(relation, Relation::AtMost | Relation::Below);
        let mut shifts = Vec::new();
        for (var, weight) in &mut sum.terms {
            let place =
                self.place(*var, if one_sided { Sides::against(*weight < 0) } else { Sides::BOTH });
            *var = place.var;
            if !place.positive {
                shifts.push(*weight);
                *weight = -*weight;
            }
        }
        let constant = shifts.into_iter().try_fold(sum.constant, i128::checked_add);
        Linear::new(sum.terms, crate::model::error::exact(constant)?)
    }

    /// `unless` is of the flat model already.
    pub fn row(&mut self, unless: &[Lit], sum: Linear, relation: Relation) -> Result<()> {
        let sum = self.sum(sum, relation)?;
        self.flat.require(unless, sum, relation)
    }

    /// `unless` is of the flat model already.
    pub fn clause(&mut self, unless: &[Lit], lits: &[Lit]) {
        let triggers = lits.iter().map(|&lit| self.trigger(lit));
        let clause = unless.iter().copied().chain(triggers).collect();
        self.flat.rows.push(Row::clause(clause));
    }

    pub fn constraint(&mut self, mut constraint: Constraint) -> Result<()> {
        let (sums, vars) = constraint.parts_mut();
        for sum in sums {
            *sum = self.sum(std::mem::take(sum), Relation::Equal)?;
        }
        for var in vars {
            *var = self.exact_var(*var)?;
        }
        self.flat.constraints.push(constraint);
        Ok(())
    }
}

/// What exports call a helper.
fn role(definition: &Definition) -> &'static str {
    match definition {
        Definition::All(_)
        | Definition::Xor(..)
        | Definition::Compare(..)
        | Definition::Member(..) => "when",
        Definition::Copy(_) | Definition::Shorthand(_) => "value",
        Definition::Product(..) => "product",
        Definition::Max(_) => "greatest",
        Definition::Quotient { .. } => "quotient",
        Definition::Remainder(_) => "remainder",
        Definition::Element { .. } => "item",
    }
}
