//! Checks a layout against the model from left to right, and settles what each size means.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::{Dimension, Field, Item, Layout, Measured, Size, Type, grammar};
use crate::minizinc::compiler::Declared;

type Result<T> = std::result::Result<T, String>;

/// The most dimensions in a MiniZinc array.
const MAX_DIMENSIONS: usize = 6;

/// It may go through several layouts, each of which can use the numbers of those before it.
pub struct Survey<'a> {
    /// The names that a layout may give values to, each a `noun` of the model.
    declared: &'a BTreeMap<String, Declared>,
    noun: &'a str,
    /// The whole numbers that sizes may use here. Those of a row are dropped at its end.
    pub numbers: Vec<String>,
    /// The names that the model does not declare, until a size uses them.
    unused: Vec<String>,
    named: Vec<String>,
    /// Of the layout in hand: the names of its fields, and each name as often as it occurs.
    fields: Vec<String>,
    mentions: Vec<String>,
    /// Its measured sizes, each with its depth.
    measured: BTreeMap<String, usize>,
    types: BTreeMap<String, Type>,
    dimension_count: usize,
}

impl<'a> Survey<'a> {
    pub fn new(declared: &'a BTreeMap<String, Declared>, noun: &'a str) -> Self {
        Self {
            declared,
            noun,
            numbers: Vec::new(),
            unused: Vec::new(),
            named: Vec::new(),
            fields: Vec::new(),
            mentions: Vec::new(),
            measured: BTreeMap::new(),
            types: BTreeMap::new(),
            dimension_count: 0,
        }
    }

    pub fn layout(&mut self, text: &str) -> Result<Layout> {
        let mut items = grammar::parse(text)?;
        self.mentions = names_in(&items);
        self.fields = fields_in(&items);
        self.measured.clear();
        self.items(&mut items, 0)?;
        let types = std::mem::take(&mut self.types);
        Ok(Layout { items, types, dimension_count: std::mem::take(&mut self.dimension_count) })
    }

    /// Lets `name` be read for nothing. Returns whether it was read at all, as a whole number.
    pub fn allow_unused(&mut self, name: &str) -> bool {
        self.unused.retain(|unused| unused != name);
        self.numbers.iter().any(|number| number == name)
    }

    /// A name that serves neither the model nor a size, and the complaint about it.
    pub fn stray(&self) -> Option<(&str, String)> {
        let (name, open) = (self.unused.first()?, self.declared.keys().join(", "));
        Some((
            name,
            format!("`{name}` is not an open {} of the model; those are: {open}", self.noun),
        ))
    }

    /// The items of a row that has `depth` indices.
    fn items(&mut self, items: &mut [Item], depth: usize) -> Result<()> {
        let row = names_in(items);
        for item in items {
            let inner_depth = depth + item.dimensions().len();
            if inner_depth > MAX_DIMENSIONS {
                return Err(format!("an array has at most {MAX_DIMENSIONS} dimensions"));
            }
            match item {
                Item::Rows { items, dimensions } => {
                    dimensions.iter_mut().try_for_each(|dimension| self.dimension(dimension))?;
                    let outside = self.numbers.len();
                    self.items(items, inner_depth)?;
                    let inside = self.numbers.split_off(outside);
                    let is_shared = |name: &String| self.measured.get(name) == Some(&0);
                    self.numbers.extend(inside.into_iter().filter(is_shared));
                }
                Item::Field(field) => self.field(field, depth, &row)?,
            }
        }
        Ok(())
    }

    fn field(&mut self, field: &mut Field, depth: usize, row: &[String]) -> Result<()> {
        if let Some(Dimension { size: Size::Name(name), measured, .. }) =
            field.dimensions.last_mut()
        {
            if !self.numbers.contains(name) && !self.fields.contains(name) {
                let depth = if self.reaches_beyond(name, row) { 0 } else { depth };
                self.name(name, depth, true)?;
                self.measured.insert(name.clone(), depth);
            }
            *measured =
                self.measured.get(name).map(|&depth| Measured { name: name.clone(), depth });
        }
        field.dimensions.iter_mut().try_for_each(|dimension| self.dimension(dimension))?;
        let Field { name, dimensions, alphabet } = field;
        let room = match self.name(name, depth + dimensions.len(), dimensions.is_empty())? {
            Type::Text => 0,
            Type::Bool => 2,
            Type::Enum(members) => members.len(),
            Type::Int | Type::Float => usize::MAX,
        };
        if alphabet.as_ref().is_some_and(|alphabet| alphabet.chars().count() > room) {
            return Err(format!("the type of `{name}` cannot hold a place in its alphabet"));
        }
        Ok(())
    }

    /// Whether a length that is measured in a row is one number for the whole case: the model
    /// declares it so, or it is used outside the row.
    fn reaches_beyond(&self, name: &str, row: &[String]) -> bool {
        let count = |names: &[String]| names.iter().filter(|other| *other == name).count();
        match self.declared.get(name) {
            Some(declared) => declared.dim == 0,
            None => count(&self.mentions) > count(row),
        }
    }

    fn dimension(&mut self, dimension: &mut Dimension) -> Result<()> {
        dimension.number = self.dimension_count;
        self.dimension_count += 1;
        for name in dimension.size.names() {
            if !self.allow_unused(name) {
                return Err(format!(
                    "the size `{name}` is not a whole number that was read earlier, \
                     in the same row or outside all rows"
                ));
            }
        }
        Ok(())
    }

    /// A name with so many dimensions. Sizes may use it if it `is_single` within its row.
    fn name(&mut self, name: &str, dimensions: usize, is_single: bool) -> Result<Type> {
        if self.named.iter().any(|named| named == name) {
            return Err(format!("`{name}` is named twice"));
        }
        self.named.push(name.into());
        let mut type_ = Type::Int;
        if let Some(declared) = self.declared.get(name) {
            type_ = readable(name, declared, dimensions)?;
            self.types.insert(name.into(), type_.clone());
        } else {
            self.unused.push(name.into());
        }
        if type_ == Type::Int && is_single {
            self.numbers.push(name.into());
        }
        Ok(type_)
    }
}

/// Whether a layout has a field of this name.
pub fn reads(layout: &str, name: &str) -> bool {
    grammar::parse(layout).is_ok_and(|items| fields_in(&items).iter().any(|field| field == name))
}

fn names_in(items: &[Item]) -> Vec<String> {
    items.iter().flat_map(Item::names).map(String::from).collect()
}

fn fields_in(items: &[Item]) -> Vec<String> {
    let fields = |item: &Item| match item {
        Item::Field(field) => vec![field.name.clone()],
        Item::Rows { items, .. } => fields_in(items),
    };
    items.iter().flat_map(fields).collect()
}

fn readable(name: &str, declared: &Declared, dimensions: usize) -> Result<Type> {
    if declared.set {
        return Err(format!("`{name}` holds a set, and a layout cannot read one"));
    }
    if declared.dim != dimensions {
        return Err(format!(
            "`{name}` is {dimensions}-dimensional here, but {}-dimensional in the model",
            declared.dim
        ));
    }
    match declared.base.as_str() {
        "bool" => Ok(Type::Bool),
        "int" => Ok(declared.members.clone().map_or(Type::Int, Type::Enum)),
        "float" => Ok(Type::Float),
        "string" => Ok(Type::Text),
        _ => Err(format!(
            "`{name}` must be an int, a float, a bool, a string, or of an enum that the model \
             lists, to be read"
        )),
    }
}
