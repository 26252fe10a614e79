//! How a case, or an answer, is laid out: the `% input:` and `% answer:` lines of a model.

mod grammar;
mod reading;
mod size;

use std::collections::BTreeMap;

use itertools::Itertools;

use super::compiler::Declared;
use size::Size;

/// The most dimensions in a MiniZinc array.
const MAX_DIMENSIONS: usize = 6;

pub struct Layout {
    items: Vec<Item>,
    /// The type of each name that the model declares. Any other is only a size.
    types: BTreeMap<String, Type>,
    numbers: Vec<String>,
}

enum Item {
    /// `x`, `a[n]` or `g[r,c]:".x"`.
    Field { name: String, sizes: Vec<Size>, alphabet: Option<String> },
    /// `(x y z)[n]`.
    Rows { items: Vec<Item>, sizes: Vec<Size> },
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Type {
    Bool,
    Int,
    Float,
    Text,
}

/// What is known while a layout is checked from left to right.
struct Survey<'a> {
    declared: &'a BTreeMap<String, Declared>,
    types: BTreeMap<String, Type>,
    /// The whole numbers so far, which sizes may use.
    numbers: Vec<String>,
    /// The names that the model does not declare, until a size uses them.
    unused: Vec<String>,
    named: Vec<String>,
}

impl Layout {
    /// `declared` are the names that it may give values to, each a `noun` of the model. Sizes may
    /// also use the numbers of an `earlier` layout.
    pub fn new(
        text: &str,
        declared: &BTreeMap<String, Declared>,
        noun: &str,
        earlier: Option<&Self>,
    ) -> Result<Self, String> {
        let items = grammar::parse(text)?;
        let numbers = earlier
            .into_iter()
            .flat_map(|layout| layout.numbers.iter().filter(|name| layout.gives(name)).cloned());
        let mut survey = Survey {
            declared,
            types: BTreeMap::new(),
            numbers: numbers.collect(),
            unused: Vec::new(),
            named: Vec::new(),
        };
        survey.items(&items, 0)?;
        match survey.unused.first() {
            Some(name) => Err(format!(
                "`{name}` is not an open {noun} of the model; those are: {}",
                declared.keys().join(", ")
            )),
            None => Ok(Self { items, types: survey.types, numbers: survey.numbers }),
        }
    }

    pub fn gives(&self, name: &str) -> bool {
        self.types.contains_key(name)
    }
}

impl Survey<'_> {
    fn items(&mut self, items: &[Item], outer_dimensions: usize) -> Result<(), String> {
        for item in items {
            let (Item::Field { sizes, .. } | Item::Rows { sizes, .. }) = item;
            let dimensions = outer_dimensions + sizes.len();
            if dimensions > MAX_DIMENSIONS {
                return Err(format!("an array has at most {MAX_DIMENSIONS} dimensions"));
            }
            let spelled = matches!(item, Item::Field { alphabet: Some(_), .. });
            for (place, size) in sizes.iter().enumerate() {
                self.size(size, spelled && place + 1 == sizes.len())?;
            }
            match item {
                Item::Rows { items, .. } => self.items(items, dimensions)?,
                Item::Field { name, alphabet, .. } => {
                    let type_ = self.name(name, dimensions)?;
                    match (type_, alphabet.as_ref().map(|alphabet| alphabet.chars().count())) {
                        (Type::Bool, Some(3..)) | (Type::Text, Some(_)) => {
                            return Err(format!(
                                "the type of `{name}` cannot hold a place in its alphabet"
                            ));
                        }
                        _ => {}
                    }
                }
            }
        }
        Ok(())
    }

    fn size(&mut self, size: &Size, is_word_length: bool) -> Result<(), String> {
        if let Size::Name(name) = size
            && is_word_length
            && !self.numbers.contains(name)
        {
            self.name(name, 0)?;
        }
        for name in size.names() {
            if !self.numbers.iter().any(|number| number == name) {
                return Err(format!(
                    "the size `{name}` is not a whole number that was read earlier"
                ));
            }
            self.unused.retain(|unused| unused != name);
        }
        Ok(())
    }

    fn name(&mut self, name: &str, dimensions: usize) -> Result<Type, String> {
        if self.named.iter().any(|named| named == name) {
            return Err(format!("`{name}` is named twice"));
        }
        self.named.push(name.into());
        let type_ = match self.declared.get(name) {
            Some(declared) => {
                let type_ = readable(name, declared, dimensions)?;
                self.types.insert(name.into(), type_);
                type_
            }
            None => {
                self.unused.push(name.into());
                Type::Int
            }
        };
        if type_ == Type::Int && dimensions == 0 {
            self.numbers.push(name.into());
        }
        Ok(type_)
    }
}

fn readable(name: &str, declared: &Declared, dimensions: usize) -> Result<Type, String> {
    if declared.dim != dimensions {
        return Err(format!(
            "`{name}` is {dimensions}-dimensional here, but {}-dimensional in the model",
            declared.dim
        ));
    }
    match (declared.base.as_str(), declared.set) {
        ("bool", false) => Ok(Type::Bool),
        ("int", false) => Ok(Type::Int),
        ("float", false) => Ok(Type::Float),
        ("string", false) => Ok(Type::Text),
        _ => Err(format!("`{name}` must be of type int, float, bool or string to be read")),
    }
}
