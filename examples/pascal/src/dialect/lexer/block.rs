//! Reads live text a block at a time, and gives the tokens that [`Lexer::next`] would.
//!
//! Masks of a block's blanks and words tell where each token begins and ends, so no token waits for
//! the one before. That serves for words, integers and lone signs. All else goes to [`Lexer::next`].

use std::ops::Range;

use super::sign::{lone, pair};
use super::{Lexer, Piece, is_blank, is_digit, is_in_word};
use crate::dialect::lexeme::{LONGEST, Lexeme};

const BLOCK: usize = u64::BITS as usize;

/// A block, and enough after it to look up a word.
type Window = [u8; BLOCK + LONGEST];

/// The bytes that can make a longer sign, or a comment, of the sign before them. Each has a bit.
const SECONDS: [u8; 7] = *b"=<>.)*/";
const DOT: u16 = 1 << 3;
const IN_WORD: u16 = 1 << 7;
const ANY: u16 = 1 << 8;

/// What a byte says about a token.
#[derive(Clone, Copy)]
struct Byte {
    /// The token that it begins.
    begins: Lexeme,
    /// The bytes before which that token is something else.
    unless: u16,
    /// What it counts as after a token.
    counts_as: u16,
}

static BYTES: [Byte; 256] = {
    let mut bytes = [Byte { begins: Lexeme::Nothing, unless: ANY, counts_as: ANY | IN_WORD }; 256];
    let mut byte = 0_u8;
    while byte.is_ascii() {
        let own = &mut bytes[byte as usize];
        (own.begins, own.unless, own.counts_as) = match lone(byte) {
            Some(sign) => (sign, 0, ANY),
            None if is_digit(byte) => (Lexeme::Int, IN_WORD | DOT, ANY | IN_WORD),
            None if is_in_word(byte) => (Lexeme::Plain, IN_WORD, ANY | IN_WORD),
            None => (Lexeme::Nothing, ANY, ANY),
        };
        let mut bit = 0;
        while bit < SECONDS.len() {
            let two = [byte, SECONDS[bit]];
            own.unless |= ((pair(two).is_some() || matches!(&two, b"(*" | b"//")) as u16) << bit;
            own.counts_as |= ((byte == SECONDS[bit]) as u16) << bit;
            bit += 1;
        }
        byte += 1;
    }
    bytes
};

/// A bit for each of the block's bytes that is wanted, the first lowest.
#[inline(always)]
#[allow(clippy::inline_always)]
fn mask(window: &Window, wanted: impl Fn(u8) -> bool) -> u64 {
    let mut flags = [0; BLOCK];
    for (flag, &byte) in flags.iter_mut().zip(window) {
        *flag = u8::from(wanted(byte));
    }
    // The product gathers the lowest bit of each of eight bytes in the highest.
    let gather = |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags.as_chunks().0.iter().rev().fold(0, |mask, eight| mask << 8 | gather(eight))
}

/// The lexeme and length of the token at `start`, if it is a word, an integer or a lone sign.
#[inline(always)]
#[allow(clippy::inline_always)]
fn common(window: &Window, words: u64, start: usize) -> Option<(Lexeme, usize)> {
    let first = &BYTES[usize::from(window[start])];
    let ends = |length: usize| first.unless & BYTES[usize::from(window[start + length])].counts_as == 0;
    if words >> start & 1 == 0 {
        return ends(1).then_some((first.begins, 1));
    }
    let length = (words >> start).trailing_ones() as usize;
    if !ends(length) {
        None
    } else if first.begins == Lexeme::Plain {
        Some((Lexeme::of_word(window[start..].first_chunk()?, length), length))
    } else {
        window[start..start + length].iter().all(|&byte| is_digit(byte)).then_some((Lexeme::Int, length))
    }
}

impl Lexer<'_> {
    /// Offers `take` each token after the offset `end`, with the lexeme before it. It stops where one
    /// is declined, where something else comes, or near the end of the text, and returns the end of
    /// the last that was taken.
    #[inline(always)]
    #[allow(clippy::inline_always)]
    pub fn run(
        &self,
        mut end: usize,
        mut previous: Lexeme,
        mut take: impl FnMut(Lexeme, Lexeme, Range<usize>) -> bool,
    ) -> usize {
        let mut base = end;
        while let Some(window) = self.text.as_bytes().get(base..).and_then(<[u8]>::first_chunk) {
            let words = mask(window, is_in_word);
            // A word that touches the end is left for the next block, unless it fills this one.
            let cut = words.leading_ones() as usize % BLOCK;
            let solid = !mask(window, is_blank) & u64::MAX >> cut;
            let mut starts = solid & !(words & words << 1);
            while starts != 0 {
                let start = starts.trailing_zeros() as usize;
                let (lexeme, span) = if let Some((lexeme, length)) = common(window, words, start) {
                    starts &= starts - 1;
                    (lexeme, base + start..base + start + length)
                } else if let (Piece::Token(lexeme), span) = self.next(base + start, previous) {
                    // It may end within a word, as `$1g` does.
                    let next = if span.end - base < BLOCK { 1_u64 << (span.end - base) } else { 0 };
                    starts = (starts | solid & next) & next.wrapping_neg();
                    (lexeme, span)
                } else {
                    return end;
                };
                if !take(previous, lexeme, span.clone()) {
                    return end;
                }
                (previous, end) = (lexeme, span.end);
            }
            base = end.max(base + BLOCK - cut);
        }
        end
    }
}

#[cfg(test)]
mod tests {
    use super::{BLOCK, LONGEST, Lexeme, Lexer, Piece};
    use crate::dialect::mode::{Dialect, Mode};

    #[test]
    fn blocks_give_the_tokens_that_single_steps_do() {
        let long = "x".repeat(BLOCK - 1);
        let parts = "a e _ END implementation sysv_abi_default 0 12 $ # & % ' ^ { } é ( ) [ ] , ; : . @ + - * / = < >";
        let parts: Vec<&str> = parts.split(' ').chain([" ", " ", " ", "\n", "\t", "\x1A", &long]).collect();
        let (mut rng, mut count) = (fastrand::Rng::with_seed(1), 0);
        for dialect in [Dialect::Fpc, Dialect::Delphi].repeat(500) {
            let text: String = (0..300).map(|_| parts[rng.usize(..parts.len())]).collect();
            let lexer = Lexer { text: &text, mode: Mode::new(dialect), skims: false };
            let (mut at, mut last) = (0, Lexeme::Nothing);
            while at < text.len() {
                let end = lexer.run(at, last, |previous, lexeme, span| {
                    assert_eq!(
                        (previous, lexer.next(at, last)),
                        (last, (Piece::Token(lexeme), span.clone())),
                        "{text}"
                    );
                    (at, last, count) = (span.end, lexeme, count + 1);
                    true
                });
                let (piece, span) = lexer.next(at, last);
                assert_eq!(end, at);
                assert!(
                    !matches!(piece, Piece::Token(_)) || span.start + BLOCK + LONGEST > text.len(),
                    "{text}"
                );
                at = span.end;
            }
        }
        assert!(count > 50_000, "{count}");
    }
}
