//! Does for a run-time table what the macro's functions do: accepts or stops, as quickly as it can.

use std::vec::Vec;

use optable_table::plan::{Choice, Form, Plan, Step};

use crate::parser::{Frame, Parser, Phrase, Stop};
use crate::tree::builder::{Id, Kids};

/// A plan with more states times kinds than this goes without a table of them.
const LARGEST: usize = 1 << 20;

/// By state and kind, the choice that is left once the current token is known.
pub(super) fn by_token(plan: &Plan) -> Vec<u32> {
    let kinds =
        (0..).take(if plan.states.count() * plan.tokens.len() > LARGEST { 0 } else { plan.tokens.len() });
    let choose = |choice: u32, kind| match plan.choices.at(choice) {
        Choice::Peek(0, arms, otherwise) => plan.arm(arms, kind).unwrap_or(otherwise),
        _ => choice,
    };
    plan.states.all().flat_map(|state| kinds.clone().map(move |kind| choose(state.choice, kind))).collect()
}

pub(super) struct Interpreter<'t> {
    pub plan: &'t Plan,
    pub by_token: &'t [u32],
}

impl Interpreter<'_> {
    pub fn read(&self, p: &mut Parser<'_>, sort: u16, min: u16, depth: u32, claims: u64) -> Result<Id, Stop> {
        let Some(frame) = p.frame(min, depth, claims) else { return p.deep(sort, min, depth, claims) };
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
            match self.plan.steps.at(step) {
                Step::Token { kind, tag, to, .. } => {
                    p.take(&mut kids, kind, tag);
                    state = to;
                }
                Step::Operand { sort, min, tag, to, nests } => {
                    let claims = if self.plan.claims.is_empty() { 0 } else { p.claims_for(to, frame) };
                    let operand = self.read(p, sort, min, depth + u32::from(nests), claims)?;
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
        let plan = self.plan;
        let known =
            self.by_token.get(usize::from(state) * plan.tokens.len() + usize::from(p.kind())).copied();
        let mut choice = known.unwrap_or_else(|| plan.states.at(state).choice);
        loop {
            match plan.choices.at(p.decide_inline(plan, choice, frame, left.level)) {
                Choice::Parked(arms) => match plan.arm(arms, p.parked()) {
                    Some(resumption) => choice = resumption,
                    None => return Choice::Exit,
                },
                leaf => return leaf,
            }
        }
    }
}
