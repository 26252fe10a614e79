//! Prints an encoding as standard SMT-LIB 2, the same on every version of Z3.

use itertools::Itertools;

use super::{Op, Sort, Term, theory};
use crate::backends::Backend;
use crate::flat::Flat;
use crate::model::error::Result;

pub fn script(flat: &Flat, backend: Backend) -> Result<String> {
    let theory = theory(backend, flat)?;
    let names = flat.identifiers();
    let mut lines = vec![format!("(set-logic {})", theory.logic())];
    for (var, name) in flat.vars().zip(&names) {
        let note = match theory.offset(var) {
            0 => String::new(),
            offset => format!(" ; holds {name} + {}", offset.unsigned_abs()),
        };
        lines.push(declaration(name, theory.sort(var)) + &note);
    }
    let rows = flat.rows.iter().map(|row| theory.row(row));
    for term in theory.definitions(flat)?.into_iter().map(Ok).chain(rows) {
        lines.push(format!("(assert {})", print(&term?, &names)));
    }
    if !flat.objectives.is_empty() {
        lines.push("; The standard has no objectives. For Z3, uncomment:".into());
    }
    for objective in &flat.objectives {
        lines.push(format!("; (minimize {})", print(&theory.cost(objective)?, &names)));
    }
    lines.push("(check-sat)\n".into());
    Ok(lines.join("\n"))
}

pub fn declaration(name: &str, sort: Sort) -> String {
    match sort {
        Sort::BitVec(width) => format!("(declare-const {name} (_ BitVec {width}))"),
        _ => format!("(declare-const {name} {sort:?})"),
    }
}

pub fn print(term: &Term, names: &[String]) -> String {
    let signed = |digits: &str, suffix| match digits.strip_prefix('-') {
        Some(size) => format!("(- {size}{suffix})"),
        None => format!("{digits}{suffix}"),
    };
    match term {
        Term::Var(var) => names[var.0].clone(),
        Term::Bool(holds) => holds.to_string(),
        Term::Int(value) => signed(&value.to_string(), ""),
        Term::Real(value) => match value.to_string().split_once('/') {
            Some((top, bottom)) => format!("(/ {} {bottom}.0)", signed(top, ".0")),
            None => signed(&value.to_string(), ".0"),
        },
        Term::BitVec { value, width } => format!("(_ bv{value} {width})"),
        Term::App(op, arguments) => {
            format!(
                "({} {})",
                symbol(*op),
                arguments.iter().map(|term| print(term, names)).join(" ")
            )
        }
    }
}

fn symbol(op: Op) -> String {
    match op {
        Op::Not => "not",
        Op::Or => "or",
        Op::Ite => "ite",
        Op::Eq => "=",
        Op::Distinct => "distinct",
        Op::Le => "<=",
        Op::Lt => "<",
        Op::Ge => ">=",
        Op::Add => "+",
        Op::Mul => "*",
        Op::ToReal => "to_real",
        Op::BvAdd => "bvadd",
        Op::BvMul => "bvmul",
        Op::BvUle => "bvule",
        Op::ZeroExtend(bits) => return format!("(_ zero_extend {bits})"),
    }
    .into()
}
