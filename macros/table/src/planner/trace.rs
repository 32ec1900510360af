//! Gives each child its field, though operators that are read together may disagree on it.
//!
//! Where a state's spots all agree, the child is tagged at once. Otherwise it is tagged with the
//! state, and when the operator is complete its children are traced back, from last to first.

use std::collections::BTreeMap;

use super::automaton::Automaton;
use super::short;
use crate::plan::{NO_FIELD, TRACED, Tag, Trace};

pub(crate) struct Tags {
    /// By state: the tag of the child that leads to it.
    pub of_state: Vec<Tag>,
    pub traces: Vec<Trace>,
    /// Pairs of spots that one input reaches with different fields, and that nothing later tells apart.
    pub ambiguous: Vec<(usize, usize)>,
}

impl Tags {
    pub fn new(automaton: &Automaton<'_>) -> Self {
        let tag = |spot: usize| {
            automaton.spots[spot]
                .item
                .and_then(|item| automaton.operator(spot).items[item].tag)
                .map_or(NO_FIELD, short)
        };
        let mut tags = Self { of_state: Vec::new(), traces: Vec::new(), ambiguous: Vec::new() };
        let mut open = Vec::new();
        for (index, state) in automaton.states.iter().enumerate() {
            let first = state.spots.clone().next().map_or(NO_FIELD, tag);
            tags.of_state.push(first);
            if state.spots.clone().any(|spot| tag(spot) != first) {
                open.push(index);
            }
        }
        while let Some(index) = open.pop() {
            if std::mem::replace(&mut tags.of_state[index], TRACED | short(index)) & TRACED != 0 {
                continue;
            }
            let state = &automaton.states[index];
            let spots: Vec<usize> = state.spots.clone().collect();
            for own in spots.chunk_by(|&a, &b| automaton.spots[a].operator == automaton.spots[b].operator) {
                let item = |spot: usize| automaton.spots[spot].item.map_or(0, short);
                let mut before: BTreeMap<u16, usize> = BTreeMap::new();
                if own.iter().all(|&spot| item(spot) == item(own[0])) {
                    before.insert(Trace::ANY, own[0]);
                } else {
                    for &spot in own {
                        let links = automaton.spots[spot].links.clone().map(|link| automaton.links[link].to);
                        // Only the next child tells which item this one is, so it is traced too.
                        open.extend(links.clone().map(|to| automaton.spots[to].state));
                        for next in links.map(item).chain(automaton.spots[spot].last.then_some(Trace::LAST)) {
                            let other = *before.entry(next).or_insert(spot);
                            if item(other) != item(spot) {
                                tags.ambiguous.push((other, spot));
                            }
                        }
                    }
                }
                let operator = short(automaton.spots[own[0]].operator);
                let trace = |(next, spot)| Trace {
                    key: (operator, short(index), next),
                    item: item(spot),
                    tag: tag(spot),
                };
                tags.traces.extend(before.into_iter().map(trace));
            }
        }
        tags.traces.sort_unstable();
        tags
    }

    pub fn is_traced(&self, operator: usize) -> bool {
        self.traces.binary_search_by_key(&short(operator), |trace| trace.key.0).is_ok()
    }
}
