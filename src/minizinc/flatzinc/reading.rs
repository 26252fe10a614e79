//! Reads items into a program, with the `flatzinc` crate as the parser.

use flatzinc::constraints::constraint_item;
use flatzinc::expressions::expr;
use flatzinc::parameters::declarations::par_decl_item;
use flatzinc::variables::declarations::var_decl_item;
use flatzinc::{Expr, IndexSet, ParDeclItem, SetLiteral, VarDeclItem};
use itertools::Itertools;

use super::arguments::{Arguments, Scope, Value};
use super::declaration::{Declaration, Type};
use super::derived_bounds::{self, Origins};
use super::floats::float;
use super::items::{Item, escaped, unescaped, with_infinity_as_number};
use super::output::Output;
use super::{
    Constraint, Control, Kind, Linear, Objective, Program, Result, Rule, Set, Term, Variable,
    annotations, builtins,
};
use crate::contest::excerpt;
use crate::model::{Relation, Search};

#[derive(Default)]
pub struct Reading {
    scope: Scope,
    variables: Vec<Variable>,
    constraints: Vec<Constraint>,
    float_origins: Origins,
    outputs: Vec<Output>,
    search: Search<usize>,
    /// Set by the solve item.
    objective: Option<Option<Objective>>,
    goals: Vec<Objective>,
}

/// Runs one of the crate's parsers on the whole of `text`.
fn parsed<'a, T, E>(
    text: &'a str,
    what: &str,
    parser: impl FnOnce(&mut &'a str) -> std::result::Result<T, E>,
) -> Result<T> {
    let mut rest = text;
    (parser(&mut rest).ok().filter(|_| rest.is_empty()))
        .ok_or_else(|| format!("expected {what}, but cannot read it from `{}`", excerpt(rest)))
}

impl Reading {
    pub fn read(&mut self, item: &Item) -> Result<()> {
        if self.objective.is_some() {
            return Err("nothing may follow the solve item".into());
        }
        let text = escaped(&item.text);
        let text = &*with_infinity_as_number(&text);
        let head = text.split_once(':').map_or(text, |(head, _)| head);
        let mut words = head.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        match words.next().unwrap_or_default() {
            "predicate" => Ok(()),
            "constraint" => {
                let call = parsed(text, "a constraint", constraint_item::<()>)?;
                self.constraint(&call.id, call.exprs, item)
            }
            "solve" => {
                let annotations = escaped(&item.search);
                let search = annotations::search(&annotations, &self.scope);
                self.goals = annotations::goals(&annotations, &self.scope);
                (self.search.phases, self.search.warm_start) = (search.phases, search.warm_start);
                self.solve(text["solve".len()..].trim_end_matches(';').trim())
            }
            // MiniZinc turns every set variable into Booleans, but leaves an empty array of them.
            "array" if head.starts_with("array [1..0] of var set of") => {
                let text = text.replacen("set of ", "", 1);
                self.variable(parsed(&text, "a variable", var_decl_item::<()>)?, item)
            }
            first if first == "var" || words.contains("var") => {
                self.variable(parsed(text, "a variable", var_decl_item::<()>)?, item)
            }
            "array" | "bool" | "int" | "float" | "set" => {
                self.parameter(parsed(text, "a parameter", par_decl_item::<()>)?)
            }
            _ => Err("expected a declaration, a constraint or a solve item".into()),
        }
    }

    /// Nothing if there was no solve item.
    pub fn finish(self) -> Option<Program> {
        let Self {
            mut variables,
            constraints,
            float_origins,
            outputs,
            search,
            objective,
            goals,
            ..
        } = self;
        derived_bounds::loosen(&float_origins, &constraints, &mut variables);
        let objective = objective?;
        let goals = if objective.is_none() { goals } else { Vec::new() };
        Some(Program { variables, constraints, objective, goals, search, outputs })
    }

    fn constraint(&mut self, name: &str, exprs: Vec<Expr>, item: &Item) -> Result<()> {
        let values: Vec<_> = exprs.into_iter().map(|expr| self.scope.value(expr)).try_collect()?;
        let args = Arguments { values: &values, variables: &self.variables, taken: 0 };
        let (rule, control) = builtins::meaning(name, args)?;
        let constraint = Constraint { rule, control, line: item.line };
        self.search.by_domain |= item.by_domain && name.contains("all_different");
        if name.contains("float") {
            let mut results = match constraint.rule {
                Rule::Equals(_, Term::Var(result)) => vec![result],
                _ => self.scope.variables_in(&escaped(&item.defined)),
            };
            results.retain(|&result| self.variables[result].kind == Kind::Float);
            let place = self.constraints.len();
            self.float_origins.definitions.extend(results.into_iter().map(|it| (it, place)));
        }
        self.constraints.push(constraint);
        Ok(())
    }

    /// The crate's own parser for this item stops at the point of a float.
    fn solve(&mut self, goal: &str) -> Result<()> {
        self.objective = Some(match goal.split_once(char::is_whitespace) {
            None if goal == "satisfy" => None,
            Some((direction @ ("minimize" | "maximize"), objective)) => {
                let term = self.scope.term(parsed(objective, "an objective", expr::<()>)?)?;
                Some(Objective { term, maximize: direction == "maximize" })
            }
            _ => {
                return Err(
                    "expected `satisfy`, or `minimize` or `maximize` and an objective".into()
                );
            }
        });
        Ok(())
    }

    fn parameter(&mut self, item: ParDeclItem) -> Result<()> {
        let array =
            |size, terms: Vec<Term>| sized(size, &terms).map(|()| Value::Terms(terms.into()));
        let (name, value) = match item {
            ParDeclItem::Bool { id, bool } => (id, Value::Term(Term::Bool(bool))),
            ParDeclItem::Int { id, int } => (id, Value::Term(Term::Int(int))),
            ParDeclItem::Float { id, float: value } => (id, Value::Term(float(value)?)),
            ParDeclItem::SetOfInt { id, set_literal: SetLiteral::IntRange(lo, hi) } => {
                (id, Value::Set(Set::Range(lo, hi)))
            }
            ParDeclItem::SetOfInt { id, set_literal: SetLiteral::SetInts(values) } => {
                (id, Value::Set(Set::listing(values)))
            }
            ParDeclItem::ArrayOfBool { id, ix, v } => {
                (id, array(ix, v.into_iter().map(Term::Bool).collect())?)
            }
            ParDeclItem::ArrayOfInt { id, ix, v } => {
                (id, array(ix, v.into_iter().map(Term::Int).collect())?)
            }
            ParDeclItem::ArrayOfFloat { id, ix, v } => {
                (id, array(ix, v.into_iter().map(float).try_collect()?)?)
            }
            ParDeclItem::SetOfInt { id, .. } | ParDeclItem::ArrayOfSet { id, .. } => {
                (id, Value::Other)
            }
        };
        self.scope.define(name, value)
    }

    fn variable(&mut self, declaration: VarDeclItem, item: &Item) -> Result<()> {
        let Declaration { name, type_, size, definition } = declaration.try_into()?;
        let value = match (size, definition.map(|expr| self.scope.value(expr)).transpose()?) {
            (None, None) => {
                self.search.inputs.extend((!item.is_derived).then_some(self.variables.len()));
                Value::Term(self.declare(&name, &type_, None, item.line)?)
            }
            (None, Some(Value::Term(term))) => {
                Value::Term(self.declare(&name, &type_, Some(&term), item.line)?)
            }
            (Some(size), Some(Value::Terms(terms))) => {
                sized(size, &terms)?;
                let typed = |term: &Term| match type_ {
                    Type::Any(kind) if kind == term.kind(&self.variables) => Ok(term.clone()),
                    _ => self.declare(&name, &type_, Some(term), item.line),
                };
                Value::Terms(terms.iter().map(typed).try_collect()?)
            }
            (Some(IndexSet(0)), None) => Value::Terms([].into()),
            (Some(_), _) => return Err("an array of variables must be given its items".into()),
            (None, _) => return Err("a variable must be given a single value".into()),
        };
        if let (Value::Term(Term::Var(index)), Kind::Float) = (&value, type_.kind()) {
            self.float_origins.helpers.extend(item.is_derived.then_some(index));
        }
        if let Some(dimensions) = &item.output {
            self.outputs.push(Output::new(unescaped(&name), &value, dimensions)?);
        }
        self.scope.define(name, value)
    }

    fn declare(
        &mut self,
        name: &str,
        type_: &Type,
        same: Option<&Term>,
        line: usize,
    ) -> Result<Term> {
        let (var, kind) = (Term::Var(self.variables.len()), type_.kind());
        self.variables.push(Variable { name: name.into(), kind, bounds: type_.bounds() });
        let mut require =
            |rule| self.constraints.push(Constraint { rule, control: Control::Always, line });
        if let Type::Ints(holes @ Set::Listed(_)) = type_ {
            require(Rule::Member(var.clone(), holes.clone()));
        }
        if let Some(same) = same {
            if !kind.admits(same.kind(&self.variables)) {
                return Err(format!("expected a value of type {}", kind.name()));
            }
            require(Rule::Linear(Linear::difference(var.clone(), same.clone()), Relation::Equal));
        }
        Ok(var)
    }
}

fn sized(IndexSet(size): IndexSet, terms: &[Term]) -> Result<()> {
    match size.max(0) == terms.len() as i128 {
        true => Ok(()),
        false => Err(format!("expected {size} items in the array, but found {}", terms.len())),
    }
}
