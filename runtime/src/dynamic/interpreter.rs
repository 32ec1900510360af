//! Does for a run-time table what the macro's functions do: accepts or stops, as quickly as it can.

use std::vec::Vec;

use optable_table::plan::{Choice, Form, NO_FIELD, Plan, Step};

use crate::parser::{Frame, Parser, Phrase, Stop};
use crate::tree::builder::{Id, Kids};

/// A plan with more states times kinds than this goes without a table of them.
const LARGEST: usize = 1 << 20;

/// By state and kind, the choice that is left once the current token is known.
pub(super) fn by_token(plan: &Plan) -> Vec<u32> {
    let kinds =
        (0..).take(if plan.states.len() * plan.tokens.len() > LARGEST { 0 } else { plan.tokens.len() });
    let choose = |choice: u32, kind| match plan.choices[choice as usize] {
        Choice::Peek(0, arms, otherwise) => plan.arm(arms, kind).unwrap_or(otherwise),
        _ => choice,
    };
    plan.states.iter().flat_map(|state| kinds.clone().map(|kind| choose(state.choice, kind))).collect()
}

pub(super) struct Interpreter<'t> {
    pub plan: &'t Plan,
    pub by_token: &'t [u32],
}

impl Interpreter<'_> {
    pub fn read(&self, p: &mut Parser<'_>, sort: u16, min: u16, depth: u32) -> Result<Id, Stop> {
        let Some(frame) = p.frame(min, depth) else { return p.deep(sort, min, depth) };
        let own = &self.plan.sorts[usize::from(sort)];
        let (mut state, mut left, mut kids) = (own.head, Phrase::NONE, Kids::NONE);
        loop {
            let step = match self.choose(p, state, frame, left) {
                Choice::Step(step) => step,
                Choice::Exit => return Ok(left.node),
                Choice::Resume(step) => {
                    kids = p.resume();
                    step
                }
                Choice::Park(step) => {
                    (state, left, kids) = (own.tail, p.park(step, kids, left), Kids::NONE);
                    continue;
                }
                Choice::Split => {
                    p.split();
                    continue;
                }
                _ => return Err(Stop),
            };
            match self.plan.steps[step as usize] {
                Step::Token { kind, tag, to, .. } => {
                    if tag != NO_FIELD {
                        p.keep(&mut kids, kind, tag);
                    }
                    p.advance();
                    state = to;
                }
                Step::Operand { sort, min, tag, to, nests } => {
                    if !self.plan.claims.is_empty() {
                        p.claim(to, frame);
                    }
                    let operand = self.read(p, sort, min, depth + u32::from(nests))?;
                    p.add(&mut kids, operand, tag);
                    state = to;
                }
                Step::End { operator, form } => {
                    let level = self.plan.operators[usize::from(operator)].level;
                    if left.node != Phrase::NONE.node {
                        kids = p.after(left, own.left_tag, kids);
                    }
                    left = match form {
                        Form::Single(single) => p.end_single(kids, single, level),
                        Form::Plain => p.end(frame, kids, operator, level),
                        Form::Traced => {
                            let kids = p.trace(operator, kids);
                            p.end(frame, kids, operator, level)
                        }
                    };
                    (state, kids) = (own.tail, Kids::NONE);
                }
            }
        }
    }

    #[inline(always)]
    #[allow(clippy::inline_always)]
    fn choose(&self, p: &mut Parser<'_>, state: u16, frame: Frame, left: Phrase) -> Choice {
        let (plan, state) = (self.plan, usize::from(state));
        let known = self.by_token.get(state * plan.tokens.len() + usize::from(p.kind())).copied();
        let mut choice = known.unwrap_or_else(|| plan.states[state].choice);
        loop {
            match plan.choices[p.decide_inline(plan, choice, frame, left.level) as usize] {
                Choice::Parked(arms) => match plan.arm(arms, p.parked()) {
                    Some(resumption) => choice = resumption,
                    None => return Choice::Exit,
                },
                leaf => return leaf,
            }
        }
    }
}
