//! The token stream that parsers read, generated and hand-written ones alike.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Range;

use optable_table::plan::{END, Kind, Plan};

use crate::error::{Error, ErrorKind};
use crate::hooks::{Bound, Hooks, Host};
use crate::lexer::{Input, Raw};
use crate::lines::Lines;
use crate::parser::{Parser, Stop};
use crate::recovery::{self, Task};
use crate::token::Token;
use crate::tokens::{Feed, Tokens};
use crate::tree::builder::Id;
use crate::tree::{Data, Sort, Tree};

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
    core: Core<'s, 'c>,
    language: PhantomData<fn() -> L>,
}

/// The part of a stream that does not depend on its table's type, and so is compiled only once.
struct Core<'s, 'c> {
    plan: &'s Plan,
    source: &'s str,
    parser: Parser<'c>,
    lines: Lines<'s>,
    max_errors: usize,
    too_long: bool,
}

type Read = fn(&mut Parser<'_>, u16, u16) -> Result<Id, Stop>;

impl<'s: 'c, 'c> Core<'s, 'c> {
    fn new(plan: &'s Plan, source: &'s str, feed: Feed<'c>, host: Option<Rc<dyn Host + 'c>>) -> Self {
        let too_long = u32::try_from(source.len()).is_err();
        let source = if too_long { "" } else { source };
        let parser = Parser::new(Tokens::new(Input { source, plan, host, failures: BTreeMap::new() }, feed));
        Self { plan, source, parser, lines: Lines::new(source), max_errors: 100, too_long }
    }

    fn token(&self, raw: Raw) -> Token<'s> {
        Token { plan: self.plan, source: self.source, raw }
    }

    /// Tries the generated functions, and if they stop, goes over the same tokens with the machine.
    fn run(&mut self, read: Option<Read>, task: Task) -> (Data<'s>, Id, Vec<Error>) {
        let parser = &mut self.parser;
        let start = parser.tokens.mark();
        parser.begin(task.sort);
        if task.whole {
            parser
                .builder
                .records
                .reserve(((self.source.len() - start.previous.end as usize) / 2 + 2).min(1 << 12));
        }
        let root = read.and_then(|read| read(parser, task.sort, task.min).ok());
        let complete = parser.builder.parked.is_empty() && (!task.whole || parser.kind() == END);
        let (root, mut errors) = root.filter(|_| complete).map_or_else(
            || {
                parser.tokens.rewind(&start);
                parser.builder.records.clear();
                parser.builder.parked.clear();
                let (root, errors) = recovery::run(parser, &mut self.lines, task, self.max_errors);
                // Only a guard or callback that changes its answer can make the two disagree.
                debug_assert!(!errors.is_empty() || read.is_none() || parser.tokens.input.host.is_some());
                (root, errors)
            },
            |root| (root, Vec::new()),
        );
        if self.too_long {
            errors = alloc::vec![Error::new(
                ErrorKind::TooLong,
                0..0,
                self.lines.position(0),
                "the source is longer than the limit of 4 GiB".into()
            )];
        }
        (
            Data {
                plan: self.plan,
                source: self.source,
                records: core::mem::take(&mut parser.builder.records),
            },
            root,
            errors,
        )
    }

    fn strictly<S>(&mut self, read: Read, task: Task) -> Result<Tree<'s, S>, Error> {
        let (data, root, mut errors) = self.run(Some(read), task);
        errors.pop().map_or_else(|| Ok(Tree::new(data, root)), Err)
    }
}

fn host<'c, L: Language + Hooks<C>, C: ?Sized>(context: &'c C) -> Option<Rc<dyn Host + 'c>> {
    L::HAS_HOOKS.then(|| Rc::new(Bound::<L, C>(context, PhantomData)) as Rc<dyn Host>)
}

fn given<'c>(tokens: impl Iterator<Item = (Kind, Range<usize>)> + 'c) -> Feed<'c> {
    let offset = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
    Feed::Given(Box::new(tokens.fuse().map(move |(kind, span)| Raw {
        start: offset(span.start),
        end: offset(span.end),
        kind,
        missing: false,
    })))
}

#[doc(hidden)]
pub fn lexed_stream<'s: 'c, 'c, L: Language + Hooks<C>, C: ?Sized>(
    source: &'s str,
    lexer: fn(&mut Input<'_>, Raw) -> Raw,
    context: &'c C,
) -> Stream<'s, 'c, L> {
    Stream {
        core: Core::new(L::plan(), source, Feed::Lexer(lexer), host::<L, C>(context)),
        language: PhantomData,
    }
}

#[doc(hidden)]
pub fn given_stream<'s: 'c, 'c, L: Language + Hooks<C> + Classify<T>, C: ?Sized, T: 'c>(
    source: &'s str,
    tokens: impl Iterator<Item = (T, Range<usize>)> + 'c,
    context: &'c C,
) -> Stream<'s, 'c, L> {
    let feed = given(tokens.map(|(token, span)| (L::kind(&token), span)));
    Stream { core: Core::new(L::plan(), source, feed, host::<L, C>(context)), language: PhantomData }
}

/// Reads a phrase of the level `min` or tighter.
///
/// # Errors
/// If none comes next.
pub fn level<'s: 'c, 'c, S: Sort>(
    stream: &mut Stream<'s, 'c, S::Language>,
    min: u16,
) -> Result<Tree<'s, S>, Error> {
    stream.core.strictly(S::Language::read, Task { sort: S::INDEX, min, whole: false, recovers: false })
}

/// Parses all of `tokens` as the first sort with the machine alone, recovering from errors. This
/// tests a plan without compiling its table.
pub fn interpret<'s>(
    plan: &'s Plan,
    source: &'s str,
    tokens: impl Iterator<Item = (Kind, Range<usize>)>,
) -> (Tree<'s>, Vec<Error>) {
    let task = Task { sort: 0, min: 0, whole: true, recovers: true };
    let (data, root, errors) = Core::new(plan, source, given(tokens), None).run(None, task);
    (Tree::new(data, root), errors)
}

impl<'s: 'c, 'c, L: Language> Stream<'s, 'c, L> {
    /// Sets how deeply operands may nest. The default is 100,000, or 1,000 without the feature
    /// `std`. Deep nesting uses the heap, so any limit is safe for the call stack.
    #[must_use]
    pub fn max_nesting(mut self, limit: usize) -> Self {
        self.core.parser.max_nesting = u32::try_from(limit).unwrap_or(u32::MAX).min(u32::MAX - 1);
        self
    }

    /// Sets how many errors recovery reports before a last one that says it stops. The default is 100.
    #[must_use]
    pub fn max_errors(mut self, limit: usize) -> Self {
        self.core.max_errors = limit;
        self
    }

    /// The token that comes next. After the last, it is of the kind [`End`](crate::TokenKind::End).
    #[must_use]
    pub fn current(&self) -> Token<'s> {
        self.core.token(self.core.parser.tokens.current)
    }

    /// The token that is `ahead` places after the current one.
    pub fn peek(&mut self, ahead: usize) -> Token<'s> {
        let raw = self.core.parser.tokens.peek(ahead);
        self.core.token(raw)
    }

    /// Whether no token is left.
    #[must_use]
    pub fn is_at_end(&self) -> bool {
        self.core.parser.kind() == END
    }

    /// The offset just after the last token that was taken.
    #[must_use]
    pub fn offset(&self) -> usize {
        self.core.parser.tokens.previous.end as usize
    }

    /// Takes the current token, unless the input has ended.
    pub fn advance(&mut self) -> Option<Token<'s>> {
        let token = Some(self.current()).filter(|_| !self.is_at_end())?;
        self.core.parser.advance();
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
            recovery::expected_one(&self.core.parser.tokens, &mut self.core.lines, literal_or_class)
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
        self.core.strictly(L::read, Task { sort: S::INDEX, min: 0, whole: true, recovers: false })
    }

    /// Reads all that is left as one phrase of the sort `S`, whatever its faults. The tree has error
    /// nodes exactly if there are errors.
    #[must_use]
    pub fn parse_recovering<S: Sort<Language = L>>(mut self) -> (Tree<'s, S>, Vec<Error>) {
        let (data, root, errors) =
            self.core.run(Some(L::read), Task { sort: S::INDEX, min: 0, whole: true, recovers: true });
        (Tree::new(data, root), errors)
    }
}
