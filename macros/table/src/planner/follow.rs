//! What can begin an operand, and who can read the token after one.
//!
//! A *terminal* is a token's kind, or past those, the end of an input that is read as one sort. A
//! *reader* is a link, or past those, again the end of such an input.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap as HashMap;

use super::automaton::{Automaton, Context, head};
use crate::bits::Bits;
use crate::grammar::{Operand, Symbol};

/// A sort, the level of an operator that ends, and its frame's `min` if that is known.
type Ending = (usize, usize, Option<usize>);

pub(crate) struct Follow<'a> {
    automaton: &'a Automaton<'a>,
    /// By sort and level: the terminals that begin an operand.
    first: Vec<Vec<Bits>>,
    /// By sort: the levels that some operand has. A whole input has level 0.
    used: Vec<Bits>,
    /// By sort and `min`: the readers in enclosing frames.
    beyond: Vec<Vec<Bits>>,
    /// By sort and level: the readers after an operator of that level, in any frame.
    after: Vec<Vec<Bits>>,
    /// By terminal: the links that can begin with it.
    takers: Vec<Vec<usize>>,
    terminals: RefCell<HashMap<Ending, Rc<Bits>>>,
}

impl<'a> Follow<'a> {
    pub fn new(automaton: &'a Automaton<'a>) -> Self {
        let grammar = automaton.grammar;
        let empty: Vec<Vec<Bits>> =
            grammar.sorts.iter().map(|sort| vec![Bits::default(); sort.levels.len()]).collect();
        let mut follow = Self {
            automaton,
            first: empty.clone(),
            used: vec![Bits::from_iter([0]); grammar.sorts.len()],
            beyond: empty.clone(),
            after: empty,
            takers: vec![Vec::new(); grammar.lexicon.tokens.len()],
            terminals: RefCell::default(),
        };
        follow.find_first();
        follow.find_readers();
        for link in 0..automaton.links.len() {
            match automaton.symbol(link) {
                Symbol::Token(kind) => follow.takers[kind].push(link),
                Symbol::Operand(Operand { sort, level }) => {
                    follow.first[sort][level].iter().for_each(|kind| follow.takers[kind].push(link))
                }
            }
        }
        follow
    }

    fn find_first(&mut self) {
        let automaton = self.automaton;
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for sort in (0..self.first.len()).rev() {
                for spot in &automaton.spots[automaton.states[head(sort)].spots.clone()] {
                    let mut own = Bits::default();
                    spot.links.clone().for_each(|link| self.add_first(automaton.symbol(link), &mut own));
                    changed |= self.first[sort][spot.level].absorb(&own);
                }
                for level in (1..automaton.levels(sort)).rev() {
                    let tighter = self.first[sort][level].clone();
                    changed |= self.first[sort][level - 1].absorb(&tighter);
                }
            }
        }
    }

    fn find_readers(&mut self) {
        let automaton = self.automaton;
        // An operand, and an operator that can end with it.
        let mut endings = Vec::new();
        for spot in &automaton.spots {
            let state = &automaton.states[spot.state];
            let Some(Symbol::Operand(operand)) = state.symbol else { continue };
            self.used[operand.sort].insert(operand.level);
            spot.links.clone().for_each(|link| self.beyond[operand.sort][operand.level].insert(link));
            if spot.last {
                endings.push((operand, state.sort, spot.level));
            }
        }
        endings.sort_unstable();
        endings.dedup();
        for sort in 0..self.beyond.len() {
            for level in 0..automaton.levels(sort) {
                self.after[sort][level] =
                    automaton.tail_links(sort, Context { min: 0, left: level }).collect();
                // Only a hand-written parser starts at an unused level.
                if level == 0 || !self.used[sort].contains(level) {
                    self.beyond[sort][level].insert(automaton.links.len() + sort);
                }
            }
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (sort, after) in self.after.iter_mut().enumerate() {
                let mut looser = Bits::default();
                for (level, after) in after.iter_mut().enumerate() {
                    if self.used[sort].contains(level) {
                        looser.absorb(&self.beyond[sort][level]);
                    }
                    after.absorb(&looser);
                }
            }
            for &(operand, sort, level) in &endings {
                changed |= self.beyond[operand.sort][operand.level].absorb(&self.after[sort][level]);
            }
        }
    }

    pub fn add_first(&self, symbol: Symbol, terminals: &mut Bits) {
        match symbol {
            Symbol::Token(kind) => terminals.insert(kind),
            Symbol::Operand(Operand { sort, level }) => {
                terminals.absorb(&self.first[sort][level]);
            }
        }
    }

    /// Whether a token can begin a symbol, as itself or, if it is soft, as its class.
    pub fn begins(&self, token: usize, symbol: Symbol) -> bool {
        let class = self.automaton.grammar.lexicon.tokens[token].soft.unwrap_or(token);
        match symbol {
            Symbol::Token(kind) => kind == token || kind == class,
            Symbol::Operand(Operand { sort, level }) => {
                let first = &self.first[sort][level];
                first.contains(token) || first.contains(class)
            }
        }
    }

    /// The links that can begin with a terminal as itself.
    pub fn takers_of(&self, terminal: usize) -> &[usize] {
        &self.takers[terminal]
    }

    /// The links that can begin with a token, as itself or, if it is soft, as its class.
    pub fn takers(&self, token: usize) -> Vec<usize> {
        let class = self.automaton.grammar.lexicon.tokens[token].soft;
        let mut links = self.takers[token].clone();
        links.extend(class.into_iter().flat_map(|class| &self.takers[class]));
        links.sort_unstable();
        links.dedup();
        links
    }

    pub fn is_used(&self, sort: usize, level: usize) -> bool {
        self.used[sort].contains(level)
    }

    pub fn beyond(&self, sort: usize, min: usize) -> &Bits {
        &self.beyond[sort][min]
    }

    pub fn after(&self, sort: usize, level: usize) -> &Bits {
        &self.after[sort][level]
    }

    /// Whether, in some input, a frame that encloses one with this `min` has the spot's operator.
    pub fn is_possible_beyond(&self, spot: usize, min: usize) -> bool {
        let sort = self.automaton.operator(spot).sort;
        self.automaton.origin(spot).is_some_and(|link| self.beyond(sort, min).contains(link))
    }

    /// The terminals that can follow an operator of this level, in a frame whose `min` may be
    /// unknown.
    pub fn terminals_after(&self, sort: usize, level: usize, min: Option<usize>) -> Rc<Bits> {
        let compute = || {
            let readers = min.map_or_else(|| self.after(sort, level), |min| self.beyond(sort, min));
            let own =
                min.into_iter().flat_map(|min| self.automaton.tail_links(sort, Context { min, left: level }));
            let mut terminals = Bits::default();
            for reader in readers.iter().chain(own) {
                match reader.checked_sub(self.automaton.links.len()) {
                    Some(goal) => terminals.insert(self.takers.len() + goal),
                    None => self.add_first(self.automaton.symbol(reader), &mut terminals),
                }
            }
            Rc::new(terminals)
        };
        Rc::clone(self.terminals.borrow_mut().entry((sort, level, min)).or_insert_with(compute))
    }
}
