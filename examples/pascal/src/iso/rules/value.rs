//! What is known of each expression, variable, constant and type in the tree.

use foldhash::HashMap;
use optable::Node;

use super::Checker;
use crate::iso::model::{Form, Packing, SymbolId, TypeId};

#[derive(Clone, Copy)]
pub(super) struct Value {
    pub ty: TypeId,
    /// An ordinal number that is known, twice; or the least and greatest known members of a set.
    pub range: Option<(i64, i64)>,
    pub denotes: Denotes,
}

#[derive(Clone, Copy)]
pub(super) enum Denotes {
    /// A value and no more.
    Value,
    /// What the syntax of a constant allows (6.3).
    Constant {
        signed: bool,
    },
    Variable(Access),
    /// A procedure, function or type by its bare name. Whether that is a call, an argument or a
    /// fault depends on where it stands.
    Name(SymbolId),
}

/// How a variable is reached.
#[derive(Clone, Copy, Default)]
pub(super) struct Access {
    /// The symbol, if the variable is just a name.
    pub entire: Option<SymbolId>,
    /// Whether it is directly a component of a packed variable.
    pub in_packed: bool,
    /// Whether it is the tag of a variant part.
    pub is_tag: bool,
}

impl Value {
    pub const UNKNOWN: Self = Self::of(TypeId::UNKNOWN);

    pub const fn of(ty: TypeId) -> Self {
        Self { ty, range: None, denotes: Denotes::Value }
    }

    pub fn ordinal(ty: TypeId, ordinal: Option<i64>) -> Self {
        Self { range: ordinal.map(|ordinal| (ordinal, ordinal)), ..Self::of(ty) }
    }

    pub fn variable(ty: TypeId, access: Access) -> Self {
        Self { denotes: Denotes::Variable(access), ..Self::of(ty) }
    }

    /// For a value of an ordinal type, its number if that is known.
    pub fn known(self) -> Option<i64> {
        self.range.map(|(ordinal, _)| ordinal)
    }
}

#[derive(Default)]
pub(super) struct Values {
    by_node: Vec<Value>,
    /// The types that no one wrote out are made once each, so that they are the same type.
    strings: HashMap<i64, TypeId>,
    sets: HashMap<(TypeId, Packing), TypeId>,
}

impl Values {
    pub fn get<S>(&self, node: Node<'_, S>) -> Value {
        self.by_node.get(node.id()).copied().unwrap_or(Value::UNKNOWN)
    }

    pub fn set<S>(&mut self, node: Node<'_, S>, value: Value) {
        if self.by_node.len() <= node.id() {
            self.by_node.resize(node.id() + 1, Value::UNKNOWN);
        }
        self.by_node[node.id()] = value;
    }

    pub fn into_types(self) -> Vec<TypeId> {
        self.by_node.iter().map(|value| value.ty).collect()
    }
}

impl Checker<'_> {
    /// The type of a character string of two or more characters (6.1.7).
    pub(super) fn string_type(&mut self, length: i64) -> TypeId {
        *self.values.strings.entry(length).or_insert_with(|| {
            let index = Form::Subrange { host: TypeId::INTEGER, low: 1, high: length };
            let index = self.model.new_type(index, Packing::Unpacked, None);
            let array = Form::Array { index, component: TypeId::CHAR, conformant: false };
            self.model.new_type(array, Packing::Packed, None)
        })
    }

    /// The canonical set type of an ordinal type (6.4.3.4).
    pub(super) fn canonical_set(&mut self, base: TypeId, packing: Packing) -> TypeId {
        let base = self.model.host(base);
        let new = || self.model.new_type(Form::Set { base }, packing, None);
        *self.values.sets.entry((base, packing)).or_insert_with(new)
    }
}
