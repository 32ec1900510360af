//! The signs of one and of two bytes.

use crate::dialect::lexeme::Lexeme as L;

/// The sign that a byte is alone. `^` is left out, for it may begin a string.
pub(super) const fn lone(byte: u8) -> Option<L> {
    Some(match byte {
        b'(' => L::Open,
        b')' => L::Close,
        b'[' => L::OpenSquare,
        b']' => L::CloseSquare,
        b',' => L::Comma,
        b';' => L::Semicolon,
        b':' => L::Colon,
        b'.' => L::Dot,
        b'@' => L::AtSign,
        b'+' => L::Plus,
        b'-' => L::Minus,
        b'*' => L::Star,
        b'/' => L::Slash,
        b'=' => L::Equal,
        b'<' => L::Less,
        b'>' => L::Greater,
        _ => return None,
    })
}

pub(super) const fn pair(bytes: [u8; 2]) -> Option<L> {
    Some(match &bytes {
        b":=" => L::Assign,
        b"+=" => L::PlusAssign,
        b"-=" => L::MinusAssign,
        b"*=" => L::StarAssign,
        b"/=" => L::SlashAssign,
        b"<=" => L::LessOrEqual,
        b">=" => L::GreaterOrEqual,
        b"<>" => L::Unequal,
        b"<<" => L::ShiftLeft,
        b">>" => L::ShiftRight,
        b"><" => L::SymmetricDifference,
        b".." => L::Dots,
        b"(." => L::OpenSquare,
        b".)" => L::CloseSquare,
        b"**" => L::Stars,
        _ => return None,
    })
}
