//! Turns byte offsets into lines and columns.

use alloc::vec::Vec;
use core::fmt;

/// A place in a text. It prints as `LINE:COLUMN`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line, from 1. A line ends with LF, CR LF or CR.
    pub line: usize,
    /// The column, from 1, in characters.
    pub column: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Finds the positions of offsets in one text. It reads the text once, as far as it is asked; after
/// that a question takes constant time, however long the lines are.
///
/// ```
/// let position = optable::Lines::new("a\r\nñb").position(5);
/// assert_eq!((position.line, position.column), (2, 2));
/// ```
#[derive(Clone, Debug)]
pub struct Lines<'s> {
    text: &'s str,
    /// The position after each whole block.
    blocks: Vec<Position>,
}

const BLOCK: usize = 512;

impl<'s> Lines<'s> {
    /// Prepares for questions about `text`.
    #[inline]
    #[must_use]
    pub fn new(text: &'s str) -> Self {
        Self { text, blocks: Vec::new() }
    }

    /// The text that it was made for.
    #[must_use]
    pub fn text(&self) -> &'s str {
        self.text
    }

    /// The position of a byte offset. One past the text counts as its end.
    pub fn position(&mut self, offset: usize) -> Position {
        let offset = offset.min(self.text.len());
        while self.blocks.len() < offset / BLOCK {
            self.blocks.push(self.count(self.blocks.len(), (self.blocks.len() + 1) * BLOCK));
        }
        self.count(offset / BLOCK, offset)
    }

    fn count(&self, block: usize, end: usize) -> Position {
        let bytes = self.text.as_bytes();
        let (mut position, start) = match block.checked_sub(1) {
            Some(before) => (self.blocks[before], block * BLOCK),
            None => (Position { line: 1, column: 1 }, crate::raw::mark_length(bytes)),
        };
        for at in start..end {
            match bytes[at] {
                b'\r' if bytes.get(at + 1) == Some(&b'\n') => {}
                b'\n' | b'\r' => position = Position { line: position.line + 1, column: 1 },
                0x80..=0xBF => {}
                _ => position.column += 1,
            }
        }
        position
    }
}
