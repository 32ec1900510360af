//! Copies the decision trees into a plan, and makes one tree of those that do the same.
//!
//! While planning, a step belongs to its state. But the states before and after the item of a list,
//! say, take the same steps, and with one tree they get one piece of code.

use rustc_hash::FxHashMap;

use super::outcome::Outcome;
use crate::plan::{Arm, Choice, Plan, Run, Step};

/// Adds the trees to a plan that has its steps, and gives each state's root.
pub(super) fn trees(outcome: &Outcome, plan: &mut Plan) -> Vec<u32> {
    let mut firsts: FxHashMap<Step, u32> = FxHashMap::default();
    let steps = (0..).zip(plan.steps.all()).map(|(id, step)| *firsts.entry(step).or_insert(id)).collect();
    let mut copy =
        Copier { old: outcome, new: Outcome::default(), steps, done: vec![None; outcome.choices.len()] };
    let roots = outcome.roots.iter().map(|&root| copy.choice(root)).collect();
    copy.new.choices.into_iter().for_each(|choice| _ = plan.choices.push(choice));
    copy.new.arms.into_iter().for_each(|arm| _ = plan.arms.push(arm));
    roots
}

struct Copier<'a> {
    old: &'a Outcome,
    new: Outcome,
    /// By step, the first that is equal to it.
    steps: Vec<u32>,
    /// By old choice, the new one.
    done: Vec<Option<u32>>,
}

impl Copier<'_> {
    fn choice(&mut self, old: u32) -> u32 {
        if let Some(new) = self.done[old as usize] {
            return new;
        }
        // A parked operator is known by its step, so that one stays as it is.
        let choice = match self.old.choices[old as usize] {
            Choice::Step(step) => Choice::Step(self.steps[step as usize]),
            Choice::If(test, yes, no) => Choice::If(test, self.choice(yes), self.choice(no)),
            Choice::Peek(ahead, arms, otherwise) => {
                Choice::Peek(ahead, self.arms(arms), self.choice(otherwise))
            }
            Choice::Parked(arms) => Choice::Parked(self.arms(arms)),
            leaf => leaf,
        };
        *self.done[old as usize].insert(self.new.choice(choice))
    }

    fn arms(&mut self, old: Run) -> Run {
        let mut arms = self.old.arms[old.range()].to_vec();
        for Arm(_, _, choice) in &mut arms {
            *choice = self.choice(*choice);
        }
        self.new.run(arms)
    }
}
