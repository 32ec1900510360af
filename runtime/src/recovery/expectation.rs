//! Reads off a plan what could come next.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use optable_table::plan::{Choice, FIRST_KIND, FOREIGN, Kind, Plan, Step};

use crate::machine::{Frame, Machine};

/// What a state would do with a token.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Use {
    /// Take it as this class or literal.
    Token(Kind),
    /// Begin an operand of this sort and level with it.
    Operand(u16, u16),
    /// Complete this operator before it.
    End(u16),
}

/// All that a frame might do with a token, whatever comes after that.
fn uses_of(plan: &Plan, frame: &Frame, kind: Kind) -> Vec<Use> {
    let mut uses = Vec::new();
    let mut open = alloc::vec![plan.states.at(frame.state).choice];
    while let Some(choice) = open.pop() {
        match plan.choices.at(choice) {
            Choice::Peek(0, arms, otherwise) => open.push(plan.arm(arms, kind.into()).unwrap_or(otherwise)),
            Choice::If(test, yes, no) if frame.passes(test).is_some() => {
                open.push(if frame.passes(test) == Some(true) { yes } else { no })
            }
            Choice::Step(step) | Choice::Park(step) => uses.push(match plan.steps.at(step) {
                Step::Token { kind, .. } => Use::Token(kind),
                Step::Operand { sort, min, .. } => Use::Operand(sort, min),
                Step::End { operator, .. } => Use::End(operator),
            }),
            _ => open.extend(plan.branches(choice)),
        }
    }
    uses.sort_unstable();
    uses.dedup();
    uses
}

/// A frame about to read an operand.
fn entered(plan: &Plan, frame: &Frame, sort: u16, min: u16) -> Frame {
    let mut inner = *frame;
    (inner.state, inner.sort, inner.min) = (plan.sorts[usize::from(sort)].head, sort, min);
    inner
}

/// Whether a frame can take a token without ending an operator first.
fn takes(plan: &Plan, frame: &Frame, kind: Kind) -> bool {
    uses_of(plan, frame, kind).into_iter().any(|it| match it {
        Use::Token(_) => true,
        // Only a state with a lone operand leaves it to the operand to look at the token.
        Use::Operand(sort, min) => !uses_of(plan, &entered(plan, frame, sort, min), kind).is_empty(),
        Use::End(_) => false,
    })
}

/// Each token that a frame can take without ending an operator first, and how.
pub(super) fn uses(plan: &Plan, frame: &Frame) -> Vec<(Kind, Use)> {
    let kinds = (FIRST_KIND..)
        .take(plan.tokens.len() - usize::from(FIRST_KIND))
        .filter(|&kind| takes(plan, frame, kind));
    kinds
        .flat_map(|kind| {
            uses_of(plan, frame, kind)
                .into_iter()
                .filter(|it| !matches!(it, Use::End(_)))
                .map(move |it| (kind, it))
        })
        .collect()
}

/// Whether a token begins an operator after a first operand, in some sort.
pub(super) fn is_operator(plan: &Plan, kind: Kind) -> bool {
    plan.sorts.iter().any(|sort| match plan.choices.at(plan.states.at(sort.tail).choice) {
        Choice::Peek(0, arms, _) => plan.arm(arms, kind.into()).is_some(),
        _ => false,
    })
}

/// What the levels have against a token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Misfit {
    /// It begins a phrase of this sort that is too loose for its place.
    Begins(u16),
    /// The phrase of this sort before it is too loose to be its operand.
    Follows(u16),
    /// It would make the phrase of this sort before it too loose for its place.
    Loosens(u16),
}

#[derive(Default)]
pub(super) struct Expectation {
    /// Tokens, each with whether it begins an operator after a first operand.
    pub tokens: Vec<(Kind, bool)>,
    pub sorts: Vec<u16>,
    /// The tokens that begin those sorts.
    pub covered: BTreeSet<Kind>,
    pub end: bool,
    /// The innermost open bracket, and whether its own operator is what cannot go on.
    pub open: Option<((u32, u32), bool)>,
    pub misfit: Option<Misfit>,
}

impl Expectation {
    /// What the machine could take now, and why not `found`.
    pub fn new(machine: &mut Machine<'_>, found: Kind) -> Self {
        let plan = machine.plan;
        let mut this = Self::default();
        let mut seen = BTreeSet::new();
        let mut frame = machine.top;
        loop {
            machine.fuel -= 1;
            let sort = &plan.sorts[usize::from(frame.sort)];
            if seen.insert((frame.state, frame.min, frame.left)) {
                this.add(plan, &frame, found);
            }
            let ended = uses_of(plan, &frame, FOREIGN)
                .into_iter()
                .find_map(|it| if let Use::End(operator) = it { Some(operator) } else { None });
            frame = match (ended, machine.parent(&frame)) {
                (Some(operator), _) => frame.ended(plan, operator),
                (None, Some(parent)) if frame.state == sort.tail => parent,
                (None, _) => {
                    this.end = frame.state == sort.tail;
                    break;
                }
            };
        }
        let outward = core::iter::successors(Some(frame), |frame| machine.parent(frame)).take(256);
        this.open = outward
            .enumerate()
            .find(|(_, frame)| frame.opener.0 < frame.opener.1)
            .map(|(index, frame)| (frame.opener, index == 0));
        this
    }

    pub fn add_token(&mut self, kind: Kind, is_operator: bool) {
        match self.tokens.iter_mut().find(|known| known.0 == kind) {
            Some(known) => known.1 &= is_operator,
            None => self.tokens.push((kind, is_operator)),
        }
    }

    fn add(&mut self, plan: &Plan, frame: &Frame, found: Kind) {
        let sort = &plan.sorts[usize::from(frame.sort)];
        let mut operands = Vec::new();
        let uses = uses(plan, frame);
        for &(kind, usage) in &uses {
            let (sort, min) = match usage {
                // After a first operand, a phrase that only one token begins is one more operator.
                Use::Operand(..)
                    if frame.state == sort.tail && uses.iter().filter(|it| it.1 == usage).count() == 1 =>
                {
                    self.add_token(kind, true);
                    continue;
                }
                _ if frame.state == sort.head => (frame.sort, frame.min),
                Use::Operand(sort, min) => (sort, min),
                Use::Token(own) => {
                    self.add_token(own, frame.state == sort.tail);
                    continue;
                }
                Use::End(_) => continue,
            };
            self.covered.insert(kind);
            if !operands.contains(&(sort, min)) {
                operands.push((sort, min));
            }
        }
        for (sort, min) in operands {
            if !self.sorts.contains(&sort) {
                self.sorts.push(sort);
            }
            if takes(plan, &entered(plan, frame, sort, 0), found)
                && !takes(plan, &entered(plan, frame, sort, min), found)
            {
                self.misfit = self.misfit.or(Some(Misfit::Begins(sort)));
            }
        }
        if !takes(plan, frame, found) {
            let (mut tight, mut free) = (*frame, *frame);
            (tight.left, free.left, free.min) = (sort.tightest, sort.tightest, 0);
            if takes(plan, &tight, found) {
                self.misfit = Some(Misfit::Follows(frame.sort));
            } else if takes(plan, &free, found) {
                self.misfit = self.misfit.or(Some(Misfit::Loosens(frame.sort)));
            }
        }
    }
}

/// Whether a phrase of a sort can be put in parentheses: after a `(` comes one of any level, perhaps
/// as the start of another sort's phrase.
pub(super) fn has_parentheses(plan: &Plan, sort: u16) -> bool {
    let is_open = |kind: Kind| plan.name(plan.tokens[usize::from(kind)].name) == "(";
    let mut open = alloc::vec![(plan.sorts[usize::from(sort)].head, false)];
    let mut seen = BTreeSet::new();
    while let Some((state, inside)) = open.pop() {
        let mut choices = Vec::from_iter(seen.insert((state, inside)).then(|| plan.states.at(state).choice));
        while let Some(choice) = choices.pop() {
            choices.extend(plan.branches(choice).collect::<BTreeSet<_>>());
            let Choice::Step(step) = plan.choices.at(choice) else { continue };
            match plan.steps.at(step) {
                Step::Token { kind, to, .. } if !inside && is_open(kind) => open.push((to, true)),
                Step::Operand { sort: inner, min: 0, .. } if inside && inner == sort => return true,
                Step::Operand { sort: inner, .. } => open.push((plan.sorts[usize::from(inner)].head, inside)),
                _ => {}
            }
        }
    }
    false
}
