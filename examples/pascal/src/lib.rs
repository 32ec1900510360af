//! A Pascal checker that other tools can embed. It prints nothing, reads no files and keeps no
//! global state. [`iso`] checks ISO 7185's syntax, names and types; [`dialect`] checks the syntax of
//! Turbo Pascal, Free Pascal and Delphi, and gets include files from a resolver that you choose.
//!
//! ```
//! let checked = optable_pascal::iso::check("program p; begin if then end.");
//! assert_eq!(checked.diagnostics()[0].message, "expected an expression, found `then`");
//! ```

mod diagnostic;
pub mod dialect;
pub mod iso;

pub use self::diagnostic::{Diagnostic, Label, Severity};
