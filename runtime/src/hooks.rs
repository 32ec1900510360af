//! What a table's guards and token callbacks are given.

use alloc::string::String;
use core::marker::PhantomData;

use crate::raw::Raw;
use crate::token::Token;
use crate::tokens::Tokens;

/// What a guard, `#[when(path)]`, can see. `C` is the table's `context` type.
///
/// A guard is `fn(&mut Lookahead<'_, C>) -> bool`. It may run more than once at one place, and must
/// give the same answer each time.
pub struct Lookahead<'a, C: ?Sized = ()> {
    tokens: &'a mut dyn Peek,
    sample: Token<'a>,
    context: &'a C,
}

impl<'a, C: ?Sized> Lookahead<'a, C> {
    pub(crate) fn new(tokens: &'a mut Tokens<'_>, context: &'a C) -> Self {
        Self { sample: tokens.input.token(tokens.previous), tokens, context }
    }

    /// The token that is `ahead` places on; 0 is the one at the choice. Past the last token, it is
    /// the end of the input.
    pub fn peek(&mut self, ahead: usize) -> Token<'a> {
        Token { raw: self.tokens.peek(ahead), ..self.sample }
    }

    /// The token before the choice, unless that is at the start of the input.
    #[must_use]
    pub fn previous(&self) -> Option<Token<'a>> {
        self.sample.raw.is_token().then_some(self.sample)
    }

    /// The context that the parser was given.
    #[must_use]
    pub fn context(&self) -> &'a C {
        self.context
    }
}

/// What a token's callback, `=> path`, can see. `C` is the table's `context` type.
///
/// A callback is `fn(&Scan<'_, C>) -> Scanned`, and runs where its regex gives the longest match. It
/// may run more than once at one place, and must give the same answer each time.
pub struct Scan<'a, C: ?Sized = ()> {
    pub(crate) matched: Token<'a>,
    pub(crate) previous: Raw,
    pub(crate) context: &'a C,
}

/// A callback's answer, made by [`Scan::take`], [`Scan::decline`] or [`Scan::fail`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Scanned(pub(crate) Option<(usize, Option<String>)>);

impl<'a, C: ?Sized> Scan<'a, C> {
    /// The text that the regex matched.
    #[must_use]
    pub fn matched(&self) -> &'a str {
        self.matched.text()
    }

    /// The input before the match.
    #[must_use]
    pub fn before(&self) -> &'a str {
        &self.matched.source[..self.matched.span().start]
    }

    /// The input after the match.
    #[must_use]
    pub fn rest(&self) -> &'a str {
        &self.matched.source[self.matched.span().end..]
    }

    /// The last token before the match that was not skipped.
    #[must_use]
    pub fn previous(&self) -> Option<Token<'a>> {
        self.previous.is_token().then_some(Token { raw: self.previous, ..self.matched })
    }

    /// The context that the parser was given.
    #[must_use]
    pub fn context(&self) -> &'a C {
        self.context
    }

    /// Accepts the match, and `more` bytes of [`rest`](Self::rest) with it.
    pub fn take(&self, more: usize) -> Scanned {
        Scanned(Some((more, None)))
    }

    /// Leaves the place to the next best match.
    pub fn decline(&self) -> Scanned {
        Scanned(None)
    }

    /// Reports an error at the match. Recovery goes on `more` bytes after it.
    pub fn fail(&self, more: usize, message: impl Into<String>) -> Scanned {
        Scanned(Some((more, Some(message.into()))))
    }
}

/// A table's guards and callbacks. The context's type is a parameter, so that it may be private.
#[doc(hidden)]
pub trait Hooks<C: ?Sized> {
    fn guard(_operator: u16, _ahead: &mut Lookahead<'_, C>) -> bool {
        false
    }

    fn callback(_rule: u16, scan: &Scan<'_, C>) -> Scanned {
        scan.decline()
    }
}

/// Hides the lifetime of [`Tokens`] from a guard's signature.
trait Peek {
    fn peek(&mut self, ahead: usize) -> Raw;
}

impl Peek for Tokens<'_> {
    fn peek(&mut self, ahead: usize) -> Raw {
        Tokens::peek(self, ahead)
    }
}

/// [`Hooks`] with their context, and without their types: so no parser is generic.
pub(crate) trait Host {
    fn guard(&self, operator: u16, tokens: &mut Tokens<'_>) -> bool;
    fn callback(&self, rule: u16, matched: Token<'_>, previous: Raw) -> Scanned;
}

pub(crate) struct Bound<'c, L, C: ?Sized>(pub &'c C, pub PhantomData<L>);

impl<L: Hooks<C>, C: ?Sized> Host for Bound<'_, L, C> {
    fn guard(&self, operator: u16, tokens: &mut Tokens<'_>) -> bool {
        L::guard(operator, &mut Lookahead::new(tokens, self.0))
    }

    fn callback(&self, rule: u16, matched: Token<'_>, previous: Raw) -> Scanned {
        L::callback(rule, &Scan { matched, previous, context: self.0 })
    }
}
