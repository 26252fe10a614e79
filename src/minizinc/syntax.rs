//! A model's syntax tree, for what MiniZinc's own description of it leaves out.

use zincite_syntax::literal_include_path;
use zincite_syntax::{NodeKind, ParsedFile, SyntaxElement, SyntaxNode, Token, TokenKind};

pub struct Syntax(pub ParsedFile);

/// A function's name, and how many arguments it takes.
pub type Signature<'a> = (&'a str, usize);

impl Syntax {
    pub fn new(text: &str) -> Self {
        Self(zincite_syntax::parse(text))
    }

    pub fn items(&self) -> impl Iterator<Item = &SyntaxNode> {
        self.0.tree().child_nodes()
    }

    /// The functions, predicates, tests and annotations that it declares.
    pub fn functions(&self) -> impl Iterator<Item = Signature<'_>> {
        use NodeKind::*;
        let declarations = self.items().filter(|item| {
            matches!(
                item.kind(),
                FunctionDeclaration
                    | PredicateDeclaration
                    | TestDeclaration
                    | AnnotationDeclaration
            )
        });
        declarations.filter_map(|item| Some((self.name(item)?, arity(item))))
    }

    pub fn has_enum(&self) -> bool {
        self.items().any(|item| item.kind() == NodeKind::EnumDeclaration)
    }

    pub fn has_objective(&self) -> bool {
        self.items()
            .any(|item| matches!(item.kind(), NodeKind::SolveMinimize | NodeKind::SolveMaximize))
    }

    /// The files that it includes.
    pub fn includes(&self) -> impl Iterator<Item = String> {
        let includes = self.items().filter(|item| item.kind() == NodeKind::Include);
        let paths = includes.map(|item| literal_include_path(&self.0, item).unwrap_or_default());
        paths.map(|path| String::from_utf8_lossy(&path).into_owned())
    }

    pub fn text(&self, node: &SyntaxNode) -> &str {
        self.0.source()[node.range()].trim()
    }

    pub fn spelling(&self, token: &Token) -> &str {
        &self.0.source()[token.range.clone()]
    }

    /// The tokens that belong to the node itself, and not to its parts.
    pub fn own_tokens<'a>(&'a self, node: &'a SyntaxNode) -> impl Iterator<Item = &'a Token> {
        node.children().iter().filter_map(|child| match child {
            SyntaxElement::Token(index) => Some(&self.0.tokens()[*index]),
            SyntaxElement::Node(_) => None,
        })
    }

    /// The name that the node declares, assigns, calls or is.
    pub fn name<'a>(&'a self, node: &'a SyntaxNode) -> Option<&'a str> {
        Some(self.spelt_name(node)?.trim_matches('\''))
    }

    fn spelt_name<'a>(&'a self, node: &'a SyntaxNode) -> Option<&'a str> {
        let is_name = |token: &&Token| {
            matches!(token.kind, TokenKind::Identifier | TokenKind::QuotedIdentifier)
        };
        self.own_tokens(node).find(is_name).map(|token| self.spelling(token))
    }

    /// The index sets that an array is declared with, by dimension, but for those left open.
    pub fn index_sets(&self, array: &str) -> Vec<(usize, &SyntaxNode)> {
        let type_ = self.type_of(array).filter(|type_| type_.kind() == NodeKind::ArrayType);
        let mut sets: Vec<_> =
            type_.into_iter().flat_map(SyntaxNode::child_nodes).enumerate().collect();
        // The last is the type of the cells.
        sets.pop();
        sets.retain(|(_, set)| set.kind() == NodeKind::DomainType && self.text(set) != "_");
        sets
    }

    /// The name that `item` declares, if it is an array of plain variables with no definition.
    pub fn array_of_new_variables<'a>(&'a self, item: &'a SyntaxNode) -> Option<&'a str> {
        let (type_, keywords) = self.new_variable(item)?;
        let is_plain =
            !keywords.iter().any(|word| ["opt", "set", "tuple", "record"].contains(word));
        self.name(item).filter(|_| type_.kind() == NodeKind::ArrayType && is_plain)
    }

    /// The name that `item` declares, as it is spelt, if that is one or more optional variables with no definition.
    pub fn new_optional_variable<'a>(&'a self, item: &'a SyntaxNode) -> Option<&'a str> {
        let (_, keywords) = self.new_variable(item)?;
        self.spelt_name(item)
            .filter(|_| keywords.get(1) == Some(&"opt") && !keywords.contains(&"set"))
    }

    /// The type of a variable or an array of them with no definition, and the words in the type of each one.
    fn new_variable<'a>(&'a self, item: &'a SyntaxNode) -> Option<(&'a SyntaxNode, Vec<&'a str>)> {
        let mut parts = item.child_nodes().filter(|part| part.kind() != NodeKind::Annotation);
        let (type_, definition) = (parts.next()?, parts.next());
        let is_array = type_.kind() == NodeKind::ArrayType;
        let cell = if is_array { type_.child_nodes().last()? } else { type_ };
        let keywords: Vec<_> = words(self.text(cell)).collect();
        let is_new = item.kind() == NodeKind::Declaration && definition.is_none();
        (is_new && keywords.first() == Some(&"var")).then_some((type_, keywords))
    }

    /// The members of the enum that `name` or its cells belong to, if the model lists them.
    pub fn members(&self, name: &str) -> Option<Vec<String>> {
        let mut type_ = self.type_of(name)?;
        if matches!(type_.kind(), NodeKind::ArrayType | NodeKind::ListType) {
            type_ = type_.child_nodes().last()?;
        }
        let domain = self.text(type_.child_nodes().next()?);
        let declaration = self.item(NodeKind::EnumDeclaration, domain)?;
        let lists: Vec<_> = match self.item(NodeKind::Assignment, domain) {
            Some(assignment) => assignment.child_nodes().collect(),
            None => declaration.child_nodes().last()?.child_nodes().collect(),
        };
        let mut members = Vec::new();
        for list in lists {
            if !matches!(list.kind(), NodeKind::EnumCases | NodeKind::SetLiteral) {
                return None;
            }
            members.extend(list.child_nodes().filter_map(|it| self.name(it)).map(String::from));
        }
        (!members.is_empty()).then_some(members)
    }

    fn type_of(&self, name: &str) -> Option<&SyntaxNode> {
        self.item(NodeKind::Declaration, name)?.child_nodes().next()
    }

    fn item(&self, kind: NodeKind, name: &str) -> Option<&SyntaxNode> {
        self.items().find(|item| item.kind() == kind && self.name(item) == Some(name))
    }
}

/// How many arguments a call has, or a function's declaration takes.
pub fn arity(node: &SyntaxNode) -> usize {
    match node.kind() {
        NodeKind::CallExpression => node.child_nodes().count(),
        NodeKind::GeneratorCallExpression => 1,
        _ => {
            let lists = node.child_nodes().filter(|part| part.kind() == NodeKind::ParameterList);
            lists.flat_map(SyntaxNode::child_nodes).count()
        }
    }
}

/// The names and keywords in text that MiniZinc wrote, without parsing it.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    let pieces = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    pieces.filter(|word| word.starts_with(|c: char| !c.is_ascii_digit()))
}

/// Whether `text` seems to declare or call a function of this name, without parsing it.
pub fn is_called_in(text: &str, name: &str) -> bool {
    text.match_indices(name).any(|(at, _)| {
        !text[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_')
            && text[at + name.len()..].trim_start().starts_with('(')
    })
}
