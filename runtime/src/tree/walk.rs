//! Visits a tree in source order, with a stack on the heap.

use alloc::vec::Vec;

use optable_table::plan::Tag;

use super::builder::Id;
use super::{Child, Children, Node};
use crate::token::Token;

/// One moment of a [`Walk`].
#[derive(Clone, Copy, Debug)]
pub enum Visit<'t> {
    /// Before a node's children.
    Enter(Node<'t>),
    /// A class token or a named literal.
    Token(Token<'t>),
    /// After a node's children.
    Leave(Node<'t>),
}

/// All of a node and what is under it, in source order. [`Node::walk`] makes one.
#[derive(Clone)]
pub struct Walk<'t> {
    root: Node<'t>,
    begun: bool,
    open: Vec<Children<'t>>,
    /// The parent and tag of what was just visited.
    field: Option<(Id, Tag)>,
}

impl<'t> Walk<'t> {
    /// The name of the field that holds the node just entered, or the token just visited.
    #[must_use]
    pub fn field(&self) -> Option<&'t str> {
        self.field.and_then(|(parent, tag)| self.root.data.field(parent, tag))
    }

    /// Passes over the remaining children of the innermost open node. It is left next.
    pub fn skip_children(&mut self) {
        if let Some(children) = self.open.last_mut() {
            children.for_each(drop);
        }
    }

    /// For each open node, outermost first, whether children remain.
    pub(super) fn remaining(&self) -> impl ExactSizeIterator<Item = bool> {
        self.open.iter().map(|children| !children.slots.is_done())
    }
}

impl<'t> Iterator for Walk<'t> {
    type Item = Visit<'t>;

    #[inline]
    fn next(&mut self) -> Option<Visit<'t>> {
        let next = if core::mem::replace(&mut self.begun, true) {
            let children = self.open.last_mut()?;
            let next = children.next_tagged();
            self.field = next.map(|next| (children.slots.parent, next.1));
            next.map(|next| next.0)
        } else {
            Some(Child::Node(self.root))
        };
        Some(match next {
            Some(Child::Node(node)) => {
                self.open.push(node.children());
                Visit::Enter(node)
            }
            Some(Child::Token(token)) => Visit::Token(token),
            None => Visit::Leave(Node::new(self.root.data, self.open.pop()?.slots.parent)),
        })
    }
}

impl<'t, S> Node<'t, S> {
    /// Visits this node and everything under it.
    #[must_use]
    pub fn walk(self) -> Walk<'t> {
        Walk { root: self.untyped(), begun: false, open: Vec::with_capacity(16), field: None }
    }

    /// Whether recovery left an error or a missing token here or anywhere under here.
    #[must_use]
    pub fn has_errors(self) -> bool {
        self.walk().any(|visit| match visit {
            Visit::Enter(node) | Visit::Leave(node) => node.is_error(),
            Visit::Token(token) => token.is_missing(),
        })
    }
}

impl<S> PartialEq for Node<'_, S> {
    fn eq(&self, other: &Self) -> bool {
        fn keys(mut walk: Walk<'_>) -> impl Iterator<Item = impl PartialEq> {
            core::iter::from_fn(move || {
                let key = match walk.next()? {
                    Visit::Enter(node) => {
                        (node.sort(), Some(node.name()), None, node.is_error().then(|| node.text()))
                    }
                    Visit::Token(token) => (None, None, Some(token.kind()), Some(token.text())),
                    Visit::Leave(_) => (None, None, None, None),
                };
                Some((key, walk.field()))
            })
        }
        keys(self.walk()).eq(keys(other.walk()))
    }
}

impl<S> Eq for Node<'_, S> {}
