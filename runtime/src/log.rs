//! The tokens that have been made, with room after them that a lexer may scribble in.

use alloc::vec::Vec;

use optable_table::plan::END;

use crate::raw::Raw;

#[derive(Default)]
pub(crate) struct Log {
    slots: Vec<Raw>,
    /// How many of the slots hold tokens.
    len: usize,
}

impl Log {
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn tokens(&self) -> &[Raw] {
        &self.slots[..self.len]
    }

    /// The token at an index that is known to have one.
    #[inline]
    pub fn at(&self, index: usize) -> Raw {
        self.slots[index]
    }

    /// The `count` slots after the last token. None of them is [`missing`](Raw::missing).
    #[inline]
    pub fn spare(&mut self, count: usize) -> &mut [Raw] {
        if self.slots.is_empty() {
            self.slots = alloc::vec![Raw::new(END, 0..0); count + 1];
        } else if self.slots.len() < self.len + count {
            self.slots.resize(self.len + count, Raw::new(END, 0..0));
        }
        &mut self.slots[self.len..self.len + count]
    }

    /// Takes the first `count` spare slots for tokens.
    #[inline]
    pub fn fill(&mut self, count: usize) {
        self.len += count;
    }

    #[inline]
    pub fn push(&mut self, raw: Raw) {
        let raw = Raw { missing: false, ..raw };
        match self.slots.get_mut(self.len) {
            Some(slot) => *slot = raw,
            None => self.slots.push(raw),
        }
        self.len += 1;
    }

    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    /// Drops the first `count` tokens.
    pub fn forget(&mut self, count: usize) {
        self.slots.copy_within(count..self.len, 0);
        self.len -= count;
    }
}
