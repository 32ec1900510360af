//! What the planner has decided: decision trees with their common parts shared, and what it could
//! not decide.

use rustc_hash::FxHashMap as HashMap;

use super::long;
use super::lookahead::{Point, Rival, Way};
use crate::bits::Bits;
use crate::plan::{Arm, Choice, Run, Test};

/// A choice that the rules leave open.
pub(crate) struct Conflict {
    pub point: Point,
    /// The tokens that fit both rivals; fewer than were looked at if the input ends.
    pub tokens: Vec<usize>,
    pub rivals: [Rival; 2],
    /// Whether both are greedy or guarded.
    pub marked: bool,
}

#[derive(Default)]
pub(crate) struct Outcome {
    /// Each state's tree.
    pub roots: Vec<u32>,
    pub choices: Vec<Choice>,
    pub arms: Vec<Arm>,
    /// The state and way of each step.
    pub steps: Vec<(usize, Way)>,
    /// For each claim's bit, the spot of the enclosing frame that makes the claim.
    pub claims: Vec<usize>,
    /// The operators whose `#[greedy]` or guard settles something.
    pub useful_marks: Bits,
    pub conflicts: Vec<Conflict>,
    /// A measure of how long all this took.
    pub work: usize,
    choice_ids: HashMap<Choice, u32>,
    arm_ids: HashMap<Vec<Arm>, Run>,
    step_ids: HashMap<(usize, Way), u32>,
}

impl Outcome {
    pub fn choice(&mut self, choice: Choice) -> u32 {
        *self.choice_ids.entry(choice).or_insert_with(|| {
            self.choices.push(choice);
            long(self.choices.len() - 1)
        })
    }

    pub fn step(&mut self, state: usize, way: Way) -> u32 {
        *self.step_ids.entry((state, way)).or_insert_with(|| {
            self.steps.push((state, way));
            long(self.steps.len() - 1)
        })
    }

    pub fn known_step(&self, state: usize, way: Way) -> Option<u32> {
        self.step_ids.get(&(state, way)).copied()
    }

    pub fn test(&mut self, test: Test, yes: u32, no: u32) -> u32 {
        if yes == no { yes } else { self.choice(Choice::If(test, yes, no)) }
    }

    /// The same tree for another edge of its state.
    pub fn redirected(&mut self, choice: u32, state: usize, from: usize, to: usize) -> u32 {
        let is_from = |this: &Self, step: u32| this.steps[step as usize] == (state, Way::Edge(from));
        let changed = match self.choices[choice as usize] {
            Choice::Step(step) if is_from(self, step) => Choice::Step(self.step(state, Way::Edge(to))),
            Choice::Park(step) if is_from(self, step) => Choice::Park(self.step(state, Way::Edge(to))),
            Choice::If(test, yes, no) => {
                Choice::If(test, self.redirected(yes, state, from, to), self.redirected(no, state, from, to))
            }
            Choice::Peek(ahead, arms, otherwise) => {
                let (mut arms, mut done) = (self.arms[arms.range()].to_vec(), HashMap::default());
                for arm in &mut arms {
                    arm.2 = *done.entry(arm.2).or_insert_with(|| self.redirected(arm.2, state, from, to));
                }
                Choice::Peek(ahead, self.run(arms), self.redirected(otherwise, state, from, to))
            }
            _ => return choice,
        };
        self.choice(changed)
    }

    /// Chooses by the token that is `ahead`; `cases` are in the order of their kinds.
    pub fn peek(&mut self, ahead: u8, cases: &[(usize, u32)], otherwise: u32) -> u32 {
        match self.arms(cases, otherwise) {
            Some(arms) => self.choice(Choice::Peek(ahead, arms, otherwise)),
            None => otherwise,
        }
    }

    /// The arms for the sorted `cases` that differ from `otherwise`, if any do.
    pub fn arms(&mut self, cases: &[(usize, u32)], otherwise: u32) -> Option<Run> {
        let mut arms = Vec::new();
        let mut open: Option<Arm> = None;
        for &(key, choice) in cases {
            match &mut open {
                Some(arm) if arm.2 == choice && arm.1 as usize + 1 == key => arm.1 += 1,
                _ if choice == otherwise => {}
                _ => arms.extend(open.replace(Arm(long(key), long(key), choice))),
            }
        }
        arms.extend(open);
        (!arms.is_empty()).then(|| self.run(arms))
    }

    pub fn run(&mut self, arms: Vec<Arm>) -> Run {
        *self.arm_ids.entry(arms).or_insert_with_key(|arms| {
            self.arms.extend(arms);
            Run(long(self.arms.len() - arms.len()), long(self.arms.len()))
        })
    }
}
