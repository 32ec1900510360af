//! Runs a plan's automaton over the source.
//!
//! A lexer's time goes to branches that the processor cannot predict: which token comes, and how
//! long it is. So [`Lexer::block`] reads many tokens with no branch that depends on their text, but
//! for a [`run`] through a comment, a string or an indentation. What it cannot do, it leaves to
//! [`Lexer::careful`]: going back to a shorter match, callbacks, text that is no token, and tokens
//! that are longer than a block.
//!
//! The tokens after a token depend on nothing but that token, so a parser can go back to any of them.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::ops::RangeInclusive;

use optable_table::plan::{self, END, INVALID, Kind, Row, SKIP};

use crate::log::Log;
use crate::raw::{Input, Raw, boundary, narrow};

/// How many bytes a block may have. Within that it is twice what the last one got through, which
/// bounds the work that is thrown away.
const BLOCK: RangeInclusive<usize> = 64..=2048;

/// How far apart the offsets are at which a dead end is noted.
const STRIDE: usize = 64;

pub(crate) struct Lexer {
    block: usize,
    /// Most inputs have none, and a short one would notice the cost of dropping them.
    notes: Option<Box<Notes>>,
}

#[derive(Default)]
struct Notes {
    /// By offset and row, where an attempt fails that has no match after that point. Without them,
    /// each `/*` of many that are never closed would be followed to the end of the source.
    dead_ends: BTreeMap<(u32, u32), u32>,
    /// The message of each callback that failed, by the start of its token.
    failures: BTreeMap<u32, String>,
}

/// The longest match at some offset.
struct Match {
    kind: Kind,
    end: usize,
    /// The rule whose callback must agree.
    rule: Option<u16>,
}

/// How many of the bytes leave the automaton in its row. No step here waits for the one before.
#[inline]
fn run(lexer: &plan::Lexer, row: u32, bytes: &[u8]) -> usize {
    let own = Row::of(&lexer.cells, row);
    bytes.iter().take_while(|&&byte| own.next(lexer.columns[usize::from(byte)]) == row).count()
}

impl Lexer {
    #[inline]
    pub fn new() -> Self {
        Self { block: *BLOCK.start(), notes: None }
    }

    /// The message of the callback that refused a token.
    pub fn failure(&self, token: Raw) -> Option<&str> {
        self.notes.as_ref()?.failures.get(&token.start).map(String::as_str)
    }

    /// Adds one or more of the tokens after `previous`. A callback runs only for the first.
    pub fn lex(&mut self, input: &Input<'_>, previous: Raw, log: &mut Log) {
        let (known, length) = (log.len(), input.source.len());
        let mut start = previous.end as usize;
        loop {
            let end = Self::block(input, start, length.min(start + self.block), log);
            self.block = (2 * (end - start)).clamp(*BLOCK.start(), *BLOCK.end());
            if end == length {
                return log.push(Raw::new(END, length..length));
            } else if log.len() > known {
                return;
            }
            let raw = self.careful(input, end, previous);
            if raw.kind != SKIP {
                return log.push(raw);
            }
            start = raw.end as usize;
        }
    }

    /// Adds the plain tokens that lie between two offsets, up to the first that is not. Returns the
    /// offset after the last token or skip that it has read.
    #[inline(never)]
    fn block(input: &Input<'_>, from: usize, to: usize, log: &mut Log) -> usize {
        let lexer = &input.plan.lexer;
        let plan::Lexer { first_plain, first_fresh, first_after_token, .. } = *lexer;
        let (cells, slots) = (&*lexer.cells, log.spare(to - from + 1));
        let (mut row, mut start, mut end, mut count) = (lexer.start, narrow(from), narrow(from), 0);
        let bytes = &input.source.as_bytes()[..to];
        let is_complete = loop {
            let mut special = None;
            for &byte in &bytes[end as usize..] {
                let own = Row::of(cells, row);
                let next = own.next(lexer.columns[usize::from(byte)]);
                if next < first_plain {
                    special = Some(next);
                    break;
                }
                // The slot is written at every byte, and kept if a token ends here.
                let slot = &mut slots[count];
                (slot.start, slot.end, slot.kind) = (start, end, own.kind());
                count += usize::from(next >= first_after_token);
                start = select_unpredictable(next >= first_fresh, end, start);
                (row, end) = (next, end + 1);
            }
            match special {
                None => break to == input.source.len(),
                Some(next) if next < lexer.first_run => break next == 0,
                Some(next) => {
                    (row, end) = (next, end + 1 + narrow(run(lexer, next, &bytes[end as usize + 1..])))
                }
            }
        };
        let kind = Row::of(cells, row).kind();
        if is_complete && kind != INVALID {
            slots[count] = Raw { start, end, kind, missing: false };
            (count, start) = (count + usize::from(kind != SKIP), end);
        }
        log.fill(count);
        start as usize
    }

    /// The token or skip at `start`. Each callback whose match is the best is asked, until one answers.
    #[inline(never)]
    fn careful(&mut self, input: &Input<'_>, start: usize, previous: Raw) -> Raw {
        let mut declined = Vec::new();
        loop {
            let Match { kind, end, rule } = self.longest(input, start, &declined);
            let Some((rule, host)) = rule.zip(input.host.as_ref()) else { return Raw::new(kind, start..end) };
            let matched = input.token(Raw::new(INVALID, start..end));
            let Some((more, failure)) = host.callback(rule, matched, previous).0 else {
                declined.push(rule);
                continue;
            };
            let kind = failure.map_or(kind, |message| {
                self.notes.get_or_insert_default().failures.insert(narrow(start), message);
                INVALID
            });
            return Raw::new(kind, start..boundary(input.source, end.saturating_add(more)));
        }
    }

    /// Text that is no token runs as far as any regex could follow it.
    fn longest(&mut self, input: &Input<'_>, start: usize, declined: &[u16]) -> Match {
        let (lexer, bytes) = (&input.plan.lexer, input.source.as_bytes());
        let cells = &*lexer.cells;
        let step = |row, at: usize| Row::of(cells, row).next(lexer.columns[usize::from(bytes[at])]);
        let (mut row, mut at, mut best) = (lexer.start, start, None);
        // The offsets and rows since the last match that may turn out to be dead ends.
        let mut trail = Vec::new();
        while at < bytes.len() {
            let next = step(row, at);
            if next == 0 || next >= lexer.first_fresh {
                break;
            }
            let (kind, stop) =
                (Row::of(cells, next).kind(), (at / STRIDE * STRIDE + STRIDE).min(bytes.len()));
            (row, at) = (next, at + 1 + run(lexer, next, &bytes[at + 1..stop]));
            if kind != INVALID || row < lexer.first_run {
                trail.clear();
                best = match lexer.contenders_in(row).find(|it| !declined.contains(&it.rule)) {
                    Some(contender) => {
                        Some(Match { kind: contender.kind, end: at, rule: Some(contender.rule) })
                    }
                    None if kind == INVALID => best,
                    None => Some(Match { kind, end: at, rule: None }),
                };
            } else if at == stop && best.is_some() {
                let point = (narrow(at), row);
                if let Some(&end) = self.notes.as_ref().and_then(|notes| notes.dead_ends.get(&point)) {
                    at = end as usize;
                    break;
                }
                trail.push(point);
            }
        }
        for point in trail {
            self.notes.get_or_insert_default().dead_ends.insert(point, narrow(at));
        }
        best.unwrap_or_else(|| Match {
            kind: INVALID,
            end: boundary(input.source, at.max(start + 1)),
            rule: None,
        })
    }
}
