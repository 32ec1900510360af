//! Typed views: a node as its sort's enum, with a field for each part of its pattern.

use core::fmt;
use core::marker::PhantomData;

use optable_table::plan::Tag;

use super::builder::Id;
use super::node::Slots;
use super::{Data, Node};
use crate::stream::Language;
use crate::token::Token;

/// A sort of a table. The macro implements it for the types in a generated module's `sort`.
pub trait Sort: Sized + 'static {
    /// The enum with a variant for each operator.
    type View<'t>;
    #[doc(hidden)]
    type Language: Language;
    #[doc(hidden)]
    const INDEX: u16;
    #[doc(hidden)]
    fn view(fields: Fields<'_>) -> Self::View<'_>;
}

impl<'t, S: Sort> Node<'t, S> {
    /// The node as its sort's enum.
    #[inline]
    #[must_use]
    pub fn view(self) -> S::View<'t> {
        S::view(Fields { data: self.data, id: self.id })
    }
}

/// What a field can hold.
#[doc(hidden)]
pub trait Typed<'t> {
    fn of(fields: Fields<'t>) -> Self;
}

impl<'t, S> Typed<'t> for Node<'t, S> {
    #[inline]
    fn of(fields: Fields<'t>) -> Self {
        Node::new(fields.data, fields.id)
    }
}

impl<'t> Typed<'t> for Token<'t> {
    #[inline]
    fn of(fields: Fields<'t>) -> Self {
        fields.data.token(fields.id)
    }
}

/// A node, as generated views read it.
#[derive(Clone, Copy)]
pub struct Fields<'t> {
    data: &'t Data<'t>,
    id: Id,
}

#[doc(hidden)]
impl<'t> Fields<'t> {
    /// The operator's index, which for an error is none of the table's.
    #[inline]
    #[must_use]
    pub fn operator(self) -> u16 {
        self.data.operator(self.id).unwrap_or(u16::MAX)
    }

    #[must_use]
    pub fn error(self) -> Token<'t> {
        self.data.token(self.id)
    }

    /// # Panics
    /// Never for a field that its pattern requires: recovery completes every operator.
    #[inline]
    #[must_use]
    pub fn one<T: Typed<'t>>(self, tag: Tag) -> T {
        self.optional(tag).expect("an operator has each child that its pattern requires")
    }

    #[inline]
    #[must_use]
    pub fn optional<T: Typed<'t>>(self, tag: Tag) -> Option<T> {
        self.many(tag).next()
    }

    #[inline]
    #[must_use]
    pub fn many<T>(self, tag: Tag) -> List<'t, T> {
        List { data: self.data, slots: self.data.slots(self.id), tag, item: PhantomData }
    }
}

/// The nodes or tokens of a repeated field, in source order.
pub struct List<'t, T> {
    data: &'t Data<'t>,
    slots: Slots,
    tag: Tag,
    item: PhantomData<fn() -> T>,
}

impl<T> Clone for List<'_, T> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<'t, T: Typed<'t>> Iterator for List<'t, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.slots.find(self.data, self.tag).map(|id| T::of(Fields { data: self.data, id }))
    }
}

impl<'t, T: Typed<'t> + fmt::Debug> fmt::Debug for List<'t, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
