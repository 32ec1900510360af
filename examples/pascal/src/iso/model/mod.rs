//! What a program means: its symbols, scopes and types. They lie in flat tables and name each other
//! by index, so nothing recurses, however deeply the program nests.

mod describe;
mod relation;
mod scope;
mod symbol;
mod ty;

use std::ops::{Index, IndexMut, Range};

pub(super) use self::describe::quoted;
pub(super) use self::scope::ScopeData;
pub use self::scope::{Scope, ScopeKind};
pub(super) use self::symbol::SymbolData;
pub use self::symbol::{Symbol, SymbolKind};
pub(super) use self::ty::{Form, MAXINT, Packing, TypeData};
pub use self::ty::{Type, TypeKind};

#[derive(Clone, Debug, Default)]
pub(super) struct Model<'s> {
    symbols: Vec<SymbolData<'s>>,
    scopes: Vec<ScopeData>,
    types: Vec<TypeData>,
    /// These two are in source order once the check is over.
    pub declarations: Vec<(Range<usize>, SymbolId)>,
    pub references: Vec<(Range<usize>, SymbolId)>,
    /// By [`optable::Node::id`].
    pub node_types: Vec<TypeId>,
}

/// For each table: its index type, the way to add a row, and the public handle of a row.
macro_rules! tables {
    ($($table:ident[$id:ident]: $data:ty, $add:ident, $handle:ident;)*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(super) struct $id(usize);

        impl<'s> Model<'s> {
            pub fn $add(&mut self, data: $data) -> $id {
                self.$table.push(data);
                $id(self.$table.len() - 1)
            }
        }

        impl<'s> Index<$id> for Model<'s> {
            type Output = $data;

            fn index(&self, id: $id) -> &$data {
                &self.$table[id.0]
            }
        }

        impl<'s> IndexMut<$id> for Model<'s> {
            fn index_mut(&mut self, id: $id) -> &mut $data {
                &mut self.$table[id.0]
            }
        }

        impl PartialEq for $handle<'_> {
            fn eq(&self, other: &Self) -> bool {
                self.id == other.id && std::ptr::addr_eq(self.model, other.model)
            }
        }

        impl Eq for $handle<'_> {}

        impl std::hash::Hash for $handle<'_> {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                self.id.hash(state);
            }
        }
    )*};
}

tables! {
    symbols[SymbolId]: SymbolData<'s>, add_symbol, Symbol;
    scopes[ScopeId]: ScopeData, add_scope, Scope;
    types[TypeId]: TypeData, add_type, Type;
}

impl Model<'_> {
    pub fn symbol(&self, id: SymbolId) -> Symbol<'_> {
        Symbol { model: self, id }
    }

    fn scope(&self, id: ScopeId) -> Scope<'_> {
        Scope { model: self, id }
    }

    pub fn ty(&self, id: TypeId) -> Option<Type<'_>> {
        (id != TypeId::UNKNOWN).then_some(Type { model: self, id })
    }
}
