//! Turns a file's bytes into text, however it was saved.

use alloc::borrow::Cow;
use alloc::string::String;
use core::fmt;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Why bytes are not a source text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecodeError {
    /// They are no text at all.
    Binary,
    /// They are marked as UTF-16 or UTF-32, but break its rules or stop within a character.
    Damaged,
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Binary => "this is a binary file, not text",
            Self::Damaged => {
                "this file is marked as UTF-16 or UTF-32, but is damaged; save it again as UTF-8"
            }
        })
    }
}

impl core::error::Error for DecodeError {}

/// The text of a file, with lines and columns as an editor shows them.
///
/// It reads UTF-8 and UTF-16, with or without a byte-order mark, and UTF-32 with one. Anything else
/// is taken for an 8-bit code page and read as Windows-1252, so that each byte is one character
/// whichever page it is. The mark and a final Ctrl-Z are dropped, and every line ends with LF.
///
/// ```
/// assert_eq!(optable::decode(b"caf\xE9\r\n\x1A").unwrap(), "café\n");
/// ```
///
/// # Errors
/// If the bytes are not text.
pub fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    let text = characters(bytes)?;
    // CP/M and DOS pad a file after its Ctrl-Z.
    let padding = text.trim_end_matches(['\u{1A}', '\0', '\r', '\n', ' ']).len();
    let text = text[padding..].find('\u{1A}').map_or(&*text, |at| &text[..padding + at]);
    let controls =
        text.bytes().filter(|&byte| byte < 0x20 && !matches!(byte, b'\t'..=b'\r' | 0x1A | 0x1B)).count();
    if controls > text.len() / 32 + 2 || text.contains("\0\0") || text.starts_with('\0') {
        return Err(DecodeError::Binary);
    }
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into() })
}

fn characters(bytes: &[u8]) -> Result<Cow<'_, str>, DecodeError> {
    let utf32 = |rest: &[u8], number: fn([u8; 4]) -> u32| {
        let character = |four: &[u8]| char::from_u32(number(four.try_into().ok()?));
        rest.chunks(4).map(character).collect::<Option<String>>().map(Cow::Owned).ok_or(DecodeError::Damaged)
    };
    let (encoding, rest) = match (bytes, Encoding::for_bom(bytes)) {
        ([0xFF, 0xFE, 0, 0, rest @ ..], _) => return utf32(rest, u32::from_le_bytes),
        ([0, 0, 0xFE, 0xFF, rest @ ..], _) => return utf32(rest, u32::from_be_bytes),
        (_, Some((encoding, mark))) => (encoding, &bytes[mark..]),
        (_, None) => (unmarked(bytes), bytes),
    };
    // Copying under DOS adds a Ctrl-Z of one byte, whatever the encoding.
    let rest = rest.strip_suffix(&[0x1A]).filter(|rest| rest.len() % 2 == 0).unwrap_or(rest);
    match encoding.decode_without_bom_handling_and_without_replacement(rest) {
        Some(text) => Ok(text),
        None if encoding == UTF_8 => Ok(WINDOWS_1252.decode_without_bom_handling(rest).0),
        None if rest.len() + 1 < bytes.len() => Err(DecodeError::Damaged),
        None => Err(DecodeError::Binary),
    }
}

/// Source text is mostly ASCII, so in UTF-16 most of its high bytes are zero.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    let sample = &bytes[..bytes.len().min(4096)];
    let zeros =
        |side: usize| sample.chunks_exact(2).filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > sample.len() / 6 && odd > 4 * even => UTF_16LE,
        (even, odd) if even > sample.len() / 6 && even > 4 * odd => UTF_16BE,
        _ => UTF_8,
    }
}
