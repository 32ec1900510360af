//! What follows from a grammar's rules: useless symbols, FIRST, FOLLOW, left recursion and the
//! LL(1) action table.
//!
//! As in the textbooks, the rules with an unproductive symbol are set aside first, and then those
//! that can no longer be reached.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};

use petgraph::graph::{DiGraph, NodeIndex};

use super::rules::{END, Grammar, Item, Rule};

pub type Terminals = BTreeSet<usize>;

/// All lists are by symbol.
pub struct Analysis<'g> {
    pub grammar: &'g Grammar,
    pub productive: Vec<bool>,
    pub reachable: Vec<bool>,
    pub nullable: Vec<bool>,
    pub first: Vec<Terminals>,
    pub follow: Vec<Terminals>,
    /// The rules to try before each terminal.
    pub actions: Vec<BTreeMap<usize, Vec<usize>>>,
    pub left_recursions: Vec<LeftRecursion>,
}

/// Symbols that can all begin with each other.
pub struct LeftRecursion {
    pub symbols: Vec<usize>,
    /// The rules of a shortest way from the first symbol back to itself.
    pub cycle: Vec<usize>,
}

impl<'g> Analysis<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let count = grammar.symbols.len();
        let mut analysis = Self {
            grammar,
            productive: deriving(grammar, |_| true),
            reachable: vec![false; count],
            nullable: deriving(grammar, |rule| rule.items.iter().all(|item| matches!(item, Item::Symbol(_)))),
            first: vec![Terminals::new(); count],
            follow: vec![Terminals::new(); count],
            actions: vec![BTreeMap::new(); count],
            left_recursions: Vec::new(),
        };
        analysis.find_reachable();
        analysis.find_first();
        analysis.find_follow();
        analysis.find_actions();
        analysis.find_left_recursions();
        analysis
    }

    pub fn unproductive(&self) -> impl Iterator<Item = usize> {
        (0..self.productive.len())
            .filter(|&symbol| !self.productive[symbol] && !self.grammar.symbols[symbol].helper)
    }

    pub fn unreachable(&self) -> impl Iterator<Item = usize> {
        let written = (0..self.productive.len()).filter(|&symbol| !self.grammar.symbols[symbol].helper);
        written.filter(|&symbol| self.productive[symbol] && !self.reachable[symbol])
    }

    /// Each cell of the action table with several rules: its symbol, its terminal and those rules.
    pub fn conflicts(&self) -> impl Iterator<Item = (usize, usize, &[usize])> {
        let rows = self.actions.iter().enumerate();
        let cells = rows.flat_map(|(symbol, row)| {
            row.iter().map(move |(&terminal, rules)| (symbol, terminal, &rules[..]))
        });
        cells.filter(|cell| cell.2.len() > 1)
    }

    pub fn is_ll1(&self) -> bool {
        self.conflicts().next().is_none()
    }

    pub fn is_productive(&self, rule: usize) -> bool {
        symbols(&self.grammar.rules[rule].items).all(|symbol| self.productive[symbol])
    }

    /// The rules that are not set aside, each with its index.
    fn useful(&self) -> Vec<(usize, &'g Rule)> {
        let rules = self.grammar.rules.iter().enumerate();
        rules.filter(|&(index, rule)| self.reachable[rule.symbol] && self.is_productive(index)).collect()
    }

    fn can_vanish(&self, item: Item) -> bool {
        matches!(item, Item::Symbol(symbol) if self.nullable[symbol])
    }

    /// The items that can come first in a sequence.
    fn leading<'i>(&self, items: &'i [Item]) -> &'i [Item] {
        items.iter().position(|&item| !self.can_vanish(item)).map_or(items, |solid| &items[..=solid])
    }

    pub fn first_of(&self, items: &[Item]) -> Terminals {
        let mut first = Terminals::new();
        for &item in self.leading(items) {
            match item {
                Item::Terminal(terminal) => _ = first.insert(terminal),
                Item::Symbol(symbol) => first.extend(&self.first[symbol]),
            }
        }
        first
    }

    fn find_reachable(&mut self) {
        let grammar = self.grammar;
        let mut open = Vec::from_iter(self.productive[grammar.start].then_some(grammar.start));
        while let Some(symbol) = open.pop() {
            if !std::mem::replace(&mut self.reachable[symbol], true) {
                let rules = grammar.symbols[symbol].rules.iter().filter(|&&rule| self.is_productive(rule));
                open.extend(rules.flat_map(|&rule| symbols(&grammar.rules[rule].items)));
            }
        }
    }

    fn find_first(&mut self) {
        let mut heirs = vec![Vec::new(); self.first.len()];
        for (_, rule) in self.useful() {
            for &item in self.leading(&rule.items) {
                match item {
                    Item::Terminal(terminal) => _ = self.first[rule.symbol].insert(terminal),
                    Item::Symbol(symbol) => heirs[symbol].push(rule.symbol),
                }
            }
        }
        spread(&mut self.first, &heirs);
    }

    fn find_follow(&mut self) {
        let mut heirs = vec![Vec::new(); self.follow.len()];
        self.follow[self.grammar.start].insert(END);
        for (_, rule) in self.useful() {
            let (mut next, mut last) = (Terminals::new(), true);
            for &item in rule.items.iter().rev() {
                if let Item::Symbol(symbol) = item {
                    self.follow[symbol].extend(&next);
                    heirs[rule.symbol].extend(last.then_some(symbol));
                }
                if !self.can_vanish(item) {
                    (next, last) = (Terminals::new(), false);
                }
                next.extend(self.first_of(&[item]));
            }
        }
        spread(&mut self.follow, &heirs);
    }

    fn find_actions(&mut self) {
        for (index, rule) in self.useful() {
            let mut terminals = self.first_of(&rule.items);
            if rule.items.iter().all(|&item| self.can_vanish(item)) {
                terminals.extend(&self.follow[rule.symbol]);
            }
            for terminal in terminals {
                self.actions[rule.symbol].entry(terminal).or_default().push(index);
            }
        }
    }

    /// Looks at every rule, since left recursion is often why a symbol is unproductive.
    fn find_left_recursions(&mut self) {
        let grammar = self.grammar;
        let begins = |rule: usize| symbols(self.leading(&grammar.rules[rule].items));
        let edges = (0..grammar.rules.len())
            .flat_map(|rule| begins(rule).map(move |to| (grammar.rules[rule].symbol, to)));
        let graph: DiGraph<(), (), usize> = DiGraph::from_edges(edges);
        let mut found = Vec::new();
        for component in petgraph::algo::kosaraju_scc(&graph) {
            let mut symbols: Vec<usize> = component.into_iter().map(NodeIndex::index).collect();
            symbols.sort_unstable();
            let (start, members): (_, HashSet<_>) = (symbols[0], symbols.iter().copied().collect());
            // By symbol, the rule that first led to it.
            let (mut led, mut open) = (HashMap::new(), VecDeque::from([start]));
            while let Some(from) = open.pop_front() {
                for &rule in &grammar.symbols[from].rules {
                    for to in begins(rule).filter(|to| members.contains(to)) {
                        led.entry(to).or_insert_with(|| {
                            open.push_back(to);
                            rule
                        });
                    }
                }
            }
            let before = |&rule: &usize| {
                Some(grammar.rules[rule].symbol).filter(|&from| from != start).map(|from| led[&from])
            };
            let mut cycle: Vec<usize> = std::iter::successors(led.get(&start).copied(), before).collect();
            cycle.reverse();
            if !cycle.is_empty() {
                found.push(LeftRecursion { symbols, cycle });
            }
        }
        found.sort_by_key(|recursion| recursion.symbols[0]);
        self.left_recursions = found;
    }
}

fn symbols(items: &[Item]) -> impl Iterator<Item = usize> {
    items.iter().filter_map(|item| if let Item::Symbol(symbol) = item { Some(*symbol) } else { None })
}

/// By symbol: whether some finite derivation from it uses only rules that are `allowed`.
fn deriving(grammar: &Grammar, allowed: impl Fn(&Rule) -> bool) -> Vec<bool> {
    let mut found = vec![false; grammar.symbols.len()];
    let (mut users, mut lacking, mut ready) =
        (vec![Vec::new(); found.len()], vec![0; grammar.rules.len()], Vec::new());
    for (index, rule) in grammar.rules.iter().enumerate().filter(|(_, rule)| allowed(rule)) {
        symbols(&rule.items).for_each(|symbol| users[symbol].push(index));
        lacking[index] = symbols(&rule.items).count();
        ready.extend((lacking[index] == 0).then_some(rule.symbol));
    }
    while let Some(symbol) = ready.pop() {
        found[symbol] = true;
        for user in std::mem::take(&mut users[symbol]) {
            lacking[user] -= 1;
            ready.extend((lacking[user] == 0).then_some(grammar.rules[user].symbol));
        }
    }
    found
}

/// Gives each set's terminals to its heirs, and so on to theirs.
fn spread(sets: &mut [Terminals], heirs: &[Vec<usize>]) {
    let owned =
        sets.iter().enumerate().flat_map(|(symbol, set)| set.iter().map(move |&terminal| (symbol, terminal)));
    let mut open: Vec<(usize, usize)> = owned.collect();
    while let Some((symbol, terminal)) = open.pop() {
        open.extend(
            heirs[symbol].iter().filter(|&&heir| sets[heir].insert(terminal)).map(|&heir| (heir, terminal)),
        );
    }
}
