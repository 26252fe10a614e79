//! Lowers a model's nested formulas and expressions to rows and constraints, in two sweeps.
//!
//! The first goes up from the variables. It gives each distinct part a helper variable and a
//! [`Definition`](graph::Definition), and notes what the model demands of them. The second goes
//! down from those demands, and writes only as much of each definition as they rely on. That is the
//! polarity-based encoding (Plaisted and Greenbaum, "A structure-preserving clause form
//! translation", 1986).

mod arithmetic;
mod definitions;
mod demands;
mod globals;
mod graph;
mod logic;
mod output;
mod read;

use std::time::Instant;

use crate::flat::Flat;
use crate::model::Model;
use crate::model::error::Result;

/// The model's variables keep their numbers; helper variables follow them.
///
/// Every solution of the model extends to the helpers, though not always in just one way. Each
/// objective equals the model's on every solution, but for the sign of one that is maximised.
pub fn flatten(model: &Model) -> Result<Flat> {
    flatten_until(model, None)
}

/// Like [`flatten`], but it gives up at the deadline.
pub fn flatten_until(model: &Model, deadline: Option<Instant>) -> Result<Flat> {
    let (graph, rows, demands) = read::read(model, deadline)?;
    let mut output = output::Output::new(model, &graph, rows);
    output.write_demands(demands)?;
    output.write_definitions()?;
    output.flat.debug_assert_valid("flattening");
    Ok(output.flat)
}
