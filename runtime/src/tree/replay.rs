//! Builds a tree from the machine's events.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use optable_table::plan::{Form, NO_FIELD, Plan, Single};

use super::builder::{Builder, ERROR, Id, Kids, LAST, MISSING_TOKEN, NONE, OPERATOR, SINGLE, TOKEN, WHICH};
use crate::machine::Event;
use crate::raw::Raw;
use crate::tokens::Tokens;

#[derive(Clone, Copy)]
struct Open {
    sort: u16,
    start: u32,
    /// The complete phrase that the frame holds.
    left: Id,
    kids: Kids,
}

pub(crate) struct Replay<'a> {
    plan: &'a Plan,
    top: Open,
    below: Vec<Open>,
    /// Where a phrase that is complete now ends.
    pub end: u32,
    /// The spans that recovery passed over, in order, and that are not in the tree yet.
    skipped: VecDeque<(u32, u32)>,
    /// Whether the input's first token has been seen.
    begun: bool,
    /// What was passed over before it.
    leading: Vec<(u32, u32)>,
    /// Whether anything was passed over or supplied.
    damaged: bool,
}

impl<'a> Replay<'a> {
    pub fn new(tokens: &Tokens<'a>, sort: u16) -> Self {
        let top = Open { sort, start: tokens.current.start, left: NONE, kids: Kids::NONE };
        Self {
            plan: tokens.input.plan,
            top,
            below: Vec::new(),
            end: tokens.previous.end,
            skipped: VecDeque::new(),
            begun: false,
            leading: Vec::new(),
            damaged: false,
        }
    }

    pub fn skip(&mut self, start: u32, end: u32) {
        if start < end {
            self.damaged = true;
            self.skipped.insert(self.skipped.partition_point(|span| span.0 < start), (start, end));
        }
    }

    pub fn run(&mut self, events: impl Iterator<Item = Event>, builder: &mut Builder) {
        for event in events {
            self.damaged |= matches!(event, Event::Lack(..) | Event::Token(Raw { missing: true, .. }, ..));
            match event {
                Event::Token(raw, tag, within) => {
                    self.reach(raw.start, within, builder);
                    if tag != NO_FIELD || raw.missing {
                        let id = builder.token(raw);
                        builder.add(&mut self.top.kids, id, tag);
                    }
                    self.end = raw.end;
                }
                Event::Enter(sort, start, within) => {
                    self.reach(start, within, builder);
                    self.below.push(core::mem::replace(
                        &mut self.top,
                        Open { sort, start, left: NONE, kids: Kids::NONE },
                    ));
                }
                Event::Leave(tag) => {
                    let operand = self.top.left;
                    self.top = self.below.pop().unwrap_or(self.top);
                    builder.add(&mut self.top.kids, operand, tag);
                }
                Event::Lack(sort, NO_FIELD) => {
                    self.top.start = self.end;
                    self.reach(self.end, false, builder);
                    self.top.left = builder.push(ERROR | sort, self.end, self.end);
                }
                Event::Lack(sort, tag) => {
                    let id = builder.push(ERROR | sort, self.end, self.end);
                    builder.add(&mut self.top.kids, id, tag);
                }
                Event::End(operator, form) => self.top.left = self.complete(operator, form, builder),
                Event::Park(step) => {
                    let kids = core::mem::replace(&mut self.top.kids, Kids::NONE);
                    self.end = builder.park(step, kids, self.top.left, self.end);
                }
                Event::Resume => (self.top.kids, self.end) = builder.resume(),
            }
        }
    }

    /// Puts what was passed over before `offset` into the open operator, if it has begun.
    fn reach(&mut self, offset: u32, within: bool, builder: &mut Builder) {
        let first = !core::mem::replace(&mut self.begun, true);
        if first {
            self.top.start = offset;
        }
        while let Some((start, end)) =
            self.skipped.front().copied().filter(|span| (within || first) && span.1 <= offset)
        {
            self.skipped.pop_front();
            if first {
                self.leading.push((start, end));
            } else {
                let id = builder.push(ERROR | WHICH, start, end);
                builder.add(&mut self.top.kids, id, NO_FIELD);
            }
        }
    }

    fn complete(&mut self, operator: u16, form: Form, builder: &mut Builder) -> Id {
        let Open { sort, start, left, mut kids } = self.top;
        self.top.kids = Kids::NONE;
        if left != NONE {
            kids = builder.prepend(left, self.plan.sorts[usize::from(sort)].left_tag, kids);
        }
        // Recovery may supply any value where one is lacking, but nothing was there.
        if builder.only(kids).is_some_and(|only| {
            only.shape & !WHICH == MISSING_TOKEN && (only.start, only.end) == (start, self.end)
        }) {
            return builder.push(ERROR | sort, start, self.end);
        }
        match form {
            Form::Single(single) => return builder.single(single, kids),
            Form::Traced => kids = builder.trace(self.plan, operator, kids),
            Form::Plain => {}
        }
        builder.operator(operator, kids, start, self.end)
    }

    pub fn root(&self) -> Id {
        self.top.left
    }

    /// The root, grown to hold what was passed over before and after all its tokens.
    pub fn whole(mut self, faulty: bool, builder: &mut Builder) -> Id {
        // Recovery may have done no more than end an operator where its level does not fit.
        if faulty && !self.damaged {
            self.skipped.push_back((self.end, self.end));
        }
        let (id, root) = (self.root(), builder.records[self.root() as usize]);
        let spans = || self.leading.iter().chain(&self.skipped);
        let (Some(first), Some(last)) = (spans().next(), spans().next_back()) else { return id };
        let start = first.0.min(root.start);
        builder.retire(id);
        let (end, which) = (last.1.max(root.end), root.shape & WHICH);
        let (operator, children) = match root.shape & !WHICH {
            ERROR => return builder.push(root.shape, start, end),
            SINGLE => {
                let Single(operator, kind, tag) = self.plan.singles[usize::from(which)];
                (operator, alloc::vec![(builder.push(TOKEN | kind, root.start, root.end), tag)])
            }
            OPERATOR => {
                let record = |id: Id| builder.records[id as usize];
                let ids = core::iter::successors(Some(record(id - 1).next), |&id| {
                    (record(id).tag & LAST == 0).then(|| record(id).next)
                });
                (which, ids.map(|id| (id, record(id).tag & !LAST)).collect())
            }
            _ => (which, Vec::new()),
        };
        let mut error = |&(start, end): &(u32, u32)| (builder.push(ERROR | WHICH, start, end), NO_FIELD);
        let mut all: Vec<_> = self.leading.iter().map(&mut error).collect();
        all.extend(children.into_iter().chain(self.skipped.iter().map(error)));
        let mut kids = Kids::NONE;
        all.into_iter().for_each(|(id, tag)| builder.add(&mut kids, id, tag));
        builder.operator(operator, kids, start, end)
    }
}
