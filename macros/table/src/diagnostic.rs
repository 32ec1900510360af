//! What is wrong with a table, where, and how to mend it.

use std::fmt;

use proc_macro2::Span;

macro_rules! codes {
    ($($(#[$doc:meta])* $variant:ident = $text:literal,)*) => {
        /// A kind of mistake. `docs/table-errors.md` explains each.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $($(#[$doc])* $variant,)*
        }

        impl Code {
            /// Every code.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The code as messages print it.
            #[must_use]
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)*
                }
            }
        }
    };
}

codes! {
    /// A slip in the notation.
    Notation = "notation",
    /// A sort, class, label or literal that is not declared.
    UnknownName = "unknown-name",
    /// Two things with one name.
    DuplicateName = "duplicate-name",
    /// Two operators of a level with one pattern.
    DuplicatePattern = "duplicate-pattern",
    /// A field name with nothing to name.
    EmptyField = "empty-field",
    /// An operand at the edge of an operator on the tightest level.
    NoTighterLevel = "no-tighter-level",
    /// A `_` that is first on some paths only.
    SometimesFirst = "sometimes-first",
    /// An operator that can be its first operand and no more.
    OperandAlone = "operand-alone",
    /// An operand's pattern that can match nothing.
    EmptyPattern = "empty-pattern",
    /// A repeated item that can match nothing.
    EmptyRepetition = "empty-repetition",
    /// Sorts or levels that can begin with each other.
    LeftRecursion = "left-recursion",
    /// A sort or operator that no finite input completes.
    NeverEnds = "never-ends",
    /// A regex that cannot be used.
    BadRegex = "bad-regex",
    /// A regex or literal that matches the empty text.
    EmptyToken = "empty-token",
    /// A literal that a skip would take.
    SwallowedLiteral = "swallowed-literal",
    /// A soft word that no class matches.
    SoftWithoutClass = "soft-without-class",
    /// A `split` that does not give two tokens.
    BadSplit = "bad-split",
    /// A choice that the rules leave open.
    Conflict = "conflict",
    /// A pattern that can give one input to different fields.
    AmbiguousFields = "ambiguous-fields",
    /// A table past what a plan can hold.
    TooLarge = "too-large",
    /// Warning: a sort, class or literal that nothing uses.
    Unused = "unused",
    /// Warning: an operator or class that always loses to another.
    Unreachable = "unreachable",
    /// Warning: `#[greedy]` or `#[when]` on an operator without a conflict.
    NeedlessMark = "needless-mark",
}

impl Code {
    /// Whether a table compiles in spite of it.
    #[must_use]
    pub fn is_warning(self) -> bool {
        matches!(self, Self::Unused | Self::Unreachable | Self::NeedlessMark)
    }
}

/// One mistake. It prints as its message, with a line for each note.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Its kind.
    pub code: Code,
    /// The user's token that it is about.
    pub span: Span,
    /// What is wrong.
    pub message: String,
    /// Further lines, each with a label such as `help`.
    pub notes: Vec<(String, String)>,
    /// For a conflict, the input that shows it.
    pub example: Option<Example>,
    /// For a conflict, changes that were tried and found to settle it.
    pub fixes: Vec<Fix>,
}

/// An input that can go on in two ways. A token is a literal's text or a class's name.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Example {
    /// The sort that the input is a beginning of.
    pub sort: String,
    /// The tokens up to the choice.
    pub before: Vec<String>,
    /// The token at the choice, or none at the end of the input.
    pub token: Option<String>,
    /// The two ways.
    pub readings: [Reading; 2],
}

/// One way to go on from an [`Example`]. An operator is given as `Sort.Operator`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// The operator that is complete before the token.
    pub ends: Option<String>,
    /// The operator that takes the token, itself or as the start of an operand.
    pub takes: Option<String>,
}

/// A new definition for an operator.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fix {
    /// The operator, as `Sort.Operator`.
    pub operator: String,
    /// Its attribute, name and pattern.
    pub definition: String,
    /// A label that the definition needs: the sort, the level's index, and the label.
    pub label: Option<(String, usize, String)>,
}

impl Diagnostic {
    pub(crate) fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self { code, span, message: message.into(), notes: Vec::new(), example: None, fixes: Vec::new() }
    }

    pub(crate) fn note(mut self, label: impl Into<String>, text: impl Into<String>) -> Self {
        self.notes.push((label.into(), text.into()));
        self
    }

    pub(crate) fn help(self, text: impl Into<String>) -> Self {
        self.note("help", text)
    }

    /// Suggests the nearest of `known`, or else gives the `otherwise` help.
    pub(crate) fn suggest<'a>(
        self,
        word: &str,
        known: impl IntoIterator<Item = &'a str>,
        otherwise: impl Into<String>,
    ) -> Self {
        match crate::spelling::likely(word, known) {
            Some(name) => self.help(format!("did you mean `{name}`?")),
            None => self.help(otherwise),
        }
    }

    pub(crate) fn duplicate(span: Span, first: Span, what: &str) -> Self {
        Self::new(Code::DuplicateName, span, format!("{what} is declared twice"))
            .note("note", format!("the first is at {}", place(first)))
            .help("rename or remove one of them")
    }
}

/// Where a token is, in words.
pub(crate) fn place(span: Span) -> String {
    let start = span.start();
    format!("line {}, column {}", start.line, start.column + 1)
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A table's literals and regexes reach terminals through here.
        let plain = |text: &str| -> String {
            text.chars()
                .flat_map(|c| if c.is_control() { c.escape_debug().collect() } else { vec![c] })
                .collect()
        };
        write!(f, "{} [{}]", plain(&self.message), self.code.as_str())?;
        let width = self.notes.iter().map(|(label, _)| label.chars().count() + 1).max().unwrap_or(0);
        for (label, text) in &self.notes {
            write!(f, "\n{:width$} {}", format!("{label}:"), plain(text))?;
        }
        Ok(())
    }
}
