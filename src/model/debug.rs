//! `Debug` for models and their parts. Each node is named and written once, after its children.

use std::fmt::{self, Debug, Formatter};

use itertools::Itertools;

use super::{Assignment, Atom, Combination, Expr, Formula, Inner, Model, Node, Var, Walk};

struct Printer<'a, 'f, 'w> {
    out: &'f mut Formatter<'w>,
    walk: Walk<'a, usize>,
    named: usize,
}

impl<'a, 'f, 'w> Printer<'a, 'f, 'w> {
    fn new(out: &'f mut Formatter<'w>) -> Self {
        Self { out, walk: Walk::default(), named: 0 }
    }

    /// Writes the nodes that have no name yet, and then what `last` makes of the roots' names.
    fn write(
        &mut self,
        roots: impl IntoIterator<Item = &'a std::rc::Rc<Node>>,
        last: impl FnOnce(&mut Inner<usize>) -> String,
    ) -> fmt::Result {
        let mut names = self.walk.values(roots, |node, inner| {
            self.named += 1;
            write!(self.out, "t{} = {}; ", self.named, node_text(node, inner))?;
            Ok(self.named)
        })?;
        self.out.write_str(&last(&mut names))
    }
}

fn atom_text(atom: &Atom, names: &mut Inner<usize>) -> String {
    match atom {
        Atom::Var(var) => format!("v{}", var.index()),
        Atom::Node(_) => format!("t{}", names.take()),
    }
}

fn sum_text(expr: &Combination, names: &mut Inner<usize>) -> String {
    let terms = expr.terms.iter().map(|(atom, weight)| match weight {
        1 => atom_text(atom, names),
        _ => format!("{weight}*{}", atom_text(atom, names)),
    });
    let constant = (expr.constant != 0 || expr.terms.is_empty()).then(|| expr.constant.to_string());
    terms.chain(constant).join(" + ")
}

fn formula_text(formula: &Formula, names: &mut Inner<usize>) -> String {
    match &formula.atom {
        None => formula.positive.to_string(),
        Some(atom) if formula.positive => atom_text(atom, names),
        Some(atom) => format!("!{}", atom_text(atom, names)),
    }
}

fn node_text(node: &Node, names: &mut Inner<usize>) -> String {
    match node {
        Node::All(parts) => parts.iter().map(|part| formula_text(part, names)).join(" & "),
        Node::Xor(parts) => parts.iter().map(|part| formula_text(part, names)).join(" ^ "),
        Node::Compare(sum, relation) => {
            format!("({} {} 0)", sum_text(sum, names), relation.symbol())
        }
        Node::Apply(operation, operands) => {
            format!("{operation:?}({})", operands.iter().map(|sum| sum_text(sum, names)).join(", "))
        }
        Node::Fault(reason) => format!("Fault({reason:?})"),
    }
}

impl Debug for Var {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Var").field(&self.index()).finish()
    }
}

impl Debug for Assignment {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "Assignment([{}])", self.values.iter().format(", "))
    }
}

impl Debug for Expr {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let sum = self.clone().into_combination();
        Printer::new(out).write(sum.nodes(), |names| sum_text(&sum, names))
    }
}

impl Debug for Formula {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        Printer::new(out).write(self.node(), |names| formula_text(self, names))
    }
}

impl Debug for Model {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        for (index, domain) in self.domains.iter().enumerate() {
            let kind = if domain.real { "real" } else { "int" };
            let lo = domain.lo.map(|lo| lo.to_string()).unwrap_or_default();
            let hi = domain.hi.map(|hi| format!("={hi}")).unwrap_or_default();
            writeln!(out, "{kind} v{index} in {lo}..{hi}")?;
        }
        let mut printer = Printer::new(out);
        for formula in &self.constraints {
            let line = |names: &mut Inner<_>| format!("require {}\n", formula_text(formula, names));
            printer.write(formula.node(), line)?;
        }
        for objective in &self.objectives {
            let verb = if objective.maximize { "maximize" } else { "minimize" };
            let expr = &objective.expr;
            printer.write(expr.nodes(), |names| format!("{verb} {}\n", sum_text(expr, names)))?;
        }
        Ok(())
    }
}
