//! A parsed input: one flat buffer of records that point into the source. Nothing here recurses.

#[doc(hidden)]
pub(crate) mod builder;
pub(crate) mod fold;
mod node;
mod print;
pub(crate) mod replay;
mod view;
mod walk;

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use optable_table::plan::Plan;

use self::builder::{CHILDLESS, Id, OPERATOR, Record, SINGLE};
pub use self::node::{Any, Child, Children, Node};
pub use self::view::{Fields, List, Sort, Typed};
pub use self::walk::{Visit, Walk};

#[derive(Clone)]
pub(crate) struct Data<'s> {
    pub plan: &'s Plan,
    pub source: &'s str,
    pub records: Vec<Record>,
}

/// The tree of a source text, whose root is of the sort `S`.
///
/// It prints as an S-expression: `(Operator child …)`, with the operands, class tokens and named
/// literals in source order. Trees are equal if they have the same operators and token texts in
/// the same places; spans and skipped blanks do not count.
pub struct Tree<'s, S = Any> {
    data: Data<'s>,
    root: Id,
    sort: PhantomData<fn() -> S>,
}

impl<'s, S> Tree<'s, S> {
    pub(crate) fn new(data: Data<'s>, root: Id) -> Self {
        Self { data, root, sort: PhantomData }
    }

    /// The outermost node.
    #[must_use]
    pub fn root(&self) -> Node<'_, S> {
        Node::new(&self.data, self.root)
    }

    /// The text that spans refer to.
    #[must_use]
    pub fn source(&self) -> &'s str {
        self.data.source
    }

    /// The node with this [`Node::id`], if there is one.
    #[must_use]
    pub fn node(&self, id: usize) -> Option<Node<'_>> {
        self.data
            .records
            .get(id)
            .filter(|record| record.is_node())
            .map(|_| Node::new(&self.data, crate::raw::narrow(id)))
    }

    /// Every node whose operator has one of these names, each after those under it. This passes over
    /// the other nodes much faster than a [walk](Node::walk) does.
    pub fn nodes_named(&self, names: &[&str]) -> impl Iterator<Item = Node<'_>> + use<'_, 's, S> {
        let (data, plan) = (&self.data, self.data.plan);
        let is_wanted =
            |operator: u16| names.contains(&plan.name(plan.operators[usize::from(operator)].name));
        let mut shapes = alloc::boxed::Box::new([0_u64; (1 << u16::BITS) / 64]);
        let operators = (0..).take(plan.operators.len()).filter(|&operator| is_wanted(operator));
        let singles = (0..).zip(plan.singles.iter()).filter(|(_, single)| is_wanted(single.0));
        for shape in
            operators.flat_map(|it| [OPERATOR | it, CHILDLESS | it]).chain(singles.map(|it| SINGLE | it.0))
        {
            shapes[usize::from(shape / 64)] |= 1 << (shape % 64);
        }
        data.records
            .iter()
            .enumerate()
            .filter(move |(_, record)| shapes[usize::from(record.shape / 64)] >> (record.shape % 64) & 1 == 1)
            .map(|(id, _)| Node::new(data, crate::raw::narrow(id)))
    }

    /// The tree as an indented drawing; see [`Node::drawing`].
    #[must_use]
    pub fn drawing(&self) -> impl fmt::Display {
        self.root().drawing()
    }

    /// The tree as JSON; see [`Node::json`].
    #[must_use]
    pub fn json(&self) -> impl fmt::Display {
        self.root().json()
    }

    /// The tree as a Graphviz graph.
    #[must_use]
    pub fn dot(&self) -> impl fmt::Display {
        self.root().dot()
    }
}

impl<S> Clone for Tree<'_, S> {
    fn clone(&self) -> Self {
        Self::new(self.data.clone(), self.root)
    }
}

impl<S> PartialEq for Tree<'_, S> {
    fn eq(&self, other: &Self) -> bool {
        self.root() == other.root()
    }
}

impl<S> Eq for Tree<'_, S> {}

impl<S> fmt::Display for Tree<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}

impl<S> fmt::Debug for Tree<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
