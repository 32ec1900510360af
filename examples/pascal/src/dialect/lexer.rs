//! Finds the next token, comment or directive in a text.
//!
//! A table's own lexer cannot do this job: directives change the rules while the file is read, and
//! an include file or a macro changes the text.

use std::ops::Range;

use super::mode::{Feature, Mode};

/// A token as the table sees it. Words are in lower case.
#[derive(Clone, Copy, Debug)]
pub(super) enum Lexeme<'a> {
    Word(&'a [u8]),
    /// A name that is no keyword, however it is spelt.
    Plain,
    Sign(&'a [u8]),
    Int,
    Real,
    Str,
    /// The `T` of a `^T` that may be a pointer type or a control character.
    Letter,
    /// All that stands between `asm` and `end`.
    Assembly,
}

/// A [`Lexeme`] without its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    Plain,
    Sign,
    Int,
    Real,
    Str,
    Letter,
    Assembly,
}

impl Kind {
    pub fn with(self, text: &[u8]) -> Lexeme<'_> {
        match self {
            Self::Word => Lexeme::Word(text),
            Self::Plain => Lexeme::Plain,
            Self::Sign => Lexeme::Sign(text),
            Self::Int => Lexeme::Int,
            Self::Real => Lexeme::Real,
            Self::Str => Lexeme::Str,
            Self::Letter => Lexeme::Letter,
            Self::Assembly => Lexeme::Assembly,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Piece {
    Token(Kind),
    /// A faulty token, what it was probably meant to be, and what is wrong.
    Faulty(Option<Kind>, &'static str),
    /// A directive, with the place of its text after the `$`.
    Directive(Range<usize>),
    /// A comment or directive that runs to the end of the text.
    Unclosed,
    /// The end of the text. Its place is that of a `//` comment that is still open, or empty.
    End,
}

/// What the tokens before say about the next one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Expect {
    /// An operand has ended, so `^` follows a pointer.
    Operator,
    /// `^T` can be a type here.
    TypeOrOperand,
    /// `^M` is a character.
    Operand,
    /// The text is assembly code or a dead branch: only words, comments and directives matter.
    Anything,
}

pub(super) struct Lexer<'a> {
    pub text: &'a str,
    pub mode: Mode,
}

impl Lexer<'_> {
    fn byte(&self, at: usize) -> u8 {
        let bytes = self.text.as_bytes();
        if at < bytes.len() { bytes[at] } else { 0 }
    }

    fn past(&self, mut at: usize, wanted: fn(u8) -> bool) -> usize {
        let bytes = self.text.as_bytes();
        while at < bytes.len() && wanted(bytes[at]) {
            at += 1;
        }
        at
    }

    fn character(&self, at: usize) -> Option<char> {
        self.text.get(at..)?.chars().next()
    }

    /// The first piece from `at` on that is no blank or comment, and its place.
    pub fn next(&self, mut at: usize, expect: Expect) -> (Piece, Range<usize>) {
        let length = self.text.len();
        while at < length {
            let opener = match self.byte(at) {
                b' ' | b'\t'..=b'\r' | 0x1A => {
                    at += 1;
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
                    let (piece, end) = self.token(at, expect);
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
        while at < bytes.len() {
            let (closes, width) = match bytes[at] {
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
        None
    }

    fn token(&self, at: usize, expect: Expect) -> (Piece, usize) {
        let (first, second) = (self.byte(at), self.byte(at + 1));
        let sign = |length: usize| (Piece::Token(Kind::Sign), at + length);
        match first {
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => self.word(at, Kind::Word),
            b'\'' if expect == Expect::Anything => (Piece::Token(Kind::Str), self.quoted(at).0),
            b'0'..=b'9' if expect == Expect::Anything => (Piece::Token(Kind::Int), self.past(at, is_in_word)),
            _ if expect == Expect::Anything => sign(self.character(at).map_or(1, char::len_utf8)),
            b'&' if second == b'&' || self.begins_word(at + 1) => {
                self.word(self.past(at, |byte| byte == b'&'), Kind::Plain)
            }
            b'0'..=b'9' => self.decimal(at),
            b'$' | b'%' | b'&' => self.based(at),
            b'\'' | b'#' => self.string(at),
            b'^' if self.is_control(at, expect) => self.string(at),
            _ => match [first, second] {
                [b':' | b'<' | b'>' | b'+' | b'-' | b'*' | b'/', b'=']
                | [b'<' | b'>', b'<' | b'>']
                | [b'.', b'.' | b')']
                | [b'(', b'.']
                | [b'*', b'*'] => sign(2),
                _ if b"+-*/=<>()[].,:;^@".contains(&first) => sign(1),
                _ if self.begins_word(at) => self.word(at, Kind::Word),
                [b'"', _] => {
                    let end = self.past(at + 1, |byte| byte != b'"' && is_in_line(byte));
                    let fault = Piece::Faulty(Some(Kind::Str), "a string stands in single quotes");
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

    fn word(&self, at: usize, kind: Kind) -> (Piece, usize) {
        let ascii = self.past(at, is_in_word);
        let mut end = ascii;
        if !self.byte(end).is_ascii() {
            let rest = &self.text[end..];
            end += rest.find(|c| !unicode_ident::is_xid_continue(c)).unwrap_or(rest.len());
        }
        if end > ascii && !self.mode.is_delphi() {
            (Piece::Faulty(Some(kind), "only the dialect `delphi` has names with letters outside ASCII"), end)
        } else if end == at {
            (Piece::Faulty(None, "`&` needs a name after it"), end)
        } else {
            (Piece::Token(kind), end)
        }
    }

    fn digits(&self, at: usize, radix: u32) -> usize {
        let mut end = at;
        while char::from(self.byte(end)).is_digit(radix)
            || end > at && self.byte(end) == b'_' && self.mode.is_delphi()
        {
            end += 1;
        }
        end
    }

    fn exponent(&self, at: usize) -> Option<usize> {
        let digits = at + 1 + usize::from(matches!(self.byte(at + 1), b'+' | b'-'));
        (matches!(self.byte(at), b'e' | b'E') && self.byte(digits).is_ascii_digit())
            .then(|| self.digits(digits, 10))
    }

    fn decimal(&self, at: usize) -> (Piece, usize) {
        let whole = self.digits(at, 10);
        // `1.` is a number, but `1..2`, `(.1.)` and `1.ToString` begin with an integer.
        let has_point = self.byte(whole) == b'.'
            && !matches!(self.byte(whole + 1), b'.' | b')')
            && (!self.begins_word(whole + 1) || self.exponent(whole + 1).is_some());
        let end = if has_point { self.digits(whole + 1, 10) } else { whole };
        let end = self.exponent(end).unwrap_or(end);
        (Piece::Token(if end == whole { Kind::Int } else { Kind::Real }), end)
    }

    /// An integer with or without `$`, `%` or `&`.
    fn based(&self, at: usize) -> (Piece, usize) {
        let (start, radix, fault) = match self.byte(at) {
            b'$' => (at + 1, 16, "`$` needs hexadecimal digits after it"),
            b'%' => (at + 1, 2, "`%` needs binary digits after it"),
            b'&' => (at + 1, 8, "`&` needs octal digits or a name after it"),
            _ => (at, 10, "`#` needs a character's number after it"),
        };
        let end = self.digits(start, radix);
        if end == start || self.byte(end).is_ascii_digit() {
            (Piece::Faulty(Some(Kind::Int), fault), self.digits(end, 10))
        } else {
            (Piece::Token(Kind::Int), end)
        }
    }

    /// Whether the `^` at `at` is sure to begin a control character.
    fn is_control(&self, at: usize, expect: Expect) -> bool {
        let (next, after) = (self.byte(at + 1), self.byte(at + 2));
        let is_letter = next.is_ascii_alphabetic() && !is_in_word(after) && after.is_ascii();
        match expect {
            Expect::Operand if is_letter => true,
            Expect::TypeOrOperand if is_letter => {
                matches!(after, b'^' | b'#' | b'\'') || after == b'.' && self.byte(at + 3) == b'.'
            }
            Expect::Operand => next.is_ascii_punctuation() && !(next == b'_' && is_in_word(after)),
            Expect::TypeOrOperand => b"[\\]^@?".contains(&next),
            Expect::Operator | Expect::Anything => false,
        }
    }

    /// Quoted text, `#13` and `^M`, as many as touch.
    fn string(&self, mut at: usize) -> (Piece, usize) {
        loop {
            let (end, fault) = match self.byte(at) {
                b'\'' => self.quoted(at),
                b'#' => match self.based(at + 1) {
                    (Piece::Faulty(_, fault), end) => (end, Some(fault)),
                    (_, end) => (end, None),
                },
                b'^' if self.byte(at + 1).is_ascii_graphic() => (at + 2, None),
                _ => return (Piece::Token(Kind::Str), at),
            };
            if let Some(fault) = fault {
                return (Piece::Faulty(Some(Kind::Str), fault), end);
            }
            at = end;
        }
    }

    /// The end of the text in quotes at `at`, and its fault. A doubled quote is read as two texts.
    fn quoted(&self, at: usize) -> (usize, Option<&'static str>) {
        let quotes = self.past(at, |byte| byte == b'\'');
        let line_end = self.past(quotes, |byte| byte == b' ' || byte == b'\t');
        let count = quotes - at;
        if count.is_multiple_of(2) {
            return (quotes, None);
        }
        if count >= 3 && !is_in_line(self.byte(line_end)) && self.mode.has(Feature::MultilineStrings) {
            return self.lines(line_end, count);
        }
        let end = self.past(quotes, |byte| byte != b'\'' && is_in_line(byte));
        if self.byte(end) == b'\'' {
            (end + 1, None)
        } else {
            (end, Some("this string is not closed on its line"))
        }
    }

    /// A multi-line string ends at the first line that begins with as many quotes as opened it.
    fn lines(&self, mut at: usize, count: usize) -> (usize, Option<&'static str>) {
        while at < self.text.len() {
            let start = self.past(at, |byte| byte.is_ascii_whitespace());
            let end = self.past(start, |byte| byte == b'\'');
            if end - start == count {
                return (end, None);
            }
            at = self.past(end, is_in_line);
        }
        (at, Some("this multi-line string is never closed"))
    }
}

pub(super) fn is_in_word(byte: u8) -> bool {
    matches!(byte, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_')
}

fn is_in_line(byte: u8) -> bool {
    byte != b'\n' && byte != b'\r'
}
