//! A Pascal checker that other tools can embed. It prints nothing, reads no files and keeps no
//! global state.
//!
//! ```
//! let checked = optable_pascal::iso::check("program p; begin if then end.");
//! assert_eq!(checked.diagnostics()[0].message, "expected an expression, found `then`");
//! ```

mod diagnostic;
pub mod iso;

pub use self::diagnostic::{Diagnostic, Label, Severity};
