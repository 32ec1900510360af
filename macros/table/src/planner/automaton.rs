//! Reads the operators of a sort together until they differ: one deterministic automaton for
//! those that begin a phrase (the *head*), and one for those that begin with a first operand (the
//! *tail*).

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashMap as HashMap;

use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, Operand, Operator, Symbol};
use crate::plan::CAPACITY;
use crate::table::Associativity;

/// A point that some operators have reached together.
pub(crate) struct State {
    pub sort: usize,
    /// What was read last. The two states in which a sort's automata start have none.
    pub symbol: Option<Symbol>,
    pub spots: Range<usize>,
    pub edges: Range<usize>,
}

/// One operator's share of a state.
pub(crate) struct Spot {
    pub state: usize,
    pub operator: usize,
    pub level: usize,
    /// The item read last, if any.
    pub item: Option<usize>,
    /// In a tail, the loosest level that the first operand may have.
    pub need: Option<usize>,
    /// Whether the operator can end here.
    pub last: bool,
    pub links: Range<usize>,
}

/// A move of all of a state's operators that can read one symbol.
pub(crate) struct Edge {
    pub from: usize,
    pub symbol: Symbol,
    pub to: usize,
}

/// One operator's share of an edge, from spot to spot.
pub(crate) struct Link {
    pub from: usize,
    pub edge: usize,
    pub to: usize,
}

/// What a frame knows of itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Context {
    /// The loosest level that it may hold.
    pub min: usize,
    /// The level of its first operand.
    pub left: usize,
}

/// Whether an operator fits a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Standing {
    Here,
    /// It would directly follow a complete operator of its own `none` level.
    Chained,
    /// At most an enclosing frame can have it.
    Elsewhere,
}

type Key = (usize, Option<usize>, Option<usize>);

pub(crate) struct Automaton<'g> {
    pub grammar: &'g Grammar,
    pub states: Vec<State>,
    pub spots: Vec<Spot>,
    pub edges: Vec<Edge>,
    pub links: Vec<Link>,
}

/// The state in which a frame of this sort begins.
pub(crate) fn head(sort: usize) -> usize {
    2 * sort
}

/// The state of a frame that holds a complete phrase.
pub(crate) fn tail(sort: usize) -> usize {
    2 * sort + 1
}

impl<'g> Automaton<'g> {
    pub fn new(grammar: &'g Grammar) -> Result<Self, Box<Diagnostic>> {
        let mut this =
            Self { grammar, states: Vec::new(), spots: Vec::new(), edges: Vec::new(), links: Vec::new() };
        for (index, sort) in grammar.sorts.iter().enumerate() {
            let (mut heads, mut tails) = (Vec::new(), Vec::new());
            for &id in &sort.operators {
                let operator = &grammar.operators[id];
                let needs =
                    || operator.first.iter().map(|&item| (id, Some(item), operator.first_operand(item)));
                tails.extend(needs().filter(|key| key.2.is_some()));
                if needs().any(|key| key.2.is_none()) {
                    heads.push((id, None, None));
                }
            }
            this.add_state(index, None, &heads);
            this.add_state(index, None, &tails);
        }
        let mut known = HashMap::default();
        let mut state = 0;
        while state < this.states.len() {
            this.expand(state, &mut known);
            if this.states.len() >= CAPACITY || this.links.len() > 1 << 20 {
                let sort = &grammar.sorts[this.states[state].sort].name;
                return Err(super::too_large(
                    sort.span,
                    &format!("reading the operators of `{}` together takes too many states", sort.text),
                ));
            }
            state += 1;
        }
        Ok(this)
    }

    fn add_state(&mut self, sort: usize, symbol: Option<Symbol>, keys: &[Key]) -> usize {
        let (state, first) = (self.states.len(), self.spots.len());
        for &(id, item, need) in keys {
            let operator = &self.grammar.operators[id];
            let last = item.map_or(operator.nullable, |item| operator.items[item].last);
            self.spots.push(Spot {
                state,
                operator: id,
                level: operator.level,
                item,
                need,
                last,
                links: 0..0,
            });
        }
        self.states.push(State { sort, symbol, spots: first..self.spots.len(), edges: 0..0 });
        state
    }

    fn expand(&mut self, state: usize, known: &mut HashMap<(Symbol, Vec<Key>), usize>) {
        let mut moves: Vec<(usize, Key, Symbol, bool)> = Vec::new();
        for from in self.states[state].spots.clone() {
            let (spot, operator) = (&self.spots[from], self.operator(from));
            let next = spot.item.map_or(&operator.first, |item| &operator.items[item].next);
            for &index in
                next.iter().filter(|&&item| spot.item.is_some() || operator.first_operand(item).is_none())
            {
                let item = &operator.items[index];
                moves.push((from, (spot.operator, Some(index), spot.need), item.symbol, item.last));
            }
        }
        // An operand with which one operator can end narrows that of the operators that go on.
        let mut endings: Vec<Operand> = moves
            .iter()
            .filter_map(
                |it| if let (.., Symbol::Operand(operand), true) = it { Some(*operand) } else { None },
            )
            .collect();
        endings.sort_unstable();
        let mut targets: BTreeMap<Symbol, Vec<Key>> = BTreeMap::new();
        for (_, key, symbol, _) in &mut moves {
            if let Symbol::Operand(own) = symbol {
                *own = endings
                    .iter()
                    .copied()
                    .find(|ending| ending.sort == own.sort && ending.level >= own.level)
                    .unwrap_or(*own);
            }
            targets.entry(*symbol).or_default().push(*key);
        }
        let first = self.edges.len();
        for (&symbol, keys) in &mut targets {
            keys.sort_unstable();
            keys.dedup();
            let sort = self.states[state].sort;
            let to = *known
                .entry((symbol, keys.clone()))
                .or_insert_with(|| self.add_state(sort, Some(symbol), keys));
            self.edges.push(Edge { from: state, symbol, to });
        }
        self.states[state].edges = first..self.edges.len();
        for (from, key, symbol, _) in moves {
            let edge = first + self.edges[first..].partition_point(|edge| edge.symbol < symbol);
            let to = self.states[self.edges[edge].to].spots.start
                + targets[&symbol].partition_point(|other| *other < key);
            let links = &mut self.spots[from].links;
            let start = if Range::is_empty(links) { self.links.len() } else { links.start };
            *links = start..self.links.len() + 1;
            self.links.push(Link { from, edge, to });
        }
    }

    pub fn operator(&self, spot: usize) -> &'g Operator {
        &self.grammar.operators[self.spots[spot].operator]
    }

    pub fn levels(&self, sort: usize) -> usize {
        self.grammar.sorts[sort].levels.len()
    }

    pub fn is_tail_start(&self, state: usize) -> bool {
        state == tail(self.states[state].sort)
    }

    /// The spots of a state whose operators can end there.
    pub fn endings(&self, state: usize) -> impl Iterator<Item = usize> + '_ {
        self.states[state].spots.clone().filter(|&spot| self.spots[spot].last)
    }

    pub fn symbol(&self, link: usize) -> Symbol {
        self.edges[self.links[link].edge].symbol
    }

    /// The spot that a link leaves.
    pub fn source(&self, link: usize) -> &Spot {
        &self.spots[self.links[link].from]
    }

    /// The spot that a link reaches.
    pub fn target(&self, link: usize) -> &Spot {
        &self.spots[self.links[link].to]
    }

    pub fn is_non_associative(&self, spot: &Spot) -> bool {
        self.grammar.sorts[self.states[spot.state].sort].levels[spot.level].associativity
            == Associativity::None
    }

    pub fn standing(&self, spot: usize, context: Context) -> Standing {
        let spot = &self.spots[spot];
        match spot.need {
            _ if spot.level < context.min => Standing::Elsewhere,
            Some(_) if context.left == spot.level && self.is_non_associative(spot) => Standing::Chained,
            Some(need) if need > context.left => Standing::Elsewhere,
            _ => Standing::Here,
        }
    }

    /// The links by which an operator can begin with the phrase that a frame holds.
    pub fn tail_links(&self, sort: usize, context: Context) -> impl Iterator<Item = usize> + '_ {
        let spots = self.states[tail(sort)].spots.clone();
        spots
            .filter(move |&spot| self.standing(spot, context) == Standing::Here)
            .flat_map(|spot| self.spots[spot].links.clone())
    }

    /// Whether a link begins a tail operator that fits the frame.
    pub fn begins_here(&self, link: usize, sort: usize, context: Context) -> bool {
        self.source(link).state == tail(sort)
            && self.standing(self.links[link].from, context) == Standing::Here
    }

    /// A link by which the tail operator of this spot began.
    pub fn origin(&self, spot: usize) -> Option<usize> {
        let spot = &self.spots[spot];
        let starts = &self.spots[self.states[tail(self.states[spot.state].sort)].spots.clone()];
        let own = &starts[starts.partition_point(|start| start.operator < spot.operator)..];
        let mut own = own.iter().take_while(|start| start.operator == spot.operator);
        own.find(|start| start.need == spot.need).map(|start| start.links.start)
    }
}
