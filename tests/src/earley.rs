//! The context-free grammar that a random table stands for, and an Earley recogniser for it.
//!
//! This shares nothing with the planner: it starts from the random table itself, and turns patterns
//! into plain productions.

use std::collections::{BTreeSet, HashSet};

use fastrand::Rng;
use optable::{Child, Node};

use crate::random::{Associativity, NAME, Part, Table};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Symbol {
    /// A token, and whether a tree keeps it.
    Token(char, bool),
    /// A sort's level.
    Level(usize, usize),
    /// An operator, or an option, choice or list inside one.
    Rule(usize),
}

struct Production {
    head: Symbol,
    body: Vec<Symbol>,
    /// The operator that it is, or is a part of.
    operator: Option<usize>,
}

/// An operator, as the grammar sees it.
pub struct Operator {
    /// Its name.
    pub name: String,
    /// Its sort.
    pub sort: usize,
    /// Its level.
    pub level: usize,
    /// Its level's associativity.
    pub associativity: Associativity,
    rule: usize,
}

/// A production, the place of the dot in it, and where it began.
type Item = (usize, usize, usize);

/// A derivation.
pub struct Derived {
    /// The index of its operator.
    pub operator: usize,
    /// Its tokens, as offsets in the sentence.
    pub span: std::ops::Range<usize>,
    /// Its operands, each with the level that its place asks for.
    pub operands: Vec<(usize, Derived)>,
}

/// A table's grammar.
pub struct Grammar {
    /// Its operators.
    pub operators: Vec<Operator>,
    productions: Vec<Production>,
    rules: usize,
}

fn nullable(parts: &[Part]) -> bool {
    parts.iter().all(|part| match part {
        Part::Optional(_) | Part::List(_, _, false) => true,
        Part::Choice(one, other) => nullable(one) || nullable(other),
        Part::List(item, ..) => nullable(std::slice::from_ref(item)),
        _ => false,
    })
}

impl Grammar {
    /// The grammar of a table in which no edge operand lacks its level.
    #[must_use]
    pub fn new(table: &Table) -> Self {
        let mut grammar = Self { operators: Vec::new(), productions: Vec::new(), rules: 0 };
        for (sort, levels) in table.0.iter().enumerate() {
            for (level, (associativity, operators)) in levels.iter().enumerate() {
                let head = Symbol::Level(sort, level);
                if level + 1 < levels.len() {
                    grammar.productions.push(Production {
                        head,
                        body: vec![Symbol::Level(sort, level + 1)],
                        operator: None,
                    });
                }
                for operator in operators {
                    let rule = grammar.rules;
                    grammar.operators.push(Operator {
                        name: operator.name.clone(),
                        sort,
                        level,
                        associativity: *associativity,
                        rule,
                    });
                    let own = grammar.rule(&[&operator.parts], true, true);
                    grammar.productions.push(Production { head, body: vec![own], operator: None });
                }
            }
        }
        grammar
    }

    fn add(&mut self, head: Symbol, body: Vec<Symbol>) {
        self.productions.push(Production { head, body, operator: Some(self.operators.len() - 1) });
    }

    /// A new rule with these alternatives. The flags tell whether it can be first and last in its operator.
    fn rule(&mut self, alternatives: &[&[Part]], first: bool, last: bool) -> Symbol {
        let head = Symbol::Rule(self.rules);
        self.rules += 1;
        for parts in alternatives {
            let symbol = |(at, part)| {
                self.symbol(part, first && nullable(&parts[..at]), last && nullable(&parts[at + 1..]))
            };
            let body = parts.iter().enumerate().map(symbol).collect();
            self.add(head, body);
        }
        head
    }

    fn symbol(&mut self, part: &Part, first: bool, last: bool) -> Symbol {
        let operator = &self.operators[self.operators.len() - 1];
        let edge =
            |side| Symbol::Level(operator.sort, operator.level + usize::from(operator.associativity != side));
        match part {
            Part::Token(token, named) => Symbol::Token(*token, *named || *token == NAME),
            Part::Own if first => edge(Associativity::Left),
            Part::Own if last => edge(Associativity::Right),
            Part::Own => Symbol::Level(operator.sort, 0),
            Part::Operand(sort, level) => Symbol::Level(*sort, *level),
            Part::Optional(inner) => self.rule(&[inner, &[]], first, last),
            Part::Choice(one, other) => self.rule(&[one, other], first, last),
            Part::List(item, separator, required) => {
                let item = self.symbol(item, first, last);
                let (list, whole) = (self.rule(&[], false, false), self.rule(&[], false, false));
                self.add(list, vec![item]);
                self.add(
                    list,
                    [item]
                        .into_iter()
                        .chain(separator.map(|token| Symbol::Token(token, false)))
                        .chain([list])
                        .collect(),
                );
                self.add(whole, vec![list]);
                if !required {
                    self.add(whole, Vec::new());
                }
                whole
            }
        }
    }

    fn productions_of(&self, head: Symbol) -> impl Iterator<Item = usize> {
        (0..self.productions.len()).filter(move |&index| self.productions[index].head == head)
    }

    /// Earley's sets, up to the first that is empty.
    fn sets(&self, start: Symbol, input: &[char]) -> Vec<Vec<Item>> {
        let mut sets: Vec<Vec<Item>> = Vec::new();
        let mut set: Vec<Item> = self.productions_of(start).map(|production| (production, 0, 0)).collect();
        while !set.is_empty() {
            let here = sets.len();
            let mut seen: HashSet<Item> = set.iter().copied().collect();
            let mut empty = Vec::new();
            let mut index = 0;
            while let Some(&(production, dot, origin)) = set.get(index) {
                let head = self.productions[production].head;
                let mut found: Vec<Item> = Vec::new();
                if let Some(next) = self.next((production, dot, origin)) {
                    found.extend(self.productions_of(next).map(|production| (production, 0, here)));
                    found.extend(empty.contains(&next).then_some((production, dot + 1, origin)));
                } else {
                    empty.extend((origin == here).then_some(head));
                    let waiting = sets
                        .get(origin)
                        .unwrap_or(&set)
                        .iter()
                        .filter(|&&item| self.next(item) == Some(head));
                    found.extend(waiting.map(|&(production, dot, origin)| (production, dot + 1, origin)));
                }
                set.extend(found.into_iter().filter(|&item| seen.insert(item)));
                index += 1;
            }
            let scans = set.iter().filter(|&&item| matches!(self.next(item), Some(Symbol::Token(token, _)) if Some(&token) == input.get(here)));
            let next = scans.map(|&(production, dot, origin)| (production, dot + 1, origin)).collect();
            sets.push(std::mem::replace(&mut set, next));
        }
        sets
    }

    fn next(&self, (production, dot, _): Item) -> Option<Symbol> {
        self.productions[production].body.get(dot).copied()
    }

    fn derives(&self, start: Symbol, input: &[char]) -> bool {
        let sets = self.sets(start, input);
        sets.get(input.len()).is_some_and(|set| {
            set.iter().any(|&item| {
                item.2 == 0 && self.next(item).is_none() && self.productions[item.0].head == start
            })
        })
    }

    /// Whether the input is a sentence of the first sort.
    #[must_use]
    pub fn accepts(&self, input: &[char]) -> bool {
        self.derives(Symbol::Level(0, 0), input)
    }

    /// How many tokens of the input are the start of some sentence.
    #[must_use]
    pub fn viable(&self, input: &[char]) -> usize {
        self.sets(Symbol::Level(0, 0), input).len() - 1
    }

    /// Whether, after `before` in a phrase of `sort`, the operator `ends` can be complete and the
    /// operator `takes` can go on with `token`.
    #[must_use]
    pub fn can_go_on(
        &self,
        sort: usize,
        before: &[char],
        ends: Option<&str>,
        takes: Option<(&str, char)>,
    ) -> bool {
        let sets = self.sets(Symbol::Level(sort, 0), before);
        let Some(set) = sets.get(before.len()) else { return false };
        let of = |name: &str| -> Vec<(Item, &Operator)> {
            let owned = set
                .iter()
                .filter_map(|&item| Some((item, &self.operators[self.productions[item.0].operator?])));
            owned.filter(|(_, operator)| operator.name == name).collect()
        };
        let complete = |&(item, operator): &(Item, &Operator)| {
            self.next(item).is_none() && self.productions[item.0].head == Symbol::Rule(operator.rule)
        };
        let begins = |symbol, token| match symbol {
            Symbol::Token(own, _) => own == token,
            _ => self.sets(symbol, &[token]).len() == 2,
        };
        ends.is_none_or(|name| of(name).iter().any(complete))
            && takes.is_none_or(|(name, token)| {
                of(name).iter().any(|&(item, _)| self.next(item).is_some_and(|next| begins(next, token)))
            })
    }

    /// Whether a tree is a derivation of its text: each node's tokens and operands match its
    /// operator's pattern, each operand is tight enough, and just the right tokens are kept.
    #[must_use]
    pub fn has_tree(&self, node: Node<'_>) -> bool {
        let Some(operator) = self.operators.iter().find(|operator| operator.name == node.name()) else {
            return false;
        };
        let (text, mut at, mut read) = (node.text().as_bytes(), node.span().start, Vec::new());
        let mut dropped = |read: &mut Vec<Symbol>, until: usize, then: usize| {
            read.extend(
                text[at - node.span().start..until - node.span().start]
                    .iter()
                    .map(|&byte| Symbol::Token(byte.into(), false)),
            );
            at = then;
        };
        for child in node.children() {
            dropped(&mut read, child.span().start, child.span().end);
            read.push(match child {
                Child::Token(token) => Symbol::Token(token.text().as_bytes()[0].into(), true),
                Child::Node(inner) => {
                    match self.operators.iter().find(|operator| operator.name == inner.name()) {
                        Some(own) if self.has_tree(inner) => Symbol::Level(own.sort, own.level),
                        _ => return false,
                    }
                }
            });
        }
        dropped(&mut read, node.span().end, 0);
        self.ends(Symbol::Rule(operator.rule), &read, 0).contains(&read.len())
    }

    fn ends(&self, symbol: Symbol, read: &[Symbol], at: usize) -> BTreeSet<usize> {
        match (symbol, read.get(at)) {
            (Symbol::Rule(_), _) => {
                let step = |starts: BTreeSet<usize>, &part| {
                    starts.into_iter().flat_map(|at| self.ends(part, read, at)).collect()
                };
                self.productions_of(symbol)
                    .flat_map(|index| self.productions[index].body.iter().fold(BTreeSet::from([at]), step))
                    .collect()
            }
            (Symbol::Level(sort, level), Some(&Symbol::Level(own, tight)))
                if own == sort && tight >= level =>
            {
                BTreeSet::from([at + 1])
            }
            (Symbol::Token(..), Some(&own)) if own == symbol => BTreeSet::from([at + 1]),
            _ => BTreeSet::new(),
        }
    }

    /// A random sentence and its derivation, unless it grows too long.
    #[must_use]
    pub fn sentence(&self, rng: &mut Rng, longest: usize) -> Option<(Vec<char>, Derived)> {
        let (mut tokens, mut root) = (Vec::new(), Vec::new());
        self.expand(Symbol::Level(0, 0), rng, &mut (longest * 6), &mut tokens, &mut root)?;
        Some((tokens, root.pop()?.1)).filter(|(tokens, _)| tokens.len() <= longest)
    }

    fn expand(
        &self,
        symbol: Symbol,
        rng: &mut Rng,
        fuel: &mut usize,
        tokens: &mut Vec<char>,
        operands: &mut Vec<(usize, Derived)>,
    ) -> Option<()> {
        *fuel = fuel.checked_sub(1)?;
        match symbol {
            Symbol::Token(token, _) => tokens.push(token),
            Symbol::Level(sort, level) => {
                let fits = |&index: &usize| {
                    self.operators[index].sort == sort && self.operators[index].level >= level
                };
                let all: Vec<usize> = (0..self.operators.len()).filter(fits).collect();
                let value = all.iter().rev().max_by_key(|&&index| self.operators[index].level)?;
                let operator = if rng.usize(..5) < 2 && !tokens.is_empty() {
                    *value
                } else {
                    all[rng.usize(..all.len())]
                };
                let (start, mut own) = (tokens.len(), Vec::new());
                self.expand(Symbol::Rule(self.operators[operator].rule), rng, fuel, tokens, &mut own)?;
                operands.push((level, Derived { operator, span: start..tokens.len(), operands: own }));
            }
            Symbol::Rule(_) => {
                let all: Vec<usize> = self.productions_of(symbol).collect();
                for &part in &self.productions[all[rng.usize(..all.len())]].body {
                    self.expand(part, rng, fuel, tokens, operands)?;
                }
            }
        }
        Some(())
    }
}
