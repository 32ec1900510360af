//! The shortest phrase of each level: what examples are made of, and proof that a level can finish.

use crate::grammar::{Grammar, Operand, Operator, Symbol};

/// A number of tokens, and the symbols of the outermost operator.
type Phrase = (usize, Vec<Symbol>);

pub(crate) struct Phrases {
    /// By sort and level.
    shortest: Vec<Vec<Option<Phrase>>>,
}

impl Phrases {
    pub fn new(grammar: &Grammar) -> Self {
        let mut phrases =
            Self { shortest: grammar.sorts.iter().map(|sort| vec![None; sort.levels.len()]).collect() };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            // Values come last in a table, and what is built from them before.
            for operator in grammar.operators.iter().rev() {
                let Some((length, symbols)) = phrases.through(operator) else { continue };
                for best in phrases.shortest[operator.sort][..=operator.level].iter_mut().rev() {
                    if best.as_ref().is_some_and(|best| best.0 <= length) {
                        break;
                    }
                    *best = Some((length, symbols.clone()));
                    changed = true;
                }
            }
        }
        phrases
    }

    /// The fewest tokens of a symbol, if it can finish.
    pub fn length(&self, symbol: Symbol) -> Option<usize> {
        match symbol {
            Symbol::Token(_) => Some(1),
            Symbol::Operand(Operand { sort, level }) => {
                self.shortest[sort][level].as_ref().map(|best| best.0)
            }
        }
    }

    /// Appends a symbol's shortest phrase. An operand that is too long to read stays an operand.
    pub fn spell(&self, symbol: Symbol, words: &mut Vec<Symbol>) {
        let mut open = vec![symbol];
        while let Some(symbol) = open.pop() {
            if let Symbol::Operand(Operand { sort, level }) = symbol
                && let Some((..=64, parts)) = &self.shortest[sort][level]
            {
                open.extend(parts.iter().rev());
            } else {
                words.push(symbol);
            }
        }
    }

    /// The shortest way through a pattern, by what is known so far.
    fn through(&self, operator: &Operator) -> Option<Phrase> {
        if operator.nullable {
            return Some((0, Vec::new()));
        }
        let mut best: Vec<Option<(usize, Option<usize>)>> = vec![None; operator.items.len()];
        let mut open: std::collections::VecDeque<_> =
            operator.first.iter().map(|&item| (item, 0_usize, None)).collect();
        while let Some((item, before, from)) = open.pop_front() {
            let Some(own) = self.length(operator.items[item].symbol) else { continue };
            let length = before.saturating_add(own);
            if best[item].is_none_or(|best| length < best.0) {
                best[item] = Some((length, from));
                open.extend(operator.items[item].next.iter().map(|&next| (next, length, Some(item))));
            }
        }
        let ends = (0..best.len()).filter(|&item| operator.items[item].last);
        let (length, end) = ends.filter_map(|item| Some((best[item]?.0, item))).min()?;
        let mut symbols: Vec<Symbol> = std::iter::successors(Some(end), |&item| best[item]?.1)
            .map(|item| operator.items[item].symbol)
            .collect();
        symbols.reverse();
        Some((length, symbols))
    }
}
