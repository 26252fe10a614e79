//! The model of a batch: a first line that all cases share, and then a copy of the user's model for each case.
//!
//! A copy's names have a prefix of their own, and each of its constraints starts a line. Its `solve` item
//! becomes a constraint that stays in the FlatZinc as it is, and its output is printed only when a
//! solution says that it belongs to this copy. The variables of an array lose their names in FlatZinc,
//! so another such constraint says whose they are.

use std::collections::{BTreeMap, BTreeSet};

use itertools::{Itertools, iproduct};
use zincite_syntax::{NodeKind, SyntaxNode};

use super::Obstacle;
use super::renaming::{FLAG, GOAL, NUMBER, PREFIX, Renaming, UNSHARED};
use super::standard_names::REFLECTION;
use crate::minizinc::compiler::Compiler;
use crate::minizinc::data::{DataText, Parameters};
use crate::minizinc::printer::may_print_enums_as_numbers;
use crate::minizinc::syntax::{is_called_in, words};

/// A copy's number is an argument of each marker, since MiniZinc merges equal calls. `$$E` takes
/// integers and enums alike, where `int` would have version 2.10 warn of an enum.
const MARKERS: &str = "\
    var int: jamsat_copy; \
    predicate jamsat_satisfy(int: copy); \
    predicate jamsat_minimize(int: copy, var $$E: objective); \
    predicate jamsat_minimize(int: copy, var float: objective); \
    predicate jamsat_maximize(int: copy, var $$E: objective); \
    predicate jamsat_maximize(int: copy, var float: objective); \
    predicate jamsat_alone(int: copy); \
    predicate jamsat_holds(int: copy, var bool: flag); \
    predicate jamsat_owns(int: copy, array[int] of var bool: variables); \
    predicate jamsat_owns(int: copy, array[int] of var $$E: variables); \
    predicate jamsat_owns(int: copy, array[int] of var float: variables); \
    function string: jamsat_text(string: text) = text; \
    function string: jamsat_text(array[$X] of string: texts) = concat(array1d(texts)); ";

/// What `jamsat_alone` becomes in the copy's FlatZinc.
pub const ALONE: &str = "% alone";

pub enum Form {
    Plain,
    /// The constraints hold only if a flag does, but for those with these numbers.
    Implied(BTreeSet<usize>),
}

/// Where something is in the model of a batch.
#[derive(Clone, Copy)]
pub struct Place {
    pub copy: usize,
    /// The number of the last constraint to start before it.
    pub constraint: Option<usize>,
}

/// A constraint of the model in both forms, and the other items up to the next.
#[derive(Default)]
struct Line {
    plain: String,
    implied: String,
    rest: String,
}

#[derive(Default)]
pub struct Template {
    /// The includes, and the enums, whose members must print as they are.
    shared: String,
    /// The first has no constraint.
    lines: Vec<Line>,
    /// The declared index sets of the parameters, by name and dimension.
    index_sets: BTreeMap<(String, usize), String>,
    pub has_shadowing: bool,
}

impl Template {
    pub fn new(compiler: &Compiler) -> Result<Self, Obstacle> {
        let syntax = &compiler.syntax;
        let mut renaming = Renaming::new(compiler)?;
        if compiler.includes_own_file() {
            return Err("an include of a file of its own".into());
        }
        let implied = format!(
            "var bool: {PREFIX}{FLAG}; constraint jamsat_holds({NUMBER}, {PREFIX}{FLAG}); "
        );
        let mut template =
            Self { lines: vec![Line { implied, ..Line::default() }], ..Self::default() };
        let (mut outputs, mut goal) =
            (Vec::new(), format!("constraint jamsat_satisfy({NUMBER}); "));
        for item in syntax.items() {
            let parts: Vec<_> = item.child_nodes().collect();
            match item.kind() {
                NodeKind::Include => template.shared += &renaming.item(item)?,
                NodeKind::EnumDeclaration => {
                    let text = renaming.item(item)?;
                    if parts.is_empty() || text.contains(PREFIX) {
                        return Err("an enum that is defined elsewhere, or by a parameter".into());
                    }
                    template.shared += &text;
                }
                NodeKind::Output if parts.len() > 1 => return Err("an output section".into()),
                NodeKind::Output => {
                    outputs.push(format!("jamsat_text({})", renaming.text(parts[0])?))
                }
                NodeKind::Solve | NodeKind::SolveMinimize | NodeKind::SolveMaximize => {
                    goal = goal_marker(item, &mut renaming)?;
                }
                NodeKind::Constraint => {
                    let condition = parts[parts.len() - 1];
                    template.lines.push(Line {
                        plain: format!("constraint {}; ", renaming.text(condition)?),
                        implied: format!("constraint {}; ", renaming.implied(condition)?),
                        rest: String::new(),
                    });
                }
                _ => {
                    template.add(&renaming.item(item)?);
                    if let Some(array) = syntax.array_of_new_variables(item) {
                        let marker = format!("jamsat_owns({NUMBER}, array1d({PREFIX}{array}))");
                        template.add(&format!("constraint {marker}; "));
                    }
                    template.note_index_sets(item, compiler, &mut renaming)?;
                }
            }
        }
        if outputs.is_empty() {
            return Err("no output item".into());
        }
        template.add(&goal);
        template.add(&format!(
            "output [if fix(jamsat_copy) = {NUMBER} then {} else \"\" endif]; ",
            outputs.join(" ++ ")
        ));
        let copy = template.copy(&Form::Plain);
        if copy.contains(UNSHARED) {
            template.shared += &definitions_of_unshared();
        }
        if syntax.has_enum() && may_print_enums_as_numbers(&copy) {
            return Err("an enum, and a call of `format`, `show2d` or `show3d`".into());
        }
        template.has_shadowing = renaming.has_shadowing;
        Ok(template)
    }

    fn add(&mut self, items: &str) {
        self.lines.last_mut().expect("there is a first").rest += items;
    }

    fn copy(&self, form: &Form) -> String {
        let constraint = |number: Option<usize>, line: &Line| match form {
            Form::Implied(exempt) if number.is_none_or(|it| !exempt.contains(&it)) => {
                line.implied.clone()
            }
            _ => line.plain.clone(),
        };
        let lines = self.lines.iter().enumerate();
        lines.map(|(at, line)| constraint(at.checked_sub(1), line) + &line.rest).join("\n")
    }

    /// An implied constraint narrows no domain, which a model that looks at domains would notice.
    pub fn may_be_screened(&self) -> bool {
        let copy = self.copy(&Form::Plain);
        !REFLECTION.iter().any(|name| is_called_in(&copy, name))
    }

    /// The numbers of the constraints that call a function which the message names.
    pub fn callers(&self, message: &str) -> Vec<usize> {
        let calls = |line: &Line| words(message).any(|name| is_called_in(&line.plain, name));
        self.lines[1..].iter().positions(calls).collect()
    }

    /// The first place in a copy that a message of MiniZinc's names.
    pub fn place(&self, message: &str) -> Option<Place> {
        let locations = message.lines().filter_map(|line| line.strip_prefix("stdin:"));
        let mut numbers =
            locations.filter_map(|it| it.split(['.', ':']).next()?.parse::<usize>().ok());
        // They count from 1, and the first line is shared.
        let line = numbers.find_map(|number| number.checked_sub(2))?;
        let per_copy = self.lines.len();
        Some(Place { copy: line / per_copy, constraint: (line % per_copy).checked_sub(1) })
    }

    fn note_index_sets<'a>(
        &mut self,
        item: &SyntaxNode,
        compiler: &'a Compiler,
        renaming: &mut Renaming<'a>,
    ) -> Result<(), Obstacle> {
        let Some(name) = compiler.syntax.name(item) else { return Ok(()) };
        for (dimension, set) in compiler.syntax.index_sets(name) {
            self.index_sets.insert((name.into(), dimension), renaming.text(set)?);
        }
        Ok(())
    }

    /// The model with a copy for each case, and its data as JSON.
    pub fn write<'a>(
        &self,
        cases: impl Iterator<Item = &'a Parameters>,
        form: &Form,
    ) -> (String, String) {
        let items = self.copy(form);
        let index_set = |name: &str, at| self.index_sets.get(&(name.into(), at)).cloned();
        let mut data = DataText::default();
        let mut lines = cases.enumerate().map(|(copy, parameters)| {
            let prefix = format!("jamsat{copy}_");
            let line = data.add(parameters, &prefix, &index_set) + &items;
            line.replace(PREFIX, &prefix).replace(NUMBER, &copy.to_string())
        });
        let lines = lines.join("\n");
        (format!("{}{MARKERS}{}\n{lines}\n", self.shared, data.declarations()), data.json())
    }
}

/// [`UNSHARED`] returns its array, and marks the copy if the variables in it are all fixed. MiniZinc 2.6
/// could not read one definition for all types back in a printer.
fn definitions_of_unshared() -> String {
    let marked = "let { constraint if is_fixed(x) then jamsat_alone(copy) endif } in x";
    let kinds = [("", "x"), ("var", marked), ("var opt", marked)];
    let definition = |((kind, body), base)| {
        let array = format!("array[$$X] of {kind} {base}");
        format!("function {array}: {UNSHARED}(int: copy, {array}: x) :: promise_total = {body}; ")
    };
    iproduct!(kinds, ["bool", "$$E", "float"]).map(definition).collect()
}

/// What stands for a solve item, with its search annotations.
fn goal_marker<'a>(item: &'a SyntaxNode, renaming: &mut Renaming<'a>) -> Result<String, Obstacle> {
    let mut parts: Vec<_> = item.child_nodes().map(|part| renaming.text(part)).try_collect()?;
    let direction = match item.kind() {
        NodeKind::SolveMinimize => "minimize",
        NodeKind::SolveMaximize => "maximize",
        _ => return Ok(format!("constraint jamsat_satisfy({NUMBER}) {}; ", parts.join(" "))),
    };
    let objective = parts.pop().expect("the parser found an objective");
    Ok(format!(
        "any: {PREFIX}{GOAL} = {objective}; constraint jamsat_{direction}({NUMBER}, {PREFIX}{GOAL}) {}; ",
        parts.join(" ")
    ))
}

/// The copy that a name belongs to.
pub fn copy_named(name: &str) -> Option<usize> {
    name.strip_prefix("jamsat")?.split_once('_')?.0.parse().ok()
}

/// What a solution starts with, to be printed by the output of its own copy.
pub fn solution_heading(copy: usize) -> String {
    format!("jamsat_copy = {copy};\n")
}

/// The items that a marker in the FlatZinc stands for, if `constraint` is one, and its copy.
pub fn unmarked(constraint: &str) -> Option<(usize, String)> {
    let (marker, rest) = constraint.strip_prefix("constraint jamsat_")?.split_once('(')?;
    let (arguments, annotations) = rest.trim_end_matches(';').split_once(')')?;
    let (copy, term) = arguments.split_once(',').unwrap_or((arguments, ""));
    let item = match marker {
        "satisfy" | "minimize" | "maximize" => format!("solve {annotations} {marker} {term};"),
        "alone" => ALONE.into(),
        "owns" => String::new(),
        "holds" => format!("constraint bool_eq({term},true);"),
        _ => return None,
    };
    Some((copy.parse().ok()?, item))
}
