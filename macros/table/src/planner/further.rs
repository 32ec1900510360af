//! Chooses by the second token, or beside a soft word by the third.
//!
//! Tokens that the same rivals can read are decided together, so that a table with many soft words
//! does not cost the cube of their number.

use std::rc::Rc;

use super::automaton::Standing;
use super::decide::Decider;
use super::lookahead::{Point, Prospect, Rival, Way};
use super::short;
use crate::bits::Bits;
use crate::plan::{END, Test};

/// Some terminals, and the rivals that can read them, each with whether it reads a keyword.
type Group = (Bits, Vec<(usize, bool)>);

impl Decider<'_> {
    fn agreed(&self, rivals: &[Rival]) -> Option<Way> {
        let unbeaten = self.ahead.unbeaten(rivals);
        unbeaten.iter().all(|rival| rival.way == unbeaten[0].way).then(|| unbeaten[0].way)
    }

    /// The terminals that can come next, by who reads them. Soft words are apart from other tokens.
    fn groups(&self, next: &[Rc<Prospect>]) -> Vec<Group> {
        let words = &self.words;
        let fits: Vec<Bits> = next.iter().map(|next| words.with_softs(&next.0)).collect();
        let mut hard = Bits::default();
        for terminals in &fits {
            hard.absorb(terminals);
        }
        let mut groups: Vec<Group> = vec![(hard.split_off(&words.soft), Vec::new()), (hard, Vec::new())];
        for (index, (named, fits)) in next.iter().zip(&fits).enumerate() {
            for at in 0..groups.len() {
                if !groups[at].0.meets(fits) {
                    continue;
                }
                let mut read = groups[at].0.split_off(fits);
                let keywords =
                    if read.meets(&words.soft) { read.split_off(&named.0) } else { Bits::default() };
                for (terminals, keyword) in [(read, false), (keywords, true)] {
                    if !terminals.is_empty() {
                        groups.push((terminals, [&groups[at].1[..], &[(index, keyword)]].concat()));
                    }
                }
            }
            groups.retain(|group| !group.0.is_empty());
        }
        groups
    }

    /// Chooses among the readings of a token.
    pub fn by_second_token(&mut self, point: Point, rivals: &[Rival], token: usize) -> u32 {
        if let Some(way) = self.agreed(rivals) {
            return self.action(point, way);
        }
        let next: Vec<_> = rivals.iter().map(|rival| Rc::new(self.ahead.prospect(&[&rival.stack]))).collect();
        self.by_next_token(point, rivals, &next, &[token], None)
    }

    /// Chooses among rivals that have all read two tokens. `stacks` has the numbers of their stacks.
    fn by_third_token(
        &mut self,
        point: Point,
        rivals: &[Rival],
        stacks: &[usize],
        tokens: [usize; 2],
        known: Option<usize>,
    ) -> u32 {
        let used = self.ahead.follow.is_used(self.automaton.states[point.state].sort, point.context.min);
        let (mut key, mut next) = (vec![known.unwrap_or(0), usize::from(used)], Vec::new());
        for (rival, &stack) in rivals.iter().zip(stacks) {
            let (number, prospect) = self.memo.after(self.ahead, rival, stack, tokens[1], self.takers);
            key.extend([rival.key(), number]);
            next.push(prospect);
        }
        self.memo.choices.get(&key).copied().unwrap_or_else(|| {
            let choice = self.by_next_token(point, rivals, &next, &tokens, known);
            self.memo.choices.insert(key, choice);
            choice
        })
    }

    /// Chooses among rivals that have all read `tokens`. The next token is `known` if the last was
    /// the first half of a split one.
    fn by_next_token(
        &mut self,
        point: Point,
        rivals: &[Rival],
        next: &[Rc<Prospect>],
        tokens: &[usize],
        known: Option<usize>,
    ) -> u32 {
        self.outcome.work += rivals.len();
        let lexicon = &self.automaton.grammar.lexicon.tokens;
        let groups = self.groups(next);
        // By terminal.
        let mut chosen = vec![None; lexicon.len() + self.automaton.grammar.sorts.len()];
        for (terminals, readers) in &groups {
            let readers: Vec<Rival> =
                readers.iter().map(|&(index, keyword)| rivals[index].reading(keyword)).collect();
            // A split token that no one reads whole stands for its first half.
            let halves = self.words.splits.iter().filter(|&&(whole, first, _)| {
                terminals.contains(first) && groups.iter().all(|group| !group.0.contains(whole))
            });
            let halves: Vec<_> = halves.copied().collect();
            let soft = self.words.soft.contains(tokens[0]) || terminals.meets(&self.words.soft);
            let further = tokens.len() == 1 && soft && self.agreed(&readers).is_none();
            let choices = &mut *chosen;
            let mut settled = None;
            let mut settle = |this: &mut Self, token: usize| {
                *settled.get_or_insert_with(|| {
                    let read =
                        if token < lexicon.len() { [tokens, &[token]].concat() } else { tokens.to_vec() };
                    this.settle(point, &readers, &read)
                })
            };
            if !further {
                let choice = terminals.iter().next().map(|first| settle(self, first));
                for terminal in terminals.iter() {
                    choices[terminal] = choice;
                }
                halves.iter().for_each(|&(whole, ..)| choices[whole] = choice);
                continue;
            }
            let stacks: Vec<usize> = readers.iter().map(|rival| self.memo.stack(rival)).collect();
            let mut decided = vec![None; lexicon.len()];
            for token in terminals.iter() {
                choices[token] = Some(if token >= lexicon.len() {
                    settle(self, token)
                } else {
                    // Soft words that no rival names all behave as their class does.
                    let unnamed = |_: &usize| !next.iter().any(|next| next.0.contains(token));
                    let like = lexicon[token].soft.filter(unnamed).unwrap_or(self.words.like[token]);
                    *decided[like].get_or_insert_with(|| {
                        self.by_third_token(point, &readers, &stacks, [tokens[0], like], None)
                    })
                });
            }
            for (whole, first, rest) in halves {
                choices[whole] =
                    Some(self.by_third_token(point, &readers, &stacks, [tokens[0], first], Some(rest)));
            }
        }
        let otherwise = self.likeliest(point, rivals, next);
        if let Some(token) = known {
            return chosen[token].unwrap_or(otherwise);
        }
        for (goal, choice) in chosen.split_off(lexicon.len()).into_iter().enumerate() {
            let (Some(choice), at_end) = (choice, &mut chosen[usize::from(END)]) else { continue };
            *at_end = Some(
                at_end.map_or(choice, |other| self.outcome.test(Test::Goal(short(goal)), choice, other)),
            );
        }
        let mut cases = Vec::with_capacity(chosen.len());
        for (kind, choice) in chosen.iter().enumerate() {
            if let Some(choice) = *choice {
                cases.push((kind, choice));
            }
        }
        self.outcome.peek(u8::try_from(tokens.len()).unwrap_or(u8::MAX), &cases, otherwise)
    }

    /// The way to go when the next token fits no rival. That token is an error, or belongs to a
    /// hand-written parser; so this is a way that takes the tokens before it, and can end there.
    fn likeliest(&mut self, point: Point, rivals: &[Rival], next: &[Rc<Prospect>]) -> u32 {
        let rank = |(rival, next): (&Rival, &Rc<Prospect>)| {
            let misfit =
                rival.spot.is_some_and(|spot| self.automaton.standing(spot, point.context) != Standing::Here);
            (misfit, !matches!(rival.way, Way::Edge(_)), !next.1, rival.way)
        };
        let way = rivals.iter().zip(next).map(rank).min().map_or(Way::Exit, |rank| rank.3);
        self.action(point, way)
    }
}
