//! Gets past a fault: by changing one token at or just before it, or else by a
//! [resync](super::resync). Candidates are tried on the input, and the one that reads furthest wins.

use alloc::vec::Vec;

use optable_table::plan::{END, INVALID, Kind};
use optable_table::spelling;

use super::expectation;
use super::{REACH, Recovery};
use crate::machine::Fed;
use crate::raw::Raw;

/// How many tokens a candidate is first tried on.
pub(super) const NEAR: usize = 24;
/// After this many tokens, a further fault is taken to be one of its own.
pub(super) const CONVINCING: usize = 5;
/// How many tokens may decide between those that pass.
const FAR: usize = 4000;
/// The moves that a trial may make even without fuel.
const ALLOWANCE: i64 = 200;

/// A change to the token at an index of the history.
#[derive(Clone, Copy, Debug)]
pub(super) enum Edit {
    Insert(usize, Kind),
    Replace(usize, Kind),
    Delete(usize),
}

impl Recovery<'_, '_> {
    /// Goes back to the oldest checkpoint, with the edit made to the tokens ahead of it.
    fn apply(&mut self, edit: Edit) {
        self.restore_oldest();
        let (Edit::Insert(index, _) | Edit::Replace(index, _) | Edit::Delete(index)) = edit;
        // The history has a checkpoint for each half of a split token, and the tokens do not.
        let offset =
            if index < self.history.len() { self.token(index).start } else { self.token(index - 1).end };
        let mut place = 0;
        while self.tokens.peek(place).is_token()
            && (self.tokens.peek(place).missing || self.tokens.peek(place).end <= offset)
            && place < index
        {
            place += 1;
        }
        let end = place.checked_sub(1).map_or(self.tokens.previous, |before| self.tokens.peek(before)).end;
        self.tokens.edit(place + 2, |tokens| match edit {
            Edit::Insert(_, kind) => tokens.insert(place, Raw { start: end, end, kind, missing: true }),
            Edit::Replace(_, kind) => tokens[place] = Raw { kind, missing: true, ..tokens[place] },
            Edit::Delete(_) => _ = tokens.remove(place),
        });
    }

    /// Feeds tokens while `more` holds for the one just taken. Returns how the last feed went.
    fn trial(&mut self, mut more: impl FnMut(Raw) -> bool) -> Fed {
        self.machine.reserve = self.machine.fuel.min(ALLOWANCE) - ALLOWANCE;
        let fed = loop {
            match self.feed() {
                Fed::Taken if more(self.tokens.previous) => {}
                fed => break fed,
            }
        };
        self.machine.reserve = i64::MIN;
        fed
    }

    /// Whether, after the edit, every token up to the one at `index` is taken.
    pub(super) fn takes(&mut self, edit: Edit, index: usize) -> bool {
        if self.machine.fuel <= 0 {
            return false;
        }
        self.apply(edit);
        let mut left = index;
        let fed = self.trial(|_| left.checked_sub(1).inspect(|&rest| left = rest).is_some());
        !matches!(fed, Fed::Refused(_))
    }

    /// How many of the input's own tokens from `offset` on are taken, up to `horizon`.
    pub(super) fn reach(&mut self, offset: u32, horizon: usize) -> usize {
        let mut count = 0;
        let fed = self.trial(|taken| {
            count += usize::from(!taken.missing && taken.start >= offset);
            count < horizon
        });
        if fed == Fed::Complete { horizon } else { count }
    }

    /// How many tokens after the faulty one are taken once the edit is made.
    pub(super) fn score(&mut self, edit: Edit, horizon: usize) -> usize {
        let fault = self.token(self.fault());
        self.apply(edit);
        self.reach(fault.end.max(fault.start.saturating_add(1)), horizon)
    }

    /// The indices of the input's own tokens that an edit may change, the fault first.
    fn places(&self) -> Vec<usize> {
        (0..=self.fault()).rev().take(REACH + 1).take_while(|&index| !self.token(index).missing).collect()
    }

    /// Replacements of a token by a literal that is spelt almost like it.
    pub(super) fn near_misses(&self) -> Vec<Edit> {
        let plan = self.machine.plan;
        let mut edits = Vec::new();
        for index in self.places().into_iter().take(3) {
            let token = self.token(index);
            let text = self.tokens.input.token(token).text();
            let is_word = |text: &str| text.starts_with(char::is_alphabetic);
            let is_name = plan.tokens[usize::from(token.kind)].class;
            for kind in
                self.own_kinds().filter(|&kind| kind != token.kind && !plan.tokens[usize::from(kind)].class)
            {
                let literal = plan.name(plan.tokens[usize::from(kind)].name);
                let extends = |long: &str, short: &str| {
                    long.len() == short.len() + 1 && (long.starts_with(short) || long.ends_with(short))
                };
                let near = if is_word(text) {
                    is_name && is_word(literal) && spelling::slips(text, literal).is_some()
                } else {
                    !text.is_empty() && !is_name && (extends(text, literal) || extends(literal, text))
                };
                if near {
                    edits.push(Edit::Replace(index, kind));
                }
            }
        }
        edits
    }

    /// Every edit of one token, the likelier first.
    fn edits(&self) -> Vec<Edit> {
        let plan = self.machine.plan;
        // Supplying an operator invents more than supplying a bracket or an operand does.
        let (operators, others): (Vec<Kind>, Vec<Kind>) =
            self.own_kinds().partition(|&kind| expectation::is_operator(plan, kind));
        let mut edits = self.near_misses();
        for index in self.places() {
            let kind = self.token(index).kind;
            let insert = |&kind: &Kind| Edit::Insert(index, kind);
            edits.extend(others.iter().filter(|_| kind != INVALID).map(insert));
            edits.extend((kind != END).then_some(Edit::Delete(index)));
            edits.extend(operators.iter().filter(|_| kind != INVALID).map(insert));
            edits.extend(
                others
                    .iter()
                    .chain(&operators)
                    .filter(|&&other| kind != END && kind != other)
                    .map(|&kind| Edit::Replace(index, kind)),
            );
            if kind == INVALID {
                break;
            }
        }
        edits
    }

    fn best_edit(&mut self) -> Option<(Edit, usize)> {
        let mut best = None;
        let mut passed = Vec::new();
        for edit in self.edits() {
            if self.machine.fuel <= 0 {
                break;
            }
            let score = self.score(edit, NEAR);
            if score > best.map_or(1, |(_, score)| score) {
                best = Some((edit, score));
            }
            let outline = (score == NEAR).then(|| self.machine.outline(&self.history[0].machine));
            if let Some(outline) = outline.filter(|outline| passed.iter().all(|(_, known)| known != outline))
            {
                passed.push((edit, outline));
            }
        }
        if passed.len() > 1 {
            let mut furthest = 0;
            for (edit, _) in passed {
                let score = if furthest < FAR && self.machine.fuel > 0 { self.score(edit, FAR) } else { 0 };
                if score > furthest {
                    (furthest, best) = (score, Some((edit, NEAR)));
                }
            }
        }
        best
    }

    /// Prepares to read on after the fault. Returns false if that has completed the input.
    pub(super) fn repair(&mut self) -> bool {
        let edit = self.best_edit();
        let resync = match edit {
            Some((_, CONVINCING..)) => None,
            Some((_, score)) => self.best_resync(8).filter(|resync| resync.reach > score + 1 + resync.skips),
            None => self.best_resync(usize::MAX),
        };
        // If the repair soon meets another fault, the number of tokens from this one to that.
        let passed = match (resync, edit) {
            (Some(resync), _) => {
                self.pass_over(resync);
                Some(self.reach(0, FAR)).filter(|&reach| reach < FAR).map(|reach| resync.skips + reach)
            }
            (None, Some((edit, _))) => Some(self.score(edit, FAR) + 1).filter(|&passed| passed <= FAR),
            (None, None) => {
                self.give_up();
                return false;
            }
        };
        if let Some(resync) = passed.and_then(|passed| self.stray_text(passed)).or(resync) {
            let (start, end) = self.pass_over(resync);
            self.replay.skip(start, end);
        } else if let Some((edit, _)) = edit {
            if let Edit::Delete(index) = edit {
                self.restore_oldest();
                self.replay.skip(self.token(index).start, self.token(index).end);
            }
            self.apply(edit);
        }
        true
    }
}
