//! The result of a check, and the questions that it answers.

use std::ops::Range;

use optable::{Child, Node};

use super::model::{Model, Symbol, Type};
use super::syntax::Tree;
use crate::{Diagnostic, Severity};

/// A program's tree, what its names and expressions mean, and what is wrong with it.
///
/// All offsets and spans are in bytes of the source.
#[derive(Clone, Debug)]
pub struct Checked<'s> {
    pub(super) tree: Tree<'s>,
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) model: Model<'s>,
}

/// A use of a name or a label.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reference<'c> {
    /// Where it is.
    pub span: Range<usize>,
    /// What it stands for.
    pub symbol: Symbol<'c>,
}

impl<'s> Checked<'s> {
    /// The tree. It has error nodes where the syntax is faulty.
    #[must_use]
    pub fn tree(&self) -> &Tree<'s> {
        &self.tree
    }

    /// The errors and warnings, in source order.
    #[must_use]
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether there are no errors. Warnings do not count.
    #[must_use]
    pub fn is_valid(&self) -> bool {
        self.diagnostics.iter().all(|diagnostic| diagnostic.severity != Severity::Error)
    }

    /// All that the program declares, in source order.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol<'_>> {
        self.model.declarations.iter().map(|&(_, symbol)| self.model.symbol(symbol))
    }

    /// Every use of a declared or required name, in source order. Declarations are not uses.
    pub fn references(&self) -> impl Iterator<Item = Reference<'_>> {
        let references = self.model.references.iter();
        references.map(|(span, symbol)| Reference { span: span.clone(), symbol: self.model.symbol(*symbol) })
    }

    /// What the name or label that covers `offset` declares or stands for.
    #[must_use]
    pub fn definition_at(&self, offset: usize) -> Option<Symbol<'_>> {
        [&self.model.references, &self.model.declarations].into_iter().find_map(|places| {
            let (span, symbol) = places.get(places.partition_point(|(span, _)| span.end <= offset))?;
            span.contains(&offset).then(|| self.model.symbol(*symbol))
        })
    }

    /// The type of an expression, variable, constant or type in [`tree`](Self::tree), unless a
    /// fault hides it. A variable has its declared type, even if that is a subrange.
    #[must_use]
    pub fn type_of<S>(&self, node: Node<'_, S>) -> Option<Type<'_>> {
        self.model.ty(*self.model.node_types.get(node.id())?)
    }

    /// The type of the innermost expression, variable, constant or type that covers `offset`.
    #[must_use]
    pub fn type_at(&self, offset: usize) -> Option<Type<'_>> {
        let path = std::iter::successors(Some(self.tree.root().untyped()), |node| {
            node.children().find_map(|child| match child {
                Child::Node(node) if node.span().contains(&offset) => Some(node),
                _ => None,
            })
        });
        let typed =
            |node: &Node<'_>| matches!(node.sort(), Some("Expr" | "Variable" | "Const" | "Type" | "Schema"));
        self.type_of(path.filter(typed).last()?)
    }
}
