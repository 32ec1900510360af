//! ISO 7185 Pascal, level 1.

mod table;

pub use self::table::syntax;
use crate::Diagnostic;

/// A program's tree, and what is wrong with the program.
#[derive(Clone, Debug)]
pub struct Checked<'s> {
    tree: syntax::Tree<'s>,
    diagnostics: Vec<Diagnostic>,
}

impl<'s> Checked<'s> {
    /// The tree. It has error nodes where the syntax is faulty.
    #[must_use]
    pub fn tree(&self) -> &syntax::Tree<'s> {
        &self.tree
    }

    /// The errors and warnings, in source order.
    #[must_use]
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

/// Checks a program's syntax, and nothing else.
#[must_use]
pub fn check_syntax(source: &str) -> Checked<'_> {
    let (tree, errors) = syntax::parse_recovering(source);
    Checked { tree, diagnostics: errors.iter().map(Diagnostic::from).collect() }
}

/// Checks a program.
#[must_use]
pub fn check(source: &str) -> Checked<'_> {
    check_syntax(source)
}
