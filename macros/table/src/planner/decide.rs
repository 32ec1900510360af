//! Builds each state's decision tree: the next token first, then the context, then more tokens.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap as HashMap;

use super::automaton::{Automaton, Context, Standing};
use super::context::{self, Grid, Reach};
use super::follow::Follow;
use super::lookahead::{Lookahead, Point, Rival, Way};
use super::memo::Memo;
use super::outcome::Outcome;
use super::surroundings::Surroundings;
use super::words::Words;
use crate::bits::Bits;
use crate::diagnostic::Diagnostic;
use crate::grammar::Symbol;
use crate::plan::{Choice, PARKED, Test};

pub(super) struct Decider<'a> {
    pub automaton: &'a Automaton<'a>,
    pub ahead: Lookahead<'a>,
    pub outcome: Outcome,
    /// Made when first needed, which for most tables is never.
    pub surroundings: Option<Surroundings<'a>>,
    /// By token, the links that can begin with it.
    pub takers: &'a [Vec<usize>],
    /// The same as sets.
    taker_sets: Vec<Bits>,
    pub words: Words,
    pub memo: Memo,
}

pub(super) fn all(automaton: &Automaton<'_>, follow: &Follow<'_>) -> Result<Outcome, Box<Diagnostic>> {
    let takers: Vec<Vec<usize>> =
        (0..automaton.grammar.lexicon.tokens.len()).map(|token| follow.takers(token)).collect();
    let mut decider = Decider {
        automaton,
        ahead: Lookahead { automaton, follow },
        outcome: Outcome::default(),
        surroundings: None,
        takers: &takers,
        taker_sets: takers.iter().map(|links| links.iter().copied().collect()).collect(),
        words: Words::new(automaton),
        memo: Memo::default(),
    };
    let mut roots = vec![0; automaton.states.len()];
    // A tail's first state takes up what the others park, so it comes after them.
    for state in (0..roots.len()).rev() {
        roots[state] = decider.state(state);
    }
    if let Some(&spot) = decider.outcome.claims.get(64) {
        return Err(super::too_large(
            automaton.operator(spot).name.span,
            "more than 64 places win a token from a phrase inside them",
        ));
    }
    decider.outcome.roots = roots;
    Ok(decider.outcome)
}

impl Decider<'_> {
    fn state(&mut self, state: usize) -> u32 {
        let automaton = self.automaton;
        let own = &automaton.states[state];
        let reach = context::reach(automaton, state);
        let endings: Vec<usize> = automaton.endings(state).collect();
        let plain = |this: &mut Self, edge: usize| {
            let spots: Vec<usize> = automaton.states[automaton.edges[edge].to]
                .spots
                .clone()
                .chain(endings.iter().copied())
                .collect();
            this.in_each_context(state, &reach, &spots, false, |this, point| {
                this.action(point, Way::Edge(edge))
            })
        };
        if own.symbol.is_some()
            && endings.is_empty()
            && own.edges.len() == 1
            && matches!(automaton.edges[own.edges.start].symbol, Symbol::Operand(_))
        {
            // The operand's own frame finds out whether the token fits.
            return plain(self, own.edges.start);
        }
        let otherwise = self.in_each_context(state, &reach, &endings, false, Self::otherwise);
        let mut cases = Vec::new();
        if automaton.is_tail_start(state) {
            cases.push((usize::from(PARKED), self.resumptions(state, &reach, otherwise)));
        }
        let several_end = endings
            .iter()
            .any(|&spot| automaton.spots[spot].operator != automaton.spots[endings[0]].operator);
        let later_readers = self.later_readers(state, &endings);
        let (mut plain_edges, mut alike) = (HashMap::default(), HashMap::default());
        for (token, edges) in self.edges_by_token(state, several_end) {
            let split = automaton.grammar.lexicon.tokens[token].split.is_some();
            let choice = match edges[..] {
                [edge]
                    if !several_end && !split && !self.is_contested(state, &later_readers, token, edge) =>
                {
                    *plain_edges.entry(edge).or_insert_with(|| plain(self, edge))
                }
                _ if alike.contains_key(&self.like(state, token)) => {
                    let (first, choice) = alike[&self.like(state, token)];
                    match (self.own_edge(state, first), self.own_edge(state, token)) {
                        (Some(from), Some(to)) => self.outcome.redirected(choice, state, from, to),
                        _ => choice,
                    }
                }
                _ => {
                    let spots = edges
                        .iter()
                        .flat_map(|&edge| automaton.states[automaton.edges[edge].to].spots.clone());
                    let spots: Vec<usize> = spots.chain(endings.iter().copied()).collect();
                    let choice = self.in_each_context(state, &reach, &spots, true, |this, point| {
                        this.contest(point, token)
                    });
                    alike.insert(self.like(state, token), (token, choice));
                    choice
                }
            };
            cases.push((token, choice));
        }
        self.outcome.peek(0, &cases, otherwise)
    }

    fn own_edge(&self, state: usize, token: usize) -> Option<usize> {
        self.automaton.states[state]
            .edges
            .clone()
            .find(|&edge| self.automaton.edges[edge].symbol == Symbol::Token(token))
    }

    /// What tokens have in common if a state decides alike on them. A soft word that the state cannot
    /// meet as a keyword is like any other such word of its class.
    fn like(&self, state: usize, token: usize) -> (bool, usize) {
        let automaton = self.automaton;
        let own = &automaton.grammar.lexicon.tokens[token];
        let Some(class) = own.soft.filter(|_| own.split.is_none()) else { return (true, token) };
        let (sort, follow) = (automaton.states[state].sort, self.ahead.follow);
        let may_exit = automaton.is_tail_start(state) || automaton.endings(state).next().is_some();
        let follows = |link| {
            may_exit && (0..automaton.levels(sort)).any(|level| follow.after(sort, level).contains(link))
        };
        let named = follow
            .takers_of(token)
            .iter()
            .any(|&link| automaton.source(link).state == state || follows(link));
        if named { (true, self.words.like[token]) } else { (false, class) }
    }

    /// The edges that each token can begin, whole or split.
    fn edges_by_token(&self, state: usize, with_followers: bool) -> BTreeMap<usize, Vec<usize>> {
        let (automaton, follow) = (self.automaton, self.ahead.follow);
        let tokens = &automaton.grammar.lexicon.tokens;
        let mut edges: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for edge in automaton.states[state].edges.clone() {
            let mut first = Bits::default();
            follow.add_first(automaton.edges[edge].symbol, &mut first);
            for token in self.words.with_softs(&first).iter() {
                edges.entry(token).or_default().push(edge);
            }
        }
        if !edges.is_empty() || with_followers {
            for (kind, token) in tokens.iter().enumerate() {
                if let Some(parts) = token.split.and_then(|(first, _)| edges.get(&first)).cloned() {
                    edges.entry(kind).or_default().extend(parts);
                } else if with_followers && !self.takers[kind].is_empty() {
                    edges.entry(kind).or_default();
                }
            }
        }
        edges
    }

    /// Who can read a token, in some context, once a state's operator or frame has ended.
    fn later_readers(&self, state: usize, endings: &[usize]) -> Bits {
        let (automaton, follow) = (self.automaton, self.ahead.follow);
        let (sort, mut readers) = (automaton.states[state].sort, Bits::default());
        if automaton.is_tail_start(state) {
            (0..automaton.levels(sort)).for_each(|min| _ = readers.absorb(follow.beyond(sort, min)));
        } else {
            endings
                .iter()
                .for_each(|&spot| _ = readers.absorb(follow.after(sort, automaton.spots[spot].level)));
        }
        readers
    }

    /// Whether anything but `edge` could take the token.
    fn is_contested(&self, state: usize, later_readers: &Bits, token: usize, edge: usize) -> bool {
        let takers = &self.taker_sets[token];
        takers.meets(later_readers)
            && (!self.automaton.is_tail_start(state)
                || takers
                    .iter()
                    .any(|link| later_readers.contains(link) && self.automaton.links[link].edge != edge))
    }

    /// A tree over the contexts that `spots` can tell apart.
    fn in_each_context(
        &mut self,
        state: usize,
        reach: &Reach,
        spots: &[usize],
        contested: bool,
        mut decide: impl FnMut(&mut Self, Point) -> u32,
    ) -> u32 {
        let automaton = self.automaton;
        let own = &automaton.states[state];
        let key = |&spot: &usize| (automaton.spots[spot].level, automaton.spots[spot].need);
        let among = if automaton.is_tail_start(state) {
            spots.iter().map(key).collect::<Vec<_>>()
        } else {
            own.spots.clone().map(|spot| key(&spot)).collect()
        };
        let mixed = among.iter().any(|key| key.1.is_some() && *key != among[0]);
        let grid = Grid::new(automaton, own.sort, spots, contested || mixed && !spots.is_empty());
        let mut row = |row: Vec<Option<Context>>| {
            row.into_iter().map(|cell| cell.map(|context| decide(self, Point { state, context }))).collect()
        };
        let choices = grid.cells(reach).into_iter().map(&mut row).collect();
        grid.tree(choices, &mut self.outcome).unwrap_or_else(|| self.outcome.choice(Choice::Fail))
    }

    /// What to do before a token that no edge takes.
    fn otherwise(&mut self, point: Point) -> u32 {
        let mut enders = self.ahead.enders(point);
        if enders.is_empty() {
            self.outcome.choice(if self.automaton.is_tail_start(point.state) {
                Choice::Exit
            } else {
                Choice::Fail
            })
        } else {
            self.memo.identify(self.automaton, point, &mut enders);
            self.settle(point, &enders, &[])
        }
    }

    fn spots_of(&self, state: usize, way: Way) -> Vec<usize> {
        let automaton = self.automaton;
        match way {
            Way::Edge(edge) => automaton.states[automaton.edges[edge].to].spots.clone().collect(),
            Way::End(operator) => {
                automaton.endings(state).filter(|&spot| automaton.spots[spot].operator == operator).collect()
            }
            Way::Exit => Vec::new(),
        }
    }

    /// What a frame does with these spots: `go` on, or refuse them, or nothing if they are not its own.
    fn admit(
        &mut self,
        spots: &[usize],
        context: Context,
        go: impl FnOnce(&mut Outcome) -> Choice,
    ) -> Option<u32> {
        /// The claims that may be spent on placing an error exactly.
        const SPARE_CLAIMS: usize = 32;
        let (automaton, follow) = (self.automaton, self.ahead.follow);
        let with = |standing| {
            spots.iter().copied().filter(move |&spot| automaton.standing(spot, context) == standing)
        };
        let fits = with(Standing::Here).next().is_some();
        if !fits && with(Standing::Chained).next().is_none() {
            return None;
        }
        let (chained, go) = (self.outcome.choice(Choice::Chained), go(&mut self.outcome));
        let go = self.outcome.choice(go);
        if fits {
            return Some(go);
        }
        // A chain is only known to be one when no enclosing frame has an operator that begins alike.
        let outer = with(Standing::Elsewhere).filter(|&spot| follow.is_possible_beyond(spot, context.min));
        Some(outer.filter_map(|spot| automaton.origin(spot)).fold(chained, |otherwise, link| {
            if self.outcome.claims.len() >= SPARE_CLAIMS {
                return go;
            }
            let bit = self.claim(automaton.links[link].from);
            self.outcome.test(Test::Claim(bit), go, otherwise)
        }))
    }

    /// The leaf that goes this way, or what happens instead if no operator of it is live.
    pub fn action(&mut self, point: Point, way: Way) -> u32 {
        if way == Way::Exit {
            return self.outcome.choice(Choice::Exit);
        }
        let spots = self.spots_of(point.state, way);
        if let Some(choice) =
            self.admit(&spots, point.context, |outcome| Choice::Step(outcome.step(point.state, way)))
        {
            return choice;
        }
        if self.automaton.is_tail_start(point.state)
            || !spots.iter().any(|&spot| self.ahead.is_live(spot, point))
        {
            return self.otherwise(point);
        }
        let step = self.outcome.step(point.state, way);
        self.outcome.choice(Choice::Park(step))
    }

    /// What a frame that holds a complete phrase does with each operator that can be parked.
    fn resumptions(&mut self, state: usize, reach: &Reach, exit: u32) -> u32 {
        let parked = self
            .outcome
            .choices
            .iter()
            .filter_map(|choice| if let Choice::Park(step) = choice { Some(*step) } else { None });
        let sort = |state: usize| self.automaton.states[state].sort;
        let mut steps: Vec<u32> =
            parked.filter(|&step| sort(self.outcome.steps[step as usize].0) == sort(state)).collect();
        steps.sort_unstable();
        let mut cases = Vec::new();
        for step in steps {
            let (from, way) = self.outcome.steps[step as usize];
            let spots = self.spots_of(from, way);
            let choice = self.in_each_context(state, reach, &spots, false, |this, point| {
                this.admit(&spots, point.context, |_| Choice::Resume(step)).unwrap_or(exit)
            });
            cases.push((step as usize, choice));
        }
        self.outcome.arms(&cases, exit).map_or(exit, |arms| self.outcome.choice(Choice::Parked(arms)))
    }

    /// What to do with a token that more than one way might take.
    fn contest(&mut self, point: Point, token: usize) -> u32 {
        let mut rivals = self.ahead.rivals(point, token, &self.takers[token]);
        // Once begun, an operator that would be chained is only the reading of last resort.
        let chained = |rival: &Rival| {
            rival.spot.is_some_and(|spot| self.automaton.standing(spot, point.context) == Standing::Chained)
        };
        if !self.automaton.is_tail_start(point.state) && !rivals.iter().all(chained) {
            rivals.retain(|rival| !chained(rival));
        }
        if !rivals.is_empty() {
            self.memo.identify(self.automaton, point, &mut rivals);
            return self.by_second_token(point, &rivals, token);
        }
        let split = self.automaton.grammar.lexicon.tokens[token].split;
        let takes = |first: usize| {
            self.ahead
                .rivals(point, first, &self.takers[first])
                .iter()
                .any(|rival| matches!(rival.way, Way::Edge(_)))
        };
        if split.is_some_and(|(first, _)| takes(first)) {
            self.outcome.choice(Choice::Split)
        } else {
            self.otherwise(point)
        }
    }
}
