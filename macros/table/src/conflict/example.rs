//! Finds a shortest input that leads to a conflict, and shows how each rival reads it.

use std::collections::HashMap;

use crate::grammar::{Operand, Symbol};
use crate::planner::Conflict;
use crate::planner::automaton::Automaton;
use crate::planner::lookahead::Way;
use crate::planner::surroundings::{Entry, Node, Surroundings};

/// A conflict's input, in words.
pub(super) struct Scene {
    /// The sort that it is the start of.
    pub sort: usize,
    /// Whether some input has both rivals at once.
    pub is_common: bool,
    /// The names of the tokens before the choice.
    pub before: Vec<String>,
    /// The input, with a dot at the choice.
    pub input: String,
    /// The input with each rival's operator in brackets.
    pub readings: [String; 2],
}

pub(super) struct Examples<'a> {
    automaton: &'a Automaton<'a>,
    ways: Surroundings<'a>,
}

impl<'a> Examples<'a> {
    pub fn new(automaton: &'a Automaton<'a>) -> Self {
        Self { automaton, ways: Surroundings::new(automaton) }
    }

    /// Of the conflicts between two operators, the one with the shortest input.
    pub fn shortest<'c>(&mut self, conflicts: &[&'c Conflict]) -> (&'c Conflict, Scene) {
        const MOST_SEARCHES: usize = 8;
        let searched = self.ways.searches();
        let mut best: Option<((bool, usize), _, _, _)> = None;
        for &conflict in conflicts {
            let [one, other] = conflict
                .rivals
                .each_ref()
                .map(|rival| self.ways.needs(conflict.point, rival, !super::both_end(conflict)));
            if best.is_some()
                && self.ways.searches() >= searched + MOST_SEARCHES
                && !self.ways.has_searched(one, other)
            {
                continue;
            }
            let Some((node, entries)) = self.ways.find(conflict.point, one, other) else { continue };
            let (elsewhere, length) = entries[&node].cost;
            let cost = (
                elsewhere,
                length.saturating_add(self.ways.length(conflict.point.state, self.left(conflict))),
            );
            if best.as_ref().is_none_or(|(known, ..)| cost < *known) {
                best = Some((cost, conflict, node, entries));
            }
        }
        if let Some((_, conflict, node, entries)) = best {
            return (conflict, self.scene(conflict, node, &entries));
        }
        // Without a common context, the example starts where the rivals' own frame does.
        let frame = Operand { sort: self.automaton.states[conflicts[0].point.state].sort, level: 0 };
        (conflicts[0], self.scene(conflicts[0], (frame, [false; 4]), &HashMap::new()))
    }

    /// A shortest input from an operator's start to one of its spots.
    pub fn up_to(&self, spot: usize) -> String {
        let spot = &self.automaton.spots[spot];
        self.words(&self.symbols(spot.state, spot.need)).join(" ")
    }

    /// The level that the first operand of the conflict's own frame needs, if it has one.
    fn left(&self, conflict: &Conflict) -> Option<usize> {
        let spots = conflict.rivals.iter().filter_map(|rival| rival.spot);
        spots
            .filter_map(|spot| self.ways.first_operand(spot))
            .max()
            .map(|level| level.max(conflict.point.context.min))
    }

    /// The tokens that a frame has read on a shortest way to `state`.
    fn symbols(&self, state: usize, left: Option<usize>) -> Vec<Symbol> {
        let automaton = self.automaton;
        let back = |state: usize| self.ways.approach[state].1.map(|edge| &automaton.edges[edge]);
        let mut parts: Vec<Symbol> =
            std::iter::successors(back(state), |edge| back(edge.from)).map(|edge| edge.symbol).collect();
        parts
            .extend(left.map(|level| Symbol::Operand(Operand { sort: automaton.states[state].sort, level })));
        let mut symbols = Vec::new();
        parts.into_iter().rev().for_each(|part| self.ways.phrases.spell(part, &mut symbols));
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
            Symbol::Token(kind) if lexicon.tokens[kind].class => {
                lexicon.sample(kind, symbols[..index].iter().filter(|&&it| it == symbol).count())
            }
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
            let leaf =
                rival.descent.last().map(|&edge| automaton.states[automaton.edges[edge].to].spots.clone());
            if leaf.is_some_and(|mut spots| !spots.any(|spot| automaton.spots[spot].last)) {
                bracket(choice, choice, " …");
            }
            bracket(start, choice, if complete(automaton.links[link].to) { "" } else { " …" });
            words.join(" ")
        });
        let input = [&words[..choice], &["•".to_owned()], &words[choice..]].concat().join(" ");
        Scene { sort: node.0.sort, is_common: !entries.is_empty(), before, input, readings }
    }
}
