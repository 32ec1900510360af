//! Turbo Pascal, Free Pascal and Delphi: a preprocessor, and their syntax. Names and types are
//! checked for [ISO Pascal](crate::iso) only.
//!
//! ```
//! use optable_pascal::dialect::{Dialect, File, Options, Source};
//!
//! let file = File::new("main.pas", "begin {$ifdef DEBUG} {$i log.inc} {$endif} end.");
//! let options = Options::new(Dialect::ObjFpc).define("DEBUG", None);
//! let mut resolver = |name: &str, _from: &str| Ok(File::new(name, "Log(1 +)"));
//! let source = Source::read(&file, &options, &mut resolver);
//! let checked = source.check();
//! let finding = &checked.findings()[0];
//! assert_eq!(source.files()[finding.file].name(), "log.inc");
//! assert_eq!(finding.diagnostic.span, 7..8);
//! ```

mod availability;
mod builtin;
mod condition;
mod declared;
mod detect;
mod directive;
#[cfg(feature = "disk")]
mod disk;
mod expansion;
mod extension;
mod guard;
mod include;
mod lexeme;
mod lexer;
mod mode;
mod options;
mod preprocessor;
mod source;
mod special;
mod symbols;
mod table;

#[cfg(feature = "disk")]
pub use self::disk::Disk;
pub use self::expansion::{File, Place};
pub use self::extension::explain_extensions;
pub use self::include::{NoIncludes, Resolver};
pub use self::mode::Dialect;
pub use self::options::Options;
pub use self::source::{Checked, Finding, Source};
pub use self::table::syntax;

/// Another crate must allow for new operators.
///
/// ```
/// use optable_pascal::dialect::syntax::Range;
/// fn is_whole(range: &Range<'_>) -> bool {
///     match range { Range::Elements { low: _, high: _, .. } => true, _ => false }
/// }
/// ```
///
/// ```compile_fail,E0004
/// use optable_pascal::dialect::syntax::Range;
/// fn is_whole(range: &Range<'_>) -> bool {
///     match range { Range::Elements { .. } => true, Range::SyntaxError(_) => false }
/// }
/// ```
///
/// And for new fields.
///
/// ```compile_fail,E0638
/// use optable_pascal::dialect::syntax::Range;
/// fn is_whole(range: &Range<'_>) -> bool {
///     match range { Range::Elements { low: _, high: _ } => true, _ => false }
/// }
/// ```
#[cfg(doctest)]
struct Growth;
