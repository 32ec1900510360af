//! Says so where an error in an ISO program comes from a later dialect's syntax.

use super::lexer::is_in_word;
use crate::{Diagnostic, Severity};

/// Words that ISO Pascal lacks, and the first dialect that has them.
const WORDS: [(&str, &str); 3] = [
    (
        "turbo",
        "uses unit interface implementation library string object constructor destructor inherited asm absolute \
         shl shr xor byte word shortint longint single double extended comp pointer pchar inc dec exit halt break \
         continue length copy concat assign close sizeof high low random randomize upcase",
    ),
    ("fpc", "otherwise operator ansistring cardinal int64 qword smallint longword setlength resourcestring"),
    ("objfpc", "class try except finally raise property result"),
];

/// Adds to each error in an ISO program that an extension explains, which one it is and which
/// `--dialect` has it.
///
/// ```
/// let source = "program p; uses crt; begin end.";
/// let mut diagnostics = optable_pascal::iso::check(source).diagnostics().to_vec();
/// optable_pascal::dialect::explain_extensions(source, &mut diagnostics);
/// assert!(diagnostics[0].message.ends_with("`uses` is not ISO Pascal: try `--dialect turbo`"));
/// ```
pub fn explain_extensions(source: &str, diagnostics: &mut [Diagnostic]) {
    for error in diagnostics.iter_mut().filter(|it| it.severity == Severity::Error && it.code != "limit") {
        if let Some((what, dialect)) = extension(source, error) {
            error.message = format!("{}; {what} is not ISO Pascal: try `--dialect {dialect}`", error.message);
        }
    }
}

fn extension(source: &str, error: &Diagnostic) -> Option<(String, &'static str)> {
    let (before, rest) = source.split_at_checked(error.span.start)?;
    let is_syntax = error.code == "syntax";
    let is_outside_word = |c: char| !u8::try_from(c).is_ok_and(is_in_word);
    let found = rest.split(is_outside_word).next()?;
    let previous = before.trim_end().rsplit(is_outside_word).next()?;
    let known = |word: &str| {
        let (dialect, _) =
            WORDS.iter().find(|it| it.1.split_whitespace().any(|own| own.eq_ignore_ascii_case(word)))?;
        Some((format!("`{}`", word.to_ascii_lowercase()), *dialect))
    };
    if !is_syntax {
        return known(found).filter(|_| error.code == "undeclared");
    }
    let (what, dialect) = match rest.as_bytes() {
        [b'/', b'/', ..] => ("a `//` comment", "fpc"),
        [b'/', ..] if before.ends_with('/') => ("a `//` comment", "fpc"),
        [b'_', ..] => ("`_` in a name", "turbo"),
        [b'$', digit, ..] if digit.is_ascii_hexdigit() => ("a hexadecimal number", "turbo"),
        [b'#', b'0'..=b'9' | b'$', ..] => ("a character's number after `#`", "turbo"),
        [b'\'', b'\'', ..] if error.span.len() == 2 => ("an empty string", "turbo"),
        [b'+' | b'-' | b'*' | b'/', b'=', ..] => ("an assignment with an operator", "fpc"),
        // Only among declarations does a message ask for `begin`.
        _ if error.message.contains("`begin`, found")
            && ["label", "const", "type", "var"].iter().any(|part| part.eq_ignore_ascii_case(found)) =>
        {
            ("this order of declarations", "turbo")
        }
        _ => {
            // Where ISO Pascal reads a keyword as a name, the error is at the token after it.
            let is_keyword = |word: &str| {
                let keywords = "uses unit library string object class try raise asm absolute otherwise shl shr xor inherited";
                keywords.split(' ').any(|own| own.eq_ignore_ascii_case(word))
            };
            return [found, previous].into_iter().find(|word| is_keyword(word)).and_then(known);
        }
    };
    Some((what.to_owned(), dialect))
}
