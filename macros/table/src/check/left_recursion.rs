//! Finds operators that can begin with themselves, other than through a first operand.

use std::collections::{HashMap, VecDeque};

use crate::diagnostic::{Code, Diagnostic, place};
use crate::grammar::{Grammar, Operand, Symbol};

/// An operator, the item that it can begin with, and that item's operand.
type Link = (usize, usize, Operand);

pub(super) fn check(grammar: &mut Grammar, errors: &mut Vec<Diagnostic>) {
    for start in 0..grammar.operators.len() {
        let Some(cycle) = cycle(grammar, start) else { continue };
        let (operator, item, _) = cycle[0];
        let (operator, sort) =
            (&grammar.operators[operator], &grammar.sorts[grammar.operators[operator].sort]);
        let message =
            format!("`{}` can begin with itself, so its parser would never read a token", operator.name.text);
        let names: Vec<&str> = cycle
            .iter()
            .chain(&cycle[..1])
            .map(|link| grammar.operators[link.0].name.text.as_str())
            .collect();
        let mut error = Diagnostic::new(Code::LeftRecursion, operator.items[item].span, message)
            .note("cycle", names.join(" → "));
        for &(operator, item, operand) in &cycle {
            let operator = &grammar.operators[operator];
            let text = format!(
                "`{}` begins with {}, at {}",
                operator.written(None),
                grammar.describe(operand),
                place(operator.items[item].span)
            );
            error = error.note(grammar.sorts[operator.sort].name.text.clone(), text);
        }
        errors.push(if cycle.iter().all(|link| link.2.sort == operator.sort) {
            error.help("a first operand must be of the operator's own level or tighter: write `_`, or move the operator to a looser level")
        } else {
            error.help(format!(
                "move these operators into `{}`, on a `left` level above its values, and begin each with `_`",
                sort.name.text
            ))
        });
        grammar.withdraw(start);
    }
}

fn links(grammar: &Grammar, index: usize) -> impl Iterator<Item = Link> {
    let operator = &grammar.operators[index];
    operator.first.iter().filter_map(move |&item| match operator.items[item].symbol {
        Symbol::Operand(operand) if operator.first_operand(item).is_none() => Some((index, item, operand)),
        _ => None,
    })
}

/// A shortest cycle through `start`. A first operand is no link: what can begin it can begin the
/// operator's own level too.
fn cycle(grammar: &Grammar, start: usize) -> Option<Vec<Link>> {
    let mut reached_by: HashMap<usize, Link> = HashMap::new();
    let mut open = VecDeque::from([start]);
    while let Some(operator) = open.pop_front() {
        for link in links(grammar, operator) {
            for (next, _) in grammar.operators_of(link.2) {
                if next == start {
                    let mut cycle: Vec<Link> =
                        std::iter::successors(Some(link), |link| reached_by.get(&link.0).copied()).collect();
                    cycle.reverse();
                    return Some(cycle);
                }
                reached_by.entry(next).or_insert_with(|| {
                    open.push_back(next);
                    link
                });
            }
        }
    }
    None
}
