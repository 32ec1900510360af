//! A token as users see it.

use alloc::string::String;
use core::fmt;
use core::ops::Range;

use optable_table::plan::{END, FIRST_KIND, Kind, Plan};

use crate::raw::Raw;

/// What a [`Token`] is, in the words of its table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TokenKind<'s> {
    /// This literal, spelt as in the table whatever the input's letter case or alias.
    Literal(&'s str),
    /// A token of the class with this name.
    Class(&'s str),
    /// The end of the input.
    End,
    /// Text that is no token of the table.
    Invalid,
}

/// A piece of the input, and what it was read as. It prints as its text.
#[derive(Clone, Copy)]
pub struct Token<'s> {
    pub(crate) plan: &'s Plan,
    pub(crate) source: &'s str,
    pub(crate) raw: Raw,
}

impl<'s> Token<'s> {
    /// What it is. In a tree, a soft word that was read as its class is of that class.
    #[inline]
    #[must_use]
    pub fn kind(&self) -> TokenKind<'s> {
        kind_of(self.plan, self.raw.kind)
    }

    /// Whether it is the literal, or of the class, that the table writes so. A soft word that is
    /// still in the stream is both.
    #[must_use]
    pub fn is(&self, literal_or_class: &str) -> bool {
        let named = |kind: Kind| {
            kind >= FIRST_KIND && self.plan.name(self.plan.tokens[usize::from(kind)].name) == literal_or_class
        };
        named(self.raw.kind) || named(self.plan.tokens[usize::from(self.raw.kind)].soft)
    }

    /// Its text in the input.
    #[inline]
    #[must_use]
    pub fn text(&self) -> &'s str {
        &self.source[self.span()]
    }

    /// Its place in the input, in bytes.
    #[inline]
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.raw.span()
    }

    /// Whether recovery supplied it. Its text is then empty, or the faulty text that it replaces.
    #[inline]
    #[must_use]
    pub fn is_missing(&self) -> bool {
        self.raw.missing
    }
}

#[inline]
pub(crate) fn kind_of(plan: &Plan, kind: Kind) -> TokenKind<'_> {
    let token = &plan.tokens[usize::from(kind)];
    match kind {
        END => TokenKind::End,
        _ if kind < FIRST_KIND => TokenKind::Invalid,
        _ if token.class => TokenKind::Class(plan.name(token.name)),
        _ => TokenKind::Literal(plan.name(token.name)),
    }
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.text())
    }
}

impl fmt::Debug for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {:?} at {:?}", self.kind(), self.text(), self.span())
    }
}

/// Whether a terminal would act on a character, or reorder the text around it, and not show it.
pub(crate) fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{061C}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FEFF}')
}

/// Text that is safe on one line of a terminal: control characters become escapes like `\n`.
///
/// ```
/// assert_eq!(optable::printable("a\u{1b}[2J\n"), r"a\u{1b}[2J\n");
/// ```
#[must_use]
pub fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unprintable(c) { safe.extend(c.escape_default()) } else { safe.push(c) }
    }
    safe
}
