//! What the planner needs to know of a table's tokens as sets.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap as HashMap;

use super::automaton::Automaton;
use crate::bits::Bits;
use crate::grammar::Symbol;

pub(super) struct Words {
    pub soft: Bits,
    /// Each class that has soft words, and those words.
    softs: BTreeMap<usize, Bits>,
    /// Each token that can be split, and its halves.
    pub splits: Vec<(usize, usize, usize)>,
    /// By token, the first that the table treats just as it: one that is its neighbour in every
    /// choice that has either, as in `("cdecl" | "stdcall")`.
    pub like: Vec<usize>,
}

impl Words {
    pub fn new(automaton: &Automaton<'_>) -> Self {
        let tokens = &automaton.grammar.lexicon.tokens;
        let mut softs: BTreeMap<usize, Bits> = BTreeMap::new();
        for (kind, class) in tokens.iter().enumerate().filter_map(|(kind, token)| Some((kind, token.soft?))) {
            softs.entry(class).or_default().insert(kind);
        }
        let mut uses = vec![Vec::new(); tokens.len()];
        for link in 0..automaton.links.len() {
            let (Symbol::Token(kind), Some(item)) = (automaton.symbol(link), automaton.target(link).item)
            else {
                continue;
            };
            let item = &automaton.operator(automaton.links[link].to).items[item];
            uses[kind].push((automaton.links[link].from, &item.next, item.last));
        }
        let splits: Vec<_> = tokens
            .iter()
            .enumerate()
            .filter_map(|(kind, token)| token.split.map(|(first, rest)| (kind, first, rest)))
            .collect();
        let mut firsts = HashMap::default();
        let like = uses.into_iter().enumerate().map(|(kind, uses)| {
            let alone =
                tokens[kind].soft.is_none() || splits.iter().any(|split| split.0 == kind || split.1 == kind);
            if alone { kind } else { *firsts.entry((tokens[kind].soft, uses)).or_insert(kind) }
        });
        Self { soft: softs.values().flat_map(Bits::iter).collect(), like: like.collect(), softs, splits }
    }

    /// The terminals, and the soft words of the classes among them.
    pub fn with_softs(&self, terminals: &Bits) -> Bits {
        let mut tokens = terminals.clone();
        for (_, words) in self.softs.iter().filter(|(class, _)| terminals.contains(**class)) {
            tokens.absorb(words);
        }
        tokens
    }
}
