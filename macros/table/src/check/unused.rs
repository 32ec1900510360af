//! Warns of sorts and tokens that nothing uses, and of classes that never win.

use crate::bits::Bits;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Grammar, Symbol};
use crate::table::{Table, Word};

pub(crate) fn check(table: &Table, grammar: &Grammar, warnings: &mut Vec<Diagnostic>) {
    let lexicon = &grammar.lexicon;
    for (index, rule) in lexicon.rules.iter().enumerate() {
        let Some(kind) = rule.kind else { continue };
        let earlier =
            lexicon.rules[..index].iter().filter(|rule| rule.callback.is_none()).map(|rule| &rule.regex);
        let rivals: Vec<_> =
            earlier.chain(lexicon.spellings.iter().map(|spelling| &spelling.regex)).collect();
        if !lexicon.tokens.iter().any(|token| token.soft == Some(kind)) && rule.regex.is_covered_by(&rivals) {
            let name = &lexicon.tokens[kind].name;
            let message = format!(
                "no token is ever a `{}`: a literal or an earlier entry matches all that it does",
                name.text
            );
            warnings.push(
                Diagnostic::new(Code::Unreachable, name.span, message)
                    .help("on a tie the entry declared first wins, so move this one up"),
            );
        }
    }
    if table.attributes.allow_unused {
        return;
    }
    let mut open: Vec<usize> = (0..grammar.sorts.len())
        .filter(|&sort| sort == 0 || grammar.sorts[sort].attributes.allow_unused)
        .collect();
    let mut sorts: Bits = open.iter().copied().collect();
    while let Some(sort) = open.pop() {
        for (_, operand) in
            grammar.sorts[sort].operators.iter().flat_map(|&index| grammar.operators[index].operands())
        {
            if !sorts.contains(operand.sort) {
                sorts.insert(operand.sort);
                open.push(operand.sort);
            }
        }
    }
    let mut warn = |word: &Word, message: String, help: &str| {
        warnings.push(Diagnostic::new(Code::Unused, word.span, message).help(help))
    };
    let allow = "use it, remove it, or put `#[allow(unused)]` before it";
    for (_, sort) in grammar.sorts.iter().enumerate().filter(|(index, _)| !sorts.contains(*index)) {
        warn(
            &sort.name,
            format!("the sort `{}` cannot be reached from `{}`", sort.name.text, grammar.sorts[0].name.text),
            allow,
        );
    }
    let items = grammar.operators.iter().flat_map(|operator| &operator.items);
    let used: Bits = items
        .filter_map(|item| if let Symbol::Token(kind) = item.symbol { Some(kind) } else { None })
        .collect();
    for (kind, token) in lexicon.tokens.iter().enumerate() {
        if token.class && !used.contains(kind) && !token.attributes.allow_unused {
            warn(&token.name, format!("no pattern uses the class `{}`", token.name.text), allow);
        }
    }
    let softs = table.tokens.softs.iter().map(|soft| &soft.0);
    for word in softs.chain(table.tokens.aliases.iter().map(|alias| &alias.1)) {
        if lexicon.literal(&word.text).is_some_and(|kind| !used.contains(kind)) {
            warn(word, format!("no pattern uses the literal `{}`", word.text), "use it, or remove it here");
        }
    }
}
