//! The token stream that parsers read, generated and hand-written ones alike.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Range;

use optable_table::plan::{END, Kind, Plan};

use crate::error::Error;
use crate::hooks::{Bound, Hooks, Host};
use crate::lexer::Lexer;
use crate::parser::{Parser, Stop};
use crate::reader::Reader;
use crate::recovery::{self, Task};
use crate::token::Token;
use crate::tokens::Feed;
use crate::tree::builder::Id;
use crate::tree::{Sort, Tree};

/// A table's generated parser.
#[doc(hidden)]
pub trait Language: 'static {
    /// Whether the table has guards or callbacks.
    const HAS_HOOKS: bool;

    fn plan() -> &'static Plan;

    /// # Errors
    /// If no phrase of that sort and level comes next.
    fn read(parser: &mut Parser<'_>, sort: u16, min: u16) -> Result<Id, Stop>;
}

/// Tells the kind of a user's own token.
#[doc(hidden)]
pub trait Classify<T> {
    fn kind(token: &T) -> Kind;
}

/// The tokens of one source, for the table `L`. A generated module's `stream` makes one.
///
/// Use it to set limits, or to mix a hand-written parser with the table's: take tokens yourself,
/// and call a level's function in the module's `sort` where a phrase comes. Trees borrow the source
/// for `'s`; the stream borrows a context or the user's tokens for `'c`.
pub struct Stream<'s, 'c, L> {
    reader: Reader<'s, 'c>,
    language: PhantomData<fn() -> L>,
}

fn host<'c, L: Language + Hooks<C>, C: ?Sized>(context: &'c C) -> Option<Rc<dyn Host + 'c>> {
    L::HAS_HOOKS.then(|| Rc::new(Bound::<L, C>(context, PhantomData)) as Rc<dyn Host>)
}

#[doc(hidden)]
#[inline]
pub fn lexed_stream<'s: 'c, 'c, L: Language + Hooks<C>, C: ?Sized>(
    source: &'s str,
    context: &'c C,
) -> Stream<'s, 'c, L> {
    Stream {
        reader: Reader::new(L::plan(), source, Feed::Lexer(Lexer::new()), host::<L, C>(context)),
        language: PhantomData,
    }
}

#[doc(hidden)]
pub fn given_stream<'s: 'c, 'c, L: Language + Hooks<C> + Classify<T>, C: ?Sized, T: 'c>(
    source: &'s str,
    tokens: impl Iterator<Item = (T, Range<usize>)> + 'c,
    context: &'c C,
) -> Stream<'s, 'c, L> {
    let reader = Reader::new(L::plan(), source, feed::<L, T>(tokens), host::<L, C>(context));
    Stream { reader, language: PhantomData }
}

fn feed<'c, L: Classify<T> + 'static, T: 'c>(
    tokens: impl Iterator<Item = (T, Range<usize>)> + 'c,
) -> Feed<'c> {
    Feed::Given(Box::new(tokens.map(|(token, span)| (L::kind(&token), span)).fuse()))
}

/// Reads a phrase of the level `min` or tighter.
///
/// # Errors
/// If none comes next.
pub fn level<'s: 'c, 'c, S: Sort>(
    stream: &mut Stream<'s, 'c, S::Language>,
    min: u16,
) -> Result<Tree<'s, S>, Error> {
    stream.reader.strictly(&S::Language::read, Task { sort: S::INDEX, min, whole: false, recovers: false })
}

impl<'s: 'c, 'c, L: Language> Stream<'s, 'c, L> {
    /// Sets how deeply operands may nest. The default is 100,000, or 1,000 without the feature
    /// `std`. Deep nesting uses the heap, so any limit is safe for the call stack.
    #[must_use]
    pub fn max_nesting(mut self, limit: usize) -> Self {
        self.reader.limits.nesting = limit;
        self
    }

    /// Sets how many errors recovery reports before a last one that says it stops. The default is 100.
    #[must_use]
    pub fn max_errors(mut self, limit: usize) -> Self {
        self.reader.limits.errors = limit;
        self
    }

    /// For a table with `tokens from`: sets how to get the same tokens again, from the first on.
    ///
    /// A faulty input is read twice, so a stream keeps each token that it has been given. With this,
    /// [`parse`](Self::parse) and [`parse_recovering`](Self::parse_recovering) keep only a few, and
    /// call `tokens` if they meet a fault.
    #[must_use]
    pub fn tokens_again<T: 'c, I>(mut self, tokens: impl FnOnce() -> I + 'c) -> Self
    where
        L: Classify<T>,
        I: IntoIterator<Item = (T, Range<usize>), IntoIter: 'c>,
    {
        self.reader.parser.tokens.again =
            Some(Box::new(|taken| feed::<L, T>(tokens().into_iter().skip(taken))));
        self
    }

    /// The token that comes next. After the last, it is of the kind [`End`](crate::TokenKind::End).
    #[must_use]
    pub fn current(&self) -> Token<'s> {
        self.reader.token(self.reader.parser.tokens.current)
    }

    /// The token that is `ahead` places after the current one.
    pub fn peek(&mut self, ahead: usize) -> Token<'s> {
        let raw = self.reader.parser.tokens.peek(ahead);
        self.reader.token(raw)
    }

    /// Whether no token is left.
    #[must_use]
    pub fn is_at_end(&self) -> bool {
        self.reader.parser.kind() == END
    }

    /// The offset just after the last token that was taken.
    #[must_use]
    pub fn offset(&self) -> usize {
        self.reader.parser.tokens.previous.end as usize
    }

    /// Takes the current token, unless the input has ended.
    pub fn advance(&mut self) -> Option<Token<'s>> {
        let token = Some(self.current()).filter(|_| !self.is_at_end())?;
        self.reader.parser.advance();
        Some(token)
    }

    /// Takes the current token if it [`is`](Token::is) this literal or of this class. A token that
    /// is none of the table's is compared by its text.
    pub fn eat(&mut self, literal_or_class: &str) -> Option<Token<'s>> {
        let token = self.current();
        let foreign = token.kind() == crate::TokenKind::Invalid && token.text() == literal_or_class;
        (foreign || token.is(literal_or_class)).then(|| self.advance()).flatten()
    }

    /// Like [`eat`](Self::eat), for a token that must come.
    ///
    /// # Errors
    /// If another comes. The stream stays at it.
    pub fn expect(&mut self, literal_or_class: &str) -> Result<Token<'s>, Error> {
        self.eat(literal_or_class).ok_or_else(|| {
            recovery::expected_one(&self.reader.parser.tokens, &mut self.reader.lines, literal_or_class)
        })
    }

    /// Reads one phrase of the sort `S`, and stops before the first token that cannot continue it.
    ///
    /// # Errors
    /// If the phrase is not complete by then. The stream is left at the faulty token.
    pub fn phrase<S: Sort<Language = L>>(&mut self) -> Result<Tree<'s, S>, Error> {
        level(self, 0)
    }

    /// Reads all that is left as one phrase of the sort `S`.
    ///
    /// # Errors
    /// The first fault in the input.
    pub fn parse<S: Sort<Language = L>>(mut self) -> Result<Tree<'s, S>, Error> {
        self.reader.strictly(&L::read, Task { sort: S::INDEX, min: 0, whole: true, recovers: false })
    }

    /// Reads all that is left as one phrase of the sort `S`, whatever its faults. The tree has error
    /// nodes exactly if there are errors.
    #[must_use]
    pub fn parse_recovering<S: Sort<Language = L>>(mut self) -> (Tree<'s, S>, Vec<Error>) {
        self.reader.run(&L::read, Task { sort: S::INDEX, min: 0, whole: true, recovers: true })
    }
}
