//! Writes the parts of a model on one line, with names that no other copy has, and finds what would
//! mean something else in a copy.

use std::collections::BTreeSet;

use itertools::Itertools;
use zincite_syntax::{NodeKind, SyntaxElement, SyntaxNode, TokenKind};

use super::Obstacle;
use super::standard_names::{Sharing, is_impure, namesakes, sharing};
use crate::minizinc::compiler::Compiler;
use crate::minizinc::syntax::{Signature, Syntax, arity};

type Result<T> = std::result::Result<T, Obstacle>;

/// Stands for the start of a copy's names. No model that is batched has a control character.
pub const PREFIX: &str = "\0";
/// Stands for a copy's number.
pub const NUMBER: &str = "\u{1}";
/// What a copy calls the flag that implies its constraints, and its objective, after its prefix.
pub const FLAG: &str = "_flag";
pub const GOAL: &str = "_objective";
/// The function that finds out if a call might [share](Sharing) its result with another copy's.
pub const UNSHARED: &str = "jamsat_unshared";

pub struct Renaming<'a> {
    syntax: &'a Syntax,
    /// The names that the model declares, apart from its enums.
    values: BTreeSet<&'a str>,
    functions: BTreeSet<&'a str>,
    /// The library's functions that share only a name with one of those.
    namesakes: BTreeSet<Signature<'a>>,
    /// The local names in scope, the innermost last. Each is renamed by its place here, because
    /// MiniZinc gives only so many warnings, and those about shadowing would use them up.
    locals: Vec<&'a str>,
    /// A function's parameters come into scope only after the last of them.
    unbound_parameters: Vec<&'a str>,
    pub has_shadowing: bool,
}

impl<'a> Renaming<'a> {
    pub fn new(compiler: &'a Compiler) -> Result<Self> {
        let syntax = &compiler.syntax;
        let source = syntax.0.source();
        if !syntax.0.diagnostics().is_empty() || source.contains(['\0', '\u{1}']) {
            return Err("syntax that jamsat does not parse".into());
        }
        let is_value =
            |item: &&SyntaxNode| matches!(item.kind(), NodeKind::Declaration | NodeKind::TypeAlias);
        let values = syntax.items().filter(is_value).filter_map(|item| syntax.name(item));
        let functions: BTreeSet<_> = syntax.functions().collect();
        let library = if functions.is_empty() { Some(Vec::new()) } else { compiler.libraries() };
        let library = library.ok_or("functions, and no library to check them by")?;
        let namesakes = namesakes(&library, &functions);
        if let Some((name, _)) = functions.intersection(&namesakes).next() {
            return Err(format!("a function `{name}`, as the library has"));
        }
        Ok(Self {
            syntax,
            values: values.chain([GOAL]).collect(),
            functions: functions.into_iter().map(|(name, _)| name).collect(),
            namesakes,
            locals: Vec::new(),
            unbound_parameters: Vec::new(),
            has_shadowing: false,
        })
    }

    /// A whole item, with its semicolon.
    pub fn item(&mut self, item: &'a SyntaxNode) -> Result<String> {
        let text = self.text(item)?;
        if item.kind() == NodeKind::Assignment && !text.starts_with(PREFIX) {
            return Err("an assignment to an enum, or to a name of the library".into());
        }
        Ok(format!("{}; ", text.trim_end().trim_end_matches(';')))
    }

    pub fn text(&mut self, node: &'a SyntaxNode) -> Result<String> {
        use NodeKind::*;
        let mut pieces = match node.kind() {
            RecordType | RecordLiteral | NamedArgument => Err("a record or a named argument")?,
            AnnotationDeclaration | AnnotationCapture => Err("an annotation of its own")?,
            _ => self.spell_children(node, &[])?,
        };
        if let CallExpression | GeneratorCallExpression = node.kind()
            && let Some(name) = self.syntax.name(node)
            && !self.is_own((name, arity(node)))
        {
            match sharing((name, arity(node))) {
                Sharing::Never => {}
                Sharing::IfFixed => guard_first_argument(node, &mut pieces),
                Sharing::Possible => Err(format!("`{name}` as a function"))?,
            }
        }
        Ok(pieces.concat())
    }

    /// The condition, required only if the copy's [`FLAG`] holds. The flag goes as far in as it can, since
    /// MiniZinc skips the end of `i > 1 -> a[i - 1] < a[i]` only where the whole must hold.
    pub fn implied(&mut self, condition: &'a SyntaxNode) -> Result<String> {
        use NodeKind::*;
        let parts = condition.child_nodes().collect_vec();
        let has = |operator| self.syntax.own_tokens(condition).any(|token| token.kind == operator);
        let is_forall = self.syntax.name(condition) == Some("forall");
        let required = match condition.kind() {
            ParenthesizedExpression | ConditionalExpression => &parts[..],
            BinaryExpression if has(TokenKind::And) => &parts[..],
            BinaryExpression if has(TokenKind::Implies) => &parts[parts.len() - 1..],
            GeneratorCallExpression if is_forall => &parts[parts.len() - 1..],
            ConditionalBranch | ElseBranch => &parts[parts.len() - 1..],
            _ => return Ok(format!("({PREFIX}{FLAG} -> ({}))", self.text(condition)?)),
        };
        Ok(self.spell_children(condition, required)?.concat())
    }

    fn is_own(&self, function: Signature) -> bool {
        self.functions.contains(function.0) && !self.namesakes.contains(&function)
    }

    /// The text of each child. Those among the `required` are [implied](Self::implied).
    fn spell_children(
        &mut self,
        node: &'a SyntaxNode,
        required: &[&SyntaxNode],
    ) -> Result<Vec<String>> {
        use NodeKind::*;
        let (outside, children) = (self.locals.len(), node.children());
        // A comprehension's generators bind names for its head, and a name is bound after its
        // source or its definition, but before its `where`.
        let mut order: Vec<_> = (0..children.len()).collect();
        order.sort_by_key(|&at| match &children[at] {
            SyntaxElement::Node(part) if part.kind() == GeneratorList => 0,
            SyntaxElement::Node(part) if part.kind() != WhereFilter => 1,
            SyntaxElement::Token(_) => 2,
            SyntaxElement::Node(_) => 3,
        });
        let mut pieces = vec![String::new(); children.len()];
        for at in order {
            pieces[at] = match &children[at] {
                SyntaxElement::Node(part) if required.iter().any(|&it| std::ptr::eq(it, part)) => {
                    self.implied(part)?
                }
                SyntaxElement::Node(part) => self.text(part)?,
                SyntaxElement::Token(index) => self.token(*index, node)?,
            };
        }
        if node.kind() == ParameterList {
            self.locals.append(&mut self.unbound_parameters);
        }
        if !matches!(
            node.kind(),
            Generator | GeneratorList | Declaration | LetBlock | ParameterList
        ) {
            self.locals.truncate(outside);
        }
        Ok(pieces)
    }

    /// A token that belongs to `node` itself.
    fn token(&mut self, index: usize, node: &'a SyntaxNode) -> Result<String> {
        let token = &self.syntax.0.tokens()[index];
        let word = self.syntax.spelling(token);
        match token.kind {
            TokenKind::Whitespace | TokenKind::LineComment | TokenKind::BlockComment => {
                Ok(" ".into())
            }
            TokenKind::QuotedIdentifier | TokenKind::InfixIdentifier => Err("a quoted name".into()),
            TokenKind::Identifier
                if word != GOAL && (word.starts_with('_') || word.starts_with("jamsat")) =>
            {
                Err(format!("the name `{word}`"))
            }
            TokenKind::Identifier => self.name(word, node),
            _ => Ok(word.into()),
        }
    }

    fn name(&mut self, name: &'a str, node: &'a SyntaxNode) -> Result<String> {
        use NodeKind::*;
        let local = |place: usize| format!("jamsat_local_{place}");
        let is_item = self.syntax.items().any(|item| std::ptr::eq(item, node));
        let binds = matches!(node.kind(), Generator | Declaration | Parameter) && !is_item;
        if binds {
            self.has_shadowing |= self.locals.contains(&name)
                || (node.kind() != Parameter && self.values.contains(name));
            if node.kind() == Parameter {
                self.unbound_parameters.push(name);
                return Ok(local(self.unbound_parameters.len() - 1));
            }
            self.locals.push(name);
            return Ok(local(self.locals.len() - 1));
        }
        let is_function = matches!(
            node.kind(),
            CallExpression
                | GeneratorCallExpression
                | FunctionDeclaration
                | PredicateDeclaration
                | TestDeclaration
        );
        if !is_function && let Some(place) = self.locals.iter().rposition(|it| *it == name) {
            Ok(local(place))
        } else if self.is_own((name, arity(node))) || (!is_function && self.values.contains(name)) {
            Ok(format!("{PREFIX}{name}"))
        } else if is_impure(name) {
            Err(format!("`{name}`, which depends on more than its arguments"))
        } else {
            Ok(name.into())
        }
    }
}

/// Has [`UNSHARED`] look at the array that the call is given. The `pieces` spell its children.
fn guard_first_argument(call: &SyntaxNode, pieces: &mut [String]) {
    let parts = call.children().iter().positions(|it| matches!(it, SyntaxElement::Node(_)));
    let (first, last) = parts.minmax().into_option().expect("it has an argument");
    if call.kind() == NodeKind::GeneratorCallExpression {
        pieces[first] = format!("[{} | {}]", pieces[last], pieces[first]);
        pieces[first + 1..].fill(String::new());
        pieces[last] = ")".into();
    }
    pieces[first] = format!("{UNSHARED}({NUMBER}, {})", pieces[first]);
}
