//! The plan: every choice of a checked table's parser, as flat lists of plain records.
//!
//! The macro turns it into code, and the runtime walks the same lists to explain an error, to
//! recover, and to go deeper than the call stack may. Every id in a plan is in range.
//!
//! A parser has one *frame* for each operand that it is reading. A frame knows its sort, the
//! loosest level that it may hold (`min`), and the level of the phrase that it has so far (`left`).
//! Levels count from 0, the loosest.

mod lexer;
mod packed;
mod shortcut;

use alloc::borrow::Cow;

pub use self::lexer::{Contender, Lexer, Row};
pub use self::packed::{Packed, Record};
pub use self::shortcut::{Infix, Value, by_kind};

/// A kind of token: one of the constants below, or a class or literal of the table.
pub type Kind = u16;
/// The end of the input.
pub const END: Kind = 0;
/// Text that is no token.
pub const INVALID: Kind = 1;
/// Stands in for the current token while an operator is parked, so that every frame ends.
pub const PARKED: Kind = 2;
/// A token that the table knows nothing of.
pub const FOREIGN: Kind = 3;
/// The table's first own kind.
pub const FIRST_KIND: Kind = 4;
/// The kind of a skip, which never leaves the lexer.
pub const SKIP: Kind = Kind::MAX;

/// A child's place in its operator: the index of a field, or one of the values below.
pub type Tag = u16;
/// The child belongs to no field. A literal with this tag is left out of the tree.
pub const NO_FIELD: Tag = 0x3FFF;
/// Added to a state's id, tags a child whose field is only known once its operator is complete.
pub const TRACED: Tag = 0x4000;
/// The most kinds, operators, fields, levels or states that a plan can number.
pub const CAPACITY: usize = 0x1FFF;

/// A plan's list: borrowed in generated code, owned when just planned.
pub type List<T> = Cow<'static, [T]>;

/// The first index and the one past the last of a run in one of the plan's lists.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Run(pub u32, pub u32);

impl Run {
    /// The run as indices.
    #[inline]
    #[must_use]
    pub fn range(self) -> core::ops::Range<usize> {
        self.0 as usize..self.1 as usize
    }
}

/// A class or a literal.
#[derive(Clone, Copy, Debug)]
pub struct Token {
    /// The class's name or the literal's text.
    pub name: Run,
    /// What messages call a class, with an article.
    pub noun: Run,
    /// Whether it is a class.
    pub class: bool,
    /// The class that a soft literal is also a member of, or [`END`].
    pub soft: Kind,
    /// The two tokens that it can be read as, or twice [`END`].
    pub split: (Kind, Kind),
}

/// The text that begins a string or a comment, for telling that one is never closed.
#[derive(Clone, Copy, Debug)]
pub struct Opener {
    /// The opening text.
    pub text: Run,
    /// What messages call it.
    pub noun: Run,
    /// Whether it can run past the end of its line.
    pub multiline: bool,
}

/// A sort.
#[derive(Clone, Copy, Debug)]
pub struct Sort {
    /// Its name.
    pub name: Run,
    /// What messages call it, with an article.
    pub noun: Run,
    /// The state in which a frame begins.
    pub head: u16,
    /// The state of a frame that holds a complete phrase.
    pub tail: u16,
    /// The tag of an operator's first operand.
    pub left_tag: Tag,
    /// Its tightest level.
    pub tightest: u16,
}

/// An operator.
#[derive(Clone, Copy, Debug)]
pub struct Operator {
    /// Its name.
    pub name: Run,
    /// Its sort.
    pub sort: u16,
    /// Its level.
    pub level: u16,
    /// Its fields in [`Plan::fields`], by tag.
    pub fields: Run,
}

/// A point that operators which began alike have reached together.
#[derive(Clone, Copy, Debug)]
pub struct State {
    /// What to do here.
    pub choice: u32,
    /// The step on the shortest way to the end of an operator.
    pub closer: u32,
    /// The entries of [`Plan::claims`] for the operand that leads here.
    pub claims: Run,
}

/// A node of a decision tree. The leaves are actions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Choice {
    /// The token cannot go on.
    Fail,
    /// The token would chain an operator of a `none` level.
    Chained,
    /// The frame is complete.
    Exit,
    /// Take this step.
    Step(u32),
    /// The step belongs to an operator of an enclosing frame: set the operator aside, and exit.
    Park(u32),
    /// Take up the parked operator with this step.
    Resume(u32),
    /// Cut the current token in two and choose again.
    Split,
    /// Choose among arms by the token this far ahead, or else take the last choice.
    Peek(u8, Run, u32),
    /// Choose among arms by the step of the operator parked last, or else exit.
    Parked(Run),
    /// Take the first choice if the test holds, else the second.
    If(Test, u32, u32),
}

/// A question about the frame or its surroundings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    /// Is `min` at most this level?
    Min(u16),
    /// Is `left` at least this level?
    Left(u16),
    /// Does an enclosing frame make the claim with this bit number?
    Claim(u8),
    /// Does this operator's guard agree?
    Guard(u16),
    /// Is the whole input being read as this sort?
    Goal(u16),
}

/// The first and last key of a range, and the choice that they lead to. Sorted within a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Arm(pub u32, pub u32, pub u32);

/// What a token does to the bracket that an error message points back at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bracket {
    /// Nothing.
    Keep,
    /// It opens one.
    Open,
    /// It closes the open one.
    Close,
}

/// One move within an operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// Take the current token.
    Token {
        /// The class or literal that it is read as.
        kind: Kind,
        /// Its tag.
        tag: Tag,
        /// The next state.
        to: u16,
        /// Its effect on the open bracket.
        bracket: Bracket,
    },
    /// Read an operand in a new frame.
    Operand {
        /// Its sort.
        sort: u16,
        /// The loosest level that it may hold.
        min: u16,
        /// Its tag.
        tag: Tag,
        /// The next state.
        to: u16,
        /// Whether it counts as nesting, which an operand that begins its operator does not.
        nests: bool,
    },
    /// Complete an operator.
    End {
        /// The operator.
        operator: u16,
        /// How its node is stored.
        form: Form,
    },
}

/// How a complete operator becomes a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// Its children have their tags.
    Plain,
    /// Some children are [`TRACED`], and get their tags from [`Plan::traces`].
    Traced,
    /// It is one token, whose record becomes this entry of [`Plan::singles`].
    Single(u16),
}

/// An operator that is one token: the operator, the token's kind, and its tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Single(pub u16, pub Kind, pub Tag);

/// If `min` is at most the level, an operand's frame is given these claims.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Claim {
    /// The level.
    pub level: u16,
    /// The claims, one bit each; `None` stands for those that this frame was given.
    pub bits: Option<u64>,
}

/// Tells which item of a pattern a traced child was, working from the last child to the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Trace {
    /// The operator, the state that the child led to, and the item after the child. That is
    /// [`Trace::ANY`] where the state allows only one item, and [`Trace::LAST`] for no item.
    pub key: (u16, u16, u16),
    /// The child's item.
    pub item: u16,
    /// The child's tag.
    pub tag: Tag,
}

impl Trace {
    /// The item after the child does not matter.
    pub const ANY: u16 = u16::MAX;
    /// The child ends its operator.
    pub const LAST: u16 = u16::MAX - 1;
}

/// Everything that a parser needs to know of its table, bar the guards and callbacks.
#[derive(Clone, Debug)]
pub struct Plan {
    /// All names, one after another.
    pub text: Cow<'static, str>,
    /// The tokens, by kind.
    pub tokens: List<Token>,
    /// What reads them, unless the user does.
    pub lexer: Lexer,
    /// The beginnings of strings and comments.
    pub openers: List<Opener>,
    /// The sorts.
    pub sorts: List<Sort>,
    /// The operators.
    pub operators: List<Operator>,
    /// The names of fields.
    pub fields: List<Run>,
    /// The states.
    pub states: Packed<State, 16>,
    /// The nodes of all decision trees.
    pub choices: Packed<Choice, 16>,
    /// The arms of all choices.
    pub arms: Packed<Arm, 12>,
    /// The steps.
    pub steps: Packed<Step, 16>,
    /// The operators that are one token.
    pub singles: List<Single>,
    /// What enclosing frames tell inner ones, where an outer operator can win a token.
    pub claims: List<Claim>,
    /// The traces, sorted.
    pub traces: List<Trace>,
}

impl Plan {
    /// The plan of a table that has errors.
    pub const EMPTY: Self = Self {
        text: Cow::Borrowed(""),
        tokens: Cow::Borrowed(&[]),
        lexer: Lexer::EMPTY,
        openers: Cow::Borrowed(&[]),
        sorts: Cow::Borrowed(&[]),
        operators: Cow::Borrowed(&[]),
        fields: Cow::Borrowed(&[]),
        states: Packed::new(&[]),
        choices: Packed::new(&[]),
        arms: Packed::new(&[]),
        steps: Packed::new(&[]),
        singles: Cow::Borrowed(&[]),
        claims: Cow::Borrowed(&[]),
        traces: Cow::Borrowed(&[]),
    };

    /// A name's text.
    #[inline]
    #[must_use]
    pub fn name(&self, name: Run) -> &str {
        &self.text[name.range()]
    }

    /// The arms of a run.
    pub fn arms_of(&self, arms: Run) -> impl Iterator<Item = Arm> + '_ {
        self.arms.within(arms.range())
    }

    /// The choice that `key` leads to among `arms`.
    #[inline]
    #[must_use]
    pub fn arm(&self, arms: Run, key: u32) -> Option<u32> {
        let arm = self.arms.search(arms.range(), |arm| arm.1 < key)?;
        (arm.0 <= key).then_some(arm.2)
    }

    /// The choices directly under a choice.
    pub fn branches(&self, choice: u32) -> impl Iterator<Item = u32> + '_ {
        let (arms, others) = match self.choices.at(choice) {
            Choice::Peek(_, arms, otherwise) => (arms, [Some(otherwise), None]),
            Choice::Parked(arms) => (arms, [None, None]),
            Choice::If(_, yes, no) => (Run::default(), [Some(yes), Some(no)]),
            _ => (Run::default(), [None, None]),
        };
        self.arms_of(arms).map(|arm| arm.2).chain(others.into_iter().flatten())
    }

    /// The claims for the operand that leads to `state`, in a frame that was itself given `given`.
    #[inline]
    #[must_use]
    pub fn claims_for(&self, state: u16, min: u16, given: u64) -> u64 {
        self.claims[self.states.at(state).claims.range()]
            .iter()
            .filter(|claim| min <= claim.level)
            .fold(0, |bits, claim| bits | claim.bits.unwrap_or(given))
    }
}
