//! Remembers the planner's answers, for a table with many soft words asks the same again and again.

use std::hash::Hash;
use std::rc::Rc;

use rustc_hash::FxHashMap as HashMap;

use super::automaton::{Automaton, Context, Standing};
use super::lookahead::{Frame, Identity, Lookahead, Point, Prospect, Rival};

/// A prospect, with a number that equal ones share.
pub(super) type Known = (usize, Rc<Prospect>);

#[derive(Default)]
pub(super) struct Memo {
    identities: HashMap<(Identity, usize, Option<Context>), usize>,
    stacks: HashMap<Rc<[Frame]>, usize>,
    prospects: HashMap<Rc<Prospect>, usize>,
    /// By stack and token.
    after: Vec<Vec<Option<Known>>>,
    /// Choices, by the numbers of their rivals and of what is known of those.
    pub choices: HashMap<Vec<usize>, u32>,
}

fn number<K: Hash + Eq>(known: &mut HashMap<K, usize>, key: K) -> usize {
    let next = known.len();
    *known.entry(key).or_insert(next)
}

impl Memo {
    /// Numbers the rivals at a point. Where they all fit the frame, its context makes no difference
    /// to the choice among them.
    pub fn identify(&mut self, automaton: &Automaton<'_>, point: Point, rivals: &mut [Rival]) {
        let standing = |rival: &Rival| rival.spot.map(|spot| automaton.standing(spot, point.context));
        let context = rivals
            .iter()
            .any(|rival| standing(rival).is_some_and(|it| it != Standing::Here))
            .then_some(point.context);
        for rival in rivals {
            rival.id = number(&mut self.identities, (rival.identity(standing(rival)), point.state, context));
        }
    }

    pub fn stack(&mut self, rival: &Rival) -> usize {
        number(&mut self.stacks, Rc::clone(&rival.stack))
    }

    /// What can come after a rival, whose stack has the number `stack`, has read one more token.
    pub fn after(
        &mut self,
        ahead: Lookahead<'_>,
        rival: &Rival,
        stack: usize,
        token: usize,
        takers: &[Vec<usize>],
    ) -> Known {
        if self.after.len() <= stack {
            self.after.resize(stack + 1, Vec::new());
        }
        self.after[stack].resize(takers.len(), None);
        let known = self.after[stack][token].get_or_insert_with(|| {
            let prospect = Rc::new(ahead.prospect_after(&rival.stack, token, &takers[token]));
            (number(&mut self.prospects, Rc::clone(&prospect)), prospect)
        });
        known.clone()
    }
}
