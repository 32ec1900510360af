//! A region of the program in which names are declared (6.2.2).

use std::fmt;
use std::ops::Range;

use super::{Model, ScopeId, Symbol, SymbolId};

/// What a [`Scope`] is the region of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ScopeKind {
    /// The region around the program, which has the required identifiers such as `integer`.
    Required,
    /// The program's block.
    Program,
    /// The parameters of a procedure or function, and its block if it has one.
    Routine,
    /// A record type, with the fields of all its variants.
    Record,
}

#[derive(Clone, Debug)]
pub(in crate::iso) struct ScopeData {
    pub kind: ScopeKind,
    pub span: Range<usize>,
    pub parent: Option<ScopeId>,
    pub owner: Option<SymbolId>,
    /// Of several symbols with one name, only the first.
    pub members: Vec<SymbolId>,
}

/// A region in which names are declared.
#[derive(Clone, Copy)]
pub struct Scope<'c> {
    pub(super) model: &'c Model<'c>,
    pub(super) id: ScopeId,
}

impl<'c> Scope<'c> {
    /// What it is the region of.
    #[must_use]
    pub fn kind(self) -> ScopeKind {
        self.model[self.id].kind
    }

    /// Its bytes in the source. After `forward`, these are the declaration that has the block.
    #[must_use]
    pub fn span(self) -> Range<usize> {
        self.model[self.id].span.clone()
    }

    /// The scope around it. Only that of the required identifiers has none.
    #[must_use]
    pub fn parent(self) -> Option<Self> {
        self.model[self.id].parent.map(|id| self.model.scope(id))
    }

    /// The procedure or function that it belongs to, or the type that names the record.
    #[must_use]
    pub fn owner(self) -> Option<Symbol<'c>> {
        self.model[self.id].owner.map(|id| self.model.symbol(id))
    }

    /// What is declared directly in it.
    pub fn symbols(self) -> impl Iterator<Item = Symbol<'c>> {
        self.model[self.id].members.iter().map(move |&id| self.model.symbol(id))
    }
}

impl fmt::Debug for Scope<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} at {:?}", self.kind(), self.span())
    }
}
