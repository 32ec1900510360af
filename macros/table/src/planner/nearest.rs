//! Where an inner phrase takes a token that an outer one could read too, with no conflict.
//!
//! Each case here keeps every sentence of the grammar: what the outer phrase would have read, the
//! inner one reads instead.

use super::automaton::{Spot, tail};
use super::lookahead::{Lookahead, Rival, Way};
use crate::grammar::{Operand, Symbol};

impl Lookahead<'_> {
    /// The rivals that no other one takes the token from.
    pub fn unbeaten(self, rivals: &[Rival]) -> Vec<&Rival> {
        let is_inner = |rival: &&Rival| matches!(rival.way, Way::Edge(_));
        let inner: Vec<&Rival> = rivals.iter().filter(is_inner).collect();
        rivals
            .iter()
            .filter(|rival| is_inner(rival) || !inner.iter().any(|inner| self.beats(inner, rival)))
            .collect()
    }

    fn beats(self, inner: &Rival, outer: &Rival) -> bool {
        let automaton = self.automaton;
        let (Some(mine), Some(theirs)) = (inner.link, outer.link) else { return false };
        let outer_state = automaton.source(theirs).state;
        if automaton.is_tail_start(outer_state) && automaton.links[mine].edge == automaton.links[theirs].edge
        {
            // They are read together, and handed outward if the outer one turns out to be meant.
            return true;
        }
        let place = |spot: &Spot| (spot.operator, spot.item);
        place(automaton.target(mine)) == place(automaton.target(theirs)) && self.can_end_instead(theirs)
            || automaton.target(mine).last
                && self.reads_the_same(inner, mine, outer, theirs)
                && self.can_skip(theirs)
    }

    /// Whether the outer phrase can end in place of taking the link, in every frame that has it.
    fn can_end_instead(self, link: usize) -> bool {
        let (automaton, from) = (self.automaton, self.automaton.source(link));
        let sort = automaton.states[from.state].sort;
        let ends = |min| {
            automaton
                .endings(from.state)
                .any(|spot| automaton.spots[spot].level >= min || self.follow.is_possible_beyond(spot, min))
        };
        automaton.is_tail_start(from.state)
            || (0..=from.level).filter(|&min| self.follow.is_used(sort, min)).all(ends)
    }

    /// Whether the outer phrase can go on without the link's item just as it would after it.
    fn can_skip(self, link: usize) -> bool {
        let automaton = self.automaton;
        let (from, to) = (automaton.source(link), automaton.target(link));
        let offers = |item| from.links.clone().any(|link| automaton.target(link).item == item);
        (!to.last || self.can_end_instead(link))
            && to.links.clone().all(|link| offers(automaton.target(link).item))
    }

    /// Whether the inner reading's operand can hold all that the outer one's would.
    fn reads_the_same(self, inner: &Rival, mine: usize, outer: &Rival, theirs: usize) -> bool {
        let automaton = self.automaton;
        let shared =
            inner.descent.iter().rev().zip(outer.descent.iter().rev()).take_while(|(a, b)| a == b).count();
        // The operands that a reading enters, up to and with the first that the two share.
        let entered = |rival: &Rival, link| -> Vec<(Operand, usize)> {
            let symbols = std::iter::once(automaton.symbol(link))
                .chain(rival.descent.iter().map(|&edge| automaton.edges[edge].symbol));
            let operands =
                symbols.filter_map(
                    |symbol| if let Symbol::Operand(operand) = symbol { Some(operand) } else { None },
                );
            operands
                .zip(&*rival.descent)
                .take(rival.descent.len() + 1 - shared)
                .map(|(operand, &edge)| (operand, automaton.edges[edge].to))
                .collect()
        };
        if shared == 0 {
            return false;
        }
        let (mut inner_path, mut outer_path) = (entered(inner, mine), entered(outer, theirs));
        let (Some((narrow, state)), Some((wide, _))) = (inner_path.pop(), outer_path.pop()) else {
            return false;
        };
        let spots = |state: usize| &automaton.spots[automaton.states[state].spots.clone()];
        let ends = |&(operand, state): &(Operand, usize)| {
            spots(state).iter().any(|spot| spot.last && spot.level >= operand.level)
        };
        let only_wraps = |&(operand, state): &(Operand, usize)| {
            automaton.states[state].edges.is_empty()
                && spots(tail(operand.sort)).iter().all(|spot| spot.level < operand.level)
        };
        let between = |spot: &&Spot| (wide.level..narrow.level).contains(&spot.level);
        if !inner_path.iter().all(ends)
            || !outer_path.iter().all(only_wraps)
            || spots(state).iter().any(|spot| between(&spot))
        {
            return false;
        }
        // The outer operand may go on with looser operators. After a juxtaposition they apply to
        // the phrase before, provided that this phrase is as free as the outer operand was.
        let mut looser = spots(tail(wide.sort)).iter().filter(between).peekable();
        let own = automaton.source(mine);
        looser.peek().is_none()
            || own.state == tail(wide.sort)
                && looser.all(|spot| spot.need <= Some(own.level.min(spot.level + 1)))
                && automaton.states[automaton.source(theirs).state]
                    .symbol
                    .is_some_and(|before| self.ends_freely(before, wide))
    }

    /// Whether a phrase of `operand`'s sort at the end of `symbol` can always take on that sort's
    /// operators from `operand`'s level on.
    fn ends_freely(self, symbol: Symbol, operand: Operand) -> bool {
        let grammar = self.automaton.grammar;
        let Symbol::Operand(start) = symbol else { return false };
        let (mut open, mut seen) = (vec![start], vec![start]);
        while let Some(outer) = open.pop() {
            for (_, operator) in grammar.operators_of(outer) {
                for (_, inner) in operator.operands().filter(|&(item, _)| operator.items[item].last) {
                    let loosest = if outer.sort == operand.sort { operator.level + 1 } else { operand.level };
                    if inner.sort == operand.sort && inner.level > loosest {
                        return false;
                    }
                    if !seen.contains(&inner) {
                        seen.push(inner);
                        open.push(inner);
                    }
                }
            }
        }
        start.sort != operand.sort || start.level <= operand.level
    }
}
