//! The sweep up: reads a model into definitions and demands.

use std::rc::Rc;
use std::time::Instant;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::arithmetic::Number;
use super::demands::Demand;
use super::graph::{Definition, Graph, Lits};
use super::logic::signed;
use crate::flat::{Linear, Lit, Relation, Row, Var};
use crate::model::error::{Result, SolveError, exact, in_time};
use crate::model::{
    self, Atom, Combination, Formula, Inner, Model, Node, Operation, Walk, checked_product,
};

/// A sum with more distinct terms is spelt out only where it is used.
const MOST_TERMS: usize = 12;

#[derive(Clone)]
enum Value {
    Statement(Lit),
    Number(Number),
}

/// The rows that open the model and need no helper, and the demands that follow them.
pub fn read(model: &Model, deadline: Option<Instant>) -> Result<(Graph, Vec<Row>, Vec<Demand>)> {
    let (graph, rows) =
        (Graph::new(&model.domains, deadline), Vec::with_capacity(model.constraints.len()));
    let mut reader = Reader { model, graph, rows, demands: Vec::new() };
    let (mut constraints, mut required) = (model.constraints.iter(), Vec::new());
    let (mut seen, mut walk) = (FxHashSet::default(), Walk::default());
    while let Some(formula) = required.pop().or_else(|| constraints.next()) {
        in_time(deadline)?;
        match formula.node() {
            Some(node)
                if Rc::strong_count(node) > 1
                    && !seen.insert((Rc::as_ptr(node), formula.positive)) => {}
            Some(node) => match &**node {
                Node::All(parts) if formula.positive => required.extend(parts.iter().rev()),
                Node::Compare(sum, relation) if formula.positive && sum.is_plain() => {
                    reader.plain_row(sum, *relation)?;
                }
                node => {
                    let children = node.children();
                    let mut inner =
                        walk.values(children, |node, inner| reader.node(node, inner))?;
                    reader.require(node, formula.positive, &mut inner)?;
                }
            },
            None => {
                let lit = reader.variable_or_constant(formula)?;
                reader.demand(Demand::Holds(lit));
            }
        }
    }
    for objective in &model.objectives {
        let expr = &objective.expr;
        let mut inner = walk.values(expr.nodes(), |node, inner| reader.node(node, inner))?;
        let Number { sum, defined } = reader.number(expr, &mut inner)?;
        reader.demand(Demand::Holds(defined));
        reader.demand(Demand::Minimize(if objective.maximize { sum.negated() } else { sum }));
    }
    Ok((reader.graph, reader.rows, reader.demands))
}

struct Reader<'a> {
    model: &'a Model,
    graph: Graph,
    rows: Vec<Row>,
    demands: Vec<Demand>,
}

impl Reader<'_> {
    /// Most constraints of a large model are such rows, so they take the shortest way.
    fn plain_row(&mut self, expr: &Combination, relation: Relation) -> Result<()> {
        let mut terms = Vec::with_capacity(expr.terms.len());
        for (atom, weight) in &expr.terms {
            let Atom::Var(var) = atom else { unreachable!("the sum is plain") };
            terms.push((self.variable(*var)?, *weight));
        }
        let sum = Linear::new(terms, expr.constant)?;
        match self.demands.is_empty() {
            true => self.rows.push(Row::new(&[], sum, relation, &self.graph.domains)?),
            false => self.demands.push(Demand::Row(sum, relation)),
        }
        Ok(())
    }

    /// Demands that `node` has the truth value `wanted`. The usual kinds need no helper for that.
    fn require(&mut self, node: &Node, wanted: bool, inner: &mut Inner<Value>) -> Result<()> {
        let (demand, defined) = match (node, wanted) {
            (Node::Compare(difference, relation), true) => {
                let Number { sum, defined } = self.number(difference, inner)?;
                (Demand::Row(sum, *relation), defined)
            }
            (Node::All(parts), false) => {
                let parts = parts.iter().map(|part| Ok(!self.statement(part, inner)?));
                (Demand::Any(parts.collect::<Result<_>>()?), self.graph.truth)
            }
            (Node::Apply(Operation::Global(global), operands), true) => {
                let (items, defined) = self.operands(operands, inner)?;
                let has_reals = operands.iter().any(|operand| operand.real);
                (self.graph.require_global(global, items, has_reals)?, defined)
            }
            _ => {
                let value = self.node(node, inner)?;
                (Demand::Holds(signed(value.into_lit(), wanted)), self.graph.truth)
            }
        };
        self.demand(Demand::Holds(defined));
        self.demand(demand);
        Ok(())
    }

    fn demand(&mut self, demand: Demand) {
        match &demand {
            Demand::Holds(lit) if *lit == self.graph.truth => return,
            Demand::Holds(lit) => self.graph.mention([lit.var]),
            Demand::Any(lits) => self.graph.mention(lits.iter().map(|lit| lit.var)),
            Demand::Row(sum, _) | Demand::Minimize(sum) => self.graph.mention(sum.vars()),
            Demand::Constraint(constraint) => self.graph.mention(constraint.vars()),
        }
        self.demands.push(demand);
    }

    fn node(&mut self, node: &Node, inner: &mut Inner<Value>) -> Result<Value> {
        in_time(self.graph.deadline)?;
        Ok(Value::Statement(match node {
            Node::All(parts) => {
                let parts: Lits = parts.iter().map(|p| self.statement(p, inner)).try_collect()?;
                self.graph.all(parts)
            }
            Node::Xor([left, right]) => {
                let (left, right) = (self.statement(left, inner)?, self.statement(right, inner)?);
                self.graph.xor(left, right)
            }
            Node::Compare(difference, relation) => {
                let Number { sum, defined } = self.number(difference, inner)?;
                let holds = self.graph.compare(sum, *relation)?;
                self.graph.all([defined, holds])
            }
            Node::Apply(Operation::Sum, operands) => {
                return self.long_sum(&operands[0], inner).map(Value::Number);
            }
            Node::Apply(Operation::Element, operands) => {
                let index = self.number(&operands[0], inner)?;
                let items = operands[1..].iter().map(|item| self.number(item, inner));
                let items = items.try_collect()?;
                let item = self.graph.element(&index.sum, items)?;
                return Ok(self.provided(index.defined, Value::Number(item)));
            }
            Node::Apply(operation, operands) => {
                let (operands, defined) = self.operands(operands, inner)?;
                let value = apply(&mut self.graph, operation, operands)?;
                return Ok(self.provided(defined, value));
            }
            Node::Fault(reason) => return Err(SolveError::Refused(reason.clone())),
        }))
    }

    /// Without `condition`, a statement is false and a number has no value.
    fn provided(&mut self, condition: Lit, mut value: Value) -> Value {
        let (Value::Statement(lit) | Value::Number(Number { defined: lit, .. })) = &mut value;
        *lit = self.graph.all([condition, *lit]);
        value
    }

    /// Their sums, and a literal for all of them having a value.
    fn operands(
        &mut self,
        exprs: &[Combination],
        inner: &mut Inner<Value>,
    ) -> Result<(Vec<Linear>, Lit)> {
        let numbers = exprs.iter().map(|expr| self.number(expr, inner).map(|n| (n.sum, n.defined)));
        let (sums, defined): (_, Lits) = numbers.collect::<Result<_>>()?;
        Ok((sums, self.graph.all(defined)))
    }

    fn number(&mut self, expr: &Combination, inner: &mut Inner<Value>) -> Result<Number> {
        let Number { sum, defined } = self.terms(expr, inner)?;
        Ok(Number { sum: self.graph.sum(sum.terms, sum.constant)?, defined })
    }

    fn long_sum(&mut self, expr: &Combination, inner: &mut Inner<Value>) -> Result<Number> {
        let Number { sum, defined } = self.terms(expr, inner)?;
        let mut sum = Linear::new(sum.terms, sum.constant)?;
        if sum.terms.len() > MOST_TERMS {
            let range = sum.range(&self.graph.domains);
            sum = self.graph.define(Definition::Shorthand(sum), range).into();
        }
        Ok(Number { sum, defined })
    }

    /// The terms as they come: neither sorted nor merged.
    fn terms(&mut self, expr: &Combination, inner: &mut Inner<Value>) -> Result<Number> {
        let mut total =
            Linear { terms: Vec::with_capacity(expr.terms.len()), constant: expr.constant };
        let mut conditions = Lits::new();
        for &(ref atom, factor) in &expr.terms {
            let part = match atom {
                Atom::Var(var) => {
                    total.terms.push((self.variable(*var)?, factor));
                    continue;
                }
                Atom::Node(_) => match inner.take() {
                    Value::Statement(lit) => self.graph.indicator(lit),
                    Value::Number(Number { sum, defined }) => {
                        conditions.push(defined);
                        sum
                    }
                },
            };
            for (var, weight) in part.terms {
                total.terms.push((var, exact(checked_product(weight, factor))?));
            }
            let constant = exact(checked_product(part.constant, factor))?;
            total.constant = exact(total.constant.checked_add(constant))?;
        }
        let defined =
            if conditions.is_empty() { self.graph.truth } else { self.graph.all(conditions) };
        Ok(Number { sum: total, defined })
    }

    fn statement(&self, formula: &Formula, inner: &mut Inner<Value>) -> Result<Lit> {
        match formula.node() {
            Some(_) => Ok(signed(inner.take().into_lit(), formula.positive)),
            None => self.variable_or_constant(formula),
        }
    }

    fn variable_or_constant(&self, formula: &Formula) -> Result<Lit> {
        let affirmed = match formula.atom {
            Some(Atom::Var(var)) => self.variable(var)?.into(),
            _ => self.graph.truth,
        };
        Ok(signed(affirmed, formula.positive))
    }

    fn variable(&self, var: model::Var) -> Result<Var> {
        self.model.owners.position(var).map(Var).map_err(|why| SolveError::Refused(why.into()))
    }
}

impl Value {
    fn into_lit(self) -> Lit {
        match self {
            Self::Statement(lit) => lit,
            Self::Number(_) => unreachable!("a formula is made only from statements"),
        }
    }
}

/// The result of an operation whose operands all have values.
fn apply(graph: &mut Graph, operation: &Operation, mut operands: Vec<Linear>) -> Result<Value> {
    let defined = graph.truth;
    let total = |sum| Value::Number(Number { sum, defined });
    let mut operand = |place: usize| std::mem::take(&mut operands[place]);
    Ok(match operation {
        Operation::Product => total(graph.product(operand(0), operand(1))?),
        Operation::Abs => total(graph.abs(operand(0))),
        Operation::Quotient | Operation::Remainder => {
            let [quotient, remainder] = graph.divide(operand(0), operand(1))?;
            Value::Number(if matches!(operation, Operation::Quotient) {
                quotient
            } else {
                remainder
            })
        }
        Operation::Member(values) => Value::Statement(graph.member(operand(0), values)?),
        Operation::Max if operands.is_empty() => Value::Number(graph.undefined()),
        Operation::Max => total(graph.greatest(operands, None)),
        Operation::Global(global) => Value::Statement(graph.global(global, operands)?),
        Operation::Sum | Operation::Element => unreachable!("the reader takes these itself"),
    })
}
