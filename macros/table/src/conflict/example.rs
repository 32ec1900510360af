//! Finds a shortest input that leads to a conflict, and shows how each rival reads it.
//!
//! The search goes from frame to enclosed frame. It tracks, for each rival that depends on an
//! enclosing frame, whether such a frame would be reached if the present one ended.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::rc::Rc;

use crate::grammar::{Operand, Symbol};
use crate::phrase::Phrases;
use crate::planner::Conflict;
use crate::planner::automaton::{Automaton, Context, Standing};
use crate::planner::lookahead::{Rival, Way};

/// A conflict's input, in words.
pub(super) struct Scene {
    /// The sort that it is the start of.
    pub sort: usize,
    /// The names of the tokens before the choice.
    pub before: Vec<String>,
    /// The input, with a dot at the choice.
    pub input: String,
    /// The input with each rival's operator in brackets.
    pub readings: [String; 2],
}

/// The links that enclosing frames must offer: for each rival the one that reads the token, and then
/// for each rival the one that began its operator, if that is handed outward.
type Needs = [Option<usize>; 4];

/// A frame, and whether each need is met.
type Node = (Operand, [bool; 4]);

/// How a frame is reached.
#[derive(Clone, Copy)]
struct Entry {
    /// Whether the input is of another sort than the first, and its length.
    cost: (bool, usize),
    /// The enclosing frame, its edge to this one, the level of its first operand, and the needs
    /// that it meets itself.
    from: Option<(Node, usize, Option<usize>, [bool; 4])>,
}

pub(super) struct Examples<'a> {
    automaton: &'a Automaton<'a>,
    phrases: Phrases,
    /// By state: the fewest tokens from its automaton's start, and the last edge on that way.
    approach: Vec<(usize, Option<usize>)>,
    searches: HashMap<Needs, Rc<HashMap<Node, Entry>>>,
}

impl<'a> Examples<'a> {
    pub fn new(automaton: &'a Automaton<'a>) -> Self {
        let phrases = Phrases::new(automaton.grammar);
        let mut approach: Vec<_> = automaton.states.iter().map(|state| (if state.symbol.is_none() { 0 } else { usize::MAX }, None)).collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (index, edge) in automaton.edges.iter().enumerate() {
                let length = approach[edge.from].0.saturating_add(phrases.length(edge.symbol).unwrap_or(usize::MAX));
                if length < approach[edge.to].0 {
                    approach[edge.to] = (length, Some(index));
                    changed = true;
                }
            }
        }
        Self { automaton, phrases, approach, searches: HashMap::new() }
    }

    /// Of the conflicts between two operators, the one with the shortest input.
    pub fn shortest<'c>(&mut self, conflicts: &[&'c Conflict]) -> (&'c Conflict, Scene) {
        const MOST_SEARCHES: usize = 8;
        let searched = self.searches.len();
        let mut best: Option<((usize, bool, usize), _, _, _)> = None;
        for &conflict in conflicts {
            let [one, other] = conflict.rivals.each_ref().map(|rival| self.needs(conflict, rival));
            // Both rivals may never meet in one input, though the tokens alone cannot tell which is there.
            let fallbacks = [(one, other), ([None; 2], other), (one, [None; 2]), ([None; 2], [None; 2])];
            for (lost, needs) in fallbacks.map(|(one, other)| [one[0], other[0], one[1], other[1]]).into_iter().enumerate() {
                let settled = best.as_ref().is_some_and(|(known, ..)| known.0 <= lost);
                if settled && self.searches.len() >= searched + MOST_SEARCHES && !self.searches.contains_key(&needs) {
                    break;
                }
                let entries = self.search(needs);
                let frame = Operand { sort: self.automaton.states[conflict.point.state].sort, level: conflict.point.context.min };
                // An operator that is handed outward has met its reader by the time it meets its frame.
                let meets = |met: [bool; 4], side: usize| if needs[side + 2].is_some() { met[side + 2] } else { met[side] == needs[side].is_some() };
                let goals = entries.iter().filter(|(node, _)| node.0 == frame && meets(node.1, 0) && meets(node.1, 1));
                let Some((&node, entry)) = goals.min_by_key(|(node, entry)| (entry.cost, **node)) else { continue };
                let cost = (lost, entry.cost.0, entry.cost.1.saturating_add(self.length(conflict.point.state, self.left(conflict))));
                if best.as_ref().is_none_or(|(known, ..)| cost < *known) {
                    best = Some((cost, conflict, node, entries));
                }
                break;
            }
        }
        match best {
            Some((_, conflict, node, entries)) => (conflict, self.scene(conflict, node, &entries)),
            None => (conflicts[0], self.scene(conflicts[0], (Operand { sort: 0, level: 0 }, [false; 4]), &HashMap::new())),
        }
    }

    /// A shortest input from an operator's start to one of its spots.
    pub fn up_to(&self, spot: usize) -> String {
        let spot = &self.automaton.spots[spot];
        self.words(&self.symbols(spot.state, spot.need)).join(" ")
    }

    fn needs(&self, conflict: &Conflict, rival: &Rival) -> [Option<usize>; 2] {
        let handed_out = rival.spot.filter(|&spot| self.automaton.standing(spot, conflict.point.context) == Standing::Elsewhere);
        [rival.link.filter(|_| rival.beyond && !super::both_end(conflict)), handed_out.and_then(|spot| self.automaton.origin(spot))]
    }

    /// The level that the first operand of the conflict's own frame needs, if it has one.
    fn left(&self, conflict: &Conflict) -> Option<usize> {
        let spots = conflict.rivals.iter().filter_map(|rival| rival.spot);
        spots.filter_map(|spot| self.first_operand(spot)).max().map(|level| level.max(conflict.point.context.min))
    }

    fn first_operand(&self, spot: usize) -> Option<usize> {
        let (automaton, spot) = (self.automaton, &self.automaton.spots[spot]);
        let tightest = automaton.levels(automaton.states[spot.state].sort) - 1;
        spot.need.map(|need| if automaton.is_non_associative(spot) { need.max(spot.level + 1).min(tightest) } else { need })
    }

    fn length(&self, state: usize, left: Option<usize>) -> usize {
        let sort = self.automaton.states[state].sort;
        let left = left.map_or(Some(0), |level| self.phrases.length(Symbol::Operand(Operand { sort, level })));
        self.approach[state].0.saturating_add(left.unwrap_or(usize::MAX))
    }

    fn search(&mut self, needs: Needs) -> Rc<HashMap<Node, Entry>> {
        if let Some(entries) = self.searches.get(&needs) {
            return Rc::clone(entries);
        }
        let automaton = self.automaton;
        let mut entries = HashMap::new();
        let mut open = BinaryHeap::new();
        let mut edges = vec![Vec::new(); automaton.grammar.sorts.len()];
        for (index, edge) in automaton.edges.iter().enumerate() {
            if let Symbol::Operand(inner) = edge.symbol {
                edges[automaton.states[edge.from].sort].push((index, inner));
            }
        }
        for sort in 0..edges.len() {
            let (node, cost) = ((Operand { sort, level: 0 }, [false; 4]), (sort != 0, 0));
            entries.insert(node, Entry { cost, from: None });
            open.push(Reverse((cost, node)));
        }
        while let Some(Reverse((cost, node))) = open.pop() {
            if entries[&node].cost < cost {
                continue;
            }
            for &(edge, inner) in &edges[node.0.sort] {
                let Some((left, own, met)) = self.enter(node, edge, needs) else { continue };
                let cost = (cost.0, cost.1.saturating_add(self.length(automaton.edges[edge].from, left)));
                if entries.get(&(inner, met)).is_none_or(|known| cost < known.cost) {
                    entries.insert((inner, met), Entry { cost, from: Some((node, edge, left, own)) });
                    open.push(Reverse((cost, (inner, met))));
                }
            }
        }
        Rc::clone(self.searches.entry(needs).or_insert(Rc::new(entries)))
    }

    /// If the frame can take the edge: the level of its first operand, the needs that it meets
    /// itself, and all that are met for the edge's operand.
    fn enter(&self, (frame, given): Node, edge: usize, needs: Needs) -> Option<(Option<usize>, [bool; 4], [bool; 4])> {
        let automaton = self.automaton;
        let spots = || automaton.states[automaton.edges[edge].to].spots.clone().filter(|&spot| automaton.spots[spot].level >= frame.level);
        let mut left = self.first_operand(spots().min_by_key(|&spot| automaton.spots[spot].need)?);
        let (mut own, mut met) = ([false; 4], [false; 4]);
        for side in 0..4 {
            let Some(link) = needs[side] else { continue };
            let context = Context { min: frame.level, left: automaton.source(link).level };
            let reader = side.checked_sub(2).and_then(|side| needs[side].filter(|_| !given[side]));
            let read_on = reader.is_none_or(|reader| automaton.begins_here(reader, frame.sort, context));
            let ends = |spot: &usize| automaton.spots[*spot].last;
            let begins = |spot: usize| automaton.begins_here(link, frame.sort, Context { min: frame.level, left: automaton.spots[spot].level });
            let itself = spots().find(|&spot| automaton.links[link].from == spot || ends(&spot) && begins(spot)).filter(|_| read_on);
            if let Some(spot) = itself.or_else(|| spots().find(ends).filter(|_| given[side])) {
                (own[side], met[side]) = (itself.is_some(), true);
                left = left.max(self.first_operand(spot));
            }
        }
        Some((left, own, met))
    }

    /// The tokens that a frame has read on a shortest way to `state`.
    fn symbols(&self, state: usize, left: Option<usize>) -> Vec<Symbol> {
        let automaton = self.automaton;
        let back = |state: usize| self.approach[state].1.map(|edge| &automaton.edges[edge]);
        let mut parts: Vec<Symbol> = std::iter::successors(back(state), |edge| back(edge.from)).map(|edge| edge.symbol).collect();
        parts.extend(left.map(|level| Symbol::Operand(Operand { sort: automaton.states[state].sort, level })));
        let mut symbols = Vec::new();
        parts.into_iter().rev().for_each(|part| self.phrases.spell(part, &mut symbols));
        symbols
    }

    fn name(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Token(kind) => self.automaton.grammar.lexicon.tokens[kind].name.text.clone(),
            Symbol::Operand(operand) => self.automaton.grammar.sorts[operand.sort].name.text.clone(),
        }
    }

    /// Text for the symbols. Tokens of one class get different samples, so that they can be told apart.
    fn words(&self, symbols: &[Symbol]) -> Vec<String> {
        let lexicon = &self.automaton.grammar.lexicon;
        let word = |(index, &symbol): (usize, &Symbol)| match symbol {
            Symbol::Token(kind) if lexicon.tokens[kind].class => lexicon.sample(kind, symbols[..index].iter().filter(|&&it| it == symbol).count()),
            _ => self.name(symbol),
        };
        symbols.iter().enumerate().map(word).collect()
    }

    fn scene(&self, conflict: &Conflict, mut node: Node, entries: &HashMap<Node, Entry>) -> Scene {
        let automaton = self.automaton;
        let mut frames = vec![(self.symbols(conflict.point.state, self.left(conflict)), [false; 4])];
        while let Some((outer, edge, left, own)) = entries.get(&node).and_then(|entry| entry.from) {
            frames.push((self.symbols(automaton.edges[edge].from, left), own));
            node = outer;
        }
        let mut symbols: Vec<Symbol> = frames.iter().rev().flat_map(|frame| frame.0.clone()).collect();
        let before: Vec<String> = symbols.iter().map(|&symbol| self.name(symbol)).collect();
        let token = conflict.tokens.first().filter(|_| !super::both_end(conflict));
        symbols.extend(token.map(|&kind| Symbol::Token(kind)));
        let words = self.words(&symbols);
        let choice = before.len();
        let unused = |&(open, close): &(char, char)| !words.iter().any(|word| word.contains([open, close]));
        let (open, close) = [('(', ')'), ('[', ']')].into_iter().find(unused).unwrap_or(('⟨', '⟩'));
        let readings = [0, 1].map(|side| {
            let rival = &conflict.rivals[side];
            let origin = frames.iter().position(|frame| frame.1[side + 2]).unwrap_or(0);
            let depth = (origin + 1..frames.len()).find(|&depth| frames[depth].1[side]).unwrap_or(origin);
            let own_length: usize = frames[..=origin].iter().map(|frame| frame.0.len()).sum();
            let start = choice - frames[..=depth].iter().map(|frame| frame.0.len()).sum::<usize>();
            let mut words = words.clone();
            let mut bracket = |first: usize, last: usize, rest: &str| {
                if let Some(word) = words.get_mut(first) {
                    word.insert(0, open);
                    words[last].push_str(rest);
                    words[last].push(close);
                }
            };
            let complete = |spot: usize| automaton.spots[spot].last && automaton.spots[spot].links.is_empty();
            let Some(link) = rival.link.filter(|_| token.is_some()) else {
                bracket(start, choice.saturating_sub(1), "");
                return words.join(" ");
            };
            if matches!(rival.way, Way::End(_)) && own_length > 1 {
                bracket(choice - own_length, choice - 1, "");
            }
            let leaf = rival.descent.last().map(|&edge| automaton.states[automaton.edges[edge].to].spots.clone());
            if leaf.is_some_and(|mut spots| !spots.any(|spot| automaton.spots[spot].last)) {
                bracket(choice, choice, " …");
            }
            bracket(start, choice, if complete(automaton.links[link].to) { "" } else { " …" });
            words.join(" ")
        });
        let input = [&words[..choice], &["•".to_owned()], &words[choice..]].concat().join(" ");
        Scene { sort: node.0.sort, before, input, readings }
    }
}
