//! Tokens as plain records, and the source that they point into.

use alloc::rc::Rc;
use core::ops::Range;

use optable_table::plan::{END, Kind, Plan};

use crate::hooks::Host;
use crate::token::Token;

/// A token as parsers hold it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Raw {
    pub start: u32,
    pub end: u32,
    pub kind: Kind,
    /// Whether recovery supplied it.
    pub missing: bool,
}

/// Narrows an offset or index. A stream refuses a source that is too long for this.
#[inline]
#[allow(clippy::cast_possible_truncation)]
pub(crate) fn narrow(offset: usize) -> u32 {
    offset as u32
}

/// The length of the byte-order mark that a text begins with, which is no part of its first line.
#[inline]
pub(crate) fn mark_length(text: &[u8]) -> usize {
    if text.starts_with("\u{FEFF}".as_bytes()) { 3 } else { 0 }
}

/// The first boundary between characters at or after `offset`, or the end of the text.
#[inline]
pub(crate) fn boundary(text: &str, offset: usize) -> usize {
    #[cold]
    fn search(text: &str, offset: usize) -> usize {
        (offset..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len())
    }
    if text.as_bytes().get(offset).is_some_and(u8::is_ascii) { offset } else { search(text, offset) }
}

impl Raw {
    #[inline]
    pub fn new(kind: Kind, span: Range<usize>) -> Self {
        Self { start: narrow(span.start), end: narrow(span.end), kind, missing: false }
    }

    #[inline]
    pub fn span(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Before the first token stands one of the kind `END`, as after the last.
    pub fn is_token(self) -> bool {
        self.kind != END
    }
}

/// A source, its table, and the table's guards and callbacks.
pub(crate) struct Input<'a> {
    pub source: &'a str,
    pub plan: &'a Plan,
    pub host: Option<Rc<dyn Host + 'a>>,
}

impl<'a> Input<'a> {
    pub fn token(&self, raw: Raw) -> Token<'a> {
        Token { plan: self.plan, source: self.source, raw }
    }
}
