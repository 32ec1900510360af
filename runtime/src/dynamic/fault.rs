//! What is wrong with a run-time table.

use std::fmt;
use std::ops::Range;
use std::string::{String, ToString};
use std::vec::Vec;

use optable_table::diagnostic::Diagnostic;

use crate::lines::{Lines, Position};

/// One error or warning. It prints as `LINE:COLUMN: message`, with the macro's own message, which
/// may have several lines.
///
/// Its place is in the table's text. For a [`Builder`](super::Builder), that is what the builder
/// prints as.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    code: &'static str,
    message: String,
    span: Range<usize>,
    position: Position,
}

impl Fault {
    pub(super) fn new(code: &'static str, message: &str) -> Self {
        Self {
            code,
            message: std::format!("{} [{code}]", crate::printable(message)),
            span: 0..0,
            position: Position { line: 1, column: 1 },
        }
    }

    pub(super) fn at(self, text: &str, span: Range<usize>) -> Self {
        Self { position: Lines::new(text).position(span.start), span, ..self }
    }

    pub(super) fn of(text: &str, diagnostic: &Diagnostic) -> Self {
        Self { message: diagnostic.to_string(), ..Self::new(diagnostic.code.as_str(), "") }
            .at(text, diagnostic.span.byte_range())
    }

    /// A stable name for its kind, such as `conflict`. `docs/table-errors.md` lists them.
    #[must_use]
    pub fn code(&self) -> &str {
        self.code
    }

    /// The message without its position.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Its bytes in the table's text.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The line and column at which [`span`](Self::span) starts.
    #[must_use]
    pub fn position(&self) -> Position {
        self.position
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.position, self.message)
    }
}

/// The errors of a table that was refused: one or more, in the order of their places.
#[derive(Clone, PartialEq, Eq)]
pub struct Faults(pub(super) Vec<Fault>);

impl std::ops::Deref for Faults {
    type Target = [Fault];

    fn deref(&self) -> &[Fault] {
        &self.0
    }
}

impl fmt::Display for Faults {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.iter().map(Fault::to_string).collect::<Vec<_>>().join("\n"))
    }
}

/// The same as it prints, since `unwrap` and a failing `main` show this.
impl fmt::Debug for Faults {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Faults {}
