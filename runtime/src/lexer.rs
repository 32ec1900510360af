//! The part of a generated lexer that all tables share.
//!
//! A lexer is a function from one token to the next. It keeps no state, so a parser can go back to
//! any token and lex on from there.

use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::string::String;
use core::ops::Range;

use logos::Logos;
use optable_table::plan::{END, INVALID, Kind, Plan};

use crate::hooks::Host;
use crate::token::Token;

/// The kind of a skip, which never leaves the lexer.
pub const SKIP: Kind = Kind::MAX;

/// A token as parsers hold it.
#[derive(Clone, Copy, Debug)]
pub struct Raw {
    pub start: u32,
    pub end: u32,
    pub kind: Kind,
    /// Whether recovery supplied it.
    pub missing: bool,
}

/// Narrows an offset or index. A stream refuses a source that is too long for this.
#[inline]
#[allow(clippy::cast_possible_truncation)]
pub(crate) fn narrow(offset: usize) -> u32 {
    offset as u32
}

/// The length of the byte-order mark that a text begins with, which is no part of its first line.
pub(crate) fn mark_length(text: &[u8]) -> usize {
    if text.starts_with("\u{FEFF}".as_bytes()) { 3 } else { 0 }
}

/// The first boundary between characters at or after `offset`, or the end of the text.
pub(crate) fn boundary(text: &str, offset: usize) -> usize {
    (offset..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len())
}

impl Raw {
    #[inline]
    pub(crate) fn new(kind: Kind, span: Range<usize>) -> Self {
        Self { start: narrow(span.start), end: narrow(span.end), kind, missing: false }
    }

    #[inline]
    pub(crate) fn span(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Before the first token stands one of the kind `END`, as after the last.
    pub(crate) fn is_token(self) -> bool {
        self.kind != END
    }
}

/// What a lexer reads.
pub struct Input<'a> {
    pub(crate) source: &'a str,
    pub(crate) plan: &'a Plan,
    pub(crate) host: Option<Rc<dyn Host + 'a>>,
    /// The message of each callback that failed, by the start of its token.
    pub(crate) failures: BTreeMap<u32, String>,
}

impl<'a> Input<'a> {
    pub(crate) fn token(&self, raw: Raw) -> Token<'a> {
        Token { plan: self.plan, source: self.source, raw }
    }
}

/// A lexer.
pub trait Lex {
    /// Turns a token into the one after it.
    fn advance(&self, input: &mut Input<'_>, token: &mut Raw);
}

impl<F: Fn(&mut Input<'_>, &mut Raw)> Lex for F {
    fn advance(&self, input: &mut Input<'_>, token: &mut Raw) {
        self(input, token);
    }
}

/// By byte, whether it is one of `members`.
#[must_use]
pub const fn byte_set(mut members: &[u8]) -> [bool; 256] {
    let mut set = [false; 256];
    while let [byte, rest @ ..] = members {
        (set[*byte as usize], members) = (true, rest);
    }
    set
}

/// The offset after the blanks at `start`.
#[inline(always)]
#[allow(clippy::inline_always)]
pub(crate) fn past_blanks(source: &str, mut start: usize, is_blank: impl Fn(u8) -> bool) -> usize {
    let blank = |at: usize| source.as_bytes().get(at).is_some_and(|&byte| is_blank(byte));
    // One blank or none is the usual case, and is the hardest for a processor to predict.
    start += usize::from(blank(start));
    while blank(start) {
        start += 1;
    }
    start
}

/// The longest match of `T` at `start` or after the skips that `T` itself has. `kind` tells its kind.
#[inline(always)]
#[allow(clippy::inline_always)]
fn matched<'a, T>(source: &'a str, start: usize, kind: impl Fn(T, &'a str) -> Kind) -> Raw
where
    T: Logos<'a, Source = str, Extras = ()>,
{
    let mut lexer = T::lexer(source);
    lexer.bump(start);
    match lexer.next() {
        Some(Ok(token)) => Raw::new(kind(token, lexer.slice()), lexer.span()),
        Some(Err(_)) => Raw::new(INVALID, lexer.span()),
        None => Raw::new(END, source.len()..source.len()),
    }
}

/// The token after `previous`, in a table without callbacks.
#[inline(always)]
#[allow(clippy::inline_always)]
pub fn lex<'a, T>(
    input: &mut Input<'a>,
    previous: Raw,
    is_blank: impl Fn(u8) -> bool,
    kind: impl Fn(T, &'a str) -> Kind,
) -> Raw
where
    T: Logos<'a, Source = str, Extras = ()>,
{
    matched(input.source, past_blanks(input.source, previous.end as usize, is_blank), kind)
}

/// A class or skip with a callback.
pub struct Callback {
    /// Its index among the table's classes and skips.
    pub rule: u16,
    /// Its class, or [`SKIP`].
    pub kind: Kind,
    /// The end of its regex's longest match at an offset, or else where the attempt failed.
    pub longest: fn(&str, usize) -> Result<usize, usize>,
}

/// A [`Callback::longest`] for a lexer with a single regex.
///
/// # Errors
/// Where the attempt failed.
pub fn longest<T>(source: &str, start: usize) -> Result<usize, usize>
where
    T: for<'a> Logos<'a, Source = str, Extras = ()>,
{
    let raw = matched(source, start, |_: T, _| SKIP);
    if raw.kind == SKIP { Ok(raw.end as usize) } else { Err(raw.end as usize) }
}

/// The token after `previous`, in a table with callbacks. `T` matches what has none, skips too;
/// `kind` also gives a match's rank, which is 0 for a literal and else one more than its rule's
/// index. `may_begin` tells whether a callback's regex can begin with a byte.
#[inline]
pub fn lex_with_callbacks<'a, T>(
    input: &mut Input<'a>,
    previous: Raw,
    is_blank: impl Fn(u8) -> bool,
    kind: impl Fn(T, &'a str) -> (Kind, u16),
    may_begin: impl Fn(u8) -> bool,
    callbacks: &[Callback],
) -> Raw
where
    T: Logos<'a, Source = str, Extras = ()>,
{
    let mut start = previous.end as usize;
    loop {
        start = past_blanks(input.source, start, &is_blank);
        let rank = core::cell::Cell::new(u16::MAX);
        let mut raw = matched(input.source, start, |token, text| {
            let (kind, own) = kind(token, text);
            rank.set(own);
            kind
        });
        if input.source.as_bytes().get(start).is_some_and(|&byte| may_begin(byte)) {
            let source = input.source;
            let matches = callbacks.iter().map(|it| (it.rule, it.kind, (it.longest)(source, start)));
            raw = call_back(input, previous, raw, rank.get(), &matches);
        }
        if raw.kind != SKIP {
            return raw;
        }
        start = raw.end as usize;
    }
}

/// Offers the place to each callback whose match beats `plain`, best first, until one answers. A
/// match is a rule, its kind, and [`Callback::longest`].
pub(crate) fn call_back(
    input: &mut Input<'_>,
    previous: Raw,
    plain: Raw,
    rank: u16,
    matches: &(impl Iterator<Item = (u16, Kind, Result<usize, usize>)> + Clone),
) -> Raw {
    use core::cmp::Reverse;
    let (source, start) = (input.source, plain.start as usize);
    let floor = (if plain.kind == INVALID { start } else { plain.end as usize }, Reverse(rank));
    let mut ceiling = (usize::MAX, Reverse(0));
    loop {
        let found = matches
            .clone()
            .filter_map(|(rule, kind, end)| Some(((end.ok()?, Reverse(rule + 1)), (rule, kind))));
        let best =
            found.filter(|(merit, _)| floor < *merit && *merit < ceiling).max_by_key(|(merit, _)| *merit);
        let (Some((merit, (rule, kind))), Some(host)) = (best, &input.host) else {
            // Text that is no token runs as far as any regex could follow it.
            let failed = matches.clone().filter(|_| plain.kind == INVALID).filter_map(|it| it.2.err());
            return Raw::new(
                plain.kind,
                start..boundary(source, failed.fold(plain.end as usize, usize::max)),
            );
        };
        ceiling = merit;
        let Some((more, failure)) =
            host.callback(rule, input.token(Raw::new(INVALID, start..merit.0)), previous).0
        else {
            continue;
        };
        let kind = failure.map_or(kind, |message| {
            input.failures.insert(plain.start, message);
            INVALID
        });
        return Raw::new(kind, start..boundary(source, merit.0.saturating_add(more)));
    }
}

/// `word` in ASCII lower case, if it fits the buffer; else nothing, which is no keyword.
#[inline]
pub fn fold_case<'b>(word: &str, buffer: &'b mut [u8]) -> &'b [u8] {
    let Some(folded) = buffer.get_mut(..word.len()) else { return &[] };
    for (to, from) in folded.iter_mut().zip(word.bytes()) {
        *to = from.to_ascii_lowercase();
    }
    folded
}
