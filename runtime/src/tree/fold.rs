//! Turns a tree into the user's values, children first, without recursion.

use alloc::vec::Vec;
use core::ops::Range;

use optable_table::plan::{NO_FIELD, Tag};

use super::builder::Id;
use super::node::Slots;
use super::{Data, Node, Sort, Tree};
use crate::token::Token;

/// The operands under a node and then the node itself, each after its own operands.
pub struct Postorder<'t, 's> {
    data: &'t Data<'s>,
    open: Vec<(Slots, Tag)>,
}

impl<'t, 's> Postorder<'t, 's> {
    fn new(data: &'t Data<'s>, root: Id) -> Self {
        Self { data, open: alloc::vec![(data.slots(root), NO_FIELD)] }
    }
}

impl<'t, 's> Iterator for Postorder<'t, 's> {
    type Item = Folding<'t, 's>;

    fn next(&mut self) -> Option<Self::Item> {
        let data = self.data;
        loop {
            let (slots, tag) = self.open.last_mut()?;
            match slots.next(data) {
                Some((id, tag)) if id != slots.parent && data.sort(id).is_some() => {
                    self.open.push((data.slots(id), tag))
                }
                Some(_) => {}
                None => {
                    let (id, tag) = (slots.parent, *tag);
                    self.open.pop();
                    return Some(Folding { data, id, tag, depth: self.open.len() });
                }
            }
        }
    }
}

/// A node whose operands have their values.
pub struct Folding<'t, 's> {
    data: &'t Data<'s>,
    id: Id,
    tag: Tag,
    depth: usize,
}

#[doc(hidden)]
impl<'s> Folding<'_, 's> {
    #[must_use]
    pub fn sort(&self) -> u16 {
        self.data.sort(self.id).unwrap_or(u16::MAX)
    }

    /// The operator's index, which for an error is none of the table's.
    #[must_use]
    pub fn operator(&self) -> u16 {
        self.data.operator(self.id).unwrap_or(u16::MAX)
    }

    #[must_use]
    pub fn span(&self) -> Range<usize> {
        Node::<super::Any>::new(self.data, self.id).span()
    }

    #[must_use]
    pub fn error(&self) -> Token<'s> {
        self.data.token(self.id)
    }

    /// # Panics
    /// Never for a field that its pattern requires: recovery completes every operator.
    #[must_use]
    pub fn one(&self, tag: Tag) -> Token<'s> {
        self.optional(tag).expect("an operator has each token that its pattern requires")
    }

    #[must_use]
    pub fn optional(&self, tag: Tag) -> Option<Token<'s>> {
        self.data.slots(self.id).find(self.data, tag).map(|id| self.data.token(id))
    }

    #[must_use]
    pub fn many(&self, tag: Tag) -> Vec<Token<'s>> {
        let mut slots = self.data.slots(self.id);
        core::iter::from_fn(|| slots.find(self.data, tag)).map(|id| self.data.token(id)).collect()
    }
}

/// The values of one sort that wait for their parents, each with its node's depth and tag.
pub struct Values<T>(Vec<(usize, Tag, T)>);

#[doc(hidden)]
impl<T> Values<T> {
    pub const NONE: Self = Self(Vec::new());

    /// # Errors
    /// The one that it is given in place of a node's value.
    pub fn keep<E>(&mut self, node: &Folding<'_, '_>, value: Result<T, E>) -> Result<(), E> {
        self.0.push((node.depth, node.tag, value?));
        Ok(())
    }

    /// Where the values of a node's operands begin. Every deeper value has been taken by now.
    fn first(&self, parent: &Folding<'_, '_>) -> usize {
        self.0.iter().rposition(|value| value.0 <= parent.depth).map_or(0, |before| before + 1)
    }

    /// # Panics
    /// Never for a field that its pattern requires: recovery completes every operator.
    pub fn one(&mut self, parent: &Folding<'_, '_>, tag: Tag) -> T {
        self.optional(parent, tag).expect("an operator has each operand that its pattern requires")
    }

    pub fn optional(&mut self, parent: &Folding<'_, '_>, tag: Tag) -> Option<T> {
        let index = (self.first(parent)..self.0.len()).find(|&index| self.0[index].1 == tag)?;
        Some(self.0.remove(index).2)
    }

    pub fn many(&mut self, parent: &Folding<'_, '_>, tag: Tag) -> Vec<T> {
        self.0.extract_if(self.first(parent).., |value| value.1 == tag).map(|value| value.2).collect()
    }

    /// # Panics
    /// Never after a whole [`Postorder`] whose root is of this sort.
    #[must_use]
    pub fn root(mut self) -> T {
        self.0.pop().expect("the root is folded last").2
    }
}

/// A sort whose operands are all of the sort itself, so that one closure can fold it.
#[diagnostic::on_unimplemented(
    message = "one closure cannot fold this sort",
    note = "if it has operands of other sorts, implement the generated trait `Fold`, and call `fold_with`",
    note = "a `#[non_exhaustive]` table has no folds: use its views, or `walk`"
)]
#[doc(hidden)]
pub trait Closed: Sort {
    type Folded<'s, T>;

    fn folded<'s, T>(node: &Folding<'_, 's>, values: &mut Values<T>) -> Self::Folded<'s, T>;
}

/// A sort that `F`, an implementation of its table's `Fold`, can fold.
#[doc(hidden)]
pub trait FoldWith<'s, F>: Sort {
    type Value;
    type Error;

    /// # Errors
    /// The first that `folder` returns.
    fn fold(nodes: Postorder<'_, 's>, folder: &mut F) -> Result<Self::Value, Self::Error>;
}

fn fold<'s, S: Closed, T, E>(
    nodes: Postorder<'_, 's>,
    mut each: impl FnMut(S::Folded<'s, T>, Range<usize>) -> Result<T, E>,
) -> Result<T, E> {
    let mut values = Values::NONE;
    for node in nodes {
        let value = each(S::folded(&node, &mut values), node.span());
        values.keep(&node, value)?;
    }
    Ok(values.root())
}

impl<'s, S> Tree<'s, S> {
    /// Turns the tree into a value, from the leaves up. `each` is given a node as its sort's enum in
    /// the generated module `fold`, with values in place of operands, and the node's span.
    ///
    /// This is for a sort that has no operands of other sorts; else use [`Tree::fold_with`].
    ///
    /// # Errors
    /// The first that `each` returns.
    pub fn fold<T, E>(&self, each: impl FnMut(S::Folded<'s, T>, Range<usize>) -> Result<T, E>) -> Result<T, E>
    where
        S: Closed,
    {
        fold::<S, T, E>(Postorder::new(&self.data, self.root), each)
    }

    /// Turns the tree into a value, from the leaves up, with an implementation of the generated
    /// trait `Fold`. That has a type of value and a method for each sort.
    ///
    /// # Errors
    /// The first that `folder` returns.
    pub fn fold_with<F>(&self, folder: &mut F) -> Result<S::Value, S::Error>
    where
        S: FoldWith<'s, F>,
    {
        S::fold(Postorder::new(&self.data, self.root), folder)
    }
}

impl<'t, S> Node<'t, S> {
    /// [`Tree::fold`] from this node down.
    ///
    /// # Errors
    /// The first that `each` returns.
    pub fn fold<T, E>(self, each: impl FnMut(S::Folded<'t, T>, Range<usize>) -> Result<T, E>) -> Result<T, E>
    where
        S: Closed,
    {
        fold::<S, T, E>(Postorder::new(self.data, self.id), each)
    }

    /// [`Tree::fold_with`] from this node down.
    ///
    /// # Errors
    /// The first that `folder` returns.
    pub fn fold_with<F>(self, folder: &mut F) -> Result<S::Value, S::Error>
    where
        S: FoldWith<'t, F>,
    {
        S::fold(Postorder::new(self.data, self.id), folder)
    }
}
