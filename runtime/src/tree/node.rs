//! A node of a tree, and its children without their types.

use core::marker::PhantomData;
use core::ops::Range;

use optable_table::plan::{NO_FIELD, Operator, Single, Tag};

use super::builder::{
    CHILDLESS, ERROR, Id, LAST, MISSING_TOKEN, NONE, OPERATOR, Record, SINGLE, TOKEN, WHICH,
};
use super::{Data, Sort};
use crate::raw::Raw;
use crate::token::Token;

/// Stands for the sort of a node that may have any.
#[derive(Clone, Copy, Debug)]
pub enum Any {}

/// An operator in a tree, or after recovery an error. `S` is its sort.
///
/// It prints and compares as a [`Tree`](crate::Tree) does.
pub struct Node<'t, S = Any> {
    pub(super) data: &'t Data<'t>,
    pub(super) id: Id,
    sort: PhantomData<fn() -> S>,
}

impl<S> Clone for Node<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for Node<'_, S> {}

/// A child of a [`Node`].
#[derive(Clone, Copy, Debug)]
pub enum Child<'t> {
    /// An operand, or an error.
    Node(Node<'t>),
    /// A class token or a named literal.
    Token(Token<'t>),
}

impl Child<'_> {
    /// Its place in the source, in bytes.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        match self {
            Self::Node(node) => node.span(),
            Self::Token(token) => token.span(),
        }
    }
}

impl Record {
    /// A literal that recovery supplied shows as an error, unless a field needs it as a token.
    #[inline]
    pub(super) fn is_node(self) -> bool {
        match self.shape & !WHICH {
            OPERATOR | CHILDLESS | SINGLE | ERROR => true,
            MISSING_TOKEN => self.tag & !LAST == NO_FIELD,
            _ => false,
        }
    }
}

impl<'s> Data<'s> {
    #[inline]
    pub(super) fn record(&self, id: Id) -> Record {
        self.records[id as usize]
    }

    #[inline]
    pub(super) fn operator(&self, id: Id) -> Option<u16> {
        let shape = self.record(id).shape;
        match shape & !WHICH {
            OPERATOR | CHILDLESS => Some(shape & WHICH),
            SINGLE => Some(self.plan.singles[usize::from(shape & WHICH)].0),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn sort(&self, id: Id) -> Option<u16> {
        let shape = self.record(id).shape;
        let lacking = (shape & !WHICH == ERROR && shape & WHICH != WHICH).then_some(shape & WHICH);
        self.operator(id).map(|operator| self.plan.operators[usize::from(operator)].sort).or(lacking)
    }

    /// The name of a node's field with this tag, if there is one.
    pub(super) fn field(&self, id: Id, tag: Tag) -> Option<&'s str> {
        let fields = self.plan.operators[usize::from(self.operator(id)?)].fields;
        self.plan.fields[fields.range()].get(usize::from(tag)).map(|&name| self.plan.name(name))
    }

    /// The token of a token's record, or of an operator that is one token.
    #[inline]
    pub(super) fn token(&self, id: Id) -> Token<'s> {
        let Record { shape, start, end, .. } = self.record(id);
        let (kind, missing) = match shape & !WHICH {
            SINGLE => (self.plan.singles[usize::from(shape & WHICH)].1, false),
            ERROR => (optable_table::plan::INVALID, true),
            class => (shape & WHICH, class != TOKEN),
        };
        Token { plan: self.plan, source: self.source, raw: Raw { start, end, kind, missing } }
    }

    #[inline]
    pub(super) fn slots(&self, parent: Id) -> Slots {
        let next = match self.record(parent).shape & !WHICH {
            OPERATOR => self.record(parent - 1).next,
            SINGLE => parent,
            _ => NONE,
        };
        Slots { parent, next }
    }
}

/// A place among a node's children. An operator that is one token is its own only child.
#[derive(Clone, Copy)]
pub(super) struct Slots {
    pub parent: Id,
    next: Id,
}

impl Slots {
    /// The next child and its tag.
    #[inline]
    pub fn next(&mut self, data: &Data<'_>) -> Option<(Id, Tag)> {
        let id = self.next;
        let record = data.records.get(id as usize)?;
        if id == self.parent {
            self.next = NONE;
            let Single(.., tag) = data.plan.singles[usize::from(record.shape & WHICH)];
            return Some((id, tag));
        }
        self.next = if record.tag & LAST == 0 { record.next } else { NONE };
        Some((id, record.tag & !LAST))
    }

    /// The next child with this tag.
    #[inline]
    pub fn find(&mut self, data: &Data<'_>, tag: Tag) -> Option<Id> {
        core::iter::from_fn(|| self.next(data)).find(|child| child.1 == tag).map(|child| child.0)
    }

    pub fn is_done(self) -> bool {
        self.next == NONE
    }
}

/// The children of a [`Node`], in source order.
#[derive(Clone)]
pub struct Children<'t> {
    data: &'t Data<'t>,
    pub(super) slots: Slots,
}

impl<'t> Children<'t> {
    /// The next child and its tag.
    #[inline]
    pub(super) fn next_tagged(&mut self) -> Option<(Child<'t>, Tag)> {
        let (data, parent) = (self.data, self.slots.parent);
        let (id, tag) = self.slots.next(data)?;
        let is_node = id != parent && data.record(id).is_node();
        Some((if is_node { Child::Node(Node::new(data, id)) } else { Child::Token(data.token(id)) }, tag))
    }
}

impl<'t> Iterator for Children<'t> {
    type Item = Child<'t>;

    #[inline]
    fn next(&mut self) -> Option<Child<'t>> {
        self.next_tagged().map(|child| child.0)
    }
}

impl<'t, S> Node<'t, S> {
    #[inline]
    pub(super) fn new(data: &'t Data<'t>, id: Id) -> Self {
        Self { data, id, sort: PhantomData }
    }

    fn operator(self) -> Option<&'t Operator> {
        self.data.operator(self.id).map(|operator| &self.data.plan.operators[usize::from(operator)])
    }

    /// Its operator's name, or `Error`.
    #[must_use]
    pub fn name(self) -> &'t str {
        self.operator().map_or("Error", |operator| self.data.plan.name(operator.name))
    }

    /// Its sort's name. An error that is no operand has none.
    #[must_use]
    pub fn sort(self) -> Option<&'t str> {
        self.data.sort(self.id).map(|sort| self.data.plan.name(self.data.plan.sorts[usize::from(sort)].name))
    }

    /// Whether it stands for something that is lacking, or for text that recovery passed over.
    #[must_use]
    pub fn is_error(self) -> bool {
        self.operator().is_none()
    }

    /// Its place in the source, in bytes, from its first token to its last.
    #[inline]
    #[must_use]
    pub fn span(self) -> Range<usize> {
        let record = self.data.record(self.id);
        record.start as usize..record.end as usize
    }

    /// The source text of its span.
    #[must_use]
    pub fn text(self) -> &'t str {
        &self.data.source[self.span()]
    }

    /// A small number that no other node of the tree has, for keeping facts about nodes in a table.
    #[must_use]
    pub fn id(self) -> usize {
        self.id as usize
    }

    /// Its operands, class tokens, named literals and errors.
    #[must_use]
    pub fn children(self) -> Children<'t> {
        Children { data: self.data, slots: self.data.slots(self.id) }
    }

    /// The same node without its sort in its type.
    #[must_use]
    pub fn untyped(self) -> Node<'t> {
        Node::new(self.data, self.id)
    }

    /// The same node as one of the sort `T`, if it is that.
    #[must_use]
    pub fn cast<T: Sort>(self) -> Option<Node<'t, T>> {
        let same_table = core::ptr::eq(self.data.plan, <T::Language as crate::stream::Language>::plan());
        (same_table && self.data.sort(self.id) == Some(T::INDEX)).then(|| Node::new(self.data, self.id))
    }
}
