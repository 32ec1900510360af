//! What is wrong with an input.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use crate::lines::Position;

/// Why an input was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token cannot continue the input.
    UnexpectedToken,
    /// The input ends too soon.
    UnexpectedEnd,
    /// The input was complete before this token.
    LeftOver,
    /// An operator of a `none` level directly follows another.
    Chained,
    /// The token would fit if an operand were in parentheses.
    NeedsParentheses,
    /// A string or comment is never closed.
    Unclosed,
    /// Text is no token, or a token's callback failed.
    InvalidToken,
    /// Nesting is past the limit.
    TooDeep,
    /// The source is longer than 32-bit spans can describe.
    TooLong,
    /// Recovery stopped, and the rest of the input is unchecked.
    TooManyErrors,
}

/// Something that could have come next.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Expected {
    /// This literal.
    Literal(String),
    /// A token of the class with this name.
    Class(String),
    /// A phrase of the sort with this name.
    Sort(String),
    /// The end of the input.
    End,
}

/// A fault in an input. It borrows nothing, and prints as `LINE:COLUMN: message` on one line that
/// is safe for a terminal.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(pub(crate) Box<Parts>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Parts {
    pub kind: ErrorKind,
    pub span: Range<usize>,
    pub position: Position,
    pub message: String,
    pub expected: Vec<Expected>,
    pub found: Option<String>,
    pub open: Option<Range<usize>>,
    pub suggestion: Option<(Range<usize>, String)>,
    pub labels: Vec<(Range<usize>, String)>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, span: Range<usize>, position: Position, message: String) -> Self {
        Self(Box::new(Parts {
            kind,
            span,
            position,
            message,
            expected: Vec::new(),
            found: None,
            open: None,
            suggestion: None,
            labels: Vec::new(),
        }))
    }

    /// Why the input was refused.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The bytes of the first token that cannot continue the input. Where the input ends too soon,
    /// it is the empty range just after the last token.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The line and column at which [`span`](Self::span) starts.
    #[must_use]
    pub fn position(&self) -> Position {
        self.0.position
    }

    /// The message without its position.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// All that could have come next. A sort stands for the tokens that begin it.
    #[must_use]
    pub fn expected(&self) -> &[Expected] {
        &self.0.expected
    }

    /// The text that came instead, cut short if it is long. There is none at the end of the input.
    #[must_use]
    pub fn found(&self) -> Option<&str> {
        self.0.found.as_deref()
    }

    /// The span of the innermost bracket or keyword that is still open.
    #[must_use]
    pub fn open(&self) -> Option<Range<usize>> {
        self.0.open.clone()
    }

    /// The other places that the message speaks of, each with a few words to show there.
    pub fn labels(&self) -> impl Iterator<Item = (Range<usize>, &str)> {
        self.0.labels.iter().map(|(span, text)| (span.clone(), text.as_str()))
    }

    /// A near miss: the span of a token, and a literal with which the input would go on.
    #[must_use]
    pub fn suggestion(&self) -> Option<(Range<usize>, &str)> {
        self.0.suggestion.as_ref().map(|(span, literal)| (span.clone(), literal.as_str()))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.0.position, self.0.message)
    }
}

/// The same as it prints, since `unwrap` and a failing `main` show this.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl core::error::Error for Error {}
