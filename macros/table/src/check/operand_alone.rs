//! Finds an operator that can end right after its first operand. Any such operand would be that
//! operator and also just itself.

use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::Grammar;

pub(super) fn check(grammar: &mut Grammar, errors: &mut Vec<Diagnostic>) {
    for index in 0..grammar.operators.len() {
        let operator = &grammar.operators[index];
        let alone = |&&item: &&usize| operator.first_operand(item).is_some() && operator.items[item].last;
        if let Some(&item) = operator.first.iter().find(alone) {
            let name = &operator.name.text;
            let message = format!(
                "`{name}` can be this operand alone, so nothing tells whether an operand is a `{name}`"
            );
            errors.push(Diagnostic::new(Code::OperandAlone, operator.items[item].span, message).help(
                "require something after it, as in `_ (\",\" _)+`; a level already includes the tighter ones",
            ));
            grammar.withdraw(index);
        }
    }
}
