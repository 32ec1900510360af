//! Finds the next token, comment or directive in a text.
//!
//! A table's own lexer cannot do this job: directives change the rules while the file is read, and
//! an include file or a macro changes the text.

// Without branches, the compiler can ask a question of many bytes at once.
#![allow(clippy::needless_bitwise_bool)]

mod block;
mod literal;
mod sign;

use std::ops::Range;

use super::lexeme::{LONGEST, Lexeme};
use super::mode::{Feature, Mode};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Piece {
    Token(Lexeme),
    /// A faulty token, what it was probably meant to be, and what is wrong.
    Faulty(Option<Lexeme>, &'static str),
    /// A directive, with the place of its text after the `$`.
    Directive(Range<usize>),
    /// A comment or directive that runs to the end of the text.
    Unclosed,
    /// The end of the text. Its place is that of a `//` comment that is still open, or empty.
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Lexer<'a> {
    pub text: &'a str,
    pub mode: Mode,
    /// Whether the text is assembly code or a dead branch: only words, comments and directives matter.
    pub skims: bool,
}

impl Lexer<'_> {
    fn byte(&self, at: usize) -> u8 {
        self.text.as_bytes().get(at).copied().unwrap_or(0)
    }

    /// The end of a run of bytes. The compiler tests a whole window at once, so the run's length
    /// costs no branch.
    #[inline(always)]
    #[allow(clippy::inline_always)]
    fn past(&self, mut at: usize, wanted: impl Fn(u8) -> bool) -> usize {
        while let Some(window) = self.text.as_bytes().get(at..).and_then(<[u8]>::first_chunk::<LONGEST>) {
            let mut stops = [0; LONGEST];
            for (stop, &byte) in stops.iter_mut().zip(window) {
                *stop = if wanted(byte) { 0 } else { u8::MAX };
            }
            let length = u128::from_le_bytes(stops).trailing_zeros() as usize / 8;
            at += length;
            if length < LONGEST {
                return at;
            }
        }
        at + self.text.as_bytes().iter().skip(at).take_while(|&&byte| wanted(byte)).count()
    }

    fn character(&self, at: usize) -> Option<char> {
        self.text.get(at..)?.chars().next()
    }

    /// The first piece from `at` on that is no blank or comment, and its place. What a `^` is depends
    /// on the token before it.
    pub fn next(&self, mut at: usize, previous: Lexeme) -> (Piece, Range<usize>) {
        let length = self.text.len();
        while at < length {
            let opener = match self.byte(at) {
                b' ' | b'\t'..=b'\r' | 0x1A => {
                    at = self.past(at + 1, is_blank);
                    continue;
                }
                0xEF if self.text[at..].starts_with('\u{FEFF}') => {
                    at += 3;
                    continue;
                }
                b'/' if self.byte(at + 1) == b'/' => {
                    let end = self.past(at, is_in_line);
                    if end == length {
                        return (Piece::End, at..end);
                    }
                    at = end;
                    continue;
                }
                b'{' => 1,
                b'(' if self.byte(at + 1) == b'*' => 2,
                _ => {
                    let (piece, end) = self.token(at, previous);
                    return (piece, at..end);
                }
            };
            let body = at + opener;
            let is_directive = self.byte(body) == b'$';
            let nests =
                self.mode.has(Feature::NestedComments) || is_directive && self.defines_macro(body + 1);
            let Some(close) = self.comment_end(body, opener == 1, nests) else {
                return (Piece::Unclosed, at..body);
            };
            if is_directive {
                return (Piece::Directive(body + 1..close), at..close + opener);
            }
            at = close + opener;
        }
        (Piece::End, length..length)
    }

    /// A macro's text may hold comments and directives in any mode.
    fn defines_macro(&self, at: usize) -> bool {
        let blank = |byte: u8| byte.is_ascii_whitespace();
        let word = self.past(at, is_in_word);
        let after = self.past(self.past(self.past(word, blank), is_in_word), blank);
        self.text[at..word].eq_ignore_ascii_case("define") && self.text[after..].starts_with(":=")
    }

    fn comment_end(&self, mut at: usize, braces: bool, nests: bool) -> Option<usize> {
        let (bytes, mut depth) = (self.text.as_bytes(), 0_usize);
        loop {
            at = if braces {
                self.past(at, |byte| (byte != b'}') & (byte != b'{'))
            } else {
                self.past(at, |byte| (byte != b'*') & (byte != b'('))
            };
            let (closes, width) = match *bytes.get(at)? {
                b'}' if braces => (true, 1),
                b'{' if braces && nests => (false, 1),
                b'*' if !braces && self.byte(at + 1) == b')' => (true, 2),
                // Within a comment, `(*)` closes.
                b'(' if !braces && nests && self.byte(at + 1) == b'*' && self.byte(at + 2) != b')' => {
                    (false, 2)
                }
                _ => {
                    at += 1;
                    continue;
                }
            };
            if closes && depth == 0 {
                return Some(at);
            }
            (depth, at) = (if closes { depth - 1 } else { depth + 1 }, at + width);
        }
    }

    fn token(&self, at: usize, previous: Lexeme) -> (Piece, usize) {
        let (first, second) = (self.byte(at), self.byte(at + 1));
        match first {
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => self.word(at, true),
            b'\'' if self.skims => (Piece::Token(Lexeme::Str), self.quoted(at).0),
            b'0'..=b'9' if self.skims => (Piece::Token(Lexeme::Int), self.past(at, is_in_word)),
            _ if self.skims => (
                Piece::Token(sign::lone(first).unwrap_or(Lexeme::Nothing)),
                at + self.character(at).map_or(1, char::len_utf8),
            ),
            b'&' if second == b'&' || self.begins_word(at + 1) => {
                self.word(self.past(at, |byte| byte == b'&'), false)
            }
            b'0'..=b'9' => self.decimal(at),
            b'$' | b'%' | b'&' => self.based(at),
            b'\'' | b'#' => self.string(at),
            b'^' if self.is_control(at, previous) => self.string(at),
            b'^' => (Piece::Token(Lexeme::Caret), at + 1),
            _ => match (sign::pair([first, second]), sign::lone(first)) {
                (Some(sign), _) => (Piece::Token(sign), at + 2),
                (_, Some(sign)) => (Piece::Token(sign), at + 1),
                _ if self.begins_word(at) => self.word(at, true),
                _ if first == b'"' => {
                    let end = self.past(at + 1, |byte| byte != b'"' && is_in_line(byte));
                    let fault = Piece::Faulty(Some(Lexeme::Str), "a string stands in single quotes");
                    (fault, end + usize::from(self.byte(end) == b'"'))
                }
                _ => {
                    let end = at + self.character(at).map_or(1, char::len_utf8);
                    (Piece::Faulty(None, "this character cannot stand outside a string or comment"), end)
                }
            },
        }
    }

    fn begins_word(&self, at: usize) -> bool {
        self.character(at).is_some_and(|c| c == '_' || unicode_ident::is_xid_start(c))
    }

    fn word(&self, at: usize, may_be_keyword: bool) -> (Piece, usize) {
        let ascii = self.past(at, is_in_word);
        let mut end = ascii;
        if !self.byte(end).is_ascii() {
            let rest = &self.text[end..];
            end += rest.find(|c| !unicode_ident::is_xid_continue(c)).unwrap_or(rest.len());
        }
        let piece = if end > ascii && !self.mode.is_delphi() {
            Piece::Faulty(
                Some(Lexeme::Plain),
                "only the dialect `delphi` has names with letters outside ASCII",
            )
        } else if end == at {
            Piece::Faulty(None, "`&` needs a name after it")
        } else if may_be_keyword {
            Piece::Token(Lexeme::of_text(&self.text[at..end]))
        } else {
            Piece::Token(Lexeme::Plain)
        };
        (piece, end)
    }
}

fn is_blank(byte: u8) -> bool {
    (byte == b' ') | (byte.wrapping_sub(b'\t') <= b'\r' - b'\t')
}

pub(super) const fn is_in_word(byte: u8) -> bool {
    ((byte | 0x20).wrapping_sub(b'a') < 26) | is_digit(byte) | (byte == b'_')
}

const fn is_digit(byte: u8) -> bool {
    byte.wrapping_sub(b'0') < 10
}

fn is_in_line(byte: u8) -> bool {
    (byte != b'\n') & (byte != b'\r')
}
