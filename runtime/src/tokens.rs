//! The tokens of one input, made as they are needed.
//!
//! In order they are: `current`, then `front` (halves of split tokens, and recovery's edits), then
//! `log` from `next` on, then whatever the feed has yet to make.

use alloc::boxed::Box;
use alloc::collections::VecDeque;

use optable_table::plan::{END, INVALID, Kind};

use crate::lexer::Lexer;
use crate::log::Log;
use crate::raw::{Input, Raw, boundary, mark_length, narrow};

/// How many of the user's tokens are taken at once, when all of them are going to be read.
const BATCH: usize = 256;

pub(crate) enum Feed<'a> {
    Lexer(Lexer),
    /// The user's tokens. The log keeps them all, unless the user can give them again.
    Given(Box<dyn Given + 'a>),
}

/// The user's tokens, without their type.
pub(crate) trait Given {
    /// Adds up to `count` tokens that come after the offset `end`.
    fn give(&mut self, source: &str, end: usize, count: usize, log: &mut Log);
}

impl<I: Iterator<Item = (Kind, core::ops::Range<usize>)>> Given for core::iter::Fuse<I> {
    fn give(&mut self, source: &str, from: usize, count: usize, log: &mut Log) {
        let (slots, mut filled, mut end, mut in_order) = (log.spare(count), 0, from, true);
        for (slot, (kind, span)) in slots.iter_mut().zip(self) {
            in_order &= end <= span.start && span.start <= span.end;
            (end, filled) = (span.end, filled + 1);
            *slot = Raw::new(kind, span);
        }
        // Trees slice the source by spans, and rely on their order.
        if !(in_order && source.get(from..end).is_some_and(str::is_ascii)) {
            end = from;
            for slot in &mut slots[..filled] {
                let start = boundary(source, end.max(slot.start as usize));
                end = boundary(source, start.max(slot.end as usize));
                *slot = Raw::new(slot.kind, start..end);
            }
        }
        log.fill(filled);
        if filled < count {
            log.push(Raw::new(END, source.len()..source.len()));
        }
    }
}

pub(crate) struct Tokens<'a> {
    pub current: Raw,
    pub previous: Raw,
    front: VecDeque<Raw>,
    log: Log,
    next: usize,
    /// The log's length, or 0 if `front` may come first.
    ready: usize,
    /// Whether the log keeps the tokens that were passed.
    keep: bool,
    /// Whether the user's tokens may be taken before they are needed.
    eager: bool,
    /// Makes the user's tokens again, but for so many at the start.
    pub again: Option<Box<dyn FnOnce(usize) -> Feed<'a> + 'a>>,
    feed: Feed<'a>,
    pub input: Input<'a>,
}

/// A place to go back to.
#[derive(Clone)]
pub(crate) struct Mark {
    pub current: Raw,
    pub previous: Raw,
    front: VecDeque<Raw>,
    next: usize,
}

impl<'a> Tokens<'a> {
    /// The tokens before their first, which [`advance`](Self::advance) then makes.
    #[inline]
    pub fn new(input: Input<'a>, feed: Feed<'a>) -> Self {
        let start = mark_length(input.source.as_bytes());
        let before = Raw::new(END, start..start);
        Self {
            current: before,
            previous: before,
            front: VecDeque::new(),
            log: Log::default(),
            next: 0,
            ready: 0,
            keep: matches!(feed, Feed::Given(_)),
            eager: false,
            again: None,
            feed,
            input,
        }
    }

    #[inline]
    pub fn advance(&mut self) {
        self.previous = self.current;
        if self.next < self.ready {
            self.current = self.log.at(self.next);
            self.next += 1;
        } else {
            self.advance_slowly();
        }
    }

    #[cold]
    fn advance_slowly(&mut self) {
        self.current = self.front.pop_front().unwrap_or_else(|| self.take_logged());
        self.ready = if self.front.is_empty() { self.log.len() } else { 0 };
    }

    #[inline]
    pub fn peek(&mut self, ahead: usize) -> Raw {
        let Some(index) = ahead.checked_sub(1) else { return self.current };
        if self.next.saturating_add(index) < self.ready {
            return self.log.at(self.next + index);
        }
        self.front.get(index).copied().unwrap_or_else(|| self.logged(index - self.front.len()))
    }

    fn take_logged(&mut self) -> Raw {
        let raw = self.logged(0);
        self.next += 1;
        raw
    }

    /// The token that is `ahead` places after the next one in the log.
    fn logged(&mut self, ahead: usize) -> Raw {
        while self.log.len() - self.next <= ahead {
            let newest = self.log.tokens().last().or(self.front.back()).copied().unwrap_or(self.current);
            if !newest.is_token() && self.log.len() > self.next {
                return newest;
            }
            if !self.keep && 2 * self.next >= self.log.len() {
                self.log.forget(self.next);
                (self.next, self.ready) = (0, 0);
            }
            match &mut self.feed {
                Feed::Lexer(lexer) => lexer.lex(&self.input, newest, &mut self.log),
                Feed::Given(tokens) => {
                    let count = if self.eager { BATCH } else { 1 };
                    tokens.give(self.input.source, newest.end as usize, count, &mut self.log);
                }
            }
        }
        self.log.at(self.next + ahead)
    }

    /// Cuts the current token in two.
    pub fn split(&mut self) {
        let (plan, whole) = (self.input.plan, self.current);
        let (first, rest) = plan.tokens[usize::from(whole.kind)].split;
        let length = plan.tokens[usize::from(first)].name.range().len();
        let cut = narrow(boundary(self.input.source, whole.start as usize + length)).min(whole.end);
        self.current = Raw { kind: first, end: cut, ..whole };
        self.front.push_front(Raw { kind: rest, start: cut, ..whole });
        self.ready = 0;
    }

    pub fn guard(&mut self, operator: u16) -> bool {
        self.input.host.clone().is_some_and(|host| host.guard(operator, self))
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        let front = if self.front.is_empty() { VecDeque::new() } else { self.front.clone() };
        Mark { current: self.current, previous: self.previous, front, next: self.next }
    }

    /// Says that all tokens are going to be read, with no way back but [`start_over`](Self::start_over).
    #[inline]
    pub fn hurry(&mut self) {
        self.eager = true;
        self.keep &= self.again.is_none();
    }

    /// Goes back to the mark at which a parse began. Returns whether the user had to give the tokens again.
    pub fn start_over(&mut self, mark: &Mark) -> bool {
        self.rewind(mark);
        let Some(again) = self.again.take_if(|_| !self.keep) else { return false };
        self.feed = again(mark.next);
        true
    }

    /// Goes back to a mark. If tokens are not being kept, they are lexed again.
    pub fn rewind(&mut self, mark: &Mark) {
        (self.current, self.previous, self.next, self.ready) = (mark.current, mark.previous, mark.next, 0);
        self.front.clone_from(&mark.front);
        if !self.keep {
            self.log.truncate(0);
            self.next = 0;
        }
    }

    /// From here on, keeps every token, or again only those that cannot be made twice.
    pub fn keep(&mut self, keep: bool) {
        self.keep = keep || !self.is_lexed();
        if self.keep && self.log.len() == 0 {
            // Edits change `current` and `front`, and the lexer must go on from the true last token.
            self.log.push(self.front.back().copied().unwrap_or(self.current));
            self.next = 1;
        }
    }

    /// Lets `edit` change the next `count` tokens, from the current one on. It must leave one.
    pub fn edit(&mut self, count: usize, edit: impl FnOnce(&mut VecDeque<Raw>)) {
        self.front.push_front(self.current);
        while self.front.len() < count {
            let raw = self.take_logged();
            self.front.push_back(raw);
        }
        edit(&mut self.front);
        (self.current, self.ready) = (self.front.pop_front().unwrap_or(self.current), 0);
    }

    /// Makes the current token invalid and `end` its end, and lexes on from there. Marks that were
    /// made after this token no longer hold.
    pub fn swallow(&mut self, end: usize) {
        self.current = Raw::new(INVALID, self.current.start as usize..end);
        self.front.clear();
        self.log.truncate(self.next);
        self.log.push(self.current);
        (self.next, self.ready) = (self.log.len(), 0);
    }

    pub fn is_lexed(&self) -> bool {
        matches!(self.feed, Feed::Lexer(_))
    }

    /// The message of the callback that refused a token.
    pub fn failure(&self, token: Raw) -> Option<&str> {
        let Feed::Lexer(lexer) = &self.feed else { return None };
        lexer.failure(token)
    }
}
