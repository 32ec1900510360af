//! Gets past a fault by passing over tokens and completing phrases, until an enclosing one can go on.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use optable_table::plan::Kind;

use super::repair::{CONVINCING, NEAR};
use super::{FIRST_FUEL, FUEL_PER_TOKEN, Recovery, expectation};

/// How many tokens may be passed over as stray where a smaller change would do for a while.
const LONGEST_STRAY: usize = 100;

/// Going on after some tokens are passed over and some closing moves are made.
#[derive(Clone, Copy)]
pub(super) struct Resync {
    pub skips: usize,
    moves: usize,
    pub reach: usize,
}

impl Recovery<'_, '_> {
    /// Goes from the fault to where a resync reads on. Returns the text that lies between.
    pub(super) fn pass_over(&mut self, Resync { skips, moves, .. }: Resync) -> (u32, u32) {
        self.back_to_fault();
        let (previous, start) = (self.tokens.previous, self.tokens.current.start);
        for _ in 0..moves {
            self.machine.close(previous.end);
        }
        (0..skips).for_each(|_| self.tokens.advance());
        (start, core::mem::replace(&mut self.tokens.previous, previous).end)
    }

    /// A repair meets another fault after `passed` tokens. If merely passing over some text avoids
    /// that one too, it is of the repair's own making, as when a misplaced declaration has been turned
    /// into the start of a routine.
    pub(super) fn stray_text(&mut self, passed: usize) -> Option<Resync> {
        self.back_to_fault();
        let (fault, previous) = (self.machine.snapshot(), self.tokens.previous);
        // Passing over the tokens just before the later fault would hide it, and prove nothing.
        for skips in 1..passed.saturating_sub(2).min(LONGEST_STRAY) {
            self.tokens.advance();
            self.tokens.previous = previous;
            let (here, horizon) = (self.tokens.mark(), passed + CONVINCING - skips);
            let reach = self.reach(0, horizon);
            if reach == horizon {
                return Some(Resync { skips, moves: 0, reach });
            }
            // A fault at which another reading stops too is a true one. And fuel is kept for repairs.
            if skips + reach == passed || self.machine.fuel < FIRST_FUEL / 2 {
                break;
            }
            self.machine.restore(&fault);
            self.tokens.rewind(&here);
        }
        None
    }

    /// The best way to go on within `most_skips` tokens, if there is one before the input ends.
    pub(super) fn best_resync(&mut self, most_skips: usize) -> Option<Resync> {
        const TRIES_PER_TOKEN: usize = 6;
        const ENOUGH: usize = 3;
        self.back_to_fault();
        let previous = self.tokens.previous;
        // By token, the points on the way out that can take it: their moves and the machine there.
        let mut anchors: BTreeMap<Kind, Vec<_>> = BTreeMap::new();
        let mut seen = BTreeMap::new();
        for moves in 0.. {
            let top = self.machine.top;
            let visits = seen.entry((top.state, top.min, top.left)).or_insert(0);
            *visits += 1;
            if *visits <= 2 {
                for (kind, _) in expectation::uses(self.machine.plan, &top) {
                    let points = anchors.entry(kind).or_default();
                    if points.len() < TRIES_PER_TOKEN
                        && points.last().is_none_or(|(known, _)| *known != moves)
                    {
                        points.push((moves, self.machine.snapshot()));
                    }
                }
            }
            if self.machine.fuel <= 0 && moves >= 64 || !self.machine.close(previous.end) {
                break;
            }
        }
        // Closing adds no frames, so every one of these snapshots outlasts a trial from another.
        let fault = self.token(self.fault()).start;
        let mut best: Option<Resync> = None;
        for skips in 0..=most_skips {
            self.swallow_unclosed();
            let here = self.tokens.mark();
            if !here.current.is_token()
                || best.is_some_and(|best| best.reach >= CONVINCING || skips > best.skips + 8)
            {
                break;
            }
            self.machine.fuel += FUEL_PER_TOKEN / 4;
            for (moves, snapshot) in anchors.get(&here.current.kind).into_iter().flatten() {
                self.machine.restore(snapshot);
                self.tokens.previous = previous;
                let reach = self.reach(fault, NEAR);
                self.tokens.rewind(&here);
                if reach >= ENOUGH && best.is_none_or(|best| reach + best.skips > best.reach + skips) {
                    best = Some(Resync { skips, moves: *moves, reach });
                }
            }
            self.tokens.advance();
        }
        best
    }
}
