//! ISO 7185 Pascal, level 1: every rule that can be checked without running the program.
//!
//! ```
//! use optable_pascal::iso::{self, SymbolKind};
//!
//! let source = "program p; var count: 0..9; begin count := count / 2 end.";
//! let checked = iso::check(source);
//!
//! let [fault] = checked.diagnostics() else { panic!() };
//! assert_eq!((fault.code, fault.clause), ("type-mismatch", Some("6.8.2.2")));
//! assert_eq!(&source[fault.span.clone()], "count / 2");
//!
//! let count = checked.definition_at(source.rfind("count").unwrap()).unwrap();
//! assert_eq!((count.kind(), count.span()), (SymbolKind::Variable, Some(15..20)));
//! assert_eq!(count.ty().unwrap().to_string(), "0..9");
//! assert_eq!(checked.type_at(source.find('/').unwrap()).unwrap().to_string(), "real");
//! ```

mod checked;
mod clause;
mod code;
mod model;
mod options;
mod rules;
mod table;

pub use self::checked::{Checked, Reference};
pub use self::code::CODES;
pub use self::model::{Scope, ScopeKind, Symbol, SymbolKind, Type, TypeKind};
pub use self::options::Options;
pub use self::table::syntax;

/// Checks a program's syntax, and nothing else. The result has no symbols and no types.
#[must_use]
pub fn check_syntax(source: &str) -> Checked<'_> {
    Options::default().syntax_only(true).check(source)
}

/// Checks a program. [`Options`] sets the limits.
#[must_use]
pub fn check(source: &str) -> Checked<'_> {
    Options::default().check(source)
}

/// The manual's example runs as a test.
#[cfg(doctest)]
#[doc = include_str!("../../../../docs/pascal.md")]
struct Manual;
