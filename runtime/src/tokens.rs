//! The tokens of one input, made as they are needed.
//!
//! In order they are: `current`, then `front` (halves of split tokens, and recovery's edits), then
//! `log` from `next` on, then whatever the feed has yet to make. While nothing looks ahead, only
//! `current` is in use.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

use optable_table::plan::{END, INVALID};

use crate::lexer::{Input, Lex, Raw, boundary, mark_length, narrow};

pub(crate) enum Feed<'a> {
    Lexer(&'a dyn Lex),
    /// The user's tokens. They cannot be made again, so they are always logged.
    Given(Box<dyn Iterator<Item = Raw> + 'a>),
}

pub(crate) struct Tokens<'a> {
    pub current: Raw,
    pub previous: Raw,
    /// Whether the next token may be anywhere but in the lexer.
    buffered: bool,
    /// Whether the log keeps the tokens that were passed.
    keep: bool,
    front: VecDeque<Raw>,
    log: Vec<Raw>,
    next: usize,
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
    pub fn new(input: Input<'a>, feed: Feed<'a>) -> Self {
        let start = mark_length(input.source.as_bytes());
        let before = Raw::new(END, start..start);
        let keep = matches!(feed, Feed::Given(_));
        let mut tokens = Self {
            current: before,
            previous: before,
            buffered: keep,
            keep,
            front: VecDeque::new(),
            log: Vec::new(),
            next: 0,
            feed,
            input,
        };
        tokens.advance();
        tokens
    }

    /// Moves on by one token. `lexer` is the feed's own, given again so that the call is direct.
    /// Only guards need more of the previous token than its end.
    #[inline(always)]
    #[allow(clippy::inline_always)]
    pub fn advance_with(&mut self, has_guards: bool, lexer: impl FnOnce(&mut Input<'a>, &mut Raw)) {
        if self.buffered {
            return self.advance();
        }
        if has_guards {
            self.previous = self.current;
        } else {
            self.previous.end = self.current.end;
        }
        lexer(&mut self.input, &mut self.current);
    }

    #[inline(never)]
    pub fn advance(&mut self) {
        let next = match self.front.pop_front() {
            Some(raw) => raw,
            None if self.keep || self.next < self.log.len() => {
                self.next += 1;
                self.logged(self.next - 1)
            }
            None => self.pull(self.current),
        };
        self.previous = core::mem::replace(&mut self.current, next);
        if !self.keep && self.front.is_empty() && self.next == self.log.len() {
            self.log.clear();
            (self.next, self.buffered) = (0, false);
        }
    }

    #[inline]
    pub fn peek(&mut self, ahead: usize) -> Raw {
        let Some(index) = ahead.checked_sub(1) else { return self.current };
        if let Some(&raw) = self.front.get(index) {
            return raw;
        }
        self.buffered = true;
        self.logged(self.next.saturating_add(index - self.front.len()))
    }

    fn logged(&mut self, index: usize) -> Raw {
        while self.log.len() <= index {
            let newest = self.log.last().or(self.front.back()).copied().unwrap_or(self.current);
            if !newest.is_token() && self.log.len() > self.next {
                return newest;
            }
            let raw = self.pull(newest);
            self.log.push(raw);
        }
        self.log[index]
    }

    fn pull(&mut self, previous: Raw) -> Raw {
        let source = self.input.source;
        match &mut self.feed {
            Feed::Lexer(lexer) => {
                let mut token = previous;
                lexer.advance(&mut self.input, &mut token);
                token
            }
            Feed::Given(tokens) => tokens.next().map_or(Raw::new(END, source.len()..source.len()), |raw| {
                // Trees slice the source by spans, and rely on their order.
                let start = boundary(source, raw.start.max(previous.end) as usize);
                Raw::new(raw.kind, start..boundary(source, start.max(raw.end as usize)))
            }),
        }
    }

    /// Cuts the current token in two.
    pub fn split(&mut self) {
        let (plan, whole) = (self.input.plan, self.current);
        let (first, rest) = plan.tokens[usize::from(whole.kind)].split;
        let length = plan.tokens[usize::from(first)].name.range().len();
        let cut = narrow(boundary(self.input.source, whole.start as usize + length)).min(whole.end);
        self.current = Raw { kind: first, end: cut, ..whole };
        self.front.push_front(Raw { kind: rest, start: cut, ..whole });
        self.buffered = true;
    }

    pub fn guard(&mut self, operator: u16) -> bool {
        self.input.host.clone().is_some_and(|host| host.guard(operator, self))
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark { current: self.current, previous: self.previous, front: self.front.clone(), next: self.next }
    }

    /// Goes back to a mark. If tokens are not being kept, they are lexed again.
    pub fn rewind(&mut self, mark: &Mark) {
        (self.current, self.previous, self.next, self.buffered) =
            (mark.current, mark.previous, mark.next, true);
        self.front.clone_from(&mark.front);
        if !self.keep {
            self.log.clear();
            self.next = 0;
        }
    }

    /// From here on, keeps every token, or again only those that cannot be made twice.
    pub fn keep(&mut self, keep: bool) {
        self.keep = keep || matches!(self.feed, Feed::Given(_));
        self.buffered = true;
        if self.keep && self.log.is_empty() {
            // Edits change `current` and `front`, and the lexer must go on from the true last token.
            self.log.push(self.front.back().copied().unwrap_or(self.current));
            self.next = 1;
        }
    }

    /// Lets `edit` change the next `count` tokens, from the current one on. It must leave one.
    pub fn edit(&mut self, count: usize, edit: impl FnOnce(&mut VecDeque<Raw>)) {
        self.front.push_front(self.current);
        while self.front.len() < count {
            let raw = self.logged(self.next);
            self.front.push_back(raw);
            self.next += 1;
        }
        edit(&mut self.front);
        self.current = self.front.pop_front().unwrap_or(self.current);
    }

    /// Makes the current token invalid and `end` its end, and lexes on from there. Marks that were
    /// made after this token no longer hold.
    pub fn swallow(&mut self, end: usize) {
        self.current = Raw::new(INVALID, self.current.start as usize..end);
        self.front.clear();
        self.log.truncate(self.next);
        self.log.push(self.current);
        self.next = self.log.len();
    }

    pub fn is_lexed(&self) -> bool {
        matches!(self.feed, Feed::Lexer(_))
    }
}
