//! Numbers and strings.

use super::{Lexer, Piece, is_in_line, is_in_word};
use crate::dialect::lexeme::Lexeme;
use crate::dialect::mode::Feature;

impl Lexer<'_> {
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

    pub(super) fn decimal(&self, at: usize) -> (Piece, usize) {
        let whole = self.digits(at, 10);
        // `1.` is a number, but `1..2`, `(.1.)` and `1.ToString` begin with an integer.
        let has_point = self.byte(whole) == b'.'
            && !matches!(self.byte(whole + 1), b'.' | b')')
            && (!self.begins_word(whole + 1) || self.exponent(whole + 1).is_some());
        let end = if has_point { self.digits(whole + 1, 10) } else { whole };
        let end = self.exponent(end).unwrap_or(end);
        (Piece::Token(if end == whole { Lexeme::Int } else { Lexeme::Real }), end)
    }

    /// An integer with or without `$`, `%` or `&`.
    pub(super) fn based(&self, at: usize) -> (Piece, usize) {
        let (start, radix, fault) = match self.byte(at) {
            b'$' => (at + 1, 16, "`$` needs hexadecimal digits after it"),
            b'%' => (at + 1, 2, "`%` needs binary digits after it"),
            b'&' => (at + 1, 8, "`&` needs octal digits or a name after it"),
            _ => (at, 10, "`#` needs a character's number after it"),
        };
        let end = self.digits(start, radix);
        if end == start || self.byte(end).is_ascii_digit() {
            (Piece::Faulty(Some(Lexeme::Int), fault), self.digits(end, 10))
        } else {
            (Piece::Token(Lexeme::Int), end)
        }
    }

    /// Whether the `^` at `at` is sure to begin a control character.
    pub(super) fn is_control(&self, at: usize, previous: Lexeme) -> bool {
        let (next, after) = (self.byte(at + 1), self.byte(at + 2));
        let is_letter = next.is_ascii_alphabetic() && !is_in_word(after) && after.is_ascii();
        match (previous.may_precede_type(), is_letter) {
            (true, true) => {
                matches!(after, b'^' | b'#' | b'\'') || after == b'.' && self.byte(at + 3) == b'.'
            }
            (true, false) => b"[\\]^@?".contains(&next),
            (false, _) => {
                let is_sign = next.is_ascii_punctuation() && !(next == b'_' && is_in_word(after));
                previous.precedes_operand() && (is_letter || is_sign)
            }
        }
    }

    /// Quoted text, `#13` and `^M`, as many as touch.
    pub(super) fn string(&self, mut at: usize) -> (Piece, usize) {
        loop {
            let (end, fault) = match self.byte(at) {
                b'\'' => self.quoted(at),
                b'#' => match self.based(at + 1) {
                    (Piece::Faulty(_, fault), end) => (end, Some(fault)),
                    (_, end) => (end, None),
                },
                b'^' if self.byte(at + 1).is_ascii_graphic() => (at + 2, None),
                _ => return (Piece::Token(Lexeme::Str), at),
            };
            if let Some(fault) = fault {
                return (Piece::Faulty(Some(Lexeme::Str), fault), end);
            }
            at = end;
        }
    }

    /// The end of the text in quotes at `at`, and its fault. A doubled quote is read as two texts.
    pub(super) fn quoted(&self, at: usize) -> (usize, Option<&'static str>) {
        let quotes = self.past(at, |byte| byte == b'\'');
        let line_end = self.past(quotes, |byte| byte == b' ' || byte == b'\t');
        let count = quotes - at;
        if count.is_multiple_of(2) {
            return (quotes, None);
        }
        if count >= 3 && !is_in_line(self.byte(line_end)) && self.mode.has(Feature::MultilineStrings) {
            return self.lines(line_end, count);
        }
        let end = self.past(quotes, |byte| (byte != b'\'') & is_in_line(byte));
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
