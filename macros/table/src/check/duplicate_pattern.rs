//! Finds two operators of one level with the same pattern and nothing to tell them apart.

use std::collections::HashMap;

use crate::diagnostic::{Code, Diagnostic, place};
use crate::grammar::Grammar;

pub(super) fn check(grammar: &mut Grammar, errors: &mut Vec<Diagnostic>) {
    let mut seen = HashMap::new();
    for index in 0..grammar.operators.len() {
        let operator = &grammar.operators[index];
        if operator.attributes.mark.as_ref().is_some_and(|mark| mark.guard.is_some()) {
            continue;
        }
        let items: Vec<_> =
            operator.items.iter().map(|item| (item.symbol, item.next.clone(), item.last)).collect();
        let key = (operator.sort, operator.level, operator.first.clone(), operator.nullable, items);
        let first = &grammar.operators[*seen.entry(key).or_insert(index)];
        if !std::ptr::eq(first, operator) {
            let message = format!("`{}` has the same pattern as `{}`", operator.name.text, first.name.text);
            errors.push(
                Diagnostic::new(Code::DuplicatePattern, operator.name.span, message)
                    .note("note", format!("`{}` is at {}", first.written(None), place(first.name.span)))
                    .help(
                        "remove one, change its tokens, or choose between them with a guard: `#[when(path)]`",
                    ),
            );
            grammar.withdraw(index);
        }
    }
}
