//! The required identifiers (6.2.2.10), and the required functions on numbers and ordinals (6.6.6).
//! They are ordinary symbols of a scope around the program, so a program can redefine them.

use foldhash::HashMap;
use optable::Token;

use super::Checker;
use super::call::{Argument, wrong_count};
use super::value::Value;
use crate::iso::code;
use crate::iso::model::{MAXINT, Model, ScopeKind, SymbolData, SymbolId, SymbolKind, TypeId};
use crate::iso::syntax::node;

/// The required procedures and functions, in groups that follow one rule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Required {
    FileHandling,
    Read,
    Readln,
    Write,
    Writeln,
    Page,
    New,
    Dispose,
    Pack,
    Unpack,
    Eof,
    Eoln,
    Function(Function),
}

/// Those with one argument that is a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Function {
    /// Its result has its argument's type.
    Arithmetic,
    /// Its result is real.
    Analytic,
    Transfer,
    Ord,
    Chr,
    /// It adds this to the ordinal number.
    Step(i64),
    Odd,
}

pub(super) type Meanings = HashMap<SymbolId, Required>;

const ROUTINES: [(&[&str], Required); 20] = [
    (&["rewrite", "put", "reset", "get"], Required::FileHandling),
    (&["read"], Required::Read),
    (&["readln"], Required::Readln),
    (&["write"], Required::Write),
    (&["writeln"], Required::Writeln),
    (&["page"], Required::Page),
    (&["new"], Required::New),
    (&["dispose"], Required::Dispose),
    (&["pack"], Required::Pack),
    (&["unpack"], Required::Unpack),
    (&["eof"], Required::Eof),
    (&["eoln"], Required::Eoln),
    (&["abs", "sqr"], Required::Function(Function::Arithmetic)),
    (&["sin", "cos", "exp", "ln", "sqrt", "arctan"], Required::Function(Function::Analytic)),
    (&["trunc", "round"], Required::Function(Function::Transfer)),
    (&["ord"], Required::Function(Function::Ord)),
    (&["chr"], Required::Function(Function::Chr)),
    (&["succ"], Required::Function(Function::Step(1))),
    (&["pred"], Required::Function(Function::Step(-1))),
    (&["odd"], Required::Function(Function::Odd)),
];

const TYPES: [(&str, TypeId); 5] = [
    ("integer", TypeId::INTEGER),
    ("real", TypeId::REAL),
    ("boolean", TypeId::BOOLEAN),
    ("char", TypeId::CHAR),
    ("text", TypeId::TEXT),
];

const CONSTANTS: [(&str, TypeId, i64); 3] =
    [("false", TypeId::BOOLEAN, 0), ("true", TypeId::BOOLEAN, 1), ("maxint", TypeId::INTEGER, MAXINT)];

impl Checker<'_> {
    pub(super) fn declare_required(&mut self) {
        self.open_scope(ScopeKind::Required, 0..self.source.len(), None);
        for (names, required) in ROUTINES {
            let is_function = matches!(required, Required::Eof | Required::Eoln | Required::Function(_));
            let kind = if is_function { SymbolKind::Function } else { SymbolKind::Procedure };
            for name in names {
                let symbol = self.add_required(name, kind, TypeId::UNKNOWN);
                self.required.insert(symbol, required);
            }
        }
        for (name, ty, ordinal) in CONSTANTS {
            let symbol = self.add_required(name, SymbolKind::Constant, ty);
            self.model[symbol].ordinal = Some(ordinal);
        }
        for (name, ty) in TYPES {
            self.model[ty].name = Some(self.add_required(name, SymbolKind::Type, ty));
        }
    }

    fn add_required(&mut self, name: &'static str, kind: SymbolKind, ty: TypeId) -> SymbolId {
        let symbol =
            self.model.add_symbol(SymbolData { ty, ..SymbolData::new(name, kind, self.names.scope()) });
        self.add_member(symbol);
        symbol
    }

    pub(super) fn required_call(
        &mut self,
        required: Required,
        name: Token<'_>,
        arguments: &[Argument<'_>],
    ) -> Value {
        if !matches!(required, Required::Write | Required::Writeln) {
            self.refuse_widths(arguments);
        }
        match required {
            Required::FileHandling => self.file_handling(name, arguments),
            Required::Read | Required::Readln => self.read(name, arguments, required == Required::Readln),
            Required::Write | Required::Writeln => self.write(name, arguments, required == Required::Writeln),
            Required::Page => self.optional_file(name, arguments, "6.9.5", "output", true),
            Required::New | Required::Dispose => self.allocation(name, arguments, required == Required::New),
            Required::Pack | Required::Unpack => self.transfer(name, arguments, required == Required::Pack),
            Required::Eof | Required::Eoln => {
                self.optional_file(name, arguments, "6.6.6.5", "input", required == Required::Eoln);
                return Value::of(TypeId::BOOLEAN);
            }
            Required::Function(function) => return self.required_function(function, name, arguments),
        }
        Value::UNKNOWN
    }

    /// The arguments, if there are `N`.
    pub(super) fn exactly<'t, const N: usize>(
        &mut self,
        clause: &'static str,
        name: Token<'_>,
        arguments: &[Argument<'t>],
    ) -> Option<[node::Expr<'t>; N]> {
        let arguments: [Argument<'t>; N] = arguments.try_into().ok().or_else(|| {
            let wanted = format!("{N} argument{}", if N == 1 { "" } else { "s" });
            self.report(wrong_count(clause, name, &wanted, arguments));
            None
        })?;
        Some(arguments.map(|argument| argument.value))
    }

    fn required_function(
        &mut self,
        function: Function,
        name: Token<'_>,
        arguments: &[Argument<'_>],
    ) -> Value {
        type Class = fn(&Model<'_>, TypeId) -> bool;
        let (clause, class, needs): (_, Class, _) = match function {
            Function::Arithmetic | Function::Analytic => ("6.6.6.2", |it, ty| it.is_number(ty), "a number"),
            Function::Transfer => ("6.6.6.3", |_, ty| ty == TypeId::REAL, "a real number"),
            Function::Ord | Function::Step(_) => ("6.6.6.4", |it, ty| it.is_ordinal(ty), "an ordinal value"),
            Function::Chr => ("6.6.6.4", |it, ty| it.is_integer(ty), "an integer"),
            Function::Odd => ("6.6.6.5", |it, ty| it.is_integer(ty), "an integer"),
        };
        let Some([argument]) = self.exactly(clause, name, arguments) else { return Value::UNKNOWN };
        let value = self.value(argument);
        let fits = self.require(
            (code::ARGUMENT_TYPE, clause),
            argument.span(),
            value.ty,
            class,
            format_args!("`{name}` needs {needs}"),
        );
        let (host, known) =
            if fits { (self.model.host(value.ty), value.known()) } else { (TypeId::UNKNOWN, None) };
        let (ty, ordinal) = match function {
            Function::Arithmetic => (host, None),
            Function::Analytic => (TypeId::REAL, None),
            Function::Transfer => (TypeId::INTEGER, None),
            Function::Ord => (TypeId::INTEGER, known),
            Function::Chr => (TypeId::CHAR, known),
            Function::Step(step) => (host, known.map(|ordinal| ordinal + step)),
            Function::Odd => (TypeId::BOOLEAN, None),
        };
        if let (Some(ordinal), Some((low, high))) = (ordinal, self.model.bounds(ty))
            && !(low..=high).contains(&ordinal)
        {
            let message =
                format!("{} has no value with the ordinal number {ordinal}", self.model.describe(ty));
            self.warn((code::OUT_OF_RANGE, clause), argument.span(), message);
            return Value::of(ty);
        }
        Value::ordinal(ty, ordinal)
    }
}
