//! Writes a finite, linear model as choice rules, `#sum` constraints and `#minimize`.

use std::collections::HashMap;

use itertools::Itertools;

use crate::backends::{Size, refuse_if_huge};
use crate::flat::{Flat, Linear, Relation, Row, Values, Var, bits_for};
use crate::model::error::{Result, SolveError, exact};

/// The widest domain that gets an atom for each value.
const WIDEST_ORDER: i128 = 64;

#[derive(Clone, Copy)]
enum Atoms {
    /// `x`.
    Boolean,
    /// `at_least(x,V)` for each V above the least value.
    Order,
    /// `bit(x,B)` for the digits of x minus its least value.
    Binary,
}

#[derive(Clone, Copy)]
struct Integer {
    lo: i128,
    span: i128,
    atoms: Atoms,
}

impl Integer {
    fn atom_count(self) -> usize {
        match self.atoms {
            Atoms::Binary => bits_for(self.span) as usize,
            _ => self.span as usize,
        }
    }

    /// The most that its atoms can add up to.
    fn reach(self) -> i128 {
        match self.atoms {
            Atoms::Binary => i128::MAX >> (self.span.leading_zeros() - 1),
            _ => self.span,
        }
    }
}

pub struct Program<'a> {
    flat: &'a Flat,
    names: Vec<String>,
    integers: Vec<Integer>,
    rules: Vec<String>,
}

/// clingo wraps round silently, so every number it could meet is tested first.
fn fitting(number: i128) -> Result<i128> {
    match number.unsigned_abs() < 1 << 31 {
        true => Ok(number),
        false => Err(SolveError::Refused(format!(
            "clingo's integers have 32 bits, and the model needs {number}"
        ))),
    }
}

impl<'a> Program<'a> {
    pub fn new(flat: &'a Flat) -> Result<Self> {
        let integer = |var: Var| {
            let (lo, span) = flat.extent(var)?;
            let atoms = match (lo, span) {
                (0, 1) => Atoms::Boolean,
                (-1_000_000..=1_000_000, ..=WIDEST_ORDER) => Atoms::Order,
                _ => Atoms::Binary,
            };
            let integer = Integer { lo, span, atoms };
            fitting(integer.reach()).map(|_| integer)
        };
        let integers: Vec<Integer> = flat.vars().map(integer).try_collect()?;
        let literals = flat.rows.iter().flat_map(Row::vars).map(|var| integers[var.0].atom_count());
        refuse_if_huge(literals.sum::<usize>() as f64, "ground literals")?;

        let mut program = Self { flat, names: flat.identifiers(), integers, rules: Vec::new() };
        flat.vars().for_each(|var| program.declare(var));
        for row in &flat.rows {
            program.rules.extend(program.rule(row)?);
        }
        flat.objectives
            .iter()
            .try_for_each(|objective| program.elements(objective, "").map(drop))?;
        Ok(program)
    }

    /// The integrity constraint for `row`; none if it always holds.
    fn rule(&self, row: &Row) -> Result<Option<String>> {
        let mut body = Vec::new();
        for lit in &row.unless {
            // A fixed variable has no atom.
            match lit.truth(&self.flat.domains) {
                Some(true) => return Ok(None),
                Some(false) => {}
                None if lit.positive => body.push(format!("not {}", self.names[lit.var.0])),
                None => body.push(self.names[lit.var.0].clone()),
            }
        }
        match row.decided(&self.flat.domains) {
            Some(true) => return Ok(None),
            Some(false) if body.is_empty() => body.push("#true".into()),
            Some(false) => {}
            None => {
                let (elements, constant) = self.elements(&row.sum, "")?;
                if row.relation == Relation::Equal {
                    // clingo reads `!= n` as "below n, or at least n + 1".
                    fitting(fitting(constant)?.abs() + 1)?;
                }
                let broken = if row.relation == Relation::Equal { "!=" } else { ">" };
                body.push(format!("#sum {{ {elements} }} {broken} {}", -fitting(constant)?));
            }
        }
        Ok(Some(format!(":- {}.", body.join(", "))))
    }

    /// The program with all its objectives. Earlier ones have higher priority.
    pub fn complete(&self) -> Result<String> {
        let mut text: String = self.rules.iter().flat_map(|rule| [rule, "\n"]).collect();
        for (index, objective) in self.flat.objectives.iter().enumerate() {
            let priority = format!("@{}", self.flat.objectives.len() - index);
            text += &format!("#minimize {{ {} }}.\n", self.elements(objective, &priority)?.0);
        }
        Ok(text)
    }

    /// Reads an answer set back; nothing if an atom is not ours.
    pub fn decode<'s>(&self, atoms: impl Iterator<Item = &'s str>) -> Option<Values> {
        let index: HashMap<&str, usize> = self.names.iter().map(String::as_str).zip(0..).collect();
        let mut values = self.integers.iter().map(|integer| integer.lo).collect_vec();
        for atom in atoms {
            let (name, step) = match atom.split(['(', ',', ')']).collect_vec()[..] {
                ["bit", name, place, ""] => (name, 2_i128.checked_pow(place.parse().ok()?)?),
                ["at_least", name, _, ""] | [name] => (name, 1),
                _ => return None,
            };
            values[*index.get(name)?] += step;
        }
        Some(values.into_iter().map(Into::into).collect())
    }

    pub fn size(&self) -> Size {
        Size {
            variables: self.integers.iter().map(|integer| integer.atom_count()).sum(),
            constraints: self.rules.len(),
        }
    }

    fn declare(&mut self, var: Var) {
        let (Integer { lo, span, atoms }, x) = (self.integers[var.0], &self.names[var.0]);
        self.rules.push(match atoms {
            _ if span == 0 => format!("% {x} = {lo}"),
            Atoms::Boolean => format!("{{ {x} }}."),
            Atoms::Order => format!(
                "{{ at_least({x},{first}..{}) }}. :- at_least({x},V), V > {first}, not at_least({x},V-1).",
                lo + span,
                first = lo + 1,
            ),
            Atoms::Binary => format!(
                "{{ bit({x},0..{}) }}. :- #sum {{ 2**B : bit({x},B) }} > {span}. % {x} = {lo} + its bits",
                bits_for(span) - 1,
            ),
        });
    }

    /// The elements of an aggregate for `sum`, and the constant that is left over.
    fn elements(&self, sum: &Linear, priority: &str) -> Result<(String, i128)> {
        let (mut elements, mut constant, mut reach) = (Vec::new(), sum.constant, 0_i128);
        for &(var, weight) in &sum.terms {
            let (integer, x) = (self.integers[var.0], &self.names[var.0]);
            constant = exact(
                integer.lo.checked_mul(weight).and_then(|shift| constant.checked_add(shift)),
            )?;
            reach = fitting(reach.saturating_add(integer.reach().saturating_mul(weight.abs())))?;
            elements.push(match integer.atoms {
                _ if integer.span == 0 => continue,
                Atoms::Boolean => format!("{weight}{priority},{x} : {x}"),
                Atoms::Order => format!("{weight}{priority},{x},V : at_least({x},V)"),
                Atoms::Binary => format!("{weight}*2**B{priority},{x},B : bit({x},B)"),
            });
        }
        Ok((elements.join("; "), constant))
    }
}
