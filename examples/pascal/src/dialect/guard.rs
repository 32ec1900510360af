//! The table's guards: the places where three tokens do not tell what a phrase is.

use std::cell::OnceCell;

use optable::{Lookahead, TokenKind};

use super::expansion::Expansion;
use super::lexeme::Lexeme;

/// How many tokens may stand between `<` and `>` in an expression. Without a limit, a list of
/// comparisons would take quadratic time.
const LONGEST_TYPE_ARGUMENTS: usize = 128;

/// What guards know of the whole file.
pub(super) struct Context<'e> {
    /// Whether a generic is used without `specialize`.
    bare_generics: bool,
    tokens: &'e Expansion,
    /// A bit for each offset, set at each `(` that cannot begin an expression. Made when first asked for.
    aggregates: OnceCell<Vec<u64>>,
}

/// A bracket that is open.
struct Bracket {
    offset: usize,
    /// Whether nothing more needs to be found out about it.
    is_settled: bool,
    /// Whether it directly follows a `(`.
    leads: bool,
}

impl<'e> Context<'e> {
    pub fn new(bare_generics: bool, tokens: &'e Expansion) -> Self {
        Self { bare_generics, tokens, aggregates: OnceCell::new() }
    }
}

/// Brackets are matched once for a file, since a guard that did it each time would take quadratic time.
fn find_aggregates(tokens: &Expansion) -> Vec<u64> {
    let (mut open, mut aggregates) = (Vec::<Bracket>::new(), vec![0; tokens.text.len() / 64 + 1]);
    let mut previous = Lexeme::Nothing;
    for (lexeme, span) in tokens.lexemes() {
        let leads = std::mem::replace(&mut previous, lexeme) == Lexeme::Open;
        let closes = match lexeme {
            Lexeme::Open | Lexeme::OpenSquare => {
                open.push(Bracket { offset: span.start, is_settled: lexeme != Lexeme::Open, leads });
                continue;
            }
            Lexeme::Comma | Lexeme::Colon => false,
            Lexeme::Close | Lexeme::CloseSquare => true,
            _ => continue,
        };
        if !closes || leads {
            for bracket in open.iter_mut().rev().take_while(|bracket| !bracket.is_settled) {
                bracket.is_settled = true;
                aggregates[bracket.offset / 64] |= 1 << (bracket.offset % 64);
                if !bracket.leads {
                    break;
                }
            }
        }
        if closes {
            open.pop();
        }
    }
    aggregates
}

type Ahead<'a, 'e> = Lookahead<'a, Context<'e>>;

/// `((1, 2), (3, 4))` is an array's value, and `((1 + 2) * 3)` an expression.
pub(super) fn opens_aggregate(ahead: &mut Ahead<'_, '_>) -> bool {
    let (offset, context) = (ahead.peek(0).span().start, ahead.context());
    context.aggregates.get_or_init(|| find_aggregates(context.tokens))[offset / 64] >> (offset % 64) & 1 == 1
}

/// `Low(T)..High(T)` and `(N - 1)..N` begin as a type's name and an enumeration do.
pub(super) fn begins_subrange(ahead: &mut Ahead<'_, '_>) -> bool {
    let (mut depth, mut at) = (0_usize, 0);
    loop {
        let token = ahead.peek(at);
        match token.kind() {
            TokenKind::Literal("..") => return depth == 0,
            TokenKind::Literal("(" | "[") => depth += 1,
            TokenKind::Literal(")" | "]") if depth > 0 => depth -= 1,
            TokenKind::Literal("," | "<" | ">" | "=" | "^" | "@" | "nil" | "string") if depth > 0 => {}
            TokenKind::Literal(
                "." | "+" | "-" | "*" | "/" | "<<" | ">>" | "div" | "mod" | "shl" | "shr" | "and" | "or"
                | "xor" | "not",
            )
            | TokenKind::Class(_) => {}
            _ if token.is("Name") => {}
            _ => return false,
        }
        at += 1;
    }
}

/// Delphi's `TList<T>.Create` and `Get<T>(x)` begin as a comparison does.
pub(super) fn opens_type_arguments(ahead: &mut Ahead<'_, '_>) -> bool {
    if !ahead.context().bare_generics {
        return false;
    }
    let mut depth = 0_isize;
    for at in 0..LONGEST_TYPE_ARGUMENTS {
        let token = ahead.peek(at);
        match token.kind() {
            TokenKind::Literal("<") => depth += 1,
            TokenKind::Literal(">") => depth -= 1,
            TokenKind::Literal(">>") => depth -= 2,
            TokenKind::Literal("," | "." | "string") => {}
            _ if token.is("Name") => {}
            _ => return false,
        }
        if depth <= 0 {
            // In `f(a < b, c > d)`, an operand follows.
            let next = ahead.peek(at + 1);
            let is_operand =
                matches!(next.kind(), TokenKind::Class(_) | TokenKind::Literal("-" | "+" | "not" | "@"));
            return depth == 0 && !is_operand && !next.is("Name");
        }
    }
    false
}

/// A section takes every name that can begin a declaration, and attributes that stand before one.
/// Other attributes are those of the routine or member after the section.
pub(super) fn section_goes_on(ahead: &mut Ahead<'_, '_>) -> bool {
    let (mut depth, mut at) = (0_usize, 0);
    loop {
        let token = ahead.peek(at);
        match token.kind() {
            TokenKind::Literal("[") => depth += 1,
            TokenKind::Literal("]") if depth > 0 => depth -= 1,
            TokenKind::Literal(";" | "procedure" | "function") | TokenKind::End => return false,
            _ if depth > 0 => {}
            TokenKind::Literal("generic") => return ahead.peek(at + 1).is("Name") || at == 0,
            _ => return token.is("Name"),
        }
        at += 1;
    }
}

/// An interface's `['{…}']` or `[Constant]` begins as its first member's attributes do.
pub(super) fn opens_guid(ahead: &mut Ahead<'_, '_>) -> bool {
    let mut at = 1;
    while ahead.peek(at).is("Name") || ahead.peek(at).is(".") {
        at += 1;
    }
    !ahead.peek(at).is("(") && !ahead.peek(at).is(",") && !ahead.peek(at).is(":")
}
