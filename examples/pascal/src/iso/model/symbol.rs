//! What a declaration gives a name or a label to.

use std::fmt;
use std::ops::Range;

use super::{Model, Scope, ScopeId, SymbolId, Type, TypeId};

/// What a [`Symbol`] is. It prints as a few words, such as `value parameter`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SymbolKind {
    /// A label.
    Label,
    /// A constant, which may be a value of an enumerated type.
    Constant,
    /// A type.
    Type,
    /// A variable of a `var` part, or `input` or `output`.
    Variable,
    /// A field of a record.
    Field,
    /// A procedure.
    Procedure,
    /// A function.
    Function,
    /// A parameter without `var`.
    ValueParameter,
    /// A parameter with `var`.
    VariableParameter,
    /// A parameter that is a procedure.
    ProceduralParameter,
    /// A parameter that is a function.
    FunctionalParameter,
    /// A bound of a conformant array.
    Bound,
}

impl SymbolKind {
    pub(in crate::iso) fn is_procedure(self) -> bool {
        matches!(self, Self::Procedure | Self::ProceduralParameter)
    }

    pub(in crate::iso) fn is_function(self) -> bool {
        matches!(self, Self::Function | Self::FunctionalParameter)
    }
}

impl fmt::Display for SymbolKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Label => "label",
            Self::Constant => "constant",
            Self::Type => "type",
            Self::Variable => "variable",
            Self::Field => "field",
            Self::Procedure => "procedure",
            Self::Function => "function",
            Self::ValueParameter => "value parameter",
            Self::VariableParameter => "variable parameter",
            Self::ProceduralParameter => "procedural parameter",
            Self::FunctionalParameter => "functional parameter",
            Self::Bound => "bound identifier",
        })
    }
}

#[derive(Clone, Debug)]
pub(in crate::iso) struct SymbolData<'s> {
    pub name: &'s str,
    pub kind: SymbolKind,
    pub span: Option<Range<usize>>,
    pub scope: ScopeId,
    pub ty: TypeId,
    pub ordinal: Option<i64>,
    pub parameters: Vec<SymbolId>,
    /// The offset before which a use comes too early.
    pub usable_from: usize,
    /// Whether a fault leaves its meaning open, so that no use of it can be judged.
    pub doubtful: bool,
}

impl<'s> SymbolData<'s> {
    pub fn new(name: &'s str, kind: SymbolKind, scope: ScopeId) -> Self {
        let (ty, parameters) = (TypeId::UNKNOWN, Vec::new());
        Self { name, kind, span: None, scope, ty, ordinal: None, parameters, usable_from: 0, doubtful: false }
    }
}

/// Something that the program declares, or a required identifier such as `integer`.
#[derive(Clone, Copy)]
pub struct Symbol<'c> {
    pub(super) model: &'c Model<'c>,
    pub(super) id: SymbolId,
}

impl<'c> Symbol<'c> {
    /// Its name or its digits, spelt as in its declaration.
    #[must_use]
    pub fn name(self) -> &'c str {
        self.model[self.id].name
    }

    /// What it is.
    #[must_use]
    pub fn kind(self) -> SymbolKind {
        self.model[self.id].kind
    }

    /// The bytes of its name in its declaration. A required identifier has none.
    #[must_use]
    pub fn span(self) -> Option<Range<usize>> {
        self.model[self.id].span.clone()
    }

    /// The scope that declares it.
    #[must_use]
    pub fn scope(self) -> Scope<'c> {
        self.model.scope(self.model[self.id].scope)
    }

    /// The type that it has, names or returns. There is none for a label, a procedure or a
    /// required function, or where a fault hides it.
    #[must_use]
    pub fn ty(self) -> Option<Type<'c>> {
        self.model.ty(self.model[self.id].ty)
    }

    /// For a constant of an ordinal type, what `ord` gives.
    #[must_use]
    pub fn ordinal(self) -> Option<i64> {
        self.model[self.id].ordinal
    }

    /// For a procedure or function that the program declares, its parameters in order.
    pub fn parameters(self) -> impl Iterator<Item = Self> {
        self.model[self.id].parameters.iter().map(move |&id| self.model.symbol(id))
    }
}

impl fmt::Debug for Symbol<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} `{}` at {:?}", self.kind(), self.name(), self.span())
    }
}
