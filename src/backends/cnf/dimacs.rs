//! DIMACS, with a map from its numbers to the model's variables.

use itertools::Itertools;

use super::Encoding;
use super::encoder::Encoder;
use crate::flat::Flat;
use crate::model::error::{Result, SolveError};

pub fn dimacs(flat: &Flat, encoding: Encoding) -> Result<String> {
    let mut encoder = Encoder::new(flat, encoding)?;
    let mut text = String::new();
    for (integer, name) in encoder.integers.iter().zip(flat.identifiers()) {
        let (lo, numbers) = (integer.lo, integer.lits().map(|lit| lit.to_ipasir()).collect_vec());
        let meaning = match numbers[..] {
            [] => lo.to_string(),
            [only] if lo == 0 => format!("variable {only}"),
            [first, .., last] if integer.binary => {
                format!("{lo} + variables {first} to {last} in binary, lowest digit first")
            }
            [first, ..] => format!(
                "{lo} + how many of variables {first} to {} are true",
                numbers[numbers.len() - 1]
            ),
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
