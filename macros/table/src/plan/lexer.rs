//! The automaton that reads a table's tokens.

use alloc::borrow::Cow;

use super::{Kind, List};

/// A deterministic automaton over bytes, for all of a table's literals, classes and skips.
///
/// A state is a *row* of cells, and is named by the index of its first. That one holds the kind of
/// the text so far, [`INVALID`](super::INVALID) if it has none. Then comes the next row for each
/// column. The rows are in this order, so that comparing two numbers tells them apart:
///
/// 1. Row 0, where no regex can go on.
/// 2. Those in which a callback has a say.
/// 3. The *runs*, in which the text is likely to stay for long: comments, strings, indentation.
/// 4. The plain ones.
/// 5. The *fresh* ones: copies of the plain rows that a first byte leads to. Where a token is
///    complete and the byte cannot continue it, its row leads straight to one of these.
///    There is one set of copies for after a skip, and then one for after any other token.
#[derive(Clone, Debug)]
pub struct Lexer {
    /// By byte, its column.
    pub columns: [u8; 256],
    /// The rows, as little-endian numbers: one byte string costs the compiler little.
    pub cells: List<[u8; 4]>,
    /// The row before a token's first byte.
    pub start: u32,
    /// The first run.
    pub first_run: u32,
    /// The first plain row.
    pub first_plain: u32,
    /// The first fresh row.
    pub first_fresh: u32,
    /// The first fresh row after a token that is no skip.
    pub first_after_token: u32,
    /// Sorted by row, and within a row the best first.
    pub contenders: List<Contender>,
}

/// A class or skip with a callback, which matches in a row and ranks above the row's own kind.
#[derive(Clone, Copy, Debug)]
pub struct Contender {
    /// The row.
    pub row: u32,
    /// Its index among the table's classes and skips.
    pub rule: u16,
    /// Its class, or [`SKIP`](super::SKIP).
    pub kind: Kind,
}

/// A row of a [`Lexer`], and what comes after it: one bounds check then serves for any column.
#[derive(Clone, Copy, Debug)]
pub struct Row<'a>(&'a [[u8; 4]]);

impl<'a> Row<'a> {
    /// The row with this name.
    #[inline]
    #[must_use]
    pub fn of(cells: &'a [[u8; 4]], row: u32) -> Self {
        Self(&cells[row as usize..row as usize + 1 + Lexer::PADDING])
    }

    /// The kind of the text that leads here.
    #[inline]
    #[must_use]
    pub fn kind(self) -> Kind {
        let [low, high, ..] = self.0[0];
        Kind::from_le_bytes([low, high])
    }

    /// The row after a byte of this column.
    #[inline]
    #[must_use]
    pub fn next(self, column: u8) -> u32 {
        u32::from_le_bytes(self.0[1 + usize::from(column)])
    }
}

impl Lexer {
    /// How many cells follow the last row: as many as there can be columns.
    pub const PADDING: usize = 256;

    /// Stands in where the user brings the tokens, or the table has errors. It matches nothing.
    pub const EMPTY: Self = Self {
        columns: [0; 256],
        cells: Cow::Borrowed(&{
            let mut cells = [[0; 4]; 1 + Self::PADDING];
            cells[0] = (super::INVALID as u32).to_le_bytes();
            cells
        }),
        start: 0,
        first_run: 1,
        first_plain: 1,
        first_fresh: 1,
        first_after_token: 1,
        contenders: Cow::Borrowed(&[]),
    };

    /// The contenders of a row, the best first.
    #[inline]
    pub fn contenders_in(&self, row: u32) -> impl Iterator<Item = &Contender> {
        let first = self.contenders.partition_point(|it| it.row < row);
        self.contenders[first..].iter().take_while(move |it| it.row == row)
    }
}
