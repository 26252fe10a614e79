//! Lowers a model's nested formulas and expressions to rows and products.

use std::collections::HashMap;
use std::rc::Rc;

use crate::error::{Result, exact, overflow};
use crate::flat::{Constraint, Flat, Linear, Lit, Relation, Row, Var, product_range};
use crate::model::{Connective, Domain, Expr, Formula, Logic, Model, Nonlinear};

/// The model's variables keep their numbers; helper variables follow them.
pub fn flatten(model: &Model) -> Result<Flat> {
    let flat = Flat {
        domains: model.domains.clone(),
        rows: Vec::with_capacity(model.constraints.len()),
        names: model.labels.as_ref().map(|labels| labels.variables.clone()),
        ..Flat::default()
    };
    let mut lowering = Lowering { flat, terms: HashMap::new(), triggers: HashMap::new() };
    for constraint in &model.constraints {
        lowering.require(constraint, true, &[])?;
    }
    for objective in &model.objectives {
        let linear = lowering.linear(&objective.expr)?;
        lowering.flat.objectives.push(if objective.maximize { linear.negated() } else { linear });
    }
    Ok(lowering.flat)
}

/// Shared parts are recognised by address, and so lowered once.
struct Lowering {
    flat: Flat,
    terms: HashMap<*const Nonlinear, Linear>,
    triggers: HashMap<(*const Connective, bool), Lit>,
}

impl Lowering {
    /// Requires `formula` to have the truth value `wanted`, unless one of the literals holds.
    fn require(&mut self, formula: &Formula, wanted: bool, unless: &[Lit]) -> Result<()> {
        match &formula.0 {
            Logic::Constant(holds) if *holds == wanted => {}
            Logic::Constant(_) => self.clause(unless, &[]),
            Logic::Lit(lit) => self
                .clause(unless, &[Lit { var: Var(lit.var.0), positive: lit.positive == wanted }]),
            Logic::Compound { connective, positive } => {
                match (&**connective, *positive == wanted) {
                    (Connective::Compare(expr, relation), wanted) => {
                        self.compare(expr, *relation, wanted, unless)?;
                    }
                    (Connective::All(parts), true) => {
                        for part in parts {
                            self.require_part(part, true, unless)?;
                        }
                    }
                    (Connective::All(parts), false) => self.some_false(parts, unless)?,
                    (Connective::Xor(left, right), differ) => {
                        for first in [true, false] {
                            let lits =
                                [self.trigger(left, first)?, self.trigger(right, first == differ)?];
                            self.clause(unless, &lits);
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// Like `require`, but a part that others share gets one literal for all of them.
    fn require_part(&mut self, part: &Formula, wanted: bool, unless: &[Lit]) -> Result<()> {
        match &part.0 {
            Logic::Compound { connective, .. } if Rc::strong_count(connective) > 1 => {
                let trigger = self.trigger(part, wanted)?;
                self.clause(unless, &[trigger]);
                Ok(())
            }
            _ => self.require(part, wanted, unless),
        }
    }

    fn some_false(&mut self, parts: &[Formula], unless: &[Lit]) -> Result<()> {
        let is_compound = |part: &Formula| matches!(part.0, Logic::Compound { .. });
        // One part needs no literal of its own: the others excuse it. That copies their
        // literals into each of its rows, so it pays only when they are few.
        let excused =
            parts.iter().rposition(is_compound).filter(|_| unless.len() + parts.len() <= 4);
        let mut unless = unless.to_vec();
        for (index, part) in parts.iter().enumerate() {
            if Some(index) != excused {
                unless.push(self.trigger(part, false)?);
            }
        }
        match excused {
            Some(index) => self.require_part(&parts[index], false, &unless)?,
            None => self.flat.rows.push(Row::clause(unless)),
        }
        Ok(())
    }

    fn compare(
        &mut self,
        expr: &Expr,
        relation: Relation,
        wanted: bool,
        unless: &[Lit],
    ) -> Result<()> {
        let sum = self.linear(expr)?;
        match (relation, wanted) {
            (_, true) => self.flat.require(unless, sum, relation),
            (Relation::AtMost, false) => self.flat.require(unless, sum.negated(), Relation::Below),
            (Relation::Below, false) => self.flat.require(unless, sum.negated(), Relation::AtMost),
            (Relation::Equal, false) => self.flat.require(unless, sum, Relation::Differ),
            (Relation::Differ, false) => self.flat.require(unless, sum, Relation::Equal),
        }
    }

    /// A literal that, when it holds, forces `formula` to be `wanted`.
    fn trigger(&mut self, formula: &Formula, wanted: bool) -> Result<Lit> {
        let key = match &formula.0 {
            Logic::Lit(lit) => {
                return Ok(Lit { var: Var(lit.var.0), positive: lit.positive == wanted });
            }
            Logic::Constant(_) => None,
            Logic::Compound { connective, positive } => {
                Some((Rc::as_ptr(connective), *positive == wanted))
            }
        };
        if let Some(&known) = key.and_then(|key| self.triggers.get(&key)) {
            return Ok(known);
        }
        let trigger = self.flag("when");
        self.require(formula, wanted, &[!trigger])?;
        self.triggers.extend(key.map(|key| (key, trigger)));
        Ok(trigger)
    }

    fn linear(&mut self, expr: &Expr) -> Result<Linear> {
        if expr.overflowed {
            return Err(overflow());
        }
        let (mut terms, mut constant) = (
            expr.linear.iter().map(|&(var, weight)| (Var(var.0), weight)).collect::<Vec<_>>(),
            expr.constant,
        );
        for (term, weight) in &expr.nonlinear {
            let part = self.nonlinear(term)?.times(*weight)?;
            terms.extend(part.terms);
            constant = exact(constant.checked_add(part.constant))?;
        }
        Linear::new(terms, constant)
    }

    fn nonlinear(&mut self, term: &Rc<Nonlinear>) -> Result<Linear> {
        if let Some(known) = self.terms.get(&Rc::as_ptr(term)) {
            return Ok(known.clone());
        }
        let value = match &**term {
            Nonlinear::Product(pair) => self.product(&pair[0], &pair[1])?,
            Nonlinear::Abs(inner) => self.abs(inner)?,
            Nonlinear::Indicator(formula) => {
                let holds = self.flag("holds");
                self.require(formula, true, &[!holds])?;
                self.require(formula, false, &[holds])?;
                holds.into()
            }
        };
        self.terms.insert(Rc::as_ptr(term), value.clone());
        Ok(value)
    }

    fn abs(&mut self, inner: &Expr) -> Result<Linear> {
        let inner = self.linear(inner)?;
        let range = inner.range(&self.flat.domains);
        let hi = range.finite().and_then(|(lo, hi)| Some(lo.checked_neg()?.max(hi)));
        let size = self.flat.fresh("abs", Domain { lo: Some(0), hi, ..range });
        let negative = self.flag("negative");
        for (signed, unless) in [(inner.clone(), negative), (inner.negated(), !negative)] {
            let excess = signed.plus(&size.into(), -1)?;
            self.flat.require(&[], excess.clone(), Relation::AtMost)?;
            self.flat.require(&[unless], excess.negated(), Relation::AtMost)?;
        }
        Ok(size.into())
    }

    fn product(&mut self, left: &Expr, right: &Expr) -> Result<Linear> {
        let (left, right) = (self.factor(left)?, self.factor(right)?);
        let range = product_range(self.flat.domains[left.0], self.flat.domains[right.0]);
        let result = self.flat.fresh("product", range);
        self.flat.constraints.push(Constraint::Product { left, right, result });
        Ok(result.into())
    }

    fn factor(&mut self, expr: &Expr) -> Result<Var> {
        let value = self.linear(expr)?;
        if let Some(var) = value.as_var() {
            return Ok(var);
        }
        let var = self.flat.fresh("factor", value.range(&self.flat.domains));
        self.flat.require_equal(&[], var, &value)?;
        Ok(var)
    }

    fn flag(&mut self, role: &str) -> Lit {
        self.flat.fresh(role, Domain::BOOLEAN).into()
    }

    fn clause(&mut self, unless: &[Lit], lits: &[Lit]) {
        self.flat.rows.push(Row::clause([unless, lits].concat()));
    }
}
