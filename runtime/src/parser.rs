//! What generated recursive-descent functions call.
//!
//! They only accept or stop. The [`Machine`] explains a stop, and takes over where nesting would
//! use too much of the call stack.

use optable_table::plan::{Choice, Infix, Kind, NO_FIELD, PARKED, Plan, Tag, Test, Value};

use crate::machine::{Fed, Machine};
use crate::raw::Raw;
use crate::tokens::Tokens;
use crate::tree::builder::{Builder, Id, Kids, NONE, SINGLE};
use crate::tree::replay::Replay;

/// How many bytes of the call stack generated functions may use.
const STACK: usize = if cfg!(feature = "std") { 256 << 10 } else { 4 << 10 };

/// The input does not fit.
#[derive(Clone, Copy, Debug)]
pub struct Stop;

/// What the functions of a sort's levels know of the operand that is being read.
#[derive(Clone, Copy)]
pub struct Frame {
    pub min: u16,
    pub depth: u32,
    pub start: u32,
    pub claims: u64,
}

/// A complete phrase and its level.
#[derive(Clone, Copy)]
pub struct Phrase {
    pub node: Id,
    pub level: u16,
}

impl Phrase {
    /// What a frame holds before its first operator.
    pub const NONE: Self = Self { node: NONE, level: 0 };
}

pub struct Parser<'a> {
    pub(crate) tokens: Tokens<'a>,
    pub(crate) builder: Builder,
    pub(crate) max_nesting: u32,
    pub(crate) goal: u16,
    /// The true kind of the current token, while it shows as `PARKED`.
    hidden_kind: Kind,
    /// The lowest address that generated functions may use.
    stack_floor: usize,
}

/// An address in the caller's stack frame.
#[inline(always)]
#[allow(clippy::inline_always)]
fn stack_position() -> usize {
    let local = core::mem::MaybeUninit::<u8>::uninit();
    local.as_ptr().addr()
}

impl<'a> Parser<'a> {
    #[inline]
    pub(crate) fn new(tokens: Tokens<'a>) -> Self {
        Self {
            tokens,
            builder: Builder::default(),
            max_nesting: 0,
            goal: 0,
            hidden_kind: PARKED,
            stack_floor: 0,
        }
    }

    pub(crate) fn begin(&mut self, goal: u16, max_nesting: usize) {
        self.max_nesting = u32::try_from(max_nesting).unwrap_or(u32::MAX).min(u32::MAX - 1);
        (self.goal, self.stack_floor) = (goal, stack_position().wrapping_sub(STACK));
    }

    pub(crate) fn plan(&self) -> &'a Plan {
        self.tokens.input.plan
    }

    #[inline]
    #[must_use]
    pub fn kind(&self) -> Kind {
        self.tokens.current.kind
    }

    #[inline]
    pub fn peek(&mut self, ahead: usize) -> Kind {
        self.tokens.peek(ahead).kind
    }

    #[inline]
    pub fn advance(&mut self) {
        self.tokens.advance();
    }

    /// Follows the plan from a choice, past every question about tokens, levels, claims and guards.
    pub fn decide(&mut self, choice: u32, frame: Frame, left: u16) -> u32 {
        self.decide_inline(self.plan(), choice, frame, left)
    }

    #[inline(always)]
    #[allow(clippy::inline_always)]
    pub(crate) fn decide_inline(&mut self, plan: &Plan, mut choice: u32, frame: Frame, left: u16) -> u32 {
        loop {
            let (holds, yes, no) = match plan.choices.at(choice) {
                Choice::If(Test::Min(level), yes, no) => (frame.min <= level, yes, no),
                Choice::If(Test::Left(level), yes, no) => (left >= level, yes, no),
                Choice::If(Test::Claim(bit), yes, no) => (frame.claims >> bit & 1 == 1, yes, no),
                Choice::If(Test::Guard(operator), yes, no) => (self.guard(operator), yes, no),
                Choice::If(Test::Goal(sort), yes, no) => (self.is_goal(sort), yes, no),
                Choice::Peek(ahead, arms, otherwise) => {
                    choice = plan.arm(arms, self.peek(ahead.into()).into()).unwrap_or(otherwise);
                    continue;
                }
                _ => return choice,
            };
            choice = if holds { yes } else { no };
        }
    }

    pub fn split(&mut self) {
        self.tokens.split();
    }

    pub fn guard(&mut self, operator: u16) -> bool {
        let shown = self.kind();
        if shown == PARKED {
            self.tokens.current.kind = self.hidden_kind;
        }
        let answer = self.tokens.guard(operator);
        self.tokens.current.kind = shown;
        answer
    }

    #[inline]
    #[must_use]
    pub fn is_goal(&self, sort: u16) -> bool {
        self.goal == sort
    }

    /// A frame for an operand that begins at the current token, unless it is too deep for a function.
    #[inline(always)]
    #[allow(clippy::inline_always)]
    #[must_use]
    pub fn frame(&self, min: u16, depth: u32, claims: u64) -> Option<Frame> {
        // The budget holds in both directions, for a sanitizer puts locals where it likes.
        let fits = depth <= self.max_nesting && stack_position().wrapping_sub(self.stack_floor) < 2 * STACK;
        fits.then_some(Frame { min, depth, start: self.tokens.current.start, claims })
    }

    /// The claims for the operand that leads to `state`.
    #[inline]
    #[must_use]
    pub fn claims_for(&self, state: u16, frame: Frame) -> u64 {
        self.plan().claims_for(state, frame.min, frame.claims)
    }

    /// Reads an operand with the machine, whose stack is on the heap.
    ///
    /// # Errors
    /// If the input does not fit, or is nested past the limit.
    #[cold]
    pub fn deep(&mut self, sort: u16, min: u16, depth: u32, claims: u64) -> Result<Id, Stop> {
        if depth > self.max_nesting {
            return Err(Stop);
        }
        let mut machine = Machine::new(self, sort, min);
        (machine.top.depth, machine.top.claims) = (depth, claims);
        let mut replay = Replay::new(&self.tokens, sort);
        loop {
            let fed = machine.feed(&mut self.tokens);
            replay.run(machine.events.drain(..), &mut self.builder);
            match fed {
                Fed::Taken => {}
                Fed::Refused(_) => return Err(Stop),
                Fed::Complete => break,
            }
        }
        if !self.builder.parked.is_empty() {
            self.hide(replay.end);
        }
        Ok(replay.root())
    }

    /// Reads an operator that is one token, if one comes that the frame can have. `table` is by kind.
    #[inline]
    pub fn read_value(&mut self, table: &[Value], frame: Frame) -> Option<Phrase> {
        let value = table.get(usize::from(self.kind())).filter(|value| frame.min < value.above)?;
        let Raw { start, end, .. } = self.tokens.current;
        let node = self.builder.push(SINGLE | value.single, start, end);
        self.advance();
        Some(Phrase { node, level: value.level })
    }

    /// The plain infix operator that comes next, if the frame can have it. `table` is by kind.
    #[inline]
    #[must_use]
    pub fn infix<'t>(&self, table: &'t [Infix], frame: Frame, left: Phrase) -> Option<&'t Infix> {
        table
            .get(usize::from(self.kind()))
            .filter(|infix| frame.min < infix.above && left.level >= infix.left)
    }

    /// Reads a plain infix operator. `operand` reads its sort.
    ///
    /// # Errors
    /// If the input does not fit.
    #[inline(always)]
    #[allow(clippy::inline_always)]
    pub fn read_infix(
        &mut self,
        infix: &Infix,
        frame: Frame,
        left: Phrase,
        left_tag: Tag,
        claims: u64,
        operand: impl FnOnce(&mut Self, u16, u32, u64) -> Result<Id, Stop>,
    ) -> Result<Phrase, Stop> {
        let mut kids = Kids::one(left.node, left_tag);
        if infix.token_tag != NO_FIELD {
            let token = self.builder.token(Raw { kind: infix.kind, missing: false, ..self.tokens.current });
            self.builder.append(&mut kids, token, infix.token_tag);
        }
        self.advance();
        let right = operand(self, infix.right, frame.depth + 1, claims)?;
        self.builder.append(&mut kids, right, infix.right_tag);
        let node = self.builder.parent(infix.operator, kids, frame.start, self.tokens.previous.end);
        Ok(Phrase { node, level: infix.level })
    }

    /// Takes the current token, and with a field keeps it as a child.
    #[inline]
    pub fn take(&mut self, kids: &mut Kids, kind: Kind, tag: Tag) {
        if tag != NO_FIELD {
            let token = self.builder.token(Raw { kind, missing: false, ..self.tokens.current });
            self.builder.add(kids, token, tag);
        }
        self.advance();
    }

    #[inline]
    pub fn add(&mut self, kids: &mut Kids, operand: Id, tag: Tag) {
        self.builder.add(kids, operand, tag);
    }

    /// Completes an operator that has no first operand.
    #[inline]
    pub fn end(&mut self, frame: Frame, kids: Kids, operator: u16, level: u16) -> Phrase {
        Phrase { node: self.builder.operator(operator, kids, frame.start, self.tokens.previous.end), level }
    }

    /// Completes an operator that is the token just kept.
    #[inline]
    pub fn end_single(&mut self, kids: Kids, single: u16, level: u16) -> Phrase {
        Phrase { node: self.builder.single(single, kids), level }
    }

    /// The children with the first operand before them.
    #[inline]
    pub fn after(&mut self, left: Phrase, tag: Tag, kids: Kids) -> Kids {
        self.builder.prepend(left.node, tag, kids)
    }

    /// The children with their true tags.
    pub fn trace(&mut self, operator: u16, kids: Kids) -> Kids {
        let plan = self.plan();
        self.builder.trace(plan, operator, kids)
    }

    /// Sets an operator aside before `step`. Every frame now ends, up to one that can have it.
    pub fn park(&mut self, step: u32, kids: Kids, left: Phrase) -> Phrase {
        let end = self.builder.park(step, kids, left.node, self.tokens.previous.end);
        self.hide(end);
        left
    }

    fn hide(&mut self, end: u32) {
        self.tokens.previous.end = end;
        if self.kind() != PARKED {
            self.hidden_kind = core::mem::replace(&mut self.tokens.current.kind, PARKED);
        }
    }

    /// The step of the operator that was parked last.
    #[must_use]
    pub fn parked(&self) -> u32 {
        self.builder.parked.last().map_or(u32::MAX, |parked| parked.step)
    }

    /// Takes up the operator that was parked last.
    pub fn resume(&mut self) -> Kids {
        let (kids, end) = self.builder.resume();
        self.tokens.previous.end = end;
        if self.builder.parked.is_empty() {
            self.tokens.current.kind = self.hidden_kind;
        }
        kids
    }
}
