//! Walks a plan with its stack on the heap. It makes the same choices as the generated functions,
//! and unlike them it can go back to an earlier token, and finish a phrase without tokens.
//!
//! A frame points at its parent, and with `keeps_past` no frame is ever overwritten. So a
//! [`Snapshot`] is a few words, however deep the stack is.

use alloc::vec::Vec;

use optable_table::plan::{Bracket, Choice, Form, Kind, NO_FIELD, PARKED, Plan, Step, Tag, Test};

use crate::parser::Parser;
use crate::raw::{Raw, narrow};
use crate::tokens::Tokens;

const NOWHERE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(crate) struct Frame {
    pub state: u16,
    pub sort: u16,
    pub min: u16,
    pub left: u16,
    /// The tag that its phrase gets in the parent.
    tag: Tag,
    pub depth: u32,
    pub claims: u64,
    /// The span of the bracket that its operator has open; it is empty if there is none.
    pub opener: (u32, u32),
    parent: u32,
}

/// What happens to the tree.
#[derive(Clone, Copy)]
pub(crate) enum Event {
    /// A token is taken, as the kind that it has here. The flag is set unless it begins a phrase.
    Token(Raw, Tag, bool),
    /// An operand of this sort begins at this offset. The flag is as for a token.
    Enter(u16, u32, bool),
    Leave(Tag),
    /// An operand of this sort is lacking.
    Lack(u16, Tag),
    End(u16, Form),
    Park(u32),
    Resume,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    Unexpected,
    /// A chain; the flag tells whether the token begins the second operator.
    Chained(bool),
    TooDeep,
    /// A trial took more steps than it was allowed.
    Tired,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fed {
    Taken,
    /// The outermost frame has ended before the token.
    Complete,
    Refused(Refusal),
}

#[derive(Clone, Copy)]
pub(crate) struct Snapshot {
    pub top: Frame,
    parked: u32,
    frames: usize,
    parks: usize,
    pub events: usize,
}

pub(crate) struct Machine<'a> {
    pub plan: &'a Plan,
    pub top: Frame,
    frames: Vec<Frame>,
    /// The last parked operator, as an index into `parks`.
    parked: u32,
    /// Each parked operator's step, and the one parked before it.
    parks: Vec<(u32, u32)>,
    pub events: Vec<Event>,
    pub keeps_past: bool,
    goal: u16,
    pub max_nesting: u32,
    /// Counts down with each move.
    pub fuel: i64,
    /// The fuel below which a feed gives up.
    pub reserve: i64,
    /// Set when a choice looks past the current token.
    pub looked_ahead: bool,
}

impl<'a> Machine<'a> {
    pub fn new(parser: &Parser<'a>, sort: u16, min: u16) -> Self {
        let plan = parser.plan();
        let state = plan.sorts[usize::from(sort)].head;
        Self {
            plan,
            top: Frame {
                state,
                sort,
                min,
                left: 0,
                tag: NO_FIELD,
                depth: 0,
                claims: 0,
                opener: (0, 0),
                parent: NOWHERE,
            },
            frames: Vec::new(),
            parked: NOWHERE,
            parks: Vec::new(),
            events: Vec::new(),
            keeps_past: false,
            goal: parser.goal,
            max_nesting: parser.max_nesting,
            fuel: 0,
            reserve: i64::MIN,
            looked_ahead: false,
        }
    }

    /// Moves until the current token is taken, or cannot be.
    pub fn feed(&mut self, tokens: &mut Tokens<'_>) -> Fed {
        loop {
            self.fuel -= 1;
            if self.fuel < self.reserve {
                return Fed::Refused(Refusal::Tired);
            }
            let step = match self.choose(tokens) {
                Choice::Step(step) => step,
                Choice::Resume(step) => {
                    self.parked = self.parks[self.parked as usize].1;
                    self.events.push(Event::Resume);
                    step
                }
                Choice::Park(step) => {
                    self.parks.push((step, self.parked));
                    self.parked = narrow(self.parks.len() - 1);
                    self.events.push(Event::Park(step));
                    (self.top.state, self.top.opener) =
                        (self.plan.sorts[usize::from(self.top.sort)].tail, (0, 0));
                    continue;
                }
                Choice::Exit if self.leave() => continue,
                Choice::Exit => return Fed::Complete,
                Choice::Split => {
                    tokens.split();
                    continue;
                }
                Choice::Chained => {
                    let begins = !self.is_parked()
                        && self.top.state == self.plan.sorts[usize::from(self.top.sort)].tail;
                    return Fed::Refused(Refusal::Chained(begins));
                }
                _ => return Fed::Refused(Refusal::Unexpected),
            };
            match self.plan.steps.at(step) {
                Step::Token { kind, tag, to, bracket } => {
                    self.take(Raw { kind, ..tokens.current }, tag, to, bracket);
                    tokens.advance();
                    return Fed::Taken;
                }
                Step::Operand { nests: true, .. } if self.top.depth >= self.max_nesting => {
                    return Fed::Refused(Refusal::TooDeep);
                }
                Step::Operand { sort, min, tag, to, nests } => {
                    self.events.push(Event::Enter(sort, tokens.current.start, nests));
                    self.frames.push(Frame { state: to, ..self.top });
                    self.top = Frame {
                        state: self.plan.sorts[usize::from(sort)].head,
                        sort,
                        min,
                        left: 0,
                        tag,
                        depth: self.top.depth + u32::from(nests),
                        claims: self.plan.claims_for(to, self.top.min, self.top.claims),
                        opener: (0, 0),
                        parent: narrow(self.frames.len() - 1),
                    };
                }
                Step::End { operator, form } => self.end(operator, form),
            }
        }
    }

    /// The leaf of the current state's tree.
    fn choose(&mut self, tokens: &mut Tokens<'_>) -> Choice {
        let plan = self.plan;
        let mut choice = plan.states.at(self.top.state).choice;
        loop {
            choice = match plan.choices.at(choice) {
                Choice::Peek(ahead, arms, otherwise) => {
                    self.looked_ahead |= ahead > 0;
                    let kind: Kind = if self.is_parked() { PARKED } else { tokens.peek(ahead.into()).kind };
                    plan.arm(arms, kind.into()).unwrap_or(otherwise)
                }
                Choice::Parked(arms) => match plan.arm(arms, self.parks[self.parked as usize].0) {
                    Some(choice) => choice,
                    None => return Choice::Exit,
                },
                Choice::If(test, yes, no) => {
                    let holds = match test {
                        Test::Guard(operator) => tokens.guard(operator),
                        Test::Goal(sort) => self.goal == sort,
                        test => self.top.passes(test) == Some(true),
                    };
                    if holds { yes } else { no }
                }
                leaf => return leaf,
            };
        }
    }

    fn take(&mut self, raw: Raw, tag: Tag, to: u16, bracket: Bracket) {
        self.events.push(Event::Token(raw, tag, !self.is_at_head()));
        self.top.state = to;
        match bracket {
            Bracket::Keep => {}
            Bracket::Open if !raw.missing => self.top.opener = (raw.start, raw.end),
            Bracket::Open | Bracket::Close => self.top.opener = (0, 0),
        }
    }

    fn end(&mut self, operator: u16, form: Form) {
        self.events.push(Event::End(operator, form));
        self.top = self.top.ended(self.plan, operator);
    }

    /// Returns to the parent frame, if there is one.
    fn leave(&mut self) -> bool {
        let Some(parent) = self.parent(&self.top) else { return false };
        self.events.push(Event::Leave(self.top.tag));
        self.top = parent;
        if !self.keeps_past {
            self.frames.pop();
        }
        true
    }

    pub fn parent(&self, frame: &Frame) -> Option<Frame> {
        self.frames.get(frame.parent as usize).copied()
    }

    pub fn is_parked(&self) -> bool {
        self.parked != NOWHERE
    }

    pub fn is_at_head(&self) -> bool {
        self.top.state == self.plan.sorts[usize::from(self.top.sort)].head
    }

    /// Makes one move towards the end of the input, supplying at offset `at` whatever that needs.
    /// Returns false if the outermost frame is complete. No operator may be parked.
    pub fn close(&mut self, at: u32) -> bool {
        self.fuel -= 1;
        let sort = &self.plan.sorts[usize::from(self.top.sort)];
        if self.top.state == sort.tail {
            return self.leave();
        }
        match self.plan.steps.at(self.plan.states.at(self.top.state).closer) {
            Step::End { operator, form } => self.end(operator, form),
            _ if self.is_at_head() => {
                self.events.push(Event::Lack(self.top.sort, NO_FIELD));
                (self.top.state, self.top.left) = (sort.tail, sort.tightest);
            }
            Step::Token { kind, tag, to, bracket } => {
                self.take(Raw { start: at, end: at, kind, missing: true }, tag, to, bracket)
            }
            Step::Operand { sort, tag, to, .. } => {
                self.events.push(Event::Lack(sort, tag));
                self.top.state = to;
            }
        }
        true
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot {
            top: self.top,
            parked: self.parked,
            frames: self.frames.len(),
            parks: self.parks.len(),
            events: self.events.len(),
        }
    }

    /// Goes back. Snapshots that were taken after this one no longer hold.
    pub fn restore(&mut self, snapshot: &Snapshot) {
        (self.top, self.parked) = (snapshot.top, snapshot.parked);
        self.frames.truncate(snapshot.frames);
        self.parks.truncate(snapshot.parks);
        self.events.truncate(snapshot.events);
    }

    /// The stack's states from the top down to the first frame that is older than `since`, and
    /// that frame's index. Two runs from `since` with equal outlines go on alike.
    pub fn outline(&self, since: &Snapshot) -> (Vec<(u16, u16)>, u32) {
        let (mut states, mut frame) = (Vec::new(), self.top);
        loop {
            states.push((frame.state, frame.min));
            match self.parent(&frame) {
                Some(parent) if frame.parent as usize >= since.frames => frame = parent,
                _ => return (states, frame.parent),
            }
        }
    }

    pub fn frame_count(&self) -> usize {
        self.frames.len()
    }

    /// Drops the frames that neither the machine nor one of `snapshots` can return to.
    pub fn collect<'s>(&mut self, snapshots: impl Iterator<Item = &'s mut Snapshot>) {
        let mut snapshots: Vec<&mut Snapshot> = snapshots.collect();
        let mut live = alloc::vec![false; self.frames.len()];
        for top in snapshots.iter().map(|snapshot| &snapshot.top).chain([&self.top]) {
            let mut at = top.parent as usize;
            while live.get(at) == Some(&false) {
                live[at] = true;
                at = self.frames[at].parent as usize;
            }
        }
        // By old index, the new one: how many live frames come before it.
        let mut moved = Vec::with_capacity(live.len() + 1);
        moved.push(0);
        moved.extend(live.iter().scan(0, |count, &live| {
            *count += u32::from(live);
            Some(*count)
        }));
        let mut live = live.into_iter();
        self.frames.retain(|_| live.next() == Some(true));
        for snapshot in &mut snapshots {
            snapshot.frames = moved[snapshot.frames] as usize;
        }
        let tops = snapshots.into_iter().map(|snapshot| &mut snapshot.top).chain([&mut self.top]);
        for frame in self.frames.iter_mut().chain(tops) {
            frame.parent = moved.get(frame.parent as usize).copied().unwrap_or(NOWHERE);
        }
    }
}

impl Frame {
    /// The answer to a test, if the frame alone decides it.
    pub fn passes(&self, test: Test) -> Option<bool> {
        match test {
            Test::Min(level) => Some(self.min <= level),
            Test::Left(level) => Some(self.left >= level),
            Test::Claim(bit) => Some(self.claims >> bit & 1 == 1),
            Test::Guard(_) | Test::Goal(_) => None,
        }
    }

    /// The frame once `operator` is complete.
    pub fn ended(self, plan: &Plan, operator: u16) -> Self {
        Self {
            state: plan.sorts[usize::from(self.sort)].tail,
            left: plan.operators[usize::from(operator)].level,
            opener: (0, 0),
            ..self
        }
    }
}
