//! The settings of a check, and its steps: parse, apply the rules, put the diagnostics in order.

use super::model::Model;
use super::{Checked, clause, code, rules, syntax};
use crate::{Diagnostic, Severity};

/// How to check a program.
///
/// ```
/// let options = optable_pascal::iso::Options::default().max_errors(1);
/// let checked = options.check("program p; begin a; b; c end.");
/// let codes: Vec<_> = checked.diagnostics().iter().map(|it| it.code).collect();
/// assert_eq!(codes, ["undeclared", "limit"]);
/// ```
#[derive(Clone, Debug)]
pub struct Options {
    max_errors: usize,
    max_nesting: usize,
    syntax_only: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { max_errors: 100, max_nesting: 100_000, syntax_only: false }
    }
}

impl Options {
    /// Sets how many errors are kept before a last one that says so, and likewise how many
    /// warnings. The default is 100.
    #[must_use]
    pub fn max_errors(self, max_errors: usize) -> Self {
        Self { max_errors, ..self }
    }

    /// Sets how deeply phrases may nest. The default is 100,000; any limit is safe for the stack.
    #[must_use]
    pub fn max_nesting(self, max_nesting: usize) -> Self {
        Self { max_nesting, ..self }
    }

    /// Sets whether to stop after the syntax.
    #[must_use]
    pub fn syntax_only(self, syntax_only: bool) -> Self {
        Self { syntax_only, ..self }
    }

    /// Checks a program.
    #[must_use]
    pub fn check<'s>(&self, source: &'s str) -> Checked<'s> {
        let stream = syntax::stream(source).max_errors(self.max_errors).max_nesting(self.max_nesting);
        let (tree, errors) = stream.parse_recovering();
        let mut diagnostics = clause::syntax_diagnostics(&tree, &errors);
        let model = if self.syntax_only { Model::default() } else { rules::apply(&tree, &mut diagnostics) };
        diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        self.cut_short(&mut diagnostics, Severity::Error);
        self.cut_short(&mut diagnostics, Severity::Warning);
        Checked { tree, diagnostics, model }
    }

    fn cut_short(&self, diagnostics: &mut Vec<Diagnostic>, severity: Severity) {
        let mut seen = 0;
        diagnostics.retain_mut(|diagnostic| {
            if diagnostic.severity != severity {
                return true;
            }
            if seen == self.max_errors && diagnostic.code != code::LIMIT {
                let message = format!("too many {}s: stopped after {seen}", severity.as_str());
                let limit = Diagnostic::error(code::LIMIT, diagnostic.span.clone(), message);
                *diagnostic = Diagnostic { severity, ..limit };
            }
            seen += 1;
            seen - 1 <= self.max_errors
        });
    }
}
