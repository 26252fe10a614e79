//! The CPLEX LP format, for solvers that jamsat does not link.

use itertools::Itertools;

use crate::backends::lower::{Takes, big_m, decompose};
use crate::flat::{Flat, Linear, Relation, Var};
use crate::model::Domain;
use crate::model::error::{Result, SolveError};

/// Short lines suit people. The format allows 560 characters, which leaves room for a row's ends.
const TERMS_PER_LINE: usize = 8;
const MOST_TERM_CHARACTERS: usize = 480;

/// The format has one objective, so only the first is written.
pub fn linear_program(mut flat: Flat, maximize: bool) -> Result<String> {
    decompose(&mut flat, Takes::default(), None)?;
    big_m(&mut flat)?;
    // Readers disagree about constants in the objective and about empty rows.
    let one = flat.fresh("one", Domain { real: false, lo: Some(1), hi: Some(1) });
    let names = flat.identifiers();
    let expression = |terms: &[(Var, i128)]| -> Result<String> {
        let term = |&(var, weight): &(Var, i128)| {
            let sign = if weight < 0 { '-' } else { '+' };
            Ok(match number(weight.abs())? {
                1 => format!("{sign} {}", names[var.0]),
                size => format!("{sign} {size} {}", names[var.0]),
            })
        };
        let terms: Vec<String> = if terms.is_empty() {
            vec![term(&(one, 0))?]
        } else {
            terms.iter().map(term).collect::<Result<_>>()?
        };
        Ok(wrapped(&terms, "\n   "))
    };

    let cost = flat.objectives.first().cloned().unwrap_or_default();
    let Linear { mut terms, constant } = if maximize { cost.negated() } else { cost };
    terms.push((one, constant));
    let mut lines = vec![if maximize { "Maximize" } else { "Minimize" }.to_string()];
    lines.push(format!(" objective: {}\nSubject To", expression(&terms)?));
    for (row, index) in flat.rows.iter().zip(1..) {
        if row.relation == Relation::Below {
            return Err(SolveError::Refused("LP format has no strict inequality on reals".into()));
        }
        lines.push(format!(
            " row.{index}: {} {} {}",
            expression(&row.sum.terms)?,
            row.relation.symbol(),
            number(row.rhs())?
        ));
    }
    lines.push(format!(" row.0: + {} = 1\nBounds", names[one.0]));
    for (domain, name) in flat.domains.iter().zip(&names) {
        let end = |end: Option<i128>, open: &str| {
            end.map_or(Ok(open.into()), |end| number(end).map(|end| end.to_string()))
        };
        lines.push(format!(
            " {} <= {name} <= {}",
            end(domain.lo, "-inf")?,
            end(domain.hi, "+inf")?
        ));
    }
    let integers = names.iter().zip(&flat.domains).filter(|(_, domain)| !domain.real);
    let integers = integers.map(|(name, _)| name.clone()).collect_vec();
    lines.push(format!("General\n {}", wrapped(&integers, "\n ")));
    lines.push("End\n".into());
    Ok(lines.join("\n"))
}

fn wrapped(terms: &[String], line_break: &str) -> String {
    let longest = terms.iter().map(|term| term.len() + 1).max().unwrap_or(1);
    let per_line = (MOST_TERM_CHARACTERS / longest).clamp(1, TERMS_PER_LINE);
    terms.chunks(per_line).map(|line| line.join(" ")).join(line_break)
}

/// LP solvers read numbers as doubles, which would round a larger one.
fn number(value: i128) -> Result<i128> {
    match value.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS {
        true => Ok(value),
        false => {
            Err(SolveError::Refused(format!("LP solvers would round {value}: they keep 53 bits")))
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::{Model, sum};

    #[test]
    fn long_names_do_not_make_lines_too_long() {
        let mut m = Model::labelled();
        let vars = m.ints("x".repeat(500), 20, 0..=1);
        m.require((-(1 << 53) * sum(&vars)).le(-(1_i64 << 53)));
        m.maximize((1 << 53) * sum(&vars));
        let text = super::linear_program(crate::flat::flatten(&m).unwrap(), true).unwrap();
        assert!((400..=560).contains(&text.lines().map(str::len).max().unwrap()));
    }
}
