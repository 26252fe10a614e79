//! DIMACS, with a map from its numbers to the model's variables.

use super::Encoding;
use super::encoder::Encoder;
use crate::flat::Flat;
use crate::model::error::{Result, SolveError};

pub fn dimacs(flat: &Flat, encoding: Encoding) -> Result<String> {
    let mut encoder = Encoder::new(flat, encoding)?;
    let mut text = String::new();
    for (integer, name) in encoder.integers.iter().zip(flat.identifiers()) {
        let (lo, mut numbers) = (integer.lo, integer.lits().map(|lit| lit.to_ipasir()));
        let meaning = match numbers.next().map(|first| (first, numbers.last().unwrap_or(first))) {
            None => lo.to_string(),
            Some((first, last)) if first == last && lo == 0 => format!("variable {first}"),
            Some((first, last)) if integer.binary => {
                format!("{lo} + variables {first} to {last} in binary, lowest digit first")
            }
            Some((first, last)) => {
                format!("{lo} + how many of variables {first} to {last} are true")
            }
        };
        text += &format!("c {name} = {meaning}\n");
    }
    text += &format!("p cnf {} {}\n", encoder.cnf.var_count(), encoder.cnf.clause_count());
    let mut bytes = text.into_bytes();
    for batch in encoder.cnf.take() {
        varisat::dimacs::write_dimacs_clauses(&mut bytes, batch.iter())
            .map_err(|error| SolveError::Failed(error.to_string()))?;
    }
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
