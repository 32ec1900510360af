//! Finds sorts and operands that no finite input completes.

use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Grammar, Operand, Symbol};
use crate::phrase::Phrases;

pub(super) fn check(grammar: &mut Grammar, errors: &mut Vec<Diagnostic>) {
    loop {
        let phrases = Phrases::new(grammar);
        let endless = |operand: Operand| phrases.length(Symbol::Operand(operand)).is_none();
        let needs = |operand: Operand| {
            let mut operators = grammar.operators_of(operand);
            operators.find_map(|(index, operator)| {
                operator.operands().find(|it| endless(it.1)).map(|(item, inner)| (index, item, inner))
            })
        };
        let sorts = (0..grammar.sorts.len()).map(|sort| Operand { sort, level: 0 });
        let used = grammar.operators.iter().flat_map(|operator| operator.operands().map(|it| it.1));
        let Some(mut culprit) = sorts.chain(used).find(|&operand| endless(operand)) else { return };
        // Blame an operand on the cycle, not one that merely depends on it.
        let mut seen = Vec::new();
        while let Some((.., inner)) = needs(culprit).filter(|_| !seen.contains(&culprit)) {
            seen.push(culprit);
            culprit = inner;
        }
        let sort = &grammar.sorts[culprit.sort];
        let help = "add an operator that needs no such operand, like `Var = Name`, to the last level";
        let user = grammar
            .operators
            .iter()
            .find_map(|operator| Some((operator, operator.operands().find(|it| it.1 == culprit)?.0)));
        let mut error = match user {
            Some((operator, item)) if !endless(Operand { level: 0, ..culprit }) => {
                let message = format!(
                    "`{}` can never finish: no finite input is {}",
                    operator.name.text,
                    grammar.describe(culprit)
                );
                Diagnostic::new(Code::NeverEnds, operator.items[item].span, message)
            }
            _ => Diagnostic::new(
                Code::NeverEnds,
                sort.name.span,
                format!("no finite input is a whole `{}`", sort.name.text),
            ),
        };
        let whole =
            if endless(Operand { level: 0, ..culprit }) { Operand { level: 0, ..culprit } } else { culprit };
        for (_, operator) in grammar.operators_of(whole).take(6) {
            if let Some((_, inner)) = operator.operands().find(|it| endless(it.1)) {
                error = error.note(
                    "note",
                    format!(
                        "`{}` needs a whole `{}` inside it",
                        operator.written(None),
                        grammar.sorts[inner.sort].name.text
                    ),
                );
            }
        }
        errors.push(error.help(help));
        grammar.prop_up(culprit.sort);
    }
}
