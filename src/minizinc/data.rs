//! Values read from a contest input, and the data file that hands them to MiniZinc.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

#[derive(Clone, Debug, PartialEq)]
pub enum Datum {
    Bool(bool),
    Int(i64),
    Float(f64),
    Text(String),
}

/// A single value has an empty shape.
#[derive(Clone, Debug, Default)]
pub struct Array {
    pub shape: Vec<usize>,
    pub cells: Vec<Datum>,
}

#[derive(Clone, Debug, Default)]
pub struct Parameters(pub BTreeMap<String, Array>);

impl Parameters {
    pub fn set(&mut self, name: &str, datum: Datum) {
        self.0.insert(name.into(), Array { shape: Vec::new(), cells: vec![datum] });
    }

    /// The JSON, and the declarations that it relies on.
    ///
    /// Only from JSON does MiniZinc fit an array to its declared index sets. But version 2.6
    /// silently clamps JSON's integers to 32 bits, so each larger one is declared, and then named.
    pub fn written(&self) -> (String, String) {
        let members = (self.0.iter())
            .map(|(name, array)| format!("\"{name}\": {}", nested(&array.shape, &array.cells)));
        let long = self.0.values().flat_map(|array| &array.cells).filter_map(Datum::long);
        let declare = |value| format!("int: {} = {value};\n", long_name(value));
        (
            format!("{{{}}}\n", members.format(",\n")),
            long.collect::<BTreeSet<_>>().into_iter().map(declare).collect(),
        )
    }
}

fn nested(shape: &[usize], cells: &[Datum]) -> String {
    match shape {
        [] => cells[0].json(),
        [length, inner @ ..] => {
            let width: usize = inner.iter().product();
            let rows = (0..*length).map(|row| nested(inner, &cells[row * width..][..width]));
            format!("[{}]", rows.format(","))
        }
    }
}

fn long_name(value: i64) -> String {
    format!("jamsat_{}_{}", if value < 0 { "minus" } else { "plus" }, value.unsigned_abs())
}

impl Datum {
    fn long(&self) -> Option<i64> {
        match self {
            Self::Int(value) if i32::try_from(*value).is_err() => Some(*value),
            _ => None,
        }
    }

    fn json(&self) -> String {
        match (self, self.long()) {
            (_, Some(value)) => format!("{{\"e\": \"{}\"}}", long_name(value)),
            (Self::Bool(holds), _) => holds.to_string(),
            (Self::Int(value), _) => value.to_string(),
            // MiniZinc reads no exponent in JSON, and takes a number with no point for an integer.
            (Self::Float(value), _) if value.fract() == 0.0 => format!("{value}.0"),
            (Self::Float(value), _) => value.to_string(),
            (Self::Text(text), _) => serde_json::Value::from(text.as_str()).to_string(),
        }
    }
}
