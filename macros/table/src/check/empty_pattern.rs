//! Finds a pattern that can match nothing, in a sort that is an operand.

use std::collections::HashMap;

use crate::diagnostic::{Code, Diagnostic, place};
use crate::grammar::Grammar;

pub(super) fn check(grammar: &mut Grammar, errors: &mut Vec<Diagnostic>) {
    let mut uses = HashMap::new();
    for operator in &grammar.operators {
        for (item, operand) in operator.operands() {
            uses.entry(operand.sort).or_insert(operator.items[item].span);
        }
    }
    for index in 0..grammar.operators.len() {
        let operator = &grammar.operators[index];
        if let Some(&used) = uses.get(&operator.sort).filter(|_| operator.nullable) {
            let sort = &grammar.sorts[operator.sort].name.text;
            let message = format!("`{}` can match nothing, but `{sort}` is an operand", operator.name.text);
            errors.push(
                Diagnostic::new(Code::EmptyPattern, operator.name.span, message)
                    .note("note", format!("it is one at {}", place(used)))
                    .help(format!(
                        "make the pattern take at least one token, and write `{sort}?` where it may be absent"
                    )),
            );
            grammar.withdraw(index);
        }
    }
}
