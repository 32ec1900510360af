//! The classes of types, and when two types go together (6.4.5, 6.4.6). Each answer takes constant
//! time.

use super::{Form, MAXINT, Model, Packing, TypeId};

impl Model<'_> {
    /// The type itself, unless it is a subrange.
    pub fn host(&self, ty: TypeId) -> TypeId {
        if let Form::Subrange { host, .. } = self[ty].form { host } else { ty }
    }

    /// The first and last ordinal number of an ordinal type.
    pub fn bounds(&self, ty: TypeId) -> Option<(i64, i64)> {
        Some(match &self[ty].form {
            Form::Integer => (-MAXINT, MAXINT),
            Form::Boolean => (0, 1),
            Form::Char => (0, u32::from(char::MAX).into()),
            Form::Enumerated { constants } => (0, i64::try_from(constants.len()).ok()? - 1),
            &Form::Subrange { low, high, .. } => (low, high),
            _ => return None,
        })
    }

    pub fn is_ordinal(&self, ty: TypeId) -> bool {
        self.bounds(ty).is_some()
    }

    pub fn is_simple(&self, ty: TypeId) -> bool {
        ty == TypeId::REAL || self.is_ordinal(ty)
    }

    pub fn is_integer(&self, ty: TypeId) -> bool {
        self.host(ty) == TypeId::INTEGER
    }

    pub fn is_boolean(&self, ty: TypeId) -> bool {
        self.host(ty) == TypeId::BOOLEAN
    }

    pub fn is_number(&self, ty: TypeId) -> bool {
        ty == TypeId::REAL || self.is_integer(ty)
    }

    pub fn is_set(&self, ty: TypeId) -> bool {
        matches!(self[ty].form, Form::Set { .. } | Form::EmptySet)
    }

    pub fn is_pointer(&self, ty: TypeId) -> bool {
        matches!(self[ty].form, Form::Pointer { .. } | Form::Nil)
    }

    pub fn is_packed(&self, ty: TypeId) -> bool {
        self[ty].packing == Packing::Packed
    }

    pub fn is_conformant(&self, ty: TypeId) -> bool {
        matches!(self[ty].form, Form::Array { conformant: true, .. })
    }

    /// The index type and the component type.
    pub fn array(&self, ty: TypeId) -> Option<(TypeId, TypeId)> {
        if let Form::Array { index, component, .. } = self[ty].form { Some((index, component)) } else { None }
    }

    pub fn set_base(&self, ty: TypeId) -> Option<TypeId> {
        if let Form::Set { base } = self[ty].form { Some(base) } else { None }
    }

    pub fn file_component(&self, ty: TypeId) -> Option<TypeId> {
        match self[ty].form {
            Form::File { component } => Some(component),
            Form::Text => Some(TypeId::CHAR),
            _ => None,
        }
    }

    /// The length of a string type (6.4.3.2).
    pub fn string_length(&self, ty: TypeId) -> Option<i64> {
        let Form::Array { index, component: TypeId::CHAR, conformant: false } = self[ty].form else {
            return None;
        };
        match self[index].form {
            Form::Subrange { host: TypeId::INTEGER, low: 1, high: high @ 2.. } if self.is_packed(ty) => {
                Some(high)
            }
            _ => None,
        }
    }

    /// Whether they are the same type, or a fault leaves that open.
    pub fn same(&self, a: TypeId, b: TypeId) -> bool {
        a == b || self[a].faulty || self[b].faulty
    }

    pub fn compatible(&self, a: TypeId, b: TypeId) -> bool {
        self.same(self.host(a), self.host(b))
            || match (&self[a].form, &self[b].form) {
                (&Form::Set { base: x }, &Form::Set { base: y }) => {
                    let packings = [self[a].packing, self[b].packing];
                    self.host(x) == self.host(y)
                        && (packings[0] == packings[1] || packings.contains(&Packing::Either))
                }
                (Form::Set { .. }, Form::EmptySet)
                | (Form::EmptySet, Form::Set { .. })
                | (Form::Pointer { .. }, Form::Nil)
                | (Form::Nil, Form::Pointer { .. }) => true,
                _ => self.string_length(a).is_some_and(|length| self.string_length(b) == Some(length)),
            }
    }

    /// Assignment compatibility, apart from the ban on files and from what only values decide.
    pub fn assignable(&self, target: TypeId, value: TypeId) -> bool {
        self.compatible(target, value) || target == TypeId::REAL && self.is_integer(value)
    }
}
