//! The commonest operators, which a parser looks up by their token: `Name` and `_ "+" _`.
//!
//! With one piece of code for all of a form, the processor need not predict which one comes, and a
//! parser's speed does not depend on how many levels its table has.

use super::{Choice, Form, Kind, Plan, Step, Tag, Test};

/// An operator that is one token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Value {
    /// A frame takes it if its `min` is below this.
    pub above: u16,
    /// Its entry of [`Plan::singles`].
    pub single: u16,
    /// Its level.
    pub level: u16,
}

/// An operator that is a first operand, one token, and an operand of its own sort.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Infix {
    /// A frame takes it if its `min` is below this.
    pub above: u16,
    /// The operator.
    pub operator: u16,
    /// Its level.
    pub level: u16,
    /// The loosest level of its first operand.
    pub left: u16,
    /// The loosest level of its second.
    pub right: u16,
    /// The kind that its token is read as.
    pub kind: Kind,
    /// The token's tag.
    pub token_tag: Tag,
    /// The second operand's tag.
    pub right_tag: Tag,
    /// The state after the second operand, for its claims.
    pub state: u16,
}

impl Value {
    /// What no frame takes.
    pub const NONE: Self = Self { above: 0, single: 0, level: 0 };
}

impl Infix {
    /// What no frame takes.
    pub const NONE: Self = Self {
        above: 0,
        operator: 0,
        level: 0,
        left: 0,
        right: 0,
        kind: 0,
        token_tag: 0,
        right_tag: 0,
        state: 0,
    };
}

/// A table by kind, from its entries.
#[must_use]
pub const fn by_kind<T: Copy, const KINDS: usize>(otherwise: T, mut entries: &[(Kind, T)]) -> [T; KINDS] {
    let mut table = [otherwise; KINDS];
    while let [(kind, entry), rest @ ..] = entries {
        (table[*kind as usize], entries) = (*entry, rest);
    }
    table
}

impl Plan {
    /// The value that a choice of a sort's head comes to, if nothing but levels can stand in its way.
    #[must_use]
    pub fn value(&self, choice: u32) -> Option<Value> {
        let (above, 0, Step::Token { to, .. }) = self.past_levels(choice)? else { return None };
        let Step::End { operator, form: Form::Single(single) } = self.only_step(to)? else { return None };
        Some(Value { above, single, level: self.operators[usize::from(operator)].level })
    }

    /// The same for a choice of a sort's tail, and an infix operator.
    #[must_use]
    pub fn infix(&self, sort: u16, choice: u32) -> Option<Infix> {
        let (above, left, Step::Token { kind, tag: token_tag, to, .. }) = self.past_levels(choice)? else {
            return None;
        };
        let Step::Operand { sort: own, min: right, tag: right_tag, to: state, nests } = self.only_step(to)?
        else {
            return None;
        };
        let Step::End { operator, form: Form::Plain } = self.only_step(state)? else { return None };
        let level = self.operators[usize::from(operator)].level;
        (own == sort && nests).then_some(Infix {
            above,
            operator,
            level,
            left,
            right,
            kind,
            token_tag,
            right_tag,
            state,
        })
    }

    /// What `min` must be below and `left` must reach for a choice's tests to hold, and its step then.
    fn past_levels(&self, mut choice: u32) -> Option<(u16, u16, Step)> {
        let (mut above, mut left) = (u16::MAX, 0);
        loop {
            match self.choices.at(choice) {
                Choice::If(Test::Min(level), yes, _) => (above, choice) = (above.min(level + 1), yes),
                Choice::If(Test::Left(level), yes, _) => (left, choice) = (left.max(level), yes),
                Choice::Step(step) => return Some((above, left, self.steps.at(step))),
                _ => return None,
            }
        }
    }

    fn only_step(&self, state: u16) -> Option<Step> {
        let choice = self.choices.at(self.states.at(state).choice);
        if let Choice::Step(step) = choice { Some(self.steps.at(step)) } else { None }
    }
}
