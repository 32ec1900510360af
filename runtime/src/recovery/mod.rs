//! Goes over a faulty input with the machine: finds each fault, explains it, and gets past it.
//!
//! All trials draw on one store of fuel, which each token of the input adds to. So the time stays
//! linear: without fuel, repairs get cruder.

mod expectation;
mod message;
mod repair;
mod resync;
mod unclosed;

use alloc::collections::VecDeque;
use alloc::format;
use alloc::vec::Vec;

use optable_table::plan::{END, FIRST_KIND, Kind};

pub(crate) use self::message::expected_one;
use self::repair::Edit;
use crate::error::{Error, ErrorKind};
use crate::lines::Lines;
use crate::machine::{Fed, Machine, Refusal, Snapshot};
use crate::parser::Parser;
use crate::raw::{Raw, narrow};
use crate::tokens::{Mark, Tokens};
use crate::tree::builder::{Builder, Id, NONE};
use crate::tree::replay::Replay;

/// How many tokens before a fault a repair may change.
const REACH: usize = 4;
/// Choices look up to two tokens past the current one, so a trial starts that far before its edit.
const HISTORY: usize = REACH + 3;
const FIRST_FUEL: i64 = 4_000_000;
const FUEL_PER_TOKEN: i64 = 200;

/// What to read.
#[derive(Clone, Copy)]
pub(crate) struct Task {
    pub sort: u16,
    pub min: u16,
    /// Whether the phrase must be all of the input.
    pub whole: bool,
    pub recovers: bool,
}

/// The machine and the tokens, just before a token. After a trial, only the oldest checkpoint's
/// machine still holds.
#[derive(Clone)]
struct Checkpoint {
    machine: Snapshot,
    tokens: Mark,
    /// Whether the choices at this token looked past it.
    looked_ahead: bool,
}

struct Recovery<'r, 'a> {
    machine: Machine<'a>,
    tokens: &'r mut Tokens<'a>,
    builder: &'r mut Builder,
    replay: Replay<'a>,
    task: Task,
    /// The last few tokens, up to the current one.
    history: VecDeque<Checkpoint>,
    /// The number of frames and events past which to drop what no checkpoint needs.
    tidy_at: usize,
}

/// Returns the root, which is none if there is an error and the task does not recover.
pub(crate) fn run(
    parser: &mut Parser<'_>,
    lines: &mut Lines<'_>,
    task: Task,
    max_errors: usize,
) -> (Id, Vec<Error>) {
    let mut machine = Machine::new(parser, task.sort, task.min);
    (machine.keeps_past, machine.fuel) = (true, FIRST_FUEL);
    parser.tokens.keep(true);
    let replay = Replay::new(&parser.tokens, task.sort);
    let mut recovery = Recovery {
        machine,
        tokens: &mut parser.tokens,
        builder: &mut parser.builder,
        replay,
        task,
        history: VecDeque::new(),
        tidy_at: 0,
    };
    let mut errors = Vec::new();
    while let Some(refusal) = recovery.read_on() {
        let exhausted = errors.len() >= max_errors || recovery.machine.fuel < -FIRST_FUEL;
        let error = if task.recovers && exhausted {
            let span = recovery.fault_span();
            let message =
                format!("too many errors: stopped after {}, and the rest is not checked", errors.len());
            Error::new(ErrorKind::TooManyErrors, span.clone(), lines.position(span.start), message)
        } else {
            recovery.explain(refusal, lines)
        };
        let fatal = matches!(error.kind(), ErrorKind::TooManyErrors | ErrorKind::TooDeep);
        errors.push(error);
        if !task.recovers {
            recovery.tokens.rewind(&recovery.history[recovery.fault()].tokens);
            recovery.tokens.keep(false);
            return (NONE, errors);
        } else if fatal {
            recovery.give_up();
            break;
        } else if !recovery.repair() {
            break;
        }
    }
    recovery.tokens.keep(false);
    recovery.replay.run(recovery.machine.events.drain(..), recovery.builder);
    (recovery.replay.whole(!errors.is_empty(), recovery.builder), errors)
}

impl Recovery<'_, '_> {
    /// Feeds one token. A phrase that is complete too soon refuses it.
    fn feed(&mut self) -> Fed {
        match self.machine.feed(self.tokens) {
            Fed::Complete
                if self.machine.is_parked() || self.task.whole && self.tokens.current.kind != END =>
            {
                Fed::Refused(Refusal::Unexpected)
            }
            fed => fed,
        }
    }

    fn checkpoint(&self) -> Checkpoint {
        Checkpoint { machine: self.machine.snapshot(), tokens: self.tokens.mark(), looked_ahead: false }
    }

    /// Reads up to the end or the next fault. After a fault, the last checkpoint is just before it.
    fn read_on(&mut self) -> Option<Refusal> {
        self.history.clear();
        loop {
            if self.history.len() == HISTORY {
                self.history.pop_front();
            }
            self.history.push_back(self.checkpoint());
            self.machine.looked_ahead = false;
            let fed = self.feed();
            let fault = self.fault();
            self.history[fault].looked_ahead = self.machine.looked_ahead;
            match fed {
                Fed::Taken => self.machine.fuel += FUEL_PER_TOKEN,
                Fed::Complete => return None,
                Fed::Refused(Refusal::TooDeep) => return Some(Refusal::TooDeep),
                Fed::Refused(refusal) => return Some(self.move_to_true_fault(refusal)),
            }
            if self.machine.events.len() + self.machine.frame_count() > self.tidy_at {
                self.tidy();
            }
        }
    }

    fn tidy(&mut self) {
        let settled = self.history[0].machine.events;
        self.replay.run(self.machine.events.drain(..settled), self.builder);
        self.history.iter_mut().for_each(|checkpoint| checkpoint.machine.events -= settled);
        self.machine.collect(self.history.iter_mut().map(|checkpoint| &mut checkpoint.machine));
        self.tidy_at = 2 * (self.machine.events.len() + self.machine.frame_count()) + 4096;
    }

    /// The index in the history of the faulty token.
    fn fault(&self) -> usize {
        self.history.len() - 1
    }

    /// The token at an index of the history.
    fn token(&self, index: usize) -> Raw {
        self.history[index].tokens.current
    }

    fn fault_span(&self) -> core::ops::Range<usize> {
        message::span(self.token(self.fault()), self.history[self.fault()].tokens.previous)
    }

    fn restore_oldest(&mut self) {
        self.machine.restore(&self.history[0].machine);
        self.tokens.rewind(&self.history[0].tokens);
    }

    fn own_kinds(&self) -> core::ops::Range<Kind> {
        FIRST_KIND..Kind::try_from(self.machine.plan.tokens.len()).unwrap_or(Kind::MAX)
    }

    /// A choice by two tokens may have gone a way that suits them only in other surroundings. If
    /// some other second token lets the first be taken, the fault is the second.
    fn move_to_true_fault(&mut self, refusal: Refusal) -> Refusal {
        let fault = self.fault();
        if !self.history[fault].looked_ahead || self.token(fault).kind == END {
            return refusal;
        }
        for kind in self.own_kinds().chain([END]) {
            if self.takes(Edit::Replace(fault + 1, kind), fault + 1) {
                let looked = self.history[fault].clone();
                self.tokens.rewind(&looked.tokens);
                self.tokens.advance();
                self.history.push_back(Checkpoint {
                    tokens: self.tokens.mark(),
                    looked_ahead: false,
                    ..looked
                });
                return Refusal::Unexpected;
            }
        }
        refusal
    }

    /// Passes over all that is left, and completes what is open.
    fn give_up(&mut self) {
        self.back_to_fault();
        let (source, start) = (self.tokens.input.source, self.tokens.current.start);
        self.replay.skip(start, narrow(source.trim_end().len()));
        while self.machine.close(self.tokens.previous.end) {}
    }

    /// Goes back to just before the faulty token, or before the one that led the machine astray.
    /// Trials overwrite the frames of later checkpoints, so this reads on from the oldest.
    fn back_to_fault(&mut self) {
        self.restore_oldest();
        for _ in 0..self.fault() {
            let before = self.checkpoint();
            if self.feed() != Fed::Taken {
                self.machine.restore(&before.machine);
                self.tokens.rewind(&before.tokens);
                break;
            }
        }
    }
}
