//! What the checker reports.

use std::ops::Range;

use optable::ErrorKind;

/// Whether a [`Diagnostic`] makes the program invalid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// It does.
    Error,
    /// It does not, but is probably a mistake.
    Warning,
}

impl Severity {
    /// `error` or `warning`.
    #[must_use]
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

/// Another place that a [`Diagnostic`] is about.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// Its bytes in the source.
    pub span: Range<usize>,
    /// What is there.
    pub text: String,
}

/// One fault in a program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it makes the program invalid.
    pub severity: Severity,
    /// A stable name for its kind.
    pub code: &'static str,
    /// What is wrong, on one line that is safe for a terminal.
    pub message: String,
    /// Its bytes in the source. [`optable::Lines`] gives their lines and columns.
    pub span: Range<usize>,
    /// The clause of ISO 7185 that it breaks, if it is about one.
    pub clause: Option<&'static str>,
    /// Other places that explain it.
    pub labels: Vec<Label>,
    /// A way to mend it.
    pub help: Option<String>,
}

impl Diagnostic {
    pub(crate) fn error(code: &'static str, span: Range<usize>, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            code,
            message: message.into(),
            span,
            clause: None,
            labels: Vec::new(),
            help: None,
        }
    }

    pub(crate) fn label(mut self, span: Range<usize>, text: impl Into<String>) -> Self {
        self.labels.push(Label { span, text: text.into() });
        self
    }

    pub(crate) fn help(self, text: impl Into<String>) -> Self {
        Self { help: Some(text.into()), ..self }
    }
}

impl From<&optable::Error> for Diagnostic {
    fn from(error: &optable::Error) -> Self {
        let code = match error.kind() {
            ErrorKind::TooDeep | ErrorKind::TooLong | ErrorKind::TooManyErrors => "limit",
            _ => "syntax",
        };
        let diagnostic = Self::error(code, error.span(), error.message());
        error.labels().fold(diagnostic, |diagnostic, (span, text)| diagnostic.label(span, text))
    }
}
