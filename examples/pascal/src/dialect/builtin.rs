//! The sizes and bounds of the built-in types, and the built-in constants, for `{$if}`.

use super::condition::Value;
use super::mode::Dialect;

/// What `sizeof`, `low` and `high` give for a type, as far as that is known.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Shape {
    pub size: Option<i128>,
    pub bounds: Option<(i128, i128)>,
}

impl Shape {
    pub fn sized(size: i128) -> Self {
        Self { size: Some(size), bounds: None }
    }

    fn integer(size: i128, signed: bool) -> Self {
        let count = 1 << (8 * size);
        Self {
            size: Some(size),
            bounds: Some(if signed { (-count / 2, count / 2 - 1) } else { (0, count - 1) }),
        }
    }

    /// A subrange is stored in the smallest integer that holds it.
    pub fn subrange(low: i128, high: i128) -> Self {
        let holds = |&size: &i128| {
            Self::integer(size, low < 0).bounds.is_some_and(|own| own.0 <= low && high <= own.1)
        };
        Self { size: [1, 2, 4, 8].into_iter().find(holds), bounds: Some((low, high)) }
    }
}

/// The compiler and machine that the symbols describe.
#[derive(Clone, Copy, Debug)]
pub(super) struct Target {
    pub mode: Dialect,
    /// Whether the compiler is Delphi itself.
    pub is_delphi: bool,
    pub wide_chars: bool,
    pub pointer: i128,
}

impl Target {
    pub fn shape(self, name: &str) -> Option<Shape> {
        Some(match name {
            "byte" | "uint8" | "ansichar" => Shape::integer(1, false),
            "word" | "uint16" | "widechar" | "unicodechar" => Shape::integer(2, false),
            "longword" | "cardinal" | "dword" | "uint32" => Shape::integer(4, false),
            "qword" | "uint64" => Shape::integer(8, false),
            "shortint" | "int8" => Shape::integer(1, true),
            "smallint" | "int16" => Shape::integer(2, true),
            "longint" | "int32" => Shape::integer(4, true),
            "int64" => Shape::integer(8, true),
            "integer" => {
                Shape::integer(if matches!(self.mode, Dialect::Turbo | Dialect::Fpc) { 2 } else { 4 }, true)
            }
            "char" => Shape::integer(if self.wide_chars { 2 } else { 1 }, false),
            "nativeint" | "ptrint" | "sizeint" | "intptr" => Shape::integer(self.pointer, true),
            "nativeuint" | "ptruint" | "sizeuint" | "uintptr" => Shape::integer(self.pointer, false),
            "boolean" | "bytebool" => Shape::sized(1),
            "wordbool" => Shape::sized(2),
            "longbool" | "single" => Shape::sized(4),
            "real" if self.mode == Dialect::Turbo => Shape::sized(6),
            "real48" => Shape::sized(6),
            "qwordbool" | "double" | "real" | "comp" | "currency" | "tdatetime" => Shape::sized(8),
            "extended" => Shape::sized(if self.is_delphi && self.pointer == 8 { 8 } else { 10 }),
            "shortstring" => Shape::sized(256),
            "pointer" | "codepointer" | "pchar" | "pansichar" | "pwidechar" | "pbyte" | "ansistring"
            | "widestring" | "unicodestring" | "rawbytestring" | "utf8string" | "tobject" | "tclass" => {
                Shape::sized(self.pointer)
            }
            "string" | "text" | "textfile" | "variant" | "olevariant" => Shape::default(),
            _ => return None,
        })
    }

    pub fn constant(self, name: &str) -> Option<Value> {
        let highest = |name| Some(Value::Int(self.shape(name)?.bounds?.1));
        match name {
            "true" | "false" => Some(Value::Bool(name == "true")),
            "maxint" => highest("integer"),
            "maxlongint" => highest("longint"),
            "maxsmallint" => highest("smallint"),
            "compilerversion" | "rtlversion" if self.is_delphi => Some(Value::Real(36.0)),
            _ => None,
        }
    }
}
