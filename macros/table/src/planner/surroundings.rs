//! Finds the shortest input that puts a frame in given surroundings, or that there is none.
//!
//! The search goes from frame to enclosed frame. It tracks, for each reading that depends on an
//! enclosing frame, whether such a frame would be reached if the present one ended.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::rc::Rc;

use super::automaton::{Automaton, Context, Standing};
use super::lookahead::{Point, Rival};
use crate::grammar::{Operand, Symbol};
use crate::phrase::Phrases;

/// What one rival needs of enclosing frames: the link that reads the token, and the link that began
/// its operator if that is handed outward.
pub(crate) type Need = [Option<usize>; 2];

/// Two rivals' readers, and then their beginnings.
type Needs = [Option<usize>; 4];

/// A frame, and whether each need is met.
pub(crate) type Node = (Operand, [bool; 4]);

/// How a frame is reached.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    /// Whether the input is of another sort than the first, and its length.
    pub cost: (bool, usize),
    /// The enclosing frame, its edge to this one, the level of its first operand, and the needs
    /// that it meets itself.
    pub from: Option<(Node, usize, Option<usize>, [bool; 4])>,
}

pub(crate) struct Surroundings<'a> {
    automaton: &'a Automaton<'a>,
    pub phrases: Phrases,
    /// By state: the fewest tokens from its automaton's start, and the last edge on that way.
    pub approach: Vec<(usize, Option<usize>)>,
    searches: HashMap<Needs, Rc<HashMap<Node, Entry>>>,
}

impl<'a> Surroundings<'a> {
    pub fn new(automaton: &'a Automaton<'a>) -> Self {
        let phrases = Phrases::new(automaton.grammar);
        let mut approach: Vec<_> = automaton
            .states
            .iter()
            .map(|state| (if state.symbol.is_none() { 0 } else { usize::MAX }, None))
            .collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (index, edge) in automaton.edges.iter().enumerate() {
                let length =
                    approach[edge.from].0.saturating_add(phrases.length(edge.symbol).unwrap_or(usize::MAX));
                if length < approach[edge.to].0 {
                    approach[edge.to] = (length, Some(index));
                    changed = true;
                }
            }
        }
        Self { automaton, phrases, approach, searches: HashMap::new() }
    }

    pub fn needs(&self, point: Point, rival: &Rival, with_reader: bool) -> Need {
        let handed_out =
            rival.spot.filter(|&spot| self.automaton.standing(spot, point.context) == Standing::Elsewhere);
        [
            rival.link.filter(|_| rival.beyond && with_reader),
            handed_out.and_then(|spot| self.automaton.origin(spot)),
        ]
    }

    pub fn searches(&self) -> usize {
        self.searches.len()
    }

    pub fn has_searched(&self, one: Need, other: Need) -> bool {
        self.searches.contains_key(&[one[0], other[0], one[1], other[1]])
    }

    /// The nearest frame like that of `point` in which both needs are met, and the way to every frame.
    pub fn find(&mut self, point: Point, one: Need, other: Need) -> Option<(Node, Rc<HashMap<Node, Entry>>)> {
        let needs = [one[0], other[0], one[1], other[1]];
        let entries = self.search(needs);
        let frame = Operand { sort: self.automaton.states[point.state].sort, level: point.context.min };
        // An operator that is handed outward has met its reader by the time it meets its frame.
        let meets = |met: [bool; 4], side: usize| {
            if needs[side + 2].is_some() { met[side + 2] } else { met[side] == needs[side].is_some() }
        };
        let goals =
            entries.iter().filter(|(node, _)| node.0 == frame && meets(node.1, 0) && meets(node.1, 1));
        let node = *goals.min_by_key(|(node, entry)| (entry.cost, **node))?.0;
        Some((node, entries))
    }

    /// The loosest level that can be the first operand of a spot's operator, if it has one.
    pub fn first_operand(&self, spot: usize) -> Option<usize> {
        let (automaton, spot) = (self.automaton, &self.automaton.spots[spot]);
        let tightest = automaton.levels(automaton.states[spot.state].sort) - 1;
        spot.need.map(|need| {
            if automaton.is_non_associative(spot) { need.max(spot.level + 1).min(tightest) } else { need }
        })
    }

    /// The fewest tokens that a frame reads to reach a state, with a first operand of the level `left`.
    pub fn length(&self, state: usize, left: Option<usize>) -> usize {
        let sort = self.automaton.states[state].sort;
        let left =
            left.map_or(Some(0), |level| self.phrases.length(Symbol::Operand(Operand { sort, level })));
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
    fn enter(
        &self,
        (frame, given): Node,
        edge: usize,
        needs: Needs,
    ) -> Option<(Option<usize>, [bool; 4], [bool; 4])> {
        let automaton = self.automaton;
        let spots = || {
            automaton.states[automaton.edges[edge].to]
                .spots
                .clone()
                .filter(|&spot| automaton.spots[spot].level >= frame.level)
        };
        let mut left = self.first_operand(spots().min_by_key(|&spot| automaton.spots[spot].need)?);
        let (mut own, mut met) = ([false; 4], [false; 4]);
        for side in 0..4 {
            let Some(link) = needs[side] else { continue };
            let context = Context { min: frame.level, left: automaton.source(link).level };
            let reader = side.checked_sub(2).and_then(|side| needs[side].filter(|_| !given[side]));
            let read_on = reader.is_none_or(|reader| automaton.begins_here(reader, frame.sort, context));
            let ends = |spot: &usize| automaton.spots[*spot].last;
            let begins = |spot: usize| {
                automaton.begins_here(
                    link,
                    frame.sort,
                    Context { min: frame.level, left: automaton.spots[spot].level },
                )
            };
            let itself = spots()
                .find(|&spot| automaton.links[link].from == spot || ends(&spot) && begins(spot))
                .filter(|_| read_on);
            if let Some(spot) = itself.or_else(|| spots().find(ends).filter(|_| given[side])) {
                (own[side], met[side]) = (itself.is_some(), true);
                left = left.max(self.first_operand(spot));
            }
        }
        Some((left, own, met))
    }
}
