//! Types (6.4). Each that is written out is a new one, so two are the same if their indices are.

use std::ops::{Range, RangeInclusive};

use super::{Model, ScopeId, Symbol, SymbolId, TypeId};

pub(in crate::iso) const MAXINT: i64 = i32::MAX as i64;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::iso) enum Form {
    /// The type of whatever has a fault that is already reported. It suits every purpose.
    Unknown,
    Integer,
    Real,
    Boolean,
    Char,
    Text,
    Nil,
    /// The type of `[]`.
    EmptySet,
    Enumerated {
        constants: Vec<SymbolId>,
    },
    Subrange {
        host: TypeId,
        low: i64,
        high: i64,
    },
    /// One dimension. The index type of a conformant array is the type of its bounds.
    Array {
        index: TypeId,
        component: TypeId,
        conformant: bool,
    },
    /// `variants` is the node of its variant part.
    Record {
        fields: ScopeId,
        variants: Option<usize>,
    },
    Set {
        base: TypeId,
    },
    File {
        component: TypeId,
    },
    /// The domain may be defined after the pointer, so its type is looked up on use.
    Pointer {
        domain: SymbolId,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::iso) enum Packing {
    Unpacked,
    Packed,
    /// A set constructor is whichever its context needs (6.7.1).
    Either,
}

impl Packing {
    pub fn of(packed: bool) -> Self {
        if packed { Self::Packed } else { Self::Unpacked }
    }
}

#[derive(Clone, Debug)]
pub(in crate::iso) struct TypeData {
    pub form: Form,
    pub packing: Packing,
    pub name: Option<SymbolId>,
    pub span: Option<Range<usize>>,
    /// Whether it is a file or has one among its components, at any depth.
    pub has_file: bool,
    /// Whether it is unknown, or an array, set or file that is made from such a type.
    pub faulty: bool,
}

impl TypeId {
    pub const UNKNOWN: Self = Self(0);
    pub const INTEGER: Self = Self(1);
    pub const REAL: Self = Self(2);
    pub const BOOLEAN: Self = Self(3);
    pub const CHAR: Self = Self(4);
    pub const TEXT: Self = Self(5);
    pub const NIL: Self = Self(6);
    pub const EMPTY_SET: Self = Self(7);
}

impl Model<'_> {
    /// A model with the types that [`TypeId`] has constants for.
    pub fn with_required_types() -> Self {
        use Form::{Boolean, Char, EmptySet, Integer, Nil, Real, Text, Unknown};
        let mut model = Self::default();
        for form in [Unknown, Integer, Real, Boolean, Char, Text, Nil, EmptySet] {
            let packing = if form == EmptySet { Packing::Either } else { Packing::Unpacked };
            model.new_type(form, packing, None);
        }
        model
    }

    pub fn new_type(&mut self, form: Form, packing: Packing, span: Option<Range<usize>>) -> TypeId {
        let (has_file, faulty) = match form {
            Form::Unknown => (false, true),
            Form::Text => (true, false),
            Form::File { component } => (true, self[component].faulty),
            Form::Set { base } => (false, self[base].faulty),
            Form::Array { index, component, .. } => {
                (self[component].has_file, self[index].faulty || self[component].faulty)
            }
            Form::Record { fields, .. } => {
                (self[fields].members.iter().any(|&field| self[self[field].ty].has_file), false)
            }
            _ => (false, false),
        };
        self.add_type(TypeData { form, packing, name: None, span, has_file, faulty })
    }
}

/// The form of a [`Type`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TypeKind {
    /// `integer`.
    Integer,
    /// `real`.
    Real,
    /// `boolean`.
    Boolean,
    /// `char`.
    Char,
    /// An enumerated type.
    Enumerated,
    /// A subrange of an ordinal type.
    Subrange,
    /// One dimension of an array. A string is a packed array of `char`.
    Array,
    /// One dimension of a conformant array.
    ConformantArray,
    /// A record.
    Record,
    /// A set.
    Set,
    /// A file other than `text`.
    File,
    /// `text`.
    Text,
    /// A pointer, or the type of `nil`.
    Pointer,
}

/// A type. Two are equal if the standard calls them the same type.
///
/// It prints as its name, or else in Pascal's notation, with `...` for long or deep parts.
#[derive(Clone, Copy)]
pub struct Type<'c> {
    pub(super) model: &'c Model<'c>,
    pub(super) id: TypeId,
}

impl<'c> Type<'c> {
    /// Its form.
    #[must_use]
    pub fn kind(self) -> TypeKind {
        match self.model[self.id].form {
            Form::Integer => TypeKind::Integer,
            Form::Real => TypeKind::Real,
            Form::Boolean => TypeKind::Boolean,
            Form::Char => TypeKind::Char,
            Form::Text => TypeKind::Text,
            Form::Enumerated { .. } => TypeKind::Enumerated,
            Form::Subrange { .. } => TypeKind::Subrange,
            Form::Array { conformant: false, .. } => TypeKind::Array,
            Form::Array { conformant: true, .. } => TypeKind::ConformantArray,
            Form::Record { .. } => TypeKind::Record,
            Form::Set { .. } | Form::EmptySet => TypeKind::Set,
            Form::File { .. } => TypeKind::File,
            Form::Pointer { .. } | Form::Nil => TypeKind::Pointer,
            Form::Unknown => unreachable!("`Model::ty` makes no handle for the unknown type"),
        }
    }

    /// The type definition that first gave it a name.
    #[must_use]
    pub fn definition(self) -> Option<Symbol<'c>> {
        self.model[self.id].name.map(|id| self.model.symbol(id))
    }

    /// Whether it is designated `packed`.
    #[must_use]
    pub fn is_packed(self) -> bool {
        self.model.is_packed(self.id)
    }

    /// For an ordinal type, the ordinal numbers of its first and last values.
    #[must_use]
    pub fn range(self) -> Option<RangeInclusive<i64>> {
        self.model.bounds(self.id).map(|(low, high)| low..=high)
    }

    /// For an array, its index type.
    #[must_use]
    pub fn index(self) -> Option<Self> {
        self.model.ty(self.model.array(self.id)?.0)
    }

    /// The type that it is made from: a subrange's host, the components of an array or a file, a
    /// set's base type, or a pointer's domain.
    #[must_use]
    pub fn inner(self) -> Option<Self> {
        self.model.ty(match self.model[self.id].form {
            Form::Subrange { host: inner, .. }
            | Form::Array { component: inner, .. }
            | Form::File { component: inner }
            | Form::Set { base: inner } => inner,
            Form::Text => TypeId::CHAR,
            Form::Pointer { domain } => self.model[domain].ty,
            _ => return None,
        })
    }

    /// The fields of a record, or the constants of an enumerated type, in order.
    pub fn members(self) -> impl Iterator<Item = Symbol<'c>> {
        let members = match &self.model[self.id].form {
            Form::Record { fields, .. } => &self.model[*fields].members[..],
            Form::Enumerated { constants } => constants,
            _ => &[],
        };
        members.iter().map(move |&id| self.model.symbol(id))
    }
}
