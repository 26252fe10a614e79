//! Values read from a contest input, and the data that hands them to MiniZinc.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use std::rc::Rc;

use itertools::Itertools;
use num::BigInt;
use serde_json::Value;

use super::invocation::WARNING;
use crate::contest::excerpt;

#[derive(Clone, Debug, PartialEq)]
pub enum Datum {
    Bool(bool),
    Int(i64),
    Float(f64),
    Text(String),
    /// One of the names that an enum of the model lists.
    Member(String),
}

/// A single value has an empty shape.
#[derive(Debug)]
pub struct Array {
    pub shape: Vec<usize>,
    pub cells: Vec<Datum>,
}

#[derive(Clone, Debug, Default)]
pub struct Parameters {
    /// The values of the model's names. All cases share those of the header.
    pub arrays: BTreeMap<String, Rc<Array>>,
    /// The whole numbers that sizes may use, whether the model has them or not.
    pub numbers: BTreeMap<String, i64>,
    /// In a batch, this holds for all the cases or for none.
    pub ignores_symmetry_breaking: bool,
}

impl Parameters {
    pub fn set(&mut self, name: &str, datum: Datum) {
        self.arrays.insert(name.into(), Array { shape: Vec::new(), cells: vec![datum] }.into());
    }
}

/// Parameters as JSON, since only from that does MiniZinc fit an array to its declared index sets.
#[derive(Default)]
pub struct DataText {
    members: Vec<String>,
    /// MiniZinc clamps JSON's integers to 32 bits, so each wider one is declared, and then named.
    wide: BTreeSet<i64>,
    ignores_symmetry_breaking: bool,
}

impl DataText {
    /// Adds the parameters, with a `prefix` to their names. No JSON for a grid without cells suits
    /// every version of MiniZinc, so those are returned as assignments, with each `index_set` that
    /// the model declares.
    pub fn add(
        &mut self,
        parameters: &Parameters,
        prefix: &str,
        index_set: &dyn Fn(&str, usize) -> Option<String>,
    ) -> String {
        if parameters.ignores_symmetry_breaking && !self.ignores_symmetry_breaking {
            self.ignores_symmetry_breaking = true;
            self.members.push(r#""mzn_ignore_symmetry_breaking_constraints": true"#.into());
        }
        let mut assignments = String::new();
        for (name, array) in &parameters.arrays {
            let Array { shape, cells } = &**array;
            if cells.is_empty() && shape.len() > 1 {
                let set = |at| index_set(name, at).unwrap_or_else(|| format!("1..{}", shape[at]));
                let sets = (0..shape.len()).map(set).join(", ");
                assignments += &format!("{prefix}{name} = array{}d({sets}, []); ", shape.len());
            } else {
                let json = self.nested(shape, cells);
                self.members.push(format!("\"{prefix}{name}\": {json}"));
            }
        }
        assignments
    }

    pub fn json(&self) -> String {
        // MiniZinc skips a key that starts with `_`, and takes no object without a key.
        format!("{{{}}}\n", self.members.iter().map(String::as_str).chain(["\"_\": 0"]).join(",\n"))
    }

    /// The items that the JSON relies on, on one line.
    pub fn declarations(&self) -> String {
        self.wide.iter().map(|&value| format!("int: {} = {value}; ", wide_name(value))).collect()
    }

    fn nested(&mut self, shape: &[usize], cells: &[Datum]) -> String {
        let Some((&length, inner)) = shape.split_first() else { return self.single(&cells[0]) };
        let width: usize = inner.iter().product();
        let mut rows = (0..length).map(|row| self.nested(inner, &cells[row * width..][..width]));
        format!("[{}]", rows.join(","))
    }

    fn single(&mut self, datum: &Datum) -> String {
        let named = |name: &str| format!("{{\"e\": {}}}", Value::from(name));
        match datum {
            Datum::Bool(holds) => holds.to_string(),
            Datum::Int(value) if i32::try_from(*value).is_ok() => value.to_string(),
            Datum::Int(value) => {
                self.wide.insert(*value);
                named(&wide_name(*value))
            }
            // MiniZinc reads no exponent in JSON, and takes a number with no point for an integer.
            Datum::Float(value) if value.fract() == 0.0 => format!("{value}.0"),
            Datum::Float(value) => value.to_string(),
            Datum::Text(text) => Value::from(text.as_str()).to_string(),
            Datum::Member(name) => named(name),
        }
    }
}

fn wide_name(value: i64) -> String {
    format!("jamsat_{}_{}", if value < 0 { "minus" } else { "plus" }, value.unsigned_abs())
}

/// A warning, if this is a JSON file with an integer that MiniZinc will silently change.
pub fn clamping_warning(path: &Path) -> Option<String> {
    path.extension().filter(|extension| *extension == "json")?;
    let text = fs::read_to_string(path).ok()?;
    let without_escapes = text.replace(r"\\", "").replace(r#"\""#, "");
    let outside_strings = without_escapes.split('"').step_by(2);
    let mut words = outside_strings
        .flat_map(|part| part.split(|c: char| c.is_whitespace() || "[]{}:,".contains(c)));
    let wide = words.find(|word| word.parse::<BigInt>().is_ok() && word.parse::<i32>().is_err())?;
    Some(format!(
        "{WARNING}MiniZinc clamps the integers in {} to 32 bits, and so misreads {}. \
         Put such numbers in a .dzn file.",
        path.display(),
        excerpt(wide)
    ))
}
